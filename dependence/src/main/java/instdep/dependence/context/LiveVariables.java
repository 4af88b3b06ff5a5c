package instdep.dependence.context;

import instdep.analysis.symbolic.LoopSummary;
import instdep.model.Expr;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How a procedure uses the values of its variables. */
public final class LiveVariables {
  private final DefUse defUse;
  private final Set<Var> live;

  public LiveVariables(DefUse defUse) {
    this.defUse = defUse;
    live = defUse.live();
  }

  /**
   * Whether some statement reads a value that the loop gives its variable: in the next iteration,
   * or after an exit, which a test at the end takes with the value of the same iteration.
   */
  public boolean isLive(Var variable, LoopSummary run) {
    return live.contains(variable)
        || run.jumps().stream()
            .anyMatch(
                jump ->
                    jump.statement() instanceof Stmt.Exit exit
                        && defUse.results(exit).stream()
                            .anyMatch(
                                result ->
                                    live.contains(result)
                                        && result.name().equals(variable.name())));
  }

  /** The last statement of the loop that assigns the local; the loop itself if none is found. */
  public static Stmt writer(Stmt.Loop loop, Var variable) {
    Stmt[] last = {loop};
    Stmt.walk(
        loop.body(),
        statement -> {
          if (statement instanceof Stmt.Leaf leaf
              && leaf.result() != null
              && (variable.declaration() != null
                  ? variable.declaration().equals(leaf.result().declaration())
                  : leaf.result().name().equals(variable.name()))) {
            last[0] = statement;
          }
        });
    return last[0];
  }

  /** The first statement of the loop that can read the value from the iteration before. */
  public static @Nullable Stmt reader(Stmt.Loop loop, Var variable) {
    Set<Expr> holders = holders(loop, variable);
    List<Stmt> readers = new ArrayList<>();
    Stmt.walk(
        loop.body(),
        statement -> {
          if (!(statement instanceof Stmt.Exit
              || statement instanceof Stmt.Loop
              || statement instanceof Stmt.Try)) {
            statement
                .operands()
                .forEach(
                    operand ->
                        operand.forEachVar(
                            used -> {
                              if (holders.contains(used)) {
                                readers.add(statement);
                              }
                            }));
          } else if (computesWith(statement, holders)) {
            readers.add(statement);
          }
        });
    return readers.isEmpty() ? null : readers.get(0);
  }

  /** Whether a merge of paths computes with one of the holders, instead of just passing it on. */
  private static boolean computesWith(Stmt merge, Set<Expr> holders) {
    boolean[] computes = {false};
    merge.operands().stream()
        .filter(operand -> !(operand instanceof Var))
        .forEach(operand -> operand.forEachVar(used -> computes[0] |= holders.contains(used)));
    return computes[0];
  }

  /** The variables in the loop that can hold the value from the iteration before, unassigned. */
  public static Set<Expr> holders(Stmt.Loop loop, Var variable) {
    Set<Expr> holders = new HashSet<>(Set.of(variable));
    DefUse defUse = new DefUse(loop.body());
    Stmt.walk(
        loop.body(),
        statement -> {
          if (statement instanceof Stmt.Exit exit) {
            for (int i = 0; i < defUse.results(exit).size(); i++) {
              if (holders.contains(exit.operands().get(i))) {
                holders.add(defUse.results(exit).get(i));
              }
            }
          } else if (statement instanceof Stmt.Loop inner) {
            inner.parameters().stream()
                .filter(parameter -> holders.contains(parameter.initial()))
                .forEach(parameter -> holders.add(parameter.variable()));
          } else if (statement instanceof Stmt.Try attempt) {
            attempt.merges().stream()
                .filter(merge -> merge.candidates().stream().anyMatch(holders::contains))
                .forEach(merge -> holders.add(merge.variable()));
          }
        });
    return holders;
  }
}
