package instdep.dependence.witness;

import instdep.dependence.summary.Origin;
import instdep.dependence.witness.concrete.CodeIndex;
import instdep.dependence.witness.concrete.ConcreteInterpreter;
import instdep.dependence.witness.concrete.InputChoices;
import instdep.dependence.witness.concrete.InputKey;
import instdep.dependence.witness.concrete.Recording;
import instdep.dependence.witness.concrete.RunLimits;
import instdep.dependence.witness.concrete.Setbacks;
import instdep.dependence.witness.concrete.Steering;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The runs that watch one procedure. A question goes to those made so far, and only then are new
 * ones aimed at it, so the thousands of pairs of calls in a long formula share a few.
 */
final class TrialRuns {
  private static final List<Integer> SIZES = List.of(4, 3, 6, 8, 5, 16, 2);

  private final CodeIndex code;
  private final Procedure procedure;
  private final List<Routes.Route> routes;
  private final List<Recording> recordings = new ArrayList<>();
  private final List<Integer> constants;
  private final long steps;

  /** The routes that take no input, so that one run says all. */
  private final Set<Routes.Route> closed = Collections.newSetFromMap(new IdentityHashMap<>(4));

  /** Those from {@code main} whose run was cut short, until they have had a long one. */
  private final List<Routes.Route> cutShort = new ArrayList<>();

  /** Those from {@code main} that have been run without arguments. */
  private final Set<Routes.Route> started = Collections.newSetFromMap(new IdentityHashMap<>(4));

  /** Those along which a run has got to the procedure. */
  private final Set<Routes.Route> arrived = Collections.newSetFromMap(new IdentityHashMap<>(4));

  private final IdentityHashMap<Routes.Route, Integer> tries = new IdentityHashMap<>(4);

  private final Setbacks setbacks = new Setbacks();

  /** The suspicions that have had their runs in vain, since those became costly. */
  private int failures;

  private boolean hasRunLonger;
  private long spent;
  private int fresh;

  /**
   * Inputs that a symbolic search proposes.
   *
   * @param inputs the values of the root's integer parameters
   * @param size the greatest subscript or number of iterations
   * @param accesses the two statements
   */
  record Hint(Procedure root, Map<InputKey, Long> inputs, long size, List<Origin> accesses) {}

  /** What new runs are to reach, and how many that is worth. */
  record Aim(Supplier<Steering> steering, Effort effort, @Nullable Hint hint) {
    boolean isSuspected() {
      return effort.isSuspected();
    }
  }

  TrialRuns(CodeIndex code, Procedure procedure) {
    this.code = code;
    this.procedure = procedure;
    this.routes = Routes.to(procedure, code);
    Set<Integer> numbers = new TreeSet<>();
    int[] calls = {0};
    Stmt.walk(
        procedure.body(),
        statement -> {
          calls[0] += statement instanceof Stmt.Call ? 1 : 0;
          statement.operands().forEach(operand -> collect(operand, numbers));
        });
    this.constants = List.copyOf(numbers);
    this.steps = RunLimits.STEPS + (long) RunLimits.STEPS_PER_CALL * calls[0];
  }

  /** Collects the constants that the usual sizes would not get past. */
  private static void collect(Expr expression, Set<Integer> numbers) {
    if (expression instanceof Expr.Int number
        && number.value() > 4
        && number.value() < RunLimits.SIZE) {
      numbers.add((int) number.value());
    }
    expression.operands().forEach(operand -> collect(operand, numbers));
  }

  /** The first answer that a run gives; null if none does within the limits. */
  <T> @Nullable T ask(Aim aim, Function<Recording, @Nullable T> question) {
    for (Recording recording : recordings) {
      T answer = question.apply(recording);
      if (answer != null) {
        return answer;
      }
    }
    if (routes.isEmpty() || !mayRunAgain()) {
      return null;
    }
    int before = recordings.size();
    int limit =
        Math.min(
            before + aim.effort().runs(failures), RunLimits.RUNS / (aim.isSuspected() ? 1 : 2));
    long allowance = RunLimits.FULL_RUNS * steps / (aim.isSuspected() ? 1 : 2);
    IdentityHashMap<Routes.Route, Steering> steerings = new IdentityHashMap<>(4);
    // The nearest root has every other turn. A run from main has steps of its own.
    for (int round = 0; round < 2 * Effort.MOST_RUNS; round++) {
      Routes.Route route = routes.get(round % 2 == 0 ? 0 : (round / 2 + 1) % routes.size());
      boolean main = CodeIndex.isMain(route.root());
      boolean due =
          !closed.contains(route)
              && (main || (recordings.size() < limit && spent < allowance && !isAstray(route)));
      InputChoices choices = due ? choices(route, aim.hint(), round) : null;
      for (int repairs = 0; choices != null && repairs <= RunLimits.REPAIRS; repairs++) {
        if (aim.effort() == Effort.ARRIVAL) {
          choices.avoid(setbacks);
        }
        Recording recording =
            run(
                route,
                steerings.computeIfAbsent(route, key -> steering(route, aim)),
                choices,
                main ? RunLimits.MAIN_STEPS : steps + 60L * choices.size(),
                true);
        spent += main ? 0 : recording.steps();
        if (choices.isEmpty() || (main && !started.add(route))) {
          closed.add(route);
          cutShort.addAll(recording.isCutShort() ? List.of(route) : List.of());
        }
        T answer = question.apply(recording);
        if (answer != null) {
          return answer;
        }
        choices = main || spent >= allowance ? null : choices.repaired();
      }
    }
    if (recordings.size() > before
        && spent > steps
        && aim.isSuspected()
        && aim.effort() != Effort.EXAMPLE) {
      failures++;
    }
    Recording longer = longRun(aim);
    return longer == null ? null : question.apply(longer);
  }

  /** Whether the route's runs keep missing the procedure, which those of another have got to. */
  private boolean isAstray(Routes.Route route) {
    return !arrived.isEmpty()
        && !arrived.contains(route)
        && tries.getOrDefault(route, 0) >= RunLimits.MISSES;
  }

  /** Whether the limits allow another run. */
  boolean mayRunAgain() {
    return !cutShort.isEmpty()
        || routes.stream().anyMatch(r -> CodeIndex.isMain(r.root()) && !closed.contains(r))
        || (recordings.size() < RunLimits.RUNS
            && spent < RunLimits.FULL_RUNS * steps
            && failures < RunLimits.FAILURES
            && closed.size() < routes.size());
  }

  /** A run of a closed route that skips nothing; null if none is due. */
  private @Nullable Recording longRun(Aim aim) {
    if (cutShort.isEmpty() || (hasRunLonger && !aim.isSuspected())) {
      return null;
    }
    hasRunLonger = true;
    Routes.Route route = cutShort.get(0);
    long share = RunLimits.LONG_STEPS_IN_ALL / Routes.reach(route.root(), code);
    long most =
        !CodeIndex.isMain(route.root())
            ? RunLimits.MAIN_STEPS
            : aim.isSuspected() ? RunLimits.LONG_STEPS : RunLimits.MEDIUM_STEPS;
    Recording recording =
        run(
            route,
            steering(route, aim),
            new InputChoices(0, SIZES.get(0), withoutArguments()),
            Math.max(RunLimits.MAIN_STEPS, Math.min(most, share)),
            false);
    if (aim.isSuspected() || !recording.isCutShort()) {
      cutShort.remove(0);
    }
    return recording;
  }

  private static Map<InputKey, Long> withoutArguments() {
    return Map.of(InputKey.parameter(0).length(), 0L);
  }

  private InputChoices choices(Routes.Route route, @Nullable Hint hint, int round) {
    int number = fresh++;
    long size = SIZES.get(number % SIZES.size());
    Map<InputKey, Long> preset = new HashMap<>();
    if (CodeIndex.isMain(route.root()) && !started.contains(route)) {
      preset.putAll(withoutArguments());
    } else if (hint != null && round < 5) {
      size = Math.max(SIZES.get(0), hint.size() + 2 + round);
      preset.putAll(hint.root().equals(route.root()) && round < 4 ? hint.inputs() : Map.of());
    } else if (number % 3 == 2 && !constants.isEmpty()) {
      size = constants.get(constants.size() - 1 - number / 3 % constants.size()) + 3L;
    }
    return new InputChoices(number, (int) Math.min(size, RunLimits.SIZE), preset);
  }

  private static Steering steering(Routes.Route route, Aim aim) {
    Steering steering = aim.steering().get();
    route.calls().forEach(site -> steering.enter(site.caller(), site.call()));
    return steering;
  }

  private Recording run(
      Routes.Route route,
      Steering steering,
      InputChoices choices,
      long allowance,
      boolean isShared) {
    Recording recording =
        ConcreteInterpreter.run(
            code,
            new ConcreteInterpreter.Plan(
                route.root(), procedure, steering, choices, setbacks, allowance, isShared));
    recordings.add(recording);
    tries.merge(route, 1, Integer::sum);
    if (recording.hasArrived()) {
      arrived.add(route);
    }
    return recording;
  }
}
