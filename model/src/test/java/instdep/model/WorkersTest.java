package instdep.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The ordered parallel map. */
class WorkersTest {
  private static final List<Integer> NUMBERS = IntStream.range(0, 1000).boxed().toList();

  private static int depth(int n) {
    return n == 0 ? 0 : depth(n - 1) + 1;
  }

  @Test
  void keepsTheOrder() {
    assertThat(Workers.map(NUMBERS, n -> -n)).isEqualTo(NUMBERS.stream().map(n -> -n).toList());
  }

  @Test
  void keepsTheOrderWhicheverStartsFirst() {
    assertThat(Workers.largestFirst(NUMBERS, n -> n % 7, n -> n)).isEqualTo(NUMBERS);
  }

  @Test
  void startsWithTheLargest() {
    assertThatThrownBy(
            () ->
                Workers.largestFirst(
                    NUMBERS,
                    n -> n % 7,
                    n -> {
                      throw new IllegalStateException("at " + n);
                    }))
        .hasMessage("at 6");
  }

  @Test
  void throwsTheEarliestFailure() {
    assertThatThrownBy(
            () ->
                Workers.map(
                    NUMBERS,
                    n -> {
                      if (n >= 500) {
                        throw new IllegalStateException("at " + n);
                      }
                      return n;
                    }))
        .hasMessage("at 500");
  }

  @Test
  void hasADeepStack() {
    assertThat(Workers.call(() -> depth(1_000_000))).isEqualTo(1_000_000);
  }
}
