/** The conditions under which a dependence goes away. Internal. */
package instdep.dependence.need;
