/** Java sources to the program model. Internal. */
package instdep.frontend;
