package instdep.solver.fixpoint;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The Work-Set algorithm within one component. A batch is all its stale unknowns; those of later
 * components wait, since this one reaches them and they do not reach it.
 */
final class WorkSet implements Schedule {
  private final boolean simultaneous;

  /** The nodes in reverse postorder. Everything below speaks of positions in this array. */
  private final int[] nodes;

  private final int[][] successors;

  /** For each member of the batch, its predecessors that the batch has yet to evaluate. */
  private final int[] waiting;

  /** Prepares a cyclic component, and marks its cut points as widening points. */
  WorkSet(Graph graph, int[] component, boolean[] widens, boolean simultaneous) {
    this.simultaneous = simultaneous;
    nodes = graph.orderAndCut(component, widens);
    int[] positions = new int[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      positions[Arrays.binarySearch(component, nodes[i])] = i;
    }
    successors = new int[nodes.length][];
    Arrays.setAll(
        successors,
        i ->
            Arrays.stream(graph.successors[nodes[i]])
                .map(node -> Arrays.binarySearch(component, node))
                .filter(at -> at >= 0)
                .map(at -> positions[at])
                .toArray());
    waiting = new int[nodes.length];
  }

  @Override
  public void stabilize(Iteration iteration) {
    BitSet candidates = new BitSet();
    candidates.set(0, nodes.length);
    while (!candidates.isEmpty()) {
      int[] batch = candidates.stream().filter(i -> iteration.isStale(nodes[i])).toArray();
      candidates.clear();
      if (simultaneous) {
        Arrays.stream(batch).forEach(i -> iteration.evaluate(nodes[i]));
      }
      for (int i : simultaneous ? batch : inSequence(batch)) {
        if (simultaneous ? iteration.store(nodes[i]) : iteration.update(nodes[i])) {
          for (int successor : successors[i]) {
            candidates.set(successor);
          }
        }
      }
    }
  }

  /** Puts each member after its predecessors in the batch; the first one left breaks a cycle. */
  private int[] inSequence(int[] batch) {
    BitSet left = new BitSet();
    for (int i : batch) {
      left.set(i);
      waiting[i] = 0;
    }
    for (int i : batch) {
      for (int successor : successors[i]) {
        waiting[successor]++;
      }
    }
    int[] order = new int[batch.length];
    int placed = 0;
    for (int i : batch) {
      if (waiting[i] == 0) {
        order[placed++] = i;
        left.clear(i);
      }
    }
    int first = 0;
    for (int done = 0; done < order.length; done++) {
      if (done == placed) {
        first = left.nextSetBit(first);
        order[placed++] = first;
        left.clear(first);
      }
      for (int successor : successors[order[done]]) {
        if (left.get(successor) && --waiting[successor] == 0) {
          order[placed++] = successor;
          left.clear(successor);
        }
      }
    }
    return order;
  }
}
