package instdep.analysis.heap;

import instdep.model.Type;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** An allocation site, or one level of {@code new T[n][m]}. Compared by identity. */
final class AllocationSite {
  /** Stands for all outside objects while points-to sets propagate. */
  static final AllocationSite OUTSIDE =
      new AllocationSite(-1, Type.OBJECT, OptionalLong.empty(), "outside");

  final int id;
  final Type type;

  /** The length of every array made here, if that is a constant. */
  final OptionalLong length;

  final Pointer elements = new Pointer();

  /** {@link Field#SOURCE}, which is kept per site because all iterators and writers have it. */
  final Pointer source = new Pointer();

  /** Whether outside code may get hold of an object made here. */
  boolean escaped;

  private final Object place;

  AllocationSite(int id, Type type, OptionalLong length, Object place) {
    this.id = id;
    this.type = type;
    this.length = length;
    this.place = place;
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
    return type + "@" + place;
  }
}
