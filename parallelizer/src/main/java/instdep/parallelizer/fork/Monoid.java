package instdep.parallelizer.fork;

import instdep.api.Need;
import instdep.api.Need.Reduction.Operator;
import instdep.api.Need.Reduction.Ties;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/** A reduction's operation as Java: what a share starts from, and how it joins the total. */
record Monoid(Need.Reduction need) {
  private static final String STRING = "java.lang.String";

  /** The value that the operation leaves every other unchanged with. */
  String identity() {
    return identity(UnaryOperator.identity());
  }

  /** The same in a task, where {@code read} spells a test on the locals around it. */
  String identity(UnaryOperator<String> read) {
    String type = need.type();
    if (!Primitives.is(type)) {
      return type.equals(STRING)
          ? "\"\""
          : type + (need.operator() == Operator.PRODUCT ? ".ONE" : ".ZERO");
    }
    boolean isFloating = Primitives.isFloating(type);
    String least = Primitives.box(type) + (isFloating ? ".NEGATIVE_INFINITY" : ".MIN_VALUE");
    String greatest = Primitives.box(type) + (isFloating ? ".POSITIVE_INFINITY" : ".MAX_VALUE");
    return switch (need.operator()) {
      // Adding the positive zero would change a negative one.
      case SUM -> isFloating ? "-0.0" + (type.equals("float") ? "f" : "") : "0";
      case OR, XOR, APPEND -> Primitives.zero(type);
      case PRODUCT -> "1";
      case AND ->
          type.equals("boolean") ? "true" : type.equals("char") ? "Character.MAX_VALUE" : "-1";
      case MIN -> greatest;
      case MAX -> least;
      case MINIMAX -> read.apply(need.maximizes().orElseThrow()) + " ? " + least + " : " + greatest;
    };
  }

  /** Whether a new array already holds the identity, up to the sign of a zero. */
  boolean startsAtZero() {
    return Set.of(Operator.SUM, Operator.OR, Operator.XOR).contains(need.operator());
  }

  /** The program's own test for a share to replace the total, if it selects by one. */
  Optional<String> beats(String total, String share) {
    String orEqual = need.ties() == Ties.LAST ? "= " : " ";
    return need.ties() == Ties.ANY
        ? Optional.empty()
        : Optional.of(extreme(share + " >" + orEqual + total, share + " <" + orEqual + total));
  }

  /** The expression that fits: that for a maximum, or that for a minimum. */
  private String extreme(String ofMaximum, String ofMinimum) {
    return need.maximizes()
        .map(test -> "(" + test + " ? " + ofMaximum + " : " + ofMinimum + ")")
        .orElse(need.operator() == Operator.MIN ? ofMinimum : ofMaximum);
  }

  /** A statement that folds a share into the total. */
  String combine(String total, String share) {
    String type = need.type();
    String narrow = Set.of("byte", "short", "char").contains(type) ? "(" + type + ") " : "";
    Optional<String> beats = beats(total, share);
    if (beats.isPresent()) {
      return total + " = " + beats.get() + " ? " + share + " : " + total + ";";
    } else if (need.modulus().isPresent()) {
      long modulus = need.modulus().getAsLong();
      String step = total + (need.operator() == Operator.SUM ? " + " : " * ") + share;
      return type.equals("long")
          ? total + " = (" + step + ") % " + modulus + (modulus > Integer.MAX_VALUE ? "L;" : ";")
          : total + " = (" + type + ") (((long) " + step + ") % " + modulus + ");";
    } else if (type.startsWith("java.math.")) {
      String method =
          switch (need.operator()) {
            case PRODUCT -> "multiply";
            case OR -> "or";
            case XOR -> "xor";
            default -> "add";
          };
      return total + " = " + total + "." + method + "(" + share + ");";
    }
    String both = "(" + total + ", " + share + ")";
    return total
        + switch (need.operator()) {
          case SUM, APPEND -> " += " + share;
          case PRODUCT -> " *= " + share;
          case AND -> " &= " + share;
          case OR -> " |= " + share;
          case XOR -> " ^= " + share;
          case MIN, MAX, MINIMAX -> " = " + narrow + extreme("Math.max" + both, "Math.min" + both);
        }
        + ";";
  }
}
