package instdep.parallelizer.fork;

import instdep.api.Need;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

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

  /** The value that the operator leaves every other unchanged with. */
  static String identity(Need.Reduction.Operator operator, String type) {
    return switch (operator) {
      case SUM, OR, XOR -> zero(type);
      case PRODUCT -> "1";
      case AND ->
          type.equals("boolean") ? "true" : type.equals("char") ? "Character.MAX_VALUE" : "-1";
      case MIN -> box(type) + (isFloating(type) ? ".POSITIVE_INFINITY" : ".MAX_VALUE");
      case MAX -> box(type) + (isFloating(type) ? ".NEGATIVE_INFINITY" : ".MIN_VALUE");
    };
  }

  /** A statement that folds a share into the accumulator. */
  static String combine(Need.Reduction.Operator operator, String type, String total, String share) {
    String narrow = Set.of("byte", "short", "char").contains(type) ? "(" + type + ") " : "";
    return total
        + switch (operator) {
          case SUM -> " += " + share;
          case PRODUCT -> " *= " + share;
          case AND -> " &= " + share;
          case OR -> " |= " + share;
          case XOR -> " ^= " + share;
          case MIN -> " = " + narrow + "Math.min(" + total + ", " + share + ")";
          case MAX -> " = " + narrow + "Math.max(" + total + ", " + share + ")";
        }
        + ";";
  }
}
