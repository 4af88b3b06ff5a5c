package instdep.api;

import java.util.Objects;
import java.util.function.Predicate;

/**
 * What {@link Codebase#invariants} covers. Start from {@link #defaults}; each change gives a new
 * object.
 */
public final class InvariantOptions {
  private final boolean strict;
  private final Predicate<Method> methods;

  private InvariantOptions(boolean strict, Predicate<Method> methods) {
    this.strict = strict;
    this.methods = methods;
  }

  /** Every method, with integers that wrap around as in Java. */
  public static InvariantOptions defaults() {
    return new InvariantOptions(false, method -> true);
  }

  /**
   * Whether overflow, and a narrowing cast that changes its value, count as failures. If so, each
   * gets checks, and the results say nothing of a run after its first overflow.
   */
  public InvariantOptions withStrictOverflow(boolean isFailure) {
    return new InvariantOptions(isFailure, methods);
  }

  /** Reports on the accepted methods alone. Their invariants still rest on all the sources. */
  public InvariantOptions withMethods(Predicate<Method> accepted) {
    return new InvariantOptions(strict, Objects.requireNonNull(accepted));
  }

  boolean strict() {
    return strict;
  }

  Predicate<Method> methods() {
    return methods;
  }
}
