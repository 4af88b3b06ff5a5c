/** The limits on the work of deciding sites. Internal. */
package instdep.dependence.budget;
