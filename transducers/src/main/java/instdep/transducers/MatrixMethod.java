package instdep.transducers;

import instdep.automaton.ControlWord;
import instdep.automaton.Regex;
import instdep.automaton.Transition;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Binding functions by matrices over rational sets of bi-labels. A label's matrix has {@code (label
 * | c)} at row u, column v when it sets {@code v := u * c}; the matrices are substituted in a
 * regular expression of control words. Only the columns that the result needs are computed.
 */
final class MatrixMethod {

  private final CompactedTransducer labels;
  private final Map<Regex<Transition>, Map<Value, Map<Value, Regex<BiLabel>>>> columns =
      new HashMap<>();
  private boolean tooLarge;

  private MatrixMethod(CompactedTransducer labels) {
    this.labels = labels;
  }

  /** One column of the matrix of an expression, by row; empty past the size budget. */
  static Optional<Map<Value, Regex<BiLabel>>> evaluate(
      CompactedTransducer labels, Regex<Transition> words, Value variable) {
    MatrixMethod method = new MatrixMethod(labels);
    Map<Value, Regex<BiLabel>> column = method.column(words, variable);
    return method.tooLarge ? Optional.empty() : Optional.of(column);
  }

  /** The value at the end of one word, by the product of its letters' matrices. */
  static Value evaluate(CompactedTransducer labels, ControlWord word, Value variable) {
    MatrixMethod method = new MatrixMethod(labels);
    Deque<Address> increments = new ArrayDeque<>();
    Value row = variable;
    for (int i = word.path().size() - 1; i >= 0; i--) {
      // The column of a letter has one entry.
      Map.Entry<Value, Regex<BiLabel>> entry =
          method.column(Regex.of(word.path().get(i)), row).entrySet().iterator().next();
      row = row instanceof Indeterminate ? row : entry.getKey();
      increments.addFirst(entry.getValue().letter().increment());
    }
    return row.times(Address.product(increments));
  }

  private Map<Value, Regex<BiLabel>> column(Regex<Transition> words, Value variable) {
    Map<Value, Map<Value, Regex<BiLabel>>> known =
        columns.computeIfAbsent(words, key -> new HashMap<>());
    Map<Value, Regex<BiLabel>> column = known.get(variable);
    if (column == null) {
      column = tooLarge ? Map.of() : compute(words, variable);
      known.put(variable, column);
    }
    return column;
  }

  private Map<Value, Regex<BiLabel>> compute(Regex<Transition> words, Value variable) {
    return switch (words.kind()) {
      case LETTER -> {
        Value.Product edge = labels.into(words.letter(), variable);
        yield Map.of(edge.variable(), Regex.of(new BiLabel(words.letter(), edge.increment())));
      }
      case CHOICE -> {
        Map<Value, Regex<BiLabel>> sum = new LinkedHashMap<>();
        for (Regex<Transition> part : words.parts()) {
          add(sum, column(part, variable), Regex.epsilon());
        }
        yield sum;
      }
      case SEQUENCE -> product(words.parts(), variable);
      case STAR -> star(words.parts().get(0), variable);
    };
  }

  private Map<Value, Regex<BiLabel>> product(List<Regex<Transition>> factors, Value variable) {
    Map<Value, Regex<BiLabel>> right = Map.of(variable, Regex.epsilon());
    for (int i = factors.size() - 1; i >= 0; i--) {
      Map<Value, Regex<BiLabel>> next = new LinkedHashMap<>();
      for (Map.Entry<Value, Regex<BiLabel>> entry : right.entrySet()) {
        add(next, column(factors.get(i), entry.getKey()), entry.getValue());
      }
      right = next;
    }
    return right;
  }

  /** One column of the least solution of {@code Y = A Y + I}, by Gauss-Jordan elimination. */
  private Map<Value, Regex<BiLabel>> star(Regex<Transition> body, Value variable) {
    List<Value> unknowns = new ArrayList<>(List.of(variable));
    List<Map<Value, Regex<BiLabel>>> matrix = new ArrayList<>();
    for (int i = 0; i < unknowns.size() && !tooLarge; i++) {
      matrix.add(new LinkedHashMap<>(column(body, unknowns.get(i))));
      matrix.get(i).keySet().stream().filter(row -> !unknowns.contains(row)).forEach(unknowns::add);
      tooLarge |= unknowns.size() > TransducerBudgets.DIMENSION;
    }
    Map<Value, Regex<BiLabel>> solution = new LinkedHashMap<>(Map.of(variable, Regex.epsilon()));
    matrix.add(solution);
    for (int i = 0; i < unknowns.size() && !tooLarge; i++) {
      Value pivot = unknowns.get(i);
      Map<Value, Regex<BiLabel>> users = matrix.get(i);
      Regex<BiLabel> cycle =
          Objects.requireNonNullElse(users.remove(pivot), Regex.<BiLabel>none()).star();
      for (Map<Value, Regex<BiLabel>> other : matrix.subList(i + 1, matrix.size())) {
        Regex<BiLabel> entry = other.get(pivot);
        if (entry != null) {
          other.put(pivot, cycle.then(entry));
          add(other, users, cycle.then(entry));
        }
      }
    }
    return solution;
  }

  /** Adds a column times a set of words to another column. */
  private void add(
      Map<Value, Regex<BiLabel>> sum, Map<Value, Regex<BiLabel>> column, Regex<BiLabel> factor) {
    for (Map.Entry<Value, Regex<BiLabel>> entry : column.entrySet()) {
      tooLarge =
          tooLarge
              || sum.merge(entry.getKey(), entry.getValue().then(factor), Regex::or).size()
                  > Bindings.MAX_SIZE;
    }
  }
}
