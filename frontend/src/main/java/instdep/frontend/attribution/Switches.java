package instdep.frontend.attribution;

import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.NullLiteralExpr;
import com.github.javaparser.ast.expr.PatternExpr;
import com.github.javaparser.ast.expr.SwitchExpr;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.SwitchEntry;
import com.github.javaparser.ast.stmt.SwitchStmt;
import instdep.frontend.names.Scope;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Target;
import instdep.frontend.tree.Tree;
import instdep.model.Expr.Binary.Op;
import instdep.model.Span;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns every form of switch into cases with boolean tests. */
final class Switches {
  /**
   * A yielded value, and the steps in front of which its assignment goes once its type is known.
   */
  private record Yield(Tree value, List<Step> steps) {}

  private record Open(Target exit, JType expected, List<Yield> yields) {}

  private final Body body;
  private final Deque<Open> open = new ArrayDeque<>();

  Switches(Body body) {
    this.body = body;
  }

  Step statement(SwitchStmt node) {
    Target exit = new Target();
    Tree selector = body.expressions.of(node.getSelector());
    return body.statements.within(
        new Statements.Frame(null, exit, null),
        () -> cases(selector, node.getEntries(), exit, false, body.span(node)));
  }

  Tree expression(SwitchExpr node, JType expected) {
    Span span = body.span(node);
    Tree selector = body.expressions.of(node.getSelector());
    Open current = new Open(new Target(), expected, new ArrayList<>());
    open.push(current);
    Step choice = cases(selector, node.getEntries(), current.exit(), true, span);
    open.pop();
    Local result =
        Local.temporary(
            body.conversions.common(current.yields().stream().map(Yield::value).toList()));
    for (Yield each : current.yields()) {
      Tree value = body.conversions.convert(each.value(), result.type());
      each.steps()
          .add(
              0,
              new Step.Evaluate(
                  Trees.assign(new Tree.Use(result, span), value, value.span()),
                  each.steps().get(0).span()));
    }
    return body.file.choice(
        new Tree.Sequence(
            List.of(new Step.Declare(result, null, span), choice),
            new Tree.Use(result, span),
            span),
        current.yields().stream().map(Yield::value).toList());
  }

  Step yieldValue(Expression value, Span span) {
    Open current = open.peek();
    if (current == null) {
      return Statements.misplaced(span);
    }
    List<Step> steps = new ArrayList<>(List.of(current.exit().jump(span)));
    Tree tree = body.expressions.of(value, current.expected());
    current.yields().add(new Yield(tree, steps));
    return new Step.Group(steps, false, span);
  }

  private Step cases(
      Tree selector, List<SwitchEntry> entries, Target exit, boolean hasValue, Span span) {
    Local kept = Local.temporary(selector.type());
    Tree subject = new Tree.Use(kept, selector.span());
    Scope outside = body.scope;
    List<Step.Case> cases = new ArrayList<>();
    List<Local> declared = new ArrayList<>();
    boolean exhaustive = hasValue;
    Tree shared = null;
    boolean isDefault = false;
    for (int i = 0; i < entries.size(); i++) {
      SwitchEntry entry = entries.get(i);
      exhaustive |=
          entry.getLabels().stream()
              .anyMatch(label -> label instanceof PatternExpr || label instanceof NullLiteralExpr);
      isDefault |= entry.isDefault() || entry.getLabels().isEmpty();
      Tree test = test(subject, entry);
      shared =
          shared == null || test == null
              ? (test == null ? shared : test)
              : new Tree.Logical(false, shared, test, test.span());
      if (!entry.getStatements().isEmpty() || i == entries.size() - 1) {
        cases.add(
            new Step.Case(
                isDefault ? null : shared,
                arm(entry, test, declared, exit, hasValue),
                body.span(entry)));
        shared = null;
        isDefault = false;
      }
    }
    body.scope = outside;
    if (exhaustive && cases.stream().allMatch(c -> c.test() != null)) {
      cases.add(
          0,
          new Step.Case(
              null,
              new Step.Throw(
                  Trees.unknown(
                      List.of(), body.table.known("java.lang.RuntimeException").rawType(), span),
                  span),
              span));
    }
    return new Step.Switch(new Step.Declare(kept, selector, selector.span()), cases, exit, span);
  }

  private @Nullable Tree test(Tree subject, SwitchEntry entry) {
    Tree any = null;
    for (Expression label : entry.getLabels()) {
      Tree test = matches(subject, label);
      any = any == null ? test : new Tree.Logical(false, any, test, test.span());
    }
    Expression guard = entry.getGuard().orElse(null);
    if (any == null || guard == null) {
      return any;
    }
    Tree condition =
        body.scoped(Patterns.bindings(any, true), () -> body.expressions.condition(guard));
    return new Tree.Logical(true, any, condition, condition.span());
  }

  private Tree matches(Tree subject, Expression label) {
    Span span = body.span(label);
    if (label instanceof PatternExpr pattern) {
      return body.patterns.match(subject, pattern, true);
    }
    if (label instanceof NameExpr name
        && !Types.isString(subject.type())
        && Types.unboxed(subject.type()) == null) {
      // The constant of an enum, which is not in scope.
      int ordinal =
          Types.bounds(subject.type()).stream().findFirst().orElse(null) instanceof ClassType type
              ? type.symbol().components().indexOf(name.getNameAsString())
              : -1;
      return ordinal < 0
          ? Trees.unknown(List.of(subject), Primitive.BOOLEAN, span)
          : body.operators.binary(
              Op.EQ,
              Trees.apply("java.lang.Enum.ordinal", List.of(subject), Primitive.INT, span),
              Trees.integer(ordinal, span),
              span);
    }
    Tree value = body.expressions.of(label);
    return Types.isString(value.type())
        ? Trees.apply("java.lang.String.equals", List.of(subject, value), Primitive.BOOLEAN, span)
        : body.operators.binary(Op.EQ, subject, value, span);
  }

  /** The body of a case. Variables that earlier cases declare stay in scope, without a value. */
  private Step arm(
      SwitchEntry entry, @Nullable Tree test, List<Local> declared, Target exit, boolean hasValue) {
    Span span = body.span(entry);
    Scope before = body.scope;
    List<Local> bindings = test == null ? List.of() : Patterns.bindings(test, true);
    body.scope = before.with(bindings);
    int mark = body.mark();
    List<Step> steps;
    if (hasValue
        && entry.getType() == SwitchEntry.Type.EXPRESSION
        && entry.getStatement(0) instanceof ExpressionStmt value) {
      steps = new ArrayList<>(List.of(yieldValue(value.getExpression(), body.span(value))));
    } else {
      steps = body.statements.all(entry.getStatements());
    }
    List<Local> own = new ArrayList<>();
    for (Step step : steps) {
      if (step instanceof Step.Group group && !group.scoped()) {
        group.steps().stream()
            .filter(Step.Declare.class::isInstance)
            .forEach(declare -> own.add(((Step.Declare) declare).local()));
      }
    }
    declared.stream()
        .filter(body.assignedSince(mark)::contains)
        .forEach(local -> steps.add(0, new Step.Declare(local, null, span)));
    declared.addAll(own);
    if (!bindings.isEmpty()) {
      body.scope = before.with(own);
    }
    if (entry.getType() != SwitchEntry.Type.STATEMENT_GROUP
        && Trees.block(steps, span).completes()) {
      steps.add(exit.jump(span));
    }
    return Trees.block(steps, span);
  }
}
