package instdep.invariants.contents;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs static methods over {@code int}, {@code int[]} and static fields, straight from the model.
 */
final class Machine {
  private static final int MAX_STEPS = 20_000;

  /** Sees the outermost and the private procedures' variables. */
  interface Observer {
    /** Called before each statement, and with none when the procedure returns. */
    void at(Procedure procedure, Stmt statement, ContentFact.Valuation values);
  }

  /** Ends a run that throws, takes too long or overflows where it may not. */
  private static final class Stop extends RuntimeException {
    Stop() {
      super(null, null, false, false);
    }
  }

  private record Jump(int block, List<Object> values) {}

  private final Program program;
  private final boolean wraps;
  private final Observer observer;
  private final Map<Field, Object> statics = new HashMap<>();
  private int steps;

  Machine(Program program, boolean wraps, Observer observer) {
    this.program = program;
    this.wraps = wraps;
    this.observer = observer;
  }

  /** Runs a procedure on {@code Long} and {@code long[]} arguments; false if it did not return. */
  boolean run(Procedure procedure, List<Object> arguments) {
    try {
      new Activation(procedure, arguments).call();
      return true;
    } catch (Stop
        | ArithmeticException
        | IndexOutOfBoundsException
        | NegativeArraySizeException stopped) {
      return false;
    }
  }

  private final class Activation implements ContentFact.Valuation {
    private final Procedure procedure;
    private final Map<Var, Object> values = new HashMap<>();
    private final Map<Var, long[]> initial = new HashMap<>();

    Activation(Procedure procedure, List<Object> arguments) {
      this.procedure = procedure;
      bind(procedure.parameters(), arguments);
      values.forEach(
          (parameter, value) ->
              initial.put(parameter, value instanceof long[] cells ? cells.clone() : null));
    }

    @Override
    public long scalar(Var variable) {
      return number(variable);
    }

    @Override
    public int length(Var array) {
      return cells(array).length;
    }

    @Override
    public long[] cells(Var array) {
      return (long[]) values.get(array);
    }

    @Override
    public long[] initialCells(Var parameter) {
      return initial.get(parameter);
    }

    Object call() {
      Jump jump = run(procedure.body());
      observer.at(procedure, null, this);
      return jump == null || jump.values.isEmpty() ? null : jump.values.get(0);
    }

    private void bind(List<Var> variables, List<Object> bound) {
      for (int i = 0; i < variables.size(); i++) {
        values.put(variables.get(i), bound.get(i));
      }
    }

    private Jump run(List<Stmt> statements) {
      for (Stmt statement : statements) {
        if (++steps > MAX_STEPS) {
          throw new Stop();
        }
        observer.at(procedure, statement, this);
        Jump jump = run(statement);
        if (jump != null) {
          return jump;
        }
      }
      return null;
    }

    private Jump run(Stmt statement) {
      if (statement instanceof Stmt.If test) {
        return run(test.bodies().get(number(test.condition()) != 0 ? 0 : 1));
      }
      if (statement instanceof Stmt.Exit exit) {
        return new Jump(exit.block(), all(exit.operands()));
      }
      if (statement instanceof Stmt.Return exit) {
        return new Jump(-1, all(exit.operands()));
      }
      if (statement instanceof Stmt.Block block) {
        Jump jump = run(block.body());
        if (jump == null || jump.block != block.id()) {
          return jump;
        }
        bind(block.results(), jump.values);
      } else if (statement instanceof Stmt.Loop loop) {
        List<Var> variables =
            loop.parameters().stream().map(Stmt.Loop.Parameter::variable).toList();
        bind(variables, all(loop.parameters().stream().map(Stmt.Loop.Parameter::initial).toList()));
        Jump jump = run(loop.body());
        for (; jump == null; jump = run(loop.body())) {
          bind(variables, all(loop.parameters().stream().map(Stmt.Loop.Parameter::next).toList()));
        }
        return jump;
      } else if (statement instanceof Stmt.Leaf leaf) {
        values.put(leaf.result(), execute(leaf));
      } else {
        throw new Stop();
      }
      return null;
    }

    private Object execute(Stmt.Leaf leaf) {
      List<Object> operands = all(leaf.operands());
      if (leaf instanceof Stmt.Let) {
        return operands.get(0);
      }
      if (leaf instanceof Stmt.Load load) {
        return load.location() instanceof Location.Static global
            ? statics.getOrDefault(global.field(), 0L)
            : (Object) ((long[]) operands.get(0))[integer(operands, 1)];
      }
      if (leaf instanceof Stmt.Store store && store.location() instanceof Location.Static global) {
        return statics.put(global.field(), operands.get(0));
      }
      if (leaf instanceof Stmt.Store store) {
        int from = integer(operands, 1);
        int to = store.location() instanceof Location.Slice ? integer(operands, 2) : from + 1;
        if (from > to) {
          throw new Stop();
        }
        Arrays.fill((long[]) operands.get(0), from, to, (Long) operands.get(operands.size() - 1));
        return null;
      }
      if (leaf instanceof Stmt.NewArray array) {
        return array.elements().isEmpty()
            ? new long[integer(operands, 0)]
            : all(array.elements()).stream().mapToLong(Long.class::cast).toArray();
      }
      if (leaf instanceof Stmt.Call call && call.targets().size() == 1) {
        return new Activation(program.procedure(call.targets().get(0)), operands).call();
      }
      throw new Stop();
    }

    private int integer(List<Object> operands, int position) {
      return ((Long) operands.get(position)).intValue();
    }

    private List<Object> all(List<Expr> expressions) {
      return expressions.stream().map(this::value).toList();
    }

    private long number(Expr expression) {
      return (Long) value(expression);
    }

    private Object value(Expr expression) {
      if (expression instanceof Var variable) {
        return values.get(variable);
      }
      if (expression instanceof Expr.Int constant) {
        return constant.value();
      }
      if (expression instanceof Expr.Bool constant) {
        return truth(constant.value());
      }
      if (expression instanceof Expr.Length length) {
        return (long) ((long[]) value(length.array())).length;
      }
      if (expression instanceof Expr.Select select) {
        return value(number(select.condition()) != 0 ? select.whenTrue() : select.whenFalse());
      }
      if (expression instanceof Expr.Cast cast) {
        return cast.type() == Type.Primitive.BYTE
            ? (long) (byte) number(cast.operand())
            : value(cast.operand());
      }
      if (expression instanceof Expr.Unary unary) {
        long x = number(unary.operand());
        return fit(
            switch (unary.op()) {
              case NEGATE -> -x;
              case NOT -> 1 - x;
              case COMPLEMENT -> ~x;
              case ABS -> Math.abs(x);
            });
      }
      return expression instanceof Expr.Binary binary ? fit(apply(binary)) : null;
    }

    private long apply(Expr.Binary binary) {
      long x = number(binary.left());
      if (binary.op() == (x == 0 ? Expr.Binary.Op.AND_THEN : Expr.Binary.Op.OR_ELSE)) {
        return x;
      }
      long y = number(binary.right());
      return switch (binary.op()) {
        case ADD -> x + y;
        case SUB -> x - y;
        case MUL -> x * y;
        case DIV -> x / y;
        case REM -> x % y;
        case SHL -> x << (y & 31);
        case SHR -> (int) x >> y;
        case USHR -> (int) x >>> y;
        case AND -> x & y;
        case OR -> x | y;
        case XOR -> x ^ y;
        case MIN -> Math.min(x, y);
        case MAX -> Math.max(x, y);
        case EQ -> truth(x == y);
        case NE -> truth(x != y);
        case LT -> truth(x < y);
        case LE -> truth(x <= y);
        case GT -> truth(x > y);
        case GE -> truth(x >= y);
        case AND_THEN, OR_ELSE -> y;
      };
    }

    private long truth(boolean value) {
      return value ? 1 : 0;
    }

    private Long fit(long value) {
      if (value != (int) value && !wraps) {
        throw new Stop();
      }
      return (long) (int) value;
    }
  }
}
