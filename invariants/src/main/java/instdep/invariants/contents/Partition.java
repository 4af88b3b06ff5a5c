package instdep.invariants.contents;

import instdep.invariants.InvariantBudgets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The partition heuristic: which slices to keep at a join. Their bounds are the marks that accesses
 * left, and they are the edges of the Hasse diagram of the order among those.
 */
final class Partition {

  private final Frame frame;
  private final Zone order;
  private final Set<Mark> marks;
  private final boolean inLoop;

  /** Creates the partition for a zone over the frame's scalars that holds at the join. */
  Partition(Frame frame, Zone order, Set<Mark> marks, boolean inLoop) {
    this.frame = frame;
    this.order = order;
    this.marks = marks;
    this.inLoop = inLoop;
  }

  /** The distinct bounds of a series, its two ends first. */
  List<OffsetScalar> bounds(Series series) {
    List<OffsetScalar> candidates = new ArrayList<>();
    for (Mark mark : marks) {
      if (mark.array().equals(series.array())) {
        candidates.add(mark.point());
      }
      if (mark.array().equals(series.other())) {
        candidates.add(mark.point().plus(-series.shift()));
      }
    }
    List<OffsetScalar> bounds = new ArrayList<>(List.of(series.first(), series.array().end()));
    for (int i = candidates.size() - 1; i >= 0 && bounds.size() < InvariantBudgets.BOUNDS; i--) {
      OffsetScalar candidate = candidates.get(i);
      if (bounds.stream().noneMatch(known -> series.coincide(order, known, candidate))) {
        bounds.add(candidate);
      }
    }
    return bounds;
  }

  List<Fragment> edges(Series series) {
    List<OffsetScalar> bounds = bounds(series);
    int count = bounds.size();
    boolean[][] precedes = new boolean[count][count];
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        precedes[i][j] = i != j && series.precedes(order, bounds.get(i), bounds.get(j));
      }
    }
    List<Fragment> edges = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        boolean direct = precedes[i][j];
        for (int between = 0; direct && between < count; between++) {
          direct = !(precedes[i][between] && precedes[between][j]);
        }
        if (direct
            || (i != j
                && !precedes[i][j]
                && !precedes[j][i]
                && mayBeFarApart(bounds.get(i), bounds.get(j)))) {
          edges.add(new Fragment(series, bounds.get(i), bounds.get(j)));
        }
      }
    }
    return edges;
  }

  /**
   * Bounds in no known order, like those of a loop that may not have run, can still span a slice.
   */
  private boolean mayBeFarApart(OffsetScalar from, OffsetScalar to) {
    return order.difference(to, from) > 1
        && !(inLoop && (frame.isMerged(from) || frame.isMerged(to)));
  }

  /** All the slices between an array's bounds that may have two cells or more. */
  List<Fragment> spans(Ref array) {
    Series cells = Series.cells(array);
    List<OffsetScalar> bounds = bounds(cells);
    return bounds.stream()
        .flatMap(
            from ->
                bounds.stream()
                    .filter(to -> !cells.isEmpty(order, from, to) && order.difference(to, from) > 1)
                    .map(to -> new Fragment(cells, from, to)))
        .toList();
  }
}
