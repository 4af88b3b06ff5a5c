package instdep.api;

/**
 * A request that cannot be answered, such as one for a method that the sources lack. The message is
 * one line, written for the user. Faults in single source files are {@link Diagnostic}s instead.
 */
public final class InstdepException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates an exception whose message names the cause. */
  public InstdepException(String message) {
    super(message);
  }

  /** Creates an exception that words a lower-level failure for the user. */
  public InstdepException(String message, Throwable cause) {
    super(message, cause);
  }
}
