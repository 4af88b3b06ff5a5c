/**
 * Inserts probes into Java sources and compiles them. Names, types and positions come from javac,
 * so the observations share no mistake with the analyzer's own front end. Internal.
 */
package instdep.tracer.instrument;
