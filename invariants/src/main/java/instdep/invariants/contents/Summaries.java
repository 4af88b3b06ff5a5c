package instdep.invariants.contents;

import instdep.analysis.heap.Heap;
import instdep.model.Procedure;
import instdep.model.Var;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the arrays that a procedure which calls itself only permutes. The proof is by induction on
 * the depth of the recursion: the inner calls are assumed to, and then every return must show it.
 */
final class Summaries {
  private final Heap heap;
  private final Settings settings;
  private final Set<Procedure> mutuallyRecursive;
  private final Map<Procedure, Set<Integer>> permuted = new ConcurrentHashMap<>();

  Summaries(Heap heap, Settings settings) {
    this.heap = heap;
    this.settings = settings;
    mutuallyRecursive =
        heap.components().stream()
            .filter(component -> component.size() > 1)
            .flatMap(List::stream)
            .collect(Collectors.toSet());
  }

  boolean isMutuallyRecursive(Procedure procedure) {
    return mutuallyRecursive.contains(procedure);
  }

  /** The positions of the parameters whose arrays hold the same values after a call as before. */
  Set<Integer> permuted(Procedure procedure) {
    Set<Integer> known = permuted.get(procedure);
    if (known == null) {
      List<Var> parameters = procedure.parameters();
      known =
          isMutuallyRecursive(procedure)
              ? Set.of()
              : confirm(
                  procedure,
                  IntStream.range(0, parameters.size())
                      .filter(i -> Ref.holdsIntegers(parameters.get(i).type()))
                      .boxed()
                      .collect(Collectors.toSet()));
      permuted.put(procedure, known);
    }
    return known;
  }

  /** The largest part of an assumption that the procedure's body bears out. */
  private Set<Integer> confirm(Procedure procedure, Set<Integer> assumed) {
    Interpreter interpreter =
        new Interpreter(
            heap,
            procedure,
            settings,
            callee -> callee.equals(procedure) ? assumed : permuted(callee));
    interpreter.recording = false;
    ContentState entry = new ContentState(0);
    interpreter.transfers.enter(entry, procedure);
    Map<Integer, Ref> arrays = new HashMap<>();
    assumed.forEach(
        i -> arrays.put(i, Objects.requireNonNull(entry.refs.get(procedure.parameters().get(i)))));
    try {
      for (ContentState exit :
          interpreter.call(interpreter.activate(procedure, null, 0), List.of(entry))) {
        arrays
            .values()
            .removeIf(array -> exit.isReachable() && !exit.multisets.isPermuted(exit.zone, array));
      }
    } catch (ArithmeticException overflow) {
      return Set.of();
    }
    return arrays.isEmpty() || arrays.size() == assumed.size()
        ? Set.copyOf(arrays.keySet())
        : confirm(procedure, arrays.keySet());
  }
}
