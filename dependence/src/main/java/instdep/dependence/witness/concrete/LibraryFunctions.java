package instdep.dependence.witness.concrete;

import instdep.model.Expr;
import instdep.model.Type;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Computes literals, and the functions of numbers and strings that the model leaves uninterpreted,
 * by calling the JDK's own. {@code StrictMath} stands for {@code Math}, so all machines agree.
 */
final class LibraryFunctions {
  private static final int MAX_TEXT = 256;

  private static final Map<String, Class<?>> CLASSES =
      Map.of(
          "Math", StrictMath.class,
          "StrictMath", StrictMath.class,
          "Boolean", Boolean.class,
          "Character", Character.class,
          "Integer", Integer.class,
          "Long", Long.class,
          "Float", Float.class,
          "Double", Double.class,
          "String", String.class);

  /** Their cost has no bound in their operands' size, or their result depends on the machine. */
  private static final Set<String> EXCLUDED =
      Set.of(
          "repeat",
          "indent",
          "matches",
          "replaceAll",
          "replaceFirst",
          "getBoolean",
          "toLowerCase",
          "toUpperCase");

  /** By the name of the function and the classes of its arguments. */
  private static final Map<List<Object>, Optional<Method>> METHODS = new ConcurrentHashMap<>();

  private LibraryFunctions() {}

  /** The value of a floating-point or string literal; null for another constant. */
  static @Nullable Datum literal(Expr.Apply constant) {
    String text = constant.function();
    if (text.length() > 1 && text.startsWith("\"")) {
      try {
        return new Datum.Text(text.substring(1, text.length() - 1).translateEscapes(), 0);
      } catch (IllegalArgumentException e) {
        return null;
      }
    }
    try {
      return constant.type().isFloating()
          ? ConcreteArithmetic.convert(
              new Datum.Real(Double.parseDouble(text), 0), (Type.Primitive) constant.type())
          : null;
    } catch (NumberFormatException e) {
      return null;
    }
  }

  /** The function's value; null if it is none of these, or an operand is no number or string. */
  static @Nullable Datum apply(Expr.Apply function, List<Datum> operands) {
    if (function.function().equals("System.exit")) {
      throw Thrown.halt();
    }
    List<Object> arguments = new ArrayList<>();
    long taint = 0;
    for (int i = 0; i < operands.size(); i++) {
      Object argument = toJava(operands.get(i), function.operands().get(i).type());
      if (argument == null) {
        return null;
      }
      arguments.add(argument);
      taint |= operands.get(i).taint();
    }
    if (function.function().equals("concat")) {
      return fromJava(String.valueOf(arguments.get(0)) + arguments.get(1), taint);
    }
    List<Object> signature = new ArrayList<>(List.of(function.function()));
    arguments.forEach(argument -> signature.add(argument.getClass()));
    Optional<Method> method = METHODS.get(signature);
    if (method == null) {
      method =
          named(function.function()).stream()
              .filter(candidate -> accepts(candidate, arguments))
              .findFirst();
      // That spares each call a check of its caller.
      method.ifPresent(Method::trySetAccessible);
      METHODS.put(signature, method);
    }
    try {
      return method.isEmpty() ? null : fromJava(invoke(method.get(), arguments), taint);
    } catch (InvocationTargetException e) {
      throw Thrown.fault(e.getTargetException().getClass().getSimpleName());
    } catch (IllegalAccessException e) {
      return null;
    }
  }

  private static @Nullable Object invoke(Method method, List<Object> arguments)
      throws InvocationTargetException, IllegalAccessException {
    return Modifier.isStatic(method.getModifiers())
        ? method.invoke(null, arguments.toArray())
        : method.invoke(arguments.get(0), arguments.subList(1, arguments.size()).toArray());
  }

  /** The overloads, those with the narrowest parameters first. */
  private static List<Method> named(String function) {
    String[] parts = function.replace("java.lang.", "").split("\\.", -1);
    Class<?> owner = parts.length == 2 ? CLASSES.get(parts[0]) : null;
    return owner == null || (EXCLUDED.contains(parts[1]) && owner != Character.class)
        ? List.of()
        : Arrays.stream(owner.getMethods())
            .filter(method -> method.getName().equals(parts[1]) && !method.isBridge())
            .filter(method -> method.getDeclaringClass() == owner)
            .sorted(
                Comparator.comparingInt(
                        (Method method) ->
                            Arrays.stream(method.getParameterTypes())
                                .mapToInt(LibraryFunctions::width)
                                .sum())
                    .thenComparing(Method::toString))
            .toList();
  }

  private static int width(Class<?> type) {
    int rank = List.of(char.class, int.class, long.class, float.class, double.class).indexOf(type);
    return rank < 0 ? 5 : rank;
  }

  private static boolean accepts(Method method, List<Object> arguments) {
    List<Class<?>> wanted = new ArrayList<>(List.of(method.getParameterTypes()));
    if (!Modifier.isStatic(method.getModifiers())) {
      wanted.add(0, method.getDeclaringClass());
    }
    boolean fits = wanted.size() == arguments.size();
    for (int i = 0; fits && i < wanted.size(); i++) {
      Class<?> given = arguments.get(i).getClass();
      int rank =
          List.of(Character.class, Integer.class, Long.class, Float.class, Double.class)
              .indexOf(given);
      fits =
          !wanted.get(i).isPrimitive()
              ? wanted.get(i).isAssignableFrom(given)
              : wanted.get(i) == boolean.class
                  ? given == Boolean.class
                  : rank >= 0 && rank <= width(wanted.get(i)) && width(wanted.get(i)) < 5;
    }
    return fits;
  }

  private static @Nullable Object toJava(Datum datum, Type type) {
    Type.Primitive primitive = ConcreteArithmetic.unboxed(type);
    if (datum instanceof Datum.Text text) {
      return text.value();
    } else if (datum instanceof Datum.Real real && primitive != null) {
      return primitive == Type.Primitive.FLOAT ? (Object) (float) real.value() : real.value();
    } else if (datum instanceof Datum.Whole whole && primitive != null) {
      return switch (primitive) {
        case BOOLEAN -> (Object) (whole.value() != 0);
        case CHAR -> (Object) (char) whole.value();
        case LONG -> (Object) whole.value();
        default -> (Object) (int) whole.value();
      };
    }
    return null;
  }

  private static @Nullable Datum fromJava(@Nullable Object value, long taint) {
    if (value instanceof Double || value instanceof Float) {
      return new Datum.Real(((Number) value).doubleValue(), taint);
    } else if (value instanceof Number number) {
      return new Datum.Whole(number.longValue(), taint);
    } else if (value instanceof Character letter) {
      return new Datum.Whole(letter.charValue(), taint);
    } else if (value instanceof Boolean truth) {
      return Datum.Whole.of(truth, taint);
    }
    return value instanceof String text && text.length() <= MAX_TEXT
        ? new Datum.Text(text, taint)
        : null;
  }
}
