/**
 * Java code with every name, type and overload resolved, and with implicit operations written out.
 * It stands between the parser's trees, which it does not refer to, and the model. Internal.
 */
package instdep.frontend.tree;
