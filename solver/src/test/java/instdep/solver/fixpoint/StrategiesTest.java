package instdep.solver.fixpoint;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.solver.fixpoint.Options.Strategy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StrategiesTest {
  /** Sets of up to six elements, as bits. */
  private static final Lattice.WithMeet<Integer> BITS =
      new Lattice.WithMeet<>() {
        @Override
        public Integer bottom() {
          return 0;
        }

        @Override
        public boolean lessOrEqual(Integer a, Integer b) {
          return (a & ~b) == 0;
        }

        @Override
        public Integer join(Integer a, Integer b) {
          return a | b;
        }

        @Override
        public Integer meet(Integer a, Integer b) {
          return a & b;
        }

        @Override
        public boolean isTop(Integer value) {
          return value == 63;
        }
      };

  private record Rule(
      int target, int operator, int left, int right, int constant, boolean equality) {
    int apply(int a, int b) {
      return switch (operator) {
        case 0 -> a & b;
        case 1 -> a | b;
        case 2 -> (a << 1) & 63;
        case 3 -> (a & constant) == 0 ? 0 : b;
        default -> constant;
      };
    }
  }

  @Property(tries = 600, seed = "1")
  void everyStrategyMatchesNaiveIteration(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(random.nextBoolean() ? 6 : 80);
    List<Rule> rules = new ArrayList<>();
    for (int i = random.nextInt(3 * size); i >= 0; i--) {
      int operator = random.nextInt(5);
      rules.add(
          new Rule(
              random.nextInt(size),
              operator,
              random.nextInt(size),
              random.nextInt(size),
              1 << random.nextInt(6),
              operator == 0 || random.nextInt(8) == 0));
    }
    int[] naive = new int[size];
    for (int round = 0; round <= 6 * size; round++) {
      rules.forEach(rule -> naive[rule.target] |= rule.apply(naive[rule.left], naive[rule.right]));
    }
    boolean holds =
        rules.stream()
            .allMatch(
                rule ->
                    !rule.equality
                        || naive[rule.target] == rule.apply(naive[rule.left], naive[rule.right]));

    ConstraintSystem system = new ConstraintSystem();
    List<Unknown<Integer>> x =
        IntStream.range(0, size).mapToObj(i -> system.unknown(i, BITS)).toList();
    for (Rule rule : rules) {
      List<Unknown<Integer>> inputs = List.of(x.get(rule.left), x.get(rule.right));
      Function<Values, Integer> side =
          values -> rule.apply(values.get(inputs.get(0)), values.get(inputs.get(1)));
      if (rule.operator == 0) {
        system.equalToMeet(x.get(rule.target), inputs.get(0), inputs.get(1));
      } else if (rule.equality) {
        system.equal(x.get(rule.target), inputs, side);
      } else {
        system.atLeast(x.get(rule.target), inputs, side);
      }
    }
    for (Strategy strategy : Strategy.values()) {
      Solution solution = system.solve(Options.DEFAULT.withStrategy(strategy));
      assertThat(x.stream().mapToInt(solution::get).toArray()).as("%s", strategy).isEqualTo(naive);
      assertThat(solution.isSolved()).isEqualTo(holds);
    }
  }

  @ParameterizedTest
  @EnumSource
  void solvesOneHugeComponentWithoutRecursion(Strategy strategy) {
    int size = 100_000;
    ConstraintSystem system = new ConstraintSystem();
    List<Unknown<Boolean>> x =
        IntStream.range(0, size).mapToObj(i -> system.unknown(i, Lattices.booleans())).toList();
    system.atLeast(x.get(0), List.of(), values -> true);
    for (int i = 0; i < size; i++) {
      Unknown<Boolean> before = x.get((i + size - 1) % size);
      Unknown<Boolean> after = x.get((i + 1) % size);
      system.atLeast(
          x.get(i), List.of(before, after), values -> values.get(before) || values.get(after));
    }
    Solution solution = system.solve(Options.DEFAULT.withStrategy(strategy));
    assertThat(x).allMatch(solution::get);
    assertThat(solution.evaluations()).isLessThan(3L * size);
  }

  @Test
  void theBudgetStopsAnEndlessAscent() {
    assertThat(
            Fixpoint.of(
                Lattices.<Integer>sets(),
                Options.DEFAULT.withBudget(20),
                set -> Set.of(set.size())))
        .isEmpty();
    assertThat(
            Fixpoint.of(
                Lattices.<Integer>sets(),
                Options.DEFAULT.withBudget(20),
                set -> Set.of(set.size() % 3)))
        .contains(Set.of(0, 1, 2));
  }

  @Test
  void componentsComeAfterWhatTheyDependOn() {
    Map<String, List<String>> calls =
        Map.of(
            "main",
            List.of("even", "print"),
            "even",
            List.of("odd"),
            "odd",
            List.of("even", "leaf"),
            "leaf",
            List.of());
    List<String> methods = List.of("main", "even", "odd", "leaf");
    assertThat(Component.inOrder(methods, calls::get))
        .containsExactly(
            new Component<>(List.of("leaf"), false),
            new Component<>(List.of("even", "odd"), true),
            new Component<>(List.of("main"), false));
    Map<String, Set<String>> reached =
        Fixpoint.<String, Set<String>>table(
                methods,
                calls::get,
                Lattices.sets(),
                Options.DEFAULT,
                (method, table) ->
                    calls.get(method).stream()
                        .map(table)
                        .reduce(Set.of(method), Lattices.<String>sets()::join))
            .orElseThrow();
    assertThat(reached.get("even")).containsExactlyInAnyOrder("even", "odd", "leaf");
  }
}
