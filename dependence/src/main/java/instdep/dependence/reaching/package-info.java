/** Instancewise reaching definitions: the writes whose value a read can see. Internal. */
package instdep.dependence.reaching;
