package instdep.dependence.counting;

import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.List;

/**
 * The exact values of a subscript as a flow. Counts on the arcs are those of a path if and only if
 * one unit enters at a start and leaves at the end, every other node passes on what it gets, and
 * the arcs in use are connected to the start. The subscript is the origin plus the weighted counts.
 */
final class FlowProblem {
  /** The most arcs in a side that is worth asking about. */
  private static final int MAX_ARCS = 300;

  private FlowProblem() {}

  /** True only if no paths of the sides give subscripts that satisfy the context. */
  static boolean refutes(List<WeightedAutomaton.Bound> sides, List<Formula> context) {
    List<Formula> all = new ArrayList<>(context);
    for (WeightedAutomaton.Bound side : sides) {
      if (side.sums().outgoing().stream().mapToInt(List::size).sum() <= MAX_ARCS) {
        encode(side, all);
      }
    }
    return all.size() > context.size() && Prover.refutes(all);
  }

  private static void encode(WeightedAutomaton.Bound side, List<Formula> formulas) {
    List<List<WeightedAutomaton.Arc>> graph = side.sums().outgoing();
    List<Term> depth = new ArrayList<>();
    List<List<Formula>> connected = new ArrayList<>();
    Term[] in = new Term[graph.size()];
    Term[] out = new Term[graph.size()];
    for (int node = 0; node < graph.size(); node++) {
      depth.add(unknown("depth"));
      connected.add(new ArrayList<>());
      in[node] = Term.ZERO;
      out[node] = node == WeightedAutomaton.END ? Term.ONE : Term.ZERO;
    }
    Term sum = Term.ZERO;
    for (List<WeightedAutomaton.Arc> arcs : graph) {
      for (WeightedAutomaton.Arc arc : arcs) {
        Term count = unknown("count");
        formulas.add(Formula.le(Term.ZERO, count));
        in[arc.to()] = in[arc.to()].plus(count);
        out[arc.from()] = out[arc.from()].plus(count);
        sum = sum.plusMultiple(count, arc.weight());
        connected
            .get(arc.to())
            .add(
                Formula.and(
                    Formula.lt(Term.ZERO, count),
                    Formula.lt(depth.get(arc.from()), depth.get(arc.to()))));
      }
    }
    for (int i = 0; i < side.origins().size(); i++) {
      int node = side.sums().starts().get(i).node();
      Term chosen = unknown("start");
      in[node] = in[node].plus(chosen);
      connected.get(node).add(Formula.eq(chosen, Term.ONE));
      formulas.add(
          Formula.or(
              Formula.eq(chosen, Term.ZERO),
              Formula.and(
                  Formula.eq(chosen, Term.ONE),
                  Formula.eq(side.subscript(), side.origins().get(i).plus(sum)))));
    }
    for (int node = 0; node < graph.size(); node++) {
      formulas.add(Formula.eq(in[node], out[node]));
      connected.get(node).add(Formula.eq(in[node], Term.ZERO));
      formulas.add(Formula.or(connected.get(node)));
    }
  }

  private static Term unknown(String name) {
    return Term.of(new Symbol(name));
  }
}
