package instdep.tracer.run;

import org.jspecify.annotations.Nullable;

/**
 * The reads, or the writes, that one point has made of one cell, newest first. It keeps one visit
 * for each open scope and call, so its length is bounded by the depth of the run.
 */
final class Trail {
  final ProbePoint access;
  final boolean write;
  final @Nullable Trail next;

  /** When the point last touched the cell. */
  long time = -1;

  private @Nullable Visit newest;

  Trail(ProbePoint access, boolean write, @Nullable Trail next) {
    this.access = access;
    this.write = write;
    this.next = next;
  }

  /** The visits, all lifted. One that is still in place has only such visits behind it. */
  @Nullable Visit settled() {
    Visit kept = null;
    Visit group = null;
    for (Visit visit = newest; visit != null; visit = visit.older) {
      boolean moved = visit.lift();
      if (kept == null || group == null || visit.scope != kept.scope) {
        if (!moved) {
          break;
        }
        group = visit;
        kept = visit;
      } else if (absorbs(group, visit)) {
        kept.older = visit.older;
      } else {
        kept = visit;
      }
    }
    return newest;
  }

  /** Whether a visit from {@code first} up to the given one meets it, and so stands for it. */
  private static boolean absorbs(Visit first, Visit visit) {
    for (Visit other = first; other != null && other != visit; other = other.older) {
      if (other.meets(visit)) {
        return true;
      }
    }
    return false;
  }

  void add(RunNode scope, long now) {
    time = now;
    Visit last = settled();
    if (last == null || last.origin != scope) {
      Visit visit = new Visit(access, scope, now);
      visit.older = last;
      newest = visit;
    }
  }

  /** A copy of this trail and of the next ones. */
  Trail copy() {
    Trail copy = new Trail(access, write, next == null ? null : next.copy());
    copy.time = time;
    copy.newest = newest == null ? null : newest.copy();
    return copy;
  }
}
