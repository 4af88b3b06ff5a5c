/** Verdicts for loops and pairs of calls, and the dependences that explain them. Internal. */
package instdep.dependence.site;
