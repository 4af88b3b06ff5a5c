package instdep.parallelizer;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.api.Need;
import instdep.parallelizer.fork.Settings;
import instdep.testkit.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Work that looks ordered, but is a reduction: it forks, and the program prints the same. */
class CarriedOutTest {
  /** The lines of the sites. The sums of Drb005 are quarters, so no order rounds them. */
  private static final Map<String, List<Integer>> SITES =
      Map.of(
          "cases/heap/SharedContainers.java", List.of(11, 16),
          "cases/loops/Drb005.java", List.of(11));

  @Test
  void appendsAndCollidingSumsGiveTheSameResult(@TempDir Path scratch) throws Exception {
    Map<String, String> before = new HashMap<>();
    Map<String, String> after = new HashMap<>();
    for (Map.Entry<String, List<Integer>> sites : SITES.entrySet()) {
      Path file = Transforms.ROOT.resolve(sites.getKey());
      String name = file.getFileName().toString();
      before.put(name, Files.readString(file));
      Parallelizer result =
          Transforms.transform(
              name, before.get(name), new Settings(Set.of(Need.Kind.REDUCTION), true));
      assertThat(result.outcomes())
          .filteredOn(outcome -> outcome.refusal().isEmpty())
          .filteredOn(
              outcome -> outcome.site().needs().stream().anyMatch(Need.Reduction.class::isInstance))
          .extracting(outcome -> outcome.site().position().line())
          .containsExactlyInAnyOrderElementsOf(sites.getValue());
      after.put(name, result.files().get(0).text());
    }
    assertThat(new Programs(after).run(scratch.resolve("after")))
        .hasSameSizeAs(SITES)
        .isEqualTo(new Programs(before).run(scratch.resolve("before")));
  }
}
