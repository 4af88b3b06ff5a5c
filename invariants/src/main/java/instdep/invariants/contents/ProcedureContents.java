package instdep.invariants.contents;

import instdep.model.Stmt;
import java.util.List;

/** What the arrays of one procedure contain, in terms of the Java locals that are in use. */
public final class ProcedureContents {
  ProcedureContents() {}

  /**
   * What holds whenever the statement starts. For a loop's invariant, ask at its first statement.
   */
  public List<ContentFact> before(Stmt statement) {
    return List.of();
  }

  /** What holds of the parameters whenever the procedure returns. */
  public List<ContentFact> atExit() {
    return List.of();
  }
}
