/**
 * A procedure as a control-flow graph over integer slots, with every run-time check on an edge of
 * its own. The range and pointer analyses run on it. Internal.
 */
package instdep.invariants.flow;
