package instdep.dependence.need;

import instdep.analysis.symbolic.LoopSummary;
import instdep.dependence.context.LiveVariables;
import instdep.dependence.result.Need;
import instdep.dependence.result.Need.Privatize.Outcome;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Locals that iterations assign before they read them, and that are read after the loop. */
public final class LastValues {
  private LastValues() {}

  /** The need that keeps the variable's last value; null if an iteration can read another's. */
  public static Need.@Nullable Privatize of(LoopSummary run, LoopSummary.Variable variable) {
    Var local = variable.parameter().variable();
    if (local.isTemporary()
        || run.entry().unwinds()
        || LiveVariables.reader(run.loop(), local) != null) {
      return null;
    }
    List<Stmt> assignments = new ArrayList<>();
    boolean[] isInTest = {false};
    Stmt.walk(
        run.loop().body(),
        statement -> {
          if (statement instanceof Stmt.Let let && let.result().name().equals(local.name())) {
            assignments.add(let);
          } else if (statement instanceof Stmt.Exit exit
              && exit.cause() == Stmt.Exit.Cause.LOOP_TEST
              && run.jumps().stream().anyMatch(jump -> jump.statement() == statement)) {
            isInTest[0] |= !assignments.isEmpty() && run.loop().kind() != Stmt.Loop.Kind.DO;
          }
        });
    // The test runs once more than the body, and that run belongs to no task.
    if (isInTest[0]) {
      return null;
    }
    return new Need.Privatize(
        local.name(),
        null,
        false,
        local.type(),
        assignments.stream().map(Stmt::span).distinct().toList(),
        LiveVariables.holders(run.loop(), local).contains(variable.parameter().next())
            ? Outcome.LAST_ASSIGNMENT
            : Outcome.LAST_TASK,
        0,
        true,
        true);
  }
}
