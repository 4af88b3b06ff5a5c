package instdep.solver.logic;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.z3.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Holds each of the prover's claims against Z3, on random formulas over unbounded integers. {@code
 * -Dinstdep.formulas=N} gives a longer run.
 */
class ProverOracleTest {
  private static final int ROUNDS = Integer.getInteger("instdep.formulas", 100);

  /** Kinds of formula, with the least share of Z3's refutations that the prover must find too. */
  enum Kind {
    DIFFERENCES(1, 1, 1),
    LINEAR(12, 1, 0.95),
    NEAR_OVERFLOW(1L << 40, 1, 0.3),
    PRODUCTS(2, 2, 0.8);

    final long coefficients;
    final int degree;
    final double share;

    Kind(long coefficients, int degree, double share) {
      this.coefficients = coefficients;
      this.degree = degree;
      this.share = share;
    }
  }

  @ParameterizedTest
  @EnumSource
  void z3ConfirmsEveryClaim(Kind kind) {
    int unsatisfiable = 0;
    int refuted = 0;
    int models = 0;
    try (Z3 z3 = new Z3()) {
      for (int seed = 0; seed < ROUNDS; seed++) {
        Writer writer = new Writer(kind, new Random(31L * seed + kind.ordinal()));
        List<Formula> formulas = writer.conjunction();
        Status status = z3.check(formulas);
        unsatisfiable += status == Status.UNSATISFIABLE ? 1 : 0;
        if (Prover.refutes(formulas)) {
          assertThat(status).as("refuted %s", formulas).isNotEqualTo(Status.SATISFIABLE);
          refuted++;
          continue;
        }
        Optional<Map<Symbol, Long>> model = Prover.model(formulas);
        if (model.isPresent()) {
          List<Formula> pinned = new ArrayList<>(formulas);
          model
              .get()
              .forEach((symbol, value) -> pinned.add(Formula.eq(Term.of(symbol), Term.of(value))));
          assertThat(z3.check(pinned)).as("%s", pinned).isEqualTo(Status.SATISFIABLE);
          models++;
        }
        Formula goal = writer.formula(1);
        if (Prover.implies(formulas, goal)) {
          assertFollows(z3, formulas, goal);
        }
        List<Symbol> dropped = writer.symbols.subList(0, 1 + seed % 2);
        assertFollows(
            z3,
            formulas,
            Formula.and(Prover.project(formulas, symbol -> !dropped.contains(symbol))));
      }
    }
    assertThat(models).isGreaterThan(ROUNDS / 10);
    assertThat(unsatisfiable).isGreaterThan(ROUNDS / 10);
    assertThat(refuted).isGreaterThanOrEqualTo((int) (kind.share * unsatisfiable));
  }

  private static void assertFollows(Z3 z3, List<Formula> facts, Formula goal) {
    assertThat(z3.check(List.of(Formula.and(facts), goal.not())))
        .as("%s from %s", goal, facts)
        .isNotEqualTo(Status.SATISFIABLE);
  }

  private static final class Writer {
    private final Kind kind;
    private final Random random;
    private final List<Symbol> symbols;

    Writer(Kind kind, Random random) {
      this.kind = kind;
      this.random = random;
      this.symbols =
          IntStream.range(0, random.nextInt(2, 7)).mapToObj(i -> new Symbol("x" + i)).toList();
    }

    List<Formula> conjunction() {
      return Stream.generate(() -> formula(2))
          .limit(random.nextInt(2, 3 * symbols.size() + 1))
          .toList();
    }

    Formula formula(int depth) {
      if (depth > 0 && random.nextInt(4) == 0) {
        List<Formula> parts =
            Stream.generate(() -> formula(depth - 1)).limit(random.nextInt(2, 4)).toList();
        return depth == 2 ? Formula.or(parts) : Formula.and(parts);
      }
      Term term = Term.of(random.nextLong(-4 * kind.coefficients, 4 * kind.coefficients + 1));
      for (int i = random.nextInt(1, 3); i >= 0; i--) {
        Term monomial = symbol();
        if (kind.degree > 1 && random.nextInt(4) == 0) {
          monomial = monomial.times(symbol());
        }
        long size = random.nextLong(1, (random.nextBoolean() ? 1 : kind.coefficients) + 1);
        term = term.plusMultiple(monomial, random.nextBoolean() ? size : -size);
      }
      return Formula.atom(Formula.Relation.values()[Math.max(0, random.nextInt(7) - 4)], term);
    }

    private Term symbol() {
      return Term.of(symbols.get(random.nextInt(symbols.size())));
    }
  }
}
