package instdep.dependence.summary;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.Instantiation;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Provenance;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.Trace;
import instdep.analysis.symbolic.Value;
import instdep.dependence.budget.Budgets;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the accesses of the events in one region of a procedure, with paths in the heap as it was
 * at the region's start.
 */
public final class AccessCollector {

  private final Footprints footprints;
  private final Trace trace;
  private final HeapView view;
  private final @Nullable Provenance provenance;
  private final Map<Event, List<Formula>> facts = new HashMap<>();
  private Map<Stmt, List<Procedure>> narrowed = Map.of();
  private Predicate<AccessPath> dropped = place -> false;
  private @Nullable Predicate<Access> wanted;

  /** A collector for a region; without a provenance it leaves references as the view has them. */
  public AccessCollector(
      Footprints footprints, Trace trace, HeapView view, @Nullable Provenance provenance) {
    this.footprints = footprints;
    this.trace = trace;
    this.view = view;
    this.provenance = provenance;
  }

  public HeapView view() {
    return view;
  }

  Trace trace() {
    return trace;
  }

  /** All that holds at an event. */
  public List<Formula> facts(Event event) {
    return facts.computeIfAbsent(event, key -> view.formulas(event.point().facts().guards()));
  }

  /** Leaves out from now on the callees' accesses to objects allocated from the given time on. */
  public AccessCollector withoutFresh(int since) {
    dropped =
        place -> place.base() != null && place.base().isFresh() && place.base().birth() >= since;
    return this;
  }

  /** Gives some calls fewer targets from now on. One that is left with none is a callback. */
  public AccessCollector narrowing(Map<Stmt, List<Procedure>> targets) {
    narrowed = targets;
    return this;
  }

  public Map<Stmt, List<Procedure>> narrowed() {
    return narrowed;
  }

  private List<Procedure> targets(Event event, Event.Invoke invoke) {
    List<Procedure> known = narrowed.isEmpty() ? null : narrowed.get(invoke.call());
    return known != null ? known : footprints.followed(event, trace.procedure());
  }

  /** A collector for the same region that leaves nothing out. */
  public AccessCollector withFresh() {
    return new AccessCollector(footprints, trace, view, provenance).narrowing(narrowed);
  }

  /** A collector like this one for another region from the same start. */
  public AccessCollector over(List<Event> region) {
    AccessCollector other =
        new AccessCollector(
            footprints, trace, view, provenance == null ? null : provenance.over(region));
    other.narrowed = narrowed;
    other.dropped = dropped;
    other.wanted = wanted;
    return other;
  }

  /** Leaves out from now on the accesses in callees' footprints that fail the test. */
  public AccessCollector only(Predicate<Access> test) {
    wanted = test;
    return this;
  }

  /** The accesses of an event, through its callees' footprints if it is a call. */
  public List<Access> accesses(Event event) {
    return accesses(event, this::wanted);
  }

  private List<Access> wanted(Procedure callee) {
    List<Access> all = footprints.of(callee).accesses();
    return wanted == null || all.isEmpty() ? all : all.stream().filter(wanted).toList();
  }

  /** The accesses of an event, given those of the procedures that it may call. */
  public List<Access> accesses(Event event, Function<Procedure, List<Access>> callees) {
    if (isElided(event)) {
      return List.of();
    }
    List<Access> raw = new ArrayList<>();
    if (event.action() instanceof Event.Touch touch) {
      raw.add(
          new Access(
              view.place(touch.place()),
              touch.stored() != null,
              view.formula(touch.bounds()).conjuncts(),
              List.of(new Origin(trace.procedure(), event.statement())),
              footprints.updates().inMemory(trace).of(event.statement())));
    } else if (event.action() instanceof Event.Invoke invoke
        && invoke.call().origin() != Stmt.Call.Origin.INITIALIZER) {
      Set<Access> taken = Collections.newSetFromMap(new IdentityHashMap<>());
      // A call with too many targets is an unknown effect, and one of them will do for a witness.
      List<Procedure> targets = targets(event, invoke);
      for (Procedure target : isTooWide(targets) ? targets.subList(0, 1) : targets) {
        List<Access> accesses = callees.apply(target);
        if (!accesses.isEmpty()) {
          Instantiation instance = new Instantiation(view, event);
          for (Access access : accesses) {
            AccessPath place =
                access.isAnywhere() && !taken.add(access) ? null : instance.place(access.place());
            if (place != null && !dropped.test(place)) {
              raw.add(access.translate(instance, place));
            }
          }
        }
      }
    }
    return locate(raw, event);
  }

  /** The accesses of a class initializer that the call may start. */
  public List<Access> started(Event call, List<Access> accesses) {
    Instantiation instance = new Instantiation(view, call);
    return locate(accesses.stream().map(access -> access.translate(instance)).toList(), call);
  }

  private List<Access> locate(List<Access> raw, Event event) {
    List<Access> all = new ArrayList<>();
    for (Access access : raw) {
      Ref base = access.place().base();
      if (base == null || provenance == null) {
        add(access, access.place(), event, all);
      } else if (base.root().isGuarded()
          && !provenance.isSettled(base.root())
          && ReferencePaths.steps(base).stream()
              .allMatch(step -> step.shape() instanceof Ref.Held)) {
        all.addAll(locate(byOption(access, base), event));
      } else {
        List<Ref> sources =
            (event.point().isBoundToThrow() ? provenance.withThrows() : provenance).of(base);
        for (int i = 0; i < sources.size(); i++) {
          add(access, access.place().on(sources.get(i)), event, all);
        }
      }
    }
    return all;
  }

  /** An access through a choice, as one through each option under the test that selects it. */
  private List<Access> byOption(Access access, Ref base) {
    Ref choice = base.root();
    List<Access> each = new ArrayList<>();
    for (Ref option : ((Ref.Choice) choice.shape()).options()) {
      Ref at = view.ref(option);
      for (Ref step : ReferencePaths.steps(base)) {
        Ref.Held held = (Ref.Held) step.shape();
        at =
            at == Ref.NULL
                ? at
                : view.loader().load(held.place().on(at), held.version()) instanceof Ref next
                    ? next
                    : Ref.NULL;
      }
      List<Formula> condition = new ArrayList<>(access.condition());
      condition.addAll(choice.guard(option).conjuncts());
      each.add(access.with(access.place().on(at), condition));
    }
    return each;
  }

  private void add(Access access, AccessPath place, Event event, List<Access> into) {
    if (place.base() == Ref.NULL) {
      return;
    }
    if ((!access.write() && !ReferencePaths.hasSubscripts(place))
        || (access.isAnywhere(place) && event.action() instanceof Event.Invoke)) {
      into.add(access.with(place, List.of()));
    } else {
      into.add(
          access.with(
              place,
              new DeferredList<>(
                  () -> condition(access, ReferencePaths.subscripts(place), event))));
    }
  }

  private List<Formula> condition(Access access, List<Term> subscripts, Event event) {
    List<Formula> all = new ArrayList<>(facts(event));
    all.addAll(access.condition());
    List<Term> seeds = new ArrayList<>(subscripts);
    // A test such as i == 0 can keep a write to one iteration.
    for (LoopSummary loop : event.point().loops()) {
      seeds.add(loop.counter());
    }
    if (event.action() instanceof Event.Invoke invoke) {
      // Whether the callee gets as far as one fixed cell may depend on its other arguments.
      boolean oneCell = !subscripts.isEmpty();
      for (Term subscript : subscripts) {
        oneCell &= SymbolicValue.birth(subscript) == 0;
      }
      for (Value argument : invoke.arguments()) {
        if (oneCell && argument instanceof Value.Scalar scalar) {
          seeds.add(view.term(scalar.term()));
        } else if (argument instanceof Ref passed && passed.shape() instanceof Ref.Choice) {
          seeds.add(view.table().address(passed));
        }
      }
    }
    List<Formula> relevant =
        all.isEmpty() ? all : List.copyOf(new LinkedHashSet<>(ConeOfInfluence.slice(all, seeds)));
    int limit = subscripts.isEmpty() ? Budgets.PLAIN_CONDITION : Budgets.CONDITION;
    return relevant.contains(Formula.FALSE)
        ? List.of(Formula.FALSE)
        : relevant.subList(Math.max(0, relevant.size() - limit), relevant.size());
  }

  /**
   * Whether the call's targets outside the procedure's own cycle have more accesses than are
   * followed.
   */
  private boolean isTooWide(List<Procedure> targets) {
    return targets.size() > 2
        && footprints.size(targets, trace.procedure()) > Budgets.TARGET_ACCESSES;
  }

  /**
   * Whether the event only leads up to an exception, and could not be followed exactly. A run that
   * ends normally has it only if a caller catches the exception.
   */
  public boolean isElided(Event event) {
    return footprints.isElided(event, trace.procedure());
  }

  /** What an event does besides its accesses. */
  public SideEffects sideEffects(Event event) {
    return event.action() instanceof Event.Invoke && narrowed.isEmpty()
        ? footprints.sideEffects(event, this::findSideEffects)
        : findSideEffects(event);
  }

  private SideEffects findSideEffects(Event event) {
    return sideEffects(event, callee -> footprints.of(callee).sideEffects());
  }

  SideEffects sideEffects(Event event, Function<Procedure, SideEffects> callees) {
    if (isElided(event)) {
      Set<Type> exceptions =
          new HashSet<>(Set.of(Objects.requireNonNull(event.point().pendingThrow())));
      if (event.action() instanceof Event.Invoke invoke) {
        invoke
            .targets()
            .forEach(target -> exceptions.addAll(footprints.evaluation().raised(target)));
      }
      return SideEffects.eliding(exceptions);
    }
    SideEffects sideEffects = SideEffects.of(trace.procedure(), event);
    if (event.action() instanceof Event.Invoke invoke
        && invoke.call().origin() != Stmt.Call.Origin.INITIALIZER) {
      List<Procedure> targets = targets(event, invoke);
      for (Procedure target : targets) {
        sideEffects = sideEffects.union(callees.apply(target));
      }
      if (targets.size() < invoke.targets().size()
          && (targets.isEmpty() || narrowed.isEmpty() || !narrowed.containsKey(invoke.call()))) {
        sideEffects = sideEffects.union(SideEffects.unfollowed(trace.procedure(), invoke.call()));
      }
      if (view.table().aliasing().catches(event.point(), sideEffects.elidedThrows())) {
        String cause = "the code that builds an exception which is caught";
        sideEffects =
            sideEffects.union(
                SideEffects.of(
                    new SideEffects.UnknownEffect(
                        new Origin(trace.procedure(), event.statement()), cause, cause)));
      }
      if (isTooWide(targets)) {
        String kind = "a call with too many possible targets";
        sideEffects =
            sideEffects.union(
                SideEffects.of(
                    new SideEffects.UnknownEffect(
                        new Origin(trace.procedure(), event.statement()),
                        kind,
                        "the "
                            + invoke.targets().size()
                            + " methods that "
                            + invoke.call().name().text()
                            + " may be")));
      }
    }
    return sideEffects;
  }

  /** The accesses with those that cover the same cells made one. */
  public static List<Access> distinct(List<Access> accesses) {
    return Access.mergedBy(
        accesses,
        access ->
            List.of(
                access.write(), ReferencePaths.shape(access.place()), AccessSignature.of(access)));
  }
}
