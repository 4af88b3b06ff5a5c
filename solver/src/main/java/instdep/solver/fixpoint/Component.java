package instdep.solver.fixpoint;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A strongly connected component of a graph.
 *
 * @param members in the order in which the graph's nodes were given
 * @param cyclic whether it holds a cycle, which a single node does by depending on itself
 */
public record Component<N>(List<N> members, boolean cyclic) {
  /**
   * The components of a graph, each after all those that it depends on: with callees as the
   * dependencies, bottom-up over a call graph. Dependencies outside the nodes are ignored.
   */
  public static <N> List<Component<N>> inOrder(
      Collection<N> nodes, Function<N, ? extends Collection<N>> dependencies) {
    Map<N, Integer> indices = new LinkedHashMap<>();
    nodes.forEach(node -> indices.putIfAbsent(node, indices.size()));
    List<N> list = List.copyOf(indices.keySet());
    int[][] predecessors = new int[list.size()][];
    Arrays.setAll(
        predecessors,
        i ->
            dependencies.apply(list.get(i)).stream()
                .mapToInt(node -> indices.getOrDefault(node, -1))
                .filter(j -> j >= 0)
                .toArray());
    Graph graph = new Graph(predecessors);
    return graph.components().stream()
        .map(
            members ->
                new Component<>(
                    Arrays.stream(members).mapToObj(list::get).toList(), graph.isCyclic(members)))
        .toList();
  }
}
