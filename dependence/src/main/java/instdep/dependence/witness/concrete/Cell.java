package instdep.dependence.witness.concrete;

import org.jspecify.annotations.Nullable;

/** A field or an element of one object, or a static field. Compared by identity. */
final class Cell {
  final @Nullable HeapObject owner;

  /** The field, or the index as a {@code Long}. */
  final Object key;

  /** Null until it is first read or written. */
  @Nullable Datum value;

  /** The time of the last write; -1 if there was none. */
  int writtenAt = -1;

  /** For a field, a time up to which its value is known not to have been lost. */
  int sparedAt = -1;

  /** For a field, the cell of another field of the same object. */
  @Nullable Cell next;

  Cell(@Nullable HeapObject owner, Object key) {
    this.owner = owner;
    this.key = key;
  }
}
