package instdep.transducers;

/**
 * The limits of the constructions, which need not end by themselves. Past one, no binding is given.
 */
public final class TransducerBudgets {
  /** States of one transducer: a variable that is scaled at each call has no end of them. */
  public static final int STATES = 1000;

  /** Variables in one star, whose cost is cubic in them. */
  public static final int DIMENSION = 64;

  /** Steps that a variable may hold; past it they are taken to grow without end. */
  public static final int HELD_STEPS = 6;

  /** Values that a variable may be known to choose among; each branch may double them. */
  public static final int CASES = 16;

  /** The longest way through the heap that one variable stands for. */
  public static final int HEAP_STEPS = 32;

  /** How deeply calls of helpers such as {@code left(i)} or a getter are followed. */
  public static final int HELPER_DEPTH = 2;

  /** Variables in such a helper. */
  public static final int HELPER_SIZE = 16;

  private TransducerBudgets() {}
}
