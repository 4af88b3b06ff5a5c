package instdep.analysis.symbolic;

import instdep.analysis.AnalysisBudgets;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What holds on the way to a point: a list that shares its tail with those of earlier points. */
public final class PathCondition {
  static final PathCondition NONE =
      new PathCondition(null, new Holds(Formula.TRUE, true), 0, false);

  private final @Nullable PathCondition previous;
  private final Fact fact;
  private final int depth;
  private final boolean dead;

  private sealed interface Fact {}

  /** An incidental fact only follows from an operation having succeeded; merges forget it. */
  private record Holds(Formula formula, boolean incidental) implements Fact {}

  /** The loop's invariant, which is found after the evaluation. */
  private record Inside(LoopSummary loop) implements Fact {}

  private record Either(List<List<Fact>> arms, int size) implements Fact {}

  private PathCondition(@Nullable PathCondition previous, Fact fact, int depth, boolean dead) {
    this.previous = previous;
    this.fact = fact;
    this.depth = depth;
    this.dead = dead;
  }

  private PathCondition then(Fact next, boolean impossible) {
    return new PathCondition(this, next, depth + 1, dead || impossible);
  }

  PathCondition and(Formula formula) {
    return formula.isTrue() ? this : then(new Holds(formula, false), formula.isFalse());
  }

  PathCondition andIncidentally(Formula formula) {
    return formula.isTrue() ? this : then(new Holds(formula, true), formula.isFalse());
  }

  PathCondition inside(LoopSummary loop) {
    return then(new Inside(loop), false);
  }

  /** Whether the point plainly cannot be reached. */
  public boolean isDead() {
    return dead;
  }

  /** The facts, oldest first. */
  public List<Formula> formulas() {
    return since(NONE, LoopSummary::invariant);
  }

  /**
   * The facts that tests and loop invariants give, without those that merely follow from success.
   */
  public List<Formula> guards() {
    return since(NONE, LoopSummary::invariant, false);
  }

  /** The facts added after an earlier point's, with the given invariant for each loop. */
  List<Formula> since(PathCondition earlier, Function<LoopSummary, Formula> invariants) {
    return since(earlier, invariants, true);
  }

  private List<Formula> since(
      PathCondition earlier, Function<LoopSummary, Formula> invariants, boolean incidental) {
    List<Formula> newestFirst = new ArrayList<>();
    for (PathCondition at = this;
        at.depth > earlier.depth && newestFirst.size() < AnalysisBudgets.PATH_FACTS;
        at = at.previous()) {
      if (incidental || !(at.fact instanceof Holds holds && holds.incidental())) {
        newestFirst.addAll(formula(at.fact, invariants).conjuncts());
      }
    }
    Collections.reverse(newestFirst);
    return newestFirst;
  }

  private PathCondition previous() {
    return Objects.requireNonNull(previous);
  }

  private static Formula formula(Fact fact, Function<LoopSummary, Formula> invariants) {
    if (fact instanceof Either either) {
      List<Formula> arms = new ArrayList<>();
      for (List<Fact> arm : either.arms()) {
        arms.add(Formula.and(arm.stream().map(part -> formula(part, invariants)).toList()));
      }
      return Formula.or(arms);
    }
    return fact instanceof Inside inside
        ? invariants.apply(inside.loop())
        : ((Holds) fact).formula();
  }

  /** The facts that all the points share. */
  static PathCondition common(List<PathCondition> tips) {
    PathCondition common = tips.get(0);
    for (PathCondition tip : tips) {
      while (tip != common) {
        if (tip.depth >= common.depth) {
          tip = tip.previous();
        } else {
          common = common.previous();
        }
      }
    }
    return common;
  }

  /**
   * What holds where paths meet, each with its bindings. Past a size, only the bindings are kept.
   */
  static PathCondition merge(List<PathCondition> tips, List<Formula> bindings) {
    PathCondition common = common(tips);
    List<List<Fact>> arms = new ArrayList<>();
    int size = 0;
    for (int i = 0; i < tips.size(); i++) {
      List<Fact> arm = new ArrayList<>(List.of(new Holds(bindings.get(i), false)));
      for (PathCondition at = tips.get(i); at != common; at = at.previous()) {
        if (!(at.fact instanceof Holds holds && holds.incidental())) {
          arm.add(at.fact);
          size +=
              at.fact instanceof Holds holds
                  ? holds.formula().size()
                  : at.fact instanceof Either either ? either.size() : 4;
        }
      }
      arms.add(arm);
    }
    if (size > AnalysisBudgets.MERGED_ATOMS) {
      Formula values = Formula.or(bindings);
      return values.size() > AnalysisBudgets.MERGED_ATOMS ? common : common.and(values);
    }
    return common.then(new Either(arms, size + tips.size()), false);
  }
}
