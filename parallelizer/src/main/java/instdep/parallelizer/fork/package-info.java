/** Chooses the sites that fork, and writes their code. Internal. */
package instdep.parallelizer.fork;
