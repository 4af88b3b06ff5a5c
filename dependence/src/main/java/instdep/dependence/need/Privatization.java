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
import instdep.analysis.symbolic.Value;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.ProgramAnalyses;
import instdep.dependence.context.SiteWork;
import instdep.dependence.summary.Access;
import instdep.dependence.summary.AccessCollector;
import instdep.dependence.summary.UpwardExposedReads;
import instdep.dependence.test.Cascade;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.derived.CallSite;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether each task can have its own copy of an array or a field: no task reads a value
 * that another wrote, and nothing afterwards reads what they leave.
 */
public final class Privatization {
  private static final int MAX_CALLS = 32;
  private static final int MAX_CALLEES = 100;

  private final Cascade cascade;
  private final ForkContext forkContext;
  private final ProgramAnalyses analyses;
  private final SiteWork work;
  private final AccessPath place;
  private final UpwardExposedReads exposedReads;

  private final Set<Object> visited = new HashSet<>();

  public Privatization(Cascade cascade, SiteWork work, AccessPath place) {
    this.cascade = cascade;
    this.forkContext = cascade.forkContext();
    this.analyses = forkContext.analyses();
    this.work = work;
    this.place = place;
    this.exposedReads = new UpwardExposedReads(analyses.footprints(), place);
  }

  public boolean applies() {
    if (place.mayBeViewed()
        || (place.field().isHidden() && !(place instanceof AccessPath.Element))
        || !(isLocal() || isHidden())) {
      return false;
    }
    List<AccessInstance> writes = work.earlier().stream().filter(this::isWrite).toList();
    // A side that only writes is producing a result, not using scratch space.
    if (work.later().stream()
            .noneMatch(
                accessInstance ->
                    !accessInstance.access().write()
                        && accessInstance.place().base() == place.base()
                        && exposedReads.concerns(accessInstance.access()))
        || flows(writes)) {
      return false;
    }
    List<Access> left =
        Stream.concat(
                writes.stream(),
                work.later().stream()
                    .filter(
                        accessInstance ->
                            accessInstance.renaming() == null && isWrite(accessInstance)))
            .map(AccessInstance::access)
            .toList();
    Trace trace = forkContext.trace();
    return !isReadLater(trace, forkContext.view(), forkContext.point(), work.end(), left)
        && (isLocal()
            || (!isReadByCallers(trace.procedure(), isMadeHere(left)) && !isReadByRoots(left)));
  }

  private boolean isWrite(AccessInstance accessInstance) {
    return accessInstance.access().write()
        && accessInstance.place().base() == place.base()
        && exposedReads.concerns(accessInstance.access());
  }

  /** Whether the storage is allocated in this activation and cannot outlive it. */
  private boolean isLocal() {
    Ref object = place.base();
    if (object == null || !object.isFresh()) {
      return false;
    }
    Trace trace = forkContext.trace();
    Predicate<@Nullable Value> is =
        value ->
            value instanceof Ref other
                && forkContext.table().aliasing().mayAlias(object, forkContext.view().ref(other));
    for (Event event : trace.events()) {
      if (event.statement() instanceof Stmt.Opaque
          || (event.action() instanceof Event.Touch touch && is.test(touch.stored()))
          || (event.action() instanceof Event.Invoke call
              && IntStream.range(0, call.arguments().size())
                  .anyMatch(
                      i ->
                          is.test(call.arguments().get(i))
                              && analyses.evaluation().mayKeep(call, i)))) {
        return false;
      }
    }
    // One that a call made may have been kept by the callee as well.
    return trace.returns().stream().noneMatch(exit -> is.test(exit.value()))
        && (trace.events().stream().noneMatch(event -> event.time() == object.birth())
            || (!analyses.heap().mayEscape(object.pointsToSet())
                && trace.events().stream()
                    .filter(event -> event.time() == object.birth())
                    .allMatch(this::writesNothing)));
  }

  private boolean writesNothing(Event call) {
    return call.action() instanceof Event.Invoke invoke
        && invoke.targets().stream()
            .map(analyses.footprints()::of)
            .allMatch(
                footprint ->
                    footprint.sideEffects().unknownEffects().isEmpty()
                        && footprint.accesses().stream().noneMatch(Access::write));
  }

  /** Whether only the sources can read the storage. */
  private boolean isHidden() {
    return place instanceof AccessPath.Element element
        ? !analyses.heap().mayEscape(element.base().pointsToSet())
        : place.field().isPrivate();
  }

  /** Whether a task can read what another one wrote. */
  private boolean flows(List<AccessInstance> writes) {
    Map<Event, AccessInstance> readers = new LinkedHashMap<>();
    work.later().stream()
        .filter(
            accessInstance ->
                !accessInstance.access().write() && exposedReads.concerns(accessInstance.access()))
        .forEach(accessInstance -> readers.putIfAbsent(accessInstance.event(), accessInstance));
    // Tasks that share a copy may run in any order, so an earlier one's reads count too.
    Formula order =
        work.order() instanceof Formula.Atom earlier
            ? Formula.ne(earlier.term(), Term.of(-1))
            : work.order();
    for (AccessInstance reader : readers.values()) {
      IterationRenaming renaming = reader.renaming();
      int since = renaming == null ? reader.event().time() : forkContext.point().time() + 1;
      for (Access read : exposedReads.reads(work.collector(), reader.event(), since)) {
        AccessInstance exposed = reader.with(renaming == null ? read : read.translate(renaming));
        if (exposed.place().base() == place.base()
            && writes.stream()
                .anyMatch(write -> !cascade.isIndependent(new AccessPair(write, exposed, order)))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether the procedure can read the written cells once the statement at the point has ended. */
  private boolean isReadLater(
      Trace trace, HeapView view, ProgramPoint point, int end, List<Access> writes) {
    AccessCollector collector = new AccessCollector(analyses.footprints(), trace, view, null);
    // What the statement itself certainly stores is noted in memory just after it, and covers
    // nothing.
    int next =
        trace.events().stream()
            .mapToInt(Event::time)
            .filter(time -> time > end)
            .findFirst()
            .orElse(end);
    for (Event event : trace.events()) {
      boolean opaque =
          event.action() instanceof Event.Invoke call
              && call.targets().stream().anyMatch(this::mayReadUnseen);
      if (event.time() > end
          && (opaque || meets(exposedReads.reads(collector, event, next), writes, view.table()))) {
        return true;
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

  /** Whether a caller, or one of its callers, can read what the procedure leaves. */
  private boolean isReadByCallers(Procedure procedure, boolean madeBelow) {
    List<CallingContexts.Caller> callers = analyses.contexts().callers(procedure);
    if (callers == null
        || !analyses.footprints().of(procedure).sideEffects().unknownEffects().isEmpty()) {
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
    return !analyses.footprints().of(procedure).sideEffects().unknownEffects().isEmpty()
        && mayRead(procedure);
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
