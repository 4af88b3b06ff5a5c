package instdep.parallelizer.fork;

import com.github.javaparser.ast.expr.NameExpr;
import instdep.api.Method;
import instdep.api.Operation;
import instdep.api.Site;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Refuses work that could deadlock on other threads, however independent it is. */
final class DeadlockHazards {
  private DeadlockHazards() {}

  static void check(
      ParallelRegion region, List<? extends Site> sites, ReachableCode work, RuntimeGuard guard) {
    MethodFacts facts = region.facts;
    Refusal.unless(
        sites.stream().noneMatch(Site::takesMonitor) && !work.has(Operation.Kind.LOCK),
        "the work takes a monitor, which the caller might hold");
    boolean entersLibrary =
        work.all().stream()
            .anyMatch(
                op ->
                    op.callback().isPresent()
                        || op.field().filter(f -> f.owner().isEmpty()).isPresent()
                        || op.container().filter(type -> !type.endsWith("[]")).isPresent());
    Refusal.unless(
        !entersLibrary || !facts.isUnderMonitor(region.method),
        "a caller holds a monitor, which library code in the work might take");

    if (entersLibrary) {
      requireUnlocked(region, guard);
    }
    checkInitializers(region, work);
  }

  /** A collection may be a synchronized one, whose monitor a caller outside the sources holds. */
  private static void requireUnlocked(ParallelRegion region, RuntimeGuard guard) {
    Set<String> assigned =
        region.statements.stream()
            .flatMap(s -> Trees.assigned(s).stream())
            .collect(Collectors.toSet());
    for (String name :
        region.statements.stream().flatMap(s -> Snippets.names(s).stream()).distinct().toList()) {
      String type =
          region.facts.declarations().typeOf(new NameExpr(name), region.first()).orElse("");
      if (!assigned.contains(name)
          && type.matches(
              "(java\\.util\\.)?(Iterable|Collection|List|(Sorted|Navigable)?(Set|Map))(<.*>)?")) {
        guard.require("!" + region.qualify("Thread.holdsLock") + "(" + name + ")");
      }
    }
  }

  private static void checkInitializers(ParallelRegion region, ReachableCode work) {
    MethodFacts facts = region.facts;
    // The support class sees initializers on the caller's stack, but not those that a task starts.
    Map<Method, Set<Method>> initializers = new LinkedHashMap<>();
    Predicate<Method> pending =
        m -> m.kind() != Method.Kind.CLASS_INITIALIZER || !MethodFacts.isRunning(m, region.method);
    for (Method method : facts.reach(work.own(), pending)) {
      if (method.kind() == Method.Kind.CLASS_INITIALIZER) {
        initializers.put(method, facts.reach(facts.operations(method), pending));
      }
    }
    initializers.forEach(
        (initializer, reached) -> {
          Refusal.unless(
              !reached.contains(region.method),
              "the work may initialize " + initializer.owner() + ", which comes back here");
          initializers.forEach(
              (other, back) ->
                  Refusal.unless(
                      other.equals(initializer)
                          || !reached.contains(other)
                          || !back.contains(initializer),
                      "the work may initialize "
                          + initializer.owner()
                          + " and "
                          + other.owner()
                          + ", which wait for each other"));
        });
  }
}
