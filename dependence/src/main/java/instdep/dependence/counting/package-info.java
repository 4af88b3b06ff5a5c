/** The arithmetic of subscripts along transducers: letter counts and numbered trees. Internal. */
package instdep.dependence.counting;
