/** The dependence analysis: from a program to its sites, verdicts and dependences. Internal. */
package instdep.dependence;
