/** Formulas over the mathematical integers, and a decision procedure for small ones. Internal. */
package instdep.solver.logic;
