package instdep.dependence.witness.concrete;

import instdep.dependence.witness.concrete.InputChoices.Lean;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates expressions. A test comes with a wish for its outcome, which steers the inputs that get
 * their value in it and nothing else.
 */
@SuppressWarnings("ReferenceEquality") // Objects of a run are told apart by identity.
final class ConcreteEvaluator {
  private static final Datum[] NO_OPERANDS = {};

  private final CodeIndex code;
  private final InputChoices choices;
  private final InputObjects inputs;
  private final ConcreteMemory memory;
  private final Map<List<Object>, Datum> applied = new HashMap<>();
  private final LibraryAnswers answers = new LibraryAnswers();
  private int unknowns;

  /** Whether the test at hand is a loop's, which wants room for several iterations. */
  private boolean far;

  /** By how much the last comparison of integers missed being an equality. */
  private long distance;

  ConcreteEvaluator(
      CodeIndex code, InputChoices choices, InputObjects inputs, ConcreteMemory memory) {
    this.code = code;
    this.choices = choices;
    this.inputs = inputs;
    this.memory = memory;
  }

  long distance() {
    return distance;
  }

  /** The outcome of a test: 0, 1 or lost. */
  Datum decide(Expr condition, Locals locals, @Nullable Boolean wish, boolean ofLoop) {
    far = ofLoop;
    distance = 0;
    Datum outcome = test(condition, locals, wish);
    far = false;
    return outcome;
  }

  List<Datum> values(List<Expr> expressions, Locals locals) {
    List<Datum> values = new ArrayList<>(expressions.size());
    for (int i = 0, count = expressions.size(); i < count; i++) {
      values.add(value(expressions.get(i), locals));
    }
    return values;
  }

  /** The values of {@link Location#operands}. Most steps of a run ask, so this makes no list. */
  Datum[] operands(Location location, Locals locals) {
    if (location instanceof Location.Member member) {
      return new Datum[] {value(member.object(), locals)};
    } else if (location instanceof Location.Element element) {
      return new Datum[] {value(element.container(), locals), value(element.index(), locals)};
    }
    return location instanceof Location.Static
        ? NO_OPERANDS
        : values(location.operands(), locals).toArray(NO_OPERANDS);
  }

  /** The value, which may be an input that has none yet, or a whole slice. */
  Datum value(Expr expression, Locals locals) {
    if (expression instanceof Var variable) {
      return LazyInput.known(locals.read(variable));
    } else if (expression instanceof Expr.Int number) {
      return Datum.Whole.of(number.value(), 0);
    } else if (expression instanceof Expr.Binary binary) {
      return binary(binary, locals, null);
    } else if (expression instanceof Expr.Cast cast) {
      return cast(value(cast.operand(), locals), cast.type());
    } else if (expression instanceof Expr.Length length) {
      HeapObject array = memory.dereference(single(length.array(), locals));
      return array == null || array.lengths.isEmpty() ? Datum.LOST : memory.length(array);
    } else if (expression instanceof Expr.Bool truth) {
      return Datum.Whole.of(truth.value(), 0);
    } else if (expression instanceof Expr.Null) {
      return Datum.NULL;
    } else if (expression instanceof Expr.Unary unary) {
      return ConcreteArithmetic.unary(unary, forced(unary.operand(), locals, Lean.ANY));
    } else if (expression instanceof Expr.Select choice) {
      Datum outcome = test(choice.condition(), locals, null);
      return outcome instanceof Datum.Whole whole
          ? value(whole.value() != 0 ? choice.whenTrue() : choice.whenFalse(), locals)
          : outcome;
    } else if (expression instanceof Expr.InstanceOf) {
      return test(expression, locals, null);
    } else if (expression instanceof Expr.Apply function) {
      return apply(function, locals);
    } else if (expression instanceof Expr.Unknown unknown) {
      return answer(unknown, values(unknown.operands(), locals));
    }
    return Datum.LOST;
  }

  private Datum answer(Expr.Unknown unknown, List<Datum> operands) {
    Expr.Unknown.Source source = unknown.source();
    if (source != null && AtomicValues.isAtomic(source)) {
      return new AtomicValues(this, inputs, memory).value(source, operands, unknown.type());
    }
    Datum result = unknown(operands, unknown.type());
    if (!(result instanceof LazyInput input)) {
      return result;
    }
    LazyInput chosen =
        unknown.type().isFloating() && input.origin == 0
            ? new LazyInput(input.key, input.type, LazyInput.Role.FRACTION, input.depth, 0)
            : input;
    return source == null ? chosen : answers.settle(source, operands, chosen);
  }

  /** The value, where a slice stands for any of its elements. */
  Datum single(Expr expression, Locals locals) {
    return single(value(expression, locals));
  }

  Datum single(Datum value) {
    return value instanceof Datum.Range range ? LazyInput.known(memory.any(range)) : value;
  }

  void makeSingle(List<Datum> values) {
    for (int i = 0; i < values.size(); i++) {
      if (values.get(i) instanceof Datum.Range range) {
        values.set(i, single(range));
      }
    }
  }

  private Datum forced(Expr expression, Locals locals, Lean lean) {
    return inputs.force(single(expression, locals), lean);
  }

  private Datum test(Expr condition, Locals locals, @Nullable Boolean wish) {
    if (condition instanceof Expr.Binary binary) {
      return binary(binary, locals, wish);
    } else if (condition instanceof Expr.Unary not && not.op() == Expr.Unary.Op.NOT) {
      return ConcreteArithmetic.unary(
          not, test(not.operand(), locals, wish == null ? null : !wish));
    } else if (condition instanceof Expr.InstanceOf test) {
      return isInstance(single(test.operand(), locals), test.tested(), wish);
    }
    Datum value = single(condition, locals);
    return value instanceof LazyInput input
        ? choices.fix(input, Type.Primitive.BOOLEAN, granted(wish) ? 1 : 0)
        : value;
  }

  private boolean granted(@Nullable Boolean wish) {
    return wish == null ? choices.coin() : wish;
  }

  private Datum isInstance(Datum value, Type tested, @Nullable Boolean wish) {
    if (value instanceof LazyInput input
        && !code.hierarchy().maybeSubtype(input.type, tested)
        && choices
                .choose(input.key.then("instanceof").then(tested), () -> granted(wish) ? 1 : 0)
                .value()
            == 1) {
      narrow(input, tested);
    }
    Datum known = inputs.force(value, Lean.ANY);
    if (known instanceof HeapObject object) {
      return Datum.Whole.of(code.hierarchy().maybeSubtype(object.type, tested), 0);
    } else if (known instanceof Datum.Text) {
      return Datum.Whole.of(code.hierarchy().maybeSubtype(Type.STRING, tested), 0);
    }
    return known instanceof Datum.Null ? Datum.Whole.of(false, known.taint()) : Datum.LOST;
  }

  private void narrow(LazyInput input, Type type) {
    if (input.type.isReference()
        && ConcreteArithmetic.unboxed(input.type) == null
        && (type instanceof Type.Primitive || code.hierarchy().maybeSubtype(type, input.type))) {
      input.type = type;
    }
  }

  private Datum cast(Datum operand, Type type) {
    if (operand instanceof Datum.Range range && !(type instanceof Type.Primitive)) {
      return range.container().type instanceof Type.Array ? range : cast(single(range), type);
    }
    Datum value = single(operand);
    if (value instanceof LazyInput input) {
      narrow(input, type);
      if (type.isReference() || ConcreteArithmetic.unboxed(input.type) == type) {
        return input;
      }
    }
    if (type instanceof Type.Primitive primitive) {
      Datum known = inputs.force(value, Lean.ANY);
      if (known instanceof Datum.Null) {
        memory.dereference(known);
      }
      return ConcreteArithmetic.convert(known, primitive);
    }
    // The model also casts where Java does not, so a misfit is no exception.
    return value instanceof HeapObject object && !code.hierarchy().maybeSubtype(object.type, type)
        ? Datum.LOST
        : value;
  }

  private Datum binary(Expr.Binary binary, Locals locals, @Nullable Boolean wish) {
    return switch (binary.op()) {
      case AND_THEN, OR_ELSE -> shortCircuit(binary, locals, wish);
      case EQ, NE, LT, LE, GT, GE -> compare(binary, locals, wish);
      default -> {
        boolean additive = binary.op() == Expr.Binary.Op.ADD;
        boolean bounds = binary.op() == Expr.Binary.Op.MIN || binary.op() == Expr.Binary.Op.MAX;
        Datum left =
            forced(
                binary.left(),
                locals,
                additive && !far
                    ? Lean.SMALL
                    : binary.op() == Expr.Binary.Op.MUL ? Lean.ANY : Lean.LARGE);
        Datum right =
            forced(
                binary.right(),
                locals,
                binary.op() == Expr.Binary.Op.SUB
                    ? Lean.SMALL
                    : additive && !far && !bounds ? Lean.ANY : Lean.LARGE);
        if (right instanceof Datum.Whole divisor && divisor.value() == 0 && isDivision(binary)) {
          choices.blame(divisor.taint(), 1);
        }
        yield ConcreteArithmetic.binary(binary, left, right);
      }
    };
  }

  private static boolean isDivision(Expr.Binary binary) {
    return binary.op() == Expr.Binary.Op.DIV || binary.op() == Expr.Binary.Op.REM;
  }

  private Datum shortCircuit(Expr.Binary binary, Locals locals, @Nullable Boolean wish) {
    long decisive = binary.op() == Expr.Binary.Op.AND_THEN ? 0 : 1;
    Datum left = test(binary.left(), locals, wish);
    if (!(left instanceof Datum.Whole first) || first.value() == decisive) {
      return left;
    }
    Datum right = test(binary.right(), locals, wish);
    return right instanceof Datum.Whole second && second.value() != decisive
        ? new Datum.Whole(second.value(), first.taint() | second.taint())
        : right;
  }

  private Datum compare(Expr.Binary binary, Locals locals, @Nullable Boolean wish) {
    Datum left = single(binary.left(), locals);
    Datum right = single(binary.right(), locals);
    left = LazyInput.known(left);
    if (binary.left().type().isReference() && binary.right().type().isReference()) {
      boolean equal = binary.op() == Expr.Binary.Op.EQ;
      Datum same = same(left, right, wish == null ? null : wish == equal);
      return same instanceof Datum.Whole whole && !equal
          ? new Datum.Whole(whole.value() ^ 1, whole.taint())
          : same;
    }
    if (left instanceof LazyInput || right instanceof LazyInput) {
      int side = side(binary.op(), granted(wish));
      if (left instanceof LazyInput && right instanceof LazyInput) {
        // The smaller one first, so that the other can keep its distance.
        inputs.force(side > 0 ? right : left, side == 0 ? Lean.LARGE : Lean.SMALL);
      }
      left = beside(LazyInput.known(left), LazyInput.known(right), side);
      right = beside(LazyInput.known(right), left, -side);
    }
    if (left instanceof Datum.Whole a && right instanceof Datum.Whole b) {
      distance = a.value() == b.value() ? 1 : a.value() - b.value();
    }
    return ConcreteArithmetic.binary(binary, left, right);
  }

  /** On which side of the right operand the left one must lie, for the outcome. */
  private int side(Expr.Binary.Op op, boolean outcome) {
    if (op == Expr.Binary.Op.EQ || op == Expr.Binary.Op.NE) {
      return outcome == (op == Expr.Binary.Op.EQ) ? 0 : 1;
    }
    boolean less = op == Expr.Binary.Op.LT || op == Expr.Binary.Op.LE;
    boolean strict = (op == Expr.Binary.Op.LT || op == Expr.Binary.Op.GT) == outcome;
    return !strict && !far && choices.below(4) == 0 ? 0 : less == outcome ? -1 : 1;
  }

  private Datum beside(Datum operand, Datum other, int side) {
    Type.Primitive type =
        operand instanceof LazyInput input ? ConcreteArithmetic.unboxed(input.type) : null;
    if (type == null || !ConcreteArithmetic.isNumber(other)) {
      return inputs.force(operand, Lean.ANY);
    }
    LazyInput input = (LazyInput) operand;
    return choices.fix(
        input, type, choices.beside(input, type, ConcreteArithmetic.real(other), side, far));
  }

  Datum same(Datum left, Datum right, @Nullable Boolean wish) {
    long taint = left instanceof Datum.Null ? left.taint() : right.taint();
    if (left instanceof Datum.Lost || right instanceof Datum.Lost) {
      return Datum.LOST;
    } else if (left instanceof LazyInput input && right instanceof Datum.Null) {
      return inputs.isNull(input, wish);
    } else if (right instanceof LazyInput input && left instanceof Datum.Null) {
      return inputs.isNull(input, wish);
    } else if (left instanceof Datum.Null || right instanceof Datum.Null) {
      return Datum.Whole.of(left instanceof Datum.Null && right instanceof Datum.Null, taint);
    }
    Datum a = inputs.force(left, Lean.ANY);
    Datum b = inputs.force(right, Lean.ANY);
    // Whether two equal strings or boxes are one object is not in the model.
    return (a instanceof HeapObject || b instanceof HeapObject)
            && !(a instanceof Datum.Lost || b instanceof Datum.Lost)
        ? Datum.Whole.of(a == b, 0)
        : Datum.LOST;
  }

  private Datum apply(Expr.Apply function, Locals locals) {
    if (function.operands().isEmpty()) {
      return code.literal(function);
    }
    List<Datum> operands = new ArrayList<>();
    for (Expr operand : function.operands()) {
      Datum value = single(operand, locals);
      if (value instanceof LazyInput text
          && text.type.equals(Type.STRING)
          && function.function().contains(".parse")) {
        inputs.spellNumber(text);
      }
      operands.add(inputs.force(value, Lean.ANY));
    }
    if (function.function().endsWith(".ordinal")
        && operands.get(0) instanceof HeapObject constant
        && constant.input == null) {
      return memory.ordinal(constant);
    }
    Datum result = LibraryFunctions.apply(function, operands);
    if (result != null) {
      return result;
    }
    List<Object> key = new ArrayList<>(operands);
    key.add(function.function());
    return applied.computeIfAbsent(key, ignored -> unknown(operands, function.type()));
  }

  /**
   * What a library or a callback computes from the operands: an input if one of them is outside the
   * program's control, a guess if they hold inputs, and else lost.
   */
  Datum unknown(List<Datum> operands, Type type) {
    long taint = 0;
    boolean outside = false;
    for (Datum operand : operands) {
      taint |= operand.taint();
      outside |=
          operand == ConcreteMemory.WORLD
              || (operand instanceof LazyInput input && isLibrary(input.type))
              || (operand instanceof HeapObject object && memory.isOutside(object));
    }
    if (outside) {
      return new LazyInput(
          InputKey.of("<unknown>").then(unknowns++), type, LazyInput.Role.ELEMENT, 1, 0);
    }
    return taint != 0 && type instanceof Type.Primitive
        ? new LazyInput(
            InputKey.of("<guess>").then(unknowns++),
            type,
            LazyInput.Role.ELEMENT,
            1,
            taint | Datum.GUESSED)
        : new Datum.Lost(taint);
  }

  private boolean isLibrary(Type type) {
    return type instanceof Type.Named
        && !type.equals(Type.STRING)
        && ConcreteArithmetic.unboxed(type) == null
        && !code.hierarchy().isDeclared(type);
  }
}
