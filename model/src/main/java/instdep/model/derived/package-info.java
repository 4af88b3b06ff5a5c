/**
 * Internal. What every analysis derives from the model: def-use chains, scopes and live ranges, the
 * call graph, and the values that the overflow premise covers.
 */
package instdep.model.derived;
