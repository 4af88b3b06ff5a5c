package instdep.invariants;

/** The limits of the range, pointer and content analyses. Past one, fewer facts are stated. */
public final class InvariantBudgets {
  // Flow graphs

  /** Levels of inlined calls, each of which multiplies the graph. */
  public static final int INLINE_DEPTH = 3;

  /** No call is inlined once the graph has this many nodes. */
  public static final int INLINE_NODES = 1500;

  /** A call with more targets has an unknown result. */
  public static final int TARGETS = 8;

  /** Statements of a callee that is inlined: accessors and small helpers. */
  public static final int INLINE_STATEMENTS = 24;

  /** Loads that are remembered, each in a variable of every state. */
  public static final int LOADS = 48;

  // Ranges

  /** Backward passes. Two nearly always reach the fixpoint. */
  public static final int BACKWARD_PASSES = 5;

  /** Nodes solved again, in all, to find the early checks that save nothing. */
  public static final int PRUNING_NODES = 4_000;

  /** Past this size, consequences by transitivity are no longer added. */
  public static final int CLOSED_DIFFERENCES = 300;

  // Array contents, where closing a zone is cubic in its variables

  /**
   * Each level of a nest multiplies the work about tenfold, so only the innermost get invariants.
   */
  public static final int NEST_HEIGHT = 2;

  /** States kept apart along branches before they are joined. */
  public static final int PATHS = 16;

  /** A zone with more variables is joined by itself, which drops the dead ones. */
  public static final int ZONE_VARIABLES = 220;

  /** Statements of a callee that is interpreted anew at each call. */
  public static final int CALLEE_STATEMENTS = 400;

  /** Callers that are interpreted to find a method's entry state. */
  public static final int CALLERS = 8;

  /** Fragments of arrays in one state, each a variable of its zone. */
  public static final int FRAGMENTS = 160;

  /** Integer variables to keep; the oldest give way. */
  public static final int SCALARS = 40;

  /** Bounds for one series; the oldest marks give way. */
  public static final int BOUNDS = 16;

  /** Relations between arrays, each of which adds a series of fragments. */
  public static final int RELATIONS = 12;

  /** Larger expressions are not evaluated, as each choice in one doubles the states. */
  public static final int CHOICES = 5;

  private InvariantBudgets() {}
}
