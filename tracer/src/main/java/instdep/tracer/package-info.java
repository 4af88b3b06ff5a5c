/**
 * Runs a program and holds what happens against the analysis. {@link instdep.tracer.ChildJvm} does
 * so in a JVM of its own. Internal.
 */
package instdep.tracer;
