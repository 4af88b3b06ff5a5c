package instdep.invariants.flow;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A variable of a flow graph. Only a loop's parameters are assigned twice. Compared by identity.
 */
public final class Slot implements Operand {
  /** What the integer stands for. */
  public enum Kind {
    INTEGER,
    /** The length of an array; anything while the array is null. */
    LENGTH,
    BOOLEAN,
    /** 0 for null, 1 for an object. */
    REFERENCE
  }

  private final int id;
  private final Kind kind;
  private final Interval range;
  private final boolean mayBeUnset;
  private @Nullable String name;

  Slot(int id, @Nullable String name, Kind kind, Interval range, boolean mayBeUnset) {
    this.id = id;
    this.name = name;
    this.kind = kind;
    this.range = range;
    this.mayBeUnset = mayBeUnset;
  }

  /**
   * Takes the name of the local that a loaded or returned value goes into, while the graph is
   * built.
   */
  void rename(String local) {
    name = kind == Kind.LENGTH ? local + ".length" : local;
  }

  public int id() {
    return id;
  }

  /** Whether the procedure's source has an expression for it, which {@link #toString} gives. */
  public boolean isNamed() {
    return name != null;
  }

  public Kind kind() {
    return kind;
  }

  public boolean isNumber() {
    return kind == Kind.INTEGER || kind == Kind.LENGTH;
  }

  @Override
  public Interval range() {
    return range;
  }

  @Override
  public boolean mayBeUnset() {
    return mayBeUnset;
  }

  @Override
  public void forEachSlot(Consumer<Slot> action) {
    action.accept(this);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return id;
  }

  @Override
  public String toString() {
    return name == null ? "(a value)" : name;
  }
}
