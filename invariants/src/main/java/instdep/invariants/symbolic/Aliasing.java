package instdep.invariants.symbolic;

import instdep.invariants.heap.Heap;
import instdep.model.Hierarchy;
import java.util.Objects;

/** The storage test: whether two references or places can be told apart without any arithmetic. */
public final class Aliasing {
  private final Heap heap;
  private final Hierarchy hierarchy;

  Aliasing(Heap heap, Hierarchy hierarchy) {
    this.heap = heap;
    this.hierarchy = hierarchy;
  }

  /** Whether the references may be one object. */
  public boolean mayAlias(Ref a, Ref b) {
    return mayShare(a, b, false);
  }

  /** Whether the places may be one cell, whatever their subscripts. */
  public boolean mayOverlap(Place a, Place b) {
    if (!a.field().equals(b.field())) {
      return false;
    }
    Ref first = a.base();
    Ref second = b.base();
    if (first == null || second == null) {
      return true;
    }
    boolean views = a.mayBeViewed() || b.mayBeViewed();
    if (a instanceof Place.Element x && b instanceof Place.Element y) {
      boolean compatible =
          views
              ? x.type().isReference() && y.type().isReference()
              : hierarchy.mayOverlap(x.container(), y.container());
      if (!compatible) {
        return false;
      }
    }
    return mayShare(first, second, views);
  }

  private boolean mayShare(Ref a, Ref b, boolean views) {
    if (a == Ref.NULL || b == Ref.NULL) {
      return false;
    }
    if (a == b) {
      return true;
    }
    Ref first = Objects.requireNonNullElse(a.matrix(), a);
    Ref second = Objects.requireNonNullElse(b.matrix(), b);
    if (first.shape() instanceof Ref.Fresh x && second.shape() instanceof Ref.Fresh y) {
      boolean open =
          (x.count() == Ref.Fresh.Count.ANY_LATER && first.birth() <= second.birth())
              || (y.count() == Ref.Fresh.Count.ANY_LATER && second.birth() <= first.birth());
      if (first != second
          && !open
          && (first.birth() != second.birth() || (x.unique() && y.unique()))) {
        return false;
      }
    } else if ((first.isFresh() && b.since() < first.birth())
        || (second.isFresh() && a.since() < second.birth())) {
      return false;
    }
    if (!heap.mayAlias(a.referents(), b.referents())
        || !(views || hierarchy.mayOverlap(a.type(), b.type()))) {
      return false;
    }
    if (a.shape() instanceof Ref.Choice choice) {
      return choice.options().stream().anyMatch(option -> mayShare(option, b, views));
    }
    return !(b.shape() instanceof Ref.Choice) || mayShare(b, a, views);
  }
}
