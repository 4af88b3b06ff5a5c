package instdep.frontend.effects;

import instdep.model.Diagnostic;

/** An effects file that cannot be read or is malformed. */
public final class EffectsException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Diagnostic diagnostic;

  EffectsException(String file, int line, int column, String message) {
    super(file + (line == 0 ? "" : ":" + line + ":" + column) + ": " + message);
    diagnostic = new Diagnostic(Diagnostic.Severity.ERROR, file, line, column, message);
  }

  /** The fault and its position. */
  public Diagnostic diagnostic() {
    return diagnostic;
  }
}
