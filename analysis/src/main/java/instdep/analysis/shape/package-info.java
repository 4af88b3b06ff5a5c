/**
 * What one call shows of the shape of the data that it passes: that its caller has just built a
 * tree, and that the callee keeps the subtrees separate. Internal.
 */
package instdep.analysis.shape;
