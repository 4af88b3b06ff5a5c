package instdep.invariants.contents;

import instdep.model.Stmt;
import instdep.model.derived.LiveRanges;
import java.util.List;

/** What the arrays of one procedure contain, in terms of the Java locals that are in use. */
public final class ProcedureContents {
  private final ContentAnalysis analysis;
  private final ContentAnalysis.Result result;

  ProcedureContents(ContentAnalysis analysis, ContentAnalysis.Result result) {
    this.analysis = analysis;
    this.result = result;
  }

  /**
   * What holds whenever the statement starts. For a loop's invariant, ask at its first statement.
   */
  public List<ContentFact> before(Stmt statement) {
    return describe(
        result.before().getOrDefault(statement, List.of()), result.liveness().start(statement));
  }

  /** What holds of the parameters whenever the procedure returns. */
  public List<ContentFact> atExit() {
    return describe(result.exits(), result.liveness().last());
  }

  private List<ContentFact> describe(List<ContentState> states, int position) {
    LiveRanges liveness = result.liveness();
    return analysis.summarize(
        states,
        variable -> liveness.isLive(variable, position),
        state ->
            Describer.describe(
                new ScalarNames(state, variable -> liveness.isCurrent(variable, position))));
  }
}
