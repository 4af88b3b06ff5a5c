package instdep.dependence.counting;

import instdep.automaton.Transition;
import instdep.model.Expr;
import instdep.transducers.Assignments;
import instdep.transducers.AtomValues;
import instdep.transducers.CompactedTransducer;
import instdep.transducers.Indeterminate;
import instdep.transducers.Linear;
import instdep.transducers.Value;
import java.util.List;

/** The linear values that an integer may have. Each method gives none if it may have another. */
final class LinearCases {
  private LinearCases() {}

  /** Those of an expression, in terms of carriers. */
  static List<Linear> of(AtomValues definitions, Expr expr) {
    return linear(
        definitions.casesOf(expr).stream()
            .map(value -> CompactedTransducer.admit(value, definitions))
            .toList());
  }

  /** Those of a value after a transition, in terms of the carriers before it. */
  static List<Linear> before(Assignments assignments, Transition transition, Linear value) {
    return linear(
        AtomValues.expand(
            value,
            carrier -> {
              Expr assigned = Assignments.assigned(transition, carrier);
              List<Linear> cases =
                  assigned == null
                      ? List.of(Linear.of(carrier))
                      : of(assignments.before(transition), assigned);
              return cases.isEmpty()
                  ? List.of(new Indeterminate(carrier.name()))
                  : List.copyOf(cases);
            }));
  }

  static List<Linear> linear(List<Value> values) {
    return values.stream().allMatch(Linear.class::isInstance)
        ? values.stream().map(Linear.class::cast).toList()
        : List.of();
  }
}
