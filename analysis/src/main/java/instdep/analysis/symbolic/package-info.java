/**
 * Symbolic evaluation of procedures: every value as a term or a reference, every access with the
 * facts that hold there, loop invariants, and summaries of what calls return. Internal.
 *
 * <p>Evaluation has a clock. A value's <em>birth</em> is the time of the youngest thing that it
 * depends on, so it is the same in all iterations of a loop that starts later.
 */
package instdep.analysis.symbolic;
