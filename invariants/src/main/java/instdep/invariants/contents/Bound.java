package instdep.invariants.contents;

import instdep.model.Expr;
import instdep.model.Var;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The integer {@code base + offset}.
 *
 * @param base a variable or the {@link Expr.Length} of one; null for a constant
 */
public record Bound(@Nullable Expr base, long offset) {
  Bound plus(long amount) {
    return new Bound(base, offset + amount);
  }

  /** The variable that it mentions, if any. */
  Stream<Var> variables() {
    Expr operand = base instanceof Expr.Length length ? length.array() : base;
    return operand instanceof Var variable ? Stream.of(variable) : Stream.empty();
  }

  long value(ContentFact.Valuation values) {
    return offset
        + variables()
            .mapToLong(
                variable ->
                    base instanceof Expr.Length ? values.length(variable) : values.scalar(variable))
            .sum();
  }

  /** The text of a sum of {@code prefix}, which may be empty, and this. */
  String addedTo(String prefix) {
    String name =
        variables()
            .map(
                variable -> variable.displayName() + (base instanceof Expr.Length ? ".length" : ""))
            .collect(Collectors.joining());
    String sum = prefix.isEmpty() || name.isEmpty() ? prefix + name : prefix + " + " + name;
    if (sum.isEmpty()) {
      return Long.toString(offset);
    }
    return offset == 0 ? sum : sum + (offset > 0 ? " + " : " - ") + Math.abs(offset);
  }

  @Override
  public String toString() {
    return addedTo("");
  }
}
