package instdep.tracer.run;

import instdep.model.Span;
import org.jspecify.annotations.Nullable;

/** Is told of a run as it happens, on the program's thread. Code that it calls is not recorded. */
public interface Observer {
  /** A statement, or the arguments of a call, are about to be evaluated. */
  default void reached(ProbePoint point, RunNode scope) {}

  /** A loop is about to run, its initialization included. */
  default void startsLoop(ProbePoint loop, RunNode scope) {}

  /** An iteration has started. It includes the loop's test, so the last may have no body. */
  default void startsIteration(RunNode iteration) {}

  /** The iteration has passed the loop's test. */
  default void startsBody(RunNode iteration) {}

  /** A library object shows the cells of another, as a sublist does. */
  default void viewed(Object view, Object base) {}

  default void closed(RunNode scope) {}

  /** A jump, or an exception that the same activation catches, ends a loop early. */
  default void cutShort(RunNode loop, Span cause) {}

  /** A local is about to be given a value. */
  default void assigns(ProbePoint assignment, RunNode scope) {}

  /**
   * A local has been given a value. What a method is about to return is in {@link RunNode#RESULT}.
   */
  default void assigned(ProbePoint assignment, RunNode scope) {}

  /** An exception is leaving the activation. */
  default void threw(RunNode activation) {}

  /** A local is read whose value comes from an earlier iteration of an open loop. */
  default void carried(Conflict conflict) {}

  /** A local is read whose value comes from an iteration of a loop that has ended. */
  default void outlived(ProbePoint loop, Conflict conflict) {}

  /** A cell is read or written. The object and key are as in a {@link Conflict}. */
  default void accessed(
      ProbePoint access, RunNode scope, @Nullable Object object, Object key, boolean write) {}

  /**
   * The present access conflicts with an earlier one. Each cell reports every pair of points at
   * least once for each open fork.
   */
  default void conflict(Conflict conflict) {}
}
