package instdep.tracer;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.testkit.random.RandomProgram;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Shrinkable;
import org.junit.jupiter.api.Test;

class BatchTest {
  private static boolean sorts(Shrinkable<List<RandomProgram>> batch) {
    return batch.value().stream().anyMatch(program -> program.source().contains("Arrays.sort"));
  }

  @Test
  void shrinksToOneSmallProgramThatKeepsTheFeature() {
    Shrinkable<List<RandomProgram>> batch = Batch.of(0, 50);
    assertThat(sorts(batch)).isTrue();
    for (var smaller = Optional.of(batch);
        smaller.isPresent();
        smaller = batch.shrink().filter(BatchTest::sorts).findFirst()) {
      assertThat(smaller.get().distance()).isLessThanOrEqualTo(batch.distance());
      batch = smaller.get();
    }
    assertThat(batch.value()).hasSize(1);
    assertThat(batch.value().get(0).source()).contains("work1").doesNotContain("work2");
  }
}
