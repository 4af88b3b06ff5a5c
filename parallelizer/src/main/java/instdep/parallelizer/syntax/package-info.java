/** What the parallelizer reads off syntax trees, and how it edits source text. Internal. */
package instdep.parallelizer.syntax;
