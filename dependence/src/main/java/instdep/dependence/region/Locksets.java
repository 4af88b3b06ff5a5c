package instdep.dependence.region;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.PointsToSet;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.ForkContext;
import instdep.dependence.summary.Origin;
import instdep.model.Concurrency;
import instdep.model.Expr;
import instdep.model.Hierarchy;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The monitors that one side of a region holds at each of its statements, as in Eraser (Savage et
 * al., 1997) but over all paths of the call graph.
 *
 * <p>A monitor has a name if it is one object for all the tasks, or if it follows from the cell
 * that is touched: the cell's object, a final field of that, or its only holder.
 */
final class Locksets {
  /**
   * The monitors at a statement.
   *
   * @param surely the names of some that are held on every path
   * @param maybe the spans of all that are held on some path
   */
  record Held(Set<Object> surely, Set<Span> maybe) {
    static final Held NONE = new Held(Set.of(), Set.of());

    Held meet(Held other) {
      Set<Object> both = new HashSet<>(surely);
      both.retainAll(other.surely);
      return new Held(both, union(maybe, other.maybe));
    }

    Held plus(Held other) {
      return new Held(union(surely, other.surely), union(maybe, other.maybe));
    }

    private static <T> Set<T> union(Set<T> a, Set<T> b) {
      Set<T> all = new HashSet<>(a);
      all.addAll(b);
      return all;
    }
  }

  /** {@code sections} are the spans of the monitors that the sources take, and no library. */
  private record Code(DefUse defUse, List<Stmt.Lock> locks, Set<Span> sections) {}

  /** The name of the monitor of the object that is touched. */
  static final Object OWN = "its own";

  private static final Pattern MAYBE_SHARED =
      Pattern.compile("java\\.util\\.concurrent\\.locks\\.(Lock|.*ReadLock)");
  private static final Type LOCK = new Type.Named("java.util.concurrent.locks.Lock");
  private static final Type REENTRANT = new Type.Named("java.util.concurrent.locks.ReentrantLock");

  private final Heap heap;
  private final ForkContext forkContext;
  private final boolean isComplete;
  private final Procedure starter;
  private final Predicate<Event> isTask;
  private final Map<Span, Optional<Ref>> monitors = new HashMap<>();
  private final Map<Procedure, Held> onEntry = new HashMap<>();
  private final Map<Procedure, Code> code = new HashMap<>();

  /** The objects that the side may allocate, which footprints leave out. */
  private final List<Var> made = new ArrayList<>();

  /** A task holds none of the monitors of the thread that starts it. */
  Locksets(
      ForkContext forkContext,
      List<Event> events,
      List<AccessInstance> accesses,
      Predicate<Event> isTask) {
    this.forkContext = forkContext;
    this.isTask = isTask;
    heap = forkContext.analyses().heap();
    starter = forkContext.trace().procedure();
    for (Stmt statement :
        heap.calls().reachedCode(events.stream().<Stmt>map(Event::statement).toList())) {
      if (statement instanceof Stmt.New || statement instanceof Stmt.NewArray) {
        made.add(Objects.requireNonNull(((Stmt.Leaf) statement).result()));
      }
    }
    for (AccessInstance access : accesses) {
      if (access.place().field().equals(Concurrency.MONITOR)) {
        Optional<Ref> monitor =
            Optional.ofNullable(access.place().base())
                .filter(base -> forkContext.isFixed(base) || base.isFresh());
        for (Origin origin : access.access().origins()) {
          monitors.merge(origin.span(), monitor, (a, b) -> a.equals(b) ? a : Optional.empty());
        }
      }
    }
    isComplete =
        accesses.stream()
            .allMatch(
                access ->
                    !access.place().field().equals(Concurrency.MONITOR)
                        || access.access().hasAllOrigins());
    Deque<Procedure> open = new ArrayDeque<>();
    for (Event event : events) {
      if (event.statement() instanceof Stmt.Call call) {
        enter(call, isTask.test(event) ? Held.NONE : around(starter, call), open);
      }
    }
    while (!open.isEmpty()) {
      Procedure caller = open.remove();
      Held held = Objects.requireNonNull(onEntry.get(caller));
      heap.calls()
          .callsIn(caller)
          .forEach(call -> enter(call, held.plus(around(caller, call)), open));
    }
  }

  private void enter(Stmt.Call call, Held held, Deque<Procedure> open) {
    for (Procedure target : heap.targets(call)) {
      Held before = onEntry.get(target);
      if (!onEntry.merge(target, held, Held::meet).equals(before)) {
        open.add(target);
      }
    }
  }

  private Code codeOf(Procedure procedure) {
    return code.computeIfAbsent(
        procedure,
        key -> {
          List<Stmt.Lock> locks = new ArrayList<>();
          Set<Span> sections = new HashSet<>();
          Stmt.walk(
              key.body(),
              statement -> {
                if (statement instanceof Stmt.Lock lock) {
                  locks.add(lock);
                } else if (statement instanceof Stmt.Load load
                    && load.location() instanceof Location.Member member
                    && member.field().equals(Concurrency.MONITOR)) {
                  sections.add(load.span());
                }
              });
          return new Code(new DefUse(locks.isEmpty() ? List.of() : key.body()), locks, sections);
        });
  }

  /** The monitors that a procedure itself has taken at one of its statements. */
  private Held around(Procedure procedure, Stmt statement) {
    Code own = codeOf(procedure);
    Held held = Held.NONE;
    for (Stmt.Lock lock : own.locks()) {
      // A library's monitor has the span of its call, but the arguments are evaluated before it.
      if (lock.span().contains(statement.span())
          && (lock.span().equals(statement.span()) || own.sections().contains(lock.span()))) {
        Set<Object> names =
            isTakenBefore(lock, statement, procedure.body()) && isExclusive(lock.monitor())
                ? names(lock, statement, own.defUse())
                : Set.of();
        held = held.plus(new Held(names, Set.of(lock.span())));
      }
    }
    return held;
  }

  /**
   * Many threads can hold a read lock, and a {@code Lock} from elsewhere or of the sources may be
   * one.
   */
  private boolean isExclusive(Expr monitor) {
    if (hierarchy().maybeSubtype(monitor.type(), LOCK)
        && heap.pointsToSet(monitor).classes().stream().anyMatch(hierarchy()::isDeclared)) {
      return false;
    }
    if (!(monitor.type() instanceof Type.Named type
        && MAYBE_SHARED.matcher(type.name()).matches())) {
      return true;
    }
    PointsToSet locks = heap.pointsToSet(monitor);
    return !locks.isOutside() && locks.classes().stream().allMatch(REENTRANT::equals);
  }

  /** Whether every path to the statement has passed the lock. */
  private static boolean isTakenBefore(Stmt.Lock lock, Stmt statement, List<Stmt> code) {
    for (Stmt outer : code) {
      if (!contains(List.of(outer), lock)) {
        if (contains(List.of(outer), statement)) {
          return false;
        }
        continue;
      }
      for (List<Stmt> body : outer.bodies()) {
        if (contains(body, lock)) {
          boolean isOptional =
              outer instanceof Stmt.If
                  || outer instanceof Stmt.Loop
                  || (outer instanceof Stmt.Try attempt
                      && attempt.handlers().stream().anyMatch(Locksets::goesOn))
                  || (outer instanceof Stmt.Block block && isLeftBefore(block, lock));
          return (!isOptional || contains(body, statement)) && isTakenBefore(lock, statement, body);
        }
      }
      return true;
    }
    return true;
  }

  private static boolean goesOn(Stmt.Try.Handler handler) {
    List<Stmt> body = handler.branch().body();
    Stmt last = body.isEmpty() ? null : body.get(body.size() - 1);
    return !(handler.rethrows() || last instanceof Stmt.Return || last instanceof Stmt.Throw);
  }

  private static boolean isLeftBefore(Stmt.Block block, Stmt.Lock lock) {
    List<Stmt> all = new ArrayList<>();
    Stmt.walk(block.body(), all::add);
    return all.stream()
        .takeWhile(each -> !each.equals(lock))
        .anyMatch(each -> each instanceof Stmt.Exit exit && exit.block() == block.id());
  }

  /** Whether the monitor may be an object that the side makes. */
  private boolean mayBeMade(Expr monitor, DefUse defUse) {
    // What is loaded from an older object stays in the footprint.
    Location source = loadedFrom(defUse.resolve(monitor), defUse);
    if (source != null
        && (source instanceof Location.Static || !mayBeMade(source.operands().get(0), defUse))) {
      return false;
    }
    PointsToSet monitors = heap.pointsToSet(monitor);
    return made.stream()
        .anyMatch(
            object ->
                hierarchy().maybeSubtype(object.type(), monitor.type())
                    && heap.mayAlias(heap.pointsToSet(object), monitors));
  }

  private Hierarchy hierarchy() {
    return forkContext.analyses().program().hierarchy();
  }

  @SuppressWarnings("ReferenceEquality") // Records compare structure.
  private static boolean contains(List<Stmt> code, Stmt wanted) {
    return code.stream()
        .anyMatch(
            each ->
                each == wanted || each.bodies().stream().anyMatch(body -> contains(body, wanted)));
  }

  private Set<Object> names(Stmt.Lock lock, Stmt statement, DefUse defUse) {
    Set<Object> names = new HashSet<>();
    Expr monitor = defUse.resolve(lock.monitor());
    monitor(lock.span())
        .filter(object -> forkContext.isFixed(object) && !mayBeMade(lock.monitor(), defUse))
        .ifPresent(names::add);
    if (monitor instanceof Expr.Apply literal && literal.operands().isEmpty()) {
      names.add(literal.function());
    }
    Location source = loadedFrom(monitor, defUse);
    if (source instanceof Location.Static global && global.field().isFinal()) {
      names.add(global.field());
    }
    Location cell =
        statement instanceof Stmt.Load load
            ? load.location()
            : statement instanceof Stmt.Store store ? store.location() : null;
    if (cell != null && !cell.operands().isEmpty()) {
      Expr object = defUse.resolve(cell.operands().get(0));
      Location held = loadedFrom(object, defUse);
      if (object.equals(monitor) || (held != null && isSameFinal(held, source, defUse))) {
        names.add(OWN);
      }
      if (source instanceof Location.Member member
          && member.field().isFinal()
          && defUse.resolve(member.object()).equals(object)) {
        names.add(List.of("its", member.field()));
      }
      if (held instanceof Location.Member member
          && heap.isOwning(member.field())
          && defUse.resolve(member.object()).equals(monitor)) {
        names.add("its holder's");
      }
    }
    // To lock a Lock is not to hold its monitor.
    return hierarchy().maybeSubtype(lock.monitor().type(), LOCK)
        ? names.stream().map(name -> List.of(LOCK, name)).collect(Collectors.toSet())
        : names;
  }

  private static @Nullable Location loadedFrom(Expr value, DefUse defUse) {
    return defUse.binder(value) instanceof Stmt.Load load ? load.location() : null;
  }

  private static boolean isSameFinal(Location a, @Nullable Location b, DefUse defUse) {
    return a instanceof Location.Member x
        && b instanceof Location.Member y
        && x.field().isFinal()
        && x.field().equals(y.field())
        && defUse.resolve(x.object()).equals(defUse.resolve(y.object()));
  }

  /** The monitors at an access that the event leads to. */
  Held at(Origin origin, Event event) {
    if (origin.statement() == event.statement()) {
      return isTask.test(event) ? Held.NONE : around(starter, origin.statement());
    }
    return onEntry
        .getOrDefault(origin.procedure(), Held.NONE)
        .plus(around(origin.procedure(), origin.statement()));
  }

  /** Whether two accesses are made under one taking of a monitor, or by one statement. */
  boolean isOneSection(Origin a, Origin b) {
    return a.procedure().equals(b.procedure())
        && (a.span().equals(b.span())
            || codeOf(a.procedure()).sections().stream()
                .anyMatch(section -> section.contains(a.span()) && section.contains(b.span())));
  }

  private Optional<Ref> monitor(Span lock) {
    return isComplete ? monitors.getOrDefault(lock, Optional.empty()) : Optional.empty();
  }

  /** The locks at a span: a library's monitor has that of its call. */
  private Stream<Expr> monitorsAt(Span lock) {
    return code.values().stream()
        .flatMap(own -> own.locks().stream())
        .filter(taken -> taken.span().equals(lock))
        .map(Stmt.Lock::monitor);
  }

  /** A footprint leaves out the objects that a callee allocates for itself. */
  private boolean isOwn(Span lock) {
    return isComplete
        && !monitors.containsKey(lock)
        && code.entrySet().stream()
            .anyMatch(
                entry ->
                    !entry.getKey().equals(starter)
                        && entry.getValue().sections().contains(lock)
                        && monitorsAt(lock)
                            .anyMatch(monitor -> mayBeMade(monitor, entry.getValue().defUse())));
  }

  /** Whether no monitor that this side may hold can be one that the other may. */
  boolean areApart(Held own, Locksets other, Held theirs) {
    return own.maybe().stream()
        .allMatch(a -> isOwn(a) || theirs.maybe().stream().allMatch(b -> areApart(a, other, b)));
  }

  private boolean areApart(Span own, Locksets other, Span theirs) {
    return other.isOwn(theirs)
        || differ(monitor(own), other.monitor(theirs))
        || monitorsAt(own).allMatch(a -> other.monitorsAt(theirs).allMatch(b -> differ(a, b)));
  }

  /** By their types, or as two literals, which footprints do not have. */
  private boolean differ(Expr a, Expr b) {
    return !hierarchy().mayOverlap(a.type(), b.type())
        || (isLiteral(a) && isLiteral(b) && !a.equals(b));
  }

  private static boolean isLiteral(Expr value) {
    return value instanceof Expr.Apply literal && literal.operands().isEmpty();
  }

  private boolean differ(Optional<Ref> a, Optional<Ref> b) {
    return a.isPresent()
        && b.isPresent()
        && a.get() != b.get()
        && ((a.get().isFresh() && b.get().isFresh())
            || !forkContext.table().aliasing().mayAlias(a.get(), b.get()));
  }
}
