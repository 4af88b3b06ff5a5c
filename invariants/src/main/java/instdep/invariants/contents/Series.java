package instdep.invariants.contents;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The values {@code array[k] - other[k + shift] - slope * k}, for those k at which the cells exist.
 *
 * <p>With neither another array nor a slope, these are the array's cells. The others are
 * translation relations: bounds on them speak of aligned cells only, as {@code a[k] <= a[k + 1]},
 * {@code b[k] == a[k]} and {@code p[k] == k} do.
 */
record Series(Ref array, @Nullable Ref other, long shift, long slope) {
  static Series cells(Ref array) {
    return new Series(array, null, 0, 0);
  }

  /** Each cell less the next. */
  static Series descents(Ref array) {
    return new Series(array, array, 1, 0);
  }

  static Series sloped(Ref array, long slope) {
    return new Series(array, null, 0, slope);
  }

  /**
   * The differences {@code a[k] - b[k + shift]} or their negations, whichever is the normal form.
   */
  static Series between(Ref a, Ref b, long shift) {
    boolean normal = a.equals(b) ? shift > 0 : a.length.compareTo(b.length) > 0;
    return normal ? new Series(a, b, shift, 0) : new Series(b, a, -shift, 0);
  }

  boolean isCells() {
    return other == null && slope == 0;
  }

  boolean involves(Ref ref) {
    return array.equals(ref) || ref.equals(other);
  }

  /** The same series over other names, if all its arrays have one. */
  @Nullable Series rename(Map<Ref, Ref> names) {
    Ref left = names.get(array);
    Ref right = other == null ? null : names.get(other);
    return left == null || (other != null && right == null)
        ? null
        : new Series(left, right, shift, slope);
  }

  /** The least index that may exist. */
  OffsetScalar first() {
    return OffsetScalar.of(Math.max(0, -shift));
  }

  /** Whether no existing index lies at or above {@code a} and below {@code b}. */
  boolean isEmpty(Zone zone, OffsetScalar a, OffsetScalar b) {
    return zone.atMost(b, a)
        || zone.atMost(b, first())
        || zone.atMost(array.end(), a)
        || (other != null && zone.atMost(other.end(), a.plus(shift)));
  }

  /** Whether {@code a <= b} once both are clamped to the existing indices. */
  boolean precedes(Zone zone, OffsetScalar a, OffsetScalar b) {
    return isEmpty(zone, b, a);
  }

  boolean coincide(Zone zone, OffsetScalar a, OffsetScalar b) {
    return precedes(zone, a, b) && precedes(zone, b, a);
  }

  /** Whether some existing index lies at or above {@code a} and below {@code b}. */
  boolean isInhabited(Zone zone, OffsetScalar a, OffsetScalar b) {
    return hasRoomAbove(zone, a, b) && hasRoomAbove(zone, first(), b);
  }

  private boolean hasRoomAbove(Zone zone, OffsetScalar a, OffsetScalar b) {
    return zone.below(a, b)
        && zone.below(a, array.end())
        && (other == null || zone.below(a.plus(shift), other.end()));
  }
}
