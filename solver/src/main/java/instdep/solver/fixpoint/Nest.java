package instdep.solver.fixpoint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A cyclic component as its head followed by the components of the rest, after Bourdoncle (1993).
 */
record Nest(int head, List<Schedule> body) implements Schedule {
  /**
   * Deeper components run as work sets, which keeps the decomposition linear in the graph's size.
   */
  private static final int MAX_DEPTH = 12;

  /** Decomposes a component, and marks the heads as widening points. */
  static Schedule of(Graph graph, int[] component, boolean[] widens, int depth) {
    if (!graph.isCyclic(component)) {
      return new Single(component[0]);
    }
    if (depth == MAX_DEPTH) {
      return new WorkSet(graph, component, widens, false);
    }
    int head = graph.head(component);
    widens[head] = true;
    List<Schedule> body = new ArrayList<>();
    if (component.length > 1) {
      for (int[] inner :
          graph.components(Arrays.stream(component).filter(node -> node != head).toArray())) {
        body.add(of(graph, inner, widens, depth + 1));
      }
    }
    return new Nest(head, body);
  }

  @Override
  public void stabilize(Iteration iteration) {
    do {
      iteration.update(head);
      for (Schedule element : body) {
        element.stabilize(iteration);
      }
    } while (iteration.isStale(head));
  }
}
