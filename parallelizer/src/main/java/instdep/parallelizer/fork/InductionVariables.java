package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.Statement;
import instdep.api.LoopSite;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.Types;
import instdep.parallelizer.syntax.LocalVariable;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The locals that step alike in each iteration of a loop, and how many iterations there are. */
final class InductionVariables {
  private final ParallelRegion region;
  private final Statement body;
  private final Map<String, Expression> steps = new LinkedHashMap<>();

  /** The values that the loop's own initialization gives, in terms of what is in scope before. */
  private final Map<String, String> initial = new HashMap<>();

  InductionVariables(
      ParallelRegion region,
      LoopSite site,
      Statement body,
      List<Expression> initialization,
      RuntimeGuard guard) {
    this.region = region;
    this.body = body;
    Map<String, LocalVariable> locals = LocalVariable.inScope(body);
    for (LoopSite.Induction induction : site.inductions()) {
      String name = induction.variable();
      if (induction.kind() != LoopSite.Induction.Kind.COUNTER || !induction.uses().isEmpty()) {
        continue;
      }
      String type = locals.containsKey(name) ? typeOf(new NameExpr(name)) : "";
      Refusal.unless(
          type.equals("int") || type.equals("long"),
          "the counter " + name + " is not an int or a long");
      Expression step = step(induction, type);
      Refusal.unless(
          isSimple(step) && fits(step, type),
          "the step of "
              + name
              + ", `"
              + step
              + "`, is not simple arithmetic on variables in scope");
      // A loop that never steps would not have failed on these.
      for (FieldAccessExpr access :
          step.findAll(FieldAccessExpr.class, a -> a.getScope().isNameExpr())) {
        String holder = access.getScope().toString();
        Refusal.unless(
            initialization.stream().noneMatch(e -> Trees.defined(e).contains(holder)),
            "the step of " + name + " depends on the loop's start");
        if (region.typed(access.getScope(), body).isValue()) {
          guard.require(holder + " != null");
        }
      }
      steps.put(name, step);
    }
  }

  /** The step of a counter in a field, as Java that is valid after the loop's start. */
  Expression amount(LoopSite.Induction induction, String type) {
    Expression step = step(induction, type);
    Refusal.unless(
        Trees.isQuiet(step) && isSimple(step) && fits(step, type),
        "the step of " + induction.variable() + " is not simple arithmetic on variables in scope");
    return step;
  }

  /** Notes the values that the loop starts with, which the count of its iterations needs. */
  void start(List<Expression> initialization) {
    for (Expression e : initialization) {
      if (e instanceof AssignExpr assignment
          && assignment.getTarget().isNameExpr()
          && assignment.getOperator() == AssignExpr.Operator.ASSIGN) {
        start(assignment.getTarget().toString(), assignment.getValue());
      } else {
        Refusal.unless(
            e.isVariableDeclarationExpr(), "the loop starts with more than assignments to locals");
        Trees.declared(e)
            .forEach(v -> v.getInitializer().ifPresent(value -> start(v.getNameAsString(), value)));
      }
    }
  }

  /**
   * The amount that the loop's one update adds, as it is written, so that it has the program's own
   * arithmetic; failing that, the amount that the analysis found.
   */
  private Expression step(LoopSite.Induction induction, String type) {
    Statement loop = Trees.unlabelled(region.first());
    List<Node> updates =
        Trees.code(loop).stream()
            .filter(
                node ->
                    !(loop instanceof ForStmt f
                        && f.getInitialization().stream().anyMatch(e -> Trees.within(node, e))))
            .filter(
                node ->
                    Trees.target(node)
                        .filter(t -> t.toString().equals(induction.variable()))
                        .isPresent())
            .toList();
    if (type.equals("long")
        && updates.size() == 1
        && updates.get(0) instanceof AssignExpr update
        && update.getOperator() == AssignExpr.Operator.PLUS
        && (Trees.parent(update).equals(loop)
            || Trees.within(body, Trees.parent(Trees.parent(update))))
        && Collections.disjoint(Snippets.names(update.getValue()), Trees.defined(loop))
        && region.operations(List.of(update.getValue())).isEmpty()
        && isSimple(update.getValue())) {
      return update.getValue();
    }
    Expression found = new NameBinder(region, body).bind(Snippets.parse(induction.step()));
    return type.equals("long") ? new LongArithmetic(Trees.typing(body)).widen(found) : found;
  }

  private boolean isSimple(Expression step) {
    return Trees.isQuiet(step, access -> access.getScope().isNameExpr())
        && !region.unboxes(step, body)
        && region.typed(step, body).type() instanceof JType.Primitive;
  }

  private void start(String name, Expression value) {
    Refusal.unless(
        LocalVariable.inScope(body).containsKey(name) && region.isRepeatable(value),
        "the start of the loop has side effects");
    String type = typeOf(new NameExpr(name));
    initial.put(
        name,
        (type.equals("long") && !typeOf(value).equals("long")
            ? "(long) " + Trees.operand(atEntry(value))
            : atEntry(value)));
  }

  Map<String, Expression> steps() {
    return steps;
  }

  String typeOf(Expression e) {
    return region.typeOf(e, body);
  }

  private boolean fits(Expression e, String type) {
    JType.Primitive value = Types.unboxed(region.typed(e, body).type());
    return value != null
        && value.widensTo(type.equals("long") ? JType.Primitive.LONG : JType.Primitive.INT);
  }

  /** An expression's value at the first test, as Java that is valid before the loop. */
  String atEntry(Expression e) {
    return Snippets.substitute(e, name -> initial.getOrDefault(name, name));
  }

  /** A loop's test as {@code low < high} or {@code low <= high}. */
  record Bound(Expression low, Expression high, boolean inclusive) {}

  Bound test(@Nullable Expression condition) {
    if (condition == null
        || !(Trees.bare(condition) instanceof BinaryExpr test)
        || !test.getOperator().name().matches("(LESS|GREATER).*")) {
      throw new Refusal("the loop's test is not one comparison by size");
    }
    Refusal.unless(region.isRepeatable(test), "the loop's test does more than read");
    Refusal.unless(
        fits(test.getLeft(), "long") && fits(test.getRight(), "long"),
        "the loop's bound is not known to be a whole number");
    boolean inclusive = test.getOperator().name().endsWith("EQUALS");
    return test.getOperator().name().startsWith("LESS")
        ? new Bound(test.getLeft(), test.getRight(), inclusive)
        : new Bound(test.getRight(), test.getLeft(), inclusive);
  }

  /** Java for the number of iterations, with operands written by the function. */
  String trips(Bound test, Function<Expression, String> text) {
    List<String> terms = new ArrayList<>();
    rate(test.low, false, text, terms);
    rate(test.high, true, text, terms);
    Refusal.unless(!terms.isEmpty(), "the loop's test has no counter");
    String high =
        test.inclusive ? Trees.operand(text.apply(test.high)) + " + 1L" : text.apply(test.high);
    return region.forks
        + ".trips("
        + text.apply(test.low)
        + ", "
        + high
        + ", "
        + String.join(" + ", terms)
        + ")";
  }

  /** Adds the terms by which an expression grows in each iteration. */
  private void rate(
      Expression expression,
      boolean negated,
      Function<Expression, String> text,
      List<String> terms) {
    Expression e = Trees.bare(expression);
    if (e instanceof NameExpr name && steps.containsKey(name.getNameAsString())) {
      String step = text.apply(steps.get(name.getNameAsString()));
      terms.add(
          !negated ? step : step.matches("-\\w+") ? step.substring(1) : "-" + Trees.operand(step));
    } else if (!Collections.disjoint(Snippets.names(e), steps.keySet())) {
      if (!(e instanceof BinaryExpr binary) || !binary.getOperator().asString().matches("[+-]")) {
        throw new Refusal("the loop's test is not a sum of counters");
      }
      rate(binary.getLeft(), negated, text, terms);
      rate(
          binary.getRight(),
          negated != (binary.getOperator() == BinaryExpr.Operator.MINUS),
          text,
          terms);
    }
  }

  /** How far a counter moves in a number of iterations. */
  String distance(String name, String iterations, Function<Expression, String> text) {
    String step = text.apply(Objects.requireNonNull(steps.get(name)));
    return step.equals("1")
        ? iterations
        : (typeOf(new NameExpr(name)).equals("long") ? "(long) " : "")
            + iterations
            + " * "
            + Trees.operand(step);
  }
}
