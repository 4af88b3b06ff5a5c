/** Turns typed trees into the model's structured single-assignment form. Internal. */
package instdep.frontend.lowering;
