package instdep.dependence.site;

import instdep.dependence.cascade.Analyses;
import instdep.dependence.cascade.Cascade;
import instdep.dependence.cascade.Junction;
import instdep.dependence.cascade.Question;
import instdep.dependence.cascade.Strand;
import instdep.dependence.footprint.Access;
import instdep.dependence.footprint.Collector;
import instdep.dependence.footprint.Exposure;
import instdep.invariants.logic.Formula;
import instdep.invariants.logic.Term;
import instdep.invariants.symbolic.Arithmetic;
import instdep.invariants.symbolic.Contexts;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.LoopRun;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Point;
import instdep.invariants.symbolic.Ref;
import instdep.invariants.symbolic.Relevance;
import instdep.invariants.symbolic.Renaming;
import instdep.invariants.symbolic.SymbolTable;
import instdep.invariants.symbolic.Trace;
import instdep.invariants.symbolic.Value;
import instdep.invariants.symbolic.View;
import instdep.model.Procedure;
import instdep.model.Stmt;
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
final class Privatization {
  private static final int MAX_CALLS = 32;
  private static final int MAX_CALLEES = 100;

  private final Cascade cascade;
  private final Junction junction;
  private final Analyses analyses;
  private final Conflicts.Work work;
  private final Place place;
  private final Exposure exposure;

  private final Set<Object> visited = new HashSet<>();

  Privatization(Cascade cascade, Conflicts.Work work, Place place) {
    this.cascade = cascade;
    this.junction = cascade.junction();
    this.analyses = junction.analyses();
    this.work = work;
    this.place = place;
    this.exposure = new Exposure(analyses.footprints(), place);
  }

  boolean applies() {
    if (place.mayBeViewed()
        || (place.field().isHidden() && !(place instanceof Place.Element))
        || !(isLocal() || isHidden())) {
      return false;
    }
    List<Strand> writes = work.earlier().stream().filter(this::isWrite).toList();
    // A side that only writes is producing a result, not using scratch space.
    if (work.later().stream()
            .noneMatch(
                strand ->
                    !strand.access().write()
                        && strand.place().base() == place.base()
                        && exposure.concerns(strand.access()))
        || flows(writes)) {
      return false;
    }
    List<Access> left =
        Stream.concat(
                writes.stream(),
                work.later().stream()
                    .filter(strand -> strand.renaming() == null && isWrite(strand)))
            .map(Strand::access)
            .toList();
    Trace trace = junction.trace();
    return !isReadLater(trace, junction.view(), junction.point(), work.end(), left)
        && (isLocal()
            || (!isReadByCallers(trace.procedure(), isMadeHere(left)) && !isReadByRoots(left)));
  }

  private boolean isWrite(Strand strand) {
    return strand.access().write()
        && strand.place().base() == place.base()
        && exposure.concerns(strand.access());
  }

  /** Whether the storage is allocated in this activation and cannot outlive it. */
  private boolean isLocal() {
    Ref object = place.base();
    if (object == null || !object.isFresh()) {
      return false;
    }
    Trace trace = junction.trace();
    Predicate<@Nullable Value> is =
        value ->
            value instanceof Ref other
                && junction.table().aliasing().mayAlias(object, junction.view().ref(other));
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
            || (!analyses.heap().mayEscape(object.referents())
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
                    footprint.traits().obstacles().isEmpty()
                        && footprint.accesses().stream().noneMatch(Access::write));
  }

  /** Whether only the sources can read the storage. */
  private boolean isHidden() {
    return place instanceof Place.Element element
        ? !analyses.heap().mayEscape(element.base().referents())
        : place.field().isPrivate();
  }

  /** Whether a task can read what another one wrote. */
  private boolean flows(List<Strand> writes) {
    Map<Event, Strand> readers = new LinkedHashMap<>();
    work.later().stream()
        .filter(strand -> !strand.access().write() && exposure.concerns(strand.access()))
        .forEach(strand -> readers.putIfAbsent(strand.event(), strand));
    // Tasks that share a copy may run in any order, so an earlier one's reads count too.
    Formula order =
        work.order() instanceof Formula.Atom earlier
            ? Formula.ne(earlier.term(), Term.of(-1))
            : work.order();
    for (Strand reader : readers.values()) {
      Renaming renaming = reader.renaming();
      int since = renaming == null ? reader.event().time() : junction.point().time() + 1;
      for (Access read : exposure.reads(work.collector(), reader.event(), since)) {
        Strand exposed = reader.with(renaming == null ? read : read.translate(renaming));
        if (exposed.place().base() == place.base()
            && writes.stream()
                .anyMatch(write -> !cascade.isIndependent(new Question(write, exposed, order)))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether the procedure can read the written cells once the statement at the point has ended. */
  private boolean isReadLater(Trace trace, View view, Point point, int end, List<Access> writes) {
    Collector collector = new Collector(analyses.footprints(), trace, view, null);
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
          && (opaque || meets(exposure.reads(collector, event, next), writes, view.table()))) {
        return true;
      }
      for (LoopRun loop : point.loops()) {
        Renaming again = new Renaming(view.table(), loop.start());
        if (loop.contains(event.time())
            && (opaque
                || meets(
                    exposure.reads(collector, event, loop.start() + 1).stream()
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
        if (read.place() instanceof Place.Element a
            && write.place() instanceof Place.Element b
            && !Arithmetic.wraps(a.index())
            && !Arithmetic.wraps(b.index())) {
          formulas.add(Formula.eq(a.index(), b.index()));
        }
        if (table.aliasing().mayOverlap(read.place(), write.place())
            && !Relevance.refutes(formulas)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether a caller, or one of its callers, can read what the procedure leaves. */
  private boolean isReadByCallers(Procedure procedure, boolean madeBelow) {
    List<Contexts.Caller> callers = analyses.contexts().callers(procedure);
    if (callers == null || !analyses.footprints().of(procedure).traits().obstacles().isEmpty()) {
      return true;
    }
    for (Contexts.Caller caller : callers) {
      if (visited.add(List.of(caller.event(), madeBelow))) {
        View view = new View(caller.trace().table().child());
        List<Access> writes =
            new ArrayList<>(
                new Collector(analyses.footprints(), caller.trace(), view, null)
                    .accesses(caller.event()));
        writes.removeIf(access -> !access.write() || !exposure.concerns(access));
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
            Ref.Plain.UNKNOWN, object.name(), object.type(), object.referents(), Integer.MAX_VALUE);
    return new Access(
        place instanceof Place.Element element
            ? new Place.Element(any, table.exact("*", 1), element.container())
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
    return !analyses.footprints().of(procedure).traits().obstacles().isEmpty()
        && mayRead(procedure);
  }

  /** Whether the procedure may read the storage, itself or through calls. */
  private boolean mayRead(Procedure procedure) {
    List<Procedure> reached = new ArrayList<>(List.of(procedure));
    Set<Procedure> seen = new HashSet<>(reached);
    for (int i = 0; i < reached.size(); i++) {
      Trace trace = analyses.evaluation().trace(reached.get(i));
      if (trace == null || i > MAX_CALLEES) {
        return true;
      }
      for (Event event : trace.events()) {
        if (event.action() instanceof Event.Touch touch
            && touch.stored() == null
            && exposure.concerns(touch.place())) {
          return true;
        }
        if (event.action() instanceof Event.Invoke invoke) {
          invoke.targets().stream().filter(seen::add).forEach(reached::add);
        }
      }
    }
    return false;
  }

  /** Whether a later call from outside can read the written cells. */
  private boolean isReadByRoots(List<Access> writes) {
    Renaming unrelated = new Renaming(junction.table(), 0);
    for (Procedure root : analyses.program().procedures()) {
      if (root.span().file() == junction.trace().procedure().span().file()
          && (!root.isPrivate() || analyses.heap().isOpen(root))
          && root.kind() != Procedure.Kind.CLASS_INITIALIZER
          && (mayReadUnseen(root)
              || meets(
                  exposure.of(root).stream().map(read -> read.translate(unrelated)).toList(),
                  writes,
                  junction.table()))) {
        return true;
      }
    }
    return false;
  }
}
