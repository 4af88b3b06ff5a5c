package instdep.dependence.site;

import instdep.dependence.cascade.Question;
import instdep.dependence.cascade.Witnesses;
import instdep.dependence.footprint.Origin;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The searches for witnesses in one procedure. A long formula asks about the same two statements at
 * every pair of its calls, and where the first few searches all fail the rest are not made.
 */
final class Searches {
  private static final int MAX_FAILURES = 6;

  private final Map<List<Origin>, Integer> failures = new HashMap<>();

  Witnesses.@Nullable Found find(Witnesses witnesses, Question question) {
    List<Origin> key =
        List.of(
            question.first().access().origins().get(0),
            question.second().access().origins().get(0));
    if (failures.getOrDefault(key, 0) >= MAX_FAILURES) {
      return null;
    }
    Witnesses.Found found = witnesses.find(question);
    failures.merge(key, found == null ? 1 : -MAX_FAILURES, Integer::sum);
    return found;
  }
}
