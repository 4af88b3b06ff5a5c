package instdep.invariants.flow;

import instdep.solver.fixpoint.ConstraintSystem;
import instdep.solver.fixpoint.Lattice;
import instdep.solver.fixpoint.Options;
import instdep.solver.fixpoint.Solution;
import instdep.solver.fixpoint.Unknown;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Solves problems over flow graphs, with an unknown for each node and a constraint for each edge.
 * Not thread-safe.
 */
public final class Dataflow {
  private final Options options;
  private long evaluations;

  /** The state at one end of an edge, from that at its other end. */
  public interface Transfer<V> {
    V apply(Edge edge, IntFunction<V> states);
  }

  /** The options must set no budget. */
  public Dataflow(Options options) {
    this.options = options;
  }

  /** How many edges were evaluated so far. */
  public long evaluations() {
    return evaluations;
  }

  /** The state of each node. An {@code Iterate} edge may look at its preheader too. */
  public <V> List<V> forward(
      FlowGraph graph, IntFunction<? extends Lattice<V>> lattices, V entry, Transfer<V> transfer) {
    return solve(graph, lattices, Map.of(0, entry), transfer, true);
  }

  /** The state of each node, which is at least its seed if it has one. */
  public <V> List<V> backward(
      FlowGraph graph, Lattice<V> lattice, Map<Integer, V> seeds, Transfer<V> transfer) {
    return solve(graph, node -> lattice, seeds, transfer, false);
  }

  private <V> List<V> solve(
      FlowGraph graph,
      IntFunction<? extends Lattice<V>> lattices,
      Map<Integer, V> seeds,
      Transfer<V> transfer,
      boolean forward) {
    ConstraintSystem system = new ConstraintSystem();
    List<Unknown<V>> nodes =
        IntStream.range(0, graph.size())
            .mapToObj(node -> system.<V>unknown(node, lattices.apply(node)))
            .toList();
    seeds.forEach((node, seed) -> system.atLeast(nodes.get(node), List.of(), values -> seed));
    for (Edge edge : graph.edges()) {
      Unknown<V> source = nodes.get(forward ? edge.from() : edge.to());
      List<Unknown<V>> inputs =
          forward && edge.instruction() instanceof Instruction.Iterate loop
              ? List.of(source, nodes.get(loop.preheader()))
              : List.of(source);
      system.atLeast(
          nodes.get(forward ? edge.to() : edge.from()),
          inputs,
          values -> transfer.apply(edge, node -> values.get(nodes.get(node))));
    }
    Solution solution = system.solve(options);
    evaluations += solution.evaluations();
    return nodes.stream().map(solution::get).toList();
  }
}
