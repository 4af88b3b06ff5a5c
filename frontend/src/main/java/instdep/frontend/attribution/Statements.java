package instdep.frontend.attribution;

import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.SimpleName;
import com.github.javaparser.ast.expr.VariableDeclarationExpr;
import com.github.javaparser.ast.stmt.AssertStmt;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.BreakStmt;
import com.github.javaparser.ast.stmt.CatchClause;
import com.github.javaparser.ast.stmt.ContinueStmt;
import com.github.javaparser.ast.stmt.DoStmt;
import com.github.javaparser.ast.stmt.ExplicitConstructorInvocationStmt;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.ForEachStmt;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.IfStmt;
import com.github.javaparser.ast.stmt.LabeledStmt;
import com.github.javaparser.ast.stmt.LocalClassDeclarationStmt;
import com.github.javaparser.ast.stmt.LocalRecordDeclarationStmt;
import com.github.javaparser.ast.stmt.ReturnStmt;
import com.github.javaparser.ast.stmt.Statement;
import com.github.javaparser.ast.stmt.SwitchStmt;
import com.github.javaparser.ast.stmt.SynchronizedStmt;
import com.github.javaparser.ast.stmt.ThrowStmt;
import com.github.javaparser.ast.stmt.TryStmt;
import com.github.javaparser.ast.stmt.WhileStmt;
import com.github.javaparser.ast.stmt.YieldStmt;
import com.github.javaparser.ast.type.UnionType;
import com.github.javaparser.ast.type.VarType;
import instdep.frontend.names.ClassSyntax;
import instdep.frontend.names.Scope;
import instdep.frontend.names.SourceClass;
import instdep.frontend.names.TypeNames;
import instdep.frontend.source.ParsedFile;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Target;
import instdep.frontend.tree.Tree;
import instdep.model.Span;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Types statements. */
final class Statements {
  /** A statement that jumps can name. Only a labelled one has a label, only a loop a next. */
  record Frame(@Nullable String label, Target exit, @Nullable Target next) {}

  private final Body body;
  private final Deque<Frame> frames = new ArrayDeque<>();

  Statements(Body body) {
    this.body = body;
  }

  /** Does some work inside a statement that jumps can name. */
  <T> T within(Frame frame, Supplier<T> work) {
    frames.push(frame);
    try {
      return work.get();
    } finally {
      frames.pop();
    }
  }

  /** A statement that is part of another, with some pattern variables in scope. */
  Step nested(Statement node, List<Local> bindings) {
    return body.scoped(bindings, () -> of(node));
  }

  List<Step> all(List<Statement> nodes) {
    List<Step> steps = new ArrayList<>(nodes.size());
    nodes.forEach(node -> steps.add(of(node)));
    return steps;
  }

  Step of(Statement node) {
    body.file.enter(node, body.scope);
    Span span = body.span(node);
    if (node instanceof ExpressionStmt statement) {
      return expression(statement.getExpression(), span);
    } else if (node instanceof BlockStmt block) {
      return Trees.block(body.scoped(List.of(), () -> all(block.getStatements())), span);
    } else if (node instanceof IfStmt choice) {
      return choice(choice, span);
    } else if (node instanceof ReturnStmt exit) {
      return exit.getExpression()
          .map(value -> result(body.expressions.of(value, body.result), span))
          .orElse(new Step.Return(null, span));
    } else if (node instanceof ForStmt
        || node instanceof WhileStmt
        || node instanceof DoStmt
        || node instanceof ForEachStmt) {
      return body.loops.of(node);
    } else if (node instanceof ThrowStmt thrown) {
      return new Step.Throw(body.expressions.of(thrown.getExpression()), span);
    } else if (node instanceof BreakStmt jump) {
      return jump(jump.getLabel().map(SimpleName::getIdentifier).orElse(null), false, span);
    } else if (node instanceof ContinueStmt jump) {
      return jump(jump.getLabel().map(SimpleName::getIdentifier).orElse(null), true, span);
    } else if (node instanceof SwitchStmt choice) {
      return body.switches.statement(choice);
    } else if (node instanceof YieldStmt yielded) {
      return body.switches.yieldValue(yielded.getExpression(), span);
    } else if (node instanceof TryStmt attempt) {
      return attempt(attempt, span);
    } else if (node instanceof ExplicitConstructorInvocationStmt call) {
      return body.creations.explicit(call);
    } else if (node instanceof LabeledStmt labelled) {
      String name = labelled.getLabel().getIdentifier();
      Target exit = new Target();
      body.labels.add(name);
      int calls = body.writtenCalls;
      Scope before = body.scope;
      Step inner = within(new Frame(name, exit, null), () -> of(labelled.getStatement()));
      if (exit.isUsed()) {
        // The break gets past the statement without binding its pattern variables.
        body.scope = before;
      }
      return new Step.Labelled(name, body.writtenCalls == calls + 1, exit, inner, span);
    } else if (node instanceof SynchronizedStmt locked) {
      return Trees.block(
          List.of(
              new Step.Lock(body.expressions.of(locked.getExpression()), span),
              of(locked.getBody())),
          span);
    } else if (node instanceof AssertStmt assertion) {
      return assertion(assertion, span);
    } else if (node instanceof LocalClassDeclarationStmt local) {
      declareClass(ParsedFile.declaredBy(local));
    } else if (node instanceof LocalRecordDeclarationStmt local) {
      declareClass(local.getRecordDeclaration());
    }
    return Trees.block(List.of(), span);
  }

  /** Returns a value; in a lambda without a result, only computes it. */
  Step result(Tree value, Span span) {
    body.returned.add(value);
    if (body.result == Primitive.VOID || value.type() == Primitive.VOID) {
      return new Step.Group(
          List.of(new Step.Evaluate(value, span), new Step.Return(null, span)), false, span);
    }
    return new Step.Return(body.conversions.convert(value, body.result), span);
  }

  /** An expression or a declaration, as a statement. */
  Step expression(Expression node, Span span) {
    if (!(node instanceof VariableDeclarationExpr declaration)) {
      return new Step.Evaluate(body.expressions.of(node), span);
    }
    List<Step> steps = new ArrayList<>();
    declaration
        .getVariables()
        .forEach(variable -> steps.add(declare(variable, declaration.isFinal())));
    return new Step.Group(steps, false, span);
  }

  private Step.Declare declare(VariableDeclarator node, boolean isFinal) {
    Expression initializer = node.getInitializer().orElse(null);
    Tree inferred =
        initializer != null && node.getType() instanceof VarType
            ? body.expressions.of(initializer)
            : null;
    Local local =
        body.declare(
            node.getName(), inferred != null ? inferred.type() : body.type(node.getType()));
    Tree value =
        inferred != null || initializer == null
            ? inferred
            : body.expressions.assigned(initializer, local.type());
    if (isFinal
        && value instanceof Tree.Constant constant
        && constant.type().equals(local.type())) {
      body.scope = body.scope.with(local, constant.value());
    }
    return new Step.Declare(local, value, body.span(node));
  }

  private void declareClass(TypeDeclaration<?> node) {
    ClassSyntax syntax = ClassSyntax.of(node);
    SourceClass type =
        SourceClass.local(
            body.file.className(body.currentClass(), node.getNameAsString()),
            syntax,
            body.scope,
            null);
    body.scope = body.scope.withType(node.getNameAsString(), type.rawType());
    new Classes(body.file, type, syntax).attribute();
  }

  private Step choice(IfStmt node, Span span) {
    Tree condition = body.expressions.condition(node.getCondition());
    Step whenTrue = nested(node.getThenStmt(), Patterns.bindings(condition, true));
    Step whenFalse =
        node.getElseStmt()
            .map(other -> nested(other, Patterns.bindings(condition, false)))
            .orElse(null);
    for (boolean value : List.of(true, false)) {
      List<Local> bindings = Patterns.bindings(condition, value);
      Step other = value ? whenFalse : whenTrue;
      if (!bindings.isEmpty() && other != null && !other.completes()) {
        body.scope = body.scope.with(bindings);
      }
    }
    return new Step.If(condition, whenTrue, whenFalse, span);
  }

  private Step jump(@Nullable String label, boolean again, Span span) {
    Target next = null;
    for (Frame frame : frames) {
      next = frame.next() != null ? frame.next() : next;
      Target target = again ? next : frame.exit();
      if (Objects.equals(label, frame.label()) && target != null) {
        return target.jump(span);
      }
    }
    return misplaced(span);
  }

  static Step misplaced(Span span) {
    return Trees.evaluate(
        new Tree.Opaque(
            List.of(), "the misplaced statement " + span.excerpt(), Primitive.VOID, span));
  }

  private Step assertion(AssertStmt node, Span span) {
    Tree condition = body.expressions.condition(node.getCheck());
    List<Tree> message =
        node.getMessage().stream()
            .map(text -> body.operators.text(body.expressions.of(text)))
            .toList();
    Step failure =
        new Step.Throw(
            Trees.unknown(message, body.table.known("java.lang.AssertionError").rawType(), span),
            span);
    return new Step.If(
        Trees.unknown(List.of(), Primitive.BOOLEAN, span),
        new Step.If(new Tree.Not(condition, condition.span()), failure, null, span),
        null,
        span);
  }

  private Step attempt(TryStmt node, Span span) {
    Step step = body.scoped(List.of(), () -> resources(node, 0));
    List<Step.Catch> catches = new ArrayList<>();
    node.getCatchClauses()
        .forEach(clause -> catches.add(body.scoped(List.of(), () -> handler(clause))));
    if (!catches.isEmpty()) {
      step = new Step.Try(step, catches, span);
    }
    BlockStmt cleanup = node.getFinallyBlock().orElse(null);
    return cleanup == null ? step : new Step.Finally(step, of(cleanup), span);
  }

  /** The body of a {@code try}, inside its resources from the given one on. */
  private Step resources(TryStmt node, int index) {
    if (index == node.getResources().size()) {
      return of(node.getTryBlock());
    }
    Expression written = node.getResources().get(index);
    Span span = body.span(written);
    List<Step> opening = new ArrayList<>();
    Tree resource;
    if (written instanceof VariableDeclarationExpr declaration) {
      Step.Declare declared = declare(declaration.getVariable(0), false);
      opening.add(declared);
      resource = new Tree.Use(declared.local(), span);
    } else {
      resource = Trees.keep(body.expressions.of(written), opening);
    }
    Step close =
        new Step.If(
            Trees.isNotNull(resource),
            Trees.evaluate(body.calls.hidden(resource, "close", List.of(), span)),
            null,
            span);
    return Trees.block(
        List.of(
            new Step.Group(opening, false, span),
            new Step.Finally(resources(node, index + 1), close, body.span(node))),
        body.span(node));
  }

  private Step.Catch handler(CatchClause clause) {
    Parameter parameter = clause.getParameter();
    List<JType> caught =
        parameter.getType() instanceof UnionType union
            ? TypeNames.resolve(union.getElements(), body.scope)
            : List.of(body.type(parameter.getType()));
    Local exception =
        body.declare(
            parameter.getName(),
            caught.stream().reduce(Special.NULL, (a, b) -> Types.join(a, b, body.table)));
    return new Step.Catch(
        exception, Types.erasures(caught), of(clause.getBody()), body.span(clause));
  }
}
