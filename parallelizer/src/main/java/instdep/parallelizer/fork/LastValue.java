package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.SwitchEntry;
import instdep.api.Need;
import instdep.api.Operation;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Trees;
import java.util.List;

/**
 * Gives a local or a field, after the join, the value that the last slice to assign it has left in
 * its own version.
 */
final class LastValue {
  private final TaskState state;
  private final ParallelRegion region;
  private final Need.Privatize need;

  LastValue(TaskState state, Need.Privatize need) {
    this.state = state;
    this.need = need;
    region = state.region;
  }

  /** Has each slice offer its {@code own} version, and assigns the last offer to the target. */
  void keep(String target, String stem, String type, String own) {
    String last = region.names.fresh(stem + "Offers");
    String boxed =
        Primitives.is(type) ? region.javaName("java.lang." + Primitives.box(type)) : type;
    String test =
        need.outcome() == Need.Privatize.Outcome.LAST_TASK ? "" : "if (" + flag(stem) + ") ";
    state.setup.add("var " + last + " = " + region.forks + ".<" + boxed + ">lastValue();");
    state.endings.add(rank -> test + last + ".offer(" + rank + ", " + own + ");");
    state.merges.add("if (" + last + ".isPresent()) " + target + " = " + last + ".get();");
  }

  /** Declares a flag that a slice sets when it assigns the variable. */
  private String flag(String stem) {
    Refusal.unless(
        state.work.methods().stream()
            .flatMap(method -> region.facts.operations(method).stream())
            .noneMatch(this::isWrite),
        "only some iterations assign " + need.variable() + ", and they do so in a call");
    String flag = region.names.fresh(stem + "Assigned");
    state.prologue.add("boolean " + flag + " = false;");
    for (Node code : state.taskCode) {
      for (Node node : Trees.code(code)) {
        // Any other assignment reads the variable, and so comes after a plain one.
        if (node instanceof AssignExpr assignment
            && assignment.getOperator() == AssignExpr.Operator.ASSIGN
            && isVariable(Trees.bare(assignment.getTarget()))) {
          follow(assignment, flag + " = true");
        }
      }
    }
    return flag;
  }

  private boolean isWrite(Operation op) {
    return !need.isLocal() && op.kind() == Operation.Kind.WRITE && op.field().equals(need.field());
  }

  private boolean isVariable(Expression target) {
    return need.isLocal()
        ? target.isNameExpr() && target.asNameExpr().getNameAsString().equals(need.variable())
        : state.work.own().stream()
            .anyMatch(
                op ->
                    isWrite(op)
                        && region
                            .file
                            .at(op.range(), Expression.class)
                            .map(Trees::bare)
                            .filter(e -> Trees.has(List.of(e), target))
                            .isPresent());
  }

  /** Runs more code whenever the assignment has been made. */
  private void follow(AssignExpr assignment, String more) {
    JavaFile file = region.file;
    Node outermost = assignment;
    while (Trees.parent(outermost) instanceof AssignExpr chain) {
      outermost = chain;
    }
    Node use = Trees.parent(outermost);
    if (use instanceof ForStmt loop && Trees.has(loop.getInitialization(), outermost)) {
      state.edits.insert(file.end(outermost), ", " + more);
      return;
    }
    Node block = Trees.parent(use);
    Refusal.unless(
        use instanceof ExpressionStmt
            && !(block instanceof SwitchEntry entry
                && entry.getType() == SwitchEntry.Type.EXPRESSION
                && Trees.parent(entry) instanceof Expression),
        need.variable() + " is assigned inside an expression");
    if (block instanceof BlockStmt) {
      state.edits.insert(file.end(use), " " + more + ";");
    } else {
      state.edits.insert(file.start(use), "{ ").insert(file.end(use), " " + more + "; }");
    }
  }
}
