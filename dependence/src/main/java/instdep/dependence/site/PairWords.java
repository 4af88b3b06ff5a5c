package instdep.dependence.site;

import instdep.dependence.cascade.Junction;
import instdep.dependence.cascade.Strand;
import instdep.dependence.result.Decider;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.Quantity;
import java.util.List;
import java.util.Map;

/** Says what two calls touch, and why that keeps them apart. */
final class PairWords {
  private final List<Strand> earlier;
  private final List<Strand> later;
  private final Extents extents;

  PairWords(
      Junction junction, Event first, Event second, List<Strand> earlier, List<Strand> later) {
    this.earlier = earlier;
    this.later = later;
    this.extents =
        new Extents(
            junction,
            Map.of(),
            symbol ->
                !junction.isFixed(symbol)
                    && (Quantity.of(symbol).operands().isEmpty()
                        || Quantity.of(symbol).birth() == first.time()
                        || Quantity.of(symbol).birth() >= second.time()));
  }

  List<String> firstLines() {
    return extents.lines("the first call", earlier);
  }

  List<String> secondLines() {
    return extents.lines("the second call", later);
  }

  String proof(Ruling ruling) {
    List<String> firsts = extents.ranges(earlier, true);
    List<String> others = extents.ranges(later, true);
    if (firsts.isEmpty() || others.isEmpty()) {
      return firsts.isEmpty() && others.isEmpty()
          ? "neither call writes memory that the other can reach"
          : "only the "
              + (others.isEmpty() ? "first" : "second")
              + " call writes, to "
              + Phrases.list(others.isEmpty() ? firsts : others)
              + ", which the other does not touch";
    }
    String touched =
        "the first call touches " + Phrases.list(firsts) + ", the second " + Phrases.list(others);
    boolean numbered = ruling.decider() == Decider.COUNTING || ruling.hasImplicitTree();
    return !numbered
        ? touched
        : touched
            + (ruling.decider() == Decider.COUNTING
                ? ", and their steps never lead to one cell"
                : ", in different subtrees of the tree that the subscripts number");
  }
}
