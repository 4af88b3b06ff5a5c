package instdep.invariants.flow;

/** What a run-time check guards against. */
public enum CheckKind {
  NULL,
  /** One of the two bounds of a subscript. */
  INDEX,
  DIVISION,
  ARRAY_SIZE,
  /** One of the two bounds of a result. */
  OVERFLOW,
  /** One of the two bounds of a value that is cast to a smaller type. */
  NARROWING,
  /** The use of a local that may have no value, which only a program that does not compile has. */
  INITIALIZATION,
  /** A test in the source, one outcome of which cannot lead to a normal return. */
  GUARD,
  /** A test that the program does not have, which stands in for later ones. */
  EARLY
}
