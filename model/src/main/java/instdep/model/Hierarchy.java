package instdep.model;

/** Subtyping among source, library and closure classes. Safe to call from several threads. */
public interface Hierarchy {
  /** Whether {@code sub} may be a subtype of {@code sup}: true also where that is unresolved. */
  boolean maybeSubtype(Type sub, Type sup);

  /** Whether one object may be an instance of both types. */
  boolean mayOverlap(Type a, Type b);

  /** Whether the sources declare the class, so that they hold all its subclasses. */
  boolean isDeclared(Type type);
}
