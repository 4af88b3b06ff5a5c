package instdep.dependence.counting;

import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The least arithmetic progression that holds the weights of all the paths from a node to the end.
 *
 * @param step the greatest common divisor of their differences
 * @param gaps runs of its first members that are the weight of no path
 * @param gapless whether paths were found for all its first members
 */
record ArithmeticProgression(
    long member,
    long step,
    OptionalLong least,
    OptionalLong greatest,
    List<Gap> gaps,
    boolean gapless) {
  /** How many members from its end are searched for gaps. Steps of 16 and 17 leave none later. */
  private static final int WINDOW = 256;

  /** If it has no end: how many members either way must have a path for it to be gapless. */
  private static final int SAMPLE = 12;

  private static final int MAX_VISITS = 4000;

  /** The members from one to another, inclusive. */
  record Gap(long from, long to) {}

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
    long[] lightest = extremes(arcs, potential, 1);
    long[] heaviest = extremes(arcs, potential, -1);
    OptionalLong least = atEnd(lightest);
    OptionalLong greatest = atEnd(heaviest);
    long member = least.orElse(greatest.orElse(potential[WeightedAutomaton.END]));
    long[] extremes = lightest != null ? lightest : heaviest;
    if (extremes != null) {
      List<Gap> gaps =
          step == 0
              ? List.of()
              : gaps(arcs, start, extremes, lightest != null ? step : -step).stream()
                  .filter(gap -> gap.from() <= greatest.orElse(Long.MAX_VALUE))
                  .toList();
      return new ArithmeticProgression(member, step, least, greatest, gaps, gaps.isEmpty());
    }
    Set<Long> wanted = new HashSet<>();
    for (int i = -SAMPLE; i <= SAMPLE; i++) {
      wanted.add(Math.addExact(member, Math.multiplyExact(step, i)));
    }
    return new ArithmeticProgression(
        member, step, least, greatest, List.of(), attains(graph, start, wanted));
  }

  private static OptionalLong atEnd(long @Nullable [] weights) {
    return weights == null ? OptionalLong.empty() : OptionalLong.of(weights[WeightedAutomaton.END]);
  }

  /**
   * The least weight of a path to each node (or with sign -1 the greatest) by Bellman and Ford;
   * null if there is none.
   */
  private static long @Nullable [] extremes(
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
        return best;
      }
    }
    return null;
  }

  /**
   * The gaps in the window, exactly. Bit {@code k} of a node says that some path to it weighs
   * {@code k} steps more than its extreme. No arc lessens that excess, so what leaves the window
   * never returns.
   */
  private static List<Gap> gaps(
      List<WeightedAutomaton.Arc> arcs, int start, long[] extremes, long step) {
    BigInteger window = BigInteger.ONE.shiftLeft(WINDOW).subtract(BigInteger.ONE);
    BigInteger[] excesses = new BigInteger[extremes.length];
    Arrays.fill(excesses, BigInteger.ZERO);
    excesses[start] = BigInteger.ONE;
    for (boolean changed = true; changed; ) {
      changed = false;
      for (WeightedAutomaton.Arc arc : arcs) {
        long sum = Math.addExact(extremes[arc.from()], arc.weight());
        int shift = (int) Math.min(WINDOW, Math.subtractExact(sum, extremes[arc.to()]) / step);
        BigInteger more = excesses[arc.from()].shiftLeft(shift).and(window).or(excesses[arc.to()]);
        changed |= !more.equals(excesses[arc.to()]);
        excesses[arc.to()] = more;
      }
    }
    BigInteger attained = excesses[WeightedAutomaton.END];
    List<Gap> gaps = new ArrayList<>();
    for (int k = 0; k < WINDOW; k++) {
      int first = k;
      while (k < WINDOW && !attained.testBit(k)) {
        k++;
      }
      if (k > first) {
        long a = Math.addExact(extremes[WeightedAutomaton.END], Math.multiplyExact(step, first));
        long b = Math.addExact(extremes[WeightedAutomaton.END], Math.multiplyExact(step, k - 1));
        gaps.add(new Gap(Math.min(a, b), Math.max(a, b)));
      }
    }
    return gaps;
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

  /** That the value is in none of the gaps. */
  Formula avoidsGaps(Term value) {
    return Formula.and(
        gaps.stream()
            .map(
                gap ->
                    Formula.or(
                        Formula.lt(value, Term.of(gap.from())),
                        Formula.lt(Term.of(gap.to()), value)))
            .toList());
  }

  Formula contains(Term value) {
    return Formula.and(
        Formula.eq(value, Term.of(new Symbol("steps")).times(step).plus(member)),
        least.isPresent() ? Formula.le(Term.of(least.getAsLong()), value) : Formula.TRUE,
        greatest.isPresent() ? Formula.le(value, Term.of(greatest.getAsLong())) : Formula.TRUE);
  }
}
