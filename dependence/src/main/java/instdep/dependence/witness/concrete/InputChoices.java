package instdep.dependence.witness.concrete;

import instdep.model.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The inputs of one run, each a number under a key. A run that misses its aim blames some of them,
 * and {@link #repaired} changes one of those for the next. The same seed gives the same choices.
 */
public final class InputChoices {
  private static final int TAINT_BITS = 60;

  private final SplittableRandom random;
  private final int size;
  private final boolean isPlain;
  private final Map<InputKey, Long> preset;

  /** Each choice has its own bit for a taint. */
  private final Map<InputKey, Datum.Whole> chosen = new LinkedHashMap<>();

  private @Nullable Setbacks avoided;
  private long blamed;
  private long distance;

  /** Whether an operation does better with a small or a large integer. */
  enum Lean {
    SMALL,
    LARGE,
    ANY
  }

  /**
   * Creates the choices.
   *
   * @param size the usual length of an array, and number of iterations
   * @param preset values that are given
   */
  public InputChoices(long seed, int size, Map<InputKey, Long> preset) {
    this.random = new SplittableRandom(seed);
    this.size = size;
    this.isPlain = seed == 0;
    this.preset = new HashMap<>(preset);
  }

  /** Whether the run made no choice, so that another would go the same way. */
  public boolean isEmpty() {
    return chosen.isEmpty();
  }

  /** These choices but for one that is to blame; null if none is. */
  public @Nullable InputChoices repaired() {
    if (blamed == 0) {
      return null;
    }
    List<InputKey> suspects = new ArrayList<>();
    Map<InputKey, Long> next = new HashMap<>();
    chosen.forEach(
        (key, choice) -> {
          next.put(key, choice.value());
          if ((choice.taint() & blamed) != 0) {
            suspects.add(key);
          }
        });
    if (suspects.isEmpty()) {
      return null;
    }
    InputKey key = suspects.get(random.nextInt(suspects.size()));
    if (distance == 0 || Math.abs(distance) > 4096 || random.nextInt(4) == 0) {
      next.remove(key);
    } else {
      long shift = Math.abs(distance) + random.nextInt(3);
      long value = next.getOrDefault(key, 0L);
      boolean down = value >= Math.abs(distance) && !key.isLength() && coin();
      next.put(key, down ? Math.max(0, value - shift) : value + shift);
    }
    return new InputChoices(random.nextLong(), size, next);
  }

  /** Has the choices that are still open prefer what has had no setbacks. */
  public void avoid(Setbacks setbacks) {
    avoided = setbacks;
  }

  public int size() {
    return size;
  }

  /**
   * Whether objects are taken as their constructors leave them, which is cheap and often enough.
   */
  boolean isPlain() {
    return isPlain;
  }

  boolean coin() {
    return random.nextBoolean();
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  /** Notes that the run went wrong on a value with this taint, which was off by the distance. */
  void blame(long taint, long by) {
    if (taint != 0) {
      blamed = taint;
      distance = by;
    }
  }

  /** The number under the key: the preset one, or else the proposal. */
  Datum.Whole choose(InputKey key, LongSupplier proposal) {
    Datum.Whole choice = chosen.get(key);
    if (choice == null) {
      Long given = preset.get(key);
      long value = given == null ? proposal.getAsLong() : given;
      choice = new Datum.Whole(value, 1L << (chosen.size() % TAINT_BITS));
      chosen.put(key, choice);
    }
    return choice;
  }

  /** One of several alternatives, which a failure of the run may then be blamed on. */
  <T> T pick(InputKey key, List<T> alternatives) {
    if (alternatives.size() == 1) {
      return alternatives.get(0);
    }
    Datum.Whole index = choose(key, () -> draw(alternatives));
    return alternatives.get(Math.floorMod(index.value(), alternatives.size()));
  }

  private int draw(List<?> alternatives) {
    int best = below(alternatives.size());
    for (int i = 1; i < RunLimits.DRAWS && setbacks(alternatives.get(best)) > 0; i++) {
      int other = below(alternatives.size());
      best = setbacks(alternatives.get(other)) < setbacks(alternatives.get(best)) ? other : best;
    }
    return best;
  }

  private int setbacks(Object alternative) {
    return avoided == null ? 0 : avoided.of(alternative);
  }

  /** Gives an input of a primitive type the proposed value, unless another is preset. */
  Datum fix(LazyInput input, Type.Primitive type, double proposal) {
    if (input.role == LazyInput.Role.MEMBER && type != Type.Primitive.BOOLEAN) {
      input.value = ConcreteArithmetic.convert(new Datum.Whole(input.least, Datum.DATA), type);
      return input.value;
    }
    boolean real = type.isFloating();
    Datum.Whole choice =
        choose(input.key, () -> real ? Double.doubleToLongBits(proposal) : (long) proposal);
    long taint =
        choice.taint()
            | input.origin
            | (real || input.role == LazyInput.Role.ELEMENT ? Datum.DATA : 0);
    Datum value =
        real
            ? new Datum.Real(Double.longBitsToDouble(choice.value()), taint)
            : type == Type.Primitive.BOOLEAN
                ? new Datum.Whole(choice.value() & 1, taint)
                : new Datum.Whole(Math.max(input.least, choice.value()), taint);
    input.value = ConcreteArithmetic.convert(value, type);
    return input.value;
  }

  /** A small value such as real data have. */
  double usual(LazyInput input, Type.Primitive type, Lean lean) {
    if (type == Type.Primitive.BOOLEAN) {
      return below(2);
    } else if (input.role == LazyInput.Role.FRACTION) {
      return (1 + below(31)) / 32.0;
    } else if (type.isFloating()) {
      return (1 + below(31)) / (below(5) == 0 ? -16.0 : 16.0);
    } else if (input.role == LazyInput.Role.LENGTH) {
      return size;
    } else if (input.role == LazyInput.Role.ELEMENT) {
      return below(size);
    }
    boolean small = (lean == Lean.ANY || below(6) == 0) ? coin() : lean == Lean.SMALL;
    return small ? below(3) : size - below(2);
  }

  /**
   * A value for which the input lies on the given side of a bound: above it for a positive side.
   *
   * @param far whether to leave room, as for the iterations of a loop
   */
  double beside(LazyInput input, Type.Primitive type, double bound, int side, boolean far) {
    double usual = usual(input, type, far ? (side > 0 ? Lean.LARGE : Lean.SMALL) : Lean.ANY);
    if (input.role == LazyInput.Role.FRACTION && (bound <= 0 || bound >= 1)) {
      return usual;
    } else if (input.role == LazyInput.Role.FRACTION) {
      return bound + side * usual * (side > 0 ? 1 - bound : bound);
    } else if (side == 0) {
      return bound;
    } else if (side * (usual - bound) > (far ? 2 : 0)) {
      return usual;
    } else if (side < 0 && bound > 0) {
      return type.isFloating() ? bound / 2 : far ? 0 : bound - 1;
    }
    return bound + side * (far ? size : 1);
  }
}
