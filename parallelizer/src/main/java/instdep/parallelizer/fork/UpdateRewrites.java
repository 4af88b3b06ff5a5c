package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.ArrayAccessExpr;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.LambdaExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.MethodReferenceExpr;
import com.github.javaparser.ast.expr.ThisExpr;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.SwitchEntry;
import instdep.api.Field;
import instdep.api.Operation;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Trees;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The ways to make an update as written go to a task's share. */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
final class UpdateRewrites {
  /** The methods that add to the end of a list, where the analysis takes them for updates. */
  private static final Set<String> ADDS = Set.of("add", "addElement", "addLast", "push");

  private UpdateRewrites() {}

  /** {@code t.sum} or {@code a[0]} becomes the variable, with a suffix. */
  static Redirect.Rewrite cell(String suffix) {
    return (name, op, file, edits) -> {
      Redirect.require(isPlain(access(op, file)), op);
      edits.replace(access(op, file), name + suffix);
    };
  }

  /** {@code counts[k]} becomes {@code own[k]}. */
  static Redirect.Rewrite element() {
    return (name, op, file, edits) -> {
      Expression array = array(op, file);
      Redirect.require(isPlain(array), op);
      edits.replace(array, name);
    };
  }

  /** {@code grid[x][y]} becomes {@code own.apply(grid[x])[y]}. */
  static Redirect.Rewrite elementOfAnyArray() {
    return (name, op, file, edits) -> {
      Expression array = array(op, file);
      compound(access(op, file), file, edits);
      if (isReload(access(op, file))) {
        return;
      }
      edits.insert(file.start(array), name + ".apply(").insert(file.end(array), ")");
    };
  }

  /** {@code b.force} becomes {@code own.apply(b)[0]}. */
  static Redirect.Rewrite fieldOfAnyObject(Field field) {
    return (name, op, file, edits) -> {
      Expression access = access(op, file);
      compound(access, file, edits);
      if (isReload(access)) {
        return;
      }
      if (access instanceof FieldAccessExpr member && !member.getScope().isSuperExpr()) {
        edits
            .insert(file.start(access), name + ".apply(")
            .replace(file.end(member.getScope()), file.end(access), ")[0]");
        return;
      }
      // A simple name may be a field of an enclosing object.
      Redirect.require(
          access.isNameExpr()
              && Trees.typing(access)
                  .of(new FieldAccessExpr(new ThisExpr(), field.name()))
                  .isValue(),
          op);
      edits.replace(access, name + ".apply(this)[0]");
    };
  }

  /**
   * In a sweep, {@code bodies[j].force} becomes {@code cells[j]}, and the cells are looked up
   * before the loop. Other accesses go to the given rewrite.
   */
  static Redirect.Rewrite fieldOfElement(TaskState state, Redirect.Rewrite others) {
    IdentityHashMap<Edits, Map<List<Object>, String>> declared = new IdentityHashMap<>();
    return (name, op, file, edits) -> {
      Sweep sweep = Sweep.of(state, op.range()).orElse(null);
      if (sweep == null) {
        others.apply(name, op, file, edits);
        return;
      }
      String array = sweep.array().toString();
      String cells =
          declared
              .computeIfAbsent(edits, key -> new HashMap<>())
              .computeIfAbsent(
                  List.of(file.start(sweep.loop()), array),
                  key -> {
                    String fresh = TaskState.unusedName(state.region, name, "cells");
                    edits.insert(
                        file.start(sweep.loop()),
                        "var %s = %s == null ? null : %s.apply(%s);\n%s"
                            .formatted(fresh, array, name, array, file.indentOf(sweep.loop())));
                    return fresh;
                  });
      edits.replace(access(op, file), cells + "[" + sweep.index() + "]");
    };
  }

  /** Turns {@code t = t - e}, given its target, into {@code t -= e}, which looks up once. */
  private static void compound(Expression target, JavaFile file, Edits edits) {
    if (Trees.parent(target) instanceof AssignExpr assignment
        && assignment.getTarget() == target
        && assignment.getValue() instanceof BinaryExpr value
        && isReload(value.getLeft())) {
      edits.replace(
          /* start= */ file.end(target),
          /* end= */ file.start(value.getRight()),
          " " + value.getOperator().asString() + "= ");
    }
  }

  /** Whether the access is the second {@code t} of {@code t = t op e}. */
  private static boolean isReload(Expression access) {
    return Trees.parent(access) instanceof BinaryExpr value
        && value.getLeft() == access
        && value.getOperator().toAssignOperator().isPresent()
        && Trees.parent(value) instanceof AssignExpr assignment
        && assignment.getOperator() == AssignExpr.Operator.ASSIGN
        && assignment.getTarget().equals(access)
        && isPlain(access);
  }

  /** {@code found.add(x)} becomes {@code own.add(x)}, and likewise for builders and atomics. */
  static Redirect.Rewrite receiver(boolean isList) {
    return (name, op, file, edits) -> {
      if (!(access(op, file) instanceof MethodCallExpr call) || call.getScope().isEmpty()) {
        throw Redirect.refusal(op);
      }
      Expression receiver = call.getScope().orElseThrow();
      Node use = Trees.parent(call);
      boolean isDropped =
          (use instanceof ExpressionStmt
                  && !(Trees.parent(use) instanceof SwitchEntry entry
                      && entry.getParentNode().filter(Expression.class::isInstance).isPresent()
                      && entry.getType() == SwitchEntry.Type.EXPRESSION))
              || (use instanceof ForStmt loop && Trees.has(loop.getUpdate(), call));
      Redirect.require(
          isDropped || (isAppend(use) && ((MethodCallExpr) use).getScope().orElse(null) == call),
          op);
      if (isList) {
        // The share is a list of objects, which gives a lambda no type.
        Redirect.require(
            ADDS.contains(call.getNameAsString())
                && call.getArguments().size() == 1
                && call.getArgument(0).stream()
                    .noneMatch(n -> n instanceof LambdaExpr || n instanceof MethodReferenceExpr),
            op);
        edits.replace(call.getName(), "add");
      }
      if (isList || !isAppend(receiver)) {
        Redirect.require(isPlain(receiver), op);
        edits.replace(receiver, name);
      }
    };
  }

  private static boolean isAppend(Node node) {
    return node instanceof MethodCallExpr call
        && call.getNameAsString().matches("append(CodePoint)?");
  }

  private static Expression access(Operation op, JavaFile file) {
    return file.at(op.range(), Expression.class)
        .map(Trees::bare)
        .orElseThrow(() -> Redirect.refusal(op));
  }

  private static Expression array(Operation op, JavaFile file) {
    if (access(op, file) instanceof ArrayAccessExpr element) {
      return element.getName();
    }
    throw Redirect.refusal(op);
  }

  /** Whether an expression only names storage, so that nothing is lost if it is not evaluated. */
  private static boolean isPlain(Expression e) {
    return e.stream()
        .noneMatch(
            node ->
                Trees.target(node).isPresent()
                    || (node instanceof Expression part
                        && (part.isMethodCallExpr()
                            || part.isObjectCreationExpr()
                            || part.isSwitchExpr())));
  }
}
