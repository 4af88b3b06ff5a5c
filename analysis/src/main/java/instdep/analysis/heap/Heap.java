package instdep.analysis.heap;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Workers;
import instdep.model.derived.CallGraph;
import instdep.model.derived.CallSite;
import instdep.model.derived.DefUse;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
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
  private final PointsToAnalysis pointsTo;
  private final CallGraph calls;
  private final ShownReceivers shown;
  private final Set<Stmt.Call> ownDispatches = Collections.newSetFromMap(new IdentityHashMap<>());
  private final ModAnalysis writes;
  private final Structure structure;
  private final Map<Set<Field>, Boolean> acyclic = new ConcurrentHashMap<>();
  private final Map<Field, PointsToSet> contents = new ConcurrentHashMap<>();
  private final Map<Procedure, ModSet> bodies = new ConcurrentHashMap<>();
  private final Map<Procedure, DefUse> chains = new ConcurrentHashMap<>();

  /** The cycles and the sharing, among calls and among objects. */
  private record Structure(
      CallCycles cycles,
      Set<Object> sharedSlots,
      Set<AllocationSite> sharing,
      Map<AllocationSite, Set<Object>> holders,
      AcyclicityByAge ages) {}

  private Heap(Program program) {
    Function<Procedure, DefUse> definitions = this::defUse;
    // The solver has one thread, and the other prepares what it will ask for.
    pointsTo =
        Workers.both(
                () -> new PointsToAnalysis(program, definitions),
                () -> program.procedures().stream().map(definitions).toList())
            .first();
    calls = CallResolver.graph(program, pointsTo);
    pointsTo.dispatches().stream()
        .filter(dispatch -> !dispatch.inherits && !dispatch.selected.isEmpty())
        .map(dispatch -> dispatch.site.call())
        .filter(Stmt.Call::virtual)
        .forEach(ownDispatches::add);
    shown = new ShownReceivers(program, pointsTo, calls);
    Freshness freshness = new Freshness(program, calls, definitions);
    Workers.Both<ModAnalysis, Structure> rest =
        Workers.both(
            () -> new ModAnalysis(program, pointsTo, calls, freshness, definitions),
            () -> structure(program, freshness, definitions));
    writes = rest.first();
    structure = rest.second();
  }

  private Structure structure(
      Program program, Freshness freshness, Function<Procedure, DefUse> definitions) {
    HeapSlots slots = new HeapSlots(program, pointsTo);
    return new Structure(
        new CallCycles(program, calls),
        Ownership.sharedSlots(program, pointsTo, calls, slots, definitions),
        Sharing.find(slots, pointsTo, definitions),
        slots.holders(),
        new AcyclicityByAge(program.hierarchy(), pointsTo, slots, freshness, definitions));
  }

  public static Heap of(Program program) {
    return new Heap(program);
  }

  /** The def-use chains of a procedure, which this analysis needs first and the others share. */
  public DefUse defUse(Procedure procedure) {
    DefUse known = chains.get(procedure);
    return known != null ? known : chains.computeIfAbsent(procedure, DefUse::of);
  }

  /** The objects that an expression of the program may yield. */
  public PointsToSet pointsToSet(Expr value) {
    return pointsTo.pointsToSet(value);
  }

  /** The objects that a field may hold, in any object. */
  public PointsToSet contents(Field field) {
    PointsToSet known = contents.get(field);
    return known != null ? known : contents.computeIfAbsent(field, pointsTo::contents);
  }

  /** The objects that arrays or collections may hold. */
  public PointsToSet elements(PointsToSet containers) {
    if (containers.equals(PointsToSet.ALL)) {
      return containers;
    }
    PointsToSet all = containers.isOutside() ? PointsToSet.OUTSIDE : PointsToSet.NONE;
    for (AllocationSite site : containers.sites()) {
      all = all.union(site.elements.pointsToSet());
    }
    return all;
  }

  /** Whether no outside code can get hold of any of the objects. */
  public boolean isConfined(PointsToSet objects) {
    return !objects.isOutside() && objects.sites().stream().noneMatch(site -> site.escaped);
  }

  /** Whether the objects are confined and never stored, so that only variables refer to them. */
  public boolean isNeverStored(PointsToSet objects) {
    return isConfined(objects)
        && objects.sites().stream().noneMatch(structure.holders::containsKey);
  }

  /** Whether a field's objects are confined, and stored nowhere else. */
  public boolean isSoleHolder(Field field) {
    return isConfined(contents(field))
        && contents(field).sites().stream()
            .allMatch(site -> Set.of(field).equals(structure.holders.get(site)));
  }

  /** Every object. */
  public PointsToSet anything() {
    return PointsToSet.ALL;
  }

  /** Whether one object may be among both. Two different sites never share one, escaped or not. */
  public boolean mayAlias(PointsToSet a, PointsToSet b) {
    return a.intersects(b);
  }

  /** Whether code outside the sources may get hold of one of the objects. */
  public boolean mayEscape(PointsToSet objects) {
    return objects.intersects(PointsToSet.OUTSIDE);
  }

  /** The call graph that the receivers' points-to sets allow. */
  public CallGraph calls() {
    return calls;
  }

  /** The procedures that a call may run, given its receiver's points-to set. */
  public List<Procedure> targets(Stmt.Call call) {
    return calls.targets(call);
  }

  /** The procedures that one may call, class initializers aside. */
  public List<Procedure> callees(Procedure procedure) {
    return calls.callees(procedure);
  }

  /**
   * Whether a statement can be what runs. One call in the source may be lowered to a choice of the
   * sources' methods, the library's and what is not understood, of which its receivers rule some
   * out.
   */
  public boolean mayRun(Stmt.Leaf statement) {
    if (statement instanceof Stmt.Opaque opaque) {
      return pointsTo.mayRun(opaque) || pointsToSet(opaque.operands().get(0)).isEmpty();
    }
    return !(statement instanceof Stmt.Call call)
        || !call.virtual()
        || !targets(call).isEmpty()
        || callsForeign(call)
        || pointsToSet(call.arguments().get(0)).isEmpty()
        || pointsToSet(call.arguments().get(0)).isOutside();
  }

  /** Whether a virtual call has receivers, and each has the method from the sources. */
  public boolean runsOnlySources(Stmt.Call call) {
    return ownDispatches.contains(call);
  }

  /**
   * Whether the call runs the target only on an object that outside code chooses: none of the
   * sources is seen to get there, and no run of {@code main} or of a named root makes one of that
   * class.
   */
  public boolean isUpToClient(Stmt.Call call, Procedure target) {
    return shown.isUpToClient(call, target);
  }

  /** Whether a run of {@code main}, or of a named root, may make an instance of the class. */
  public boolean isMadeByMain(Type type) {
    return shown.isMadeByMain(type);
  }

  /** The number of places in the sources that make an object of exactly this class. */
  public int allocationSites(Type type) {
    return pointsTo.allocationSites(type);
  }

  /** Whether a call may run its foreign method. */
  public boolean callsForeign(Stmt.Call call) {
    return calls.callsForeign(call);
  }

  /** The calls that may run a procedure. If named roots reach it, only those that they reach. */
  public List<CallSite> callers(Procedure procedure) {
    boolean live = pointsTo.isReachedFromRoots(procedure);
    return calls
        .callsOf(procedure)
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
    return structure.cycles.components();
  }

  public boolean isRecursive(Procedure procedure) {
    return structure.cycles.isRecursive(procedure);
  }

  /** What a call may modify. What a constructor writes to its own object does not count. */
  public ModSet writes(Stmt.Call call) {
    return writes(List.<Stmt>of(call));
  }

  /** What a procedure's whole body may modify. */
  public ModSet writes(Procedure procedure) {
    ModSet known = bodies.get(procedure);
    return known != null ? known : bodies.computeIfAbsent(procedure, key -> writes(key.body()));
  }

  /** What statements may modify, apart from the objects that they and their callees allocate. */
  public ModSet writes(List<Stmt> region) {
    return writes.writes(region);
  }

  public boolean isOwning(Field field) {
    return pointsTo.isClosed(field) && !structure.sharedSlots.contains(field);
  }

  /** Whether the elements of all the containers are owning slots. */
  public boolean ownsElements(PointsToSet containers) {
    return isConfined(containers)
        && containers.sites().stream().noneMatch(structure.sharedSlots::contains);
  }

  /** Whether no cycle runs along the fields and the elements of the containers that they hold. */
  public boolean isAcyclic(Set<Field> fields) {
    Boolean known = acyclic.get(fields);
    return known != null
        ? known
        : acyclic.computeIfAbsent(Set.copyOf(fields), structure.ages::isAcyclic);
  }

  /** Whether the sources evidently put one object into two cells of one of the containers. */
  public boolean sharesElements(PointsToSet containers) {
    return containers.sites().stream().anyMatch(structure.sharing::contains);
  }

  /** The length of the arrays, if it is the same constant for all. */
  public OptionalLong length(PointsToSet arrays) {
    List<AllocationSite> sites = arrays.sites();
    OptionalLong length =
        arrays.isOutside() || sites.isEmpty() ? OptionalLong.empty() : sites.get(0).length;
    for (int i = 1; i < sites.size() && length.isPresent(); i++) {
      length = length.equals(sites.get(i).length) ? length : OptionalLong.empty();
    }
    return length;
  }
}
