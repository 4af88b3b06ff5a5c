package instdep.frontend.attribution;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.LambdaExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.MethodReferenceExpr;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
import com.github.javaparser.ast.expr.UnaryExpr;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.ForEachStmt;
import com.github.javaparser.ast.stmt.IfStmt;
import com.github.javaparser.ast.stmt.ReturnStmt;
import com.github.javaparser.ast.stmt.Statement;
import com.github.javaparser.ast.stmt.ThrowStmt;
import com.github.javaparser.ast.type.UnknownType;
import com.github.javaparser.ast.type.VarType;
import instdep.frontend.names.Scope;
import instdep.frontend.names.TypeNames;
import instdep.frontend.symbols.Fit;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.JType.Variable;
import instdep.frontend.symbols.JType.Wildcard;
import instdep.frontend.symbols.Lazy;
import instdep.frontend.symbols.Subtyping;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Tree;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a lambda or method reference tells the choice among overloads, before it has a target. */
final class FunctionShape {
  private final Body body;
  private final Expression node;
  private final Scope scope;
  private final Lazy<Optional<List<Tree>>> results = new Lazy<>(this::probe);

  FunctionShape(Body body, Expression node) {
    this.body = body;
    this.node = node;
    this.scope = body.scope;
  }

  /** Adds what must hold for the function to be passed as the parameter. */
  void constrain(BoundSet bounds, JType parameter) {
    Descriptor descriptor = Descriptor.of(parameter);
    if (parameter instanceof ClassType type && !type.symbol().isComplete()) {
      bounds.require(Fit.MAYBE);
    } else if (descriptor == null) {
      bounds.require(
          parameter instanceof Special || parameter instanceof Variable ? Fit.MAYBE : Fit.NO);
    } else if (node instanceof LambdaExpr lambda) {
      bounds.require(fits(lambda, descriptor));
      if (bounds.fit() != Fit.NO && isExplicit()) {
        constrainTyped(lambda, bounds, (ClassType) parameter, descriptor);
      }
    } else {
      bounds.require(MethodReference.fits(body, (MethodReferenceExpr) node, descriptor));
    }
  }

  /** Only a lambda that declares the types of all its parameters is pertinent to applicability. */
  private boolean isExplicit() {
    return node instanceof LambdaExpr lambda
        && lambda.getParameters().stream()
            .noneMatch(p -> p.getType() instanceof UnknownType || p.getType() instanceof VarType);
  }

  private void constrainTyped(
      LambdaExpr lambda, BoundSet bounds, ClassType target, Descriptor descriptor) {
    boolean wild =
        !lambda.getParameters().isEmpty()
            && target.arguments().stream().anyMatch(Wildcard.class::isInstance);
    Descriptor declared = Objects.requireNonNull(Descriptor.of(target.symbol().thisType()));
    for (int i = 0; i < descriptor.parameters().size(); i++) {
      JType written = TypeNames.of(lambda.getParameter(i), scope);
      int index = target.symbol().typeParameters().indexOf(declared.parameters().get(i));
      if (wild && index >= 0 && target.arguments().get(index) instanceof Wildcard wildcard) {
        // The lambda's own type takes the place of the wildcard, within its bounds (JLS 18.5.3).
        bounds.subtype(written, Objects.requireNonNullElse(wildcard.upper(), body.table.object()));
        bounds.subtype(Objects.requireNonNullElse(wildcard.lower(), Special.NULL), written);
        bounds.require(
            declared.result().equals(declared.parameters().get(i)) ? Fit.MAYBE : Fit.YES);
      } else if (wild && index < 0 && Types.mentions(declared.parameters().get(i), any -> true)) {
        bounds.require(Fit.MAYBE);
      } else {
        bounds.same(written, descriptor.parameters().get(i));
      }
    }
    if (descriptor.result() != Primitive.VOID) {
      bounds.require(results.get().isPresent() ? Fit.YES : Fit.MAYBE);
      for (Tree result : results.get().orElse(List.of())) {
        Primitive small = Types.unboxed(descriptor.result());
        if (small != null && small.compareTo(Primitive.INT) < 0 && small.isNumeric()) {
          // A constant may be narrowed, as in an assignment.
          bounds.require(Fit.MAYBE);
        } else {
          body.operandTypes(result)
              .forEach(type -> bounds.compatible(type, descriptor.result(), true));
        }
      }
    }
  }

  /** Whether an explicit lambda prefers the first interface for its result (JLS 15.12.2.5). */
  boolean prefers(JType first, JType second, BoundSet bounds) {
    Descriptor own = Descriptor.of(first);
    Descriptor other = Descriptor.of(second);
    if (!isExplicit()
        || own == null
        || other == null
        || Subtyping.of(Types.raw(first), Types.raw(second)) != Fit.NO
        || Subtyping.of(Types.raw(second), Types.raw(first)) != Fit.NO
        || own.parameters().size() != other.parameters().size()) {
      return false;
    }
    for (int i = 0; i < own.parameters().size(); i++) {
      bounds.same(own.parameters().get(i), other.parameters().get(i));
    }
    if (own.result() == Primitive.VOID || other.result() == Primitive.VOID) {
      return other.result() == Primitive.VOID;
    }
    boolean primitive = own.result() instanceof Primitive;
    if (primitive == other.result() instanceof Primitive) {
      bounds.subtype(own.result(), other.result());
      return true;
    }
    List<JType> types =
        results.get().orElse(List.of()).stream()
            .flatMap(result -> body.operandTypes(result).stream())
            .toList();
    return types.size() == 1
        && types.get(0) != Special.UNKNOWN
        && types.get(0) instanceof Primitive == primitive;
  }

  /**
   * The values that an explicit lambda returns, from an attribution that is thrown away. One with
   * code of other procedures inside is not tried, since nested ones would take exponential time.
   */
  private Optional<List<Tree>> probe() {
    LambdaExpr lambda = (LambdaExpr) node;
    if (lambda
        .getBody()
        .findFirst(
            Node.class,
            part ->
                part instanceof LambdaExpr
                    || part instanceof MethodReferenceExpr
                    || part instanceof BodyDeclaration
                    || (part instanceof ObjectCreationExpr creation
                        && creation.getAnonymousClassBody().isPresent()))
        .isPresent()) {
      return Optional.empty();
    }
    Body trial = new Body(body.file, scope, body.name, Special.UNKNOWN);
    lambda.getParameters().forEach(p -> trial.declare(p.getName(), TypeNames.of(p, scope)));
    lambda
        .getExpressionBody()
        .ifPresentOrElse(
            value -> trial.returned.add(trial.expressions.of(value)),
            () -> trial.statements.of(lambda.getBody()));
    return Optional.of(trial.returned);
  }

  /** Whether the lambda has as many parameters, and a body that suits a void or other result. */
  private static Fit fits(LambdaExpr lambda, Descriptor descriptor) {
    if (lambda.getParameters().size() != descriptor.parameters().size()) {
      return Fit.NO;
    }
    boolean isVoid = descriptor.result() == Primitive.VOID;
    Expression value = lambda.getExpressionBody().orElse(null);
    if (value != null) {
      return Fit.of(!isVoid || isStatement(value));
    }
    ReturnStmt exit = firstReturn(lambda.getBody());
    if (exit != null) {
      return Fit.of(exit.getExpression().isEmpty() == isVoid);
    }
    Statement last = lambda.getBody().asBlockStmt().getStatements().getLast().orElse(null);
    boolean completes =
        last == null
            || last instanceof ExpressionStmt
            || last instanceof ForEachStmt
            || (last instanceof IfStmt choice && !choice.hasElseBranch());
    return isVoid || last instanceof ThrowStmt ? Fit.YES : completes ? Fit.NO : Fit.MAYBE;
  }

  private static boolean isStatement(Expression value) {
    return value instanceof MethodCallExpr
        || value instanceof ObjectCreationExpr
        || value instanceof AssignExpr
        || (value instanceof UnaryExpr unary && unary.getOperator().asString().length() == 2);
  }

  private static @Nullable ReturnStmt firstReturn(Node node) {
    if (node instanceof ReturnStmt exit) {
      return exit;
    }
    for (Node child : node.getChildNodes()) {
      ReturnStmt exit =
          child instanceof Expression || child instanceof BodyDeclaration
              ? null
              : firstReturn(child);
      if (exit != null) {
        return exit;
      }
    }
    return null;
  }
}
