package instdep.analysis.symbolic;

import instdep.model.Field;
import instdep.model.Type;
import instdep.solver.logic.Term;
import org.jspecify.annotations.Nullable;

/** A cell of memory. */
public sealed interface AccessPath {
  /** The letter of paths that stands for any element of a container. */
  Field ELEMENT = new Field("", "$element", Type.OBJECT, false, false, false);

  /** The object that holds the cell; null for a static field. */
  @Nullable Ref base();

  /** The field, or {@link #ELEMENT}. */
  Field field();

  /** The same cell of another object. */
  AccessPath on(Ref object);

  /** The type of what the cell holds. */
  default Type type() {
    return field().type();
  }

  default int birth() {
    Ref base = base();
    return base == null ? 0 : base.birth();
  }

  /** Whether different objects can hold this cell, as a library collection and its views do. */
  default boolean mayBeViewed() {
    return field().equals(Field.STATE);
  }

  /** A field of an object. */
  record Member(Ref base, Field field) implements AccessPath {
    @Override
    public AccessPath on(Ref object) {
      return new Member(object, field);
    }

    @Override
    public String toString() {
      return field.owner().isEmpty()
          ? base.name()
          : base.name().equals("this") ? field.name() : base + "." + field.name();
    }
  }

  /** A static field. */
  record Static(Field field) implements AccessPath {
    @Override
    public @Nullable Ref base() {
      return null;
    }

    @Override
    public AccessPath on(Ref object) {
      return this;
    }

    @Override
    public String toString() {
      return field.equals(Field.WORLD) ? "the program's input and output" : field.name();
    }
  }

  /** An element of an array or a collection of the given type. */
  record Element(Ref base, Term index, Type container) implements AccessPath {
    @Override
    public Field field() {
      return ELEMENT;
    }

    @Override
    public AccessPath on(Ref object) {
      return new Element(object, index, container);
    }

    @Override
    public Type type() {
      return container instanceof Type.Array array ? array.element() : Type.Special.UNRESOLVED;
    }

    @Override
    public int birth() {
      return Math.max(base.birth(), SymbolicValue.birth(index));
    }

    @Override
    public boolean mayBeViewed() {
      return !(container instanceof Type.Array);
    }

    @Override
    public String toString() {
      return base + "[" + index + "]";
    }
  }
}
