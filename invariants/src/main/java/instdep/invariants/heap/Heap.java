package instdep.invariants.heap;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;

/**
 * Facts about the heap that hold throughout every run of a program, given that outside code starts
 * only its roots and touches only its non-private fields. Immutable, and safe for several threads.
 *
 * <p>A <i>slot</i> is a field, or the elements of the containers from one allocation site. It is
 * <i>owning</i> if only the sources store into it, and only null or fresh objects that no owning
 * slot gets again. Two different cells of owning slots therefore never hold the same object.
 */
public final class Heap {
  private final PointsTo pointsTo;
  private final CallGraph calls;
  private final WriteAnalysis writes;
  private final Set<Object> sharedSlots;
  private final Set<Site> sharing;
  private final Map<Site, Set<Object>> holders;
  private final Ages ages;

  private Heap(Program program) {
    Map<Procedure, Definitions> cache = new HashMap<>();
    Function<Procedure, Definitions> definitions =
        procedure -> cache.computeIfAbsent(procedure, p -> new Definitions(p.body()));
    pointsTo = new PointsTo(program, definitions);
    calls = new CallGraph(program, pointsTo);
    Freshness freshness = new Freshness(program, calls, definitions);
    writes = new WriteAnalysis(program, pointsTo, calls, freshness, definitions);
    Slots slots = new Slots(program, pointsTo);
    sharedSlots = Ownership.sharedSlots(program, pointsTo, calls, slots, definitions);
    sharing = Sharing.find(slots, pointsTo, definitions);
    ages = new Ages(program.hierarchy(), pointsTo, slots, freshness, definitions);
    holders = slots.holders();
    cache.clear();
  }

  public static Heap of(Program program) {
    return new Heap(program);
  }

  /** The objects that an expression of the program may yield. */
  public Referents referents(Expr value) {
    return pointsTo.referents(value);
  }

  /** The objects that a field may hold, in any object. */
  public Referents contents(Field field) {
    return pointsTo.contents(field);
  }

  /** The objects that arrays or collections may hold. */
  public Referents elements(Referents containers) {
    if (containers.equals(Referents.ALL)) {
      return containers;
    }
    Referents all = containers.isOutside() ? Referents.OUTSIDE : Referents.NONE;
    for (Site site : containers.sites()) {
      all = all.union(site.elements.referents());
    }
    return all;
  }

  /** Whether no outside code can get hold of any of the objects. */
  public boolean isConfined(Referents objects) {
    return !objects.isOutside() && objects.sites().stream().noneMatch(site -> site.escaped);
  }

  /** Whether the objects are confined and never stored, so that only variables refer to them. */
  public boolean isNeverStored(Referents objects) {
    return isConfined(objects) && objects.sites().stream().noneMatch(holders::containsKey);
  }

  /** Whether a field's objects are confined, and stored nowhere else. */
  public boolean isSoleHolder(Field field) {
    return isConfined(contents(field))
        && contents(field).sites().stream()
            .allMatch(site -> Set.of(field).equals(holders.get(site)));
  }

  /** Every object. */
  public Referents anything() {
    return Referents.ALL;
  }

  /** Whether one object may be among both. Two different sites never share one, escaped or not. */
  public boolean mayAlias(Referents a, Referents b) {
    return a.intersects(b);
  }

  /** Whether code outside the sources may get hold of one of the objects. */
  public boolean mayEscape(Referents objects) {
    return objects.intersects(Referents.OUTSIDE);
  }

  /** The procedures that a call may run, given its receiver's referents. */
  public List<Procedure> targets(Stmt.Call call) {
    return calls.targets(call).procedures;
  }

  /** The procedures that one may call, class initializers aside. */
  public List<Procedure> callees(Procedure procedure) {
    List<Procedure> callees = new ArrayList<>();
    Stmt.walk(
        procedure.body(),
        statement -> {
          if (statement instanceof Stmt.Call call
              && call.origin() != Stmt.Call.Origin.INITIALIZER) {
            callees.addAll(targets(call));
          }
        });
    return callees;
  }

  /** Whether a call may run its foreign method. */
  public boolean callsForeign(Stmt.Call call) {
    return calls.callsForeign(call);
  }

  /** The calls that may run a procedure. If named roots reach it, only those that they reach. */
  public List<CallSite> callers(Procedure procedure) {
    boolean live = pointsTo.isReachedFromRoots(procedure);
    return calls
        .callers(procedure)
        .filter(site -> !live || pointsTo.isReachedFromRoots(site.caller()))
        .toList();
  }

  /**
   * Whether a procedure may be started with any arguments, by calls that are not in the sources.
   */
  public boolean isOpen(Procedure procedure) {
    return pointsTo.isOpen(procedure);
  }

  /** The call graph's components, callees first. Runs of class initializers are no edges. */
  public List<List<Procedure>> components() {
    return calls.components();
  }

  public boolean isRecursive(Procedure procedure) {
    return calls.isRecursive(procedure);
  }

  /** What a call may modify. What a constructor writes to its own object does not count. */
  public Writes writes(Stmt.Call call) {
    return writes(List.<Stmt>of(call));
  }

  /** What statements may modify, apart from the objects that they and their callees allocate. */
  public Writes writes(List<Stmt> region) {
    return writes.writes(region);
  }

  public boolean isOwning(Field field) {
    return pointsTo.isClosed(field) && !sharedSlots.contains(field);
  }

  /** Whether the elements of all the containers are owning slots. */
  public boolean ownsElements(Referents containers) {
    return isConfined(containers) && containers.sites().stream().noneMatch(sharedSlots::contains);
  }

  /** Whether no cycle runs along the fields and the elements of the containers that they hold. */
  public boolean isAcyclic(Set<Field> fields) {
    return ages.isAcyclic(fields);
  }

  /** Whether the sources evidently put one object into two cells of one of the containers. */
  public boolean sharesElements(Referents containers) {
    return containers.sites().stream().anyMatch(sharing::contains);
  }

  /** The length of the arrays, if it is the same constant for all. */
  public OptionalLong length(Referents arrays) {
    List<OptionalLong> lengths =
        arrays.sites().stream().map(site -> site.length).distinct().toList();
    return arrays.isOutside() || lengths.size() != 1 ? OptionalLong.empty() : lengths.get(0);
  }
}
