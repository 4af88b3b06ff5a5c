package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.Statement;
import instdep.api.Need;
import instdep.api.Operation;
import instdep.api.SourceRange;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.List;

/**
 * Carries out {@link Need.InTurn}: each statement that does input or output gets a call before it,
 * which waits for the earlier slices. Outside a fork that call does nothing, so a callee is changed
 * in place and not copied.
 */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
final class OrderedOutput {
  /** A statement that must wait. */
  record Wait(JavaFile file, Statement statement) {
    void insert(Edits edits, String forks) {
      String call = forks + ".awaitTurn();";
      if (Trees.parent(statement) instanceof BlockStmt) {
        int start = file.start(statement);
        String indent = file.indentOf(statement);
        boolean startsLine = file.text().startsWith("\n" + indent, start - indent.length() - 1);
        edits.insert(start, call + (startsLine ? "\n" + indent : " "));
      } else {
        edits.insert(file.start(statement), "{ " + call + " ").insert(file.end(statement), " }");
      }
    }

    boolean isWithin(List<? extends Node> nodes) {
      return nodes.stream().anyMatch(node -> Trees.within(statement, node));
    }
  }

  private OrderedOutput() {}

  /** Adds the waits of the tasks' own code, and returns those that belong in callees. */
  static List<Wait> plan(TaskState state, Need.InTurn need) {
    ParallelRegion region = state.region;
    MethodFacts facts = region.facts;
    List<Operation> around = new ArrayList<>(region.operations(region.statements));
    around.removeAll(state.work.own());
    Refusal.unless(
        facts.work(region.method, around).all().stream()
            .noneMatch(op -> need.accesses().contains(op.range())),
        "the loop's header may print");
    List<Wait> waits = new ArrayList<>();
    List<Wait> inCallees = new ArrayList<>();
    for (SourceRange access : need.accesses()) {
      Wait wait = wait(facts.file(access), access);
      if (waits.stream().anyMatch(other -> other.statement == wait.statement)) {
        continue;
      }
      waits.add(wait);
      if (wait.isWithin(state.taskCode) && !state.work.methods().contains(region.method)) {
        wait.insert(state.edits, region.forks);
      } else {
        Refusal.unless(
            SupportHost.key(wait.statement, wait.file, facts)
                .equals(SupportHost.key(region.first(), region.file, facts)),
            "it may print in another package, at " + access);
        inCallees.add(wait);
      }
    }
    return inCallees;
  }

  private static Wait wait(JavaFile file, SourceRange access) {
    if (file.at(access, MethodCallExpr.class).map(Trees::parent).orElse(null)
            instanceof ExpressionStmt statement
        && Trees.parent(statement) instanceof Statement) {
      return new Wait(file, statement);
    }
    throw new Refusal("the input or output at " + access + " is no statement of its own");
  }
}
