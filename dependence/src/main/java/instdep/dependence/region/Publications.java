package instdep.dependence.region;

import instdep.analysis.heap.Locations;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.region.SideCode.Reached;
import instdep.dependence.summary.Origin;
import instdep.dependence.wording.Reasons;
import instdep.model.Concurrency;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The objects that pass from one piece of a region's work to another through guarded cells.
 *
 * <p>What a task does to its own objects is in no pair of accesses. The guard orders what it did
 * before it stored the reference, but not what it does afterwards.
 */
final class Publications {
  private record Meeting(ForkContext context, RegionSide publisher, RegionSide receiver) {}

  private final ThreadSafety threadSafety;
  private final List<Meeting> meetings = new ArrayList<>();
  private final Set<Origin> guarded = new LinkedHashSet<>();

  /** The stores that only a monitor guards, so that nobody sees them before it is released. */
  private final Set<Origin> monitored = new LinkedHashSet<>();

  Publications(ThreadSafety threadSafety) {
    this.threadSafety = threadSafety;
  }

  void overlap(ForkContext context, RegionSide a, RegionSide b) {
    meetings.add(new Meeting(context, a, b));
    if (!a.events().equals(b.events())) {
      meetings.add(new Meeting(context, b, a));
    }
  }

  /** Notes two guarded accesses that may be to one cell. */
  void add(AccessPair pair) {
    for (AccessInstance access : List.of(pair.first(), pair.second())) {
      guarded.addAll(access.access().origins());
      if (threadSafety.of(access.place()) == ThreadSafety.Answer.PLAIN) {
        monitored.addAll(access.access().origins());
      }
    }
  }

  /** Withholds the proof if an object may be used on both sides once it is published. */
  void check(Evidence evidence) {
    List<Origin> stores =
        guarded.stream()
            .filter(
                origin ->
                    origin.statement() instanceof Stmt.Store store
                        && store.value().type().isReference())
            .toList();
    if (stores.isEmpty() || evidence.hasRace()) {
      return;
    }
    Set<Stmt> shared = SideCode.setOf(guarded.stream().map(Origin::statement));
    for (Meeting meeting : meetings) {
      SideCode receiver = new SideCode(meeting.context(), meeting.receiver().events());
      Set<Var> obtained = receiver.obtainedBy(shared);
      List<Reached> uses =
          receiver.select(
              statement -> {
                Location cell = plainCell(statement);
                return cell != null && SideCode.isThrough(cell, obtained);
              });
      if (uses.isEmpty()) {
        continue;
      }
      SideCode publisher = new SideCode(meeting.context(), meeting.publisher().events());
      Set<Var> reloaded = publisher.obtainedBy(shared);
      for (Origin store : stores) {
        Set<Stmt> later = publisher.after(SideCode.setOf(Stream.of(store.statement())));
        for (Reached own :
            publisher.select(each -> later.contains(each) && plainCell(each) != null)) {
          Origin origin = own.origin();
          boolean isReloaded =
              SideCode.isThrough(Objects.requireNonNull(plainCell(origin.statement())), reloaded);
          if (!(monitored.contains(store)
                  && meeting.publisher().locksets().isOneSection(store, origin))
              && uses.stream()
                  .anyMatch(
                      use ->
                          conflict(meeting, own, use)
                              && !(isReloaded && fills(meeting, store, use.origin())))) {
            evidence.unknown(
                "an object that is used after it is published",
                origin.span().excerpt()
                    + " "
                    + Reasons.where(origin, meeting.context().trace().procedure())
                    + " may touch an object that another task can already get, through "
                    + store.span().excerpt(),
                null);
            return;
          }
        }
      }
    }
  }

  /** Whether the use is of what the store has just put in a field, before the monitor's release. */
  private boolean fills(Meeting meeting, Origin store, Origin use) {
    Location cell = plainCell(use.statement());
    if (cell == null
        || !monitored.contains(store)
        || !meeting.receiver().locksets().isOneSection(store, use)) {
      return false;
    }
    DefUse defUse = DefUse.of(use.procedure());
    Field field = Locations.field(((Stmt.Store) store.statement()).location());
    return field != null
        && defUse.binder(defUse.resolve(cell.operands().get(0))) instanceof Stmt.Load load
        && field.equals(Locations.field(load.location()))
        && load.span().start() > store.span().start();
  }

  /** The cell of an object that the statement touches, unless that guards itself. */
  private @Nullable Location plainCell(Stmt statement) {
    Location cell =
        statement instanceof Stmt.Load load
            ? load.location()
            : statement instanceof Stmt.Store store ? store.location() : null;
    if (cell == null || cell instanceof Location.Static) {
      return null;
    }
    Field field = Locations.field(cell);
    Type holder = cell.operands().get(0).type();
    boolean isExempt =
        (field != null && (Concurrency.isMarker(field) || threadSafety.isVolatile(field)))
            || holder.equals(Concurrency.TABLE.type())
            || ((field == null || field.isHidden()) && ThreadSafety.isConcurrent(holder));
    return isExempt ? null : cell;
  }

  private boolean conflict(Meeting meeting, Reached own, Reached use) {
    Stmt first = own.origin().statement();
    Stmt second = use.origin().statement();
    Location a = plainCell(first);
    Location b = plainCell(second);
    return a != null
        && b != null
        && (first instanceof Stmt.Store || second instanceof Stmt.Store)
        && SideCode.mayMeet(meeting.context().analyses().heap(), a, b)
        && !(isInSafeObject(own.origin()) && isInSafeObject(use.origin()))
        && Collections.disjoint(
            meeting.publisher().locksets().at(own.origin(), own.event()).surely(),
            meeting.receiver().locksets().at(use.origin(), use.event()).surely());
  }

  private boolean isInSafeObject(Origin origin) {
    return guarded.contains(origin) && !monitored.contains(origin);
  }
}
