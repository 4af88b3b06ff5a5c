package instdep.dependence.need;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.CallingContexts;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.IterationRenaming;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.ProgramPoint;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolTable;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.ProgramAnalyses;
import instdep.dependence.summary.Access;
import instdep.dependence.summary.AccessCollector;
import instdep.dependence.summary.UpwardExposedReads;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.derived.CallSite;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** Decides whether what some writes leave in memory can be read once the work is over. */
final class StorageLiveness {
  private static final int MAX_CALLS = 32;
  private static final int MAX_CALLEES = 100;

  private final ForkContext forkContext;
  private final ProgramAnalyses analyses;
  private final PrivateStorage storage;
  private final AccessPath place;
  private final UpwardExposedReads exposedReads;
  private final Set<Object> visited = new HashSet<>();

  StorageLiveness(
      ForkContext forkContext, PrivateStorage storage, UpwardExposedReads exposedReads) {
    this.forkContext = forkContext;
    this.analyses = forkContext.analyses();
    this.storage = storage;
    this.place = storage.sample();
    this.exposedReads = exposedReads;
  }

  /** Whether no code after the given time, here or in a caller, reads what the writes leave. */
  boolean isDead(List<Access> writes, int end) {
    if (writes.isEmpty()) {
      return true;
    }
    boolean endsHere = isLocal() || (isOverwrittenHere(writes, end) && !isReadAfterThrow(writes));
    return (endsHere || isHidden())
        && !isReadHere(writes, end)
        && (endsHere || (!isReadByCallers(writes) && !isReadByRoots(writes)));
  }

  /** Whether the procedure or a callee can go on to read what the cells hold at the given time. */
  boolean isReadHere(List<Access> cells, int end) {
    return isReadLater(forkContext.trace(), forkContext.view(), forkContext.point(), end, cells);
  }

  /** Whether the procedure writes the cells again before it returns, and runs only known code. */
  private boolean isOverwrittenHere(List<Access> writes, int end) {
    Trace trace = forkContext.trace();
    AccessCollector collector =
        new AccessCollector(analyses.footprints(), trace, forkContext.view(), null);
    return forkContext.point().loop() == null
        && !trace.returns().isEmpty()
        && trace.returns().stream()
            .filter(exit -> exit.point().time() > forkContext.point().time())
            .allMatch(
                exit ->
                    exposedReads
                        .uncovered(writes, collector, exit.point(), after(trace, end))
                        .isEmpty())
        && trace.events().stream()
            .filter(event -> event.time() > end)
            .map(collector::sideEffects)
            .allMatch(
                effects -> effects.unknownEffects().isEmpty() && effects.callbacks().isEmpty());
  }

  /** Whether a caller can read the cells when an exception has kept them from being rewritten. */
  private boolean isReadAfterThrow(List<Access> writes) {
    return handlers().exist() && isReadByCallers(writes);
  }

  /** Whether a caller expects the loop to fail, and can read the cells as it then leaves them. */
  boolean isReadAfterFailure(Stmt.Loop loop, List<Access> writes) {
    return !isLocal() && handlers().expectFailureOf(loop) && isReadByCallers(writes);
  }

  private CallerHandlers handlers() {
    return new CallerHandlers(analyses, forkContext.trace().procedure());
  }

  /**
   * The time of the first event or loop after a statement's end. What the statement itself
   * certainly stores is noted in memory before that, and covers nothing.
   */
  private static int after(Trace trace, int end) {
    return IntStream.concat(
            trace.events().stream().mapToInt(Event::time),
            trace.loops().stream().mapToInt(LoopSummary::start))
        .filter(time -> time > end)
        .min()
        .orElse(Integer.MAX_VALUE);
  }

  /** Whether the storage is allocated in this activation and cannot outlive it. */
  private boolean isLocal() {
    Ref object = storage.holder();
    Trace trace = forkContext.trace();
    if (object == null
        || !object.isFresh()
        || (storage.depth() > 0 && !storage.hasOwnRows(forkContext))
        || storage.isKept(forkContext, Integer.MAX_VALUE)
        || trace.returns().stream().anyMatch(exit -> storage.mayBe(exit.value(), forkContext))) {
      return false;
    }
    // One that a call made may have been kept by the callee as well.
    return trace.events().stream()
        .filter(event -> event.time() == object.birth())
        .allMatch(call -> !analyses.heap().mayEscape(object.pointsToSet()) && writesNothing(call));
  }

  private boolean writesNothing(Event call) {
    return call.action() instanceof Event.Invoke invoke
        && invoke.targets().stream()
            .map(analyses.footprints()::of)
            .allMatch(
                footprint ->
                    footprint.sideEffects().isComplete()
                        && footprint.accesses().stream().noneMatch(Access::write));
  }

  /** Whether only the sources can read the storage. */
  private boolean isHidden() {
    return storage.isArray()
        ? storage.spine().stream().noneMatch(ref -> analyses.heap().mayEscape(ref.pointsToSet()))
        : place.field().isPrivate();
  }

  /** Whether the procedure can read the written cells once the statement at the point has ended. */
  private boolean isReadLater(
      Trace trace, HeapView view, ProgramPoint point, int end, List<Access> writes) {
    AccessCollector collector = new AccessCollector(analyses.footprints(), trace, view, null);
    int next = after(trace, end);
    for (Event event : trace.events()) {
      boolean opaque =
          event.action() instanceof Event.Invoke call
              && call.targets().stream().anyMatch(this::mayReadUnseen);
      if (event.time() > end) {
        List<Access> reads = exposedReads.reads(collector, event, next);
        if (opaque
            || (!reads.isEmpty()
                && meets(reads, inAnyIteration(writes, point, event, view), view.table()))) {
          return true;
        }
      }
      for (LoopSummary loop : point.loops()) {
        IterationRenaming again = new IterationRenaming(view.table(), loop.start());
        if (loop.contains(event.time())
            && (opaque
                || meets(
                    exposedReads.reads(collector, event, loop.start() + 1).stream()
                        .map(read -> read.translate(again))
                        .toList(),
                    writes,
                    view.table()))) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * The writes at the point, with symbols of their own for the loops that have ended by the event.
   * What is known there of a loop's counter is about its last test, and not about these writes.
   */
  private static List<Access> inAnyIteration(
      List<Access> writes, ProgramPoint point, Event event, HeapView view) {
    IterationRenaming any =
        new IterationRenaming(
            view.table(),
            point.loops().stream()
                .filter(loop -> !loop.contains(event.time()))
                .mapToInt(LoopSummary::start)
                .min()
                .orElse(point.time()));
    return writes.stream()
        .map(
            write ->
                write.with(
                    write.place() instanceof AccessPath.Element cell
                        ? new AccessPath.Element(
                            cell.base(), any.term(cell.index()), cell.container())
                        : write.place(),
                    any.formulas(write.condition())))
        .toList();
  }

  private boolean meets(List<Access> reads, List<Access> writes, SymbolTable table) {
    for (Access read : reads) {
      for (Access write : writes) {
        List<Formula> formulas = new ArrayList<>(read.condition());
        formulas.addAll(write.condition());
        if (read.place() instanceof AccessPath.Element a
            && write.place() instanceof AccessPath.Element b
            && !TermArithmetic.wraps(a.index())
            && !TermArithmetic.wraps(b.index())) {
          formulas.add(Formula.eq(a.index(), b.index()));
        }
        if (table.aliasing().mayOverlap(read.place(), write.place())
            && !ConeOfInfluence.refutes(formulas)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isReadByCallers(List<Access> writes) {
    visited.clear();
    Procedure procedure = forkContext.trace().procedure();
    return hasTooManyCallers(procedure) || isReadByCallers(procedure, isMadeHere(writes));
  }

  /** Whether the search through the callers would give up in the end, after much work. */
  private boolean hasTooManyCallers(Procedure procedure) {
    List<Procedure> reached = new ArrayList<>(List.of(procedure));
    int calls = 0;
    for (int i = 0; i < reached.size() && calls <= MAX_CALLS; i++) {
      List<CallingContexts.Caller> callers = analyses.contexts().callers(reached.get(i));
      if (callers == null) {
        return true;
      }
      calls += callers.size();
      callers.stream()
          .map(caller -> caller.trace().procedure())
          .filter(caller -> !reached.contains(caller))
          .forEach(reached::add);
    }
    return calls > MAX_CALLS;
  }

  /** Whether a caller, or one of its callers, can read what the procedure leaves. */
  private boolean isReadByCallers(Procedure procedure, boolean madeBelow) {
    List<CallingContexts.Caller> callers = analyses.contexts().callers(procedure);
    if (callers == null || !analyses.footprints().of(procedure).sideEffects().isComplete()) {
      return true;
    }
    for (CallingContexts.Caller caller : callers) {
      if (visited.add(List.of(caller.event(), madeBelow))) {
        HeapView view = new HeapView(caller.trace().table().child());
        List<Access> writes =
            new ArrayList<>(
                new AccessCollector(analyses.footprints(), caller.trace(), view, null)
                    .accesses(caller.event()));
        writes.removeIf(access -> !access.write() || !exposedReads.concerns(access));
        if (madeBelow) {
          writes.add(anywhere(view.table()));
        }
        if (visited.size() > MAX_CALLS
            || isReadLater(
                caller.trace(), view, caller.event().point(), caller.event().time(), writes)
            || isReadByCallers(caller.trace().procedure(), isMadeHere(writes))) {
          return true;
        }
      }
    }
    return false;
  }

  /** A footprint leaves out an object that its procedure allocates, and may return or store. */
  private static boolean isMadeHere(List<Access> writes) {
    return writes.stream()
        .map(write -> write.place().base())
        .anyMatch(base -> base != null && base.since() > 0);
  }

  /** A write to any cell of any object that the storage may be. */
  private Access anywhere(SymbolTable table) {
    Ref object = Objects.requireNonNull(place.base());
    Ref any =
        table.reference(
            Ref.Plain.UNKNOWN,
            object.name(),
            object.type(),
            object.pointsToSet(),
            Integer.MAX_VALUE);
    return new Access(
        place instanceof AccessPath.Element element
            ? new AccessPath.Element(any, table.exact("*", 1), element.container())
            : place.on(any),
        true,
        List.of(),
        List.of(),
        null);
  }

  /**
   * Whether the procedure may read the storage though its footprint, cut short, does not say so.
   */
  private boolean mayReadUnseen(Procedure procedure) {
    return !analyses.footprints().of(procedure).sideEffects().isComplete() && mayRead(procedure);
  }

  /** Whether the procedure may read the storage, itself or through calls. */
  private boolean mayRead(Procedure procedure) {
    List<Procedure> reached = new ArrayList<>(List.of(procedure));
    Set<Procedure> seen = new HashSet<>(reached);
    for (int i = 0; i < reached.size(); i++) {
      Trace trace = analyses.evaluation().trace(reached.get(i));
      if (trace == null || i > MAX_CALLEES || readsItself(reached.get(i))) {
        return true;
      }
      for (Event event : trace.events()) {
        if (event.action() instanceof Event.Invoke invoke) {
          invoke.targets().stream().filter(seen::add).forEach(reached::add);
        }
      }
    }
    return false;
  }

  /**
   * Whether a later call from outside, or a class's first use, can read the written cells. It is
   * enough to ask the nearest root above each read: one further out sees no more than that does.
   */
  private boolean isReadByRoots(List<Access> writes) {
    IterationRenaming unrelated = new IterationRenaming(forkContext.table(), 0);
    List<Procedure> reached =
        new ArrayList<>(
            analyses.evaluation().readers(place).stream().filter(this::readsItself).toList());
    Set<Procedure> seen = new HashSet<>(reached);
    for (int i = 0; i < reached.size(); i++) {
      Procedure reader = reached.get(i);
      if (!isRoot(reader)) {
        analyses.heap().callers(reader).stream()
            .filter(call -> call.call().origin() != Stmt.Call.Origin.INITIALIZER)
            .map(CallSite::caller)
            .filter(seen::add)
            .forEach(reached::add);
      } else if (mayReadUnseen(reader)
          || meets(
              exposedReads.of(reader).stream().map(read -> read.translate(unrelated)).toList(),
              writes,
              forkContext.table())) {
        return true;
      }
    }
    return false;
  }

  /** The initializer of the site's own class has started before the site does. */
  private boolean isRoot(Procedure procedure) {
    return procedure.kind() == Procedure.Kind.CLASS_INITIALIZER
        ? !procedure.owner().equals(forkContext.trace().procedure().owner())
        : !procedure.isPrivate() || analyses.heap().isOpen(procedure);
  }

  private boolean readsItself(Procedure procedure) {
    Trace trace = analyses.evaluation().trace(procedure);
    return trace == null
        || trace.events().stream()
            .anyMatch(
                event ->
                    event.action() instanceof Event.Touch touch
                        && touch.stored() == null
                        && exposedReads.concerns(touch.place()));
  }
}
