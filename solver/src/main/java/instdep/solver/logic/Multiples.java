package instdep.solver.logic;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A multiple of a positive step has the sign of its multiplier, and is zero or a step from it. */
final class Multiples {
  private Multiples() {}

  /** That lemma for all that an atom multiplies the step by, and for each symbol in it. */
  static List<Formula> of(Symbol step, List<Formula> formulas) {
    Set<Term> multipliers = new LinkedHashSet<>();
    Formula.and(formulas)
        .forEachAtom(
            atom -> {
              Term slope = atom.term().slope(step);
              if (slope.degree() == 1) {
                slope.forEachSymbol(symbol -> multipliers.add(Term.of(symbol)));
                multipliers.add(slope.coefficient(0) < 0 ? slope.negate() : slope);
              }
            });
    return multipliers.stream().map(multiplier -> lemma(Term.of(step), multiplier)).toList();
  }

  private static Formula lemma(Term step, Term multiplier) {
    Term multiple = multiplier.times(step);
    return Formula.or(
        Formula.le(step, Term.ZERO),
        Formula.and(Formula.eq(multiplier, Term.ZERO), Formula.eq(multiple, Term.ZERO)),
        Formula.and(Formula.lt(Term.ZERO, multiplier), Formula.le(step, multiple)),
        Formula.and(Formula.lt(multiplier, Term.ZERO), Formula.le(multiple, step.negate())));
  }
}
