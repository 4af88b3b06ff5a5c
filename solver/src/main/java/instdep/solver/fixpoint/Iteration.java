package instdep.solver.fixpoint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run of the solver. Components settle in topological order: each ascends with widening,
 * descends with narrowing, and has its equations checked.
 *
 * <p>The last value of every right side is kept, as if it had an unknown of its own, so a change of
 * one input re-evaluates only the constraints that read it.
 */
final class Iteration implements Values {
  private final ConstraintSystem system;
  private final Options options;
  private final Graph graph;

  /** For each unknown, the constraints that read it. */
  private final int[][] readers;

  private final Object[] values;
  private final int[] changes;
  private final boolean[] widens;
  private final boolean[] stale;

  // For each constraint: its last value, whether that is out of date, and whether its target has
  // yet to take it in.
  private final Object[] sides;
  private final boolean[] outdated;
  private final boolean[] fresh;

  private long evaluations;
  private long overshoots;
  private boolean descending;
  private boolean exhausted;

  Iteration(ConstraintSystem system, Options options) {
    this.system = system;
    this.options = options;
    int size = system.unknowns.size();
    int[][] inputs = new int[system.constraints.size()][];
    sides = new Object[inputs.length];
    for (Constraint<?> constraint : system.constraints) {
      inputs[constraint.index] = new int[constraint.inputs.size()];
      Arrays.setAll(inputs[constraint.index], i -> constraint.inputs.get(i).index);
      sides[constraint.index] = constraint.target.lattice.bottom();
    }
    readers = Graph.transpose(inputs, size);
    int[][] successors = new int[size][];
    values = new Object[size];
    for (Unknown<?> unknown : system.unknowns) {
      int[] row = readers[unknown.index];
      successors[unknown.index] = new int[row.length];
      Arrays.setAll(successors[unknown.index], i -> system.constraints.get(row[i]).target.index);
      values[unknown.index] = unknown.lattice.bottom();
    }
    graph = new Graph(Graph.transpose(successors, size));
    changes = new int[size];
    widens = new boolean[size];
    stale = new boolean[size];
    outdated = new boolean[inputs.length];
    fresh = new boolean[inputs.length];
    Arrays.fill(stale, true);
    Arrays.fill(outdated, true);
  }

  Solution run() {
    List<Constraint<?>> violated = new ArrayList<>();
    boolean contracting =
        options.contracting()
            && system.unknowns.stream()
                .allMatch(u -> u.constraints.stream().anyMatch(c -> c.equality));
    for (int[] component : graph.components()) {
      settle(component);
      if (exhausted) {
        break;
      }
      int known = violated.size();
      for (int node : component) {
        check(system.unknowns.get(node), violated);
      }
      // A failure proves something only of the least values, which widening may have passed.
      if (violated.size() > known
          && overshoots == 0
          && (contracting
              || violated.subList(known, violated.size()).stream()
                  .anyMatch(c -> c.inputs.isEmpty()))) {
        return new Solution(
            Solution.Outcome.NO_SOLUTION, this, List.copyOf(violated), false, evaluations);
      }
    }
    Solution.Outcome outcome =
        exhausted || !violated.isEmpty() ? Solution.Outcome.UNKNOWN : Solution.Outcome.SOLVED;
    return new Solution(outcome, this, List.copyOf(violated), exhausted, evaluations);
  }

  private void settle(int[] component) {
    Schedule schedule =
        options.strategy() == Options.Strategy.NESTED || !graph.isCyclic(component)
            ? Nest.of(graph, component, widens, 0)
            : new WorkSet(
                graph, component, widens, options.strategy() == Options.Strategy.SIMULTANEOUS);
    long before = overshoots;
    schedule.stabilize(this);
    if (overshoots > before && options.narrowing()) {
      for (int node : component) {
        stale[node] = true;
      }
      descending = true;
      schedule.stabilize(this);
      descending = false;
    }
  }

  /**
   * Finds the equations that lie below their target. An unknown's sole equation holds by
   * construction.
   */
  private <V> void check(Unknown<V> unknown, List<Constraint<?>> violated) {
    for (Constraint<V> constraint : unknown.constraints) {
      if (constraint.equality && unknown.constraints.size() > 1) {
        refresh(constraint);
        if (!exhausted && !unknown.lattice.lessOrEqual(get(unknown), side(constraint))) {
          violated.add(constraint);
        }
      }
    }
  }

  @Override
  @SuppressWarnings("unchecked") // Only values of the unknown's own lattice are stored.
  public <V> V get(Unknown<V> unknown) {
    return (V) values[unknown.index];
  }

  @SuppressWarnings("unchecked") // Only results of the constraint's own right side are stored.
  private <V> V side(Constraint<V> constraint) {
    return (V) sides[constraint.index];
  }

  boolean isStale(int node) {
    return stale[node] && !exhausted;
  }

  /** Evaluates and stores an unknown if it is stale, and tells whether it changed. */
  boolean update(int node) {
    if (!isStale(node)) {
      return false;
    }
    evaluate(node);
    return store(node);
  }

  /** Brings an unknown's right sides up to date, and leaves its value alone. */
  void evaluate(int node) {
    stale[node] = false;
    Unknown<?> unknown = system.unknowns.get(node);
    if (descending || changes[node] == 0 || !isTop(unknown)) {
      unknown.constraints.forEach(this::refresh);
    }
  }

  private void refresh(Constraint<?> constraint) {
    boolean suspended =
        constraint.strict
            && !descending
            && constraint.inputs.stream().anyMatch(input -> changes[input.index] == 0);
    if (!outdated[constraint.index] || suspended) {
      return;
    }
    exhausted |= evaluations >= options.budget();
    if (!exhausted) {
      evaluations++;
      outdated[constraint.index] = false;
      fresh[constraint.index] = true;
      sides[constraint.index] = constraint.rightSide.apply(this);
    }
  }

  private <V> boolean isTop(Unknown<V> unknown) {
    return unknown.lattice.isTop(get(unknown));
  }

  /** Gives an unknown the value of its evaluated right sides, and tells whether it changed. */
  boolean store(int node) {
    Unknown<?> unknown = system.unknowns.get(node);
    Object next = descending ? lowered(unknown) : raised(unknown);
    if (next == null) {
      return false;
    }
    values[node] = next;
    changes[node]++;
    for (int reader : readers[node]) {
      outdated[reader] = true;
      stale[system.constraints.get(reader).target.index] = true;
    }
    return true;
  }

  /** The unknown's next value in an ascent, or null if it stays. */
  private <V> @Nullable V raised(Unknown<V> unknown) {
    Lattice<V> lattice = unknown.lattice;
    V previous = get(unknown);
    V next = null;
    for (Constraint<V> constraint : unknown.constraints) {
      V sofar = next == null ? previous : next;
      if (fresh[constraint.index] && !lattice.lessOrEqual(side(constraint), sofar)) {
        boolean first = next == null && changes[unknown.index] == 0;
        boolean replaces = unknown.constraints.size() == 1 && !widens[unknown.index];
        next = first || replaces ? side(constraint) : lattice.join(sofar, side(constraint));
      }
      fresh[constraint.index] = false;
    }
    if (next == null
        || !widens[unknown.index]
        || changes[unknown.index] <= options.wideningDelay()) {
      return next;
    }
    V widened = lattice.widen(previous, next);
    overshoots += widened.equals(next) ? 0 : 1;
    return widened;
  }

  /** The unknown's next value in a descent, or null if it stays. */
  private <V> @Nullable V lowered(Unknown<V> unknown) {
    Lattice<V> lattice = unknown.lattice;
    V previous = get(unknown);
    V next = unknown.constraints.stream().map(this::side).reduce(lattice::join).orElse(previous);
    if (!lattice.lessOrEqual(next, previous)) {
      return null;
    }
    V narrowed = widens[unknown.index] ? lattice.narrow(previous, next) : next;
    return lattice.lessOrEqual(previous, narrowed) ? null : narrowed;
  }
}
