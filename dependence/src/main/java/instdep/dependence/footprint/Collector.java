package instdep.dependence.footprint;

import instdep.invariants.logic.Formula;
import instdep.invariants.logic.Term;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.Instantiation;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Provenance;
import instdep.invariants.symbolic.Quantity;
import instdep.invariants.symbolic.Ref;
import instdep.invariants.symbolic.Relevance;
import instdep.invariants.symbolic.Trace;
import instdep.invariants.symbolic.Value;
import instdep.invariants.symbolic.View;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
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
public final class Collector {
  private static final int MAX_ACCESSES = 1000;
  private static final int MAX_CONDITION = 72;
  private static final int MAX_PLAIN_CONDITION = 8;

  private final Footprints footprints;
  private final Trace trace;
  private final View view;
  private final @Nullable Provenance provenance;
  private final Map<Event, List<Formula>> facts = new HashMap<>();
  private Predicate<Place> dropped = place -> false;
  private Predicate<Access> wanted = access -> true;

  /** A collector for a region; without a provenance it leaves references as the view has them. */
  public Collector(Footprints footprints, Trace trace, View view, @Nullable Provenance provenance) {
    this.footprints = footprints;
    this.trace = trace;
    this.view = view;
    this.provenance = provenance;
  }

  public View view() {
    return view;
  }

  /** All that holds at an event. */
  public List<Formula> facts(Event event) {
    return facts.computeIfAbsent(event, key -> view.formulas(event.point().facts().guards()));
  }

  /** Leaves out from now on the callees' accesses to objects allocated from the given time on. */
  public Collector withoutFresh(int since) {
    dropped =
        place -> place.base() != null && place.base().isFresh() && place.base().birth() >= since;
    return this;
  }

  /** Leaves out from now on the accesses in callees' footprints that fail the test. */
  public Collector only(Predicate<Access> test) {
    wanted = test;
    return this;
  }

  /** The accesses of an event, through its callees' footprints if it is a call. */
  public List<Access> accesses(Event event) {
    return accesses(
        event, callee -> footprints.of(callee).accesses().stream().filter(wanted).toList());
  }

  /** The accesses of an event, given those of the procedures that it may call. */
  public List<Access> accesses(Event event, Function<Procedure, List<Access>> callees) {
    if (isSpared(event)) {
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
              footprints.updates(trace).of(event.statement())));
    } else if (event.action() instanceof Event.Invoke invoke
        && invoke.call().origin() != Stmt.Call.Origin.INITIALIZER) {
      Set<Access> taken = Collections.newSetFromMap(new IdentityHashMap<>());
      // A call with too many targets is an obstacle, and one of them will do for a witness.
      for (Procedure target :
          isTooWide(invoke) ? invoke.targets().subList(0, 1) : invoke.targets()) {
        List<Access> accesses = callees.apply(target);
        if (!accesses.isEmpty()) {
          Instantiation instance = new Instantiation(view, event);
          for (Access access : accesses) {
            Place place =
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
      } else {
        (event.point().doomed() ? provenance.withThrows() : provenance)
            .of(base)
            .forEach(source -> add(access, access.place().on(source), event, all));
      }
    }
    return all;
  }

  private void add(Access access, Place place, Event event, List<Access> into) {
    List<Term> subscripts = Paths.subscripts(place);
    if (place.base() == Ref.NULL) {
      return;
    }
    if ((subscripts.isEmpty() && !access.write())
        || (access.with(place, access.condition()).isAnywhere()
            && event.action() instanceof Event.Invoke)) {
      into.add(access.with(place, List.of()));
    } else {
      into.add(access.with(place, new DeferredList<>(() -> condition(access, subscripts, event))));
    }
  }

  private List<Formula> condition(Access access, List<Term> subscripts, Event event) {
    List<Formula> all = new ArrayList<>(facts(event));
    all.addAll(access.condition());
    List<Term> seeds = new ArrayList<>(subscripts);
    // A test such as i == 0 can keep a write to one iteration.
    event.point().loops().forEach(loop -> seeds.add(loop.counter()));
    if (event.action() instanceof Event.Invoke invoke) {
      if (!subscripts.isEmpty()
          && subscripts.stream().allMatch(subscript -> Quantity.birth(subscript) == 0)) {
        // Whether the callee gets as far as this one cell may depend on its other arguments.
        invoke.arguments().stream()
            .filter(Value.Scalar.class::isInstance)
            .forEach(argument -> seeds.add(view.term(((Value.Scalar) argument).term())));
      }
      invoke.arguments().stream()
          .filter(
              argument -> argument instanceof Ref passed && passed.shape() instanceof Ref.Choice)
          .forEach(argument -> seeds.add(view.table().address((Ref) argument)));
    }
    List<Formula> relevant = Relevance.slice(all, seeds).stream().distinct().toList();
    int limit = subscripts.isEmpty() ? MAX_PLAIN_CONDITION : MAX_CONDITION;
    return relevant.contains(Formula.FALSE)
        ? List.of(Formula.FALSE)
        : relevant.subList(Math.max(0, relevant.size() - limit), relevant.size());
  }

  /**
   * Whether the call's targets outside the procedure's own cycle have more accesses than are
   * followed.
   */
  private boolean isTooWide(Event.Invoke invoke) {
    return invoke.targets().size() > 2
        && footprints.size(invoke.targets(), trace.procedure()) > MAX_ACCESSES;
  }

  /**
   * Whether the event only leads up to an exception, and could not be followed exactly. A run that
   * ends normally has it only if a caller catches the exception.
   */
  public boolean isSpared(Event event) {
    return event.point().doomed()
        && (event.statement() instanceof Stmt.Opaque
            || (event.action() instanceof Event.Invoke invoke
                && invoke.call().origin() != Stmt.Call.Origin.INITIALIZER
                && footprints.isRough(invoke.targets(), trace.procedure())));
  }

  /** What an event does besides its accesses. */
  public Traits traits(Event event) {
    return traits(event, callee -> footprints.of(callee).traits());
  }

  Traits traits(Event event, Function<Procedure, Traits> callees) {
    if (isSpared(event)) {
      Set<Type> exceptions = new HashSet<>(Set.of(Objects.requireNonNull(event.point().doom())));
      if (event.action() instanceof Event.Invoke invoke) {
        invoke
            .targets()
            .forEach(target -> exceptions.addAll(footprints.evaluation().raised(target)));
      }
      return Traits.sparing(exceptions);
    }
    Traits traits = Traits.of(trace.procedure(), event);
    if (event.action() instanceof Event.Invoke invoke
        && invoke.call().origin() != Stmt.Call.Origin.INITIALIZER) {
      for (Procedure target : invoke.targets()) {
        traits = traits.union(callees.apply(target));
      }
      if (view.table().aliasing().catches(event.point(), traits.spared())) {
        String cause = "the code that builds an exception which is caught";
        traits =
            traits.union(
                Traits.of(
                    new Traits.Obstacle(
                        new Origin(trace.procedure(), event.statement()), cause, cause)));
      }
      if (isTooWide(invoke)) {
        String kind = "a call with too many possible targets";
        traits =
            traits.union(
                Traits.of(
                    new Traits.Obstacle(
                        new Origin(trace.procedure(), event.statement()),
                        kind,
                        "the "
                            + invoke.targets().size()
                            + " methods that "
                            + invoke.call().name().text()
                            + " may be")));
      }
    }
    return traits;
  }

  /** The accesses with those that cover the same cells made one. */
  public static List<Access> distinct(List<Access> accesses) {
    Map<Object, Access> merged = new LinkedHashMap<>();
    for (Access access : accesses) {
      merged.merge(
          List.of(access.write(), Paths.shape(access.place()), Signature.of(access)),
          access,
          Access::alsoFrom);
    }
    return List.copyOf(merged.values());
  }
}
