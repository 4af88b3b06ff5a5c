package instdep.dependence.update;

import instdep.dependence.budget.Budgets;
import instdep.dependence.result.Need.Reduction.Operator;
import instdep.dependence.update.SampleRun.Outcome;
import instdep.dependence.update.SampleRun.Sample;
import instdep.dependence.update.SampleRun.Stop;
import instdep.model.Expr;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the operators that code computes by testing the running value, however it is spelled. The
 * code, from the test to where its branches meet again, is run on a sample of each way in which two
 * numbers can compare, under each outcome of its other tests. An operator explains it if it gives
 * the same results, and if all the runs make the same checks that may throw.
 */
final class Selection {

  private static final List<Sample> TRUTHS = List.of(new Sample(0, 0), new Sample(1, 0));
  private static final List<Sample> ORDERS =
      List.of(new Sample(1, 2), new Sample(2, 1), new Sample(1, 1));
  private static final List<Sample> FLOATS =
      Stream.concat(
              ORDERS.stream(),
              Stream.of(
                  new Sample(0.0, -0.0),
                  new Sample(-0.0, 0.0),
                  new Sample(1, Double.NaN),
                  new Sample(Double.NaN, 1),
                  new Sample(Double.NaN, Double.NaN)))
          .toList();
  private static final Set<Operator> BY_COMPARISON =
      EnumSet.of(Operator.FIRST_MIN, Operator.FIRST_MAX, Operator.LAST_MIN, Operator.LAST_MAX);

  /** What one of the code's results is. */
  sealed interface Result {}

  /** It does not depend on the running value. */
  record Independent() implements Result {}

  /**
   * It is the running value after an update; there are no operators if it depends in another way.
   */
  record Updated(Candidates candidates) implements Result {}

  /** It is a companion, which is replaced just when the running value is. */
  record Follows(Var seed) implements Result {}

  /**
   * What the code from a test on does.
   *
   * @param end the block that it leaves by; null if that is the procedure, or it stays in the test
   * @param results those of the block, or what is returned
   * @param cell what becomes of the accumulator's cell
   */
  record Region(
      Stmt.@Nullable Block end,
      boolean returns,
      List<Result> results,
      Candidates cell,
      Set<Stmt> accesses) {}

  /** The results of the runs on all samples, under one choice of the other tests. */
  private record Table(List<SampleRun> runs, List<List<Outcome>> results) {
    List<Outcome> column(int index) {
      return results.stream().map(row -> row.get(index)).toList();
    }
  }

  private final RunningValue running;
  private final Stmt start;
  private final Var root;
  private final List<Sample> samples;
  private final List<Table> tables = new ArrayList<>();
  private @Nullable Object candidate;
  private @Nullable Set<Hazard> passed;

  private Selection(RunningValue running, Stmt start, Expr test) {
    this.running = running;
    this.start = start;
    root = running.tainted.root(test);
    samples =
        running.type == Type.Primitive.BOOLEAN
            ? TRUTHS
            : running.type.isFloating() ? FLOATS : ORDERS;
    SampleRun.require(!running.type.isReference());
  }

  static Set<Stmt> identitySet() {
    return Collections.newSetFromMap(new IdentityHashMap<>(4));
  }

  /** The operators that explain an expression of the statement. */
  static Candidates of(RunningValue running, Expr value, Stmt at) {
    try {
      Selection selection = new Selection(running, at, value);
      selection.tabulate(run -> List.of(selection.settled(run, run.value(value))));
      return selection.updated(0);
    } catch (Stop stop) {
      return Candidates.NONE;
    }
  }

  /**
   * The code that a branch controls; null if it does anything but choose values.
   *
   * @param limit the loop whose iteration must hold that code, if any
   */
  static @Nullable Region of(RunningValue running, Stmt.If branch, Stmt.@Nullable Loop limit) {
    List<Stmt> around = new ArrayList<>(List.of(branch));
    while (true) {
      Stmt last = around.get(around.size() - 1);
      Stmt parent = running.outline.position(last).parent();
      try {
        if (last == branch || last instanceof Stmt.Block) {
          return new Selection(running, branch, branch.condition()).region(around, false);
        }
      } catch (Stop stop) {
        if (stop.reason != Stop.Reason.ESCAPES) {
          return null;
        }
      }
      if (parent instanceof Stmt.Loop || parent instanceof Stmt.Try) {
        return null;
      } else if (parent == null) {
        try {
          return limit != null
              ? null
              : new Selection(running, branch, branch.condition()).region(around, true);
        } catch (Stop stop) {
          return null;
        }
      }
      around.add(parent);
    }
  }

  /** Runs from the branch to the end of the last statement around it, or of the procedure. */
  private Region region(List<Stmt> around, boolean returns) {
    Stmt.Block end =
        !returns && around.get(around.size() - 1) instanceof Stmt.Block block ? block : null;
    tabulate(
        run -> {
          Stmt jump = run.run(List.of(start));
          for (int i = 0; i < around.size() - (returns ? 0 : 1); i++) {
            jump = jump == null ? run.run(running.outline.position(around.get(i)).after()) : jump;
            if (i + 1 < around.size() && around.get(i + 1) instanceof Stmt.Block block) {
              jump = run.arrive(block, jump);
            }
          }
          if (jump != null && !returns) {
            throw new Stop(Stop.Reason.ESCAPES, null);
          }
          List<Outcome> row = new ArrayList<>(List.of(settled(run, run.stored)));
          List<? extends Expr> results =
              end != null ? end.results() : jump != null ? jump.operands() : List.of();
          results.forEach(result -> row.add(settled(run, run.value(result))));
          return row;
        });
    Set<Stmt> accesses = identitySet();
    tables.forEach(table -> table.runs.forEach(run -> accesses.addAll(run.accesses)));
    SampleRun.require(accesses.stream().allMatch(made -> running.outline.dominates(start, made)));
    List<Result> results =
        IntStream.range(1, tables.get(0).results.get(0).size()).mapToObj(this::result).toList();
    return new Region(end, returns, withCompanions(results), updated(0), accesses);
  }

  /** A boolean accumulator's code is compared by its truths. */
  private Outcome settled(SampleRun run, Outcome outcome) {
    boolean isTruth =
        outcome instanceof SampleRun.Free free
            && free.source().type() == Type.Primitive.BOOLEAN
            && !(free.source() instanceof Expr.Unset);
    return samples.equals(TRUTHS) && (isTruth || outcome instanceof SampleRun.Running)
        ? new SampleRun.Known(run.truth(outcome))
        : outcome;
  }

  private void tabulate(Function<SampleRun, List<Outcome>> code) {
    try {
      tabulate(code, Map.of());
    } catch (Stop stop) {
      if (stop.reason != Stop.Reason.CANDIDATE) {
        throw stop;
      }
      candidate = stop.subject;
      tables.clear();
      tabulate(code, Map.of());
    }
    tables.forEach(this::requireSameChecks);
  }

  private void tabulate(Function<SampleRun, List<Outcome>> code, Map<Object, Boolean> decisions) {
    try {
      List<SampleRun> runs =
          samples.stream().map(s -> new SampleRun(running, root, s, candidate, decisions)).toList();
      tables.add(new Table(runs, runs.stream().map(code).toList()));
    } catch (Stop stop) {
      if (stop.reason != Stop.Reason.UNDECIDED) {
        throw stop;
      }
      SampleRun.require(decisions.size() < Budgets.SELECTION_TESTS);
      for (boolean outcome : new boolean[] {false, true}) {
        Map<Object, Boolean> more = new HashMap<>(decisions);
        more.put(Objects.requireNonNull(stop.subject), outcome);
        tabulate(code, more);
      }
    }
  }

  private void requireSameChecks(Table table) {
    Set<Hazard> some = new HashSet<>();
    table.runs.forEach(run -> some.addAll(run.hazards));
    some.removeIf(hazard -> table.runs.stream().allMatch(run -> run.hazards.contains(hazard)));
    if (!some.isEmpty()) {
      passed = passed == null ? Hazard.passedBefore(start, running.outline) : passed;
      SampleRun.require(passed.containsAll(some));
    }
  }

  private static Object identity(Outcome outcome) {
    return outcome instanceof SampleRun.Free free ? free.key() : outcome;
  }

  private Result result(int index) {
    List<List<Outcome>> columns = tables.stream().map(table -> table.column(index)).toList();
    for (List<Outcome> column : columns) {
      for (Outcome outcome : column) {
        if (outcome instanceof SampleRun.Companion companion) {
          return new Follows(companion.seed());
        }
      }
    }
    boolean independent =
        columns.stream()
            .allMatch(
                column ->
                    !(column.get(0) instanceof SampleRun.Running)
                        && column.stream().map(Selection::identity).distinct().count() == 1);
    return independent ? new Independent() : new Updated(updated(index));
  }

  private Candidates updated(int index) {
    Candidates all = running.tainted.carried(root);
    for (Table table : tables) {
      all = all.and(explain(table, index));
    }
    return all;
  }

  private Candidates explain(Table table, int index) {
    List<Outcome> column = table.column(index);
    if (column.stream().allMatch(SampleRun.Running.class::isInstance)) {
      return Candidates.ALL;
    }
    if (samples.equals(TRUTHS)) {
      return logical(column.get(0), column.get(1));
    }
    Set<Operator> operators = EnumSet.of(Operator.MIN, Operator.MAX);
    operators.addAll(BY_COMPARISON);
    for (int i = 0; i < samples.size(); i++) {
      Sample sample = samples.get(i);
      Outcome outcome = column.get(i);
      double value;
      if (outcome instanceof SampleRun.Running) {
        value = sample.running();
      } else if (identity(outcome).equals(candidate)) {
        value = sample.candidate();
      } else if (outcome instanceof SampleRun.Free free
          && free.source() instanceof Expr.Apply literal
          && literal.function().matches("NaNf?")) {
        value = Double.NaN;
      } else {
        return Candidates.NONE;
      }
      operators.removeIf(operator -> Double.compare(value, apply(operator, sample)) != 0);
    }
    return new Candidates(operators, 0);
  }

  private static Candidates logical(Object ofFalse, Object ofTrue) {
    if (!(ofFalse instanceof SampleRun.Known a && ofTrue instanceof SampleRun.Known b)) {
      return Candidates.NONE;
    }
    boolean sets = a.value().equals(true);
    boolean keeps = b.value().equals(true);
    return sets
        ? Candidates.of(keeps ? Operator.OR : Operator.XOR)
        : keeps ? Candidates.ALL : Candidates.of(Operator.AND);
  }

  private static double apply(Operator operator, Sample sample) {
    return switch (operator) {
      case MIN -> Math.min(sample.running(), sample.candidate());
      case MAX -> Math.max(sample.running(), sample.candidate());
      default -> takes(operator, sample) ? sample.candidate() : sample.running();
    };
  }

  private static boolean takes(Operator operator, Sample sample) {
    return switch (operator) {
      case FIRST_MIN -> sample.candidate() < sample.running();
      case FIRST_MAX -> sample.candidate() > sample.running();
      case LAST_MIN -> sample.candidate() <= sample.running();
      default -> sample.candidate() >= sample.running();
    };
  }

  /**
   * Narrows the update to the operators that take the candidate just when all companions change.
   */
  private List<Result> withCompanions(List<Result> results) {
    if (!running.hasCompanions()) {
      return results;
    }
    List<Integer> followers = indices(results, Follows.class);
    List<Integer> leaders = indices(results, Updated.class);
    leaders.removeIf(index -> updated(index).isEmpty());
    SampleRun.require(
        leaders.size() == 1
            && !samples.equals(TRUTHS)
            && followers.size() == running.companions().size()
            && followers.stream().map(index -> results.get(index - 1)).distinct().count()
                == followers.size());
    int leader = leaders.get(0);
    Set<Operator> operators = EnumSet.copyOf(BY_COMPARISON);
    for (Table table : tables) {
      boolean filtered =
          table.column(leader).stream().allMatch(SampleRun.Running.class::isInstance);
      for (int follower : followers) {
        Outcome kept = new SampleRun.Companion(((Follows) results.get(follower - 1)).seed());
        List<Outcome> column = table.column(follower);
        List<Outcome> others = column.stream().filter(outcome -> !outcome.equals(kept)).toList();
        SampleRun.require(
            others.stream().allMatch(SampleRun.Free.class::isInstance)
                && others.stream().map(Selection::identity).distinct().count()
                    == (filtered ? 0 : 1));
        for (int i = 0; i < samples.size() && !filtered; i++) {
          Sample sample = samples.get(i);
          boolean changes = !column.get(i).equals(kept);
          operators.removeIf(operator -> takes(operator, sample) != changes);
        }
      }
    }
    List<Result> narrowed = new ArrayList<>(results);
    narrowed.set(leader - 1, new Updated(updated(leader).and(new Candidates(operators, 0))));
    return narrowed;
  }

  /** The columns of the results of one kind. Column 0 is the cell. */
  private static List<Integer> indices(List<Result> results, Class<? extends Result> kind) {
    List<Integer> columns = new ArrayList<>();
    for (int i = 0; i < results.size(); i++) {
      if (kind.isInstance(results.get(i))) {
        columns.add(i + 1);
      }
    }
    return columns;
  }
}
