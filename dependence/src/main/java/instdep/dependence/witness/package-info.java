/** The search for witnesses: two instances of one run that have a dependence. Internal. */
package instdep.dependence.witness;
