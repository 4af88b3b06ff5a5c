/** Generic types, and the classes, methods and fields of sources and libraries. Internal. */
package instdep.frontend.symbols;
