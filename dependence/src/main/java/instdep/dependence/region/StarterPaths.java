package instdep.dependence.region;

import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Trace;
import instdep.model.Concurrency;
import instdep.model.Hierarchy;
import instdep.model.Stmt;
import instdep.model.derived.ThrownExceptions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** The control flow of a method that starts tasks: which of its statements surely follow others. */
final class StarterPaths {
  /** All its statements, in the order of the text. */
  final List<Stmt> order = new ArrayList<>();

  /** For each statement, the bodies of the branches, loops and handlers around it. */
  private final IdentityHashMap<Stmt, List<List<Stmt>>> around = new IdentityHashMap<>();

  /** The statements of the tasks, whose exceptions the starter does not see where they stand. */
  private final Set<Stmt> inTasks = Collections.newSetFromMap(new IdentityHashMap<>());

  private final Trace trace;
  private final Hierarchy hierarchy;

  StarterPaths(Trace trace, Hierarchy hierarchy, List<Concurrency.Start> starts) {
    this.trace = trace;
    this.hierarchy = hierarchy;
    starts.forEach(start -> Stmt.walk(start.task(), inTasks::add));
    index(trace.procedure().body(), List.of());
  }

  private void index(List<Stmt> body, List<List<Stmt>> outer) {
    for (Stmt statement : body) {
      order.add(statement);
      around.put(statement, outer);
      for (List<Stmt> inner : statement.bodies()) {
        List<List<Stmt>> all = new ArrayList<>(outer);
        boolean alwaysRuns =
            statement instanceof Stmt.Block
                || (statement instanceof Stmt.Try attempt && attempt.body() == inner);
        if (!alwaysRuns) {
          all.add(inner);
        }
        index(inner, all);
      }
    }
  }

  private int depth(Stmt statement) {
    return Objects.requireNonNull(around.get(statement)).size();
  }

  int place(Stmt statement) {
    for (int i = 0; ; i++) {
      if (order.get(i) == statement) {
        return i;
      }
    }
  }

  boolean runsInEachIteration(Stmt statement, LoopSummary loop) {
    return depth(statement) == depth(loop.loop()) + 1
        && order.subList(place(loop.loop()), place(statement)).stream()
            .noneMatch(
                earlier ->
                    earlier instanceof Stmt.Exit exit
                        && exit.cause() != Stmt.Exit.Cause.LOOP_TEST
                        && skips(exit, statement));
  }

  /** Whether every normal path from one statement goes on to a later one. */
  boolean isReached(Stmt later, Stmt from) {
    List<List<Stmt>> outer = Objects.requireNonNull(around.get(from));
    List<List<Stmt>> needed = Objects.requireNonNull(around.get(later));
    if (!needed.stream().allMatch(body -> outer.stream().anyMatch(other -> other == body))) {
      return false;
    }
    List<Stmt> between =
        order.subList(place(from), place(later)).stream()
            .filter(statement -> mayRunAfter(statement, from))
            .toList();
    return between.stream()
            .noneMatch(
                statement ->
                    statement instanceof Stmt.Return
                        || (statement instanceof Stmt.Exit exit && skips(exit, later)))
        && !mayBeCaughtPast(
            between.stream().filter(each -> each.bodies().isEmpty()).toList(), later);
  }

  /** Whether the starter's own {@code throw} in some code may lead past a statement, and on. */
  boolean mayBeCaughtPast(List<Stmt> code, Stmt later) {
    for (Stmt outer : order) {
      if (outer instanceof Stmt.Try attempt && attempt.span().contains(later.span())) {
        Set<Stmt> guarded = Collections.newSetFromMap(new IdentityHashMap<>());
        Stmt.walk(attempt.body(), guarded::add);
        List<Stmt> own = new ArrayList<>();
        Stmt.walk(
            guarded.contains(later) ? code : List.of(),
            each -> {
              if (guarded.contains(each) && !inTasks.contains(each) && each.bodies().isEmpty()) {
                own.add(each);
              }
            });
        ThrownExceptions thrown =
            new ThrownExceptions(trace.table().heap().calls().reachedCode(own), hierarchy);
        if (attempt.handlers().stream()
            .filter(StarterPaths::recovers)
            .flatMap(handler -> handler.caught().stream())
            .anyMatch(thrown::isExplicit)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean recovers(Stmt.Try.Handler handler) {
    List<Stmt> body = handler.branch().body();
    return !handler.rethrows()
        && (body.isEmpty() || !(body.get(body.size() - 1) instanceof Stmt.Throw));
  }

  /** Only the other branch of a test around the start cannot. */
  private boolean mayRunAfter(Stmt statement, Stmt from) {
    List<List<Stmt>> own = Objects.requireNonNull(around.get(statement));
    List<List<Stmt>> outer = Objects.requireNonNull(around.get(from));
    return order.stream()
        .noneMatch(
            other ->
                other instanceof Stmt.If test
                    && outer.stream().anyMatch(body -> body == test.whenTrue().body())
                    && own.stream().anyMatch(body -> body == test.whenFalse().body()));
  }

  private boolean skips(Stmt.Exit exit, Stmt later) {
    boolean[] inside = {false};
    order.stream()
        .filter(statement -> statement instanceof Stmt.Block block && block.id() == exit.block())
        .forEach(block -> Stmt.walk(List.of(block), statement -> inside[0] |= statement == later));
    return inside[0];
  }

  boolean isIn(Stmt statement, Stmt.Loop loop) {
    return Objects.requireNonNull(around.get(statement)).stream()
        .anyMatch(body -> body == loop.body());
  }
}
