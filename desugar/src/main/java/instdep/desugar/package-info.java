/** The step of the build that rewrites the shipped classes for the quick compiler. Internal. */
package instdep.desugar;
