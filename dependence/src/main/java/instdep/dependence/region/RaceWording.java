package instdep.dependence.region;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.context.AccessPair;
import instdep.dependence.result.Dependence;
import instdep.dependence.summary.Origin;
import instdep.dependence.wording.Reasons;
import instdep.model.Procedure;
import java.util.Objects;

/** What a race is, and how to mend it. */
final class RaceWording {
  private RaceWording() {}

  static String reason(Dependence race, Procedure from, boolean withStarter) {
    String address = Objects.requireNonNull(race.witness()).address();
    return "a task "
        + (race.kind() == Dependence.Kind.ANTI ? "reads " : "writes ")
        + (address.isEmpty() ? race.storage() : address)
        + " "
        + where(race.source(), from)
        + (withStarter
            ? ", and before it has been waited for, the starting thread "
            : ", and another ")
        + (race.kind() == Dependence.Kind.FLOW ? "reads it " : "writes it ")
        + where(race.sink(), from)
        + (withStarter ? "" : ", with nothing to order them");
  }

  private static String where(Dependence.End end, Procedure from) {
    return Reasons.where(new Origin(end.procedure(), end.statement()), from);
  }

  static String remedy(AccessPair pair, Dependence race, boolean isStream, boolean withStarter) {
    AccessPath place = pair.first().place();
    Ref base = place.base();
    String storage = race.storage();
    String type = base == null || !place.mayBeViewed() ? "" : base.type().toString();
    if (type.endsWith("Map")) {
      return "Make "
          + storage
          + " a ConcurrentHashMap"
          + (isStream ? ", or build it with collect." : ".");
    } else if (type.matches(".*(List|Set|Queue|Deque|Collection)") && !type.endsWith("BitSet")) {
      return isStream
          ? "Let the stream gather the elements, with toList or collect, and add them to "
              + storage
              + " afterwards."
          : "Give each task a collection of its own and merge them after the wait, or make "
              + storage
              + " a concurrent one.";
    } else if (!type.isEmpty()) {
      return type.substring(type.lastIndexOf('.') + 1)
          + " is not thread-safe. Give each task its own, or guard "
          + storage
          + " with one monitor.";
    } else if (pair.first().access().update() != null && pair.second().access().update() != null) {
      return "This needs a reduction: "
          + (isStream
              ? "let the stream combine the values, with sum, reduce or collect"
              : "let each task return its part of " + storage + " and combine the parts")
          + ", or use an atomic.";
    } else if (place instanceof AccessPath.Element element && !element.index().isConstant()) {
      return race.kind() == Dependence.Kind.OUTPUT || withStarter
          ? "Give the tasks parts of "
              + storage
              + " that do not overlap; check the bounds where they meet."
          : "Let no task read a part of "
              + storage
              + " that another writes: check the bounds, or read from a copy.";
    }
    return withStarter
        ? "Wait for the task before " + storage + " is used."
        : "This needs a private copy: give each task its own "
            + storage
            + ", or guard it with one monitor.";
  }
}
