package instdep.dependence.footprint;

import instdep.dependence.result.Site;
import instdep.invariants.symbolic.Event;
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
 * @param obstacles what is not understood, in order of appearance
 * @param callbacks the foreign methods that it may call
 * @param initializers the class initializers that it may start, whose accesses are kept apart
 * @param spared the exceptions whose building was left out, which is sound unless a caller catches
 *     one
 * @param depth how deeply its loops nest, or {@link Site#RECURSIVE}
 */
public record Traits(
    List<Obstacle> obstacles,
    Map<String, Origin> callbacks,
    Set<Procedure> initializers,
    boolean locks,
    Set<Type> spared,
    int depth) {
  public static final Traits NONE = new Traits(List.of(), Map.of(), Set.of(), false, Set.of(), 0);

  private static final int MAX_OBSTACLES = 4;

  /** Something that stops a proof. {@code kind} names neither variables nor lines. */
  public record Obstacle(Origin origin, String kind, String cause) {}

  static Traits of(Obstacle obstacle) {
    return new Traits(List.of(obstacle), Map.of(), Set.of(), false, Set.of(), 0);
  }

  static Traits sparing(Set<Type> exceptions) {
    return new Traits(List.of(), Map.of(), Set.of(), false, exceptions, 0);
  }

  /** The traits of a statement itself, without those of what it calls. */
  static Traits of(Procedure procedure, Event event) {
    Origin origin = new Origin(procedure, event.statement());
    if (event.statement() instanceof Stmt.Opaque opaque) {
      return of(new Obstacle(origin, opaque.cause(), opaque.cause()));
    }
    if (event.action() instanceof Event.Invoke invoke) {
      String foreign = invoke.foreign();
      if (invoke.call().origin() == Stmt.Call.Origin.INITIALIZER) {
        return new Traits(
            List.of(), Map.of(), new LinkedHashSet<>(invoke.targets()), false, Set.of(), 0);
      }
      if (foreign != null && invoke.call().result() == null) {
        // A callback that returns nothing is there for its effects.
        return of(
            new Obstacle(
                origin,
                "a callback that is run for its effects",
                "the callback " + foreign + ", whose code is not given"));
      }
      return foreign == null
          ? NONE
          : new Traits(List.of(), Map.of(foreign, origin), Set.of(), false, Set.of(), 0);
    }
    return event.statement() instanceof Stmt.Lock
        ? new Traits(List.of(), Map.of(), Set.of(), true, Set.of(), 0)
        : NONE;
  }

  private boolean isEmpty() {
    return depth == 0
        && !locks
        && spared.isEmpty()
        && obstacles.isEmpty()
        && callbacks.isEmpty()
        && initializers.isEmpty();
  }

  public Traits union(Traits other) {
    if (other.isEmpty() || isEmpty()) {
      return other.isEmpty() ? this : other;
    }
    Map<String, Origin> allCallbacks = callbacks;
    if (!callbacks.keySet().containsAll(other.callbacks.keySet())) {
      allCallbacks = new TreeMap<>(other.callbacks);
      allCallbacks.putAll(callbacks);
    }
    // Behind an obstacle nothing is proved, so it does not matter which initializers run.
    boolean obstructed = !obstacles.isEmpty() || !other.obstacles.isEmpty();
    Set<Procedure> allInitializers = obstructed ? Set.of() : initializers;
    if (!obstructed && !initializers.containsAll(other.initializers)) {
      allInitializers = new LinkedHashSet<>(initializers);
      allInitializers.addAll(other.initializers);
    }
    Set<Type> allSpared = spared;
    if (!spared.containsAll(other.spared)) {
      allSpared = new HashSet<>(spared);
      allSpared.addAll(other.spared);
    }
    return new Traits(
        other.obstacles.isEmpty() || obstacles.size() >= MAX_OBSTACLES
            ? obstacles
            : Stream.concat(obstacles.stream(), other.obstacles.stream())
                .distinct()
                .limit(MAX_OBSTACLES)
                .toList(),
        allCallbacks,
        allInitializers,
        locks || other.locks,
        allSpared,
        Math.max(depth, other.depth));
  }

  /** The traits of code whose loops are not part of the work. */
  public Traits unnested() {
    return new Traits(obstacles, callbacks, initializers, locks, spared, 0);
  }

  /** The traits inside so many more loops. */
  public Traits nested(int loops) {
    return loops == 0
        ? this
        : new Traits(
            obstacles,
            callbacks,
            initializers,
            locks,
            spared,
            (int) Math.min((long) depth + loops, Site.RECURSIVE));
  }
}
