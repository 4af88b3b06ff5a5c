/** Verdicts for the work that a program itself runs side by side. Internal. */
package instdep.dependence.region;
