package instdep.dependence.word;

import instdep.model.Expr;
import instdep.model.derived.OverflowPremise;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Java's integer operations that are no polynomials: their values, and linear facts about them. */
final class IntegerOperations {
  private IntegerOperations() {}

  /** The value on two constants; null if they are not, or it has none. */
  static @Nullable Term fold(Application.Operation operation, Term left, Term right) {
    if (!left.isConstant() || !right.isConstant()) {
      return null;
    }
    long a = left.constant();
    long b = right.constant();
    int shift = (int) b & (operation.wide() ? Long.SIZE - 1 : Integer.SIZE - 1);
    Long value =
        switch (operation.op()) {
          case ADD -> Long.valueOf(a + b);
          case SUB -> Long.valueOf(a - b);
          case MUL -> Long.valueOf(a * b);
          case DIV -> b == 0 ? null : Long.valueOf(a / b);
          case REM -> b == 0 ? null : Long.valueOf(a % b);
          case SHL -> Long.valueOf(a << shift);
          case SHR -> Long.valueOf(a >> shift);
          case USHR -> Long.valueOf(operation.wide() ? a >>> shift : (int) a >>> shift);
          case AND -> Long.valueOf(a & b);
          case OR -> Long.valueOf(a | b);
          case XOR -> Long.valueOf(a ^ b);
          case MIN -> Long.valueOf(Math.min(a, b));
          case MAX -> Long.valueOf(Math.max(a, b));
          default -> null;
        };
    if (value == null) {
      return null;
    }
    // Terms near the ends of long would overflow as soon as they are compared.
    int wrapped = value.intValue();
    return operation.wide() && value != wrapped ? null : Term.of(wrapped);
  }

  /** The quotient rounded down, if the divisor divides all the coefficients. */
  static @Nullable Term floor(Term dividend, long divisor) {
    Term quotient = Term.of(Math.floorDiv(dividend.constant(), divisor));
    for (int i = 0; i < dividend.size(); i++) {
      if (dividend.coefficient(i) % divisor != 0) {
        return null;
      }
      quotient =
          quotient.plusMultiple(Term.of(dividend.monomial(i)), dividend.coefficient(i) / divisor);
    }
    return quotient;
  }

  static Formula axiom(Application symbol, Applications table) {
    Term value = Term.of(symbol);
    if (symbol.operator() instanceof Application.Length) {
      return Formula.le(Term.ZERO, value);
    }
    if (symbol.operator() instanceof Application.Floor floor) {
      return isFloor(value, symbol.arguments().get(0), floor.divisor());
    }
    if (!(symbol.operator() instanceof Application.Operation operation)) {
      return Formula.TRUE;
    }
    Term x = symbol.arguments().get(0);
    Term y = symbol.arguments().get(1);
    long constant = y.isConstant() && !OverflowPremise.isLarge(y.constant()) ? y.constant() : 0;
    boolean shifts = constant > 0 && constant < OverflowPremise.BITS;
    Formula negative = Formula.lt(x, Term.ZERO);
    Formula either = Formula.or(Formula.eq(value, x), Formula.eq(value, y));
    return switch (operation.op()) {
      case MIN -> Formula.and(Formula.le(value, x), Formula.le(value, y), either);
      case MAX -> Formula.and(Formula.le(x, value), Formula.le(y, value), either);
      case SHR -> shifts ? isFloor(value, x, 1L << constant) : Formula.TRUE;
      case USHR -> shifts ? Formula.or(negative, isFloor(value, x, 1L << constant)) : Formula.TRUE;
      case DIV ->
          constant > 0
              ? Formula.or(
                  Formula.and(negative.not(), isFloor(value, x, constant)),
                  Formula.and(negative, isFloor(value.negate(), x.negate(), constant)))
              : Formula.TRUE;
      case REM ->
          constant > 0
              ? Formula.eq(value, x.plusMultiple(quotient(operation, x, y, table), -constant))
              : Formula.TRUE;
      case AND ->
          constant > 0 && Long.bitCount(constant + 1) == 1
              ? Formula.eq(value, x.plusMultiple(table.floor(x, constant + 1), -constant - 1))
              : Formula.TRUE;
      default -> Formula.TRUE;
    };
  }

  private static Term quotient(Application.Operation like, Term x, Term y, Applications table) {
    return table.apply(
        "", new Application.Operation(Expr.Binary.Op.DIV, like.wide()), List.of(x, y));
  }

  private static Formula isFloor(Term quotient, Term dividend, long divisor) {
    Term multiple = quotient.times(divisor);
    return Formula.and(
        Formula.le(multiple, dividend), Formula.lt(dividend, multiple.plus(divisor)));
  }
}
