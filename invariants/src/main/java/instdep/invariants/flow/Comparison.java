package instdep.invariants.flow;

import java.math.BigInteger;
import java.util.Set;

/** A test on two operands. */
public record Comparison(Operand left, Relation relation, Operand right) {
  /** How the left operand compares with the right. */
  public enum Relation {
    LESS("<", ">"),
    AT_MOST("<=", ">="),
    EQUAL("==", "=="),
    DIFFERENT("!=", "!=");

    private final String symbol;
    private final String mirrored;

    Relation(String symbol, String mirrored) {
      this.symbol = symbol;
      this.mirrored = mirrored;
    }
  }

  public static Comparison atMost(Operand smaller, Operand larger) {
    return new Comparison(smaller, Relation.AT_MOST, larger);
  }

  /** Holds for true, for an object, and for a usable divisor. */
  public static Comparison nonZero(Operand operand) {
    return new Comparison(operand, Relation.DIFFERENT, Operand.Constant.ZERO);
  }

  public Comparison negate() {
    return switch (relation) {
      case LESS -> atMost(right, left);
      case AT_MOST -> new Comparison(right, Relation.LESS, left);
      case EQUAL -> new Comparison(left, Relation.DIFFERENT, right);
      case DIFFERENT -> new Comparison(left, Relation.EQUAL, right);
    };
  }

  /** Those values of {@code left - right} for which it holds, as far as an interval can tell. */
  public Interval passing(Interval differences) {
    return switch (relation) {
      case LESS -> differences.meet(Interval.atMost(BigInteger.ONE.negate()));
      case AT_MOST -> differences.meet(Interval.atMost(BigInteger.ZERO));
      case EQUAL -> differences.meet(Interval.ZERO);
      case DIFFERENT -> differences.without(Interval.ZERO);
    };
  }

  /** Writes it as Java, with a constant on the right. */
  @Override
  public String toString() {
    if (left.equals(right) && (left.mayBeUnset() || left instanceof Operand.Constant)) {
      return left.mayBeUnset()
          ? left + " is assigned"
          : Boolean.toString(!passing(Interval.ZERO).isEmpty());
    }
    boolean mirror = left instanceof Operand.Constant && !(right instanceof Operand.Constant);
    Operand first = mirror ? right : left;
    Operand second = mirror ? left : right;
    if (first instanceof Slot slot && !slot.isNumber() && second instanceof Operand.Constant) {
      boolean holdsForOne =
          !(mirror
                  ? passing(second.range().minus(Interval.ONE))
                  : passing(Interval.ONE.minus(second.range())))
              .isEmpty();
      return slot.kind() == Slot.Kind.BOOLEAN
          ? (holdsForOne ? "" : "!") + slot
          : slot + (holdsForOne ? " != null" : " == null");
    }
    return side(first) + " " + (mirror ? relation.mirrored : relation.symbol) + " " + side(second);
  }

  private static String side(Operand operand) {
    boolean bindsLoosely =
        operand instanceof Operand.Operation operation
            && Set.of(Operator.AND, Operator.OR, Operator.XOR).contains(operation.operator());
    return bindsLoosely ? "(" + operand + ")" : operand.toString();
  }
}
