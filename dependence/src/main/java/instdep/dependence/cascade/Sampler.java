package instdep.dependence.cascade;

import instdep.dependence.footprint.Origin;
import instdep.invariants.logic.Formula;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.Instantiation;
import instdep.invariants.symbolic.Renaming;
import instdep.invariants.symbolic.Trace;
import instdep.invariants.symbolic.Translator;
import instdep.invariants.symbolic.View;
import instdep.model.Procedure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Unfolds the calls behind a strand, shallow ones first, down to the statements that it stands for.
 */
final class Sampler {

  private static final int MAX_SAMPLES = 24;

  private final Junction junction;
  private int limit;
  private final Map<Procedure, Boolean> leading = new HashMap<>();
  private final Map<Object, List<Sample>> known = new HashMap<>();

  /** An activation, the calls that lead to it, and the way back to the terms of the junction. */
  private record Activation(
      Trace trace, View view, @Nullable Sample call, List<Translator> outward) {
    Sample lift(Sample sample) {
      Sample lifted = sample;
      for (Translator translator : outward) {
        lifted = lifted.translate(translator);
      }
      return call == null ? lifted : lifted.under(call);
    }
  }

  Sampler(Junction junction) {
    this.junction = junction;
  }

  /**
   * The first few ways in which the strand's event reaches one of the origins, within so many
   * calls.
   */
  List<Sample> samples(Strand strand, List<Origin> origins, int activations) {
    List<Sample> samples =
        known.computeIfAbsent(
            List.of(strand.event(), strand.view(), origins, activations),
            key -> unfold(strand, new HashSet<>(origins), activations));
    Renaming renaming = strand.renaming();
    return renaming == null
        ? samples
        : known.computeIfAbsent(
            List.of(strand.event(), strand.view(), origins, activations, renaming),
            key -> samples.stream().map(sample -> sample.translate(renaming)).toList());
  }

  private List<Sample> unfold(Strand strand, Set<Origin> origins, int activations) {
    leading.clear();
    limit = activations;
    List<Sample> samples = new ArrayList<>();
    List<Activation> queue = new ArrayList<>();
    visit(
        new Activation(junction.trace(), strand.view(), null, List.of()),
        strand.event(),
        origins,
        samples,
        queue);
    for (int i = 0; i < queue.size() && samples.size() < MAX_SAMPLES; i++) {
      for (Event event : queue.get(i).trace().events()) {
        visit(queue.get(i), event, origins, samples, queue);
      }
    }
    return samples;
  }

  private void visit(
      Activation activation,
      Event event,
      Set<Origin> origins,
      List<Sample> samples,
      List<Activation> queue) {
    Trace trace = activation.trace();
    if (event.action() instanceof Event.Touch touch
        && origins.contains(new Origin(trace.procedure(), event.statement()))) {
      List<Formula> condition = new ArrayList<>(Sample.near(event.point()));
      condition.add(touch.bounds());
      Sample sample =
          activation.lift(
              new Sample(
                      touch.place(),
                      condition,
                      List.of(Sample.Step.at(trace, event.statement(), event.point())))
                  .translate(activation.view()));
      if (sample.condition().stream().noneMatch(Formula::isFalse)) {
        samples.add(sample);
      }
    } else if (event.action() instanceof Event.Invoke invoke) {
      for (Procedure target : invoke.targets()) {
        Trace callee = junction.analyses().evaluation().trace(target);
        if (callee != null && queue.size() < limit && leadsTo(target, origins)) {
          Sample call =
              activation.lift(
                  Sample.at(trace, event.statement(), event.point(), activation.view()));
          if (call.condition().stream().noneMatch(Formula::isFalse)) {
            List<Translator> outward =
                new ArrayList<>(List.of(new Instantiation(activation.view(), event)));
            outward.addAll(activation.outward());
            queue.add(new Activation(callee, new View(callee.table().child()), call, outward));
          }
        }
      }
    }
  }

  private boolean leadsTo(Procedure target, Set<Origin> origins) {
    return leading.computeIfAbsent(
        target,
        callee ->
            junction.analyses().footprints().of(callee).accesses().stream()
                .anyMatch(access -> access.origins().stream().anyMatch(origins::contains)));
  }
}
