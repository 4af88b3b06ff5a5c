package instdep.testkit.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class GenomeTest {
  private static boolean sorts(Genome genome) {
    return genome.program().source().contains("Arrays.sort");
  }

  @Test
  void shrinksToOneKernelThatKeepsTheFeature() {
    Genome large =
        LongStream.range(0, 500)
            .mapToObj(seed -> Genome.of(new Shapes(), seed))
            .filter(genome -> genome.genes().size() > 2 && sorts(genome))
            .findFirst()
            .orElseThrow();
    assertThat(large.shrink(GenomeTest::sorts).program().source())
        .contains("Arrays.sort", "work1")
        .doesNotContain("work2");
  }

  @Test
  void templatesRememberTheirChoices() {
    assertThat(
            new Template(new Choices(List.of(1, 0, 1, 2)))
                .expand("«T=int¦long» «T?Integer¦Long» «T» ««a¦b»¦c»«U:x¦y¦z» «U?p¦q» «U»"))
        .isEqualTo("long Long long b q z");
  }
}
