package instdep.dependence.query;

import instdep.automaton.ControlWord;
import instdep.automaton.Transition;
import instdep.model.Expr;
import instdep.model.Var;
import instdep.transducers.Assignments;
import instdep.transducers.AtomValues;
import instdep.transducers.Indeterminate;
import instdep.transducers.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Takes values from the ends of two control words back towards their start, letter by letter.
 *
 * <p>An atom that no letter assigns, such as a value read from memory, turns into a symbol of its
 * own where the word enters its scope. The two words share those of their common prefix.
 */
final class BackwardSubstitution {
  private record Binding(Var atom, List<Transition> prefix) {}

  private final Assignments assignments;
  private final ControlWord source;
  private final ControlWord sink;
  private final int common;
  private final Map<Binding, Var> symbols = new HashMap<>();
  private final Map<Var, Binding> bindings = new HashMap<>();

  BackwardSubstitution(Assignments assignments, ControlWord source, ControlWord sink) {
    this.assignments = assignments;
    this.source = source;
    this.sink = sink;
    this.common = source.commonLength(sink);
  }

  /** The transitions that the two words share. */
  List<Transition> prefix() {
    return source.path().subList(0, common);
  }

  /**
   * The value of an expression at the end of one of the words, in terms of the atoms at the fork.
   */
  Value toFork(boolean inSource, Function<AtomValues, Value> atEnd) {
    ControlWord word = inSource ? source : sink;
    return back(
        word, word.path().size(), common, atEnd.apply(assignments.in(word.state().procedure())));
  }

  /** A value at the fork in terms of symbols alone. */
  Value toStart(Value value) {
    return back(source, common, 0, value);
  }

  /** A value after the given number of common transitions, taken back over the last of them. */
  Value step(int length, Value value) {
    return back(source, length, length - 1, value);
  }

  /** The variable of the program that an atom or a symbol is a value of. */
  Var original(Var variable) {
    Binding binding = bindings.get(variable);
    return binding == null ? variable : binding.atom();
  }

  boolean isAllocation(Var symbol) {
    Binding binding = bindings.get(symbol);
    return binding != null
        && assignments
            .in(binding.prefix().get(binding.prefix().size() - 1).target().procedure())
            .isAllocation(binding.atom());
  }

  private Value back(ControlWord word, int from, int to, Value value) {
    Value result = value;
    for (int length = from; length > to; length--) {
      List<Transition> prefix = word.path().subList(0, length);
      result =
          result.substitute(
              atom -> bindings.containsKey(atom) ? Value.of(atom) : before(prefix, atom));
    }
    return result;
  }

  private Value before(List<Transition> prefix, Var atom) {
    Transition last = prefix.get(prefix.size() - 1);
    if (assignments.in(last.target().procedure()).homeOf(atom) != last.target()) {
      return Value.of(atom);
    }
    Expr assigned = Assignments.assigned(last, atom);
    Value value = assigned == null ? null : assignments.before(last).valueOf(assigned);
    if (value != null && !(value instanceof Indeterminate)) {
      return value;
    }
    return Value.of(
        symbols.computeIfAbsent(
            new Binding(atom, prefix),
            binding -> {
              Var symbol =
                  new Var(atom.id(), atom.name(), atom.type(), atom.span(), atom.declaration());
              bindings.put(symbol, binding);
              return symbol;
            }));
  }
}
