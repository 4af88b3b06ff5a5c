package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.SimpleName;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import instdep.api.Need;
import instdep.api.Need.Reduction.Ties;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.List;

/** The shares of a local, which may be a maximum or minimum that other locals go with. */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
final class LocalShares {
  private final TaskState state;
  private final ParallelRegion region;
  private final Need.Reduction need;
  private final ShareCode code;
  private final Monoid monoid;
  private final String type;

  LocalShares(TaskState state, Need.Reduction need, ShareCode code) {
    this.state = state;
    this.need = need;
    this.code = code;
    region = state.region;
    monoid = new Monoid(need);
    type = need.type();
  }

  void plan() {
    String name = need.variable();
    Refusal.unless(state.captures.isLocal(name), name + " is declared in the loop's header");
    String declared = state.captures.typeOf(name);
    String own = state.captures.own(name);
    state.owned.add(name);
    String identity =
        Primitives.is(type)
            ? region.qualify(monoid.identity(this::inTask))
            : monoid.identity().replace(type, declared);
    state.prologue.add(declared + " " + own + " = " + identity + ";");
    if (!Primitives.is(type)) {
      // Adding zero would raise a negative scale.
      state.guard.require(type.endsWith("BigDecimal") ? name + ".scale() >= 0" : name + " != null");
    }
    if (need.companions().isEmpty()) {
      String share = region.names.fresh("share");
      code.collect(name, declared, own, share, List.of(code.combine(name, share)));
    } else {
      selection(name, own);
    }
  }

  /** A test on a flag, as a task reads it. */
  private String inTask(String test) {
    Expression flag = Snippets.parse(test);
    Refusal.unless(
        Snippets.names(flag).stream().allMatch(state.captures::isLocal),
        test + " is about a variable of the loop's header");
    return state.captures.read(flag);
  }

  /** A share is the best value with its companions, and wins by the program's own test. */
  private void selection(String name, String own) {
    String share = region.names.fresh("share");
    String best = "(" + type + ") " + share + "[0]";
    List<String> values = new ArrayList<>(List.of(own));
    List<String> taken = new ArrayList<>(List.of(name + " = " + best + ";"));
    for (String companion : need.companions()) {
      Refusal.unless(
          state.captures.isLocal(companion), companion + " is declared in the loop's header");
      taken.add(
          companion
              + " = ("
              + state.captures.typeOf(companion)
              + ") "
              + share
              + "["
              + values.size()
              + "];");
      values.add(state.captures.own(companion));
    }
    String tuple = region.javaName("java.lang.Object") + "[]";
    String value = "new " + tuple + " {" + String.join(", ", values) + "}";
    code.collect(
        name,
        tuple,
        value,
        share,
        code.block("if (" + monoid.beats(name, best).orElseThrow() + ")", taken));
    if (need.ties() == Ties.LAST) {
      // A task that has found nothing must not tie with one that has found the identity.
      String found = region.names.fresh("found");
      state.prologue.add("boolean " + found + " = false;");
      flagAssignments(need.companions().get(0), found);
      var put = state.endings.remove(state.endings.size() - 1);
      state.endings.add(
          rank -> code.lines(code.block("if (" + found + ")", List.of(put.apply(rank)))));
    }
  }

  private void flagAssignments(String companion, String flag) {
    for (Node node : state.taskCode) {
      for (SimpleName use : Trees.uses(node)) {
        if (use.getIdentifier().equals(companion)) {
          Node target = Trees.parent(use);
          if (!(Trees.parent(target) instanceof AssignExpr assignment
              && assignment.getTarget() == target
              && Trees.parent(assignment) instanceof ExpressionStmt statement
              && Trees.parent(statement) instanceof BlockStmt)) {
            throw new Refusal(companion + " is used inside an expression");
          }
          state.edits.insert(region.file.end(statement), " " + flag + " = true;");
        }
      }
    }
  }
}
