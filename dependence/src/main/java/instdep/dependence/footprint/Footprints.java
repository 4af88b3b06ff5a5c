package instdep.dependence.footprint;

import instdep.invariants.symbolic.Evaluation;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.Ref;
import instdep.invariants.symbolic.Trace;
import instdep.model.Procedure;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The footprint of every procedure. Components are added callees first, on any threads. */
public final class Footprints {
  private final Evaluation evaluation;
  private final boolean keepsOwn;
  private final Map<Procedure, Footprint> known = new ConcurrentHashMap<>();
  private final Map<Procedure, List<Procedure>> components = new ConcurrentHashMap<>();
  private final Map<Procedure, Updates> updates = new ConcurrentHashMap<>();

  /** With {@code keepsOwn}, footprints also tell the accesses to the objects that they allocate. */
  public Footprints(Evaluation evaluation, boolean keepsOwn) {
    this.evaluation = evaluation;
    this.keepsOwn = keepsOwn;
  }

  public Evaluation evaluation() {
    return evaluation;
  }

  boolean keepsOwn() {
    return keepsOwn;
  }

  public Footprint of(Procedure procedure) {
    return Objects.requireNonNull(known.get(procedure), procedure.name());
  }

  /** The number of accesses of the procedures, but for those in a cycle with the caller. */
  int size(List<Procedure> callees, Procedure caller) {
    List<Procedure> cycle = component(caller);
    return callees.stream()
        .filter(callee -> components.get(callee) != cycle)
        .mapToInt(callee -> of(callee).accesses().size())
        .sum();
  }

  /** Whether one of the procedures outside the caller's cycle is not known access by access. */
  boolean isRough(List<Procedure> callees, Procedure caller) {
    List<Procedure> cycle = component(caller);
    return callees.stream()
        .filter(callee -> components.get(callee) != cycle)
        .map(this::of)
        .anyMatch(
            footprint ->
                !footprint.traits().obstacles().isEmpty()
                    || footprint.accesses().stream()
                        .map(access -> access.place().base())
                        .anyMatch(
                            base ->
                                base != null
                                    && (base.root().shape() == Ref.Plain.UNKNOWN
                                        || base.shape() instanceof Ref.Reach)));
  }

  Updates updates(Trace trace) {
    return updates.computeIfAbsent(trace.procedure(), key -> new Updates(trace));
  }

  /** Adds a component that has been evaluated, and whose callees have been added. */
  public void add(List<Procedure> component) {
    component.forEach(member -> components.put(member, component));
    Map<Procedure, Footprint> found =
        summarize(
            component,
            new Summarizer.Source() {
              @Override
              public List<Access> accesses(
                  Collector collector, Event event, Function<Procedure, List<Access>> callees) {
                return collector.accesses(event, callees);
              }

              @Override
              public List<Access> of(Procedure callee) {
                return Footprints.this.of(callee).accesses();
              }
            });
    known.putAll(found);
  }

  /** The procedures that call each other with the given one, itself among them. */
  public List<Procedure> component(Procedure procedure) {
    return Objects.requireNonNull(components.get(procedure));
  }

  Map<Procedure, Footprint> summarize(List<Procedure> component, Summarizer.Source source) {
    List<Trace> traces =
        component.stream().map(evaluation::trace).filter(Objects::nonNull).toList();
    try {
      return traces.size() == component.size()
          ? new Summarizer(this, source, traces).summarize()
          : overflowed(component);
    } catch (ArithmeticException overflow) {
      return overflowed(component);
    }
  }

  private static Map<Procedure, Footprint> overflowed(List<Procedure> component) {
    Procedure first = component.get(0);
    String cause = "constants too large to reason about";
    Traits traits =
        Traits.of(new Traits.Obstacle(new Origin(first, first.body().get(0)), cause, cause))
            .nested(1);
    return component.stream()
        .collect(
            Collectors.toMap(
                procedure -> procedure, procedure -> new Footprint(List.of(), List.of(), traits)));
  }
}
