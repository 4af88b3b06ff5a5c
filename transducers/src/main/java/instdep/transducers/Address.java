package instdep.transducers;

import instdep.model.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * An element of the monoid of addresses. Integer vectors add, words over fields concatenate, and a
 * nested structure concatenates its levels, of which adjacent vectors add.
 */
public record Address(List<Level> levels) {
  public static final Address NEUTRAL = new Address(List.of());

  /** A vector, or one letter of a field word. */
  public sealed interface Level {}

  /** Subscripts, outermost first. Vectors of different lengths add with their last ones aligned. */
  public record Vector(List<Long> components) implements Level {
    Vector plus(Vector other) {
      if (components.size() < other.components.size()) {
        return other.plus(this);
      }
      List<Long> sum = new ArrayList<>(components);
      int shift = sum.size() - other.components.size();
      for (int i = shift; i < sum.size(); i++) {
        sum.set(i, sum.get(i) + other.components.get(i - shift));
      }
      return new Vector(List.copyOf(sum));
    }

    @Override
    public String toString() {
      String text = components.stream().map(String::valueOf).collect(Collectors.joining(","));
      return components.size() == 1 ? text : "(" + text + ")";
    }
  }

  /** A field. */
  public record Letter(Field field) implements Level {
    @Override
    public String toString() {
      return field.name();
    }
  }

  /** The vector of one component. */
  public static Address of(long offset) {
    return offset == 0 ? NEUTRAL : new Address(List.of(new Vector(List.of(offset))));
  }

  /** The product of the factors, from left to right. */
  public static Address product(Iterable<Address> factors) {
    List<Level> levels = new ArrayList<>();
    for (Address factor : factors) {
      for (Level level : factor.levels) {
        int last = levels.size() - 1;
        if (last >= 0
            && level instanceof Vector added
            && levels.get(last) instanceof Vector before) {
          levels.set(last, before.plus(added));
        } else {
          levels.add(level);
        }
      }
    }
    return new Address(List.copyOf(levels));
  }

  public boolean isNeutral() {
    return levels.isEmpty();
  }

  /** The integer that a vector of one component stands for. */
  public long offset() {
    return isNeutral() ? 0 : ((Vector) levels.get(0)).components().get(0);
  }

  /** Such as {@code (2,9).right.left.3}; the neutral element is {@code 0}. */
  @Override
  public String toString() {
    return isNeutral()
        ? "0"
        : levels.stream().map(Level::toString).collect(Collectors.joining("."));
  }
}
