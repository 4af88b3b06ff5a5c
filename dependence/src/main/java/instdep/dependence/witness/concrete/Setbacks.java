package instdep.dependence.witness.concrete;

import instdep.model.Procedure;
import java.util.HashMap;
import java.util.Map;

/**
 * The classes, constructors and factories that have let down the runs for one procedure, by
 * throwing or by taking many steps to build an input.
 */
public final class Setbacks {
  /** By the procedure, and by its class: the failures less the successes. */
  private final Map<Object, Integer> counts = new HashMap<>();

  void note(Procedure builder, boolean hasFailed) {
    if (builder.kind() != Procedure.Kind.CLASS_INITIALIZER) {
      counts.merge(builder, hasFailed ? 1 : -1, Integer::sum);
      counts.merge(builder.owner(), hasFailed ? 1 : -1, Integer::sum);
    }
  }

  /** Positive for a class or a procedure that has failed more often than not. */
  int of(Object alternative) {
    return counts.getOrDefault(alternative, 0);
  }
}
