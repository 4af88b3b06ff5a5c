package instdep.dependence.context;

import instdep.dependence.result.Dependence;
import instdep.dependence.summary.AccessCollector;
import instdep.model.Field;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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
    Map<Field, List<AccessInstance>> all = new HashMap<>();
    Map<Field, List<AccessInstance>> writes = new HashMap<>();
    // Most events make one access, for which an index would cost more than it saves.
    boolean isIndexed = earlier.size() > 1 && later.size() > 1;
    for (AccessInstance second : isIndexed ? later : List.<AccessInstance>of()) {
      all.computeIfAbsent(second.place().field(), field -> new ArrayList<>()).add(second);
      if (second.access().write()) {
        writes.computeIfAbsent(second.place().field(), field -> new ArrayList<>()).add(second);
      }
    }
    List<AccessPair> pairs = new ArrayList<>();
    List<AccessPair> others = new ArrayList<>();
    for (AccessInstance first : earlier) {
      for (AccessInstance second :
          isIndexed
              ? (first.access().write() ? all : writes)
                  .getOrDefault(first.place().field(), List.of())
              : later) {
        if (AccessPair.arises(first, second)) {
          (first.place().base() == second.place().base() ? pairs : others)
              .add(new AccessPair(first, second, order));
        }
      }
    }
    pairs.sort(Comparator.comparing(AccessPair::kind));
    pairs.addAll(others);
    return pairs;
  }
}
