package instdep.parallelizer.fork;

import java.util.Map;
import java.util.Objects;

/** The primitive types, by their keywords. */
final class Primitives {
  private static final Map<String, String> BOXES =
      Map.of(
          "boolean",
          "Boolean",
          "byte",
          "Byte",
          "short",
          "Short",
          "char",
          "Character",
          "int",
          "Integer",
          "long",
          "Long",
          "float",
          "Float",
          "double",
          "Double");

  private Primitives() {}

  static boolean is(String type) {
    return BOXES.containsKey(type);
  }

  static boolean isFloating(String type) {
    return type.equals("float") || type.equals("double");
  }

  /** Whether a type is that of a one-dimensional array of primitives. */
  static boolean isArray(String type) {
    return type.endsWith("[]") && is(type.substring(0, type.length() - 2));
  }

  static String box(String type) {
    return Objects.requireNonNull(BOXES.get(type));
  }

  /** What a field of any type holds at first. */
  static String zero(String type) {
    return type.equals("boolean") ? "false" : is(type) ? "0" : "null";
  }
}
