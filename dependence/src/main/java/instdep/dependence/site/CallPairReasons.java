package instdep.dependence.site;

import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Need;
import instdep.dependence.wording.Reasons;
import instdep.dependence.wording.SectionText;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Says what two calls touch, and why that keeps them apart. */
final class CallPairReasons {
  private final List<AccessInstance> earlier;
  private final List<AccessInstance> later;
  private final SectionText extents;

  CallPairReasons(
      ForkContext forkContext,
      Event first,
      Event second,
      List<AccessInstance> earlier,
      List<AccessInstance> later) {
    this.earlier = earlier;
    this.later = later;
    this.extents =
        new SectionText(
            forkContext,
            Map.of(),
            symbol ->
                !forkContext.isFixed(symbol)
                    && (SymbolicValue.of(symbol).operands().isEmpty()
                        || SymbolicValue.of(symbol).birth() == first.time()
                        || SymbolicValue.of(symbol).birth() >= second.time()));
  }

  List<String> firstLines() {
    return extents.lines("the first call", earlier);
  }

  List<String> secondLines() {
    return extents.lines("the second call", later);
  }

  String proof(VerdictBuilder verdictBuilder) {
    List<String> copied =
        verdictBuilder.needs().list().stream()
            .flatMap(
                need ->
                    need instanceof Need.Privatize copy
                        ? Stream.of(copy.variable())
                        : Stream.empty())
            .toList();
    if (!copied.isEmpty()) {
      return "the calls, and the code between them, share nothing that they write but "
          + Reasons.list(copied);
    }
    List<String> firsts = extents.ranges(earlier, true);
    List<String> others = extents.ranges(later, true);
    if (firsts.isEmpty() || others.isEmpty()) {
      return firsts.isEmpty() && others.isEmpty()
          ? "neither call writes memory that the other can reach"
          : "only the "
              + (others.isEmpty() ? "first" : "second")
              + " call writes, to "
              + Reasons.list(others.isEmpty() ? firsts : others)
              + ", which the other does not touch";
    }
    String touched =
        "the first call touches " + Reasons.list(firsts) + ", the second " + Reasons.list(others);
    boolean numbered =
        verdictBuilder.decider() == Decider.COUNTING || verdictBuilder.hasImplicitTree();
    return !numbered
        ? touched
        : touched
            + (verdictBuilder.decider() == Decider.COUNTING
                ? ", and their steps never lead to one cell"
                : ", in different subtrees of the tree that the subscripts number");
  }
}
