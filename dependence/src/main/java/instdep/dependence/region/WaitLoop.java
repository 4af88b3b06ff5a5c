package instdep.dependence.region;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.Value;
import instdep.dependence.context.AccessInstance;
import instdep.solver.logic.Term;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A loop that waits for the tasks in a container one by one. What follows the wait in an iteration
 * runs beside only the tasks at later positions.
 *
 * @param awaited the element that an iteration waits for
 * @param results what the wait returns
 * @param positions for some containers, where an iteration of the starting loop puts its element
 */
record WaitLoop(
    LoopSummary loop,
    Event waiting,
    AccessPath.Element awaited,
    List<Value> results,
    Map<Ref, Term> positions) {
  /** Whether the event comes after the wait of its iteration. */
  boolean follows(Event event) {
    return event.time() > waiting.time() && loop.contains(event.time());
  }

  /** Where the starting loop puts a task; null if that is not known. */
  @Nullable Term position() {
    return positions.get(awaited.base());
  }

  /**
   * Whether the access follows the wait, and starts at that task, its result or what was put beside
   * it.
   */
  boolean hasEnded(AccessInstance access, HeapView view) {
    for (Ref at = access.place().base(); at != null && follows(access.event()); at = at.base()) {
      if (results.contains(at)
          || (at.shape() instanceof Ref.Held held
              && held.place() instanceof AccessPath.Element cell
              && cell.index().equals(view.term(awaited.index()))
              && (cell.base() == view.ref(awaited.base()) || isFilledAlike(cell.base())))) {
        return true;
      }
    }
    return false;
  }

  private boolean isFilledAlike(Ref container) {
    Term own = position();
    return own != null && own.equals(positions.get(container));
  }
}
