package instdep.dependence.summary;

import instdep.analysis.symbolic.BottomUp;
import instdep.analysis.symbolic.CallOrder;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicEvaluation;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.budget.Budgets;
import instdep.dependence.update.Updates;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The footprints of the procedures, once all are evaluated. Each is made when it is first asked
 * for, on any thread: those of a library's outermost methods, which are the largest, never are.
 */
public final class Footprints {
  private final SymbolicEvaluation evaluation;
  private final boolean keepsOwn;
  private final Map<Procedure, Footprint> known;
  private final BottomUp schedule;
  private final Set<Procedure> repeating;
  private final Updates updates;

  /** By call: every loop around one asks for them, and every pair of calls that it lies between. */
  private final Map<Event, List<Procedure>> followed = new ConcurrentHashMap<>();

  private final Map<Event, SideEffects> sideEffects = new ConcurrentHashMap<>();

  /** The procedure whose own footprint is being built from these, if any. */
  private final @Nullable Procedure caller;

  /** With {@code keepsOwn}, footprints also tell the accesses to the objects that they allocate. */
  public Footprints(SymbolicEvaluation evaluation, boolean keepsOwn) {
    this.evaluation = evaluation;
    this.keepsOwn = keepsOwn;
    this.known = new ConcurrentHashMap<>();
    this.updates = new Updates(evaluation);
    this.repeating = repeating(evaluation.order());
    this.caller = null;
    this.schedule =
        new BottomUp(evaluation.order(), group -> known.putAll(summarize(group.members())));
  }

  private Footprints(Footprints all, Procedure caller) {
    this.evaluation = all.evaluation;
    this.keepsOwn = all.keepsOwn;
    this.known = all.known;
    this.updates = all.updates;
    this.repeating = all.repeating;
    this.schedule = all.schedule;
    this.caller = caller;
  }

  private static Set<Procedure> repeating(CallOrder order) {
    Set<Procedure> repeating = new HashSet<>();
    for (CallOrder.Group group : order.groups()) {
      if (group.isCyclic()
          || hasLoop(group.members().get(0))
          || group.callees().stream()
              .anyMatch(callee -> repeating.contains(callee.members().get(0)))) {
        repeating.addAll(group.members());
      }
    }
    return repeating;
  }

  private static boolean hasLoop(Procedure procedure) {
    boolean[] found = {false};
    Stmt.walk(
        procedure.body(),
        statement ->
            found[0] |=
                statement instanceof Stmt.Loop loop && loop.kind() != Stmt.Loop.Kind.HIDDEN);
    return found[0];
  }

  /** Whether the procedure's text, or that of one that it may call, has a loop or a recursion. */
  public boolean mayRepeat(Procedure procedure) {
    return repeating.contains(procedure);
  }

  public SymbolicEvaluation evaluation() {
    return evaluation;
  }

  boolean keepsOwn() {
    return keepsOwn;
  }

  public Footprint of(Procedure procedure) {
    if (isCut(procedure)) {
      String kind = Budgets.Kind.CYCLES.text();
      return unknown(
          procedure, kind, kind + ", which those through " + procedure.name() + " exceed", 0);
    }
    Footprint footprint = known.get(procedure);
    if (footprint != null) {
      return footprint;
    }
    schedule.require(procedure);
    return Objects.requireNonNull(known.get(procedure));
  }

  private boolean isCut(Procedure callee) {
    return caller != null && evaluation.order().isCut(caller, callee);
  }

  /** The number of accesses of the procedures, but for those in a cycle with the caller. */
  int size(List<Procedure> callees, Procedure from) {
    List<Procedure> cycle = component(from);
    return callees.stream()
        .filter(callee -> component(callee) != cycle)
        .mapToInt(callee -> of(callee).accesses().size())
        .sum();
  }

  /**
   * The targets of a call whose footprints count. Where a library asks a client's object for a
   * value, and most of its own versions of the method write nothing, the others should not spoil
   * every proof. Those that are up to the client are then left to a {@code pure} need, as its own
   * would be.
   */
  public List<Procedure> followed(Event event, Procedure from) {
    Event.Invoke invoke = (Event.Invoke) event.action();
    List<Procedure> all = invoke.targets();
    Stmt.Call call = invoke.call();
    if (all.size() < 3
        || call.result() == null
        || call.foreign() != null
        || call.origin() != Stmt.Call.Origin.WRITTEN) {
      return all;
    }
    List<Procedure> found = followed.get(event);
    if (found == null) {
      found = followed(call, all, from);
      followed.put(event, found);
    }
    return found;
  }

  private List<Procedure> followed(Stmt.Call call, List<Procedure> all, Procedure from) {
    List<Procedure> shown = new ArrayList<>();
    int pure = 0;
    boolean spoils = false;
    for (Procedure target : all) {
      if (component(target) == component(from)) {
        shown.add(target);
        continue;
      }
      boolean isPure = of(target).isPure();
      pure += isPure ? 1 : 0;
      if (evaluation.heap().isUpToClient(call, target)) {
        spoils |= !isPure;
      } else {
        shown.add(target);
      }
    }
    return spoils && 2 * pure > all.size() ? shown : all;
  }

  /** The side effects of a call with all its targets, which are found once. */
  SideEffects sideEffects(Event call, Function<Event, SideEffects> find) {
    SideEffects found = sideEffects.get(call);
    if (found == null) {
      found = find.apply(call);
      sideEffects.put(call, found);
    }
    return found;
  }

  /** See {@link AccessCollector#isElided}. */
  boolean isElided(Event event, Procedure in) {
    return event.point().isBoundToThrow()
        && (event.statement() instanceof Stmt.Opaque
            || (event.action() instanceof Event.Invoke invoke
                && invoke.call().origin() != Stmt.Call.Origin.INITIALIZER
                && isRough(invoke.targets(), in)));
  }

  /** Whether one of the procedures outside the caller's cycle is not known access by access. */
  private boolean isRough(List<Procedure> callees, Procedure from) {
    List<Procedure> cycle = component(from);
    return callees.stream()
        .filter(callee -> component(callee) != cycle)
        .map(this::of)
        .anyMatch(
            footprint ->
                !footprint.sideEffects().unknownEffects().isEmpty()
                    || footprint.accesses().stream().anyMatch(this::isRough));
  }

  /** A stack trace is printed with its causes, which no path leads to. That is worth following. */
  private boolean isRough(Access access) {
    Ref base = access.place().base();
    return base != null
        && (base.root().shape() == Ref.Plain.UNKNOWN || base.shape() instanceof Ref.Reach)
        && (access.write() || !evaluation.aliasing().isException(base.type()));
  }

  public Updates updates() {
    return updates;
  }

  private Map<Procedure, Footprint> summarize(List<Procedure> component) {
    return summarize(
        component,
        new FootprintBuilder.Source() {
          @Override
          public List<Access> accesses(
              AccessCollector collector, Event event, Function<Procedure, List<Access>> callees) {
            return collector.accesses(event, callees);
          }

          @Override
          public List<Access> of(Procedure callee) {
            return Footprints.this.of(callee).accesses();
          }
        });
  }

  /** The procedures that call each other with the given one, itself among them. */
  public List<Procedure> component(Procedure procedure) {
    return evaluation.order().group(procedure).members();
  }

  Map<Procedure, Footprint> summarize(List<Procedure> component, FootprintBuilder.Source source) {
    List<Trace> traces =
        component.stream().map(evaluation::trace).filter(Objects::nonNull).toList();
    Footprints seen = new Footprints(this, component.get(0));
    FootprintBuilder.Source uncut =
        new FootprintBuilder.Source() {
          @Override
          public List<Access> accesses(
              AccessCollector collector, Event event, Function<Procedure, List<Access>> callees) {
            return source.accesses(collector, event, callees);
          }

          @Override
          public List<Access> of(Procedure callee) {
            return seen.isCut(callee) ? List.of() : source.of(callee);
          }
        };
    try {
      return traces.size() == component.size()
          ? new FootprintBuilder(seen, uncut, traces).summarize()
          : overflowed(component);
    } catch (ArithmeticException overflow) {
      return overflowed(component);
    }
  }

  private static Map<Procedure, Footprint> overflowed(List<Procedure> component) {
    String cause = "constants too large to reason about";
    Footprint footprint = unknown(component.get(0), cause, cause, 1);
    return component.stream()
        .collect(Collectors.toMap(procedure -> procedure, procedure -> footprint));
  }

  private static Footprint unknown(Procedure procedure, String kind, String cause, int depth) {
    Origin origin = new Origin(procedure, procedure.body().get(0));
    return new Footprint(
        List.of(),
        List.of(),
        SideEffects.of(new SideEffects.UnknownEffect(origin, kind, cause)).nested(depth));
  }
}
