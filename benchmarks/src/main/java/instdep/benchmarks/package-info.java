/** Benchmarks, each a main class that {@code benchmarks/run} starts. Internal. */
package instdep.benchmarks;
