package instdep.frontend;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Runs the model of a program that uses little of the library. Integers are held as longs. */
final class Interpreter {
  /** An object; an array has cells. */
  private static final class Instance {
    final Type type;
    final Map<Field, Object> fields = new HashMap<>();
    Object[] cells;
    long ordinal;

    Instance(Type type) {
      this.type = type;
    }
  }

  private static final class Thrown extends RuntimeException {
    private static final long serialVersionUID = 1;
    final transient Instance exception;

    Thrown(Instance exception) {
      this.exception = exception;
    }
  }

  /** A jump on its way out: to a block, or with block -1 a return. */
  private record Jump(int block, List<Object> values) {}

  private final Program program;
  private final Map<Field, Object> statics = new HashMap<>();
  private final Set<Procedure.Id> initialized = new HashSet<>();

  Interpreter(Program program) {
    this.program = program;
  }

  Object run(String name, long argument) {
    return call(
        program.procedures().stream().filter(p -> p.isNamed(name)).findFirst().orElseThrow(),
        List.of(argument));
  }

  private Object call(Procedure procedure, List<Object> arguments) {
    Frame frame = new Frame();
    frame.bind(procedure.parameters(), arguments);
    Jump end = frame.run(procedure.body());
    return end == null || end.values().isEmpty() ? null : end.values().get(0);
  }

  private boolean isInstance(Object value, Type type) {
    return value instanceof Instance object && program.hierarchy().maybeSubtype(object.type, type);
  }

  private static Object zero(Type type) {
    return type.isIntegral()
        ? (Object) 0L
        : type.isFloating() ? (Object) 0.0 : type == Type.Primitive.BOOLEAN ? false : null;
  }

  private static Object convert(Object value, Type type) {
    if (!(value instanceof Number number && type instanceof Type.Primitive primitive)) {
      return value;
    }
    return switch (primitive) {
      case BYTE -> (Object) (long) (byte) number.intValue();
      case SHORT -> (Object) (long) (short) number.intValue();
      case CHAR -> (Object) (long) (char) number.intValue();
      case INT -> (Object) (long) number.intValue();
      case LONG -> (Object) number.longValue();
      default -> (Object) number.doubleValue();
    };
  }

  private final class Frame {
    private final Map<Var, Object> values = new HashMap<>();
    private final List<Var> history = new ArrayList<>();

    void bind(List<Var> variables, List<Object> given) {
      for (int i = 0; i < variables.size(); i++) {
        values.put(variables.get(i), given.get(i));
        history.add(variables.get(i));
      }
    }

    Jump run(List<Stmt> statements) {
      for (Stmt statement : statements) {
        Jump jump = run(statement);
        if (jump != null) {
          return jump;
        }
      }
      return null;
    }

    private Jump run(Stmt statement) {
      if (statement instanceof Stmt.Leaf leaf) {
        Object value;
        try {
          value = leaf(leaf);
        } catch (NullPointerException | ClassCastException e) {
          throw new AssertionError("fails at " + leaf.span() + " " + leaf.label(), e);
        }
        bind(leaf.result() == null ? List.of() : List.of(leaf.result()), Arrays.asList(value));
        return null;
      } else if (statement instanceof Stmt.If choice) {
        // An unknown test guards a class initializer, or puts the sources' code before the
        // library's.
        return run(
            choice.condition() instanceof Expr.Unknown || (Boolean) value(choice.condition())
                ? choice.whenTrue().body()
                : choice.whenFalse().body());
      } else if (statement instanceof Stmt.Block block) {
        Jump jump = run(block.body());
        if (jump == null || jump.block() != block.id()) {
          return jump;
        }
        bind(block.results(), jump.values());
        return null;
      } else if (statement instanceof Stmt.Loop loop) {
        return repeat(loop);
      } else if (statement instanceof Stmt.Try attempt) {
        return attempt(attempt);
      } else if (statement instanceof Stmt.Throw thrown) {
        throw new Thrown((Instance) value(thrown.exception()));
      }
      return new Jump(
          statement instanceof Stmt.Exit exit ? exit.block() : -1, values(statement.operands()));
    }

    private Jump repeat(Stmt.Loop loop) {
      List<Object> current =
          values(loop.parameters().stream().map(Stmt.Loop.Parameter::initial).toList());
      for (int i = 0; i < 10_000; i++) {
        bind(loop.parameters().stream().map(Stmt.Loop.Parameter::variable).toList(), current);
        Jump jump = run(loop.body());
        if (jump != null) {
          return jump;
        }
        current = values(loop.parameters().stream().map(Stmt.Loop.Parameter::next).toList());
      }
      throw new AssertionError("endless loop at " + loop.span());
    }

    private Jump attempt(Stmt.Try attempt) {
      int start = history.size();
      try {
        return run(attempt.body());
      } catch (Thrown thrown) {
        List<Var> recent = List.copyOf(history.subList(start, history.size()));
        for (Stmt.Try.Merge merge : attempt.merges()) {
          Expr latest =
              Collections.max(merge.candidates(), Comparator.comparingInt(recent::lastIndexOf));
          values.put(merge.variable(), value(latest));
        }
        Stmt.Try.Handler handler =
            attempt.handlers().stream()
                .filter(
                    h -> h.caught().stream().anyMatch(type -> isInstance(thrown.exception, type)))
                .findFirst()
                .orElseThrow(() -> thrown);
        values.put(handler.exception(), thrown.exception);
        return run(handler.branch().body());
      }
    }

    private Object leaf(Stmt.Leaf leaf) {
      List<Object> operands = values(leaf.operands());
      if (leaf instanceof Stmt.Let) {
        return operands.get(0);
      } else if (leaf instanceof Stmt.Load load) {
        return load.location() instanceof Location.Element
            ? ((Instance) operands.get(0)).cells[(int) (long) operands.get(1)]
            : fields(load.location(), operands)
                .getOrDefault(field(load.location()), zero(load.result().type()));
      } else if (leaf instanceof Stmt.Store store) {
        store(store.location(), operands, operands.get(operands.size() - 1));
        return null;
      } else if (leaf instanceof Stmt.New created) {
        return new Instance(created.result().type());
      } else if (leaf instanceof Stmt.NewArray created) {
        Instance array = array(created.result().type(), values(created.lengths()));
        array.cells =
            created.elements().isEmpty() ? array.cells : values(created.elements()).toArray();
        return array;
      } else if (leaf instanceof Stmt.Call call) {
        return call.origin() == Stmt.Call.Origin.INITIALIZER
                && !initialized.add(call.targets().get(0))
            ? null
            : call(target(call, operands), operands);
      }
      throw new AssertionError("cannot run " + leaf);
    }

    private Procedure target(Stmt.Call call, List<Object> operands) {
      return call.targets().stream()
          .map(program::procedure)
          .filter(p -> !call.virtual() || isInstance(operands.get(0), p.owner()))
          .reduce((a, b) -> program.hierarchy().maybeSubtype(a.owner(), b.owner()) ? a : b)
          .orElseThrow(() -> new AssertionError("no target at " + call.span()));
    }

    private Instance array(Type type, List<Object> lengths) {
      Instance array = new Instance(type);
      Type element = ((Type.Array) type).element();
      array.cells = new Object[(int) (long) lengths.get(0)];
      Arrays.setAll(
          array.cells,
          i ->
              lengths.size() > 1
                  ? array(element, lengths.subList(1, lengths.size()))
                  : zero(element));
      return array;
    }

    private Field field(Location location) {
      return location instanceof Location.Static global
          ? global.field()
          : ((Location.Member) location).field();
    }

    private Map<Field, Object> fields(Location location, List<Object> operands) {
      return location instanceof Location.Static ? statics : ((Instance) operands.get(0)).fields;
    }

    private void store(Location location, List<Object> operands, Object value) {
      if (location instanceof Location.Element) {
        ((Instance) operands.get(0)).cells[(int) (long) operands.get(1)] = value;
        return;
      }
      Field field = field(location);
      if (field.isStatic() && value instanceof Instance constant) {
        constant.ordinal =
            statics.keySet().stream().filter(other -> other.owner().equals(field.owner())).count();
      }
      fields(location, operands).put(field, value);
    }

    private List<Object> values(List<Expr> expressions) {
      return expressions.stream().map(this::value).toList();
    }

    private Object value(Expr expression) {
      if (expression instanceof Var variable) {
        return values.get(variable);
      } else if (expression instanceof Expr.Int number) {
        return number.value();
      } else if (expression instanceof Expr.Bool truth) {
        return truth.value();
      } else if (expression instanceof Expr.Select choice) {
        return value((Boolean) value(choice.condition()) ? choice.whenTrue() : choice.whenFalse());
      } else if (expression instanceof Expr.Binary binary) {
        return convert(binary(binary), binary.type());
      } else if (expression.operands().isEmpty()) {
        return expression instanceof Expr.Apply literal && literal.type().isFloating()
            ? Double.valueOf(literal.function())
            : null;
      }
      Object operand = value(expression.operands().get(0));
      if (expression instanceof Expr.Unary unary) {
        return convert(
            switch (unary.op()) {
              case NOT -> !(Boolean) operand;
              case NEGATE -> -(Long) operand;
              case COMPLEMENT -> ~(Long) operand;
              case ABS -> Math.abs((Long) operand);
            },
            unary.type());
      } else if (expression instanceof Expr.InstanceOf test) {
        return isInstance(operand, test.tested());
      } else if (expression instanceof Expr.Length) {
        return (long) ((Instance) operand).cells.length;
      }
      return expression instanceof Expr.Apply apply && apply.function().endsWith(".ordinal")
          ? ((Instance) operand).ordinal
          : convert(operand, expression.type());
    }

    private Object binary(Expr.Binary binary) {
      Object left = value(binary.left());
      if (binary.op() == Expr.Binary.Op.AND_THEN || binary.op() == Expr.Binary.Op.OR_ELSE) {
        return left.equals(binary.op() == Expr.Binary.Op.AND_THEN) ? value(binary.right()) : left;
      }
      Object right = value(binary.right());
      if (binary.op() == Expr.Binary.Op.EQ || binary.op() == Expr.Binary.Op.NE) {
        return Objects.equals(left, right) == (binary.op() == Expr.Binary.Op.EQ);
      } else if (left instanceof Double a && binary.op() == Expr.Binary.Op.MUL) {
        return a * (Double) right;
      }
      long a = (Long) left;
      long b = (Long) right;
      if (b == 0 && (binary.op() == Expr.Binary.Op.DIV || binary.op() == Expr.Binary.Op.REM)) {
        throw new Thrown(new Instance(new Type.Named("java.lang.ArithmeticException")));
      }
      return switch (binary.op()) {
        case ADD -> a + b;
        case SUB -> a - b;
        case MUL -> a * b;
        case DIV -> a / b;
        case REM -> a % b;
        case USHR -> binary.type() == Type.Primitive.INT ? (int) a >>> b : a >>> b;
        case AND -> a & b;
        case MAX -> Math.max(a, b);
        case LT -> a < b;
        case LE -> a <= b;
        case GT -> a > b;
        case GE -> a >= b;
        default -> throw new AssertionError("cannot run " + binary.op());
      };
    }
  }
}
