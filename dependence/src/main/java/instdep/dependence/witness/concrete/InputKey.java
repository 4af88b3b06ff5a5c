package instdep.dependence.witness.concrete;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Names an input, or a choice about one, alike in every run: the steps of {@code p0.left.value}.
 * Most inputs are never looked at, so a key shares its prefix and is not spelled out.
 */
public final class InputKey {
  private static final String LENGTH = "length";

  private final @Nullable InputKey prefix;
  private final Object last;
  private int hash;

  private InputKey(@Nullable InputKey prefix, Object last) {
    this.prefix = prefix;
    this.last = last;
  }

  /** The key of a parameter of the root. */
  public static InputKey parameter(int index) {
    return of(index);
  }

  /** A key of one step, which is compared by its value. */
  static InputKey of(Object step) {
    return new InputKey(null, step);
  }

  InputKey then(Object step) {
    return new InputKey(this, step);
  }

  /** The key of this array's length, or of this collection's size. */
  public InputKey length() {
    return then(LENGTH);
  }

  boolean isLength() {
    return prefix != null && last.equals(LENGTH);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof InputKey key
            && last.equals(key.last)
            && Objects.equals(prefix, key.prefix));
  }

  @Override
  public int hashCode() {
    if (hash == 0) {
      hash = 31 * (prefix == null ? 1 : prefix.hashCode()) + last.hashCode();
    }
    return hash;
  }

  @Override
  public String toString() {
    return prefix == null ? last.toString() : prefix + "." + last;
  }
}
