package instdep.solver.logic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A polynomial with integer coefficients, in normal form. Operations whose coefficients would leave
 * {@code long} throw {@link ArithmeticException}.
 */
public final class Term {
  private static final Monomial[] NO_MONOMIALS = {};
  private static final long[] NO_COEFFICIENTS = {};
  private static final long[] UNIT = {1};

  public static final Term ZERO = of(0);
  public static final Term ONE = of(1);

  private final Monomial[] monomials;
  private final long[] coefficients;
  private final long constant;

  /** A product of one or more symbols, in order. */
  public static final class Monomial implements Comparable<Monomial> {
    private final Symbol[] factors;

    private Monomial(Symbol[] factors) {
      this.factors = factors;
    }

    public List<Symbol> factors() {
      return factors.length == 1 ? List.of(factors[0]) : List.of(factors);
    }

    public Symbol factor(int index) {
      return factors[index];
    }

    public int degree() {
      return factors.length;
    }

    static Monomial of(Symbol symbol) {
      return symbol.term().monomials[0];
    }

    /** Divides a product of several symbols by one of them. */
    Monomial without(Symbol factor) {
      List<Symbol> rest = new ArrayList<>(factors());
      rest.remove(factor);
      return new Monomial(rest.toArray(new Symbol[rest.size()]));
    }

    Monomial times(Monomial other) {
      Symbol[] all = new Symbol[degree() + other.degree()];
      System.arraycopy(factors, 0, all, 0, degree());
      System.arraycopy(other.factors, 0, all, degree(), other.degree());
      Arrays.sort(all);
      return new Monomial(all);
    }

    @Override
    public int compareTo(Monomial other) {
      int order = Integer.compare(degree(), other.degree());
      for (int i = 0; order == 0 && i < degree(); i++) {
        order = factors[i].compareTo(other.factors[i]);
      }
      return order;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return this == other || (other instanceof Monomial m && compareTo(m) == 0);
    }

    @Override
    public int hashCode() {
      return factors.length == 1 ? factors[0].hashCode() : Arrays.hashCode(factors);
    }
  }

  private Term(Monomial[] monomials, long[] coefficients, long constant) {
    this.monomials = monomials;
    this.coefficients = coefficients;
    this.constant = constant;
  }

  public static Term of(long constant) {
    return new Term(NO_MONOMIALS, NO_COEFFICIENTS, constant);
  }

  public static Term of(Symbol symbol) {
    return symbol.term();
  }

  public static Term of(Monomial monomial) {
    return monomial.degree() == 1 ? of(monomial.factors[0]) : product(monomial);
  }

  /** A new term for the symbol, which keeps it. */
  static Term alone(Symbol symbol) {
    return product(new Monomial(new Symbol[] {symbol}));
  }

  private static Term product(Monomial monomial) {
    return new Term(new Monomial[] {monomial}, UNIT, 0);
  }

  /** The number of monomials, the constant aside. */
  public int size() {
    return monomials.length;
  }

  public Monomial monomial(int index) {
    return monomials[index];
  }

  public long coefficient(int index) {
    return coefficients[index];
  }

  /** The coefficient of the symbol by itself. */
  public long coefficient(Symbol symbol) {
    for (int i = 0; i < monomials.length && monomials[i].degree() == 1; i++) {
      if (monomials[i].factors[0] == symbol) {
        return coefficients[i];
      }
    }
    return 0;
  }

  public long constant() {
    return constant;
  }

  public boolean isConstant() {
    return monomials.length == 0;
  }

  public int degree() {
    return isConstant() ? 0 : monomials[monomials.length - 1].degree();
  }

  /** The symbol that this term is, if it is no more than that. */
  public @Nullable Symbol asSymbol() {
    return size() == 1 && degree() == 1 && coefficients[0] == 1 && constant == 0
        ? monomials[0].factors[0]
        : null;
  }

  public Term plus(long value) {
    return value == 0 ? this : new Term(monomials, coefficients, Math.addExact(constant, value));
  }

  public Term plus(Term other) {
    return plusMultiple(other, 1);
  }

  public Term minus(Term other) {
    return plusMultiple(other, -1);
  }

  public Term negate() {
    return times(-1);
  }

  public Term times(long factor) {
    return factor == 1 ? this : ZERO.plusMultiple(this, factor);
  }

  public Term times(Term other) {
    if (other.isConstant()) {
      return times(other.constant);
    }
    Term product = other.times(constant);
    for (int i = 0; i < size(); i++) {
      product =
          product.plusMultiple(
              of(monomials[i]), Math.multiplyExact(coefficients[i], other.constant));
      for (int j = 0; j < other.size(); j++) {
        product =
            product.plusMultiple(
                of(monomials[i].times(other.monomials[j])),
                Math.multiplyExact(coefficients[i], other.coefficients[j]));
      }
    }
    return product;
  }

  /** Returns {@code this + factor * other}. */
  public Term plusMultiple(Term other, long factor) {
    if (factor == 0) {
      return this;
    }
    long sum = Math.addExact(constant, Math.multiplyExact(other.constant, factor));
    if (other.isConstant()) {
      return sum == constant ? this : new Term(monomials, coefficients, sum);
    }
    if (isConstant() && factor == 1) {
      return sum == other.constant ? other : new Term(other.monomials, other.coefficients, sum);
    }
    if (isConstant()) {
      long[] scaled = new long[other.size()];
      for (int i = 0; i < scaled.length; i++) {
        scaled[i] = Math.multiplyExact(other.coefficients[i], factor);
      }
      return new Term(other.monomials, scaled, sum);
    }
    Monomial[] keys = new Monomial[size() + other.size()];
    long[] values = new long[keys.length];
    int count = 0;
    int i = 0;
    int j = 0;
    while (i < size() || j < other.size()) {
      int order =
          i == size() ? 1 : j == other.size() ? -1 : monomials[i].compareTo(other.monomials[j]);
      keys[count] = order <= 0 ? monomials[i] : other.monomials[j];
      long mine = order <= 0 ? coefficients[i++] : 0;
      long theirs = order >= 0 ? Math.multiplyExact(other.coefficients[j++], factor) : 0;
      values[count] = Math.addExact(mine, theirs);
      if (values[count] != 0) {
        count++;
      }
    }
    if (count == keys.length) {
      return new Term(keys, values, sum);
    }
    // Arrays.copyOf would make this array by reflection.
    Monomial[] kept = new Monomial[count];
    System.arraycopy(keys, 0, kept, 0, count);
    return new Term(kept, Arrays.copyOf(values, count), sum);
  }

  /** What the symbol is multiplied by. */
  public Term slope(Symbol symbol) {
    Term slope = ZERO;
    for (int i = 0; i < size(); i++) {
      if (monomials[i].factors().contains(symbol)) {
        slope =
            slope.plusMultiple(
                monomials[i].degree() == 1 ? ONE : of(monomials[i].without(symbol)),
                coefficients[i]);
      }
    }
    return slope;
  }

  /** How often a term other than zero goes into this one, judged by its first symbol alone. */
  public Term quotient(Term divisor) {
    Term whole = divisor.isConstant() ? this : slope(divisor.monomials[0].factors[0]);
    long unit = divisor.isConstant() ? divisor.constant : divisor.coefficients[0];
    Term quotient = of(whole.constant / unit);
    for (int i = 0; i < whole.size(); i++) {
      quotient = quotient.plusMultiple(of(whole.monomials[i]), whole.coefficients[i] / unit);
    }
    return quotient;
  }

  /** The {@link #quotient}, if it leaves nothing over; else null. */
  public @Nullable Term dividedBy(Term divisor) {
    Term quotient = quotient(divisor);
    return quotient.times(divisor).equals(this) ? quotient : null;
  }

  /** Replaces, all at once, each symbol for which the function returns a term. */
  public Term substitute(Function<Symbol, @Nullable Term> replacement) {
    Term result = null;
    for (int i = 0; i < size(); i++) {
      Term image = image(monomials[i], replacement);
      if (image != null && result == null) {
        result = constant == 0 ? ZERO : of(constant);
        for (int kept = 0; kept < i; kept++) {
          result = result.plusMultiple(of(monomials[kept]), coefficients[kept]);
        }
      }
      if (result != null) {
        result = result.plusMultiple(image == null ? of(monomials[i]) : image, coefficients[i]);
      }
    }
    return result == null ? this : result;
  }

  /** The monomial with its symbols replaced; null if none is. */
  private static @Nullable Term image(
      Monomial monomial, Function<Symbol, @Nullable Term> replacement) {
    if (monomial.degree() == 1) {
      return replacement.apply(monomial.factors[0]);
    }
    Term product = ONE;
    boolean changed = false;
    for (Symbol factor : monomial.factors) {
      Term value = replacement.apply(factor);
      changed |= value != null;
      product = product.times(value == null ? of(factor) : value);
    }
    return changed ? product : null;
  }

  /** Visits every occurrence of a symbol. */
  public void forEachSymbol(Consumer<Symbol> action) {
    for (Monomial monomial : monomials) {
      for (Symbol factor : monomial.factors) {
        action.accept(factor);
      }
    }
  }

  /** Whether some symbol passes the test. */
  public boolean mentions(Predicate<Symbol> test) {
    for (Monomial monomial : monomials) {
      for (Symbol factor : monomial.factors) {
        if (test.test(factor)) {
          return true;
        }
      }
    }
    return false;
  }

  /** The value when each symbol has the given one. */
  public long evaluate(ToLongFunction<Symbol> values) {
    long sum = constant;
    for (int i = 0; i < size(); i++) {
      long product = coefficients[i];
      for (Symbol factor : monomials[i].factors) {
        product = Math.multiplyExact(product, values.applyAsLong(factor));
      }
      sum = Math.addExact(sum, product);
    }
    return sum;
  }

  /** Writes the term as Java, with the added parts before the subtracted ones. */
  public String format(Function<Symbol, String> names) {
    StringBuilder text = new StringBuilder();
    for (int sign : new int[] {1, -1}) {
      for (int i = 0; i < size(); i++) {
        if (Long.signum(coefficients[i]) == sign) {
          long magnitude = Math.abs(coefficients[i]);
          Symbol[] factors = monomials[i].factors;
          append(text, sign, magnitude == 1 ? "" : magnitude + " * ");
          for (int k = 0; k < factors.length; k++) {
            text.append(k == 0 ? "" : " * ").append(names.apply(factors[k]));
          }
        }
      }
    }
    if (constant != 0 || text.isEmpty()) {
      append(text, constant < 0 ? -1 : 1, Long.toUnsignedString(Math.abs(constant)));
    }
    return text.toString();
  }

  private static void append(StringBuilder text, int sign, String part) {
    text.append(text.isEmpty() ? (sign < 0 ? "-" : "") : (sign < 0 ? " - " : " + ")).append(part);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof Term t) || constant != t.constant || size() != t.size()) {
      return false;
    }
    for (int i = 0; t != this && i < size(); i++) {
      if (coefficients[i] != t.coefficients[i] || !monomials[i].equals(t.monomials[i])) {
        return false;
      }
    }
    return true;
  }

  @Override
  public int hashCode() {
    int hash = Long.hashCode(constant);
    for (int i = 0; i < monomials.length; i++) {
      hash = 31 * (31 * hash + monomials[i].hashCode()) + Long.hashCode(coefficients[i]);
    }
    return hash;
  }

  @Override
  public String toString() {
    return format(Symbol::name);
  }
}
