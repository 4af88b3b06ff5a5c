package instdep.dependence.need;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.Instantiation;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.Trace;
import instdep.analysis.symbolic.Value;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.ProgramAnalyses;
import instdep.dependence.need.CellHistory.Store;
import instdep.dependence.need.CellHistory.Visit;
import instdep.dependence.summary.Access;
import instdep.dependence.summary.AccessCollector;
import instdep.dependence.summary.UpwardExposedReads;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Proves that backtracking puts back what it changes: {@code used[i] = true; ...; used[i] = false;}
 * under a test that it was false, a saved value, a count that goes up and down, or a second swap.
 *
 * <p>Every branch and iteration must end with the storage as it began, but for cells that are named
 * before it, which then count as unknown. A recursive call is taken to change nothing while that is
 * shown of its procedure, which is induction on the depth of calls. Other callees may leave a few
 * stores.
 */
final class UndoneWrites {
  private static final int MAX_PROCEDURES = 32;
  private static final int MAX_STEPS = 4000;

  private final ProgramAnalyses analyses;
  private final Predicate<AccessPath> concerns;
  private final boolean mayRequire;
  private final Map<Procedure, Contract> contracts = new HashMap<>();
  private boolean failed;
  private int steps;

  /** If the {@code required} cells hold these values at its start, a procedure makes the stores. */
  private record Contract(List<Store> required, List<Store> stores) {}

  private UndoneWrites(
      ProgramAnalyses analyses, Predicate<AccessPath> concerns, boolean mayRequire) {
    this.analyses = analyses;
    this.concerns = concerns;
    this.mayRequire = mayRequire;
  }

  /**
   * The fixed cells that an iteration may leave changed; null if there may be others.
   *
   * @param work the collector of the loop's accesses, which knows what its calls are taken to run
   */
  static @Nullable Set<AccessPath> lasting(
      ForkContext forkContext,
      LoopSummary loop,
      AccessCollector work,
      PrivateStorage storage,
      UpwardExposedReads reads) {
    Predicate<AccessPath> concerns =
        place ->
            reads.concerns(place)
                && (!(place instanceof AccessPath.Element a
                        && storage.sample() instanceof AccessPath.Element b)
                    || forkContext.table().aliasing().mayShareCells(a.container(), b.container()));
    for (boolean mayRequire : List.of(false, true)) {
      UndoneWrites proof = new UndoneWrites(forkContext.analyses(), concerns, mayRequire);
      Walk walk =
          proof
          .new Walk(
              forkContext.trace(),
              forkContext.view(),
              place -> mayHold(storage, place, forkContext));
      walk.collector.narrowing(work.narrowed());
      Set<AccessPath> cells = walk.iterate(loop, CellHistory.EMPTY);
      if (!proof.failed) {
        return cells.stream().allMatch(storage::holds) ? cells : null;
      }
    }
    return null;
  }

  /** Whether the place may be in the storage. Other fixed objects are kept apart by needs. */
  private static boolean mayHold(
      PrivateStorage storage, AccessPath place, ForkContext forkContext) {
    Ref base = place.base();
    return storage.holds(place)
        || (base != null
            && (!forkContext.isFixed(base) || base.root().shape() instanceof Ref.Choice)
            && forkContext.table().aliasing().mayOverlap(storage.sample(), place));
  }

  private Contract contract(Procedure procedure) {
    Contract known = contracts.get(procedure);
    Trace trace = analyses.evaluation().trace(procedure);
    if (known != null || trace == null || contracts.size() >= MAX_PROCEDURES) {
      failed |= known == null;
      return Objects.requireNonNullElse(known, new Contract(List.of(), List.of()));
    }
    Walk walk =
        new Walk(
            trace,
            new HeapView(trace.table().child()),
            place -> concerns.test(place) && !isNew(place.base()));
    boolean isRecursive = analyses.heap().isRecursive(procedure);
    Contract neutral =
        new Contract(isRecursive && mayRequire ? walk.resets() : List.of(), List.of());
    contracts.put(procedure, neutral);
    CellHistory start = CellHistory.EMPTY;
    for (Store store : neutral.required()) {
      start = start.then(store);
    }
    start = start.then(new Visit(Trace.START));
    CellHistory end = walk.run(procedure.body(), start);
    if (end != null) {
      walk.returns.add(end);
    }
    if (!isRecursive && walk.returns.size() == 1) {
      List<Store> stores = walk.returns.get(0).storesSince(start);
      if (!walk.changed(walk.returns, start).isEmpty()) {
        failed |= stores.stream().anyMatch(store -> store.cell().birth() > 0);
        contracts.put(procedure, new Contract(List.of(), stores));
      }
    } else {
      failed |= !walk.changed(walk.returns, start).isEmpty();
    }
    return Objects.requireNonNull(contracts.get(procedure));
  }

  /** Whether the object is one that the procedure has allocated. */
  private static boolean isNew(@Nullable Ref object) {
    return object != null && (object.isFresh() || object.matrix() != null);
  }

  /** Follows the paths through one procedure. */
  private final class Walk {
    final List<CellHistory> returns = new ArrayList<>();

    private final Trace trace;
    private final HeapView view;
    private final Predicate<AccessPath> tracked;
    private final AccessCollector collector;
    private final IdentityHashMap<Stmt, List<Event>> events = new IdentityHashMap<>();
    private final IdentityHashMap<Stmt, LoopSummary> loops = new IdentityHashMap<>();
    private final Map<Integer, List<CellHistory>> exits = new HashMap<>();

    /** The time of the last event passed. All that was born up to then is fixed from here on. */
    private int now;

    Walk(Trace trace, HeapView view, Predicate<AccessPath> tracked) {
      this.trace = trace;
      this.view = view;
      this.tracked = tracked;
      this.collector =
          new AccessCollector(analyses.footprints(), trace, view, null).only(Access::write);
      trace
          .events()
          .forEach(e -> events.computeIfAbsent(e.statement(), s -> new ArrayList<>()).add(e));
      trace.loops().forEach(loop -> loops.put(loop.loop(), loop));
    }

    /** The constants that the outermost statements last put into cells that callers can name. */
    List<Store> resets() {
      Map<AccessPath, Store> last = new LinkedHashMap<>();
      for (Stmt statement : trace.procedure().body()) {
        for (Event event : events.getOrDefault(statement, List.of())) {
          Store store = store(event);
          if (store != null && store.cell().birth() == 0 && store.value().isConstant()) {
            last.put(store.cell(), store);
          }
        }
      }
      return List.copyOf(last.values());
    }

    private @Nullable Store store(Event event) {
      if (event.action() instanceof Event.Touch touch && tracked.test(view.place(touch.place()))) {
        Value value = touch.stored();
        return value == null
            ? null
            : new Store(view.place(touch.place()), CellHistory.number(view.value(value), view));
      }
      return null;
    }

    /** The history at the end of the statements; null if that cannot be reached. */
    @Nullable CellHistory run(List<Stmt> statements, CellHistory start) {
      CellHistory history = start;
      for (Stmt statement : statements) {
        failed |= ++steps > MAX_STEPS;
        if (history == null || failed) {
          return null;
        }
        history = run(statement, history);
      }
      return history;
    }

    private @Nullable CellHistory run(Stmt statement, CellHistory before) {
      int start = now + 1;
      if (statement instanceof Stmt.Leaf) {
        CellHistory history = before;
        for (Event event : events.getOrDefault(statement, List.of())) {
          now = event.time();
          history = pass(event, history);
        }
        return history;
      } else if (statement instanceof Stmt.If branch) {
        List<CellHistory> ends = new ArrayList<>();
        branch.bodies().forEach(body -> add(run(body, before), ends));
        return join(ends, before, start);
      } else if (statement instanceof Stmt.Block block) {
        List<CellHistory> ends = new ArrayList<>();
        exits.put(block.id(), ends);
        add(run(block.body(), before), ends);
        return join(ends, before, start);
      } else if (statement instanceof Stmt.Try attempt) {
        // A handler can start anywhere in the body, so that must leave the storage alone.
        Stmt.walk(
            attempt.body(),
            inner ->
                failed |= events.getOrDefault(inner, List.of()).stream().anyMatch(this::writes));
        List<CellHistory> ends = new ArrayList<>();
        attempt.bodies().forEach(body -> add(run(body, before), ends));
        return join(ends, before, start);
      } else if (statement instanceof Stmt.Loop) {
        iterate(Objects.requireNonNull(loops.get(statement)), before);
      } else if (statement instanceof Stmt.Exit exit) {
        add(before, exits.getOrDefault(exit.block(), new ArrayList<>()));
      } else if (statement instanceof Stmt.Return) {
        returns.add(before);
      }
      return null;
    }

    private static void add(@Nullable CellHistory history, List<CellHistory> ends) {
      if (history != null) {
        ends.add(history);
      }
    }

    /** Goes round a loop until the cells that its iterations leave changed are all known. */
    Set<AccessPath> iterate(LoopSummary loop, CellHistory before) {
      Set<AccessPath> changed = new LinkedHashSet<>();
      CellHistory entry = before.then(new Visit(loop.entry()));
      for (boolean grew = true; grew && !failed; ) {
        now = loop.start();
        CellHistory head = forget(changed, entry, loop.start());
        CellHistory end = run(loop.loop().body(), head);
        grew = end != null && changed.addAll(changed(List.of(end), head));
      }
      return changed;
    }

    private @Nullable CellHistory join(List<CellHistory> ends, CellHistory before, int start) {
      if (ends.size() < 2) {
        return ends.isEmpty() ? null : ends.get(0);
      }
      return forget(changed(ends, before), before, start);
    }

    private CellHistory forget(Set<AccessPath> cells, CellHistory before, int start) {
      CellHistory history = before;
      for (AccessPath cell : cells) {
        failed |= cell.birth() >= start;
        history = history.then(new Store(cell, view.table().exact("*", Integer.MAX_VALUE)));
      }
      return history;
    }

    Set<AccessPath> changed(List<CellHistory> ends, CellHistory start) {
      Set<AccessPath> cells = new LinkedHashSet<>();
      for (CellHistory end : ends) {
        List<Formula> found = new ArrayList<>();
        end.storesSince(start)
            .forEach(store -> found.add(SearchResult.fact(analyses, trace, view, store, concerns)));
        cells.addAll(end.changedSince(start, view, found));
      }
      return cells;
    }

    private boolean writes(Event event) {
      return collector.accesses(event).stream()
          .anyMatch(access -> access.write() && tracked.test(access.place()));
    }

    private CellHistory pass(Event event, CellHistory before) {
      if (!writes(event)) {
        return before;
      }
      CellHistory history = before.then(new Visit(event.point()));
      Store store = store(event);
      if (store != null && event.action() instanceof Event.Touch touch && touch.bounds().isTrue()) {
        return history.then(store);
      }
      if (!(event.action() instanceof Event.Invoke call) || call.foreign() != null) {
        failed = true;
        return history;
      }
      Instantiation instance = new Instantiation(view, event);
      for (Procedure target : call.targets()) {
        Contract contract = contract(target);
        failed |=
            !changed(List.of(apply(contract.required(), instance, history)), history).isEmpty()
                || (call.targets().size() > 1 && !contract.stores().isEmpty());
        history = apply(contract.stores(), instance, history);
      }
      return history;
    }

    private CellHistory apply(List<Store> stores, Instantiation instance, CellHistory before) {
      CellHistory history = before;
      for (Store store : stores) {
        AccessPath cell = instance.place(store.cell());
        if (tracked.test(cell)) {
          history = history.then(new Store(cell, instance.term(store.value())));
        }
      }
      return history;
    }
  }
}
