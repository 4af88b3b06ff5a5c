package instdep.solver.logic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A polynomial with integer coefficients, in normal form. Operations whose coefficients would leave
 * {@code long} throw {@link ArithmeticException}.
 */
public final class Term {
  public static final Term ZERO = of(0);
  public static final Term ONE = of(1);

  private final Monomial[] monomials;
  private final long[] coefficients;
  private final long constant;

  /** A product of one or more symbols, in order. */
  public record Monomial(List<Symbol> factors) implements Comparable<Monomial> {
    public int degree() {
      return factors.size();
    }

    static Monomial of(Symbol symbol) {
      return new Monomial(List.of(symbol));
    }

    /** Divides a product of several symbols by one of them. */
    Monomial without(Symbol factor) {
      List<Symbol> rest = new ArrayList<>(factors);
      rest.remove(factor);
      return new Monomial(List.copyOf(rest));
    }

    Monomial times(Monomial other) {
      List<Symbol> all = new ArrayList<>(factors);
      all.addAll(other.factors);
      Collections.sort(all);
      return new Monomial(List.copyOf(all));
    }

    @Override
    public int compareTo(Monomial other) {
      int order = Integer.compare(degree(), other.degree());
      for (int i = 0; order == 0 && i < degree(); i++) {
        order = factors.get(i).compareTo(other.factors.get(i));
      }
      return order;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Monomial m && compareTo(m) == 0;
    }

    @Override
    public int hashCode() {
      return factors.hashCode();
    }
  }

  private Term(Monomial[] monomials, long[] coefficients, long constant) {
    this.monomials = monomials;
    this.coefficients = coefficients;
    this.constant = constant;
  }

  public static Term of(long constant) {
    return new Term(new Monomial[0], new long[0], constant);
  }

  public static Term of(Symbol symbol) {
    return of(Monomial.of(symbol));
  }

  public static Term of(Monomial monomial) {
    return new Term(new Monomial[] {monomial}, new long[] {1}, 0);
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
      if (monomials[i].factors().get(0) == symbol) {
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
        ? monomials[0].factors().get(0)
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
    return new Term(
        Arrays.copyOf(keys, count),
        Arrays.copyOf(values, count),
        Math.addExact(constant, Math.multiplyExact(other.constant, factor)));
  }

  /** Replaces, all at once, each symbol for which the function returns a term. */
  public Term substitute(Function<Symbol, @Nullable Term> replacement) {
    Term result = this;
    for (int i = 0; i < size(); i++) {
      Term product = null;
      boolean changed = false;
      for (Symbol factor : monomials[i].factors()) {
        Term value = replacement.apply(factor);
        changed |= value != null;
        if (changed || monomials[i].degree() > 1) {
          Term next = value == null ? of(factor) : value;
          product = product == null ? next : product.times(next);
        }
      }
      if (changed && product != null) {
        result = result.plusMultiple(product.minus(of(monomials[i])), coefficients[i]);
      }
    }
    return result;
  }

  /** Visits every occurrence of a symbol. */
  public void forEachSymbol(Consumer<Symbol> action) {
    for (Monomial monomial : monomials) {
      monomial.factors().forEach(action);
    }
  }

  /** Whether some symbol passes the test. */
  public boolean mentions(Predicate<Symbol> test) {
    for (Monomial monomial : monomials) {
      for (Symbol factor : monomial.factors()) {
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
      for (Symbol factor : monomials[i].factors()) {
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
          String product =
              monomials[i].factors().stream().map(names).collect(Collectors.joining(" * "));
          long magnitude = Math.abs(coefficients[i]);
          append(text, sign, magnitude == 1 ? product : magnitude + " * " + product);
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
    return other instanceof Term t
        && constant == t.constant
        && Arrays.equals(coefficients, t.coefficients)
        && Arrays.equals(monomials, t.monomials);
  }

  @Override
  public int hashCode() {
    return 31 * (31 * Arrays.hashCode(monomials) + Arrays.hashCode(coefficients))
        + Long.hashCode(constant);
  }

  @Override
  public String toString() {
    return format(Symbol::name);
  }
}
