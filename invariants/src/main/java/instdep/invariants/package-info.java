/** The limits of the analyses of invariants. Internal. */
package instdep.invariants;
