package instdep.tracer.run;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A node of the tree that a run unfolds: an activation, one run of a loop, or one iteration. The
 * open scopes are the path from the root to the present moment. Compared by identity.
 */
public final class RunNode {
  /** The name under which an activation holds the value that it returns. */
  public static final String RESULT = "$result";

  /** What a scope stands for. The children of a loop are its iterations. */
  public enum Kind {
    ACTIVATION,
    LOOP,
    ITERATION
  }

  /** The value that a local holds, with the assignment and the scope that gave it. */
  public record Local(ProbePoint assignment, @Nullable Object value, RunNode scope) {}

  private final Kind kind;
  private final ProbePoint point;
  private final @Nullable RunNode parent;
  private final RunNode activation;
  private final @Nullable ProbePoint call;
  private final int count;
  private final int depth;
  private @Nullable Map<String, Local> locals;
  private @Nullable Object self;
  private boolean open = true;

  /** When it opened. */
  final long start;

  /** How many operations were pending when it opened. */
  final int base;

  /** The innermost piece of a class initializer that is running. */
  final @Nullable RunNode initializer;

  RunNode(
      Kind kind,
      ProbePoint point,
      @Nullable RunNode parent,
      @Nullable ProbePoint call,
      int count,
      long start,
      int base) {
    this.kind = kind;
    this.point = point;
    this.parent = parent;
    this.call = call;
    this.count = count;
    this.start = start;
    this.base = base;
    activation = kind == Kind.ACTIVATION || parent == null ? this : parent.activation;
    depth = parent == null ? 0 : parent.depth + 1;
    if (point.kind() == ProbePoint.Kind.CLASS_INITIALIZER) {
      initializer = this;
    } else {
      initializer = parent == null ? null : parent.initializer;
    }
  }

  public Kind kind() {
    return kind;
  }

  /** The routine or the loop. */
  public ProbePoint point() {
    return point;
  }

  public @Nullable RunNode parent() {
    return parent;
  }

  /** The activation that it belongs to, which may be itself. */
  public RunNode activation() {
    return activation;
  }

  /** For an activation, the call that started it; null where Java did so unasked. */
  public @Nullable ProbePoint call() {
    return call;
  }

  /** For an iteration, how many came before it. */
  public int count() {
    return count;
  }

  /** How many scopes enclose it. */
  public int depth() {
    return depth;
  }

  /** The {@code this} of the activation, while that is open. */
  public @Nullable Object self() {
    return activation.self;
  }

  /** The local of that name which was assigned last, while the activation is open. */
  public @Nullable Local local(String name) {
    return activation.locals == null ? null : activation.locals.get(name);
  }

  void bind(@Nullable Object receiver) {
    self = receiver;
  }

  void assign(ProbePoint assignment, @Nullable Object value) {
    if (activation.locals == null) {
      activation.locals = new HashMap<>();
    }
    activation.locals.put(assignment.name(), new Local(assignment, value, this));
  }

  public boolean isOpen() {
    return open;
  }

  /** Closes the scope, and lets go of the program's objects. */
  void close() {
    open = false;
    locals = null;
    self = null;
  }

  /** Whether the initializer of the class is running. */
  boolean isInitializing(String className) {
    for (RunNode piece = initializer;
        piece != null;
        piece = piece.parent == null ? null : piece.parent.initializer) {
      if (piece.point.owner().equals(className)) {
        return true;
      }
    }
    return false;
  }
}
