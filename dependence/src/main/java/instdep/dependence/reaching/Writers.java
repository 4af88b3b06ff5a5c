package instdep.dependence.reaching;

import instdep.analysis.heap.Heap;
import instdep.dependence.result.Dependence;
import instdep.dependence.word.Cell;
import instdep.dependence.word.Slot;
import instdep.dependence.word.WordAnalyses;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.derived.CallSite;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The statements that may write what one read touches, by types and points-to sets. Thread-safe.
 */
final class Writers {
  private final WordAnalyses analyses;
  private final Location read;
  private final boolean exposed;
  private final Map<Procedure, List<Stmt.Leaf>> own = new HashMap<>();
  private final Set<Procedure> above = new HashSet<>();

  /** {@code stores} are all the program's stores, opaque statements and calls of foreign code. */
  Writers(WordAnalyses analyses, Location read, List<Dependence.End> stores) {
    this.analyses = analyses;
    this.read = read;
    Heap heap = analyses.heap();
    Field field = Slot.of(read, heap).field();
    exposed =
        (field == null || !field.isFinal())
            && (read instanceof Location.Static
                || !heap.isNeverStored(heap.pointsToSet(read.operands().get(0))));
    for (Dependence.End store : stores) {
      if (writes(store.statement())) {
        own.computeIfAbsent(store.procedure(), key -> new ArrayList<>())
            .add((Stmt.Leaf) store.statement());
      }
    }
    above.addAll(own.keySet());
    Deque<Procedure> pending = new ArrayDeque<>(above);
    while (!pending.isEmpty()) {
      heap.calls()
          .callsOf(pending.remove())
          .map(CallSite::caller)
          .filter(above::add)
          .forEach(pending::add);
    }
  }

  /** The statements of a program that may write something themselves. */
  static List<Dependence.End> all(WordAnalyses analyses) {
    List<Dependence.End> all = new ArrayList<>();
    for (Procedure procedure : analyses.automaton().program().procedures()) {
      Stmt.walk(
          procedure.body(),
          statement -> {
            if (statement instanceof Stmt.Store || isUnknownCode(statement, analyses.heap())) {
              all.add(new Dependence.End(procedure, statement, statement.span()));
            }
          });
    }
    return all;
  }

  private static boolean isUnknownCode(Stmt statement, Heap heap) {
    return statement instanceof Stmt.Opaque
        || (statement instanceof Stmt.Call call && heap.callsForeign(call));
  }

  /** Whether a leaf may write the cell itself, and not in a procedure that it calls. */
  boolean writes(Stmt leaf) {
    return leaf instanceof Stmt.Store store
        ? Cell.mayMeet(store.location(), read, analyses)
        : exposed && isUnknownCode(leaf, analyses.heap());
  }

  /** Whether the procedure may write the cell, itself or through calls. */
  boolean includes(Procedure procedure) {
    return above.contains(procedure);
  }

  /** The same for a statement. */
  boolean includes(Stmt statement) {
    if (statement instanceof Stmt.Leaf) {
      return writes(statement)
          || (statement instanceof Stmt.Call call
              && analyses.heap().targets(call).stream().anyMatch(this::includes));
    }
    return statement.bodies().stream().flatMap(List::stream).anyMatch(this::includes);
  }

  /** The leaves that may write the cell at any depth below a call. */
  List<Dependence.End> below(Stmt.Call call) {
    List<Procedure> reached = new ArrayList<>(analyses.heap().targets(call));
    reached.removeIf(target -> !includes(target));
    Set<Procedure> seen = new HashSet<>(reached);
    List<Dependence.End> all = new ArrayList<>();
    for (int i = 0; i < reached.size(); i++) {
      Procedure procedure = reached.get(i);
      for (Stmt.Leaf leaf : own.getOrDefault(procedure, List.of())) {
        all.add(new Dependence.End(procedure, leaf, leaf.span()));
      }
      analyses
          .heap()
          .calls()
          .callsIn(procedure)
          .flatMap(inner -> analyses.heap().targets(inner).stream())
          .filter(target -> includes(target) && seen.add(target))
          .forEach(reached::add);
    }
    return all;
  }
}
