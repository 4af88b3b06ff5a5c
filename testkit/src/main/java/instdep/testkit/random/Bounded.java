package instdep.testkit.random;

import java.util.stream.IntStream;

/** An {@code int} expression, and bounds that its value keeps in every run. */
record Bounded(String text, int min, int max) {
  static Bounded of(int value) {
    return new Bounded(Integer.toString(value), value, value);
  }

  Bounded named(String name) {
    return new Bounded(name, min, max);
  }

  Bounded plus(int amount) {
    return amount == 0
        ? this
        : new Bounded(
            text + (amount < 0 ? " - " : " + ") + Math.abs(amount), min + amount, max + amount);
  }

  Bounded plus(Bounded other) {
    return new Bounded(text + " + " + other.text, min + other.min, max + other.max);
  }

  Bounded minus(Bounded other) {
    return new Bounded(text + " - " + other.operand(), min - other.max, max - other.min);
  }

  Bounded times(Bounded other) {
    var corners =
        IntStream.of(min * other.min, min * other.max, max * other.min, max * other.max)
            .summaryStatistics();
    return new Bounded(operand() + " * " + other.operand(), corners.getMin(), corners.getMax());
  }

  Bounded over(int divisor) {
    return new Bounded(operand() + " / " + divisor, min / divisor, max / divisor);
  }

  Bounded modulo(int divisor) {
    return new Bounded(operand() + " % " + divisor, min < 0 ? 1 - divisor : 0, divisor - 1);
  }

  /** An expression whose value has no more bits than this one's and is not negative. */
  Bounded bitwise(String operation) {
    Bounded positive = min < 0 ? plus(-min) : this;
    return new Bounded("(" + positive.operand() + " " + operation + ")", 0, 2 * positive.max + 1);
  }

  /** The expression, shifted or folded as far as needed to index that many cells. */
  String within(int size) {
    Bounded shifted = min < 0 ? plus(-min) : this;
    return (shifted.max < size ? shifted : shifted.modulo(size)).text;
  }

  /** The text, safe to use as an operand of any operator. */
  String operand() {
    return text.matches("[\\w.]+") ? text : "(" + text + ")";
  }
}
