/** Control words, the automaton that accepts them, and regular languages. Internal. */
package instdep.automaton;
