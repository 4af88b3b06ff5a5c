package instdep.dependence.context;

import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.summary.Access;
import instdep.dependence.summary.AccessCollector;
import instdep.dependence.summary.SideEffects;
import instdep.model.Field;
import instdep.model.Stmt;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What each event of a procedure may touch, by kind of storage alone. That is the same for every
 * site, and often shows without a look at any path that two events have nothing in common.
 */
public final class ModRefSummaries {
  private final ForkContext forkContext;
  private final AccessCollector collector;
  private final ScatteredUpdates scattered;
  private final AliasClasses kinds;
  private final IdentityHashMap<Stmt, Event> byStatement = new IdentityHashMap<>();
  private final Map<Event, ModRef> known = new HashMap<>();
  private final Set<Access> maybeWritten = Collections.newSetFromMap(new IdentityHashMap<>());

  /**
   * The accesses and side effects of the events that look alike at this level. Compared by
   * identity.
   */
  public static final class ModRef {
    private final List<Access> accesses;
    private final SideEffects sideEffects;
    private final Set<Field> scattered = new LinkedHashSet<>();
    private final BitSet touched = new BitSet();
    private BitSet written = new BitSet();
    private int maybeWritten;

    private ModRef(List<Access> accesses, SideEffects sideEffects) {
      this.accesses = accesses;
      this.sideEffects = sideEffects;
    }

    public SideEffects sideEffects() {
      return sideEffects;
    }

    /** The fields that it has scattered updates to, which conflict with nothing. */
    public Set<Field> scattered() {
      return scattered;
    }

    /** The cost of following all its accesses, or only those to kinds that the procedure writes. */
    public int size(boolean all) {
      return 1 + (all ? accesses.size() : maybeWritten);
    }

    public boolean mayConflict(ModRef other) {
      return written.intersects(other.touched) || touched.intersects(other.written);
    }

    public boolean isOpaque() {
      return !sideEffects.unknownEffects().isEmpty();
    }
  }

  public ModRefSummaries(ProgramAnalyses analyses, Trace trace) {
    this.forkContext =
        new ForkContext(analyses, trace, trace.procedure().body().get(0), Trace.START);
    this.collector = new AccessCollector(analyses.footprints(), trace, forkContext.view(), null);
    this.scattered = new ScatteredUpdates(forkContext, collector, trace.events());
    this.kinds = new AliasClasses(forkContext.table());
    Map<Object, ModRef> byKey = new LinkedHashMap<>();
    for (Event event : trace.events()) {
      byStatement.put(event.statement(), event);
      ModRef modRef = byKey.computeIfAbsent(equivalenceKey(event), key -> summarize(event));
      // An unknown effect in the call itself is reported at its own line.
      boolean own =
          modRef.sideEffects.unknownEffects().stream()
              .anyMatch(
                  unknownEffect ->
                      unknownEffect.origin().procedure().equals(trace.procedure())
                          && unknownEffect.origin().statement() != event.statement());
      known.put(event, own ? byKey.computeIfAbsent(event, key -> summarize(event)) : modRef);
    }
    BitSet written = new BitSet();
    for (ModRef modRef : byKey.values()) {
      modRef.written = kinds.overlapping(modRef.written);
      written.or(modRef.written);
    }
    for (ModRef modRef : byKey.values()) {
      for (Access access :
          modRef.touched.intersects(written) ? modRef.accesses : List.<Access>of()) {
        if (written.get(kinds.of(access.place()))) {
          maybeWritten.add(access);
          modRef.maybeWritten++;
        }
      }
    }
  }

  /** The start of the procedure. */
  public ForkContext forkContext() {
    return forkContext;
  }

  public Trace trace() {
    return forkContext.trace();
  }

  public ScatteredUpdates scattered() {
    return scattered;
  }

  /** The event of a statement, if it has one. */
  public @Nullable Event event(Stmt statement) {
    return byStatement.get(statement);
  }

  public ModRef of(Event event) {
    return Objects.requireNonNull(known.get(event));
  }

  /** Whether an access in a callee's footprint is to a kind that the procedure may write. */
  public boolean isMaybeWritten(Access access) {
    return maybeWritten.contains(access);
  }

  /**
   * Equal for events with one mod/ref summary, such as the calls of one method in a long formula.
   */
  private Object equivalenceKey(Event event) {
    if (event.point().isBoundToThrow() || event.point().caught()) {
      return event;
    }
    if (event.action() instanceof Event.Touch touch) {
      return List.of(kinds.of(forkContext.view().place(touch.place())), touch.stored() == null);
    }
    return event.action() instanceof Event.Invoke invoke
            && invoke.foreign() == null
            && invoke.call().origin() != Stmt.Call.Origin.INITIALIZER
        ? List.of(
            invoke.targets(),
            forkContext.analyses().footprints().followed(event, trace().procedure()))
        : event;
  }

  private ModRef summarize(Event event) {
    ModRef modRef =
        new ModRef(
            forkContext.unplaced(collector, event), forkContext.sideEffects(collector, event));
    for (Access access : modRef.accesses) {
      if (scattered.fields().contains(access.place().field())) {
        modRef.scattered.add(access.place().field());
      } else {
        int kind = kinds.of(access.place());
        modRef.touched.set(kind);
        modRef.written.set(kind, access.write() || modRef.written.get(kind));
      }
    }
    return modRef;
  }
}
