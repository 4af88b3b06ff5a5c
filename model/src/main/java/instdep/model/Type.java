package instdep.model;

import java.util.Locale;

/** An erased Java type. */
// The front end names these constants before it starts any thread.
@SuppressWarnings("ClassInitializationDeadlock")
public sealed interface Type {
  Type OBJECT = new Named("java.lang.Object");
  Type STRING = new Named("java.lang.String");

  /** Whether values are {@code byte}, {@code short}, {@code char}, {@code int} or {@code long}. */
  default boolean isIntegral() {
    return this instanceof Primitive p && p.bits > 0;
  }

  default boolean isFloating() {
    return this == Primitive.FLOAT || this == Primitive.DOUBLE;
  }

  /** Whether values may be references; true of an unresolved type. */
  default boolean isReference() {
    return !(this instanceof Primitive);
  }

  /** The primitive types, and {@code void}. */
  enum Primitive implements Type {
    BOOLEAN(0),
    BYTE(8),
    SHORT(16),
    CHAR(16),
    INT(32),
    LONG(64),
    FLOAT(0),
    DOUBLE(0),
    VOID(0);

    private final int bits;

    Primitive(int bits) {
      this.bits = bits;
    }

    /** The width of an integral type, else 0. */
    public int bits() {
      return bits;
    }

    /** The least value of an integral type. */
    public long min() {
      return this == CHAR ? 0 : -1L << (bits - 1);
    }

    /** The greatest value of an integral type. */
    public long max() {
      return this == CHAR ? Character.MAX_VALUE : ~min();
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A class or interface, by binary name ({@code java.util.Map$Entry}). */
  record Named(String name) implements Type {
    @Override
    public String toString() {
      return name;
    }
  }

  /** An array type. */
  record Array(Type element) implements Type {
    @Override
    public String toString() {
      return element + "[]";
    }
  }

  /** The type of {@code null}, and the type of what could not be resolved, which may be any. */
  enum Special implements Type {
    NULL,
    UNRESOLVED
  }
}
