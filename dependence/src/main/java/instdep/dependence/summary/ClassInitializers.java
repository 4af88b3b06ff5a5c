package instdep.dependence.summary;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Ref;
import instdep.model.Procedure;
import instdep.model.Type;
import instdep.solver.fixpoint.Component;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * What the first use of a class may do that other code can notice. The JVM makes every use wait for
 * the initializer, so its work on its own class's fields orders nothing. Thread-safe.
 */
public final class ClassInitializers {
  private final Footprints footprints;
  private final Map<Procedure, List<Access>> visible = new ConcurrentHashMap<>();

  private final Map<Start, Set<Procedure>> started = new ConcurrentHashMap<>();
  private final Map<Start, List<Procedure>> cycles = new ConcurrentHashMap<>();

  /** All the calls in a class, and the thousands of pairs in a long formula, ask the same few. */
  private record Start(List<Procedure> initializers, Type.Named running) {}

  public ClassInitializers(Footprints footprints) {
    this.footprints = footprints;
  }

  /**
   * The initializers that code of the given class may start, with those that they start in turn.
   */
  public Set<Procedure> started(SideEffects sideEffects, Type.Named running) {
    if (sideEffects.initializers().isEmpty()) {
      return Set.of();
    }
    Start key = new Start(List.copyOf(sideEffects.initializers()), running);
    Set<Procedure> known = started.get(key);
    if (known == null) {
      known = findStarted(key.initializers(), running);
      started.put(key, known);
    }
    return known;
  }

  private Set<Procedure> findStarted(List<Procedure> initializers, Type.Named running) {
    List<Procedure> work = new ArrayList<>(initializers);
    Set<Procedure> all = new LinkedHashSet<>();
    for (int i = 0; i < work.size(); i++) {
      if (!work.get(i).owner().equals(running) && all.add(work.get(i))) {
        SideEffects inner = footprints.of(work.get(i)).sideEffects();
        if (!inner.unknownEffects().isEmpty()) {
          // One that is not understood stops every proof, whatever the others do.
          return Set.of(work.get(i));
        }
        work.addAll(inner.initializers());
      }
    }
    return Collections.unmodifiableSet(all);
  }

  /**
   * Two initializers that start each other, and each of which may be the first of their cycle that
   * the code starts; none if there are no such two. The first to start sees the other's results,
   * and the other sees fields that are not set yet.
   */
  public List<Procedure> cycleEntries(SideEffects sideEffects, Type.Named running) {
    if (sideEffects.initializers().isEmpty()) {
      return List.of();
    }
    Start key = new Start(List.copyOf(sideEffects.initializers()), running);
    List<Procedure> known = cycles.get(key);
    if (known == null) {
      known = findCycleEntries(sideEffects, running);
      cycles.put(key, known);
    }
    return known;
  }

  private List<Procedure> findCycleEntries(SideEffects sideEffects, Type.Named running) {
    Set<Procedure> all = started(sideEffects, running);
    Function<Procedure, Set<Procedure>> starts =
        initializer -> footprints.of(initializer).sideEffects().initializers();
    for (Component<Procedure> cycle : Component.inOrder(all, starts)) {
      List<Procedure> entries =
          cycle.members().stream()
              .filter(
                  member ->
                      sideEffects.initializers().contains(member)
                          || all.stream()
                              .anyMatch(
                                  other ->
                                      !cycle.members().contains(other)
                                          && starts.apply(other).contains(member)))
              .toList();
      if (entries.size() > 1) {
        return entries.subList(0, 2);
      }
    }
    return List.of();
  }

  public List<Access> accesses(Procedure initializer) {
    return visible.computeIfAbsent(
        initializer,
        key ->
            footprints.of(key).accesses().stream()
                .filter(access -> isVisible(access, key))
                .toList());
  }

  private static boolean isVisible(Access access, Procedure initializer) {
    Ref base = access.place().base();
    AccessPath root =
        base == null
            ? access.place()
            : base.root().shape() instanceof Ref.Held held ? held.place() : null;
    if (root == null) {
      return true;
    }
    // Its own fields may lead to objects of others, but then its paths start at those.
    return !root.field().owner().equals(initializer.owner().name())
        && (base != null || !root.field().isFinal());
  }
}
