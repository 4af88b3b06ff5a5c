package instdep.dependence.need;

import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.summary.ReferencePaths;
import instdep.dependence.test.Cascade;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Two calls of a recursion on blocks of one matrix, each at a corner of its own. The need is that
 * one block lies above or beside the other.
 */
final class BlockRegions {
  private BlockRegions() {}

  /** The least and the greatest value of a subscript. */
  private record SubscriptRange(Term low, Term high) {}

  /** The predicate that refutes the open pair's formulas; empty if it is about no such blocks. */
  static Optional<Formula> apart(Cascade cascade, AccessPair pair, List<Formula> formulas) {
    ForkContext forkContext = cascade.forkContext();
    return Optional.ofNullable(guess(pair, forkContext))
        .filter(
            apart ->
                forkContext.names().java(apart) != null
                    && cascade.refutes(
                        Stream.concat(formulas.stream(), Stream.of(apart)).toList()));
  }

  private static @Nullable Formula guess(AccessPair pair, ForkContext forkContext) {
    List<Term> one = ReferencePaths.subscripts(pair.first().place());
    List<Term> other = ReferencePaths.subscripts(pair.second().place());
    if (forkContext.statement() instanceof Stmt.Loop
        || !forkContext.analyses().heap().isRecursive(forkContext.trace().procedure())
        || one.size() != 2
        || other.size() != 2) {
      return null;
    }
    List<Formula> ways = new ArrayList<>();
    for (int axis = 0; axis < 2; axis++) {
      SubscriptRange a = bounds(one.get(axis), pair.first(), forkContext);
      SubscriptRange b = bounds(other.get(axis), pair.second(), forkContext);
      if (a == null || b == null || !hasOwnInput(a.low, b.low) || !hasOwnInput(b.low, a.low)) {
        return null;
      }
      ways.add(Formula.lt(a.high, b.low));
      ways.add(Formula.lt(b.high, a.low));
    }
    return Formula.or(ways);
  }

  /** Blocks that are found from one corner overlap by construction, if they do. */
  private static boolean hasOwnInput(Term corner, Term other) {
    return corner.mentions(
        symbol ->
            SymbolicValue.of(symbol).operands().isEmpty()
                && !other.mentions(each -> each == symbol));
  }

  private static @Nullable SubscriptRange bounds(
      Term subscript, AccessInstance access, ForkContext forkContext) {
    if (!subscript.mentions(each -> !forkContext.isFixed(each))) {
      return new SubscriptRange(subscript, subscript);
    }
    Term value = forkContext.table().exact("*", forkContext.point().time());
    Symbol symbol = Objects.requireNonNull(value.asSymbol());
    List<Formula> facts = new ArrayList<>(access.access().condition());
    facts.add(Formula.eq(value, subscript));
    Term low = null;
    Term high = null;
    for (Formula bound :
        Prover.project(
            ConeOfInfluence.withAxioms(facts),
            each -> each == symbol || forkContext.isFixed(each))) {
      if (bound instanceof Formula.Atom atom && atom.relation() == Formula.Relation.NON_NEGATIVE) {
        Term slope = atom.term().slope(symbol);
        low = low == null && slope.equals(Term.ONE) ? value.minus(atom.term()) : low;
        high = high == null && slope.equals(Term.of(-1)) ? value.plus(atom.term()) : high;
      }
    }
    return low == null || high == null ? null : new SubscriptRange(low, high);
  }
}
