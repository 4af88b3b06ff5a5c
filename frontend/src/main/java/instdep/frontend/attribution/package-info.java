/**
 * Turns the parser's trees into typed ones: resolves names, infers types, picks overloads.
 * Internal.
 */
package instdep.frontend.attribution;
