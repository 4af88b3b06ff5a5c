package instdep.tracer.check;

import instdep.api.Need;
import instdep.model.Span;
import instdep.tracer.run.Conflict;
import instdep.tracer.run.Observer;
import instdep.tracer.run.ProbePoint;
import instdep.tracer.run.RunNode;
import instdep.tracer.run.WeakIdentityMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows the runs of each site, and tests that none that was proved has a conflict. */
final class SiteCheck implements Observer {
  /**
   * What a task wrote to its private copy, in the scope of a loop or of a call.
   *
   * @param task the iteration, or again the call
   */
  private record Leftover(
      SiteRun run, Need.Privatize need, ProbePoint write, RunNode scope, RunNode task) {
    /** Whether the transformed program would not have the value where it is read. */
    boolean isLost(@Nullable Object object, Object key) {
      return !scope.isOpen()
          && switch (need.outcome()) {
            case DISCARDED -> true;
            case RESTORED -> !run.isRestored(need, object, key);
            case LAST_TASK -> !run.isLast(task);
            case LAST_ASSIGNMENT -> false;
          };
    }
  }

  private final Ledger ledger;

  private final List<Watch> watches;
  private final Map<ProbePoint, List<Watch>> starting = new HashMap<>();
  private final Map<ProbePoint, List<Watch>> finishing = new HashMap<>();
  private final Map<ProbePoint, List<Watch>> copying = new HashMap<>();

  /** The latest run of each site in each open activation. */
  private final Map<RunNode, Map<Watch, SiteRun>> runs = new HashMap<>();

  /** The latest statement of each open activation. */
  private final Map<RunNode, Span> statements = new HashMap<>();

  private final WeakIdentityMap<Map<Object, Leftover>> leftovers = new WeakIdentityMap<>();
  private final WeakIdentityMap<Object> bases = new WeakIdentityMap<>();
  private boolean anyLeftover;

  SiteCheck(List<Watch> watches, Ledger ledger) {
    this.watches = watches;
    this.ledger = ledger;
  }

  @Override
  public void viewed(Object view, Object base) {
    bases.put(view, base);
  }

  private Object storageOf(Object object) {
    return Objects.requireNonNullElse(bases.get(object), object);
  }

  List<Report.SiteResult> results() {
    return watches.stream().map(Watch::result).toList();
  }

  private List<Watch> select(
      Map<ProbePoint, List<Watch>> cache, ProbePoint point, BiPredicate<ProbePoint, Watch> test) {
    return cache.computeIfAbsent(
        point, unused -> watches.stream().filter(watch -> test.test(point, watch)).toList());
  }

  /** The sites whose runs start at a loop or a call. */
  private List<Watch> startingAt(ProbePoint start) {
    return select(
        starting,
        start,
        (point, watch) ->
            watch.calls != null
                ? point.kind() != ProbePoint.Kind.LOOP
                    && Positions.isCall(point, watch.calls.first())
                : point.kind() == ProbePoint.Kind.LOOP
                    && watch.position.start() == point.span().start()
                    && watch.position.file().equals(point.span().file()));
  }

  private List<Watch> finishingAt(ProbePoint call) {
    return select(
        finishing,
        call,
        (point, watch) -> watch.calls != null && Positions.isCall(point, watch.calls.second()));
  }

  private void start(ProbePoint point, RunNode scope) {
    for (Watch watch : startingAt(point)) {
      runs.computeIfAbsent(scope.activation(), unused -> new LinkedHashMap<>())
          .put(
              watch,
              new SiteRun(
                  watch,
                  new Evaluator(scope, point.span(), !scope.activation().point().isLambda()),
                  this::storageOf,
                  ledger));
    }
  }

  private @Nullable SiteRun runOf(Watch watch, RunNode scope) {
    return runs.getOrDefault(scope.activation(), Map.of()).get(watch);
  }

  private void forLoop(RunNode loop, Consumer<SiteRun> action) {
    for (Watch watch : startingAt(loop.point())) {
      SiteRun run = runOf(watch, loop);
      if (run != null && !watch.isSettled()) {
        action.accept(run);
      }
    }
  }

  @Override
  public void startsLoop(ProbePoint loop, RunNode scope) {
    start(loop, scope);
  }

  @Override
  public void reached(ProbePoint point, RunNode scope) {
    if (point.kind() == ProbePoint.Kind.STATEMENT) {
      statements.put(scope.activation(), point.span());
    } else {
      start(point, scope);
      finishingAt(point).stream()
          .filter(watch -> runOf(watch, scope) != null)
          .forEach(watch -> watch.runs++);
    }
  }

  @Override
  public void startsBody(RunNode iteration) {
    forLoop(Objects.requireNonNull(iteration.parent()), run -> run.latest = iteration);
    if (iteration.count() == 1) {
      startingAt(iteration.point()).forEach(watch -> watch.runs++);
    }
  }

  @Override
  public void closed(RunNode scope) {
    if (scope.kind() == RunNode.Kind.ACTIVATION) {
      runs.remove(scope);
      statements.remove(scope);
    }
  }

  @Override
  public void cutShort(RunNode loop, Span cause) {
    forLoop(
        loop,
        run -> run.watch.tie(null, () -> "it was ended early, by way of " + Words.quote(cause)));
  }

  @Override
  public void carried(Conflict conflict) {
    RunNode iteration = conflict.sink().scope();
    while (iteration.parent() != conflict.fork()) {
      iteration = Objects.requireNonNull(iteration.parent());
    }
    int count = iteration.count();
    forLoop(conflict.fork(), run -> run.carries(conflict, count));
  }

  @Override
  public void outlived(ProbePoint loop, Conflict conflict) {
    String name = conflict.key().toString();
    for (Watch watch : startingAt(loop)) {
      if (!watch.isInduction(name)
          && !watch.stepping.contains(name)
          && watch.needFor(name).isEmpty()
          && !watch.keepsLast(name)
          && (watch.isProved() || watch.runs > 0)) {
        watch.tie(conflict, () -> Words.describe(conflict) + " after the loop");
      }
    }
  }

  @Override
  public void conflict(Conflict conflict) {
    if (conflict.isCarried()) {
      forLoop(conflict.fork(), run -> run.between(conflict));
      return;
    }
    for (SiteRun run : runs.getOrDefault(conflict.fork().activation(), Map.of()).values()) {
      if (run.watch.calls != null && !run.watch.isSettled()) {
        run.within(
            conflict,
            run.watch.calls,
            statements.getOrDefault(conflict.fork().activation(), conflict.fork().point().span()));
      }
    }
  }

  @Override
  public void accessed(
      ProbePoint access, RunNode scope, @Nullable Object object, Object key, boolean write) {
    Object holder = object == null ? this : object;
    Map<Object, Leftover> cells = anyLeftover ? leftovers.get(holder) : null;
    Leftover left = cells == null ? null : write ? cells.remove(key) : cells.get(key);
    if (!write && left != null && left.isLost(object, key)) {
      left.run()
          .watch
          .tie(
              null,
              () ->
                  Words.quote(access.span())
                      + " later reads what "
                      + Words.quote(left.write().span())
                      + " left in a task's own copy");
    }
    Leftover own = write ? leftover(access, scope, object) : null;
    if (own != null) {
      anyLeftover = true;
      if (cells == null) {
        cells = new HashMap<>();
        leftovers.put(holder, cells);
      }
      cells.put(key, own);
    }
  }

  /** Finds the innermost run in which the write goes to a private copy. */
  private @Nullable Leftover leftover(
      ProbePoint write, RunNode innermost, @Nullable Object object) {
    List<Watch> candidates =
        select(
            copying,
            write,
            (point, watch) ->
                watch.needs.stream()
                    .anyMatch(
                        need ->
                            need instanceof Need.Privatize privatize
                                && watch.isAmong(privatize.accesses(), point)));
    for (RunNode scope = innermost, inner = innermost;
        !candidates.isEmpty() && scope.parent() != null;
        inner = scope, scope = scope.parent()) {
      ProbePoint start = scope.kind() == RunNode.Kind.LOOP ? scope.point() : scope.call();
      for (Watch watch : candidates) {
        SiteRun run =
            start != null
                    && (startingAt(start).contains(watch)
                        || (start.kind() != ProbePoint.Kind.LOOP
                            && finishingAt(start).contains(watch)))
                ? runOf(watch, scope.parent())
                : null;
        Need.Privatize need = run == null ? null : run.privatizing(write, object).orElse(null);
        if (run != null && need != null) {
          return new Leftover(
              run, need, write, scope, scope.kind() == RunNode.Kind.LOOP ? inner : scope);
        }
      }
    }
    return null;
  }
}
