package instdep.dependence.summary;

import instdep.analysis.symbolic.Event;
import instdep.dependence.result.Site;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What code does besides the accesses in its footprint.
 *
 * @param unknownEffects what is not understood, in order of appearance
 * @param callbacks the foreign methods that it may call
 * @param initializers the class initializers that it may start, whose accesses are kept apart
 * @param elidedThrows the exceptions whose building was left out, which is sound unless a caller
 *     catches one
 * @param depth how deeply its loops nest, or {@link Site#RECURSIVE}
 * @param hidesSources whether a callback stands for methods of the sources, which can read more
 *     than outside code can
 */
public record SideEffects(
    List<UnknownEffect> unknownEffects,
    Map<String, Origin> callbacks,
    Set<Procedure> initializers,
    boolean locks,
    Set<Type> elidedThrows,
    int depth,
    boolean hidesSources) {
  public static final SideEffects NONE =
      new SideEffects(List.of(), Map.of(), Set.of(), false, Set.of(), 0, false);

  private static final int MAX_UNKNOWN_EFFECTS = 4;

  /** Something that stops a proof. {@code kind} names neither variables nor lines. */
  public record UnknownEffect(Origin origin, String kind, String cause) {}

  static SideEffects of(UnknownEffect unknownEffect) {
    return new SideEffects(List.of(unknownEffect), Map.of(), Set.of(), false, Set.of(), 0, false);
  }

  static SideEffects eliding(Set<Type> exceptions) {
    return new SideEffects(List.of(), Map.of(), Set.of(), false, exceptions, 0, false);
  }

  /** Those of a call whose targets in the sources are taken for a callback. */
  static SideEffects unfollowed(Procedure procedure, Stmt.Call call) {
    String type = call.arguments().get(0).type().toString();
    String name = type.substring(Math.max(type.lastIndexOf('.'), type.lastIndexOf('$')) + 1);
    String callback = name + "." + call.name().text();
    return new SideEffects(
        List.of(),
        Map.of(callback, new Origin(procedure, call)),
        Set.of(),
        false,
        Set.of(),
        0,
        true);
  }

  /** The side effects of a statement itself, without those of what it calls. */
  static SideEffects of(Procedure procedure, Event event) {
    Origin origin = new Origin(procedure, event.statement());
    if (event.statement() instanceof Stmt.Opaque opaque) {
      return of(new UnknownEffect(origin, opaque.cause(), opaque.cause()));
    }
    if (event.action() instanceof Event.Invoke invoke) {
      String foreign = invoke.foreign();
      if (invoke.call().origin() == Stmt.Call.Origin.INITIALIZER) {
        return new SideEffects(
            List.of(), Map.of(), new LinkedHashSet<>(invoke.targets()), false, Set.of(), 0, false);
      }
      if (foreign != null && invoke.call().result() == null) {
        // A callback that returns nothing is there for its effects.
        return of(
            new UnknownEffect(
                origin,
                "a callback that is run for its effects",
                "the callback " + foreign + ", whose code is not given"));
      }
      return foreign == null
          ? NONE
          : new SideEffects(
              List.of(), Map.of(foreign, origin), Set.of(), false, Set.of(), 0, false);
    }
    return event.statement() instanceof Stmt.Lock
        ? new SideEffects(List.of(), Map.of(), Set.of(), true, Set.of(), 0, false)
        : NONE;
  }

  /** Whether the footprint lists all that the sources' code does. */
  public boolean isComplete() {
    return unknownEffects.isEmpty() && !hidesSources;
  }

  private boolean isEmpty() {
    return depth == 0
        && !locks
        && elidedThrows.isEmpty()
        && unknownEffects.isEmpty()
        && callbacks.isEmpty()
        && initializers.isEmpty();
  }

  public SideEffects union(SideEffects other) {
    if (other.isEmpty() || isEmpty()) {
      return other.isEmpty() ? this : other;
    }
    Map<String, Origin> allCallbacks = callbacks;
    if (!includes(callbacks.keySet(), other.callbacks.keySet())) {
      allCallbacks = new TreeMap<>(other.callbacks);
      allCallbacks.putAll(callbacks);
    }
    // Behind an unknown effect nothing is proved, so it does not matter which initializers run.
    boolean obstructed = !unknownEffects.isEmpty() || !other.unknownEffects.isEmpty();
    Set<Procedure> allInitializers = obstructed ? Set.of() : initializers;
    if (!obstructed && !includes(initializers, other.initializers)) {
      allInitializers = new LinkedHashSet<>(initializers);
      allInitializers.addAll(other.initializers);
    }
    Set<Type> allElided = elidedThrows;
    if (!includes(elidedThrows, other.elidedThrows)) {
      allElided = new HashSet<>(elidedThrows);
      allElided.addAll(other.elidedThrows);
    }
    return new SideEffects(
        other.unknownEffects.isEmpty() || unknownEffects.size() >= MAX_UNKNOWN_EFFECTS
            ? unknownEffects
            : Stream.concat(unknownEffects.stream(), other.unknownEffects.stream())
                .distinct()
                .limit(MAX_UNKNOWN_EFFECTS)
                .toList(),
        allCallbacks,
        allInitializers,
        locks || other.locks,
        allElided,
        Math.max(depth, other.depth),
        hidesSources || other.hidesSources);
  }

  /** A union keeps a set that it adds nothing to, so the two are often one. */
  @SuppressWarnings("ReferenceEquality")
  private static <T> boolean includes(Set<T> all, Set<T> some) {
    return all == some || some.isEmpty() || (all.size() >= some.size() && all.containsAll(some));
  }

  /** The side effects of code whose loops are not part of the work. */
  public SideEffects unnested() {
    return new SideEffects(
        unknownEffects, callbacks, initializers, locks, elidedThrows, 0, hidesSources);
  }

  /** The side effects inside so many more loops. */
  public SideEffects nested(int loops) {
    return loops == 0
        ? this
        : new SideEffects(
            unknownEffects,
            callbacks,
            initializers,
            locks,
            elidedThrows,
            (int) Math.min((long) depth + loops, Site.RECURSIVE),
            hidesSources);
  }

  /** These side effects, less the unknown effects of some kinds. */
  public SideEffects without(Set<String> kinds) {
    return kinds.isEmpty()
        ? this
        : new SideEffects(
            unknownEffects.stream().filter(effect -> !kinds.contains(effect.kind())).toList(),
            callbacks,
            initializers,
            locks,
            elidedThrows,
            depth,
            hidesSources);
  }
}
