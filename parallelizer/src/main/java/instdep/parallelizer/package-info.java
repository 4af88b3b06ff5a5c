/** Turns verdicts into fork/join source, and writes it as files or as a patch. Internal. */
package instdep.parallelizer;
