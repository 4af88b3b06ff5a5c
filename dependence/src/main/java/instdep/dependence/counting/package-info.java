/** The dependence tests that work on transducers, and the relation of a dependence. Internal. */
package instdep.dependence.counting;
