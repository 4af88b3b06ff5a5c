/**
 * The fixpoint engine that every analysis shares: least solutions of equations and inequations over
 * lattices. Internal.
 */
package instdep.solver.fixpoint;
