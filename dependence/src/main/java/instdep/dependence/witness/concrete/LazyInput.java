package instdep.dependence.witness.concrete;

import instdep.model.Procedure;
import instdep.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * An input that is passed around and stored unseen, and gets its value from the first operation
 * that needs one. Casts narrow its type until then.
 */
final class LazyInput implements Datum {
  /** What a number stands for, which guides the choice of its value. */
  enum Role {
    SCALAR,
    ELEMENT,
    /** An element of a set: it is its least value, which no other has. */
    MEMBER,
    /** A real number that a library draws or reads: from 0 to 1, as most generators give them. */
    FRACTION,
    LENGTH
  }

  final InputKey key;

  final Role role;

  /** How many fields lead to it from a parameter or a static field. */
  final int depth;

  /** {@link Datum#GUESSED} with the inputs behind it, or 0. */
  final long origin;

  Type type;

  /** The least value that the run so far allows. */
  long least = Long.MIN_VALUE;

  /** The root that is called on it, which its class must therefore not override. */
  @Nullable Procedure receiverOf;

  /** As {@link HeapObject#holder}. */
  @Nullable Cell holder;

  boolean isNotNull;
  @Nullable Datum value;

  LazyInput(InputKey key, Type type, Role role, int depth, long origin) {
    this.key = key;
    this.type = type;
    this.role = role;
    this.depth = depth;
    this.origin = origin;
  }

  static LazyInput of(InputKey key, Type type, int depth) {
    return new LazyInput(key, type, Role.SCALAR, depth, 0);
  }

  static LazyInput length(InputKey key) {
    LazyInput length = new LazyInput(key.length(), Type.Primitive.INT, Role.LENGTH, 0, 0);
    length.least = 0;
    return length;
  }

  /** The datum, or its value if it is an input that has one by now. */
  static Datum known(Datum datum) {
    return datum instanceof LazyInput input && input.value != null ? input.value : datum;
  }

  @Override
  public long taint() {
    return value == null ? origin | DATA : value.taint();
  }
}
