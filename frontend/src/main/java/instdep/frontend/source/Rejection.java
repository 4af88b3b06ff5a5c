package instdep.frontend.source;

import instdep.model.Diagnostic;
import instdep.model.SourceFile;

/** Why a file cannot be analysed. */
final class Rejection extends Exception {
  private static final long serialVersionUID = 1;
  private static final int NOWHERE = -1;

  private final int offset;

  /** A fault of the file as a whole. */
  Rejection(String message) {
    this(NOWHERE, message);
  }

  /** A fault at an offset in the decoded text. */
  Rejection(int offset, String message) {
    super(message, null, false, false);
    this.offset = offset;
  }

  Diagnostic in(SourceFile file) {
    boolean placed = offset != NOWHERE;
    return new Diagnostic(
        Diagnostic.Severity.ERROR,
        file.path(),
        placed ? file.line(offset) : 0,
        placed ? file.column(offset) : 0,
        String.valueOf(getMessage()));
  }
}
