package instdep.dependence.summary;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.Houdini;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolTable;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.analysis.symbolic.Trace;
import instdep.analysis.symbolic.Value;
import instdep.dependence.budget.Budgets;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One access that covers several of the same shape: bounds on each subscript that all respect. */
final class RegularSection {

  private final AccessPath place;
  private final List<Term> subscripts = new ArrayList<>();
  private final List<Formula> candidates;

  /**
   * Prepares the candidate bounds for accesses like the given ones, which have one shape. Each is
   * also proposed for the inputs that meet the hypothesis alone.
   */
  RegularSection(List<Access> examples, Trace trace, Formula hypothesis, SymbolTable table) {
    AccessPath first = examples.get(0).place();
    ReferencePaths.subscripts(first).forEach(subscript -> subscripts.add(table.exact("*", 1)));
    place = ReferencePaths.withSubscripts(first, subscripts.iterator(), table);
    Set<Formula> bounds = new LinkedHashSet<>();
    List<Term> inputs = inputs(examples, trace);
    for (Term subscript : subscripts) {
      for (int i = 0; i < inputs.size(); i++) {
        Houdini.around(subscript.minus(inputs.get(i)), bounds);
        for (int j = 0; j < i; j++) {
          Term end = inputs.get(i).plus(inputs.get(j));
          bounds.add(Formula.lt(subscript, end));
          bounds.add(Formula.le(subscript, end));
        }
      }
    }
    if (!subscripts.isEmpty()) {
      examples.stream().limit(3).forEach(example -> collectCandidates(example, bounds));
    }
    List<Formula> all = new ArrayList<>(bounds);
    Set<Formula> exceptions =
        new LinkedHashSet<>(hypothesis.isTrue() ? List.of() : List.of(hypothesis.not()));
    examples.forEach(
        example ->
            example.condition().stream()
                .filter(RegularSection::isNullArgument)
                .forEach(exceptions::add));
    exceptions.stream()
        .limit(2)
        .forEach(exception -> bounds.forEach(bound -> all.add(Formula.or(exception, bound))));
    // A test on a flag holds throughout a recursion that passes the flag on.
    if (!subscripts.isEmpty()) {
      examples.get(0).condition().stream()
          .filter(
              fact ->
                  fact instanceof Formula.Atom atom
                      && atom.relation() != Formula.Relation.NON_NEGATIVE
                      && SymbolicValue.birth(fact) == 0)
          .limit(3)
          .forEach(all::add);
    }
    candidates = all;
  }

  private static boolean isNullArgument(Formula fact) {
    return fact instanceof Formula.Atom atom
        && atom.relation() == Formula.Relation.ZERO
        && atom.term().size() == 1
        && atom.term()
            .mentions(
                symbol ->
                    SymbolicValue.of(symbol).definition() instanceof SymbolicValue.Address address
                        && address.object().shape() instanceof Ref.Parameter);
  }

  /** The index parameters, and the fields and lengths that the examples mention. */
  private static List<Term> inputs(List<Access> examples, Trace trace) {
    Set<Term> inputs = new LinkedHashSet<>();
    for (Var parameter : trace.procedure().parameters()) {
      if (parameter.type().isIntegral() && trace.indexVariables().contains(parameter)) {
        inputs.add(((Value.Scalar) trace.value(parameter)).term());
      }
    }
    for (Access example : examples) {
      List<Formula> mentions = new ArrayList<>(example.condition());
      ReferencePaths.subscripts(example.place())
          .forEach(subscript -> mentions.add(Formula.le(Term.ZERO, subscript)));
      ConeOfInfluence.withAxioms(mentions)
          .forEach(
              formula ->
                  formula.forEachSymbol(
                      symbol -> {
                        SymbolicValue quantity = SymbolicValue.of(symbol);
                        if (quantity.birth() == 0
                            && quantity.type().isIntegral()
                            && quantity.definition() instanceof SymbolicValue.Cell cell
                            && !(cell.place() instanceof AccessPath.Element)) {
                          inputs.add(Term.of(symbol));
                        }
                      }));
    }
    return inputs.stream().limit(Budgets.SECTION_INPUTS).toList();
  }

  /** Proposes the bounds that an example has on its own. */
  private void collectCandidates(Access example, Set<Formula> bounds) {
    Predicate<Symbol> isSubscript = symbol -> subscripts.contains(Term.of(symbol));
    List<Term> actual = ReferencePaths.subscripts(example.place());
    for (int i = 0; i < actual.size(); i++) {
      for (Formula guard :
          SymbolicValue.birth(actual.get(i)) == 0 ? example.condition() : List.<Formula>of()) {
        // A guard such as i <= 8 on the subscript i + 3 says that subscripts stay below 12.
        if (guard instanceof Formula.Atom atom
            && atom.relation() == Formula.Relation.NON_NEGATIVE
            && SymbolicValue.birth(guard) == 0) {
          Term above = actual.get(i).plus(atom.term());
          Term below = actual.get(i).minus(atom.term());
          if (Math.min(above.size(), below.size()) < atom.term().size()) {
            bounds.add(
                above.size() < below.size()
                    ? Formula.le(subscripts.get(i), above)
                    : Formula.le(below, subscripts.get(i)));
          }
        }
      }
    }
    int limit = bounds.size() + Budgets.SECTION_BOUNDS;
    for (Formula formula :
        Prover.project(
            ConeOfInfluence.withAxioms(facts(example)),
            symbol -> SymbolicValue.of(symbol).birth() == 0 || isSubscript.test(symbol))) {
      formula.forEachAtom(
          atom -> {
            if (atom.term().mentions(isSubscript)
                && atom.relation() != Formula.Relation.NON_ZERO
                && bounds.size() < limit) {
              bounds.add(Formula.le(Term.ZERO, atom.term()));
              if (atom.relation() == Formula.Relation.ZERO) {
                bounds.add(Formula.le(atom.term(), Term.ZERO));
              }
            }
          });
    }
  }

  private List<Formula> facts(Access access) {
    List<Formula> facts = new ArrayList<>(access.condition());
    List<Term> actual = ReferencePaths.subscripts(access.place());
    for (int i = 0; i < subscripts.size(); i++) {
      facts.add(
          TermArithmetic.wraps(actual.get(i))
              ? Formula.TRUE
              : Formula.eq(subscripts.get(i), actual.get(i)));
    }
    return facts;
  }

  /** The tightest cover of the accesses that also covers the earlier one, if there is one. */
  Access cover(List<Access> accesses, @Nullable Access earlier) {
    Access section = earlier == null ? accesses.get(0).with(place, candidates) : earlier;
    for (Access access : accesses) {
      List<Formula> kept =
          section.condition().isEmpty()
              ? section.condition()
              : Houdini.implied(facts(access), section.condition(), bound -> bound);
      section = section.with(place, kept).alsoFrom(access);
    }
    return section;
  }

  /** A cover without its redundant bounds. */
  static Access tidy(Access section) {
    List<Formula> plain =
        Houdini.strongest(
            section.condition().stream().filter(Formula.Atom.class::isInstance).toList());
    List<Formula> kept = new ArrayList<>(plain);
    for (Formula bound : section.condition()) {
      if (bound instanceof Formula.Or or
          && !section.condition().contains(or.parts().get(or.parts().size() - 1))) {
        kept.add(bound);
      }
    }
    return section.with(section.place(), Houdini.irredundant(kept));
  }
}
