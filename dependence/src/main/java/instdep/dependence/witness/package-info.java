/** The search for two instances that really touch one cell. Internal. */
package instdep.dependence.witness;
