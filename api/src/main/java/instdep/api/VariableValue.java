package instdep.api;

import instdep.model.Span;
import instdep.transducers.Indeterminate;
import instdep.transducers.Linear;
import instdep.transducers.Value;
import java.util.Optional;
import java.util.OptionalLong;

/** What a control word tells of one variable, or of the cell of one access. */
public final class VariableValue {
  private final String name;
  private final Span declaration;
  private final Value value;

  VariableValue(String name, Span declaration, Value value) {
    this.name = name;
    this.declaration = declaration;
    this.value = value;
  }

  /** The variable's name, or the access as written. */
  public String name() {
    return name;
  }

  /** The name in the variable's declaration, or the access. */
  public SourceRange declaration() {
    return new SourceRange(declaration);
  }

  /** Whether the word determines it, given the arguments of the method where the word starts. */
  public boolean isDeterminate() {
    return !(value instanceof Indeterminate);
  }

  /** The value, if it is a plain number. */
  public OptionalLong integer() {
    return value instanceof Linear linear && linear.isConstant()
        ? OptionalLong.of(linear.constant())
        : OptionalLong.empty();
  }

  /**
   * The value as Java, in the names of the method where the word starts: {@code 2}, {@code n - 1},
   * {@code root.left.cells[3]}. It is {@code ?} if indeterminate.
   */
  public String text() {
    return value.toString();
  }

  /** What makes it indeterminate, if it is. */
  public Optional<String> cause() {
    return value instanceof Indeterminate unknown ? Optional.of(unknown.cause()) : Optional.empty();
  }

  @Override
  public String toString() {
    return name + " = " + text();
  }
}
