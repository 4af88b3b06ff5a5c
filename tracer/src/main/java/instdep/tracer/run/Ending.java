package instdep.tracer.run;

import java.io.Serializable;

/**
 * How a run ended.
 *
 * @param text a clause about the program, such as "it called exit(3)"
 */
public record Ending(Kind kind, String text) implements Serializable {
  /** All but {@code RETURNED} and {@code EXITED} leave part of the program unobserved. */
  public enum Kind {
    RETURNED,
    THREW,
    EXITED,
    TIMEOUT,
    ACCESS_LIMIT,
    OUT_OF_SPACE
  }
}
