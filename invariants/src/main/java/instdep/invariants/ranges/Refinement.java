package instdep.invariants.ranges;

import instdep.invariants.flow.Comparison;
import instdep.invariants.flow.Interval;
import instdep.invariants.flow.Operand;
import instdep.invariants.flow.Operator;
import instdep.invariants.flow.Slot;
import instdep.invariants.ranges.Differences.Entry;
import java.math.BigInteger;

/**
 * Narrows a state by what is known of a result: the backward rule of each operation.
 *
 * @param relational whether to record differences between slots too
 */
record Refinement(boolean relational) {
  static final Refinement INTERVALS = new Refinement(false);

  /** The part of a state in which the condition holds. */
  RangeState assume(RangeState before, Comparison condition) {
    Operand left = condition.left();
    Operand right = condition.right();
    Interval passing = condition.passing(new OperandRanges(before).difference(left, right));
    if (before.isBottom() || passing.isEmpty()) {
      return RangeState.BOTTOM;
    }
    RangeState state = refine(before, left, new OperandRanges(before).range(right).plus(passing));
    state = refine(state, right, new OperandRanges(state).range(left).minus(passing));
    if (!relational || state.isBottom()) {
      return state;
    }
    OperandRanges evaluation = new OperandRanges(state);
    for (Slot x : OperandRanges.numbers(left)) {
      for (Slot y : OperandRanges.numbers(right)) {
        state =
            relate(
                state,
                x,
                y,
                condition
                    .passing(
                        condition.relation() == Comparison.Relation.DIFFERENT
                            ? passing
                            : Interval.ALL)
                    .minus(evaluation.offset(left, x))
                    .plus(evaluation.offset(right, y)));
      }
    }
    return state.equals(before) ? before : state.reduce();
  }

  private static RangeState relate(RangeState state, Slot x, Slot y, Interval difference) {
    Differences differences = state.differences();
    for (Entry entry : Entry.between(x, y, difference).toList()) {
      differences = differences.closedWith(entry);
    }
    return state.with(differences);
  }

  /** The part of a state in which the operand is set and has one of the given values. */
  RangeState refine(RangeState state, Operand operand, Interval result) {
    OperandRanges evaluation = new OperandRanges(state);
    Interval possible = evaluation.range(operand).meet(result);
    if (state.isBottom() || possible.isEmpty()) {
      return RangeState.BOTTOM;
    }
    if (operand instanceof Operand.Wrap wrap) {
      return refine(
          state,
          wrap.operand(),
          wrap.checked()
              ? possible
              : unwrapped(possible, evaluation.range(wrap.operand()), wrap.range()));
    }
    if (!(operand instanceof Operand.Operation operation)) {
      return state.constrain(operand, SlotValue.set(possible));
    }
    RangeState left =
        refine(
            state,
            operation.left(),
            leftOperand(operation.operator(), possible, evaluation.range(operation.right())));
    RangeState both =
        refine(
            left,
            operation.right(),
            rightOperand(
                operation.operator(), possible, new OperandRanges(left).range(operation.left())));
    return relational
            && operation.operator() == Operator.SUBTRACT
            && operation.left() instanceof Slot x
            && operation.right() instanceof Slot y
        ? relate(both, x, y, possible)
        : both;
  }

  /** Those of the values that wrap into one of the results. */
  private static Interval unwrapped(Interval results, Interval values, Interval range) {
    Interval period = Interval.of(range.size());
    if (!range.plus(period.times(Interval.of(-1, 1))).contains(values)) {
      return values;
    }
    return values
        .meet(results)
        .section(values.meet(results.plus(period)))
        .section(values.meet(results.minus(period)));
  }

  /** The values of x for which {@code x op y} may be z. */
  private static Interval leftOperand(Operator operator, Interval z, Interval y) {
    return switch (operator) {
      case ADD -> z.minus(y);
      case SUBTRACT -> z.plus(y);
      case MULTIPLY ->
          z.contains(Interval.ZERO) && y.contains(Interval.ZERO) ? Interval.ALL : z.dividedBy(y);
      case DIVIDE -> dividends(z, y);
      case REMAINDER ->
          z.low().signum() > 0
              ? Interval.atLeast(z.low())
              : z.high().signum() < 0 ? Interval.atMost(z.high()) : Interval.ALL;
      case SHIFT_RIGHT ->
          Operator.SHIFT_LEFT
              .apply(z.plus(Interval.of(0, 1)), y)
              .meet(
                  Interval.atMost(
                      Operator.SHIFT_LEFT
                          .apply(z.plus(Interval.ONE), y)
                          .high()
                          .subtract(BigInteger.ONE)));
      case MIN -> Interval.atLeast(z.low());
      case MAX -> Interval.atMost(z.high());
      case ABS -> z.section(z.negate());
      default -> Interval.ALL;
    };
  }

  /** The products, enlarged by a remainder, which has the dividend's sign. */
  private static Interval dividends(Interval quotients, Interval divisors) {
    Interval products = quotients.times(divisors);
    BigInteger remainder = divisors.magnitude().subtract(BigInteger.ONE);
    return new Interval(
        products.low().signum() > 0 ? products.low() : products.low().subtract(remainder),
        products.high().signum() < 0 ? products.high() : products.high().add(remainder));
  }

  /** The values of y for which {@code x op y} may be z. */
  private static Interval rightOperand(Operator operator, Interval z, Interval x) {
    return switch (operator) {
      case ADD, MULTIPLY, MIN, MAX -> leftOperand(operator, z, x);
      case SUBTRACT -> x.minus(z);
      case DIVIDE ->
          z.contains(Interval.ZERO) ? Interval.ALL : x.dividedBy(z).section(Interval.ZERO);
      default -> Interval.ALL;
    };
  }
}
