package instdep.dependence.witness;

import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.Instantiation;
import instdep.analysis.symbolic.IterationRenaming;
import instdep.analysis.symbolic.Trace;
import instdep.analysis.symbolic.Translator;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.ForkContext;
import instdep.dependence.summary.Origin;
import instdep.model.Procedure;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Unfolds the calls behind a access, shallow ones first, down to the statements that it stands for.
 */
final class CallUnfolder {

  private static final int MAX_SAMPLES = 24;

  private final ForkContext forkContext;
  private int limit;
  private final Map<Procedure, Boolean> leading = new HashMap<>();
  private final Map<Object, List<SymbolicPath>> known = new HashMap<>();

  /** An activation, the calls that lead to it, and the way back to the terms of the fork point. */
  private record Activation(
      Trace trace, HeapView view, @Nullable SymbolicPath call, List<Translator> outward) {
    SymbolicPath lift(SymbolicPath symbolicPath) {
      SymbolicPath lifted = symbolicPath;
      for (Translator translator : outward) {
        lifted = lifted.translate(translator);
      }
      return call == null ? lifted : lifted.under(call);
    }
  }

  CallUnfolder(ForkContext forkContext) {
    this.forkContext = forkContext;
  }

  /**
   * The first few ways in which the access's event reaches one of the origins, within so many
   * calls.
   */
  List<SymbolicPath> symbolicPaths(
      AccessInstance accessInstance, List<Origin> origins, int activations) {
    List<SymbolicPath> symbolicPaths =
        known.computeIfAbsent(
            List.of(accessInstance.event(), accessInstance.view(), origins, activations),
            key -> unfold(accessInstance, new HashSet<>(origins), activations));
    IterationRenaming renaming = accessInstance.renaming();
    return renaming == null
        ? symbolicPaths
        : known.computeIfAbsent(
            List.of(accessInstance.event(), accessInstance.view(), origins, activations, renaming),
            key ->
                symbolicPaths.stream()
                    .map(symbolicPath -> symbolicPath.translate(renaming))
                    .toList());
  }

  private List<SymbolicPath> unfold(
      AccessInstance accessInstance, Set<Origin> origins, int activations) {
    leading.clear();
    limit = activations;
    List<SymbolicPath> symbolicPaths = new ArrayList<>();
    List<Activation> queue = new ArrayList<>();
    visit(
        new Activation(forkContext.trace(), accessInstance.view(), null, List.of()),
        accessInstance.event(),
        origins,
        symbolicPaths,
        queue);
    for (int i = 0; i < queue.size() && symbolicPaths.size() < MAX_SAMPLES; i++) {
      for (Event event : queue.get(i).trace().events()) {
        visit(queue.get(i), event, origins, symbolicPaths, queue);
      }
    }
    return symbolicPaths;
  }

  private void visit(
      Activation activation,
      Event event,
      Set<Origin> origins,
      List<SymbolicPath> symbolicPaths,
      List<Activation> queue) {
    Trace trace = activation.trace();
    if (event.action() instanceof Event.Touch touch
        && origins.contains(new Origin(trace.procedure(), event.statement()))) {
      List<Formula> condition = new ArrayList<>(SymbolicPath.near(event.point()));
      condition.add(touch.bounds());
      SymbolicPath symbolicPath =
          activation.lift(
              new SymbolicPath(
                      touch.place(),
                      condition,
                      List.of(SymbolicPath.Step.at(trace, event.statement(), event.point())))
                  .translate(activation.view()));
      if (symbolicPath.condition().stream().noneMatch(Formula::isFalse)) {
        symbolicPaths.add(symbolicPath);
      }
    } else if (event.action() instanceof Event.Invoke invoke) {
      for (Procedure target : invoke.targets()) {
        Trace callee = forkContext.analyses().evaluation().trace(target);
        if (callee != null && queue.size() < limit && leadsTo(target, origins)) {
          SymbolicPath call =
              activation.lift(
                  SymbolicPath.at(trace, event.statement(), event.point(), activation.view()));
          if (call.condition().stream().noneMatch(Formula::isFalse)) {
            List<Translator> outward =
                new ArrayList<>(List.of(new Instantiation(activation.view(), event)));
            outward.addAll(activation.outward());
            queue.add(new Activation(callee, new HeapView(callee.table().child()), call, outward));
          }
        }
      }
    }
  }

  private boolean leadsTo(Procedure target, Set<Origin> origins) {
    return leading.computeIfAbsent(
        target,
        callee ->
            forkContext.analyses().footprints().of(callee).accesses().stream()
                .anyMatch(access -> access.origins().stream().anyMatch(origins::contains)));
  }
}
