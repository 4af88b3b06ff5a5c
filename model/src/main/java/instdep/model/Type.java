package instdep.model;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An erased Java type. */
public sealed interface Type {
  Type OBJECT = new Named("java.lang.Object");
  Type STRING = new Named("java.lang.String");

  /** Whether values are {@code byte}, {@code short}, {@code char}, {@code int} or {@code long}. */
  boolean isIntegral();

  boolean isFloating();

  /** Whether values may be references; true of an unresolved type. */
  boolean isReference();

  /**
   * The types of references. Default methods stand here because, beside the constants, two threads
   * could deadlock on them while the classes are initialized.
   */
  sealed interface Reference extends Type {
    @Override
    default boolean isIntegral() {
      return false;
    }

    @Override
    default boolean isFloating() {
      return false;
    }

    @Override
    default boolean isReference() {
      return true;
    }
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

    @Override
    public boolean isIntegral() {
      return bits > 0;
    }

    @Override
    public boolean isFloating() {
      return this == FLOAT || this == DOUBLE;
    }

    @Override
    public boolean isReference() {
      return false;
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
  record Named(String name) implements Reference {
    // The generated methods go through method handles, which the quick compiler does not inline.
    @Override
    public boolean equals(@Nullable Object other) {
      return this == other || (other instanceof Named named && name.equals(named.name));
    }

    @Override
    public int hashCode() {
      return name.hashCode();
    }

    @Override
    public String toString() {
      return name;
    }
  }

  /** An array type. */
  record Array(Type element) implements Reference {
    @Override
    public boolean equals(@Nullable Object other) {
      return this == other || (other instanceof Array array && element.equals(array.element));
    }

    @Override
    public int hashCode() {
      return element.hashCode() + 1;
    }

    @Override
    public String toString() {
      return element + "[]";
    }
  }

  /** The type of {@code null}, and the type of what could not be resolved, which may be any. */
  enum Special implements Reference {
    NULL,
    UNRESOLVED
  }
}
