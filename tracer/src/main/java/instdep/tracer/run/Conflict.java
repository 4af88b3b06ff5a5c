package instdep.tracer.run;

import org.jspecify.annotations.Nullable;

/**
 * Two accesses to one cell, at least one of them a write.
 *
 * @param fork the innermost scope that holds both: a loop if they are in two of its iterations
 * @param object what the cell is part of; null for a static field, a local and the output
 * @param key an index, or the name of a field, a local or a hidden state
 * @param direct whether the sink reads the very value that the source wrote
 * @param fresh whether the object was made by the source's side, so that the sink was handed it
 */
public record Conflict(
    Kind kind,
    Side source,
    Side sink,
    RunNode fork,
    @Nullable Object object,
    Object key,
    boolean direct,
    boolean fresh) {
  /** Write then read, read then write, or two writes. */
  public enum Kind {
    FLOW,
    ANTI,
    OUTPUT
  }

  /**
   * One access.
   *
   * @param scope where it ran
   * @param call the call in the fork's activation that led to it; null if that activation made the
   *     access itself, or if Java ran the code unasked
   */
  public record Side(ProbePoint access, RunNode scope, @Nullable ProbePoint call) {}

  /** Whether the accesses are in two iterations of the fork. */
  public boolean isCarried() {
    return fork.kind() == RunNode.Kind.LOOP;
  }

  /** The cell in words. */
  public String cell() {
    if (object == null) {
      return key.toString();
    }
    String type = object.getClass().getSimpleName();
    String holder = type.isEmpty() ? "object" : type;
    return (key instanceof Integer ? "element " : "") + key + " of one " + holder;
  }
}
