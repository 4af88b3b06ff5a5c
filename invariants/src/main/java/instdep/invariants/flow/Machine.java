package instdep.invariants.flow;

import instdep.model.Type;
import java.math.BigInteger;

/**
 * The arithmetic of the analysed program.
 *
 * @param intBits the width of {@code int}
 * @param strict whether overflow, and a narrowing cast that changes the value, are errors
 */
public record Machine(int intBits, boolean strict) {
  public static final Machine JAVA = new Machine(Integer.SIZE, false);

  /** The values of a type. False and null are 0; true and every object are 1. */
  public Interval range(Type type) {
    if (type == Type.Primitive.INT) {
      return Interval.signed(intBits);
    }
    return type instanceof Type.Primitive primitive && type.isIntegral()
        ? Interval.of(primitive.min(), primitive.max())
        : Interval.of(0, 1);
  }

  /** The lengths that an array can have. */
  public Interval lengths() {
    return new Interval(BigInteger.ZERO, Interval.signed(intBits).high());
  }
}
