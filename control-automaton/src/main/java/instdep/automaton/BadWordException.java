package instdep.automaton;

/** Text that is no control word of the program. The message is one line, for the user. */
public final class BadWordException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  BadWordException(String message) {
    super(message);
  }
}
