/**
 * Binding functions: the value of an induction variable as a function of the control word.
 * Internal.
 */
package instdep.transducers;
