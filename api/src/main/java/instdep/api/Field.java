package instdep.api;

import org.jspecify.annotations.Nullable;

/** A field that a {@link Need} is about. */
public final class Field {
  private final instdep.model.Field field;

  Field(instdep.model.Field field) {
    this.field = field;
  }

  /** The binary name of the declaring class. */
  public String owner() {
    return field.owner();
  }

  /** The name as declared. */
  public String name() {
    return field.name();
  }

  /** The erased type: {@code int}, {@code double[]}, or a binary name. */
  public String type() {
    return field.type().toString();
  }

  /** Whether it is declared {@code static}. */
  public boolean isStatic() {
    return field.isStatic();
  }

  /** Whether it is declared {@code final}. */
  public boolean isFinal() {
    return field.isFinal();
  }

  /** Whether it is declared {@code private}. */
  public boolean isPrivate() {
    return field.isPrivate();
  }

  /** Whether it has no declaration: a captured value, or the inner state of a library object. */
  public boolean isHidden() {
    return field.isHidden();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Field that && field.equals(that.field);
  }

  @Override
  public int hashCode() {
    return field.hashCode();
  }

  /** The name with its class, such as {@code Queens.board}. */
  @Override
  public String toString() {
    return field.displayName();
  }
}
