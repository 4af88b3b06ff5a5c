package instdep.transducers;

import instdep.automaton.Regex;
import java.util.Map;

/**
 * A variable's value at a state, as a rational function of the control word.
 *
 * @param byOrigin for each origin, the words on which the value is that origin times their
 *     increments
 * @param cut whether the words start at the latest call of the procedure from another, because the
 *     whole ones passed the size budget
 */
public record BindingFunction(Map<Value, Regex<BiLabel>> byOrigin, boolean cut) {}
