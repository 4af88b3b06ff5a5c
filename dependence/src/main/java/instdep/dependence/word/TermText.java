package instdep.dependence.word;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Type;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes terms and formulas in the program's own terms. */
public final class TermText {
  private final Function<Application, String> names;
  private final Comparator<Application> prominence;

  /**
   * Creates a writer.
   *
   * @param names for the symbols that are no operation on others
   * @param prominence a comparison is solved for its greatest symbol
   */
  public TermText(Function<Application, String> names, Comparator<Application> prominence) {
    this.names = names;
    this.prominence = prominence.thenComparing(Comparator.naturalOrder());
  }

  /** Calls symbols by their own names, and solves for the latest. */
  public static TermText plain() {
    return new TermText(Application::name, Comparator.comparing(TermText::isVariable));
  }

  private static boolean isVariable(Application symbol) {
    return symbol.level() == Application.Level.AFFINE;
  }

  public String of(Term term) {
    // A sum of one subtracted part and a constant reads better with the constant first.
    if (term.size() == 1 && term.coefficient(0) < 0 && term.constant() > 0) {
      return term.constant() + " - " + of(term.plus(-term.constant()).negate());
    }
    boolean alone = term.asSymbol() != null;
    return term.format(symbol -> factor(Application.of(symbol), alone));
  }

  public String reference(Term term) {
    return term.isConstant() ? "null" : of(term);
  }

  private String factor(Application symbol, boolean alone) {
    String text = of(symbol);
    boolean infix =
        symbol.operator() instanceof Application.Operation operation
            ? !isCall(operation)
            : symbol.operator() instanceof Application.Unknown && text.contains(" ");
    return infix && !alone ? "(" + text + ")" : text;
  }

  private String operand(Term term) {
    Application symbol = Application.in(term);
    if (symbol != null) {
      return factor(symbol, false);
    }
    return term.isConstant() ? of(term) : "(" + of(term) + ")";
  }

  private static boolean isCall(Application.Operation operation) {
    return operation.op() == Expr.Binary.Op.MIN || operation.op() == Expr.Binary.Op.MAX;
  }

  private String of(Application symbol) {
    List<Term> arguments = symbol.arguments();
    if (symbol.depth() > Applications.MAX_DEPTH / 8
        && symbol.operator() instanceof Application.Operation) {
      return "?";
    }
    if (symbol.operator() instanceof Application.Operation operation) {
      return isCall(operation)
          ? sign(operation.op()) + "(" + of(arguments.get(0)) + ", " + of(arguments.get(1)) + ")"
          : operand(arguments.get(0))
              + " "
              + sign(operation.op())
              + " "
              + operand(arguments.get(1));
    }
    if (symbol.operator() instanceof Application.Floor floor) {
      return "floorDiv(" + of(arguments.get(0)) + ", " + floor.divisor() + ")";
    }
    if (symbol.operator() instanceof Application.Length) {
      return reference(arguments.get(0)) + ".length";
    }
    return symbol.operator() instanceof Application.Read read
        ? cell(read.slot().field(), arguments.get(0), arguments.get(1))
        : names.apply(symbol);
  }

  /** A field of an object, or without a field an element. */
  public String cell(@Nullable Field field, Term object, Term index) {
    if (field != null && field.isStatic()) {
      return field.displayName();
    }
    String holder = reference(object);
    return (holder.startsWith("new ") ? "(" + holder + ")" : holder)
        + (field == null ? "[" + of(index) + "]" : "." + field.name());
  }

  private static String sign(Expr.Binary.Op op) {
    return switch (op) {
      case DIV -> "/";
      case REM -> "%";
      case SHL -> "<<";
      case SHR -> ">>";
      case USHR -> ">>>";
      case AND -> "&";
      case OR -> "|";
      case XOR -> "^";
      default -> op.name().toLowerCase(Locale.ROOT);
    };
  }

  /** With {@code and}, {@code or}, and {@code =} for equality. */
  public String of(Formula formula) {
    if (formula instanceof Formula.Atom atom) {
      return of(atom);
    }
    boolean all = formula instanceof Formula.And;
    List<Formula> parts = all ? formula.conjuncts() : ((Formula.Or) formula).parts();
    if (parts.isEmpty()) {
      return Boolean.toString(all);
    }
    return parts.stream()
        .map(part -> part instanceof Formula.Atom ? of(part) : "(" + of(part) + ")")
        .distinct()
        .collect(Collectors.joining(all ? " and " : " or "));
  }

  private String of(Formula.Atom atom) {
    Term term = atom.term();
    if (term.size() == 1 && isBoolean(greatest(term.monomial(0)))) {
      return (term.coefficient(0) > 0 ? "" : "!") + of(greatest(term.monomial(0)));
    }
    int subject = 0;
    for (int i = 1; i < term.size(); i++) {
      if (prominence.compare(greatest(term.monomial(i)), greatest(term.monomial(subject))) > 0) {
        subject = i;
      }
    }
    long coefficient = term.coefficient(subject);
    Term left = Term.of(term.monomial(subject)).times(Math.abs(coefficient));
    Term right = coefficient > 0 ? left.minus(term) : left.plus(term);
    String operator = atom.relation() == Formula.Relation.ZERO ? "=" : "!=";
    if (atom.relation() == Formula.Relation.NON_NEGATIVE) {
      long unit = Long.signum(coefficient);
      boolean strict = right.isConstant() ? unit < 0 : Long.signum(right.constant()) == unit;
      right = strict ? right.plus(-unit) : right;
      operator = (unit > 0 ? ">" : "<") + (strict ? "" : "=");
    }
    return of(left) + " " + operator + " " + of(right);
  }

  private static boolean isBoolean(Application symbol) {
    if (!(symbol.operator() instanceof Application.Read read)) {
      return false;
    }
    Type type = read.slot().type();
    return (read.slot().field() == null && type instanceof Type.Array array
            ? array.element()
            : type)
        == Type.Primitive.BOOLEAN;
  }

  private Application greatest(Term.Monomial monomial) {
    return monomial.factors().stream().map(Application::of).max(prominence).orElseThrow();
  }
}
