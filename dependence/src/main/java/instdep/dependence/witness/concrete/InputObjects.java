package instdep.dependence.witness.concrete;

import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Materializes inputs as outside code could have made them. No two are one object. A field that
 * such code can assign is an input itself; any other gets its value from running a constructor or a
 * class initializer, and then some of the methods that change it.
 */
final class InputObjects {
  private static final int MAX_DEPTH = 4;
  private static final int MAX_CALLS = 8;

  private final CodeIndex code;
  private final InputChoices choices;
  private final Earlier earlier;
  private final Setbacks setbacks;
  private final Set<String> initialized = new HashSet<>();
  private final boolean isWholeProgram;
  private int nesting;

  /** Runs code as if it had run before the root was called. */
  interface Earlier {
    /** The result; lost if the procedure did not get to its end. */
    Datum call(Procedure procedure, List<Datum> arguments);

    Datum staticField(Field field);

    /** The steps of the run so far. */
    long steps();
  }

  InputObjects(
      CodeIndex code,
      InputChoices choices,
      Earlier earlier,
      Setbacks setbacks,
      boolean isWholeProgram) {
    this.setbacks = setbacks;
    this.code = code;
    this.choices = choices;
    this.earlier = earlier;
    this.isWholeProgram = isWholeProgram;
  }

  /** Whether outside code may have assigned the field. */
  boolean isOpen(Field field) {
    return !field.isPrivate() && !field.isFinal() && !(isWholeProgram && field.isStatic());
  }

  /** Notes that a class's initializer starts, and tells whether it is for the first time. */
  boolean starts(String className) {
    return initialized.add(className);
  }

  /** Sees to it that the class has been initialized. */
  void initialize(String className) {
    if (starts(className)) {
      Procedure initializer = code.initializer(className);
      if (initializer != null) {
        build(initializer, List.of());
      }
      if (!isWholeProgram) {
        mutate(InputKey.of(className), new Type.Named(className), null);
      }
    }
  }

  /** The datum, with an input given its value. */
  Datum force(Datum datum, InputChoices.Lean lean) {
    if (!(datum instanceof LazyInput input)) {
      return datum;
    } else if (input.value != null) {
      return input.value;
    }
    Type.Primitive primitive = ConcreteArithmetic.unboxed(input.type);
    if (primitive != null) {
      return choices.fix(input, primitive, choices.usual(input, primitive, lean));
    }
    input.value = Datum.LOST;
    input.value = input.type.equals(Type.STRING) ? text(input) : object(input);
    return input.value;
  }

  /** Decides whether an input that has no value yet is null, as wished or by its depth. */
  Datum.Whole isNull(LazyInput input, @Nullable Boolean wish) {
    if (input.isNotNull) {
      return Datum.Whole.of(false, 0);
    }
    Datum.Whole choice =
        choices.choose(
            input.key.then("?"),
            () -> {
              boolean rarely = choices.below(input.depth == 0 ? 4 : 8) == 0;
              return (wish == null ? input.depth >= MAX_DEPTH || rarely : wish) ? 1 : 0;
            });
    input.isNotNull = choice.value() != 1;
    input.value = input.isNotNull ? null : new Datum.Null(choice.taint());
    return Datum.Whole.of(!input.isNotNull, choice.taint());
  }

  /** Makes a string that is about to be parsed a numeral. */
  void spellNumber(LazyInput input) {
    Datum.Whole number = choices.choose(input.key, choices::size);
    input.value = new Datum.Text(Long.toString(number.value()), number.taint());
  }

  private Datum text(LazyInput input) {
    Datum.Whole seed = choices.choose(input.key, () -> choices.below(1 << 16));
    StringBuilder letters = new StringBuilder();
    for (int i = 0; i < choices.size(); i++) {
      letters.append("abc1".charAt((int) (seed.value() >> (2 * (i % 8))) & 3));
    }
    return new Datum.Text(letters.toString(), seed.taint() | Datum.DATA);
  }

  private Datum object(LazyInput input) {
    Type type = input.type;
    if (type instanceof Type.Special) {
      return Datum.LOST;
    } else if (code.hierarchy().isDeclared(type) && !(type instanceof Type.Array)) {
      List<Field> constants = code.constants(type);
      if (!constants.isEmpty()) {
        return earlier.staticField(choices.pick(input.key.then("<constant>"), constants));
      }
      List<Type.Named> classes = code.classes(type, input.receiverOf);
      type = classes.isEmpty() ? type : choices.pick(input.key.then("<class>"), classes);
      List<Procedure> factories = code.factories(type);
      if (!factories.isEmpty()) {
        Procedure factory = choices.pick(input.key.then("<factory>"), factories);
        return force(
            build(factory, arguments(input.key, input.depth, factory, null)),
            InputChoices.Lean.ANY);
      }
    }
    HeapObject object = new HeapObject(type, input, -1);
    object.lengths = type instanceof Type.Array ? List.of(LazyInput.length(input.key)) : List.of();
    object.isUnbuilt = !code.constructors(type).isEmpty();
    return object;
  }

  /** Runs a constructor of an input, and leaves the open fields as the run has seen them. */
  void construct(HeapObject object, LazyInput input) {
    object.isUnbuilt = false;
    Map<Cell, Datum> seen = new HashMap<>();
    for (Cell cell : object.cells()) {
      if (cell.value != null) {
        seen.put(cell, cell.value);
      }
    }
    Procedure constructor = choices.pick(input.key.then("<new>"), code.constructors(object.type));
    build(constructor, arguments(input.key, input.depth, constructor, object));
    if (input.depth <= 1) {
      mutate(input.key, constructor.owner(), object);
    }
    seen.forEach((cell, value) -> cell.value = value);
  }

  private void mutate(InputKey key, Type.Named owner, @Nullable HeapObject receiver) {
    List<Procedure> mutators = nesting > 0 ? List.of() : code.mutators(owner, receiver == null);
    long calls =
        mutators.isEmpty()
            ? 0
            : choices
                .choose(
                    key.then("<calls>"),
                    () -> choices.isPlain() || choices.coin() ? 0 : choices.size())
                .value();
    nesting++;
    for (int i = 0; i < Math.min(calls, MAX_CALLS); i++) {
      Procedure method = choices.pick(key.then("()").then(i), mutators);
      try {
        earlier.call(method, arguments(key.then("()").then(i), 1, method, receiver));
      } catch (Thrown refused) {
        // Outside code may catch it and go on.
        if (refused.exception == null) {
          throw refused;
        }
      }
    }
    nesting--;
  }

  /** Runs code without which the input does not exist, so that its failure ends the run. */
  private Datum build(Procedure procedure, List<Datum> arguments) {
    if (nesting > 2 * MAX_DEPTH) {
      throw Thrown.halt();
    }
    nesting++;
    long start = earlier.steps();
    try {
      Datum result = earlier.call(procedure, arguments);
      setbacks.note(procedure, earlier.steps() - start > RunLimits.COSTLY_INPUT);
      return result;
    } catch (Thrown refused) {
      setbacks.note(procedure, true);
      throw Thrown.halt();
    } finally {
      nesting--;
    }
  }

  private static List<Datum> arguments(
      InputKey key, int depth, Procedure procedure, @Nullable HeapObject receiver) {
    List<Datum> arguments = new ArrayList<>();
    for (Var parameter : procedure.parameters()) {
      arguments.add(
          arguments.isEmpty() && receiver != null
              ? receiver
              : LazyInput.of(
                  key.then(parameter.name()).then(parameter.type()), parameter.type(), depth + 1));
    }
    return arguments;
  }
}
