package instdep.analysis.symbolic;

import instdep.solver.fixpoint.Fixpoint;
import instdep.solver.fixpoint.Lattices;
import instdep.solver.fixpoint.Options;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * The domain of conjunctions over a fixed list of candidate formulas. A value is the set of those
 * that have been refuted, so the least fixpoint is the strongest inductive conjunction.
 */
public final class Houdini {
  private Houdini() {}

  /** Adds {@code term >= c} and {@code term <= c} for c from -1 to 1, the stronger first. */
  public static void around(Term term, Collection<Formula> into) {
    for (Term side : List.of(term, term.negate())) {
      for (int slack = -1; slack <= 1; slack++) {
        Formula bound = Formula.atom(Formula.Relation.NON_NEGATIVE, side.plus(slack));
        if (bound instanceof Formula.Atom) {
          into.add(bound);
        }
      }
    }
  }

  /**
   * Those candidates whose instances follow from the facts.
   *
   * @param instance states a candidate in the terms of the facts
   */
  public static List<Formula> implied(
      List<Formula> facts, List<Formula> candidates, UnaryOperator<Formula> instance) {
    List<Formula> goals = candidates.stream().map(instance).toList();
    List<Formula> both = new ArrayList<>(facts);
    both.addAll(goals);
    List<Formula> known = ConeOfInfluence.withAxioms(both);
    known.subList(facts.size(), both.size()).clear();
    List<Formula> kept = new ArrayList<>();
    List<Formula> proved = new ArrayList<>();
    List<Map<Symbol, Long>> counterexamples = new ArrayList<>();
    for (int i = 0; i < goals.size(); i++) {
      Formula goal = goals.get(i);
      if (goal.isTrue() || proved.stream().anyMatch(stronger -> subsumes(stronger, goal))) {
        kept.add(candidates.get(i));
      } else if (counterexamples.stream().noneMatch(model -> falsifies(model, goal))) {
        List<Formula> denial = new ArrayList<>(known);
        denial.add(goal.not());
        if (Prover.refutes(denial, counterexamples::add)) {
          kept.add(candidates.get(i));
          proved.add(goal);
        }
      }
    }
    return kept;
  }

  private static boolean falsifies(Map<Symbol, Long> model, Formula goal) {
    return Prover.holds(goal.not(), model);
  }

  private static boolean subsumes(Formula stronger, Formula weaker) {
    if (stronger instanceof Formula.Atom a
        && weaker instanceof Formula.Atom b
        && a.relation() == Formula.Relation.NON_NEGATIVE
        && b.relation() == a.relation()) {
      Term slack = b.term().minus(a.term());
      return slack.isConstant() && slack.constant() >= 0;
    }
    return false;
  }

  /** The formulas without those that the others imply. Earlier ones are preferred. */
  public static List<Formula> irredundant(List<Formula> formulas) {
    List<Formula> kept = strongest(formulas);
    for (int i = kept.size() - 1; i >= 0 && kept.size() > 2; i--) {
      Formula formula = kept.remove(i);
      if (!ConeOfInfluence.implies(kept, formula)) {
        kept.add(i, formula);
      }
    }
    return kept;
  }

  /** The formulas without the bounds that another one makes redundant. */
  public static List<Formula> strongest(List<Formula> formulas) {
    List<Formula> kept = new ArrayList<>();
    for (Formula formula : formulas) {
      if (kept.stream().noneMatch(other -> subsumes(other, formula))) {
        kept.removeIf(other -> subsumes(formula, other));
        kept.add(formula);
      }
    }
    return kept;
  }

  /**
   * The strongest conjunction for each key that {@code keep} confirms; nothing for any key if the
   * budget runs out.
   *
   * @param keep given a key and the current conjunctions, returns the key's conjuncts that still
   *     hold
   */
  public static <K> Function<K, List<Formula>> inductive(
      Map<K, List<Formula>> candidates,
      Function<K, Collection<K>> inputs,
      BiFunction<K, Function<K, List<Formula>>, List<Formula>> keep) {
    Optional<Map<K, Set<Formula>>> refuted =
        Fixpoint.table(
            List.copyOf(candidates.keySet()),
            inputs,
            Lattices.<Formula>sets(),
            Options.DEFAULT.withoutNarrowing().withBudget(16L * candidates.size() + 16),
            (key, table) -> {
              Set<Formula> lost = new LinkedHashSet<>(candidates.getOrDefault(key, List.of()));
              keep.apply(
                      key,
                      other ->
                          candidates.containsKey(other)
                              ? without(candidates.get(other), table.apply(other))
                              : List.of())
                  .forEach(lost::remove);
              return lost;
            });
    return key ->
        refuted
            .map(
                table ->
                    without(
                        candidates.getOrDefault(key, List.of()), table.getOrDefault(key, Set.of())))
            .orElse(List.of());
  }

  private static List<Formula> without(List<Formula> all, Set<Formula> lost) {
    return all.stream().filter(formula -> !lost.contains(formula)).toList();
  }
}
