package instdep.dependence.counting;

import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/**
 * The least arithmetic progression that holds the weights of all the paths from a node to the end.
 *
 * @param step the greatest common divisor of their differences
 * @param gapless whether short paths were found for its first members
 */
record ArithmeticProgression(
    long member, long step, OptionalLong least, OptionalLong greatest, boolean gapless) {
  /** How many members on either side must have a path for it to count as gapless. */
  private static final int SAMPLE = 12;

  private static final int MAX_VISITS = 4000;

  private record Visit(int node, long sum) {}

  /** Every node of the graph must reach the end. */
  static ArithmeticProgression of(List<List<WeightedAutomaton.Arc>> graph, int start) {
    // Two paths to one node differ by a sum of the arcs' departures from a spanning tree.
    long[] potential = new long[graph.size()];
    BitSet seen = new BitSet();
    seen.set(start);
    List<WeightedAutomaton.Arc> arcs = new ArrayList<>(graph.get(start));
    BigInteger divisor = BigInteger.ZERO;
    for (int i = 0; i < arcs.size(); i++) {
      WeightedAutomaton.Arc arc = arcs.get(i);
      long sum = Math.addExact(potential[arc.from()], arc.weight());
      if (!seen.get(arc.to())) {
        seen.set(arc.to());
        potential[arc.to()] = sum;
        arcs.addAll(graph.get(arc.to()));
      }
      divisor = divisor.gcd(BigInteger.valueOf(Math.subtractExact(sum, potential[arc.to()])));
    }
    long step = divisor.longValueExact();
    OptionalLong least = extreme(arcs, potential, 1);
    OptionalLong greatest = extreme(arcs, potential, -1);
    long member = least.orElse(greatest.orElse(potential[WeightedAutomaton.END]));
    Set<Long> wanted = new HashSet<>();
    for (int i = -SAMPLE; i <= SAMPLE; i++) {
      long value = Math.addExact(member, Math.multiplyExact(step, i));
      if (value >= least.orElse(value) && value <= greatest.orElse(value)) {
        wanted.add(value);
      }
    }
    return new ArithmeticProgression(member, step, least, greatest, attains(graph, start, wanted));
  }

  /**
   * The least weight (or with sign -1 the greatest) by Bellman and Ford; empty if there is none.
   */
  private static OptionalLong extreme(
      List<WeightedAutomaton.Arc> arcs, long[] potential, int sign) {
    long[] best = potential.clone();
    for (int round = 0; round <= best.length; round++) {
      boolean changed = false;
      for (WeightedAutomaton.Arc arc : arcs) {
        long sum = Math.addExact(best[arc.from()], arc.weight());
        if (sign * Long.compare(sum, best[arc.to()]) < 0) {
          best[arc.to()] = sum;
          changed = true;
        }
      }
      if (!changed) {
        return OptionalLong.of(best[WeightedAutomaton.END]);
      }
    }
    return OptionalLong.empty();
  }

  private static boolean attains(
      List<List<WeightedAutomaton.Arc>> graph, int start, Set<Long> wanted) {
    Set<Visit> seen = new HashSet<>();
    Deque<Visit> pending = new ArrayDeque<>(List.of(new Visit(start, 0)));
    while (!pending.isEmpty() && !wanted.isEmpty() && seen.size() < MAX_VISITS) {
      Visit visit = pending.remove();
      if (visit.node() == WeightedAutomaton.END) {
        wanted.remove(visit.sum());
      }
      for (WeightedAutomaton.Arc arc : graph.get(visit.node())) {
        Visit next = new Visit(arc.to(), Math.addExact(visit.sum(), arc.weight()));
        if (seen.add(next)) {
          pending.add(next);
        }
      }
    }
    return wanted.isEmpty();
  }

  Formula contains(Term value) {
    return Formula.and(
        Formula.eq(value, Term.of(new Symbol("steps")).times(step).plus(member)),
        least.isPresent() ? Formula.le(Term.of(least.getAsLong()), value) : Formula.TRUE,
        greatest.isPresent() ? Formula.le(value, Term.of(greatest.getAsLong())) : Formula.TRUE);
  }
}
