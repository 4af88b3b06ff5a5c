package instdep.analysis.symbolic;

import static instdep.solver.logic.Formula.and;
import static instdep.solver.logic.Formula.eq;
import static instdep.solver.logic.Formula.le;
import static instdep.solver.logic.Formula.lt;
import static instdep.solver.logic.Formula.or;
import static instdep.solver.logic.Term.ZERO;

import instdep.analysis.AnalysisBudgets;
import instdep.analysis.symbolic.SymbolicValue.Operator;
import instdep.model.Expr;
import instdep.model.Type;
import instdep.model.derived.OverflowPremise;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Java's integer operations on terms. Sums and products are taken not to overflow, unless they
 * involve a constant so large that the code must lean on wrap-around; then they are opaque.
 */
public final class TermArithmetic {

  private final SymbolTable table;

  public TermArithmetic(SymbolTable table) {
    this.table = table;
  }

  /** Whether a factor or the constant term is of a size that suggests wrap-around. */
  public static boolean wraps(Term term) {
    boolean large = OverflowPremise.isLarge(term.constant());
    for (int i = 0; i < term.size(); i++) {
      large |= OverflowPremise.isLarge(term.coefficient(i));
    }
    return large;
  }

  Term add(Term a, Term b, int sign, Type type) {
    return wraps(a) || wraps(b)
        ? opaque(sign > 0 ? "+" : "-", type, a, b)
        : checked(a.plusMultiple(b, sign), sign > 0 ? "+" : "-", type, a, b);
  }

  Term multiply(Term a, Term b, Type type) {
    return wraps(a) || wraps(b) || a.degree() + b.degree() > AnalysisBudgets.DEGREE
        ? opaque("*", type, a, b)
        : checked(a.times(b), "*", type, a, b);
  }

  private Term checked(Term result, String function, Type type, Term a, Term b) {
    return wraps(result) || result.size() > AnalysisBudgets.MONOMIALS
        ? opaque(function, type, a, b)
        : result;
  }

  Term remainder(Term a, Term b, Type type) {
    return b.isConstant() && b.constant() != 0 && !wraps(b) && !wraps(a)
        ? a.plusMultiple(apply(Operator.DIVIDE, type, a, b), -b.constant())
        : apply(Operator.REMAINDER, type, a, b);
  }

  Term shift(Expr.Binary.Op direction, Term a, Term distance, Type type) {
    if (!distance.isConstant()) {
      return direction == Expr.Binary.Op.SHL
          ? multiply(a, apply(Operator.POWER_OF_TWO, type, distance), type)
          : opaque(direction.name(), type, a, distance);
    }
    long bits = distance.constant() & (type == Type.Primitive.LONG ? 63 : 31);
    if (bits == 0 || bits > 32) {
      return bits == 0 ? a : opaque(direction.name(), type, a, distance);
    }
    Term factor = Term.of(1L << bits);
    if (direction == Expr.Binary.Op.SHL) {
      return multiply(a, factor, type);
    }
    return apply(
        direction == Expr.Binary.Op.SHR ? Operator.FLOOR_DIVIDE : Operator.UNSIGNED_DIVIDE,
        type,
        a,
        factor);
  }

  Term mask(Term a, Term b, Type type) {
    if (a.isConstant() && !b.isConstant()) {
      return mask(b, a, type);
    }
    if (b.isConstant()
        && !wraps(b)
        && !wraps(a)
        && b.constant() < -1
        && Long.bitCount(-b.constant()) == 1) {
      return a.minus(mask(a, Term.of(~b.constant()), type));
    }
    long modulus = b.constant() + 1;
    return b.isConstant() && !wraps(b) && !wraps(a) && modulus > 0 && Long.bitCount(modulus) == 1
        ? a.plusMultiple(apply(Operator.FLOOR_DIVIDE, type, a, Term.of(modulus)), -modulus)
        : apply(Operator.AND, type, a, b);
  }

  /** Or-ing a constant into bits that are all clear adds it. */
  Term lowBits(Expr.Binary.Op op, Term a, Term b, Type type) {
    long room = Long.highestOneBit(b.constant()) << 1;
    boolean clear =
        b.isConstant()
            && b.constant() > 0
            && !wraps(b)
            && a.constant() % room == 0
            && IntStream.range(0, a.size()).allMatch(i -> a.coefficient(i) % room == 0);
    return clear ? a.plus(b) : opaque(op.name(), type, a, b);
  }

  /** A function of the operands of which nothing else is known. */
  Term opaque(String function, Type type, Term... operands) {
    return apply(new SymbolicValue.Operation(Operator.OPAQUE, function, List.of(operands), type));
  }

  public Term apply(Operator operator, Type type, Term... operands) {
    return apply(new SymbolicValue.Operation(operator, "", List.of(operands), type));
  }

  Term apply(SymbolicValue.Operation operation) {
    Term folded = fold(operation);
    if (folded != null) {
      return folded;
    }
    int birth = 0;
    for (Term operand : operation.operands()) {
      birth = Math.max(birth, SymbolicValue.birth(operand));
    }
    return table.define(
        operation,
        () ->
            operation.operator() == Operator.OPAQUE
                ? "a computed value"
                : text(operation, Symbol::name),
        operation.type(),
        birth,
        self -> axiom(operation, self));
  }

  /** {@code condition ? a : b}. */
  public Term choose(Formula condition, Term a, Term b, Type type) {
    if (condition.isTrue() || condition.isFalse() || a.equals(b)) {
      return condition.isFalse() ? b : a;
    }
    int birth =
        Math.max(
            SymbolicValue.birth(condition),
            Math.max(SymbolicValue.birth(a), SymbolicValue.birth(b)));
    // A test on array contents says nothing about the result, and would double the cases to try.
    boolean blind =
        type != Type.Primitive.BOOLEAN && condition.mentions(ConeOfInfluence::readsElement);
    return table.define(
        new SymbolicValue.Choice(condition, a, b, type),
        () -> "(" + condition + " ? " + a + " : " + b + ")",
        type,
        birth,
        self ->
            type.isFloating()
                ? Formula.TRUE
                : blind
                    ? or(
                        Stream.concat(options(a), options(b))
                            .distinct()
                            .map(option -> eq(self, option))
                            .toList())
                    : or(and(condition, eq(self, a)), and(condition.not(), eq(self, b))));
  }

  /** The terms that a value chosen by tests on array contents can be. */
  private static Stream<Term> options(Term value) {
    Symbol symbol = value.asSymbol();
    return symbol != null
            && SymbolicValue.of(symbol).definition() instanceof SymbolicValue.Choice choice
            && choice.condition().mentions(ConeOfInfluence::readsElement)
            && SymbolicValue.of(symbol).axiom().size() <= 4
        ? Stream.concat(options(choice.whenTrue()), options(choice.whenFalse()))
        : Stream.of(value);
  }

  /** A formula as a boolean value. */
  Term truthValue(Formula formula) {
    return choose(formula, Term.ONE, ZERO, Type.Primitive.BOOLEAN);
  }

  /** A boolean value as a formula. */
  static Formula truth(Term value) {
    Symbol symbol = value.asSymbol();
    return symbol != null
            && SymbolicValue.of(symbol).definition() instanceof SymbolicValue.Choice choice
            && choice.whenTrue().equals(Term.ONE)
            && choice.whenFalse().equals(ZERO)
        ? choice.condition()
        : Formula.ne(value, ZERO);
  }

  /** The operation as Java. */
  public static String text(SymbolicValue.Operation operation, Function<Symbol, String> names) {
    List<String> plain = operation.operands().stream().map(term -> term.format(names)).toList();
    List<String> tight =
        plain.stream().map(text -> text.contains(" ") ? "(" + text + ")" : text).toList();
    String list = "(" + String.join(", ", plain) + ")";
    return switch (operation.operator()) {
      case DIVIDE -> "(" + String.join(" / ", tight) + ")";
      case REMAINDER -> "(" + String.join(" % ", tight) + ")";
      case AND -> "(" + String.join(" & ", tight) + ")";
      case FLOOR_DIVIDE -> "Math.floorDiv" + list;
      case UNSIGNED_DIVIDE ->
          "("
              + tight.get(0)
              + " >>> "
              + Long.numberOfTrailingZeros(operation.operands().get(1).constant())
              + ")";
      case POWER_OF_TWO -> "(1 << " + tight.get(0) + ")";
      case MIN -> "Math.min" + list;
      case MAX -> "Math.max" + list;
      case COMPARE -> "Long.compare" + list;
      case NARROW -> "((" + operation.type() + ") " + tight.get(0) + ")";
      case OPAQUE -> operation.function() + (plain.isEmpty() ? "" : list);
    };
  }

  private static @Nullable Term fold(SymbolicValue.Operation operation) {
    List<Term> operands = operation.operands();
    if (operation.operator() == Operator.OPAQUE) {
      return null;
    }
    Term a = operands.get(0);
    Term b = operands.get(operands.size() - 1);
    if (operation.operator() == Operator.MIN || operation.operator() == Operator.MAX) {
      Term difference = a.minus(b);
      return difference.isConstant()
          ? ((difference.constant() < 0) == (operation.operator() == Operator.MIN) ? a : b)
          : null;
    }
    if (!a.isConstant() || !b.isConstant()) {
      return null;
    }
    return switch (operation.operator()) {
      case DIVIDE -> b.constant() == 0 ? null : Term.of(a.constant() / b.constant());
      case REMAINDER -> b.constant() == 0 ? null : Term.of(a.constant() % b.constant());
      case FLOOR_DIVIDE -> Term.of(Math.floorDiv(a.constant(), b.constant()));
      case AND -> Term.of(a.constant() & b.constant());
      case POWER_OF_TWO ->
          a.constant() >= 0 && a.constant() < OverflowPremise.BITS
              ? Term.of(1L << a.constant())
              : null;
      default -> null;
    };
  }

  private Formula axiom(SymbolicValue.Operation operation, Term r) {
    List<Term> operands = operation.operands();
    if (operation.operator() == Operator.OPAQUE
        || operands.stream().anyMatch(term -> Math.abs(term.constant() >> 40) > 1)) {
      return Formula.TRUE;
    }
    Term a = operands.get(0);
    Term b = operands.get(operands.size() - 1);
    return switch (operation.operator()) {
      case DIVIDE ->
          b.isConstant()
              ? truncated(a, b.constant(), r)
              : or(lt(a, ZERO), le(b, ZERO), and(le(ZERO, r), le(r, a)));
      case FLOOR_DIVIDE -> floored(a, b.constant(), r);
      case UNSIGNED_DIVIDE ->
          or(
              and(le(ZERO, a), floored(a, b.constant(), r)),
              and(lt(a, ZERO), le(Term.of((1L << 31) / b.constant()), r)));
      case REMAINDER -> remainderAxiom(a, b, r, operation.type());
      case POWER_OF_TWO -> le(Term.ONE, r);
      case AND ->
          and(
              or(lt(a, ZERO), and(le(ZERO, r), le(r, a))),
              or(lt(b, ZERO), and(le(ZERO, r), le(r, b))));
      case MIN -> and(le(r, a), le(r, b), or(eq(r, a), eq(r, b)));
      case MAX -> and(le(a, r), le(b, r), or(eq(r, a), eq(r, b)));
      case COMPARE ->
          or(and(lt(a, b), lt(r, ZERO)), and(eq(a, b), eq(r, ZERO)), and(lt(b, a), lt(ZERO, r)));
      case NARROW ->
          operation.type() instanceof Type.Primitive type
              ? or(lt(a, Term.of(type.min())), lt(Term.of(type.max()), a), eq(r, a))
              : Formula.TRUE;
      case OPAQUE -> Formula.TRUE;
    };
  }

  private static Formula floored(Term a, long divisor, Term quotient) {
    return and(le(quotient.times(divisor), a), lt(a, quotient.times(divisor).plus(divisor)));
  }

  /** Division rounds toward zero, so the remainder has the sign of the dividend. */
  private static Formula truncated(Term a, long divisor, Term quotient) {
    if (divisor == 0) {
      return Formula.TRUE;
    }
    Term rest = a.plusMultiple(quotient, -divisor);
    Term bound = Term.of(Math.abs(divisor));
    return and(
        lt(rest, bound),
        lt(bound.negate(), rest),
        or(and(le(ZERO, a), le(ZERO, rest)), and(lt(a, ZERO), le(rest, ZERO))));
  }

  private Formula remainderAxiom(Term a, Term b, Term r, Type type) {
    Formula sign =
        or(and(le(ZERO, a), le(ZERO, r), le(r, a)), and(lt(a, ZERO), le(r, ZERO), le(a, r)));
    Formula size =
        or(le(b, ZERO), and(lt(r, b), lt(b.negate(), r), or(lt(a, ZERO), le(b, a), eq(r, a))));
    return b.degree() > 1 || wraps(b)
        ? and(sign, size)
        : and(sign, size, eq(a, apply(Operator.DIVIDE, type, a, b).times(b).plus(r)));
  }
}
