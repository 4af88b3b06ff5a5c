package instdep.parallelizer.fork;

import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.NameExpr;
import instdep.api.Field;
import instdep.api.Method;
import instdep.api.Operation;
import instdep.api.Site;
import instdep.frontend.attribution.TypedExpression;
import instdep.frontend.symbols.JType;
import instdep.model.Hierarchy;
import instdep.model.Type;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Refuses work that could deadlock on other threads, however independent it is. */
final class DeadlockHazards {
  private DeadlockHazards() {}

  static void check(
      ParallelRegion region, List<? extends Site> sites, ReachableCode work, RuntimeGuard guard) {
    MethodFacts facts = region.facts;
    boolean takesMonitor =
        sites.stream().anyMatch(Site::takesMonitor) || work.has(Operation.Kind.LOCK);
    Refusal.unless(
        !takesMonitor || locksOnlyInLibrary(facts, work),
        "the work takes a monitor, which the caller might hold");
    boolean entersLibrary =
        takesMonitor
            || work.all().stream()
                .anyMatch(
                    op ->
                        op.callback().isPresent()
                            || op.field().filter(f -> f.owner().isEmpty()).isPresent()
                            || op.container().filter(type -> !type.endsWith("[]")).isPresent());
    Refusal.unless(
        !entersLibrary || !facts.isUnderMonitor(region.method),
        "a caller holds a monitor, which library code in the work might take");

    if (entersLibrary) {
      requireUnlocked(region, guard, takesMonitor);
    }
    checkInitializers(region, work);
    if (mayRunInInitializer(region, sites, work)) {
      guard.requireOutsideInitializers();
    }
  }

  /** Whether its monitors are those of objects like a {@code Vector}, each held for one call. */
  private static boolean locksOnlyInLibrary(MethodFacts facts, ReachableCode work) {
    List<Operation> locks =
        work.all().stream().filter(op -> op.kind() == Operation.Kind.LOCK).toList();
    return !locks.isEmpty()
        && locks.stream()
            .allMatch(
                op -> facts.file(op.range()).at(op.range(), MethodCallExpr.class).isPresent());
  }

  /**
   * Whether the caller may be initializing a class that the work uses: an initializer of the
   * sources calls the region, or hands objects to code that is not seen, or the work calls back
   * into classes that are not given.
   */
  private static boolean mayRunInInitializer(
      ParallelRegion region, List<? extends Site> sites, ReachableCode work) {
    MethodFacts facts = region.facts;
    if (sites.stream().anyMatch(Site::inInitializer)
        || region.method.kind() == Method.Kind.CLASS_INITIALIZER
        || work.all().stream().anyMatch(op -> op.callback().isPresent())
        || facts.callers().leadingTo(region.method).stream()
            .anyMatch(call -> call.caller().kind() == Method.Kind.CLASS_INITIALIZER)) {
      return true;
    }
    return Stream.concat(Stream.of(region.method), work.methods().stream())
            .map(Method::owner)
            .distinct()
            .anyMatch(facts::initializerEscapes)
        || work.all().stream()
            .flatMap(op -> op.field().filter(Field::isStatic).stream())
            .anyMatch(field -> facts.initializerEscapes(field.owner()));
  }

  /** A collection may be a synchronized one, whose monitor a caller outside the sources holds. */
  private static void requireUnlocked(
      ParallelRegion region, RuntimeGuard guard, boolean takesMonitor) {
    Set<String> assigned =
        region.statements.stream()
            .flatMap(s -> Trees.assigned(s).stream())
            .collect(Collectors.toSet());
    for (String name :
        region.statements.stream().flatMap(s -> Snippets.names(s).stream()).distinct().toList()) {
      TypedExpression variable = region.typed(new NameExpr(name), region.first());
      if (!assigned.contains(name)
          && variable.isValue()
          && Stream.of("java.lang.Iterable", "java.util.Map")
              .anyMatch(type -> region.typing().isSubtype(variable.type(), type))
          && variable.type() instanceof JType.ClassType declared
          && (declared.symbol().isInterface() || takesMonitor)) {
        guard.require("!" + region.javaName("java.lang.Thread") + ".holdsLock(" + name + ")");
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
    Set<Type> used =
        facts.classesUsed(
            work.own(), facts.reach(work.own(), m -> m.kind() != Method.Kind.CLASS_INITIALIZER));
    Hierarchy hierarchy = facts.program().hierarchy();
    initializers.forEach(
        (initializer, reached) -> {
          // A subclass waits for its superclass, whether it has an initializer of its own or not.
          for (Type sub : facts.classesUsed(facts.operations(initializer), reached)) {
            Type owner = new Type.Named(initializer.owner());
            Refusal.unless(
                sub.equals(owner)
                    || !hierarchy.isDeclared(sub)
                    || !hierarchy.maybeSubtype(sub, owner)
                    || used.stream().noneMatch(type -> hierarchy.maybeSubtype(type, sub)),
                "the work may initialize "
                    + owner
                    + " and its subclass "
                    + sub
                    + ", which wait for each other");
          }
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
