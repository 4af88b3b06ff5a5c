package instdep.tracer.check;

import com.github.javaparser.JavaParser;
import com.github.javaparser.ast.expr.ArrayAccessExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.BooleanLiteralExpr;
import com.github.javaparser.ast.expr.CastExpr;
import com.github.javaparser.ast.expr.ConditionalExpr;
import com.github.javaparser.ast.expr.EnclosedExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.InstanceOfExpr;
import com.github.javaparser.ast.expr.IntegerLiteralExpr;
import com.github.javaparser.ast.expr.LongLiteralExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.NullLiteralExpr;
import com.github.javaparser.ast.expr.ThisExpr;
import com.github.javaparser.ast.expr.UnaryExpr;
import instdep.model.Span;
import instdep.tracer.run.RunNode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates Java expressions without side effects at a point of the running program. All integers
 * are {@code long}s. It runs none of the program's methods.
 */
final class Evaluator {
  /** The expression names something that the probes do not show, or is not understood. */
  static final class UnknownValue extends RuntimeException {
    private static final long serialVersionUID = 1;

    UnknownValue(String what) {
      super(what, null, false, false);
    }
  }

  /** The expression would throw: it follows null, leaves an array or divides by zero. */
  static final class Undefined extends RuntimeException {
    private static final long serialVersionUID = 1;

    Undefined() {
      super(null, null, false, false);
    }
  }

  private static final Map<String, Optional<Expression>> PARSED = new ConcurrentHashMap<>();

  private final RunNode scope;
  private final Span position;
  private final Map<String, Long> integersRead = new LinkedHashMap<>(4);

  private final boolean seesFields;

  /** Where a simple name may be a local that no probe shows, it must not pass for a field. */
  Evaluator(RunNode scope, Span position, boolean seesFields) {
    this.seesFields = seesFields;
    this.scope = scope;
    this.position = position;
  }

  /** The integer locals that it has read, with their values. */
  String describeLocals() {
    return integersRead.entrySet().stream()
        .map(local -> local.getKey() + " = " + local.getValue())
        .collect(Collectors.joining(", "));
  }

  /** An integral value as a {@link Long}, and any other as it is. */
  static @Nullable Object widen(@Nullable Object value) {
    if (value instanceof Character letter) {
      return (long) letter;
    }
    return value instanceof Integer || value instanceof Short || value instanceof Byte
        ? (Object) ((Number) value).longValue()
        : value;
  }

  @Nullable Object value(String java) {
    return value(
        PARSED
            .computeIfAbsent(
                java,
                text -> {
                  var result = new JavaParser().<Expression>parseExpression(text);
                  return result.getResult().filter(unused -> result.isSuccessful());
                })
            .orElseThrow(() -> new UnknownValue(java)));
  }

  boolean holds(String java) {
    return truth(value(java));
  }

  long integer(String java) {
    return number(value(java));
  }

  private static boolean truth(@Nullable Object value) {
    if (value instanceof Boolean truth) {
      return truth;
    }
    throw new UnknownValue("a condition that is no boolean");
  }

  static long number(@Nullable Object value) {
    if (widen(value) instanceof Long number) {
      return number;
    }
    throw new UnknownValue("a value that is no integer");
  }

  private Object object(Expression expression) {
    Object value = value(expression);
    if (value == null) {
      throw new Undefined();
    }
    return value;
  }

  private @Nullable Object value(Expression expression) {
    if (expression instanceof NameExpr name) {
      return variable(name.getNameAsString());
    } else if (expression instanceof FieldAccessExpr access
        && access.getScope() instanceof EnclosedExpr enclosed
        && enclosed.getInner() instanceof CastExpr cast
        && cast.getType().isClassOrInterfaceType()) {
      String owner = cast.getType().asClassOrInterfaceType().getNameAsString();
      return Reflection.hiddenMember(object(enclosed), owner, access.getNameAsString());
    } else if (expression instanceof FieldAccessExpr access) {
      return Reflection.member(object(access.getScope()), access.getNameAsString());
    } else if (expression instanceof ArrayAccessExpr access) {
      return element(object(access.getName()), number(value(access.getIndex())));
    } else if (expression instanceof InstanceOfExpr test) {
      return Reflection.isInstance(value(test.getExpression()), test.getTypeAsString());
    } else if (expression instanceof BinaryExpr binary) {
      return binary(binary);
    } else if (expression instanceof UnaryExpr unary) {
      return unary(unary);
    } else if (expression instanceof ConditionalExpr choice) {
      return value(
          truth(value(choice.getCondition())) ? choice.getThenExpr() : choice.getElseExpr());
    } else if (expression instanceof MethodCallExpr call) {
      return call(call);
    } else if (expression instanceof EnclosedExpr enclosed) {
      return value(enclosed.getInner());
    } else if (expression instanceof CastExpr cast
        && !cast.getTypeAsString().matches("byte|short|char|float|double")) {
      return value(cast.getExpression());
    } else if (expression instanceof ThisExpr self && scope.self() != null) {
      return self.getTypeName().isEmpty()
          ? scope.self()
          : Reflection.outer(scope.self(), self.getTypeName().get().getIdentifier());
    } else if (expression instanceof IntegerLiteralExpr literal) {
      return literal.asNumber().longValue();
    } else if (expression instanceof LongLiteralExpr literal) {
      return literal.asNumber().longValue();
    } else if (expression instanceof BooleanLiteralExpr literal) {
      return literal.getValue();
    } else if (expression instanceof NullLiteralExpr) {
      return null;
    }
    throw new UnknownValue(expression.toString());
  }

  private @Nullable Object variable(String name) {

    RunNode.Local local = scope.local(name);
    if (local != null && local.assignment().extent().contains(position)) {
      if (widen(local.value()) instanceof Long number) {
        integersRead.put(name, number);
      }
      return local.value();
    }
    if (!seesFields) {
      throw new UnknownValue(name);
    }
    return Reflection.lookUp(name, scope.self(), scope.activation().point().owner());
  }

  static @Nullable Object element(Object container, long index) {
    List<?> elements = Reflection.elements(container);
    if (index < 0 || index >= elements.size()) {
      throw new Undefined();
    }
    return elements.get((int) index);
  }

  private Object unary(UnaryExpr unary) {
    Object operand = value(unary.getExpression());
    return switch (unary.getOperator()) {
      case MINUS -> -number(operand);
      case BITWISE_COMPLEMENT -> ~number(operand);
      case LOGICAL_COMPLEMENT -> !truth(operand);
      default -> throw new UnknownValue(unary.toString());
    };
  }

  private Object binary(BinaryExpr binary) {
    Object left = value(binary.getLeft());
    return switch (binary.getOperator()) {
      case AND -> truth(left) && truth(value(binary.getRight()));
      case OR -> truth(left) || truth(value(binary.getRight()));
      case EQUALS -> isSame(left, value(binary.getRight()));
      case NOT_EQUALS -> !isSame(left, value(binary.getRight()));
      default -> arithmetic(binary, number(left), number(value(binary.getRight())));
    };
  }

  @SuppressWarnings("ReferenceEquality")
  static boolean isSame(@Nullable Object a, @Nullable Object b) {
    return a == b
        || ((a instanceof Number || a instanceof Character || a instanceof Boolean)
            && Objects.equals(widen(a), widen(b)));
  }

  private static Object arithmetic(BinaryExpr binary, long a, long b) {
    if (b == 0
        && (binary.getOperator() == BinaryExpr.Operator.DIVIDE
            || binary.getOperator() == BinaryExpr.Operator.REMAINDER)) {
      throw new Undefined();
    }
    return switch (binary.getOperator()) {
      case PLUS -> a + b;
      case MINUS -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case REMAINDER -> a % b;
      case LEFT_SHIFT -> a << b;
      case SIGNED_RIGHT_SHIFT -> a >> b;
      case BINARY_AND -> a & b;
      case BINARY_OR -> a | b;
      case XOR -> a ^ b;
      case LESS -> a < b;
      case LESS_EQUALS -> a <= b;
      case GREATER -> a > b;
      case GREATER_EQUALS -> a >= b;
      default -> throw new UnknownValue(binary.toString());
    };
  }

  private @Nullable Object call(MethodCallExpr call) {
    Expression receiver = call.getScope().orElseThrow(() -> new UnknownValue(call.toString()));
    List<Long> arguments =
        call.getArguments().stream().map(argument -> number(value(argument))).toList();
    boolean math = receiver.isNameExpr() && receiver.asNameExpr().getNameAsString().equals("Math");
    return switch ((math ? "Math." : "") + call.getNameAsString() + "/" + arguments.size()) {
      case "Math.abs/1" -> Math.abs(arguments.get(0));
      case "Math.min/2", "Math.max/2" ->
          call.getNameAsString().equals("min")
              ? Collections.min(arguments)
              : Collections.max(arguments);
      case "size/0" -> Reflection.elements(object(receiver)).size();
      case "get/1" -> element(object(receiver), arguments.get(0));
      default -> throw new UnknownValue(call.toString());
    };
  }
}
