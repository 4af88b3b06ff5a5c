/** Finds, decodes and parses Java source files. Internal. */
package instdep.frontend.source;
