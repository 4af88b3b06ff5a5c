package instdep.dependence.context;

import instdep.analysis.symbolic.Ref;
import instdep.dependence.result.Dependence;
import instdep.dependence.summary.AccessCollector;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The work at a site.
 *
 * @param earlier the accesses of the side that runs first
 * @param later those of the other side, with the collector that found them
 * @param end the time at which the work is over
 */
public record SiteWork(
    List<AccessInstance> earlier,
    List<AccessInstance> later,
    AccessCollector collector,
    Formula order,
    int end,
    Function<AccessPair, Dependence.Fork> fork) {
  public Stream<AccessInstance> all() {
    return Stream.concat(earlier.stream(), later.stream());
  }

  /** The pairs that arise, those about one object first. */
  public List<AccessPair> accessPairs() {
    List<AccessPair> pairs = new ArrayList<>();
    forEachPair(pairs::add);
    return pairs;
  }

  /**
   * Goes through them for as long as the action returns true, and tells whether it always has. Most
   * sites that are not proved end among the first few of thousands.
   */
  public boolean forEachPair(Predicate<AccessPair> action) {
    List<AccessPair> inOneObject = new ArrayList<>();
    forEachPair(true, inOneObject::add);
    if (inOneObject.size() > 1) {
      inOneObject.sort(Comparator.comparing(AccessPair::kind));
    }
    return inOneObject.stream().allMatch(action) && forEachPair(false, action);
  }

  private boolean forEachPair(boolean sameObject, Predicate<AccessPair> action) {
    Map<Object, List<AccessInstance>> all = new HashMap<>();
    Map<Object, List<AccessInstance>> writes = new HashMap<>();
    // Most events make one access, for which an index would cost more than it saves.
    boolean isIndexed = earlier.size() > 1 && later.size() > 1;
    for (AccessInstance second : isIndexed ? later : List.<AccessInstance>of()) {
      Object key = key(second, sameObject);
      all.computeIfAbsent(key, unused -> new ArrayList<>()).add(second);
      if (second.access().write()) {
        writes.computeIfAbsent(key, unused -> new ArrayList<>()).add(second);
      }
    }
    for (AccessInstance first : earlier) {
      Ref base = first.place().base();
      for (AccessInstance second :
          isIndexed
              ? (first.access().write() ? all : writes)
                  .getOrDefault(key(first, sameObject), List.of())
              : later) {
        if ((base == second.place().base()) == sameObject
            && AccessPair.arises(first, second)
            && !action.test(new AccessPair(first, second, order))) {
          return false;
        }
      }
    }
    return true;
  }

  private static Object key(AccessInstance access, boolean byObject) {
    Ref base = access.place().base();
    return byObject && base != null ? base : access.place().field();
  }
}
