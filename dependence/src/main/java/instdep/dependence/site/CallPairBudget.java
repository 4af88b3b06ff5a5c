package instdep.dependence.site;

import instdep.analysis.symbolic.Event;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.ModRefSummaries;
import java.util.List;
import java.util.function.Predicate;

/**
 * What may be spent on comparing later code with one call, in accesses followed and compared.
 *
 * <p>Each call has an allowance of its own, which nothing else in the method changes, and which
 * only code that may touch the same kind of storage draws on. Comparisons within it are made in
 * full. Beyond it the call has its share of the method's allowance, which keeps long formulas
 * affordable.
 */
final class CallPairBudget {
  private final ModRefSummaries modRefs;
  private final boolean ample;
  private int own = Budgets.PER_CALL;
  private int share;
  private boolean withinOwn = true;

  CallPairBudget(ModRefSummaries modRefs, int share) {
    this.modRefs = modRefs;
    this.share = share;
    this.ample = share >= Budgets.AMPLE_SHARE;
  }

  /** Whether to follow, for the report, even the accesses to what the method never writes. */
  boolean isAmple() {
    return ample;
  }

  boolean isSpent() {
    return !withinOwn && share <= 0;
  }

  /** Whether the comparison at hand is paid from the call's own allowance. */
  boolean isWithinOwn() {
    return withinOwn;
  }

  /** Turns to the comparison of an event with others, some of which are followed already. */
  void begin(Event event, List<Event> others, Predicate<Event> followed) {
    if (!others.isEmpty()) {
      int cost = cost(event, others, followed, true);
      withinOwn = cost <= own;
      own -= withinOwn ? cost : 0;
    }
  }

  /** What that comparison takes from the share. */
  int cost(Event event, List<Event> others, Predicate<Event> followed) {
    return cost(event, others, followed, ample);
  }

  private int cost(Event event, List<Event> others, Predicate<Event> followed, boolean all) {
    int size = modRefs.of(event).size(all);
    int cost = size;
    for (Event other : others) {
      int otherSize = modRefs.of(other).size(all);
      // Most pairs of accesses differ in their field, and cost far less than following one.
      cost += (followed.test(other) ? 0 : otherSize) + otherSize * size / 32;
    }
    return cost;
  }

  boolean affords(int cost) {
    return withinOwn || cost <= share;
  }

  /** Whether so much is left that accesses may be followed only to describe them. */
  boolean affordsDescription(int cost) {
    return ample && 4 * cost < share;
  }

  /** Pays for the comparison at hand, unless the call's own allowance has. */
  void spend(int cost) {
    share -= withinOwn ? 0 : cost;
  }

  void spendOnDescription(int cost) {
    share -= cost;
  }

  void spendOnWitnesses(int effort) {
    if (withinOwn) {
      own -= effort;
    } else {
      share -= effort;
    }
  }
}
