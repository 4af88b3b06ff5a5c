/** What is known at a fork point, and the pairs of accesses that are tested there. Internal. */
package instdep.dependence.context;
