package instdep.analysis.heap;

import instdep.analysis.AnalysisBudgets;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Type;
import instdep.model.derived.CallGraph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Builds the call graph that the receivers' points-to sets allow.
 *
 * <p>An outside receiver may be of any class. But where it is asked for a value by a method that
 * outside code may implement too, such as {@code compareTo}, the foreign call stands for whatever
 * the sources do not show to arrive, and a proof needs it to be pure. So a class that merely stands
 * beside a sort does not change its verdict.
 */
final class CallResolver {
  private final Program program;
  private final PointsToAnalysis pointsTo;
  private final Map<List<Procedure.Id>, List<Procedure>> open = new HashMap<>();
  private final Map<List<Procedure.Id>, List<Procedure>> handedOut = new HashMap<>();
  private final Map<Type, Boolean> escapes = new HashMap<>();
  private final List<Type> escaped;

  private CallResolver(Program program, PointsToAnalysis pointsTo) {
    this.program = program;
    this.pointsTo = pointsTo;
    escaped = pointsTo.escapedTypes().stream().filter(program.hierarchy()::isDeclared).toList();
  }

  static CallGraph graph(Program program, PointsToAnalysis pointsTo) {
    CallResolver resolver = new CallResolver(program, pointsTo);
    List<CallGraph.Resolution> resolutions = new ArrayList<>();
    for (Dispatch dispatch : pointsTo.dispatches()) {
      resolutions.add(
          new CallGraph.Resolution(dispatch.site, resolver.targets(dispatch), dispatch.foreign));
    }
    return new CallGraph(program, resolutions);
  }

  private List<Procedure> targets(Dispatch dispatch) {
    if (!dispatch.anyReceiver) {
      return List.copyOf(dispatch.selected);
    }
    List<Procedure.Id> ids = dispatch.site.call().targets();
    if (dispatch.isQuery()) {
      List<Procedure> outside = handedOut.computeIfAbsent(ids, this::handedOut);
      return Stream.concat(outside.stream(), dispatch.selected.stream()).distinct().toList();
    }
    List<Procedure> outside = open.computeIfAbsent(ids, key -> open(key).toList());
    return Stream.concat(
            outside.stream(), dispatch.selected.stream().filter(target -> !pointsTo.isOpen(target)))
        .toList();
  }

  private Stream<Procedure> open(List<Procedure.Id> ids) {
    return ids.stream().map(program::procedure).filter(pointsTo::isOpen);
  }

  /**
   * The targets whose objects the sources give to outside code, which may give them back; if few.
   */
  private List<Procedure> handedOut(List<Procedure.Id> ids) {
    List<Procedure> targets =
        open(ids)
            .filter(target -> escapes.computeIfAbsent(target.owner(), this::escapes))
            .limit(AnalysisBudgets.LINKED_TARGETS + 1)
            .toList();
    return targets.size() > AnalysisBudgets.LINKED_TARGETS ? List.of() : targets;
  }

  private boolean escapes(Type owner) {
    Set<Type> all = pointsTo.escapedTypes();
    return all.contains(owner)
        || escaped.stream().anyMatch(type -> program.hierarchy().maybeSubtype(type, owner));
  }
}
