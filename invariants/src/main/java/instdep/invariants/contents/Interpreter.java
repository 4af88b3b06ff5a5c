package instdep.invariants.contents;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.Locations;
import instdep.invariants.InvariantBudgets;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.IndexFlow;
import instdep.model.derived.LiveRanges;
import instdep.model.derived.OverflowPremise;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs one procedure over lists of states. Paths stay apart until a loop starts or they get too
 * many. Small callees that matter to arrays are run in place; other calls forget what they may
 * write.
 */
final class Interpreter {

  final Heap heap;
  final Settings settings;
  final Effects effects;
  final Transfers transfers;

  /** The frames of the loops that are under way. */
  final List<Frame> pinned = new ArrayList<>();

  /** The states before each watched statement of the outermost procedure. */
  final IdentityHashMap<Stmt, List<ContentState>> observed = new IdentityHashMap<>();

  /** Whether the states at hand are final, as they are not on the way to a fixpoint. */
  boolean recording = true;

  private final IndexFlow indexing;
  private final ZoneEvaluator evaluator;
  private final LoopFixpoint loops;

  /** The positions of the parameters that a recursive procedure only permutes. */
  private final Function<Procedure, Set<Integer>> summaries;

  private final Map<Procedure, LiveRanges> livenesses = new HashMap<>();
  private final IdentityHashMap<Stmt, Integer> heights = new IdentityHashMap<>();
  private final Set<Stmt> bounds = Collections.newSetFromMap(new IdentityHashMap<>());
  private long steps;

  Interpreter(
      Heap heap,
      Procedure procedure,
      Settings settings,
      Function<Procedure, Set<Integer>> summaries) {
    this.summaries = summaries;
    this.heap = heap;
    this.settings = settings;
    indexing = new IndexFlow(procedure, heap.calls());
    evaluator = new ZoneEvaluator(heap, this::isTracked);
    effects = new Effects(heap);
    transfers = new Transfers(heap, evaluator, effects, indexing);
    loops = new LoopFixpoint(this);
  }

  Activation activate(Procedure procedure, @Nullable Activation caller, int resume) {
    return new Activation(
        procedure, livenesses.computeIfAbsent(procedure, LiveRanges::new), caller, resume);
  }

  /** Charges for some passes over a zone with so many variables. */
  void spend(long passes, long variables) {
    steps += passes * variables * (1 + variables / 32);
  }

  boolean isExhausted() {
    return steps > settings.budget();
  }

  /**
   * Whether even the statements outside loops have cost too much, so that joins forget everything.
   */
  private boolean isOverdrawn() {
    return steps > 2 * settings.budget();
  }

  /** Runs a procedure's body, and returns the paths that return, with the result under its key. */
  List<ContentState> call(Activation activation, List<ContentState> states) {
    Jumps jumps = new Jumps();
    jumps.add(Jumps.RETURN, run(activation, activation.procedure().body(), states, jumps));
    return jumps.take(Jumps.RETURN);
  }

  /** Runs statements, and returns the paths that reach their end. */
  List<ContentState> run(
      Activation activation, List<Stmt> statements, List<ContentState> before, Jumps jumps) {
    List<ContentState> states = before;
    for (Stmt statement : statements) {
      states = states.stream().filter(ContentState::isReachable).toList();
      if (states.isEmpty()) {
        break;
      }
      if (states.size() > (isExhausted() ? 1 : InvariantBudgets.PATHS)
          || states.get(0).zone.size()
              > (isOverdrawn() ? InvariantBudgets.PATHS : InvariantBudgets.ZONE_VARIABLES)) {
        states = List.of(join(activation, activation.liveness().start(statement), states));
      }
      states.forEach(state -> spend(1, state.zone.size()));
      if (recording
          && activation.caller() == null
          && (settings.allArrays()
              || statement instanceof Stmt.Loop
              || statement instanceof Stmt.Call)) {
        observed.computeIfAbsent(statement, key -> new ArrayList<>()).addAll(copies(states));
      }
      states = run(activation, statement, states, jumps);
    }
    return states;
  }

  ContentState join(Activation activation, int position, List<ContentState> states) {
    if (isOverdrawn()) {
      return new ContentState(0);
    }
    Frame frame =
        new Frame(
            heap, states, variable -> activation.isLive(variable, position), key -> false, pinned);
    ContentState joined = Layout.join(frame, states, transfers.survey == null, settings.saturate());
    spend(4L * states.size(), joined.zone.size());
    return joined;
  }

  static List<ContentState> copies(List<ContentState> states) {
    return states.stream().map(ContentState::new).toList();
  }

  static List<ContentState> each(
      List<ContentState> states, Function<ContentState, List<ContentState>> step) {
    return states.stream().flatMap(state -> step.apply(state).stream()).toList();
  }

  private List<ContentState> run(
      Activation activation, Stmt statement, List<ContentState> states, Jumps jumps) {
    if (statement instanceof Stmt.Call call
        && isInlined(call, activation.depth())
        && !isExhausted()) {
      return inline(activation, call, states);
    }
    if (statement instanceof Stmt.Call call && !permuted(call).isEmpty()) {
      return each(states, state -> transfers.permute(state, call, permuted(call)));
    }
    if (statement instanceof Stmt.Leaf leaf) {
      return each(states, state -> transfers.apply(state, leaf));
    }
    List<ContentState> after = new ArrayList<>();
    if (statement instanceof Stmt.If test) {
      boolean trusted = bounds.contains(test);
      after.addAll(
          run(
              activation,
              test.whenTrue().body(),
              each(
                  copies(states),
                  state -> evaluator.assume(state, test.condition(), true, trusted)),
              jumps));
      after.addAll(
          run(
              activation,
              test.whenFalse().body(),
              each(states, state -> evaluator.assume(state, test.condition(), false, trusted)),
              jumps));
    } else if (statement instanceof Stmt.Block block) {
      after.addAll(run(activation, block.body(), states, jumps));
      after.addAll(jumps.take(block.id()));
    } else if (statement instanceof Stmt.Exit exit) {
      jumps.add(
          exit.block(),
          each(
              states,
              state ->
                  transfers.bind(state, activation.liveness().results(exit), exit.operands())));
    } else if (statement instanceof Stmt.Loop loop) {
      loop.body().stream()
          .filter(inner -> inner instanceof Stmt.If test && OverflowPremise.isBound(test, loop))
          .forEach(bounds::add);
      int height = height(List.of(loop), activation.depth());
      loops.run(
          activation, loop, states, height > 0 && height <= InvariantBudgets.NEST_HEIGHT, jumps);
    } else if (statement instanceof Stmt.Try attempt) {
      after.addAll(attempt(activation, attempt, states, jumps));
    } else if (statement instanceof Stmt.Return exit) {
      Procedure procedure = activation.procedure();
      Expr value = exit.value();
      jumps.add(
          Jumps.RETURN,
          value == null
              ? states
              : each(
                  states,
                  state ->
                      transfers.hold(
                          state,
                          procedure,
                          procedure.returnType(),
                          value,
                          indexing.feeds(procedure))));
    }
    return after;
  }

  private List<ContentState> attempt(
      Activation activation, Stmt.Try attempt, List<ContentState> states, Jumps jumps) {
    List<ContentState> caught = copies(states);
    List<ContentState> after = new ArrayList<>(run(activation, attempt.body(), states, jumps));
    for (ContentState state : caught) {
      effects.forget(state, attempt.body());
      attempt.merges().forEach(merge -> transfers.bindUnknown(state, merge.variable()));
    }
    attempt
        .handlers()
        .forEach(
            handler ->
                after.addAll(run(activation, handler.branch().body(), copies(caught), jumps)));
    return after;
  }

  private List<ContentState> inline(Activation caller, Stmt.Call call, List<ContentState> states) {
    Procedure target = heap.targets(call).get(0);
    Activation callee = activate(target, caller, caller.liveness().end(call));
    List<ContentState> after =
        call(
            callee,
            each(states, state -> transfers.bind(state, target.parameters(), call.arguments())));
    Predicate<Object> local =
        key ->
            key.equals(target)
                || (key instanceof Var variable && callee.liveness().binds(variable));
    for (ContentState state : after) {
      Optional.ofNullable(call.result()).ifPresent(result -> transfers.move(state, target, result));
      state.numbers.keySet().removeIf(local);
      state.refs.keySet().removeIf(local);
    }
    return after;
  }

  /** The tracked arguments that a recursive callee changes, but only by permuting them. */
  private List<Expr> permuted(Stmt.Call call) {
    List<Procedure> targets = heap.targets(call);
    if (targets.size() != 1 || heap.callsForeign(call) || !heap.isRecursive(targets.get(0))) {
      return List.of();
    }
    return IntStream.range(0, call.arguments().size())
        .filter(
            i ->
                isTracked(call.arguments().get(i))
                    && effects.mayWriteElements(call, call.arguments().get(i))
                    && summaries.apply(targets.get(0)).contains(i))
        .mapToObj(call.arguments()::get)
        .toList();
  }

  private boolean isInlined(Stmt.Call call, int depth) {
    List<Procedure> targets = heap.targets(call);
    if (depth >= IndexFlow.MAX_DEPTH
        || targets.size() != 1
        || heap.callsForeign(call)
        || call.origin() == Stmt.Call.Origin.INITIALIZER
        || heap.isRecursive(targets.get(0))) {
      return false;
    }
    Procedure target = targets.get(0);
    return activate(target, null, 0).liveness().statements() <= InvariantBudgets.CALLEE_STATEMENTS
        && (indexing.feeds(target)
            || target.returnType() == Type.Primitive.BOOLEAN
            || height(target.body(), depth + 1) >= 0);
  }

  /** How many loops deep statements work on a tracked array; -1 if they do not. */
  private int height(List<Stmt> statements, int depth) {
    int height = -1;
    for (Stmt statement : statements) {
      Integer known = heights.get(statement);
      if (known == null) {
        known = height(statement, depth);
        heights.put(statement, known);
      }
      height = Math.max(height, known);
    }
    return height;
  }

  private int height(Stmt statement, int depth) {
    Location location =
        statement instanceof Stmt.Store store
            ? store.location()
            : settings.allArrays() && statement instanceof Stmt.Load load ? load.location() : null;
    if (location != null && Locations.field(location) == null) {
      return isTracked(location.operands().get(0)) ? 0 : -1;
    }
    if (statement instanceof Stmt.NewArray array) {
      return isTracked(array.result()) ? 0 : -1;
    }
    if (statement instanceof Stmt.Call call) {
      return isInlined(call, depth)
          ? height(heap.targets(call).get(0).body(), depth + 1)
          : permuted(call).isEmpty() ? -1 : 0;
    }
    int inner = statement.bodies().stream().mapToInt(body -> height(body, depth)).max().orElse(-1);
    return inner >= 0 && statement instanceof Stmt.Loop ? inner + 1 : inner;
  }

  private boolean isTracked(Expr array) {
    return Ref.holdsIntegers(array.type())
        && (settings.allArrays() || indexing.feedsThrough(array));
  }
}
