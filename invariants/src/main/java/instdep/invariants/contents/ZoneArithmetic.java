package instdep.invariants.contents;

import instdep.model.Expr;
import instdep.model.Type;
import instdep.model.derived.OverflowPremise;
import instdep.solver.logic.Term;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Java's integer operations on linear terms. A result is exact if it provably fits its type, or if
 * it is {@code trusted} because it feeds a subscript and nothing suggests that it wraps around.
 */
final class ZoneArithmetic {
  private static final int MAX_MONOMIALS = 2;

  private final ContentState state;
  private final Type.Primitive type;
  private final boolean trusted;

  ZoneArithmetic(ContentState state, Type.Primitive type, boolean trusted) {
    this.state = state;
    this.type = type;
    this.trusted = trusted;
  }

  Term apply(Expr.Binary.Op op, Term left, Term right) {
    Interval a = state.range(left);
    Interval b = state.range(right);
    boolean plain = !isLarge(left) && !isLarge(right);
    long power = b.isConstant() && b.min() >= 0 && b.min() < Integer.SIZE - 1 ? 1L << b.min() : 0;
    return switch (op) {
      case ADD -> checked(left.plus(right), plain);
      case SUB -> checked(left.minus(right), plain);
      case MUL ->
          b.isConstant()
              ? scaled(left, b.min())
              : a.isConstant() ? scaled(right, a.min()) : product(left, right, a.times(b));
      case SHL -> power > 0 ? scaled(left, power) : unknown();
      case SHR -> power > 0 ? floor(left, power) : unknown();
      case USHR -> power > 0 && a.min() >= 0 ? floor(left, power) : unknown();
      case DIV -> quotient(left, a, b);
      case REM -> remainder(left, right, a, b);
      case AND ->
          a.min() < 0 && b.min() < 0
              ? unknown()
              : between(a.min() >= 0 ? left : null, b.min() >= 0 ? right : null);
      default -> unknown();
    };
  }

  private static boolean isLarge(Term term) {
    return term.isConstant() && OverflowPremise.isLarge(term.constant());
  }

  private Term unknown() {
    return Term.of(state.unknown(type));
  }

  /** A term as the type holds it, where nothing excuses an overflow. */
  Term narrow(Term term) {
    return fits(term) ? term : unknown();
  }

  Term negate(Term term) {
    return checked(term.negate(), true);
  }

  private boolean fits(Term term) {
    return fits(Linear.typedRange(state.zone, term));
  }

  private boolean fits(Interval values) {
    return values.isBounded() && values.min() >= type.min() && values.max() <= type.max();
  }

  /**
   * Whether the premise applies, which it does not where a known bound is out of the type's range.
   */
  private boolean excused(Interval values) {
    return trusted
        && (values.max() == Zone.INF || values.max() <= type.max())
        && (values.min() == Zone.NEVER || values.min() >= type.min());
  }

  private Term checked(Term term, boolean plain) {
    if (Math.abs(term.constant()) >= Zone.LIMIT / 4) {
      return unknown();
    }
    if (fits(term) || (plain && excused(state.range(term)))) {
      return term;
    }
    if (type != Type.Primitive.INT) {
      return unknown();
    }
    // Sums and products are exact modulo 2^32, so an overflow may cancel an earlier one.
    Term congruent = term.substitute(state.wrapped::get);
    if (fits(congruent)) {
      return congruent;
    }
    Scalar result = state.unknown(type);
    if (!OverflowPremise.isLarge(magnitude(congruent))) {
      state.wrapped.put(result, congruent);
    }
    return Term.of(result);
  }

  private Term scaled(Term term, long factor) {
    return magnitude(term) > Integer.MAX_VALUE || Math.abs(factor) > Integer.MAX_VALUE
        ? unknown()
        : checked(term.times(factor), !OverflowPremise.isLarge(factor) && !isLarge(term));
  }

  private Term product(Term left, Term right, Interval values) {
    if (!fits(values) && !excused(values)) {
      return unknown();
    }
    if (left.size() * right.size() > MAX_MONOMIALS
        || OverflowPremise.isLarge(magnitude(left))
        || OverflowPremise.isLarge(magnitude(right))) {
      return state.unknownIn(type, values);
    }
    Term product = state.linear(left.times(right));
    state.zone.requireWithin(state.point(product), values);
    return product;
  }

  private static long magnitude(Term term) {
    return IntStream.range(0, term.size())
        .mapToLong(term::coefficient)
        .map(Math::abs)
        .reduce(Math.abs(term.constant()), Math::max);
  }

  private Term floor(Term term, long divisor) {
    Scalar result = state.unknown(type);
    Linear.define(state.zone, state.zone.index(result), term, divisor);
    if (state.range(term).min() >= 0) {
      Linear.requireNonPositive(state.zone, Term.of(result).minus(term));
    }
    return Term.of(result);
  }

  private Term quotient(Term dividend, Interval a, Interval b) {
    if (b.min() <= 0) {
      return unknown();
    }
    if (a.min() >= 0) {
      return b.isConstant() ? floor(dividend, b.min()) : between(dividend, null);
    }
    return state.unknownIn(
        type,
        new Interval(
            a.min() == Zone.NEVER ? a.min() : a.min() / b.min(),
            a.max() == Zone.INF ? a.max() : Math.max(0, a.max() / b.min())));
  }

  private Term remainder(Term dividend, Term divisor, Interval a, Interval b) {
    if (b.min() < 0 || b.max() == 0) {
      return a.min() >= 0 ? between(dividend, null) : unknown();
    }
    if (a.isConstant() && b.isConstant()) {
      return Term.of(a.min() % b.min());
    }
    if (a.min() >= 0) {
      return between(dividend, divisor.plus(-1));
    }
    Term result =
        state.unknownIn(
            type, new Interval(b.max() == Zone.INF ? Zone.NEVER : 1 - b.max(), Zone.INF));
    Linear.requireNonPositive(state.zone, result.minus(divisor).plus(1));
    return result;
  }

  /** Some value from zero up to both limits. */
  private Term between(@Nullable Term first, @Nullable Term second) {
    Term result = state.unknownIn(type, new Interval(0, Zone.INF));
    Stream.of(first, second)
        .filter(Objects::nonNull)
        .forEach(limit -> Linear.requireNonPositive(state.zone, result.minus(limit)));
    return result;
  }
}
