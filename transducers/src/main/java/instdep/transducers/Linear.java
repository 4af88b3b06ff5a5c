package instdep.transducers;

import instdep.model.Var;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An integer: a constant plus multiples of variables, none of them by zero. */
public record Linear(Map<Var, Long> terms, long constant) implements Value {
  public static final Linear ZERO = of(0);

  public static Linear of(long constant) {
    return new Linear(Map.of(), constant);
  }

  public static Linear of(Var variable) {
    return new Linear(Map.of(variable, 1L), 0);
  }

  public boolean isConstant() {
    return terms.isEmpty();
  }

  /** Whether it is a constant, or one variable plus a constant. */
  public boolean isTranslation() {
    return terms.isEmpty() || (terms.size() == 1 && terms.containsValue(1L));
  }

  public Linear withConstant(long value) {
    return value == constant ? this : new Linear(terms, value);
  }

  /** Returns {@code this + factor * other}; indeterminate if that is no integer or leaves long. */
  public Value plus(long factor, Value other) {
    if (!(other instanceof Linear added)) {
      return other instanceof Indeterminate ? other : new Indeterminate(other + " as a number");
    }
    try {
      Map<Var, Long> sum = new LinkedHashMap<>(terms);
      for (Map.Entry<Var, Long> term : added.terms.entrySet()) {
        long coefficient =
            Math.addExact(
                sum.getOrDefault(term.getKey(), 0L), Math.multiplyExact(factor, term.getValue()));
        if (coefficient == 0) {
          sum.remove(term.getKey());
        } else {
          sum.put(term.getKey(), coefficient);
        }
      }
      return new Linear(
          Collections.unmodifiableMap(sum),
          Math.addExact(constant, Math.multiplyExact(factor, added.constant)));
    } catch (ArithmeticException e) {
      return new Indeterminate("an overflow");
    }
  }

  @Override
  public List<Var> variables() {
    return List.copyOf(terms.keySet());
  }

  @Override
  public Value substitute(Function<Var, Value> replacement) {
    Value sum = of(constant);
    for (Map.Entry<Var, Long> term : terms.entrySet()) {
      if (sum instanceof Linear linear) {
        sum = linear.plus(term.getValue(), replacement.apply(term.getKey()));
      }
    }
    return sum;
  }

  @Override
  public Product split() {
    return new Product(withConstant(0), Address.of(constant));
  }

  @Override
  public Linear times(Address increment) {
    return withConstant(constant + increment.offset());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Linear l && constant == l.constant && terms.equals(l.terms);
  }

  @Override
  public int hashCode() {
    return 31 * terms.hashCode() + Long.hashCode(constant);
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (Map.Entry<Var, Long> term : terms.entrySet()) {
      long size = Math.abs(term.getValue());
      String name = term.getKey().displayName();
      boolean compound = name.contains(" ") && !equals(of(term.getKey()));
      append(
          text,
          term.getValue(),
          (size == 1 ? "" : size + " * ") + (compound ? "(" + name + ")" : name));
    }
    if (constant != 0 || terms.isEmpty()) {
      append(text, constant, Long.toUnsignedString(Math.abs(constant)));
    }
    return text.toString();
  }

  private static void append(StringBuilder text, long sign, String part) {
    text.append(text.isEmpty() ? (sign < 0 ? "-" : "") : (sign < 0 ? " - " : " + ")).append(part);
  }
}
