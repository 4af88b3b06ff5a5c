/**
 * Ranges, initialization and nullness by alternating forward and backward passes, after Jung
 * (1983), and what follows from them: preconditions, the run-time checks still needed, and faults.
 * Internal.
 */
package instdep.invariants.ranges;
