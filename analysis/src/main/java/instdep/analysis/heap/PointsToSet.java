package instdep.analysis.heap;

import instdep.model.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The objects that a reference may point to: those of some allocation sites, and perhaps every
 * outside object, which is one that code outside the sources made or may have got hold of. The null
 * reference is not represented.
 */
public final class PointsToSet {
  public static final PointsToSet NONE = new PointsToSet(List.of(), Extent.SITES);
  static final PointsToSet OUTSIDE = new PointsToSet(List.of(), Extent.OUTSIDE);
  static final PointsToSet ALL = new PointsToSet(List.of(), Extent.ALL);

  /** What the value covers beyond its sites. */
  private enum Extent {
    SITES,
    OUTSIDE,
    ALL
  }

  /** Sorted, and without those that the extent covers. */
  private final List<AllocationSite> sites;

  private final Extent extent;
  private final int hash;

  private PointsToSet(List<AllocationSite> sites, Extent extent) {
    this.sites = sites;
    this.extent = extent;
    this.hash = 3 * sites.hashCode() + Boolean.hashCode(extent != Extent.SITES);
  }

  static PointsToSet of(Collection<AllocationSite> sites) {
    return of(sites, sites.contains(AllocationSite.OUTSIDE));
  }

  private static PointsToSet of(Collection<AllocationSite> sites, boolean outside) {
    List<AllocationSite> kept = new ArrayList<>();
    for (AllocationSite site : sites) {
      if (!site.equals(AllocationSite.OUTSIDE)
          && !(outside && site.escaped)
          && !kept.contains(site)) {
        kept.add(site);
      }
    }
    if (kept.isEmpty()) {
      return outside ? OUTSIDE : NONE;
    }
    kept.sort(Comparator.comparingInt(site -> site.id));
    return new PointsToSet(List.copyOf(kept), outside ? Extent.OUTSIDE : Extent.SITES);
  }

  /** Whether all the objects come from one allocation site. */
  public boolean isOneSite() {
    return extent == Extent.SITES && sites.size() == 1;
  }

  public PointsToSet union(PointsToSet other) {
    if (covers(other)) {
      return this;
    }
    if (other.covers(this)) {
      return other;
    }
    List<AllocationSite> both = new ArrayList<>(sites);
    both.addAll(other.sites);
    return of(both, isOutside() || other.isOutside());
  }

  /** Whether the reference may point to any outside object. */
  public boolean isOutside() {
    return extent != Extent.SITES;
  }

  /** Whether the reference is always null. */
  public boolean isEmpty() {
    return extent == Extent.SITES && sites.isEmpty();
  }

  /** The classes of the objects, apart from the outside ones. */
  public List<Type> classes() {
    return sites.stream().map(site -> site.type).distinct().toList();
  }

  List<AllocationSite> sites() {
    return sites;
  }

  boolean covers(PointsToSet other) {
    if (extent.compareTo(other.extent) < 0) {
      return false;
    }
    for (AllocationSite site : other.sites) {
      if (!holds(site)) {
        return false;
      }
    }
    return true;
  }

  boolean intersects(PointsToSet other) {
    if (isOutside() && other.isOutside()) {
      return true;
    }
    return holdsAny(other.sites) || other.holdsAny(sites);
  }

  private boolean holdsAny(List<AllocationSite> others) {
    for (int i = 0, count = others.size(); i < count; i++) {
      if (holds(others.get(i))) {
        return true;
      }
    }
    return false;
  }

  private boolean holds(AllocationSite site) {
    return extent == Extent.ALL || (isOutside() && site.escaped) || sites.contains(site);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof PointsToSet r && extent == r.extent && sites.equals(r.sites));
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return extent == Extent.ALL ? "anything" : sites + (isOutside() ? " or outside" : "");
  }
}
