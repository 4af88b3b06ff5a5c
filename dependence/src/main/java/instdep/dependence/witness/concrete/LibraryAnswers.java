package instdep.dependence.witness.concrete;

import instdep.model.Expr;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Keeps the results that a run chooses for a library consistent. A question that is asked again of
 * the same state has the same answer. A test that is made again with the same key, once the state
 * has changed, follows from the earlier one in a way that the model does not tell, as {@code
 * seen.add(key)} is true only once. So it is lost.
 */
final class LibraryAnswers {
  private final Map<List<Object>, LazyInput> answers = new HashMap<>();
  private final Set<List<Object>> tests = new HashSet<>();

  /** The answer that stands, where {@code chosen} is a new input. */
  Datum settle(Expr.Unknown.Source source, List<Datum> operands, LazyInput chosen) {
    List<Object> question = new ArrayList<>(operands.size() + 1);
    question.add(source);
    boolean isKnown = true;
    for (Datum operand : operands) {
      if (operand == ConcreteMemory.WORLD) {
        return chosen;
      }
      isKnown &= !(operand instanceof Datum.Lost);
      question.add(identity(operand));
    }
    LazyInput earlier = isKnown ? answers.get(question) : null;
    if (earlier != null && earlier.type.equals(chosen.type)) {
      return LazyInput.known(earlier);
    }
    if (chosen.type == Type.Primitive.BOOLEAN
        && operands.size() > 2
        && operands.get(0) instanceof HeapObject receiver
        && !(receiver.type instanceof Type.Array)
        && !(operands.get(1) instanceof Datum.Lost)
        && !tests.add(question.subList(0, 3))) {
      return new Datum.Lost(chosen.taint());
    }
    answers.put(question, chosen);
    return chosen;
  }

  /** What tells a value from others, whichever inputs it was computed from. */
  private static Object identity(Datum datum) {
    Datum known = LazyInput.known(datum);
    if (known instanceof Datum.Whole whole) {
      return whole.value();
    } else if (known instanceof Datum.Real real) {
      return real.value();
    } else if (known instanceof Datum.Text text) {
      return text.value();
    } else if (known instanceof Datum.Range range) {
      List<Object> cells = new ArrayList<>(range.elements().size() + 1);
      cells.add(range.container());
      for (Datum element : range.elements()) {
        cells.add(identity(element));
      }
      return cells;
    }
    return known;
  }
}
