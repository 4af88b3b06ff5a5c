package instdep.api;

import java.util.Locale;

/** A message about the input, such as a syntax error. */
public final class Diagnostic {
  /** How much was lost. */
  public enum Severity {
    /** Some input was not analysed. */
    ERROR,
    /** All was analysed, though perhaps not as the user meant. */
    WARNING
  }

  private final instdep.model.Diagnostic diagnostic;

  Diagnostic(instdep.model.Diagnostic diagnostic) {
    this.diagnostic = diagnostic;
  }

  /** Whether input was lost. */
  public Severity severity() {
    return Severity.valueOf(diagnostic.severity().name());
  }

  /** The path of the input that it is about. */
  public String file() {
    return diagnostic.file();
  }

  /** The line, from 1; 0 if the message is about the whole file. */
  public int line() {
    return diagnostic.line();
  }

  /** The column, from 1; 0 if there is none. */
  public int column() {
    return diagnostic.column();
  }

  /** The cause, on one line. */
  public String message() {
    return diagnostic.message();
  }

  /** The form that compilers use: {@code Bad.java:3:9: error: ...}. */
  @Override
  public String toString() {
    String place = file() + (line() > 0 ? ":" + line() : "") + (column() > 0 ? ":" + column() : "");
    return place + ": " + severity().name().toLowerCase(Locale.ROOT) + ": " + message();
  }
}
