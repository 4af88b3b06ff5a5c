package instdep.invariants.flow;

import instdep.invariants.flow.CfgBuilder.Junction;
import instdep.invariants.flow.CfgBuilder.Shape;
import instdep.invariants.flow.Comparison.Relation;
import instdep.model.Expr;
import instdep.model.Span;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Translates the expressions of one activation. Conditions become branches, and checks become
 * edges.
 */
final class ExpressionTranslator {
  /** Deeper operations get a slot, which bounds the cost of reasoning about one operand. */
  private static final int MAX_DEPTH = 3;

  private static final Pattern EXACT_CALL = Pattern.compile("[\\w.\\s]*Exact\\s*\\(");

  private final CfgBuilder cfg;
  private final Map<Var, Binding> bindings = new HashMap<>();

  ExpressionTranslator(CfgBuilder cfg) {
    this.cfg = cfg;
  }

  void bind(Var variable, Binding binding) {
    bindings.put(variable, binding);
  }

  @Nullable Binding bound(Var variable) {
    return bindings.get(variable);
  }

  /** Evaluates an expression into slots or constants of its own type. */
  Binding value(Expr expr) {
    return value(expr, new Shape(expr.type(), null));
  }

  Binding value(Expr expr, Shape shape) {
    Binding binding = carry(expr, shape);
    if (binding.mayBeUnset()) {
      Slot slot =
          binding.value() instanceof Slot known
              ? known
              : unsetSlot(
                  shape.type(),
                  expr instanceof Var variable ? variable.displayName() : "the variable");
      cfg.emit(
          new Instruction.Check(
              CheckKind.INITIALIZATION, new Comparison(slot, Relation.EQUAL, slot)));
      return new Binding(slot, binding.length());
    }
    return binding;
  }

  private Slot unsetSlot(Type type, String name) {
    Slot slot = (Slot) cfg.slots(new Shape(type, name), true).tracked();
    cfg.emit(new Instruction.Move(List.of(slot), List.of(new Operand.Unset())));
    return slot;
  }

  /** Like {@link #value}, for a merge, which may pass on a local that has no value yet. */
  Binding carry(Expr expr, Shape shape) {
    return cfg.convert(evaluate(expr, new Shape(expr.type(), shape.name())), expr.type(), shape);
  }

  private Binding evaluate(Expr expr, Shape shape) {
    Type type = expr.type();
    if (expr instanceof Var variable) {
      Binding binding = bindings.get(variable);
      return binding == null ? cfg.any(Shape.of(variable)) : binding;
    } else if (expr instanceof Expr.Unset) {
      return CfgBuilder.kind(type) == null ? Binding.NONE : Binding.of(new Operand.Unset());
    } else if (expr instanceof Expr.Null) {
      return Binding.of(Operand.Constant.ZERO);
    } else if (expr instanceof Expr.Select select) {
      return choose(select.condition(), select.whenTrue(), select.whenFalse(), shape);
    } else if (expr instanceof Expr.Bool bool) {
      return Binding.of(bool.value() ? Operand.Constant.ONE : Operand.Constant.ZERO);
    } else if (type == Type.Primitive.BOOLEAN
        && (expr instanceof Expr.Binary
            || expr instanceof Expr.Unary
            || expr instanceof Expr.InstanceOf)) {
      return choose(expr, new Expr.Bool(true), new Expr.Bool(false), shape);
    } else if (isArithmetic(expr)) {
      return Binding.of(atom(arithmetic(expr), shape));
    } else if (expr instanceof Expr.Cast cast) {
      return cast(cast, shape);
    }
    return uninterpreted(expr, shape);
  }

  private Binding cast(Expr.Cast cast, Shape shape) {
    Type from = cast.operand().type();
    Binding operand = value(cast.operand());
    if (from instanceof Type.Named && cast.type() instanceof Type.Primitive) {
      cfg.check(CheckKind.NULL, Comparison.nonZero(operand.tracked()));
    }
    return from instanceof Type.Primitive && cast.type() instanceof Type.Named
        ? object(shape)
        : cfg.convert(operand, from, shape);
  }

  private Binding uninterpreted(Expr expr, Shape shape) {
    List<Operand> references = references(expr.operands());
    if (expr.type().isReference() && !references.isEmpty()) {
      cfg.emit(new Instruction.Escape(references));
    }
    return expr instanceof Expr.Apply apply && apply.function().startsWith("\"")
        ? object(shape)
        : cfg.any(shape);
  }

  /** Some object, of unknown origin. */
  Binding object(Shape shape) {
    return cfg.define(
        shape, slot -> new Instruction.Assign(slot, Operand.Constant.ONE), CfgBuilder::anything);
  }

  /** Evaluates expressions, and returns those of their values that are references. */
  List<Operand> references(List<Expr> exprs) {
    List<Operand> references = new ArrayList<>();
    for (Expr expr : exprs) {
      Binding binding = value(expr);
      if (expr.type().isReference()) {
        references.add(binding.tracked());
      }
    }
    return references;
  }

  private Binding choose(Expr condition, Expr whenTrue, Expr whenFalse, Shape shape) {
    Junction yes = new Junction();
    Junction no = new Junction();
    Junction end = new Junction();
    branch(condition, yes, no);
    cfg.land(yes, List.of());
    cfg.jump(end, List.of(value(whenTrue, shape)));
    cfg.land(no, List.of());
    cfg.jump(end, List.of(value(whenFalse, shape)));
    return cfg.land(end, List.of(shape)).get(0);
  }

  private static boolean isArithmetic(Expr expr) {
    return expr instanceof Expr.Int
        || (expr instanceof Expr.Length length && length.array().type() instanceof Type.Array)
        || (expr.type().isIntegral()
            && (expr instanceof Expr.Binary
                || expr instanceof Expr.Unary
                || expr instanceof Expr.Cast)
            && expr.operands().stream().allMatch(operand -> operand.type().isIntegral()));
  }

  /** An integer expression as an operand, after its checks. */
  Operand integer(Expr expr) {
    if (!isArithmetic(expr)) {
      return value(
              expr, new Shape(expr.type().isIntegral() ? expr.type() : Type.Primitive.INT, null))
          .tracked();
    }
    Operand operand = arithmetic(expr);
    return operand.depth() > MAX_DEPTH
        ? atom(operand, new Shape(expr.type(), "(" + operand + ")"))
        : operand;
  }

  private Operand atom(Operand operand, Shape shape) {
    if (operand instanceof Slot || operand instanceof Operand.Constant) {
      return operand;
    }
    return cfg.define(shape, slot -> new Instruction.Assign(slot, operand), CfgBuilder::anything)
        .tracked();
  }

  private Operand arithmetic(Expr expr) {
    Interval range = cfg.machine.range(expr.type());
    if (expr instanceof Expr.Int constant) {
      return new Operand.Constant(Interval.of(constant.value()));
    } else if (expr instanceof Expr.Length length) {
      Binding array = value(length.array());
      // A library method that asks for the length may well accept null.
      if (length.span().text().endsWith("length")) {
        cfg.check(CheckKind.NULL, Comparison.nonZero(array.tracked()));
      }
      return Objects.requireNonNull(array.length());
    } else if (expr instanceof Expr.Binary binary) {
      return binary(binary, range);
    }
    Operand operand = integer(expr.operands().get(0));
    if (!(expr instanceof Expr.Unary unary)) {
      return fit(operand, range, cfg.machine.strict() ? CheckKind.NARROWING : null);
    }
    Operand result =
        switch (unary.op()) {
          case ABS -> new Operand.Operation(Operator.ABS, operand, Operand.Constant.ZERO);
          case COMPLEMENT ->
              new Operand.Operation(
                  Operator.SUBTRACT, new Operand.Constant(Interval.of(-1)), operand);
          default -> new Operand.Operation(Operator.SUBTRACT, Operand.Constant.ZERO, operand);
        };
    return fit(result, range, cfg.machine.strict() ? CheckKind.OVERFLOW : null);
  }

  private Operand binary(Expr.Binary binary, Interval range) {
    Operand left = integer(binary.left());
    Operand right = integer(binary.right());
    Operator operator =
        switch (binary.op()) {
          case SUB -> Operator.SUBTRACT;
          case MUL -> Operator.MULTIPLY;
          case DIV -> Operator.DIVIDE;
          case REM -> Operator.REMAINDER;
          case SHL -> Operator.SHIFT_LEFT;
          case SHR, USHR -> Operator.SHIFT_RIGHT;
          default -> Operator.valueOf(binary.op().name());
        };
    if (operator == Operator.SHIFT_LEFT || operator == Operator.SHIFT_RIGHT) {
      if (binary.op() == Expr.Binary.Op.USHR) {
        Operand bits =
            left instanceof Operand.Wrap wrap && wrap.range().equals(range) ? wrap.operand() : left;
        left = fit(bits, range.minus(Interval.of(range.low())), null);
      }
      return fit(
          new Operand.Operation(
              operator, left, fit(right, Interval.of(0, range.high().bitLength()), null)),
          range,
          null);
    }
    if (operator == Operator.DIVIDE || operator == Operator.REMAINDER) {
      cfg.check(CheckKind.DIVISION, Comparison.nonZero(right));
    }
    return fit(
        new Operand.Operation(operator, left, right),
        range,
        cfg.machine.strict() || isExactCall(binary.span()) ? CheckKind.OVERFLOW : null);
  }

  /** Whether an operation's source is, as a whole, a call such as {@code Math.addExact(a, b)}. */
  private static boolean isExactCall(Span span) {
    String text = span.file().text();
    Matcher call = EXACT_CALL.matcher(text).region(span.start(), span.end());
    if (text.charAt(span.end() - 1) != ')' || !call.lookingAt()) {
      return false;
    }
    int depth = 1;
    int at = call.end();
    for (; depth > 0 && at < span.end(); at++) {
      depth += text.charAt(at) == '(' ? 1 : text.charAt(at) == ')' ? -1 : 0;
    }
    return at == span.end();
  }

  /** Brings a result into a range: by checks of the given kind, or with none by wrapping around. */
  private Operand fit(Operand result, Interval range, @Nullable CheckKind kind) {
    if (range.contains(result.range())) {
      return result;
    }
    if (kind != null) {
      cfg.check(kind, Comparison.atMost(new Operand.Constant(Interval.of(range.low())), result));
      cfg.check(kind, Comparison.atMost(result, new Operand.Constant(Interval.of(range.high()))));
    }
    return new Operand.Wrap(result, range, kind != null);
  }

  /** Evaluates a condition, and sends the path to the junction for its outcome. */
  void branch(Expr condition, Junction yes, Junction no) {
    if (condition instanceof Expr.Bool bool) {
      cfg.jump(bool.value() ? yes : no, List.of());
    } else if (condition instanceof Expr.Unary not) {
      branch(not.operand(), no, yes);
    } else if (condition instanceof Expr.InstanceOf test && test.operand().type().isReference()) {
      cfg.fork(
          new Instruction.Assume(Comparison.nonZero(value(test.operand()).tracked())),
          yes,
          Instruction.Move.NOTHING,
          no);
    } else if (condition instanceof Expr.Binary binary) {
      branch(binary, yes, no);
    } else if (condition.type() == Type.Primitive.BOOLEAN
        && !(condition instanceof Expr.InstanceOf)) {
      test(Comparison.nonZero(value(condition).tracked()), yes, no);
    } else {
      cfg.fork(Instruction.Move.NOTHING, yes, Instruction.Move.NOTHING, no);
    }
  }

  private void branch(Expr.Binary binary, Junction yes, Junction no) {
    Expr.Binary.Op op = binary.op();
    if (op == Expr.Binary.Op.AND_THEN || op == Expr.Binary.Op.OR_ELSE) {
      Junction second = new Junction();
      branch(
          binary.left(),
          op == Expr.Binary.Op.AND_THEN ? second : yes,
          op == Expr.Binary.Op.AND_THEN ? no : second);
      cfg.land(second, List.of());
      branch(binary.right(), yes, no);
      return;
    }
    Slot.Kind kind = CfgBuilder.kind(binary.left().type());
    boolean comparable = kind != null && kind == CfgBuilder.kind(binary.right().type());
    Operand left =
        kind == Slot.Kind.INTEGER ? integer(binary.left()) : value(binary.left()).value();
    Operand right =
        binary.right().type().isIntegral()
            ? integer(binary.right())
            : value(binary.right()).value();
    if (!comparable || left == null || right == null) {
      cfg.fork(Instruction.Move.NOTHING, yes, Instruction.Move.NOTHING, no);
    } else if (kind == Slot.Kind.REFERENCE
        && !left.equals(Operand.Constant.ZERO)
        && !right.equals(Operand.Constant.ZERO)) {
      // Two objects are both 1, so their difference tells nothing. What is unresolved may be a
      // number.
      boolean objects =
          (op == Expr.Binary.Op.EQ || op == Expr.Binary.Op.NE)
              && binary.operands().stream()
                  .noneMatch(operand -> operand.type() == Type.Special.UNRESOLVED);
      Instruction same =
          objects
              ? new Instruction.Assume(new Comparison(left, Relation.EQUAL, right))
              : Instruction.Move.NOTHING;
      cfg.fork(
          same,
          op == Expr.Binary.Op.EQ ? yes : no,
          Instruction.Move.NOTHING,
          op == Expr.Binary.Op.EQ ? no : yes);
    } else {
      test(comparison(op, left, right), yes, no);
    }
  }

  private static Comparison comparison(Expr.Binary.Op op, Operand left, Operand right) {
    return switch (op) {
      case LT -> new Comparison(left, Relation.LESS, right);
      case LE -> Comparison.atMost(left, right);
      case GT -> new Comparison(right, Relation.LESS, left);
      case GE -> Comparison.atMost(right, left);
      case EQ -> new Comparison(left, Relation.EQUAL, right);
      case AND -> Comparison.nonZero(new Operand.Operation(Operator.MIN, left, right));
      case OR -> Comparison.nonZero(new Operand.Operation(Operator.MAX, left, right));
      default -> new Comparison(left, Relation.DIFFERENT, right);
    };
  }

  private void test(Comparison comparison, Junction yes, Junction no) {
    cfg.fork(
        new Instruction.Assume(comparison), yes, new Instruction.Assume(comparison.negate()), no);
  }
}
