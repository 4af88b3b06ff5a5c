/**
 * Runs an instrumented program and tells observers what it does: its calls and iterations, the
 * values of its locals, and which accesses touch the same cell. Nothing here knows the analysis.
 * Internal.
 */
package instdep.tracer.run;
