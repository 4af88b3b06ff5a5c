package instdep.tracer;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.model.Workers;
import instdep.testkit.random.Families;
import instdep.testkit.random.Genome;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * No run of a random program contradicts the analysis, and none prints anything else once it is
 * transformed. docs/check.md lists the system properties.
 */
class RandomProgramsTest {
  private static final int PROGRAMS = Integer.getInteger("instdep.programs", 200);
  private static final long FIRST_SEED = Long.getLong("instdep.seed", 0);
  private static final String FAMILY = System.getProperty("instdep.family", "");
  private static final boolean SHRINK = Boolean.getBoolean("instdep.shrink");
  private static final Path KEPT =
      Path.of(System.getProperty("instdep.root"), "target", "random-programs");
  private static final int BATCH = 50;

  /** The programs take turns with {@code System.out}. */
  private final PrintStream out = System.out;

  private final Tally tally = new Tally();
  private final AtomicInteger finished = new AtomicInteger();

  @Test
  void runsAgreeWithTheAnalysisAndTheTransformation() {
    List<String> failed =
        Workers.map(
                IntStream.iterate(0, i -> i < PROGRAMS, i -> i + BATCH).boxed().toList(),
                this::runBatch)
            .stream()
            .flatMap(List::stream)
            .toList();
    tally.count("programs failed", failed.size());
    out.println(tally);
    assertThat(failed).as("the failing programs, which are kept in " + KEPT).isEmpty();
    assertThat(tally.get("programs traced")).isEqualTo(PROGRAMS);
  }

  private List<String> runBatch(int from) {
    List<Genome> genomes =
        LongStream.range(FIRST_SEED + from, FIRST_SEED + Math.min(from + BATCH, PROGRAMS))
            .mapToObj(
                seed ->
                    Genome.of(FAMILY.isEmpty() ? Families.of(seed) : Families.named(FAMILY), seed))
            .toList();
    List<String> failed = Batch.run(genomes, tally).stream().map(this::report).toList();
    int done = finished.addAndGet(genomes.size());
    if (done % (5 * BATCH) == 0) {
      Duration spent = ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
      out.println(done + " of " + PROGRAMS + " programs, " + spent.toSeconds() + " s of CPU");
    }
    return failed;
  }

  private String report(Trial failed) {
    Trial trial = SHRINK ? shrink(failed) : failed;
    Path directory = KEPT.resolve(trial.genome.family().name());
    try {
      for (Map.Entry<String, String> file : trial.program.files().entrySet()) {
        Path path = directory.resolve(file.getKey());
        Files.createDirectories(path.getParent());
        Files.writeString(path, file.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    trial.failures.stream()
        .limit(3)
        .forEach(
            failure ->
                out.println(
                    "FAILED " + trial.genome + ": " + failure.kind() + ": " + failure.message()));
    return trial.genome.toString();
  }

  /** The smallest program that still fails in the same way. */
  private static Trial shrink(Trial failed) {
    String kind = failed.failures.get(0).kind();
    Genome smallest =
        failed.genome.shrink(
            genome ->
                Batch.run(List.of(genome), new Tally()).stream()
                    .anyMatch(trial -> trial.failures.get(0).kind().equals(kind)));
    return Batch.run(List.of(smallest), new Tally()).stream().findFirst().orElse(failed);
  }
}
