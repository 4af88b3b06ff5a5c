package instdep.frontend.attribution;

import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.stmt.DoStmt;
import com.github.javaparser.ast.stmt.ForEachStmt;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.Statement;
import com.github.javaparser.ast.stmt.WhileStmt;
import com.github.javaparser.ast.type.VarType;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Target;
import instdep.frontend.tree.Tree;
import instdep.model.Span;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Types the four loops. */
record Loops(Body body) {
  Step of(Statement node) {
    Statements.Frame frame = new Statements.Frame(null, new Target(), new Target());
    Step loop =
        body.scoped(List.of(), () -> body.statements.within(frame, () -> attribute(node, frame)));
    if (!(loop instanceof Step.Loop tested) || tested.test() == null || frame.exit().isUsed()) {
      return loop;
    }
    // Pattern variables that the failed test leaves in scope.
    List<Step> steps = new ArrayList<>();
    for (Local binding : Patterns.bindings(tested.test(), false)) {
      body.scope = body.scope.with(binding, null);
      steps.add(new Step.Declare(binding, null, tested.span()));
      tested.cycle().assigned().add(binding);
    }
    steps.add(loop);
    return steps.size() == 1 ? loop : new Step.Group(steps, false, tested.span());
  }

  private Step attribute(Statement node, Statements.Frame frame) {
    Span span = body.span(node);
    if (node instanceof ForEachStmt loop) {
      return forEach(loop, frame, span);
    }
    if (node instanceof DoStmt loop) {
      int mark = body.mark();
      Step inside = body.statements.nested(loop.getBody(), List.of());
      Tree test = body.expressions.condition(loop.getCondition());
      return new Step.Loop(
          Stmt.Loop.Kind.DO, List.of(), test, List.of(), cycle(frame, inside, mark), span);
    }
    if (node instanceof WhileStmt loop) {
      return tested(
          Stmt.Loop.Kind.WHILE,
          List.of(),
          loop.getCondition(),
          loop.getBody(),
          List.of(),
          frame,
          span);
    }
    ForStmt loop = (ForStmt) node;
    return tested(
        Stmt.Loop.Kind.FOR,
        steps(loop.getInitialization()),
        loop.getCompare().orElse(null),
        loop.getBody(),
        loop.getUpdate(),
        frame,
        span);
  }

  private List<Step> steps(List<Expression> nodes) {
    List<Step> steps = new ArrayList<>();
    nodes.forEach(node -> steps.add(body.statements.expression(node, body.span(node))));
    return steps;
  }

  private Step tested(
      Stmt.Loop.Kind kind,
      List<Step> start,
      @Nullable Expression condition,
      Statement inside,
      List<Expression> updates,
      Statements.Frame frame,
      Span span) {
    int mark = body.mark();
    Tree test = condition == null ? null : body.expressions.condition(condition);
    body.scope = body.scope.with(test == null ? List.of() : Patterns.bindings(test, true));
    Step code = body.statements.nested(inside, List.of());
    List<Step> after = steps(updates);
    return new Step.Loop(kind, start, test, after, cycle(frame, code, mark), span);
  }

  private Step.Cycle cycle(Statements.Frame frame, Step inside, int mark) {
    return new Step.Cycle(
        frame.exit(), Objects.requireNonNull(frame.next()), inside, body.assignedSince(mark));
  }

  private Step forEach(ForEachStmt node, Statements.Frame frame, Span span) {
    Tree source = body.expressions.of(node.getIterable());
    Span header =
        new Span(
            span.file(),
            body.span(node.getVariable()).start(),
            body.span(node.getIterable()).end());
    Local container = Local.temporary(source.type());
    JType element = Types.element(source.type());
    Step.Protocol protocol = null;
    if (element == null) {
      Tree start =
          body.calls.hidden(new Tree.Use(container, source.span()), "iterator", List.of(), header);
      Local iterator = Local.temporary(start.type());
      Tree use = new Tree.Use(iterator, header);
      Tree hasNext =
          body.conversions.convert(
              body.calls.hidden(use, "hasNext", List.of(), header), Primitive.BOOLEAN);
      protocol =
          new Step.Protocol(
              iterator, start, hasNext, body.calls.hidden(use, "next", List.of(), header));
      ClassSymbol iterable = body.table.known("java.lang.Iterable");
      element =
          Types.asSuper(source.type(), iterable) == null
              ? Special.UNKNOWN
              : Types.memberType(iterable.typeParameters().get(0), iterable, source.type());
    }
    Local current = Local.temporary(body.names.definite(element));
    VariableDeclarator variable = node.getVariableDeclarator();
    Local local =
        body.declare(
            variable.getName(),
            variable.getType() instanceof VarType ? current.type() : body.type(variable.getType()));
    int mark = body.mark();
    Step binding =
        new Step.Declare(
            local,
            body.conversions.convert(new Tree.Use(current, header), local.type()),
            body.span(variable));
    Step inside =
        Trees.block(
            List.of(binding, body.statements.nested(node.getBody(), List.of())),
            body.span(node.getBody()));
    return new Step.ForEach(
        new Step.Declare(container, source, source.span()),
        current,
        protocol,
        cycle(frame, inside, mark),
        header,
        span);
  }
}
