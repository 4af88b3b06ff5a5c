package instdep.dependence.witness.concrete;

import instdep.dependence.witness.concrete.InputChoices.Lean;
import instdep.model.Expr;
import instdep.model.Type;
import java.util.List;

/**
 * Computes what the entries of atomics leave open, since a choice could let two calls have a result
 * that only one can get. Such a value has the operands of the call, and then the old contents. The
 * first of a call is the new contents, unless the entry adds to them itself.
 */
final class AtomicValues {
  private static final String PACKAGE = "java.util.concurrent.atomic.";

  private final ConcreteEvaluator evaluator;
  private final InputObjects inputs;
  private final ConcreteMemory memory;

  AtomicValues(ConcreteEvaluator evaluator, InputObjects inputs, ConcreteMemory memory) {
    this.evaluator = evaluator;
    this.inputs = inputs;
    this.memory = memory;
  }

  static boolean isAtomic(Expr.Unknown.Source source) {
    return source.owner().startsWith(PACKAGE);
  }

  /**
   * The value; lost for an adder or a function, and where it would not fit the {@code int} state.
   */
  Datum value(Expr.Unknown.Source source, List<Datum> operands, Type type) {
    String method = source.method();
    boolean isArray = source.owner().endsWith("Array");
    int first = isArray ? 2 : 1;
    if (operands.size() <= first || source.owner().endsWith("Adder") || type.isReference()) {
      return Datum.LOST;
    }
    if (source.owner().endsWith("Reference")) {
      return operands.size() > 3
          ? evaluator.same(operands.get(3), operands.get(1), null)
          : Datum.LOST;
    } else if (source.owner().endsWith("Boolean")) {
      for (Datum operand : operands) {
        if (operand instanceof LazyInput open && open.role == LazyInput.Role.LENGTH) {
          open.type = Type.Primitive.BOOLEAN;
        }
      }
    }
    Datum given = operands.get(first);
    boolean isStored = source.number() == 0;
    boolean wantsOld = method.startsWith("getAnd") && !(isArray && isStored);
    Datum value =
        switch (method) {
          case "get", "intValue", "longValue", "set", "lazySet" -> given;
          case "<init>" -> operands.size() == 2 ? new Datum.Whole(0, 0) : given;
          case "getAndSet" -> isStored ? given : operands.get(first + 1);
          case "incrementAndGet", "getAndIncrement" ->
              add(operands.get(0), given, new Datum.Whole(1, 0), wantsOld);
          case "decrementAndGet", "getAndDecrement" ->
              add(operands.get(0), given, new Datum.Whole(-1, 0), wantsOld);
          case "addAndGet", "getAndAdd" ->
              add(operands.get(0), operands.get(first + 1), given, wantsOld);
          case "compareAndSet" -> exchange(operands, first, type);
          default -> Datum.LOST;
        };
    if (value instanceof LazyInput open && open.type == type) {
      return LazyInput.known(open);
    }
    return number(value) instanceof Datum.Whole whole && whole.value() == (int) whole.value()
        ? ConcreteArithmetic.convert(whole, (Type.Primitive) type)
        : new Datum.Lost(value.taint());
  }

  private Datum number(Datum datum) {
    if (datum instanceof LazyInput open && open.type.equals(Type.OBJECT)) {
      open.type = Type.Primitive.INT;
    }
    return inputs.force(datum, Lean.ANY);
  }

  private Datum add(Datum atomic, Datum old, Datum amount, boolean wantsOld) {
    if (number(old) instanceof Datum.Whole before && number(amount) instanceof Datum.Whole more) {
      long sum = before.value() + more.value();
      if (sum == (int) sum) {
        return wantsOld ? before : new Datum.Whole(sum, before.taint() | more.taint());
      }
    }
    if (atomic instanceof HeapObject object) {
      memory.lose(object);
    }
    return Datum.LOST;
  }

  /** Whether {@code compareAndSet} succeeds, or for another type what it leaves. */
  private Datum exchange(List<Datum> operands, int first, Type type) {
    if (!(number(operands.get(first)) instanceof Datum.Whole expected
        && number(operands.get(first + 2)) instanceof Datum.Whole old)) {
      return Datum.LOST;
    }
    boolean succeeds = old.value() == expected.value();
    return type == Type.Primitive.BOOLEAN
        ? Datum.Whole.of(succeeds, old.taint() | expected.taint())
        : succeeds ? operands.get(first + 1) : old;
  }
}
