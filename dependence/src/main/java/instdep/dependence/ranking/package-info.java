/** Which sites deserve attention: their work, the calls that go together, near misses. Internal. */
package instdep.dependence.ranking;
