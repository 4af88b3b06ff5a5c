package instdep.solver.logic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProverTest {
  private static final int BOX = 3;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2*x == 2*y + 1",
        "x == 4*s + 1, x == 6*t + 2",
        "27 <= 11*x + 13*y <= 45, -10 <= 7*x - 9*y <= 4",
        "0 <= x <= 1, 0 <= y <= 1, 0 <= z <= 1, x != y, y != z, x != z",
        "0 <= lo < hi, lo+hi >= 0 && 2*q <= lo+hi <= 2*q+1 || lo+hi < 0 && 2*q-1 <= lo+hi <= 2*q, q < lo || q >= hi",
        "x <= 9223372036854775807, x >= -9223372036854775807, 3*x < 5*y, 5*y < 3*x",
        "i*n + j == i2*n + j2, i < i2, 0 <= j < n, 0 <= j2 < n",
        "i*n + j == i2*n + j2, i != i2 || j != j2, 0 <= j < n, 0 <= j2 < n",
        "i*n + j == i2*m + j2, n == m, i < i2, 0 <= j < n, 0 <= j2 < m",
        "i*(hi-lo) + j == i2*(hi-lo) + j2, i < i2, lo <= j < hi, lo <= j2 < hi",
        "i*s == i2*s, i < i2, s != 0",
        "x == o + i*s, x == o + i2*s, i != i2, s != 0",
        "k < k2, w >= 1, 2*w*k <= x < 2*w*k + 2*w, 2*w*k2 <= x",
        "j*n + i == j2*n + i2, 0 <= i < i2 < n",
        "x == j*n + n + i, x == j2*n + i2, 0 <= i < i2 < n",
        "2*s*a == 2*s*b + s, s >= 1",
        "(i*n+j)*m + k == (i2*n+j2)*m + k2, i < i2, 0 <= j < n, 0 <= j2 < n, 0 <= k < m, 0 <= k2 < m",
        "(i*n+j)*m + k == (i2*n+j2)*m + k2, 0 <= j < j2 < n, 0 <= k < m, 0 <= k2 < m",
        "(i*n+j)*m + k == (i2*n+j2)*m + k2, 0 <= j < n, 0 <= j2 < n, 0 <= k < k2 < m",
        "s == n*m, i*s + j*m + k == i2*s + j2*m + k2, i < i2, 0 <= j < n, 0 <= j2 < n, 0 <= k < m, 0 <= k2 < m",
        "2*t == i*(i+1), 2*t2 == i2*(i2+1), t + j == t2 + j2, 0 <= j <= i < i2, 0 <= j2 <= i2",
        "0 <= i < m, 0 <= j < n, i*n + j >= m*n",
        "x*x < 0"
      })
  void refutes(String text) {
    assertThat(Prover.refutes(new Formulas().parse(text))).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "x + y == 3, x > y, y != 0; 3",
        "x == 7*s + 3, x == 5*t + 1; 31",
        "x < -2, y > x; 3",
        "i*n + j == i2*n + j2, 0 <= i < i2, 0 <= j <= n, 0 <= j2 <= n, n >= 2; 4",
        "i*s == i2*s, i < i2; 1",
        "x*y == 35, 1 < x < y; 7",
        "x*x == 49; 7",
        "x*y*z == 12, x > 1, y > 1, z > 1; 3"
      })
  void findsSmallModels(String text, long bound) {
    List<Formula> formulas = new Formulas().parse(text);
    Map<Symbol, Long> model = Prover.model(formulas).orElseThrow();
    assertThat(holds(formulas, model)).isTrue();
    assertThat(model.values()).allMatch(value -> Math.abs(value) <= bound);
    assertThat(Prover.refutes(formulas)).isFalse();
  }

  /** Symbols in upper case are eliminated. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "lo <= I < hi, x == I + 1; lo < x <= hi",
        "0 <= I <= n, I != n, x == I; 0 <= x < n",
        "0 <= n, n >= 0 && 2*Q <= n <= 2*Q+1 || n < 0 && 2*Q-1 <= n <= 2*Q, x < Q; 0 <= n, 2*x + 2 <= n",
        "M == a && a <= b || M == b && b < a, x < M; x < a, x < b",
        "M == a && a >= b || M == b && b > a, x < M; x < a || x < b",
        "x == I*n + J, 0 <= I < m, 0 <= J < n, n >= 1; 0 <= x < m*n, n >= 1, m >= 1"
      })
  void projects(String text, String expected) {
    Formulas reader = new Formulas();
    List<Formula> projected =
        Prover.project(
            reader.parse(text), symbol -> Character.isLowerCase(symbol.name().charAt(0)));
    List<Formula> wanted = reader.parse(expected);
    assertThat(Prover.implies(projected, Formula.and(wanted))).as("%s", projected).isTrue();
    assertThat(Prover.implies(wanted, Formula.and(projected))).as("%s", projected).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "s > 0, s*a < s*b, s*b < s*a + s; true",
        "s*a > s*b, s*a < s*b + s + 1; false",
        "s*a < s*b, a > b; false",
        "s > 0, f == 0 && i == s*a || f != 0 && i == s*b, 0 < i < s; true",
        "s > 0, f == 0 && i == s*a || f != 0 && i == b, 0 < i < s; false"
      })
  void knowsTheMultiplesOfAStep(String text, boolean refuted) {
    List<Formula> formulas = new Formulas().parse(text);
    List<Symbol> step = new ArrayList<>();
    formulas.get(0).forEachSymbol(step::add);
    step.removeIf(symbol -> !symbol.name().equals("s"));
    assertThat(Prover.refutesLinearly(formulas, step, () -> {})).isEqualTo(refuted);
  }

  @Test
  void irrelevantDisjunctionsDoNotMultiply() {
    String noise =
        IntStream.range(0, 25)
            .mapToObj(i -> ", a" + i + " == x + 1 || a" + i + " == x + 2")
            .collect(Collectors.joining());
    assertThat(Prover.refutes(new Formulas().parse("0 <= x <= 1, x != 0, x != 1" + noise)))
        .isTrue();
  }

  @Property(tries = 1500, seed = "1")
  void agreesWithBruteForce(@ForAll long seed) {
    Random random = new Random(seed);
    boolean linear = random.nextInt(3) > 0;
    boolean boxed = random.nextBoolean();
    List<Symbol> symbols = List.of(new Symbol("x"), new Symbol("y"), new Symbol("z"));
    List<Formula> formulas = new ArrayList<>();
    for (int i = random.nextInt(5); i >= 0; i--) {
      formulas.add(formula(random, symbols, linear, 2));
    }
    if (boxed) {
      symbols.forEach(
          symbol ->
              formulas.add(
                  Formula.and(
                      Formula.le(Term.of(-BOX), Term.of(symbol)),
                      Formula.le(Term.of(symbol), Term.of(BOX)))));
    }
    Symbol dropped = symbols.get(random.nextInt(3));
    List<Formula> projected = Prover.project(formulas, symbol -> symbol != dropped);
    assertThat(projected).noneMatch(formula -> formula.mentions(dropped::equals));
    boolean satisfiable = false;
    int side = 2 * BOX + 1;
    for (long n = 0; n < side * side * side; n++) {
      Map<Symbol, Long> point =
          Map.of(
              symbols.get(0),
              n % side - BOX,
              symbols.get(1),
              n / side % side - BOX,
              symbols.get(2),
              n / side / side - BOX);
      if (holds(formulas, point)) {
        satisfiable = true;
        assertThat(holds(projected, point)).as("%s gave %s", formulas, projected).isTrue();
      }
    }
    boolean refuted = Prover.refutes(formulas);
    Optional<Map<Symbol, Long>> model = Prover.model(formulas);
    assertThat(Prover.refutesLinearly(formulas, symbols, () -> {}) && satisfiable)
        .as("refuted linearly %s", formulas)
        .isFalse();
    assertThat(refuted && (satisfiable || model.isPresent())).as("refuted %s", formulas).isFalse();
    model.ifPresent(point -> assertThat(holds(formulas, point)).isTrue());
    if (linear) {
      assertThat(refuted || model.isPresent()).as("decided %s", formulas).isTrue();
    }
  }

  private static Formula formula(Random random, List<Symbol> symbols, boolean linear, int depth) {
    if (depth > 0 && random.nextInt(3) == 0) {
      List<Formula> parts =
          List.of(
              formula(random, symbols, linear, depth - 1),
              formula(random, symbols, linear, depth - 1));
      return depth == 2 ? Formula.or(parts) : Formula.and(parts);
    }
    Term term = Term.of(random.nextInt(13) - 6);
    for (int i = random.nextInt(3); i >= 0; i--) {
      Term monomial = Term.of(symbols.get(random.nextInt(3)));
      while (!linear && monomial.degree() < 3 && random.nextInt(3) == 0) {
        monomial = monomial.times(Term.of(symbols.get(random.nextInt(3))));
      }
      term = term.plusMultiple(monomial, random.nextInt(11) - 5);
    }
    return Formula.atom(Formula.Relation.values()[Math.max(0, random.nextInt(5) - 2)], term);
  }

  private static boolean holds(List<Formula> formulas, Map<Symbol, Long> point) {
    return Formula.and(formulas).substitute(symbol -> Term.of(point.get(symbol))).isTrue();
  }
}
