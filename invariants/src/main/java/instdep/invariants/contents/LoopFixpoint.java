package instdep.invariants.contents;

import instdep.model.Expr;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.fixpoint.Fixpoint;
import instdep.solver.fixpoint.Options;
import instdep.solver.logic.Term;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the invariants of loops.
 *
 * <p>The first iteration runs by itself, so that the invariant may rest on the loop having been
 * entered. A survey then solves for the scalars alone, and sees which cells an arbitrary iteration
 * touches. That fixes the layout, over which the contents are solved. An inner loop starts afresh
 * in each round of an outer one.
 */
final class LoopFixpoint {
  private final Interpreter interpreter;
  private final Transfers transfers;
  private int depth;

  /** Unwinds to the outermost loop when the budget is spent. */
  private static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1;

    Exhausted() {
      super(null, null, false, false);
    }
  }

  /** One run of the body from a candidate invariant. */
  private record Round(Snapshot from, List<ContentState> continuing, Jumps leaving) {}

  LoopFixpoint(Interpreter interpreter) {
    this.interpreter = interpreter;
    transfers = interpreter.transfers;
  }

  void run(
      Activation activation,
      Stmt.Loop loop,
      List<ContentState> states,
      boolean relevant,
      Jumps jumps) {
    ContentState joined =
        states.size() == 1
            ? states.get(0)
            : interpreter.join(activation, activation.liveness().start(loop), states);
    for (ContentState entry :
        transfers.bind(
            joined,
            variables(loop),
            loop.parameters().stream().map(Stmt.Loop.Parameter::initial).toList())) {
      if (!relevant
          || (depth == 0 && !trySolving(activation, loop, new ContentState(entry), jumps))) {
        skim(activation, loop, entry, jumps);
      } else if (depth > 0) {
        solve(activation, loop, entry, jumps);
      }
    }
  }

  private static List<Var> variables(Stmt.Loop loop) {
    return loop.parameters().stream().map(Stmt.Loop.Parameter::variable).toList();
  }

  private boolean trySolving(
      Activation activation, Stmt.Loop loop, ContentState entry, Jumps jumps) {
    int frames = interpreter.pinned.size();
    boolean recording = interpreter.recording;
    Jumps leaving = new Jumps();
    try {
      depth++;
      solve(activation, loop, entry, leaving);
      jumps.addAll(leaving);
      return true;
    } catch (Exhausted spent) {
      interpreter.pinned.subList(frames, interpreter.pinned.size()).clear();
      interpreter.recording = recording;
      transfers.survey = null;
      return false;
    } finally {
      depth--;
    }
  }

  /**
   * Runs the body once, having forgotten all that the loop changes. A variable that no iteration
   * lowers or none raises is still bounded by its first value.
   */
  private void skim(Activation activation, Stmt.Loop loop, ContentState entry, Jumps jumps) {
    Map<Var, Term> initial = new LinkedHashMap<>();
    for (Var variable : variables(loop)) {
      Optional.ofNullable(entry.numbers.get(variable))
          .ifPresent(value -> initial.put(variable, entry.point(value).term()));
      transfers.bindUnknown(entry, variable);
    }
    interpreter.effects.forget(entry, loop.body());
    Map<Object, Term> current = new HashMap<>(entry.numbers);
    Frame frame = frame(activation, loop, List.of(entry), key -> false);
    initial
        .values()
        .forEach(value -> value.forEachSymbol(symbol -> frame.scalars.add((Scalar) symbol)));
    Jumps leaving = new Jumps();
    List<ContentState> continuing = iterate(activation, loop, frame, entry, leaving);
    initial.forEach(
        (variable, first) -> {
          Term value = Objects.requireNonNull(current.get(variable));
          Interval change =
              continuing.stream()
                  .map(
                      state ->
                          state.numbers.containsKey(variable)
                              ? state.range(state.numbers.get(variable).minus(value))
                              : Interval.ALL)
                  .reduce(Interval.EMPTY, Interval::section);
          for (ContentState state : leaving.states()) {
            if (change.min() >= 0) {
              state.zone.requireAtMost(state.point(first), state.point(value));
            }
            if (change.max() <= 0) {
              state.zone.requireAtMost(state.point(value), state.point(first));
            }
            state.refresh();
          }
        });
    jumps.addAll(leaving);
  }

  private void solve(Activation activation, Stmt.Loop loop, ContentState entry, Jumps jumps) {
    if (interpreter.isExhausted()) {
      throw new Exhausted();
    }
    List<ContentState> second = iterate(activation, loop, null, entry, jumps);
    if (second.isEmpty()) {
      return;
    }
    List<Var> variables = variables(loop);
    Frame frame =
        frame(
            activation,
            loop,
            second,
            key ->
                key instanceof ContentState.Slot slot
                    ? interpreter.effects.mayWrite(loop.body(), slot.field())
                    : variables.contains(key));
    Map<Ref, Interval> enclosing = transfers.survey;
    Map<Ref, Interval> stored = enclosing != null ? enclosing : new HashMap<>();
    boolean recording = interpreter.recording;
    interpreter.recording = false;
    transfers.survey = stored;
    Layout bare = new Layout(frame, Set.of(), Set.of());
    Round survey;
    do {
      survey =
          fixpoint(activation, loop, bare, second, bare.limits(new Zone(0), array -> Interval.ALL));
    } while (frame.addDerivedCounters(survey.continuing));
    transfers.survey = enclosing;
    Layout marked = bare.marked(second, false).marked(survey.continuing, true);
    if (enclosing != null) {
      survey.leaving.states().forEach(marked::mark);
      jumps.addAll(survey.leaving);
      return;
    }
    Zone order = bare.restore(survey.from).zone;
    Layout layout = marked.withContents(order, second, true, interpreter.settings.saturate());
    Round last =
        fixpoint(
            activation,
            loop,
            layout,
            second,
            layout.limits(order, array -> stored.getOrDefault(array, Interval.ALL)));
    interpreter.recording = recording;
    jumps.addAll((recording ? round(activation, loop, layout, last.from) : last).leaving);
  }

  private Frame frame(
      Activation activation, Stmt.Loop loop, List<ContentState> states, Predicate<Object> varying) {
    int head = activation.liveness().start(loop) + 1;
    List<Var> variables = variables(loop);
    return new Frame(
        interpreter.heap,
        states,
        variable -> variables.contains(variable) || activation.isLive(variable, head),
        varying,
        interpreter.pinned);
  }

  /**
   * Solves for an invariant that holds of the given states, and returns the round that starts
   * there.
   */
  private Round fixpoint(
      Activation activation,
      Stmt.Loop loop,
      Layout layout,
      List<ContentState> second,
      long[] limits) {
    Snapshot start = layout.capture(Interpreter.copies(second), Snapshot.BOTTOM);
    Deque<Round> latest = new ArrayDeque<>();
    boolean surveying = transfers.survey != null;
    Options options =
        surveying ? Options.DEFAULT : Options.DEFAULT.withWideningDelay(1).withoutNarrowing();
    Snapshot invariant =
        Fixpoint.of(
                Snapshot.lattice(limits),
                options,
                candidate -> {
                  if (candidate.isBottom()) {
                    return start;
                  }
                  Round round = round(activation, loop, layout, candidate);
                  latest.clear();
                  latest.add(round);
                  interpreter.spend(4L * round.continuing.size(), layout.size());
                  return layout.capture(round.continuing, surveying ? start : candidate);
                })
            .orElseThrow();
    return !latest.isEmpty() && latest.getLast().from.equals(invariant)
        ? latest.getLast()
        : round(activation, loop, layout, invariant);
  }

  private Round round(Activation activation, Stmt.Loop loop, Layout layout, Snapshot from) {
    if (interpreter.isExhausted()) {
      throw new Exhausted();
    }
    Jumps leaving = new Jumps();
    return new Round(
        from, iterate(activation, loop, layout.frame, layout.restore(from), leaving), leaving);
  }

  /** Runs one iteration, and returns the paths that start the next. */
  private List<ContentState> iterate(
      Activation activation,
      Stmt.Loop loop,
      @Nullable Frame frame,
      ContentState state,
      Jumps leaving) {
    if (frame != null) {
      interpreter.pinned.add(frame);
    }
    List<ContentState> ends = interpreter.run(activation, loop.body(), List.of(state), leaving);
    if (frame != null) {
      interpreter.pinned.remove(interpreter.pinned.size() - 1);
    }
    List<Expr> next = loop.parameters().stream().map(Stmt.Loop.Parameter::next).toList();
    return Interpreter.each(ends, end -> transfers.bind(end, variables(loop), next)).stream()
        .filter(ContentState::isReachable)
        .toList();
  }
}
