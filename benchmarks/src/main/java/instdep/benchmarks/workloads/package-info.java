/** The sequential programs that the fork/join benchmark hands to the parallelizer. Internal. */
package instdep.benchmarks.workloads;
