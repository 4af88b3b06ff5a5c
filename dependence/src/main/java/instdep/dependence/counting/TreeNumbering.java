package instdep.dependence.counting;

import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A numbering of a tree in which the children of {@code i} are {@code arity * i + d} for the digits
 * {@code d}, which differ modulo the arity.
 *
 * <p>A number thus determines its last digit and its parent. If two words of digits lead from one
 * node to one number, one is therefore a suffix of the other, and the rest leads from the node to
 * itself. From a node that is less than its children no word does so but the empty one, so there
 * different words give different numbers.
 *
 * @param digits by remainder
 */
record TreeNumbering(long arity, List<Long> digits) {
  private static final int MAX_ARITY = 64;

  /** The numberings that have the smallest of the growing steps among their own. */
  static List<TreeNumbering> candidates(List<AffineTransducer.Step> steps) {
    long arity =
        steps.stream()
            .mapToLong(AffineTransducer.Step::factor)
            .filter(factor -> factor > 1)
            .min()
            .orElse(Long.MAX_VALUE);
    TreeSet<Long> known = new TreeSet<>();
    steps.stream()
        .filter(step -> step.factor() == arity)
        .forEach(step -> known.add(step.constant()));
    if (arity > MAX_ARITY
        || known.stream().map(digit -> Math.floorMod(digit, arity)).distinct().count()
            < known.size()) {
      return List.of();
    }
    List<TreeNumbering> all = new ArrayList<>();
    for (long low = known.first();
        low >= Math.min(known.first(), known.last() - arity + 1);
        low--) {
      List<Long> digits = new ArrayList<>();
      for (long remainder = 0; remainder < arity; remainder++) {
        digits.add(low + Math.floorMod(remainder - low, arity));
      }
      known.forEach(digit -> digits.set((int) Math.floorMod(digit, arity), digit));
      all.add(new TreeNumbering(arity, List.copyOf(digits)));
    }
    return all;
  }

  long lastDigit(long number) {
    return digits.get((int) Math.floorMod(number, arity));
  }

  /** The digits that a step appends; empty if it is no descent in this tree. */
  Optional<List<Long>> spell(AffineTransducer.Step step) {
    Deque<Long> word = new ArrayDeque<>();
    long factor = step.factor();
    long constant = step.constant();
    for (; factor > 1 && factor % arity == 0; factor /= arity) {
      word.addFirst(lastDigit(constant));
      constant = (constant - lastDigit(constant)) / arity;
    }
    return factor == 1 && constant == 0 ? Optional.of(List.copyOf(word)) : Optional.empty();
  }

  /** The parent of a node, if its last digit is the same whatever its symbols are. */
  @Nullable Term parent(Term node) {
    Term parent = Term.of(Math.subtractExact(node.constant(), lastDigit(node.constant())) / arity);
    for (int i = 0; i < node.size(); i++) {
      if (node.coefficient(i) % arity != 0) {
        return null;
      }
      parent = parent.plusMultiple(Term.of(node.monomial(i)), node.coefficient(i) / arity);
    }
    return parent;
  }

  /** Whether all of a node's children, and so all its descendants, are greater than a number. */
  Formula childrenExceed(Term node, Term number) {
    return Formula.lt(number, node.times(arity).plus(Collections.min(digits)));
  }
}
