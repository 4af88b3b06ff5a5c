package instdep.model;

/** A message about the input. Line and column are 0 where there is no position. */
public record Diagnostic(Severity severity, String file, int line, int column, String message) {
  /** An error means that some input was not analysed. */
  public enum Severity {
    ERROR,
    WARNING
  }
}
