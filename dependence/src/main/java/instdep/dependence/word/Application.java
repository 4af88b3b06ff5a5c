package instdep.dependence.word;

import instdep.model.Expr;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A value that is no polynomial in others: an operator applied to terms. References are such
 * symbols too, and null is zero.
 *
 * <p>What the program computes in a way that is not followed is an uninterpreted function of the
 * iteration counts around it. So putting one count for another gives the value in that iteration.
 */
public final class Application extends Symbol {
  /** How far a value is from being an affine function of the word and the inputs. */
  public enum Level {
    AFFINE,
    /** It takes a product, a division, a shift or the like. */
    ARITHMETIC,
    /** It takes the length of an array, or a field as it was at the start. */
    MEMORY,
    OPAQUE;

    public Level max(Level other) {
      return compareTo(other) >= 0 ? this : other;
    }

    public boolean isWithin(Level other) {
      return compareTo(other) <= 0;
    }
  }

  /** A function. Applications of equal ones to equal terms are one symbol. */
  public sealed interface Operator {}

  /** A parameter of the first activation, or a variable of a loop in an iteration left open. */
  public record Carrier(Var variable, int scope, boolean input) implements Operator {}

  /** Any integer, such as the number of finished iterations of a loop. */
  public record Free(int serial) implements Operator {}

  /** Java's operation on two integers. */
  public record Operation(Expr.Binary.Op op, boolean wide) implements Operator {}

  /** The quotient by a positive constant, rounded down. */
  public record Floor(long divisor) implements Operator {}

  /** The length of an array. */
  public record Length() implements Operator {}

  /** What a cell holds. The terms are the object, the subscript, and the counts of the version. */
  public record Read(Slot slot, Version version) implements Operator {}

  /** The last place at which a slot may have been written. */
  public record Version(Kind kind, int scope, int statement) {
    /** What happened there. */
    public enum Kind {
      /** The first activation started. */
      ENTRY,
      /** The matrix was made, so that its rows are new and all different. */
      ALLOCATION,
      WRITE
    }
  }

  /** A new object. The terms are its lengths, and the counts around it. */
  public record Allocation(int scope, int statement, int dimensions) implements Operator {}

  /** Any other function. */
  public record Unknown(Object key) implements Operator {}

  private final Operator operator;
  private final List<Term> arguments;
  private final Level level;
  private final int depth;

  Application(String name, Operator operator, List<Term> arguments) {
    super(name);
    this.operator = operator;
    this.arguments = arguments;
    int[] deepest = {0};
    Level worst = own(operator);
    for (Term argument : arguments) {
      argument.forEachSymbol(symbol -> deepest[0] = Math.max(deepest[0], of(symbol).depth));
      worst = operator instanceof Carrier ? worst : worst.max(level(argument));
    }
    this.level = worst;
    this.depth = deepest[0] + 1;
  }

  private static Level own(Operator operator) {
    if (operator instanceof Carrier || operator instanceof Free) {
      return Level.AFFINE;
    }
    if (operator instanceof Operation || operator instanceof Floor) {
      return Level.ARITHMETIC;
    }
    boolean given =
        operator instanceof Read read
            && read.version().kind() == Version.Kind.ENTRY
            && read.slot().field() != null;
    return given || operator instanceof Length ? Level.MEMORY : Level.OPAQUE;
  }

  public static Application of(Symbol symbol) {
    return (Application) symbol;
  }

  /** The symbol that a term is, if it is no more than that. */
  public static @Nullable Application in(Term term) {
    return (Application) term.asSymbol();
  }

  public Operator operator() {
    return operator;
  }

  public List<Term> arguments() {
    return arguments;
  }

  public Level level() {
    return level;
  }

  public static Level level(Term term) {
    Level[] worst = {term.degree() > 1 ? Level.ARITHMETIC : Level.AFFINE};
    term.forEachSymbol(symbol -> worst[0] = worst[0].max(of(symbol).level));
    return worst[0];
  }

  public static Level level(Formula formula) {
    Level[] worst = {Level.AFFINE};
    formula.forEachAtom(atom -> worst[0] = worst[0].max(level(atom.term())));
    return worst[0];
  }

  /** The formula with the atoms above a level taken as true. */
  public static Formula weaken(Formula formula, Level limit) {
    return formula.mapAtoms(atom -> level(atom.term()).isWithin(limit) ? atom : Formula.TRUE);
  }

  int depth() {
    return depth;
  }

  /** Whether a symbol of the term, or of their arguments at any depth, passes the test. */
  public static boolean involves(Term term, Predicate<Application> test) {
    return involves(term, test, new HashSet<>());
  }

  public static boolean involves(Formula formula, Predicate<Application> test) {
    return formula.mentions(symbol -> involves(Term.of(symbol), test));
  }

  private static boolean involves(Term term, Predicate<Application> test, Set<Symbol> seen) {
    return term.mentions(
        symbol ->
            seen.add(symbol)
                && (test.test(of(symbol))
                    || of(symbol).arguments.stream()
                        .anyMatch(argument -> involves(argument, test, seen))));
  }
}
