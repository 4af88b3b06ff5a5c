/** What the dependence analysis concludes, in terms of the program model. Internal. */
package instdep.dependence.result;
