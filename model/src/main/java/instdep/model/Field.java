package instdep.model;

import org.jspecify.annotations.Nullable;

/**
 * A field, named by the binary name of the class that declares it. Equal when the names are.
 *
 * <p>Hidden fields hold a closure's captured values and an inner object's outer one (both private
 * and final), and the state of library objects. Their names start with {@code $}.
 */
public final class Field {
  /**
   * Everything mutable in a library object but its elements. For a collection, reads as its size.
   */
  public static final Field STATE =
      new Field("", "$state", Type.Primitive.INT, false, false, false);

  /** What a library object works on: an iterator's collection, a writer's destination. */
  public static final Field SOURCE = new Field("", "$source", Type.OBJECT, false, true, false);

  /** The world outside the program. Input and output write it. */
  public static final Field WORLD = new Field("", "$world", Type.Primitive.INT, true, false, false);

  private final String owner;
  private final String name;
  private final Type type;
  private final boolean isStatic;
  private final boolean isFinal;
  private final boolean isPrivate;

  /** Kept here, as fields are the keys of many tables, and each string is a cache miss away. */
  private final int hash;

  public Field(
      String owner, String name, Type type, boolean isStatic, boolean isFinal, boolean isPrivate) {
    this.owner = owner;
    this.name = name;
    this.type = type;
    this.isStatic = isStatic;
    this.isFinal = isFinal;
    this.isPrivate = isPrivate;
    this.hash = 31 * owner.hashCode() + name.hashCode();
  }

  public String owner() {
    return owner;
  }

  public String name() {
    return name;
  }

  public Type type() {
    return type;
  }

  public boolean isStatic() {
    return isStatic;
  }

  public boolean isFinal() {
    return isFinal;
  }

  public boolean isPrivate() {
    return isPrivate;
  }

  public boolean isHidden() {
    return name.startsWith("$");
  }

  /** The name with its class and without a package, such as {@code Queens.board}. */
  public String displayName() {
    return owner.isEmpty()
        ? name
        : owner.substring(owner.lastIndexOf('.') + 1).replace('$', '.') + "." + name;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof Field f
            && hash == f.hash
            && name.equals(f.name)
            && owner.equals(f.owner));
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return owner + "." + name;
  }
}
