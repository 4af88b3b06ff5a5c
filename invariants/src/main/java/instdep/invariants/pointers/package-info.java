/**
 * Which references are null, and which reach no common object, at each point of a procedure.
 * Internal.
 */
package instdep.invariants.pointers;
