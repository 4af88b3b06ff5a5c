package instdep.solver.fixpoint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A dependence graph over the nodes 0 to n - 1. No traversal recurses. Not thread-safe. */
final class Graph {
  final int[][] predecessors;
  final int[][] successors;

  // Scratch space of the traversals, each of which looks at one subset of the nodes.
  private final int[] subset;
  private final int[] number;
  private final int[] low;
  private final int[] cursor;
  private int stamp;

  Graph(int[][] predecessors) {
    int size = predecessors.length;
    this.predecessors = predecessors;
    successors = transpose(predecessors, size);
    subset = new int[size];
    number = new int[size];
    low = new int[size];
    cursor = new int[size];
  }

  /** For each of the numbers below {@code size}, the rows that hold it. */
  static int[][] transpose(int[][] rows, int size) {
    int[] counts = new int[size];
    for (int[] row : rows) {
      for (int entry : row) {
        counts[entry]++;
      }
    }
    int[][] columns = new int[size][];
    Arrays.setAll(columns, i -> new int[counts[i]]);
    for (int i = rows.length - 1; i >= 0; i--) {
      for (int entry : rows[i]) {
        columns[entry][--counts[entry]] = i;
      }
    }
    return columns;
  }

  List<int[]> components() {
    int[] all = new int[predecessors.length];
    Arrays.setAll(all, i -> i);
    return components(all);
  }

  /** Tarjan's components of the subgraph on the given nodes, each sorted, in topological order. */
  List<int[]> components(int[] nodes) {
    select(nodes);
    List<int[]> components = new ArrayList<>();
    int[] path = new int[nodes.length];
    int[] open = new int[nodes.length];
    int opened = 0;
    int visited = 0;
    for (int root : nodes) {
      path[0] = root;
      int depth = number[root] == 0 ? 1 : 0;
      while (depth > 0) {
        int node = path[depth - 1];
        if (number[node] == 0) {
          number[node] = ++visited;
          low[node] = visited;
          open[opened++] = node;
        }
        int next = unvisited(node, predecessors);
        if (next >= 0) {
          path[depth++] = next;
          continue;
        }
        depth--;
        for (int other : predecessors[node]) {
          low[node] = selected(other) ? Math.min(low[node], low[other]) : low[node];
        }
        if (low[node] == number[node]) {
          int end = opened;
          do {
            low[open[--opened]] = Integer.MAX_VALUE;
          } while (open[opened] != node);
          int[] component = Arrays.copyOfRange(open, opened, end);
          Arrays.sort(component);
          components.add(component);
        }
      }
    }
    return components;
  }

  boolean isCyclic(int[] component) {
    boolean cyclic = component.length > 1;
    for (int other : predecessors[component[0]]) {
      cyclic |= other == component[0];
    }
    return cyclic;
  }

  /**
   * Where to enter a cyclic component: the node with most predecessors outside it, then the one on
   * most cycles (estimated by its degrees), then the first.
   */
  int head(int[] component) {
    select(component);
    int best = component[0];
    long bestScore = -1;
    for (int node : component) {
      long inside = countSelected(predecessors[node]);
      long cycles = Math.min(inside * countSelected(successors[node]), Integer.MAX_VALUE);
      long score = (predecessors[node].length - inside) << 32 | cycles;
      if (score > bestScore) {
        best = node;
        bestScore = score;
      }
    }
    return best;
  }

  /**
   * Returns a component in reverse postorder from its head, and marks cut points that break all its
   * cycles. The method is Shamir's, which marks the fewest when the graph is reducible.
   */
  int[] orderAndCut(int[] component, boolean[] cut) {
    int[] path = new int[component.length];
    path[0] = head(component);
    int[] order = new int[component.length];
    int remaining = order.length;
    int visited = 0;
    int depth = 1;
    while (depth > 0) {
      int node = path[depth - 1];
      if (number[node] == 0) {
        number[node] = ++visited;
        low[node] = visited;
      }
      int next = unvisited(node, successors);
      if (next >= 0) {
        path[depth++] = next;
        continue;
      }
      depth--;
      int label = 0;
      for (int other : successors[node]) {
        label = selected(other) ? Math.max(label, low[other]) : label;
      }
      cut[node] = label >= number[node];
      low[node] = cut[node] ? 0 : label;
      order[--remaining] = node;
    }
    return order;
  }

  private void select(int[] nodes) {
    stamp++;
    for (int node : nodes) {
      subset[node] = stamp;
      number[node] = 0;
      cursor[node] = 0;
    }
  }

  private boolean selected(int node) {
    return subset[node] == stamp;
  }

  private int countSelected(int[] nodes) {
    int count = 0;
    for (int node : nodes) {
      count += selected(node) ? 1 : 0;
    }
    return count;
  }

  /** The node's next neighbour that the traversal has not reached, or -1. */
  private int unvisited(int node, int[][] edges) {
    while (cursor[node] < edges[node].length) {
      int other = edges[node][cursor[node]++];
      if (selected(other) && number[other] == 0) {
        return other;
      }
    }
    return -1;
  }
}
