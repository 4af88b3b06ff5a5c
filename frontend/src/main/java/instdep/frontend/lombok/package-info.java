/** Writes out the code that Lombok generates, in the syntax tree. Internal. */
package instdep.frontend.lombok;
