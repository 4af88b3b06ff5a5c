package instdep.solver.fixpoint;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.solver.fixpoint.Options.Strategy;
import instdep.solver.fixpoint.Solution.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The examples of Éluard's report. In a {@link Poset}, 0 is bottom and 1 is top. */
class ReportExamplesTest {
  private static final long INFINITY = Integer.MAX_VALUE;

  private final ConstraintSystem system = new ConstraintSystem();

  private record Range(long low, long high) {
    static final Range EMPTY = new Range(INFINITY, -INFINITY);

    Range within(long min, long max) {
      return Math.max(low, min) > Math.min(high, max)
          ? EMPTY
          : new Range(Math.max(low, min), Math.min(high, max));
    }
  }

  private static final Lattice<Range> RANGES =
      new Lattice<>() {
        @Override
        public Range bottom() {
          return Range.EMPTY;
        }

        @Override
        public boolean lessOrEqual(Range a, Range b) {
          return b.low <= a.low && a.high <= b.high;
        }

        @Override
        public Range join(Range a, Range b) {
          return new Range(Math.min(a.low, b.low), Math.max(a.high, b.high));
        }

        @Override
        public Range widen(Range previous, Range next) {
          return new Range(
              next.low < previous.low ? -INFINITY : next.low,
              next.high > previous.high ? INFINITY : next.high);
        }

        @Override
        public Range narrow(Range previous, Range next) {
          return new Range(
              previous.low == -INFINITY ? next.low : previous.low,
              previous.high == INFINITY ? next.high : previous.high);
        }
      };

  private Solution solve(Strategy strategy) {
    return system.solve(Options.DEFAULT.withStrategy(strategy));
  }

  private <V> Constraint<V> equate(Unknown<V> target, Unknown<V> input, UnaryOperator<V> f) {
    return system.equal(target, List.of(input), values -> f.apply(values.get(input)));
  }

  private <V> Constraint<V> equate(Unknown<V> target, V constant) {
    return system.equal(target, List.of(), values -> constant);
  }

  @ParameterizedTest
  @EnumSource
  void e1WideningEndsALoopAndNarrowingRecoversItsBound(Strategy strategy) {
    List<Unknown<Range>> x =
        Stream.of("init", "head", "body", "next", "exit")
            .map(name -> system.unknown(name, RANGES))
            .toList();
    equate(x.get(0), new Range(1, 1));
    system.equal(
        x.get(1),
        List.of(x.get(0), x.get(3)),
        values -> RANGES.join(values.get(x.get(0)), values.get(x.get(3))));
    equate(x.get(2), x.get(1), head -> head.within(-INFINITY, 100));
    equate(
        x.get(3),
        x.get(2),
        body -> body.equals(Range.EMPTY) ? body : new Range(body.low + 1, body.high + 1));
    equate(x.get(4), x.get(1), head -> head.within(101, INFINITY));
    assertThat(x)
        .map(system.solve(Options.DEFAULT.withStrategy(strategy).withoutNarrowing())::get)
        .containsExactly(
            new Range(1, 1),
            new Range(1, INFINITY),
            new Range(1, 100),
            new Range(2, 101),
            new Range(101, INFINITY));
    assertThat(x)
        .map(solve(strategy)::get)
        .containsExactly(
            new Range(1, 1),
            new Range(1, 101),
            new Range(1, 100),
            new Range(2, 101),
            new Range(101, 101));
  }

  @ParameterizedTest
  @EnumSource
  void e2ImpuritySpreadsToCallersAndRecursionAloneIsPure(Strategy strategy) {
    Map<String, List<String>> calls =
        Map.of(
            "f",
            List.of("g", "f"),
            "h",
            List.of("f"),
            "g",
            List.of(),
            "r",
            List.of("r", "s"),
            "s",
            List.of("s"));
    assertThat(
            Fixpoint.<String, Boolean>table(
                List.of("f", "h", "g", "r", "s"),
                calls::get,
                Lattices.booleans(),
                Options.DEFAULT.withStrategy(strategy),
                (method, impure) ->
                    method.equals("g") || calls.get(method).stream().anyMatch(impure::apply)))
        .contains(Map.of("f", true, "g", true, "h", true, "r", false, "s", false));
  }

  @ParameterizedTest
  @EnumSource
  void e3EveryEquationRunsEvenIfItsInputsNeverChange(Strategy strategy) {
    Unknown<String> x = system.unknown("x", Poset.TWO);
    Unknown<String> y = system.unknown("y", Poset.TWO);
    equate(x, "0");
    equate(y, x, value -> Poset.TWO.join(value, "1"));
    assertThat(solve(strategy).get(y)).isEqualTo("1");
  }

  @ParameterizedTest
  @CsvSource({"WORK_SET,true", "WORK_SET,false", "NESTED,true", "NESTED,false"})
  void e4AViolatedConstantProvesThatThereIsNoSolutionAndStopsTheRun(
      Strategy strategy, boolean equation) {
    Unknown<String> x = system.unknown("x", Poset.TWO);
    if (equation) {
      equate(x, "1");
    } else {
      system.atLeast(x, List.of(), values -> "1");
    }
    Constraint<String> low = equate(x, "0");
    equate(system.unknown("later", Poset.TWO), x, value -> value);
    Solution solution = solve(strategy);
    assertThat(solution.outcome()).isEqualTo(Outcome.NO_SOLUTION);
    assertThat(solution.violated()).containsExactly(low);
    assertThat(solution.evaluations()).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource
  void e5AFailedCheckMayMissALargerSolution(Strategy strategy) {
    Unknown<String> x = system.unknown("x", Poset.L5);
    List<Constraint<String>> equations =
        Stream.of("a", "b")
            .map(low -> equate(x, x, value -> Poset.L5.lessOrEqual(value, "c") ? low : "1"))
            .toList();
    Solution solution = solve(strategy);
    assertThat(solution.get(x)).isEqualTo("c");
    assertThat(solution.outcome()).isEqualTo(Outcome.UNKNOWN);
    assertThat(solution.violated()).isEqualTo(equations);
  }

  @ParameterizedTest
  @EnumSource
  void e5ContractionIsNotNecessary(Strategy strategy) {
    Unknown<String> x = system.unknown("x", Poset.L5);
    BinaryOperator<String> side = (low, value) -> Poset.L5.distance(value, "c") > 0 ? low : "1";
    Stream.of("a", "b").forEach(low -> equate(x, x, value -> side.apply(low, value)));
    assertThat(
            Poset.L5.contracts(
                value -> Poset.L5.meet(side.apply("a", value), side.apply("b", value))))
        .isFalse();
    assertThat(solve(strategy).outcome()).isEqualTo(Outcome.SOLVED);
    assertThat(solve(strategy).get(x)).isEqualTo("1");
  }

  @ParameterizedTest
  @EnumSource
  void e6WithoutContractionAnUnsolvableSystemStaysUnknown(Strategy strategy) {
    Unknown<String> x = system.unknown("x", Poset.L7);
    UnaryOperator<String> first = value -> Poset.L7.lessOrEqual(value, "c") ? "a" : "d";
    UnaryOperator<String> second = value -> Poset.L7.lessOrEqual(value, "c") ? "b" : "e";
    equate(x, x, first);
    equate(x, x, second);
    assertThat(Poset.L7.contracts(value -> Poset.L7.meet(first.apply(value), second.apply(value))))
        .isFalse();
    assertThat(solve(strategy).get(x)).isEqualTo("c");
    assertThat(solve(strategy).outcome()).isEqualTo(Outcome.UNKNOWN);
  }

  @Test
  void e7ContractionProvesNothingUntilEveryUnknownHasAnEquation() {
    Unknown<String> x = system.unknown("x", Poset.TWO);
    Unknown<String> y = system.unknown("y", Poset.TWO);
    system.atLeast(y, List.of(), values -> "0");
    equate(x, y, value -> value);
    system.atLeast(x, List.of(), values -> "1");
    assertThat(system.solve(Options.DEFAULT.assumingContraction()).outcome())
        .isEqualTo(Outcome.UNKNOWN);
    equate(y, "0");
    assertThat(system.solve().outcome()).isEqualTo(Outcome.UNKNOWN);
    assertThat(system.solve(Options.DEFAULT.assumingContraction()).outcome())
        .isEqualTo(Outcome.NO_SOLUTION);
  }

  /**
   * So the solver cannot work out contraction operator by operator, and takes it only on promise.
   */
  @Test
  void e8AJoinOfContractionsNeedNotContract() {
    Poset pentagon = Poset.PENTAGON;
    assertThat(pentagon.contracts(value -> value) && pentagon.contracts(value -> "c")).isTrue();
    assertThat(pentagon.contracts(value -> pentagon.join(value, "c"))).isFalse();
    Unknown<String> x = system.unknown("x", pentagon);
    equate(x, x, value -> pentagon.join(value, "c"));
    system.atLeast(x, List.of(), values -> "b");
    assertThat(system.solve().get(x)).isEqualTo("1");
  }

  private static final int[][] E9 = {{}, {}, {3, 8}, {1, 2, 3}, {4}, {4, 8}, {4, 5}, {5, 6}};

  @Test
  void e9ComponentsSettleInOrderFromTheirEntry() {
    List<Integer> order = new ArrayList<>();
    Fixpoint.<Integer, Boolean>table(
        IntStream.rangeClosed(1, 8).boxed().toList(),
        i -> Arrays.stream(E9[i - 1]).boxed().toList(),
        Lattices.booleans(),
        Options.DEFAULT.withStrategy(Strategy.WORK_SET),
        (i, table) -> !order.add(i));
    assertThat(order).startsWith(1, 2, 4).endsWith(7);
    assertThat(order.subList(2, 7)).containsExactlyInAnyOrder(3, 4, 5, 6, 8);
  }

  @Test
  void e9TheNestedSchedule() {
    Graph graph =
        new Graph(
            Arrays.stream(E9)
                .map(row -> Arrays.stream(row).map(i -> i - 1).toArray())
                .toArray(int[][]::new));
    assertThat(
            graph.components().stream()
                .map(component -> format(Nest.of(graph, component, new boolean[8], 0)))
                .collect(Collectors.joining(" ")))
        .isEqualTo("1 2 (4 5 (6 8) (3)) 7");
  }

  private static String format(Schedule schedule) {
    return schedule instanceof Nest nest
        ? "("
            + (nest.head() + 1)
            + nest.body().stream().map(inner -> " " + format(inner)).collect(Collectors.joining())
            + ")"
        : Integer.toString(((Schedule.Single) schedule).node() + 1);
  }

  @ParameterizedTest
  @CsvSource({"WORK_SET, i0 j1 k1", "SIMULTANEOUS, i0 j0 k0 j1 k1"})
  void e10ASequentialBatchCarriesAValueAroundACycle(Strategy strategy, String evaluations) {
    Map<String, String> inputs = Map.of("i", "k", "j", "i", "k", "j");
    List<String> log = new ArrayList<>();
    Fixpoint.<String, Boolean>table(
        List.of("i", "j", "k"),
        name -> List.of(inputs.get(name)),
        Lattices.booleans(),
        Options.DEFAULT.withStrategy(strategy),
        (name, table) -> {
          boolean input = table.apply(inputs.get(name));
          log.add(name + (input ? 1 : 0));
          return input || name.equals("i");
        });
    assertThat(String.join(" ", log)).isEqualTo(evaluations);
  }

  @Test
  void cutPointsAreFewest() {
    // Every cycle of the outer loop 0 1 2 3 passes through the head of the inner loop 1 2.
    Graph graph = new Graph(new int[][] {{3, 4}, {0, 2}, {1}, {1}, {}});
    boolean[] cut = new boolean[5];
    graph.orderAndCut(new int[] {0, 1, 2, 3}, cut);
    assertThat(cut).containsExactly(false, true, false, false, false);
  }

  @Test
  void aMeetWaitsForBothOperands() {
    List<Unknown<String>> x =
        Stream.of("x", "y", "z").map(name -> system.unknown(name, Poset.L5)).toList();
    equate(x.get(1), "a");
    system.equalToMeet(x.get(0), x.get(1), x.get(2));
    assertThat(system.solve().evaluations()).isEqualTo(1);
    equate(x.get(2), "c");
    assertThat(system.solve().get(x.get(0))).isEqualTo("a");
  }
}
