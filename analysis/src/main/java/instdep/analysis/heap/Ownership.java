package instdep.analysis.heap;

import instdep.analysis.heap.FreshValues.Flow;
import instdep.analysis.heap.FreshValues.Use;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.derived.CallGraph;
import instdep.model.derived.DefUse;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Finds the owning slots: no two cells among all of them ever hold the same object.
 *
 * <p>A slot is disqualified if it may get one {@link FreshValues fresh value} twice, or one that
 * another slot gets too, which is still a candidate.
 */
final class Ownership {
  private final HeapSlots slots;
  private final FreshValues values;
  private final Set<Object> shared = new HashSet<>();

  private Ownership(HeapSlots slots, FreshValues values) {
    this.slots = slots;
    this.values = values;
  }

  /** The slots that the sources store into and that are not owning. */
  static Set<Object> sharedSlots(
      Program program,
      PointsToAnalysis pointsTo,
      CallGraph calls,
      HeapSlots slots,
      Function<Procedure, DefUse> definitions) {
    Set<String> copied = classesOfClones(program, calls);
    FreshValues values =
        new FreshValues(
            calls,
            definitions,
            procedure ->
                pointsTo.isOpen(procedure)
                    ? Optional.empty()
                    : Optional.of(calls.callsOf(procedure).toList()),
            binder -> true);
    return new Ownership(slots, values)
        .find(
            slot ->
                !(slot instanceof Field field)
                    || (!field.isHidden()
                        && (field.isStatic() || !copied.contains(field.owner()))));
  }

  /**
   * The classes whose fields {@code Object.clone} may copy, without a store in the sources. The
   * superclasses are found through constructors, which is exact even where a supertype is
   * unresolved.
   */
  private static Set<String> classesOfClones(Program program, CallGraph calls) {
    Type cloneable = new Type.Named("java.lang.Cloneable");
    Deque<Procedure> pending = new ArrayDeque<>();
    for (Procedure procedure : program.procedures()) {
      if (!procedure.isStatic() && program.hierarchy().maybeSubtype(procedure.owner(), cloneable)) {
        pending.add(procedure);
      }
    }
    Set<Procedure> seen = new HashSet<>(pending);
    while (!pending.isEmpty()) {
      Procedure procedure = pending.remove();
      Stmt.walk(
          procedure.kind() == Procedure.Kind.CONSTRUCTOR ? procedure.body() : List.of(),
          statement -> {
            if (statement instanceof Stmt.Call call
                && call.arguments().indexOf(procedure.parameters().get(0)) == 0) {
              calls.targets(call).stream()
                  .filter(target -> target.kind() == Procedure.Kind.CONSTRUCTOR && seen.add(target))
                  .forEach(pending::add);
            }
          });
    }
    return seen.stream().map(procedure -> procedure.owner().name()).collect(Collectors.toSet());
  }

  private Set<Object> find(Predicate<Object> eligible) {
    Map<Use, List<Object>> destinations = new LinkedHashMap<>();
    for (Object slot : slots.written()) {
      Set<Use> uses = new LinkedHashSet<>();
      if (slots.isClosed(slot)
          && trace(slot, uses)
          && values.overlapping(uses).isEmpty()
          && eligible.test(slot)) {
        uses.forEach(use -> destinations.computeIfAbsent(use, key -> new ArrayList<>()).add(slot));
      } else {
        shared.add(slot);
      }
    }
    values
        .overlapping(destinations.keySet())
        .forEach(use -> shared.addAll(destinations.getOrDefault(use, List.of())));
    return shared;
  }

  /** Collects the uses that lead to a slot, and tells whether all start at allocations. */
  private boolean trace(Object slot, Set<Use> uses) {
    List<HeapSlots.Put> puts = slots.puts(slot);
    return puts.stream().noneMatch(HeapSlots.Put::isBulk)
        && values.trace(
            puts.stream()
                .map(put -> new Flow(put.procedure(), put.at(), false, put.position(), put.value()))
                .toList(),
            uses);
  }
}
