package instdep.dependence.counting;

import instdep.automaton.PathLanguage;
import instdep.automaton.Regex;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import instdep.transducers.Transducer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The path test for subscripts that number a tree: their steps are letters, and languages meet or
 * not.
 */
final class ImplicitTree {
  /** How far up from the two arguments a common ancestor is sought. */
  private static final int MAX_HEIGHT = 24;

  private ImplicitTree() {}

  /** A condition on the sides' arguments under which no descent of one meets one of the other. */
  static Optional<Formula> apart(
      CallAccess first,
      List<AffineTransducer> firstDescents,
      CallAccess second,
      List<AffineTransducer> secondDescents) {
    Set<Formula> conditions = new LinkedHashSet<>();
    for (AffineTransducer a : firstDescents) {
      for (AffineTransducer b : secondDescents) {
        Term x = a.argument(first);
        Term y = b.argument(second);
        conditions.add(x == null || y == null ? Formula.FALSE : apart(x, a, y, b));
      }
    }
    return Optional.of(Formula.and(conditions)).filter(condition -> !condition.isFalse());
  }

  private static Formula apart(Term x, AffineTransducer a, Term y, AffineTransducer b) {
    List<AffineTransducer.Step> steps =
        Stream.of(a, b)
            .flatMap(descent -> descent.transducer().edges().stream())
            .map(Transducer.Edge::output)
            .toList();
    for (TreeNumbering numbering : TreeNumbering.candidates(steps)) {
      // Node i may be stored at i - 1, say. An offset that both sides share changes nothing.
      for (long offset :
          new LinkedHashSet<>(List.of(0L, a.last().constant(), b.last().constant(), -1L, 1L))) {
        Optional<PathLanguage<Long>> left = language(numbering, a, offset);
        Optional<PathLanguage<Long>> right = language(numbering, b, offset);
        Formula condition =
            left.isPresent() && right.isPresent()
                ? apart(numbering, x, left.get(), y, right.get())
                : Formula.FALSE;
        if (!condition.isFalse()) {
          return condition;
        }
      }
    }
    return Formula.FALSE;
  }

  private static Formula apart(
      TreeNumbering numbering, Term x, PathLanguage<Long> left, Term y, PathLanguage<Long> right) {
    Map<Term, List<Long>> aboveY = ancestors(numbering, y);
    for (Map.Entry<Term, List<Long>> ancestor : ancestors(numbering, x).entrySet()) {
      List<Long> toY = aboveY.get(ancestor.getKey());
      if (toY != null) {
        boolean meet =
            PathLanguage.word(ancestor.getValue())
                .concat(left)
                .intersects(PathLanguage.word(toY).concat(right));
        return meet
            ? Formula.FALSE
            : numbering.childrenExceed(ancestor.getKey(), ancestor.getKey());
      }
    }
    // Children by a digit that is a symbol, as in a loop over them: neither may be below the other.
    return !x.isConstant() && !areSiblings(numbering, x, y)
        ? Formula.FALSE
        : Formula.and(
            Formula.ne(x, y),
            numbering.childrenExceed(x, x),
            numbering.childrenExceed(x, y),
            numbering.childrenExceed(y, x),
            numbering.childrenExceed(y, y));
  }

  /** Whether the two share a part that is the arity times something. */
  private static boolean areSiblings(TreeNumbering numbering, Term x, Term y) {
    for (int i = 0; i < x.size(); i++) {
      if (x.coefficient(i) == numbering.arity()
          && y.plusMultiple(Term.of(x.monomial(i)), -numbering.arity()).size() < y.size()) {
        return true;
      }
    }
    return false;
  }

  /** A node and those above it, nearest first, each with the digits that lead down to the node. */
  private static Map<Term, List<Long>> ancestors(TreeNumbering numbering, Term node) {
    Map<Term, List<Long>> all = new LinkedHashMap<>();
    Deque<Long> word = new ArrayDeque<>();
    for (Term above = node;
        above != null && word.size() < MAX_HEIGHT;
        above = numbering.parent(above)) {
      all.putIfAbsent(above, List.copyOf(word));
      word.addFirst(numbering.lastDigit(above.constant()));
    }
    return all;
  }

  /** The words that a descent spells; empty if one of its steps spells none. */
  private static Optional<PathLanguage<Long>> language(
      TreeNumbering numbering, AffineTransducer descent, long offset) {
    Optional<List<Long>> last =
        numbering.spell(
            new AffineTransducer.Step(descent.last().factor(), descent.last().constant() - offset));
    if (last.isEmpty()
        || descent.transducer().edges().stream()
            .anyMatch(edge -> numbering.spell(edge.output()).isEmpty())) {
      return Optional.empty();
    }
    return descent
        .transducer()
        .<Long>paths(
            start -> Regex.epsilon(),
            edge -> Regex.word(numbering.spell(edge.output()).orElseThrow()))
        .map(words -> PathLanguage.of(words.then(Regex.word(last.get()))));
  }
}
