package instdep.transducers;

import instdep.model.Span;
import instdep.model.Var;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A value that the control word does not determine. All are equal.
 *
 * @param cause for messages: what makes it so
 */
public record Indeterminate(String cause) implements Value {
  static Indeterminate of(Var variable) {
    return at(variable.displayName(), variable.span());
  }

  static Indeterminate at(String what, Span span) {
    return new Indeterminate(what + " at line " + span.line());
  }

  @Override
  public List<Var> variables() {
    return List.of();
  }

  @Override
  public Value substitute(Function<Var, Value> replacement) {
    return this;
  }

  @Override
  public Product split() {
    return new Product(this, Address.NEUTRAL);
  }

  @Override
  public Value times(Address increment) {
    return this;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Indeterminate;
  }

  @Override
  public int hashCode() {
    return 0;
  }

  @Override
  public String toString() {
    return "?";
  }
}
