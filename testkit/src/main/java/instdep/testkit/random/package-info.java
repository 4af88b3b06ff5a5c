/**
 * Writes random Java programs, for testing the analysis and the parallelizer against real runs.
 * Every program terminates, stays in bounds, and prints all its data at the end. Most of its sites
 * are parallel, or miss that by one slip. Internal.
 */
package instdep.testkit.random;
