package instdep.analysis.symbolic;

import instdep.analysis.heap.ModSet;
import instdep.model.Field;
import instdep.model.Type;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the induction variables that a loop keeps in fields: its counter or an offset, and the
 * position of a hand-written iterator. Such a field belongs to one object throughout, and each
 * iteration, or a small method that it calls, moves it by a fixed amount or along fixed links.
 *
 * <p>Only a field that the loop's test or a subscript reads is a candidate, and the other fields of
 * an object that the test reads. Any other that counts is an accumulator.
 */
final class InductionFields {
  private final SymbolTable table;
  private final LoopSummary run;
  private final MemoryVersion head;
  private final LoadResolver loader;

  /**
   * What a loop's earlier iterations have done to fields, beyond that they may have written them.
   *
   * @param cells those whose value at the start of an iteration must be read there, in any view
   * @param only the fields that are written in no other cell of an object from before the loop
   */
  record Steps(List<LoopSummary.Cell> cells, Set<Field> only) {
    static final Steps NONE = new Steps(List.of(), Set.of());
  }

  /** Prepares for a loop whose iterations start with the given version of memory. */
  InductionFields(SymbolTable table, LoopSummary run, MemoryVersion head) {
    this.table = table;
    this.run = run;
    this.head = head;
    this.loader = new LoadResolver(table);
  }

  /** Gives the fields their closed forms, and enters them in the loop's summary. */
  void solve(InductionVariables variables, ModSet writes, List<Event> events) {
    ProgramPoint back = run.backEdge();
    if (back == null) {
      return;
    }
    List<MemoryVersion> changes = changes(back.memory());
    List<LoopSummary.Cell> written = written(changes, back.memory());
    if (written.isEmpty()) {
      return;
    }
    Set<Value> tested = new HashSet<>();
    run.jumps().stream()
        .filter(LoopSummary.Jump::isLoopTest)
        .forEach(jump -> jump.test().forEachAtom(atom -> collect(atom.term(), tested)));
    Set<Value> subscripts = subscripts(events);
    List<LoopSummary.Cell> solved = new ArrayList<>();
    Set<Ref> cursors = new HashSet<>();
    for (LoopSummary.Cell cell : written) {
      boolean isTested = tested.contains(cell.current());
      if ((isTested || subscripts.contains(cell.current())) && solve(cell, variables, writes)) {
        solved.add(cell);
        Ref holder = cell.place().base();
        if (isTested && holder != null && holder.isFresh()) {
          cursors.add(holder);
        }
      }
    }
    for (LoopSummary.Cell cell : written) {
      if (cursors.contains(cell.place().base()) && !solved.contains(cell)) {
        solve(cell, variables, writes);
        solved.add(cell);
      }
    }
    solved.forEach(run::add);
    List<AccessPath> cells = solved.stream().map(LoopSummary.Cell::place).toList();
    Set<Field> only = new HashSet<>();
    for (AccessPath cell : cells) {
      if (changes.stream().allMatch(change -> spares(change, cell.field(), cells))) {
        only.add(cell.field());
      }
    }
    head.refine(new Steps(List.copyOf(solved), only));
  }

  /** The changes of a whole iteration, the latest first. */
  private List<MemoryVersion> changes(MemoryVersion end) {
    List<MemoryVersion> changes = new ArrayList<>();
    for (MemoryVersion at = end; at != head; at = at.previous()) {
      changes.addAll(
          at.change() instanceof MemoryVersion.Merged merged ? merged.changes() : List.of(at));
    }
    return changes;
  }

  /** The declared fields of fixed objects that an iteration stores into. */
  private List<LoopSummary.Cell> written(List<MemoryVersion> changes, MemoryVersion end) {
    Set<AccessPath> places = new LinkedHashSet<>();
    for (MemoryVersion change : changes) {
      if (change.change() instanceof MemoryVersion.Stored stored
          && !(stored.place() instanceof AccessPath.Element)
          && !stored.place().field().isHidden()
          && stored.place().birth() < run.start()) {
        places.add(stored.place());
      }
    }
    List<LoopSummary.Cell> cells = new ArrayList<>();
    for (AccessPath place : places) {
      Value current = loader.load(place, head);
      if (current.equals(table.contents(place, head))) {
        cells.add(
            new LoopSummary.Cell(
                place, loader.load(place, run.entry().memory()), current, loader.load(place, end)));
      }
    }
    return cells;
  }

  private boolean solve(LoopSummary.Cell cell, InductionVariables variables, ModSet writes) {
    HeapView view = new HeapView(table);
    if (cell.current() instanceof Ref current) {
      Ref next = view.ref((Ref) cell.next());
      Ref walk =
          next == current ? null : variables.walk(current, (Ref) cell.initial(), next, writes);
      if (walk != null) {
        current.carry(next, walk);
      }
      return walk != null;
    }
    Type type = cell.place().type();
    return (type == Type.Primitive.INT || type == Type.Primitive.LONG)
        && variables.step(view, cell.initial(), cell.current(), cell.next(), type);
  }

  private Set<Value> subscripts(List<Event> events) {
    Set<Value> found = new HashSet<>();
    for (int i = events.size() - 1; i >= 0 && events.get(i).time() >= run.start(); i--) {
      if (events.get(i).action() instanceof Event.Touch touch
          && touch.place() instanceof AccessPath.Element element) {
        collect(element.index(), found);
      }
    }
    return found;
  }

  /**
   * Adds the values of this iteration that a term is computed from, and the objects that it tests.
   */
  private void collect(Term term, Set<Value> found) {
    term.forEachSymbol(symbol -> collect(symbol, found));
  }

  private void collect(Symbol symbol, Set<Value> found) {
    SymbolicValue quantity = SymbolicValue.of(symbol);
    if (quantity.birth() < run.start() || !found.add(new Value.Scalar(Term.of(symbol)))) {
      return;
    }
    quantity.operands().forEach(operand -> collect(operand, found));
    if (quantity.definition() instanceof SymbolicValue.Carried carried) {
      collect(carried.initial(), found);
    } else if (quantity.definition() instanceof SymbolicValue.Address address) {
      for (Ref at = address.object(); at != null; at = at.base()) {
        found.add(at);
      }
    }
  }

  /** Whether a change leaves the field alone in all older objects, but for the given cells. */
  private boolean spares(MemoryVersion change, Field field, List<AccessPath> cells) {
    if (change.change() instanceof MemoryVersion.Clobbered clobbered) {
      return (clobbered.constructed() == null || isNew(clobbered.constructed()))
          && (!clobbered.writes().mayWrite(field)
              || (change.steps().only().contains(field)
                  && change.steps().cells().stream()
                      .map(LoopSummary.Cell::place)
                      .allMatch(cell -> !cell.field().equals(field) || isNew(cell.base()))));
    }
    return !(change.change() instanceof MemoryVersion.Stored stored)
        || !stored.place().field().equals(field)
        || cells.contains(stored.place())
        || isNew(stored.place().base());
  }

  private boolean isNew(@Nullable Ref object) {
    return object != null && object.isFresh() && object.birth() > run.start();
  }
}
