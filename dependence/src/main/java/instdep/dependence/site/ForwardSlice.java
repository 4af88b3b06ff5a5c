package instdep.dependence.site;

import instdep.analysis.symbolic.Event;
import instdep.dependence.context.AccessPair;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Walks forward from a call and finds the code that must follow it: what uses its result, what a
 * test on such a value governs, and what a visitor finds to conflict with any of that.
 */
final class ForwardSlice {
  private final Event first;
  private final Function<Stmt, @Nullable Event> events;
  private final BiFunction<Event, @Nullable Cause, @Nullable Cause> visitor;
  private final Map<Var, Cause> variables = new HashMap<>();
  private final Map<Integer, List<Var>> results = new HashMap<>();
  private final Map<Integer, Cause> pendingJumps = new LinkedHashMap<>();
  private final Set<Span> deferred = new LinkedHashSet<>();
  private final int until;
  private @Nullable Cause last;
  private boolean started;
  private boolean done;

  /**
   * Why something must follow the call: directly, or by way of what follows for an earlier cause.
   */
  sealed interface Cause {
    @Nullable Cause earlier();
  }

  /** It uses a value that comes from the statement. */
  record Uses(Event producer, @Nullable Cause earlier) implements Cause {}

  /** The branch decides whether it runs. */
  record Governed(Stmt.If branch, Cause earlier) implements Cause {}

  /** It may touch a cell that the other event does; the pair is null if they were not compared. */
  record Touches(Event other, Event event, @Nullable AccessPair accessPair, @Nullable Cause earlier)
      implements Cause {}

  /**
   * Visits each later event up to a time, with the cause for which it follows, and takes its
   * result.
   */
  ForwardSlice(
      Event first,
      Function<Stmt, @Nullable Event> events,
      int until,
      BiFunction<Event, @Nullable Cause, @Nullable Cause> visitor) {
    this.first = first;
    this.events = events;
    this.until = until;
    this.visitor = visitor;
  }

  /** The code so far that must follow the call. */
  List<Span> deferred() {
    return List.copyOf(deferred);
  }

  void walk(List<Stmt> statements, @Nullable Cause governor) {
    for (Stmt statement : statements) {
      if (done) {
        return;
      }
      Cause control =
          governor != null || pendingJumps.isEmpty()
              ? governor
              : pendingJumps.values().iterator().next();
      if (statement instanceof Stmt.Leaf leaf) {
        leaf(leaf, control);
      } else if (statement instanceof Stmt.If branch) {
        Cause tested = cause(branch.operands());
        branches(branch, tested == null ? control : new Governed(branch, tested));
      } else if (statement instanceof Stmt.Block block) {
        results.put(block.id(), block.results());
        walk(block.body(), governor);
        pendingJumps.remove(block.id());
      } else if (statement instanceof Stmt.Exit exit) {
        exit(exit, control);
      } else if (statement instanceof Stmt.Loop loop) {
        loop(loop, control);
      } else if (statement instanceof Stmt.Try attempt) {
        int known = deferred.size();
        walk(attempt.body(), control);
        Cause thrown =
            control == null && started && deferred.size() > known ? new Uses(first, null) : control;
        attempt.merges().forEach(merge -> mark(merge.variable(), thrown));
        attempt.handlers().forEach(handler -> walk(handler.branch().body(), thrown));
      } else if (control != null) {
        pendingJumps.putIfAbsent(-1, control);
      }
    }
  }

  /** A jump in one branch governs what comes after both, but nothing in the other. */
  private void branches(Stmt.If branch, @Nullable Cause control) {
    Map<Integer, Cause> before = new LinkedHashMap<>(pendingJumps);
    Map<Integer, Cause> after = new LinkedHashMap<>();
    for (List<Stmt> body : branch.bodies()) {
      pendingJumps.clear();
      pendingJumps.putAll(before);
      walk(body, control);
      pendingJumps.forEach(after::putIfAbsent);
    }
    pendingJumps.clear();
    pendingJumps.putAll(after);
  }

  private void leaf(Stmt.Leaf leaf, @Nullable Cause control) {
    Event event = events.apply(leaf);
    Cause cause = null;
    if (event == first) {
      started = true;
    } else if (started) {
      cause = control != null ? control : cause(leaf.operands());
      cause = event == null || !event.mayFollow(first) ? cause : visitor.apply(event, cause);
      done = event != null && event.time() >= until;
    }
    if (cause != null) {
      deferred.add(leaf.span());
    }
    Cause onward =
        event != null && (event == first || cause != null) && leaf instanceof Stmt.Call
            ? new Uses(event, cause)
            : cause;
    mark(leaf.result(), onward);
    // The object that a constructor builds is its result.
    if (leaf instanceof Stmt.Call call
        && event != null
        && event.action() instanceof Event.Invoke invoke
        && !invoke.targets().isEmpty()
        && invoke.targets().get(0).kind() == Procedure.Kind.CONSTRUCTOR
        && call.arguments().get(0) instanceof Var object) {
      mark(object, onward);
    }
  }

  private void exit(Stmt.Exit exit, @Nullable Cause control) {
    List<Var> targets = results.getOrDefault(exit.block(), List.of());
    for (int i = 0; i < targets.size(); i++) {
      mark(targets.get(i), control != null ? control : cause(List.of(exit.operands().get(i))));
    }
    if (control != null) {
      pendingJumps.putIfAbsent(exit.block(), control);
    }
  }

  /** If any part of a loop follows the call, all of it does. */
  private void loop(Stmt.Loop loop, @Nullable Cause control) {
    if (!started) {
      return;
    }
    Cause cause =
        control != null
            ? control
            : cause(loop.parameters().stream().map(Stmt.Loop.Parameter::initial).toList());
    if (cause == null) {
      int known = variables.size() + deferred.size() + pendingJumps.size();
      walk(loop.body(), null);
      if (variables.size() + deferred.size() + pendingJumps.size() == known) {
        return;
      }
      cause = last == null ? new Uses(first, null) : last;
    }
    for (Stmt.Loop.Parameter parameter : loop.parameters()) {
      mark(parameter.variable(), cause);
    }
    deferred.add(loop.span());
    walk(loop.body(), cause);
  }

  private void mark(@Nullable Var variable, @Nullable Cause cause) {
    if (cause != null) {
      last = cause;
      if (variable != null) {
        variables.putIfAbsent(variable, cause);
      }
    }
  }

  private @Nullable Cause cause(List<Expr> operands) {
    List<Cause> causes = new ArrayList<>();
    Consumer<Var> collect =
        variable -> {
          Cause cause = variables.get(variable);
          if (cause != null) {
            causes.add(cause);
          }
        };
    for (Expr operand : operands) {
      operand.forEachVar(collect);
    }
    // One that runs through values alone needs no witness.
    for (Cause cause : causes) {
      if (isPlain(cause)) {
        return cause;
      }
    }
    return causes.isEmpty() ? null : causes.get(0);
  }

  private static boolean isPlain(Cause cause) {
    Cause link = cause;
    while (link != null && !(link instanceof Touches)) {
      link = link.earlier();
    }
    return link == null;
  }
}
