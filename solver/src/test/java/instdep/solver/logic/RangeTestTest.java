package instdep.solver.logic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RangeTestTest {
  /** Two bands of blocks, of heights h and H, with a place for a constant at each {@code %d}. */
  private static final String BANDS =
      "(D*b*n + H*x + I*w + J) - (c*b*n + h*x + i*w + j) + %d == 0, 0 <= c < D + %d, b > %d,"
          + " h <= b + %d, h <= e - b*c, h == b + %4$d || h == e - b*c, H <= b, H <= e - b*D, H == b || H == e - b*D,"
          + " 0 <= i < h + %d, 0 <= j < w + %d, %d <= I < H, %d <= J < w";

  private static final List<String> VARYING = List.of("J", "I", "j", "i", "H", "h", "D", "c");

  /** The first formula is the equality to refute. */
  private static Optional<List<Formula>> test(List<Formula> formulas, boolean mayAssume) {
    Set<Symbol> symbols = new HashSet<>();
    Formula.and(formulas).forEachSymbol(symbols::add);
    return RangeTest.nonZero(
        ((Formula.Atom) formulas.get(0)).term(),
        formulas.subList(1, formulas.size()),
        VARYING.stream()
            .flatMap(name -> symbols.stream().filter(symbol -> symbol.name().equals(name)))
            .toList(),
        mayAssume ? predicates -> true : null);
  }

  @Test
  void findsThatABandMustFitInItsRows() {
    Formulas parser = new Formulas();
    List<Formula> formulas = parser.parse(BANDS.formatted(0, 0, 0, 0, 0, 0, 0, 0));
    assertThat(test(formulas, false)).isEmpty();
    List<Formula> expected = parser.parse("x >= 0, x + w <= n");
    assertThat(test(formulas, true).orElseThrow()).containsExactlyInAnyOrderElementsOf(expected);
    formulas.addAll(expected);
    assertThat(test(formulas, false)).contains(List.of());
  }

  @Test
  void noModelMeetsWhatItAssumes() {
    Random random = new Random(1);
    int proved = 0;
    for (int round = 0; round < 50; round++) {
      Object[] offsets = random.ints(8, -2, 3).map(offset -> offset / 2).boxed().toArray();
      String text = BANDS.formatted(offsets);
      List<Formula> formulas = new Formulas().parse(text);
      Optional<List<Formula>> assumed = test(formulas, true);
      if (assumed.isPresent()) {
        proved++;
        formulas.addAll(assumed.get());
        assertThat(Prover.model(formulas)).as("%s given %s", text, assumed).isEmpty();
      }
    }
    assertThat(proved).isGreaterThan(10);
  }
}
