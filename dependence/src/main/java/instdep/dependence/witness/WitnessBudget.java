package instdep.dependence.witness;

import instdep.dependence.budget.Budgets;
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

  private final Map<List<Origin>, Integer> failures = new HashMap<>();

  /** Whether searches between these two statements have failed too often to make another. */
  public boolean isSpent(AccessPair accessPair) {
    return failures.getOrDefault(key(accessPair), 0) >= Budgets.FAILED_SEARCHES;
  }

  /** Searches, and keeps count. */
  public WitnessSearch.@Nullable Found find(WitnessSearch witnesses, AccessPair accessPair) {
    WitnessSearch.Found found = witnesses.find(accessPair);
    failures.merge(key(accessPair), found == null ? 1 : -Budgets.FAILED_SEARCHES, Integer::sum);
    return found;
  }

  private static List<Origin> key(AccessPair accessPair) {
    return List.of(
        accessPair.first().access().origins().get(0),
        accessPair.second().access().origins().get(0));
  }
}
