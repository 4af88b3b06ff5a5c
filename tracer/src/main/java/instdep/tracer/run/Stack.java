package instdep.tracer.run;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The open scopes, and the operations in them whose operands are being evaluated. */
final class Stack {
  /** Deep enough for any recursion that a default thread survives. */
  static final int MAX_DEPTH = 200_000;

  /** An access or call that has begun, with the operands that it has so far. */
  static final class Operation {
    final ProbePoint point;
    final List<@Nullable Object> arguments = new ArrayList<>(0);
    @Nullable Object object;
    int index;

    /** Whether code of the sources has run on its behalf. */
    boolean entered;

    Operation(ProbePoint point) {
      this.point = point;
    }
  }

  /** A state to come back to. */
  record Mark(RunNode scope, int operations) {}

  private final List<RunNode> scopes = new ArrayList<>();
  private final List<Operation> operations = new ArrayList<>();
  private final Observer observer;
  private long clock;

  Stack(ProbePoint root, Observer observer) {
    this.observer = observer;
    scopes.add(new RunNode(RunNode.Kind.ACTIVATION, root, null, null, 0, tick(), 0));
  }

  long tick() {
    return ++clock;
  }

  RunNode top() {
    return scopes.get(scopes.size() - 1);
  }

  Mark mark() {
    return new Mark(top(), operations.size());
  }

  /** The open scope just inside the given one. */
  RunNode inside(RunNode scope) {
    return scopes.get(scope.depth() + 1);
  }

  /**
   * The side of a fork on which the present moment lies: the iteration of a loop, else the
   * activation that the fork's own has called, if any.
   */
  @Nullable RunNode sideOf(RunNode fork) {
    for (int depth = fork.depth() + 1; depth < scopes.size(); depth++) {
      RunNode scope = scopes.get(depth);
      if (fork.kind() == RunNode.Kind.LOOP || scope.kind() == RunNode.Kind.ACTIVATION) {
        return scope;
      }
    }
    return null;
  }

  /** Opens an activation on behalf of the call that the innermost scope is making, if any. */
  RunNode activate(ProbePoint routine) {
    Operation last = operations.size() > top().base ? operation() : null;
    boolean called =
        last != null
            && routine.kind() == ProbePoint.Kind.ROUTINE
            && (last.point.kind() == ProbePoint.Kind.CALL
                || last.point.kind() == ProbePoint.Kind.LIBRARY_CALL);
    if (last == null || !called) {
      return open(RunNode.Kind.ACTIVATION, routine, null, 0, tick());
    }
    last.entered = true;
    return open(RunNode.Kind.ACTIVATION, routine, last.point, 0, tick());
  }

  /** Opens the next iteration of the loop that was started at the mark. */
  RunNode iterate(ProbePoint loop, Mark mark) {
    int count = 0;
    if (top() == mark.scope()) {
      open(RunNode.Kind.LOOP, loop, null, 0, tick());
    } else {
      RunNode run = inside(mark.scope());
      count = inside(run).count() + 1;
      unwind(new Mark(run, mark.operations()));
    }
    return open(RunNode.Kind.ITERATION, loop, null, count, tick());
  }

  private RunNode open(
      RunNode.Kind kind, ProbePoint point, @Nullable ProbePoint call, int count, long start) {
    if (scopes.size() > MAX_DEPTH) {
      throw new Halt(
          Ending.Kind.OUT_OF_SPACE, "its calls and loops nested more than " + MAX_DEPTH + " deep");
    }
    RunNode scope = new RunNode(kind, point, top(), call, count, start, operations.size());
    scopes.add(scope);
    return scope;
  }

  /** Closes all that was opened or begun since the mark. */
  void unwind(Mark mark) {
    while (scopes.size() > mark.scope().depth() + 1) {
      RunNode scope = scopes.remove(scopes.size() - 1);
      observer.closed(scope);
      scope.close();
    }
    while (operations.size() > mark.operations()) {
      finish();
    }
  }

  Operation begin(ProbePoint point) {
    Operation operation = new Operation(point);
    operations.add(operation);
    return operation;
  }

  Operation operation() {
    return operations.get(operations.size() - 1);
  }

  Operation finish() {
    return operations.remove(operations.size() - 1);
  }
}
