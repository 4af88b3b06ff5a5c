package instdep.analysis.heap;

import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.derived.CallGraph;
import instdep.model.derived.CallSite;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What one call may run. It grows while the receiver's points-to sets propagate. */
final class Dispatch {
  final CallSite site;

  /** The targets that some receiver was seen to select. */
  final Set<Procedure> selected = new LinkedHashSet<>(2);

  /** Whether an outside receiver may select any target but the lambdas that never escape. */
  boolean anyReceiver;

  boolean foreign;

  Dispatch(CallSite site) {
    this.site = site;
  }

  /** The calls between procedures, as far as the receivers' points-to sets allow them. */
  static CallGraph graph(Program program, PointsToAnalysis pointsTo) {
    Map<List<Procedure.Id>, List<Procedure>> openTargets = new HashMap<>();
    List<CallGraph.Resolution> resolutions = new ArrayList<>();
    for (Dispatch dispatch : pointsTo.dispatches()) {
      List<Procedure> targets = List.copyOf(dispatch.selected);
      if (dispatch.anyReceiver) {
        List<Procedure> open =
            openTargets.computeIfAbsent(
                dispatch.site.call().targets(),
                ids -> ids.stream().map(program::procedure).filter(pointsTo::isOpen).toList());
        targets =
            Stream.concat(
                    open.stream(), targets.stream().filter(target -> !pointsTo.isOpen(target)))
                .toList();
      }
      resolutions.add(new CallGraph.Resolution(dispatch.site, targets, dispatch.foreign));
    }
    return new CallGraph(program, resolutions);
  }
}
