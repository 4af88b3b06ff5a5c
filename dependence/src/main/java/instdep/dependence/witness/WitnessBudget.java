package instdep.dependence.witness;

import instdep.dependence.context.AccessPair;
import instdep.dependence.summary.Origin;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The searches for witnesses in one procedure. A long formula asks about the same two statements at
 * every pair of its calls, and where the first few searches all fail the rest are not made.
 */
public final class WitnessBudget {
  private static final int MAX_FAILURES = 6;

  private final Map<List<Origin>, Integer> failures = new HashMap<>();

  public WitnessSearch.@Nullable Found find(WitnessSearch witnesses, AccessPair accessPair) {
    List<Origin> key =
        List.of(
            accessPair.first().access().origins().get(0),
            accessPair.second().access().origins().get(0));
    if (failures.getOrDefault(key, 0) >= MAX_FAILURES) {
      return null;
    }
    WitnessSearch.Found found = witnesses.find(accessPair);
    failures.merge(key, found == null ? 1 : -MAX_FAILURES, Integer::sum);
    return found;
  }
}
