package instdep.analysis.symbolic;

import instdep.analysis.heap.Heap;
import instdep.model.Hierarchy;
import instdep.model.Type;
import java.util.Objects;
import java.util.Set;

/** The storage test: whether two references or places can be told apart without any arithmetic. */
public final class AliasTest {
  private static final Type THROWABLE = new Type.Named("java.lang.Throwable");
  private static final Type ITERABLE = new Type.Named("java.lang.Iterable");
  private static final Type MAP = new Type.Named("java.util.Map");
  private static final Type SET = new Type.Named("java.util.Set");

  private final Heap heap;
  private final Hierarchy hierarchy;

  AliasTest(Heap heap, Hierarchy hierarchy) {
    this.heap = heap;
    this.hierarchy = hierarchy;
  }

  /** Whether the references may be one object. */
  public boolean mayAlias(Ref a, Ref b) {
    return mayShare(a, b, false);
  }

  /** Whether one object may have both types. */
  public boolean mayOverlap(Type a, Type b) {
    return hierarchy.mayOverlap(a, b);
  }

  /** Whether a handler around the point may catch one of the exceptions. */
  public boolean catches(ProgramPoint point, Set<Type> exceptions) {
    return point.caught()
        && exceptions.stream()
            .anyMatch(
                thrown -> point.handled().stream().anyMatch(type -> mayOverlap(thrown, type)));
  }

  /** Whether the places may be one cell, whatever their subscripts. */
  public boolean mayOverlap(AccessPath a, AccessPath b) {
    if (!a.field().equals(b.field())) {
      return false;
    }
    Ref first = a.base();
    Ref second = b.base();
    if (first == null || second == null) {
      return true;
    }
    boolean views =
        (a.mayBeViewed() || b.mayBeViewed())
            && !isException(first.type())
            && !isException(second.type());
    if (a instanceof AccessPath.Element x
        && b instanceof AccessPath.Element y
        && !mayShareCells(x.container(), y.container())) {
      return false;
    }
    return mayShare(first, second, views);
  }

  /** Whether containers of the types may be one object, or one a view of the other. */
  public boolean mayShareCells(Type a, Type b) {
    if (a instanceof Type.Array && b instanceof Type.Array) {
      return hierarchy.mayOverlap(a, b);
    }
    if (isAtomic(a) || isAtomic(b)) {
      return hierarchy.maybeSubtype(a, b) || hierarchy.maybeSubtype(b, a);
    }
    if (a instanceof Type.Array array) {
      return array.element().isReference() ? !isKeyed(b) : hierarchy.mayView(b, array);
    }
    return !(b instanceof Type.Array) || mayShareCells(b, a);
  }

  /** An exception is no view, and has none. A type that is unresolved may be anything. */
  public boolean isException(Type type) {
    return hierarchy.maybeSubtype(type, THROWABLE) && !hierarchy.maybeSubtype(type, ITERABLE);
  }

  private static boolean isAtomic(Type type) {
    return type instanceof Type.Named named
        && named.name().startsWith("java.util.concurrent.atomic.");
  }

  /** The JDK has lists that are views of arrays, but no such map or set. */
  private boolean isKeyed(Type type) {
    return type instanceof Type.Named named
        && named.name().startsWith("java.util.")
        && (hierarchy.maybeSubtype(type, MAP) || hierarchy.maybeSubtype(type, SET));
  }

  private boolean mayShare(Ref a, Ref b, boolean views) {
    if (a == Ref.NULL || b == Ref.NULL) {
      return false;
    }
    if (a == b) {
      return true;
    }
    if (!views && a.apart().contains(b) && b.apart().contains(a)) {
      return false;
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
    if (!heap.mayAlias(a.pointsToSet(), b.pointsToSet())
        || !(views || hierarchy.mayOverlap(a.type(), b.type()))) {
      return false;
    }
    if (a.shape() instanceof Ref.Choice choice) {
      return choice.options().stream().anyMatch(option -> mayShare(option, b, views));
    }
    return !(b.shape() instanceof Ref.Choice) || mayShare(b, a, views);
  }
}
