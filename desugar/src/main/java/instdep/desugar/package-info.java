/** The step of the build that links lambdas and record methods ahead of time. Internal. */
package instdep.desugar;
