package instdep.dependence.need;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.IterationRenaming;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.ProgramPoint;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.SiteWork;
import instdep.dependence.result.Need;
import instdep.dependence.result.Need.Privatize.Outcome;
import instdep.dependence.summary.Access;
import instdep.dependence.summary.Origin;
import instdep.dependence.summary.ReferencePaths;
import instdep.dependence.summary.UpwardExposedReads;
import instdep.dependence.test.Assumption;
import instdep.dependence.test.Cascade;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether each task can have its own copy of an array or a field. No task may read a value
 * that another has left. What they leave must be dead, or be known to come from the last of them.
 */
public final class Privatization {
  private final Cascade cascade;
  private final ForkContext forkContext;
  private final SiteWork work;
  private final PrivateStorage storage;
  private final UpwardExposedReads exposedReads;
  private final StorageLiveness liveness;
  private final @Nullable LoopSummary loop;

  private boolean isScratch;

  /** A need, and what keeps the work's other references off its storage. */
  public record Found(Need.Privatize need, List<Assumption> assumptions) {}

  public Privatization(Cascade cascade, SiteWork work, PrivateStorage storage) {
    this.cascade = cascade;
    this.forkContext = cascade.forkContext();
    this.work = work;
    this.storage = storage;
    this.exposedReads =
        new UpwardExposedReads(forkContext.analyses().footprints(), storage.sample());
    this.liveness = new StorageLiveness(forkContext, storage, exposedReads);
    this.loop =
        forkContext.trace().loops().stream()
            .filter(each -> each.start() == forkContext.point().time())
            .findFirst()
            .orElse(null);
  }

  /** The need under which every task has a copy; null if copies would change the result. */
  public @Nullable Found forAll() {
    List<AccessInstance> writes = writes(work.earlier());
    if (!isCopyable()) {
      return null;
    }
    boolean isRead = work.later().stream().anyMatch(each -> isOwn(each) && !each.access().write());
    boolean flows = flows(writes);
    isScratch = isRead && !flows;
    List<Access> left = new ArrayList<>(accesses(writes));
    left.addAll(loop == null ? accesses(writes(work.later())) : List.of());
    // Work that only writes is producing a result, not using scratch space.
    if (!flows && isRead && liveness.isDead(left, work.end())) {
      return found(Outcome.DISCARDED);
    }
    // A finally would see how far the loop got, and so may a caller that catches.
    if (loop == null || forkContext.point().unwinds()) {
      return null;
    }
    Outcome outcome = outcome(loop, writes, flows, isRead);
    return outcome == null || liveness.isReadAfterFailure(loop.loop(), left)
        ? null
        : found(outcome);
  }

  /**
   * After {@link #forAll}: whether no task reads what another has left, be it offered a copy or
   * not.
   */
  public boolean isScratch() {
    return isScratch;
  }

  /** How the copies can give later code what a loop that ends normally leaves; null if not. */
  private @Nullable Outcome outcome(
      LoopSummary run, List<AccessInstance> writes, boolean flows, boolean isRead) {
    if (!flows && isOverwritten(run)) {
      return Outcome.LAST_TASK;
    }
    // A task can note that it has assigned a field only where it does so in its own code.
    if (!flows
        && !storage.isArray()
        && writes.stream().allMatch(write -> write.event().action() instanceof Event.Touch)) {
      return Outcome.LAST_ASSIGNMENT;
    }
    List<AccessInstance> lasting = isRead ? lasting(run, writes) : null;
    return lasting != null && !flows(lasting) && liveness.isDead(accesses(lasting), work.end())
        ? Outcome.RESTORED
        : null;
  }

  /**
   * The need under which a call, the earlier work, gets a copy of a buffer that later code goes on
   * with; null unless that code writes each cell of the call before it reads it.
   */
  public @Nullable Found forFirst() {
    int end = forkContext.point().time();
    return storage.isConfined(forkContext, end)
            && isCopyable()
            && !liveness.isReadHere(
                accesses(work.earlier().stream().filter(this::isOwn).toList()), end)
            && liveness.isDead(accesses(writes(work.earlier())), end)
        ? found(Outcome.LAST_TASK)
        : null;
  }

  private boolean isOwn(AccessInstance instance) {
    return storage.holds(instance.place());
  }

  private List<AccessInstance> writes(List<AccessInstance> side) {
    return side.stream().filter(each -> each.access().write() && isOwn(each)).toList();
  }

  private static List<Access> accesses(List<AccessInstance> instances) {
    return instances.stream().map(AccessInstance::access).toList();
  }

  /** Whether all its accesses are known, and a matrix keeps its rows. */
  private boolean isCopyable() {
    List<Ref> rows = storage.spine().stream().limit(storage.depth()).toList();
    return work.all()
        .allMatch(
            each ->
                isOwn(each)
                    ? each.access().hasAllOrigins() && each.initializer() == null
                    : !each.access().write()
                        || rows.stream()
                            .noneMatch(row -> mayOverlap(ReferencePaths.place(row), each)));
  }

  private boolean mayOverlap(AccessPath place, AccessInstance other) {
    return forkContext.table().aliasing().mayOverlap(place, other.place());
  }

  /** Whether a task can read what another one has written with one of these. */
  private boolean flows(List<AccessInstance> writes) {
    Map<Event, AccessInstance> readers = new LinkedHashMap<>();
    work.later().stream()
        .filter(each -> !each.access().write() && isOwn(each))
        .forEach(each -> readers.putIfAbsent(each.event(), each));
    for (AccessInstance reader : writes.isEmpty() ? List.<AccessInstance>of() : readers.values()) {
      IterationRenaming renaming = reader.renaming();
      int since = renaming == null ? reader.event().time() : forkContext.point().time() + 1;
      // Tasks that share a copy may run in any order, so an earlier one's reads count too.
      Formula order =
          loop == null || renaming == null
              ? work.order()
              : Formula.ne(loop.counter(), renaming.term(loop.counter()));
      for (Access read : exposedReads.reads(work.collector(), reader.event(), since)) {
        AccessInstance exposed = reader.with(renaming == null ? read : read.translate(renaming));
        // Too many accesses are merged into one of any such object, which may be this one.
        if (writes.stream()
            .filter(write -> isOwn(exposed) || isMerged(exposed))
            .anyMatch(write -> !cascade.isIndependent(new AccessPair(write, exposed, order)))) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isMerged(AccessInstance instance) {
    return Objects.requireNonNull(instance.place().base()).root().shape() == Ref.Plain.UNKNOWN;
  }

  /** Whether each iteration certainly writes all the cells that an earlier one may. */
  private boolean isOverwritten(LoopSummary run) {
    ProgramPoint end = run.backEdge();
    if (end == null) {
      return false;
    }
    List<Formula> facts =
        ConeOfInfluence.slice(
            work.collector().view().formulas(end.facts().guards()), List.of(run.counter()));
    List<Access> earlier = new ArrayList<>();
    for (AccessInstance write : writes(work.later())) {
      List<Formula> condition = new ArrayList<>(write.access().condition());
      condition.addAll(facts);
      condition.add(
          Formula.lt(Objects.requireNonNull(write.renaming()).term(run.counter()), run.counter()));
      earlier.add(write.access().with(write.place(), condition));
    }
    return exposedReads.uncovered(earlier, work.collector(), end, run.start() + 1).isEmpty();
  }

  /** The writes that an iteration does not undo, all to fixed cells; null if there are others. */
  private @Nullable List<AccessInstance> lasting(LoopSummary run, List<AccessInstance> writes) {
    Set<AccessPath> cells =
        UndoneWrites.lasting(forkContext, run, work.collector(), storage, exposedReads);
    if (cells == null || writes.isEmpty()) {
      return null;
    }
    AccessInstance like = writes.get(0);
    return cells.stream().map(cell -> like.with(like.access().with(cell, List.of()))).toList();
  }

  private @Nullable Found found(Outcome outcome) {
    List<AccessInstance> own = work.all().filter(this::isOwn).toList();
    List<Assumption> assumptions = separate(own);
    if (assumptions == null) {
      return null;
    }
    // A field can be copied without its object, but the cells of an array cannot.
    boolean isTold =
        storage.holder() != null
            && IdentityUses.exist(
                forkContext, storage, loop == null ? null : loop.loop(), work.end());
    if (isTold && storage.isArray()) {
      return null;
    }
    Ref holder = storage.holder();
    AccessPath variable =
        !storage.isArray()
            ? storage.sample()
            : Objects.requireNonNull(holder).shape() instanceof Ref.Held held
                    && !(held.place() instanceof AccessPath.Element)
                ? held.place()
                : null;
    return new Found(
        new Need.Privatize(
            storage.isArray()
                ? forkContext.names().describe(Objects.requireNonNull(holder))
                : forkContext.names().describe(storage.sample()),
            variable == null ? null : variable.field(),
            storage.isArray(),
            storage.type(),
            origins(own).stream().map(Origin::span).distinct().toList(),
            outcome,
            storage.depth(),
            storage.isConfined(forkContext, work.end())
                || (variable != null && isExclusive(variable)),
            !isTold && storage.hasOneName(forkContext, work)),
        assumptions);
  }

  private static Set<Origin> origins(List<AccessInstance> instances) {
    Set<Origin> origins = new LinkedHashSet<>();
    instances.forEach(each -> origins.addAll(each.access().origins()));
    return origins;
  }

  /** Whether the work uses the field of no other object, not even of one that it allocates. */
  private boolean isExclusive(AccessPath field) {
    // Reads of a final field are listed once, so they are gathered anew.
    List<Event> events =
        forkContext.trace().events().stream()
            .filter(
                event -> event.time() >= forkContext.point().time() && event.time() <= work.end())
            .toList();
    Set<Origin> statements = new LinkedHashSet<>();
    for (Event event : events) {
      for (Access access : work.collector().withFresh().accesses(event)) {
        if (access.place().field().equals(field.field())) {
          if (access.place().base() != field.base() || !access.hasAllOrigins()) {
            return false;
          }
          statements.addAll(access.origins());
        }
      }
    }
    return field.base() == null
        || (!statements.isEmpty() && events.stream().noneMatch(event -> mayMake(event, field)));
  }

  /** Whether a call may allocate an object that has the field. */
  private boolean mayMake(Event event, AccessPath field) {
    List<Type> made = new ArrayList<>();
    if (event.action() instanceof Event.Invoke call) {
      for (Procedure callee : PrivateStorage.reached(call, forkContext.analyses().heap())) {
        Stmt.walk(
            callee.body(),
            statement -> {
              if (statement instanceof Stmt.New object) {
                made.add(object.result().type());
              }
            });
      }
    }
    Type owner = new Type.Named(field.field().owner());
    return made.stream().anyMatch(type -> forkContext.table().aliasing().mayOverlap(type, owner));
  }

  /** What keeps all other references of the work from the storage; null if nothing would do. */
  private @Nullable List<Assumption> separate(List<AccessInstance> own) {
    Set<List<Ref>> pairs = new LinkedHashSet<>();
    for (AccessInstance other : work.all().filter(each -> !isOwn(each)).toList()) {
      for (AccessInstance mine : own) {
        Ref first = mine.place().base();
        Ref second = other.place().base();
        if (first != null && second != null && mayOverlap(mine.place(), other)) {
          pairs.add(List.of(first, second));
        }
      }
    }
    Set<Assumption> assumptions = new LinkedHashSet<>();
    for (List<Ref> pair : pairs) {
      Optional<List<Assumption>> apart = cascade.separate(pair.get(0), pair.get(1));
      if (apart.isEmpty()) {
        return null;
      }
      assumptions.addAll(apart.get());
    }
    return List.copyOf(assumptions);
  }
}
