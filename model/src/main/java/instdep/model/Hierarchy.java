package instdep.model;

/** Subtyping among source, library and closure classes. Safe to call from several threads. */
public interface Hierarchy {
  /** Whether {@code sub} may be a subtype of {@code sup}: true also where that is unresolved. */
  boolean maybeSubtype(Type sub, Type sup);

  /** Whether one object may be an instance of both types. */
  boolean mayOverlap(Type a, Type b);

  /** Whether the sources declare the class, so that they hold all its subclasses. */
  boolean isDeclared(Type type);

  /** Whether the field's name, looked up in the type, means another field, which hides it. */
  default boolean hides(Type type, Field field) {
    return false;
  }

  /**
   * Whether a library object may have the cells of an array of numbers: as a buffer, an image, or
   * text that lies in a buffer. The array may be the object itself.
   */
  default boolean mayView(Type container, Type.Array numbers) {
    return mayOverlap(container, numbers) || viewsNumbers(container);
  }

  /** Whether objects of a library class can be views of an array of numbers. */
  static boolean viewsNumbers(Type container) {
    return container instanceof Type.Named named
        && (named.name().equals("java.lang.CharSequence")
            || named.name().startsWith("java.nio.")
            || named.name().startsWith("java.awt.image."));
  }
}
