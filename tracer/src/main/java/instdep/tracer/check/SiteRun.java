package instdep.tracer.check;

import instdep.api.LoopSite;
import instdep.api.Need;
import instdep.api.SourceRange;
import instdep.model.Span;
import instdep.tracer.run.Conflict;
import instdep.tracer.run.ProbePoint;
import instdep.tracer.run.RunNode;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One run of a site: one run of a loop, or both calls in one activation and iteration. */
final class SiteRun {
  /** The value that a local had when an iteration began, and how it has changed so far. */
  private record Progress(int iteration, long value, @Nullable Long step) {}

  final Watch watch;
  private final Map<String, Progress> progress = new HashMap<>(2);
  private final IdentityHashMap<Need, Copied> copied = new IdentityHashMap<>(2);

  /**
   * The code between the two calls that must follow the first, with the conflict that makes it so.
   */
  private final Map<Span, Conflict> following = new LinkedHashMap<>(2);

  /** The iteration whose body has started last. */
  @Nullable RunNode latest;

  /** Why the verdict promises nothing for this run, if it does not. */
  private @Nullable String waiver;

  /** Starts a run, and tests the needs on the data that it has. */
  SiteRun(Watch watch, Evaluator at, UnaryOperator<Object> storage, Ledger ledger) {
    this.watch = watch;
    for (Need need : watch.needs) {
      try {
        if (need instanceof Need.Privatize privatize
            && (privatize.isArray() || privatize.outcome() == Need.Privatize.Outcome.RESTORED)) {
          copied.put(need, new Copied(privatize, at.value(privatize.variable())));
        } else if (waiver == null && !new Needs(at, storage).isMet(need)) {
          waiver = "this run did not meet the need that " + need.text();
        }
      } catch (Evaluator.UnknownValue | Evaluator.Undefined e) {
        ledger.note(watch.position, "could not test the need that " + need.text());
        waiver =
            need instanceof Need.Privatize
                ? waiver
                : "the need that " + need.text() + " could not be tested";
      }
    }
  }

  /** The need under which each task has its own copy of the cell. */
  Optional<Need.Privatize> privatizing(ProbePoint access, @Nullable Object object) {
    return watch.needs.stream()
        .filter(need -> waiver == null && need instanceof Need.Privatize)
        .map(Need.Privatize.class::cast)
        .filter(need -> !need.isLocal() && watch.isAmong(need.accesses(), access))
        .filter(need -> !copied.containsKey(need) || copied.get(need).isIn(object))
        .findFirst();
  }

  /**
   * Whether a task has undone what it did to the cell, as the need says, or that cannot be told.
   */
  boolean isRestored(Need.Privatize need, @Nullable Object object, Object key) {
    Copied storage = copied.get(need);
    return storage == null
        ? need.outcome() == Need.Privatize.Outcome.RESTORED
        : storage.isRestored(object, key);
  }

  /** Whether an iteration was the last to run the body, or a call is the second. */
  boolean isLast(RunNode task) {
    ProbePoint call = task.call();
    return watch.calls == null
        ? task == latest
        : call != null && isCall(call, watch.calls.second());
  }

  /** The accesses among which the need keeps the order that matters. */
  private static List<SourceRange> reordered(Need need) {
    return need instanceof Need.Reduction reduction
        ? reduction.accesses()
        : need instanceof Need.InTurn turn ? turn.accesses() : List.of();
  }

  /** Why the verdict allows for the conflict, if it does. */
  private Optional<String> excuse(Conflict conflict) {
    ProbePoint source = conflict.source().access();
    ProbePoint sink = conflict.sink().access();
    return Optional.ofNullable(waiver)
        .or(
            () ->
                watch.needs.stream()
                    .filter(
                        need ->
                            watch.isAmong(reordered(need), source)
                                && watch.isAmong(reordered(need), sink))
                    .findFirst()
                    .or(
                        () ->
                            privatizing(source, conflict.object())
                                .filter(
                                    need ->
                                        (!conflict.direct()
                                                || isRestored(
                                                    need, conflict.object(), conflict.key()))
                                            && privatizing(sink, conflict.object()).isPresent()))
                    .map(Need::text))
        .or(
            () ->
                watch.inductions.stream()
                    .filter(
                        field ->
                            watch.isAmong(field.accesses(), source)
                                && watch.isAmong(field.accesses(), sink))
                    .findFirst()
                    .map(LoopSite.Induction::toString));
  }

  /** Takes a conflict between two tasks. */
  void between(Conflict conflict) {
    excuse(conflict)
        .ifPresentOrElse(
            reason -> watch.excuse(conflict, () -> reason),
            () -> watch.tie(conflict, () -> Words.describe(conflict)));
  }

  /** Takes a conflict between two things that the activation does, the second in that statement. */
  void within(Conflict conflict, Watch.Calls calls, Span statement) {
    ProbePoint from = DependenceCheck.step(conflict.source());
    ProbePoint to = DependenceCheck.step(conflict.sink());
    boolean fromFirst = isCall(from, calls.first());
    boolean toSecond = isCall(to, calls.second());
    if (fromFirst && toSecond) {
      between(conflict);
      return;
    }
    Conflict start = fromFirst ? conflict : following.get(from.span());
    if (start == null
        && conflict.kind() != Conflict.Kind.ANTI
        && conflict.source().call() == null) {
      start =
          following.entrySet().stream()
              .filter(
                  tied ->
                      tied.getKey().start() == from.span().start()
                          && tied.getKey().contains(from.span()))
              .map(Map.Entry::getValue)
              .findFirst()
              .orElse(null);
    }
    if (start != null && !from.equals(to) && excuse(conflict).isEmpty()) {
      if (toSecond) {
        String first = Words.describe(start);
        watch.tie(
            conflict,
            () ->
                "code between the calls must follow the first and precede the second: "
                    + first
                    + "; and "
                    + Words.describe(conflict));
      } else {
        following.putIfAbsent(to.span(), start);
        // An assignment starts with its target, whose write follows all that the statement does.
        if (statement.contains(to.span()) && !statement.contains(calls.second())) {
          following.putIfAbsent(statement, start);
        }
      }
    }
  }

  private static boolean isCall(ProbePoint point, Span call) {
    return (point.kind() == ProbePoint.Kind.CALL || point.kind() == ProbePoint.Kind.LIBRARY_CALL)
        && Positions.isCall(point, call);
  }

  /** Takes a value that a local carries into that iteration. */
  void carries(Conflict conflict, int iteration) {
    String name = conflict.key().toString();
    Optional<Need> need = watch.needFor(name);
    RunNode.Local local = Objects.requireNonNull(conflict.sink().scope().local(name));
    if (need.isPresent()) {
      watch.excuse(conflict, need.get()::text);
    } else if ((watch.wrapsAround(name) || stepsEvenly(name, local, iteration))
        && (!watch.isProved() || watch.isInduction(name))) {
      watch.stepping.add(name);
    } else {
      watch.tie(conflict, () -> Words.describe(conflict));
    }
  }

  private boolean stepsEvenly(String name, RunNode.Local local, int iteration) {
    if (!(local.value() instanceof Integer || local.value() instanceof Long)) {
      return watch.isInduction(name)
          || local.assignment().span().text().matches("(\\w+)\\s*=\\s*\\1(\\.\\w+(\\(\\))?)+");
    }
    long value = ((Number) local.value()).longValue();
    Progress last = progress.get(name);
    Long step = last == null ? null : last.step();
    if (last != null && iteration > last.iteration()) {
      long distance =
          local.value() instanceof Integer ? (int) (value - last.value()) : value - last.value();
      step = step == null ? Long.valueOf(distance / (iteration - last.iteration())) : step;
      if (step * (iteration - last.iteration()) != distance) {
        return false;
      }
    }
    progress.put(name, new Progress(iteration, value, step));
    return true;
  }
}
