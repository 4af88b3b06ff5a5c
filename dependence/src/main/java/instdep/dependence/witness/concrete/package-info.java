/**
 * Runs the model on concrete values. Inputs are chosen when they are first needed, and what the
 * model does not define is lost, never chosen. Start at {@link
 * instdep.dependence.witness.concrete.ConcreteInterpreter}. Internal.
 */
package instdep.dependence.witness.concrete;
