package instdep.frontend.attribution;

import com.github.javaparser.ast.ArrayCreationLevel;
import com.github.javaparser.ast.expr.ArrayAccessExpr;
import com.github.javaparser.ast.expr.ArrayCreationExpr;
import com.github.javaparser.ast.expr.ArrayInitializerExpr;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.CastExpr;
import com.github.javaparser.ast.expr.ClassExpr;
import com.github.javaparser.ast.expr.ConditionalExpr;
import com.github.javaparser.ast.expr.EnclosedExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.InstanceOfExpr;
import com.github.javaparser.ast.expr.LambdaExpr;
import com.github.javaparser.ast.expr.LiteralExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.MethodReferenceExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
import com.github.javaparser.ast.expr.SuperExpr;
import com.github.javaparser.ast.expr.SwitchExpr;
import com.github.javaparser.ast.expr.ThisExpr;
import com.github.javaparser.ast.expr.UnaryExpr;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ArrayOf;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Tree;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Types expressions. */
record Expressions(Body body) {
  /** An expression that stands alone. */
  Tree of(Expression node) {
    return of(node, Special.FREE);
  }

  /** An expression converted to the type of what receives it. */
  Tree assigned(Expression node, JType target) {
    return body.conversions.convert(of(node, target), target);
  }

  Tree condition(Expression node) {
    return assigned(node, Primitive.BOOLEAN);
  }

  /** An expression, with the type that its context expects to guide inference. */
  Tree of(Expression node, JType expected) {
    body.file.enter(node, body.scope);
    int mark = body.file.mark();
    try {
      return attribute(node, expected);
    } catch (RuntimeException e) {
      // The parser accepts code that Java forbids, and one statement must not cost the rest.
      body.file.discardSince(mark);
      return new Recovery(body).of(node, e);
    }
  }

  private Tree attribute(Expression node, JType expected) {
    if (node instanceof NameExpr || node instanceof FieldAccessExpr) {
      return body.names.value(node);
    } else if (node instanceof LiteralExpr literal) {
      return Literals.of(literal, body.table, body.span(node));
    } else if (node instanceof MethodCallExpr call) {
      return body.calls.written(call).complete(expected);
    } else if (node instanceof BinaryExpr binary) {
      return body.operators.binary(binary);
    } else if (node instanceof AssignExpr assignment) {
      return body.operators.assignment(assignment);
    } else if (node instanceof UnaryExpr unary) {
      return body.operators.unary(unary);
    } else if (node instanceof EnclosedExpr enclosed) {
      return of(enclosed.getInner(), expected);
    } else if (node instanceof ArrayAccessExpr access) {
      Tree array = of(access.getName());
      JType element = Objects.requireNonNullElse(Types.element(array.type()), Special.UNKNOWN);
      return new Tree.Element(
          array,
          assigned(access.getIndex(), Primitive.INT),
          body.names.definite(element),
          body.span(node));
    } else if (node instanceof ObjectCreationExpr creation) {
      return body.creations.written(creation).complete(expected);
    } else if (node instanceof CastExpr cast) {
      JType type = body.type(cast.getType());
      return body.conversions.cast(
          of(
              cast.getExpression(),
              Lambdas.functional(cast.getExpression()) != null ? type : Special.FREE),
          type,
          body.span(node));
    } else if (node instanceof ThisExpr self) {
      return body.names.self(self);
    } else if (node instanceof SuperExpr parent) {
      return body.names.parent(parent);
    } else if (node instanceof ConditionalExpr conditional) {
      return conditional(conditional, expected);
    } else if (node instanceof ArrayCreationExpr creation) {
      return newArray(creation);
    } else if (node instanceof ArrayInitializerExpr initializer) {
      return initializer(initializer, expected, body.span(node));
    } else if (node instanceof InstanceOfExpr test) {
      return body.patterns.instanceOf(test);
    } else if (node instanceof LambdaExpr || node instanceof MethodReferenceExpr) {
      return body.lambdas.of(node, expected).tree();
    } else if (node instanceof SwitchExpr choice) {
      return body.switches.expression(choice, expected);
    }
    Span span = body.span(node);
    if (node instanceof ClassExpr literal) {
      JType type = Types.boxed(body.type(literal.getType()), body.table);
      return Trees.apply(
          span.excerpt(),
          List.of(),
          new ClassType(body.table.known("java.lang.Class"), List.of(type)),
          span);
    }
    return new Tree.Opaque(
        List.of(), "the misplaced expression " + span.excerpt(), Special.UNKNOWN, span);
  }

  private Tree conditional(ConditionalExpr node, JType expected) {
    Span span = body.span(node);
    Tree condition = condition(node.getCondition());
    Tree first =
        body.scoped(Patterns.bindings(condition, true), () -> of(node.getThenExpr(), expected));
    Tree second =
        body.scoped(Patterns.bindings(condition, false), () -> of(node.getElseExpr(), expected));
    JType type = body.conversions.common(List.of(first, second));
    Tree whenTrue = body.conversions.convert(first, type);
    Tree whenFalse = body.conversions.convert(second, type);
    Tree whole =
        condition instanceof Tree.Constant test
                && whenTrue instanceof Tree.Constant a
                && whenFalse instanceof Tree.Constant b
            ? new Tree.Constant((test.value().equals(true) ? a : b).value(), type, span)
            : new Tree.Conditional(condition, whenTrue, whenFalse, type, span);
    // A numeric or boolean conditional stands alone (JLS 15.25), and for javac one with null too.
    boolean standsAlone =
        Types.unboxed(type) != null
            && Stream.of(first, second)
                .allMatch(
                    operand ->
                        (Types.unboxed(operand.type()) != null || operand instanceof Tree.Null)
                            && !body.operandTypes(operand).contains(Special.UNKNOWN));
    return standsAlone ? whole : body.file.choice(whole, List.of(first, second));
  }

  private Tree newArray(ArrayCreationExpr node) {
    Span span = body.span(node);
    JType type = body.type(node.getElementType());
    List<Tree> lengths = new ArrayList<>();
    for (ArrayCreationLevel level : node.getLevels()) {
      type = new ArrayOf(type);
      level.getDimension().ifPresent(length -> lengths.add(assigned(length, Primitive.INT)));
    }
    ArrayInitializerExpr initializer = node.getInitializer().orElse(null);
    return initializer != null || lengths.isEmpty()
        ? initializer(initializer, type, span)
        : new Tree.NewArray(lengths, List.of(), type, span);
  }

  private Tree initializer(@Nullable ArrayInitializerExpr node, JType type, Span span) {
    JType element = Objects.requireNonNullElse(Types.element(type), Special.UNKNOWN);
    List<Tree> elements = new ArrayList<>();
    if (node != null) {
      node.getValues().forEach(value -> elements.add(assigned(value, element)));
    }
    return array(elements, element, span);
  }

  static Tree array(List<Tree> elements, JType element, Span span) {
    return new Tree.NewArray(
        List.of(Trees.integer(elements.size(), span)), elements, new ArrayOf(element), span);
  }
}
