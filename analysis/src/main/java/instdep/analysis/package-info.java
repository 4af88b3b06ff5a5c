/** The limits of the analyses that verdicts rest on. Internal. */
package instdep.analysis;
