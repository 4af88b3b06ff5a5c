/**
 * Whole-program, flow-insensitive facts about the heap: what references point to, what calls reach,
 * what code modifies, and which links form trees. Internal.
 */
package instdep.analysis.heap;
