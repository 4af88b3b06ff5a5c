package instdep.tracer;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.api.Codebase;
import instdep.api.Input;
import instdep.api.Method;
import instdep.testkit.random.RandomProgram;
import instdep.tracer.check.Claims;
import instdep.tracer.check.Report;
import instdep.tracer.run.Ending;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/** No run of a random program contradicts the analysis. */
class RandomProgramsTest {
  private static final int PROGRAMS = Integer.getInteger("instdep.programs", 200);
  private static final int BATCH = 50;

  private long nextSeed = Long.getLong("instdep.seed", 0);
  private final List<Report.Seen> proved = new ArrayList<>();
  private final List<Report.Seen> unproved = new ArrayList<>();
  private int programs;

  /** Sets the number of batches. */
  static final class Tries implements AroundPropertyHook {
    @Override
    public PropertyExecutionResult aroundProperty(
        PropertyLifecycleContext context, PropertyExecutor property) {
      context.attributes().setTries((PROGRAMS + BATCH - 1) / BATCH);
      return property.execute();
    }
  }

  @Provide
  Arbitrary<List<RandomProgram>> batches() {
    return Arbitraries.fromGenerator(
        unused -> {
          nextSeed += BATCH;
          return Batch.of(nextSeed - BATCH, BATCH);
        });
  }

  @Property(shrinking = ShrinkingMode.FULL, edgeCases = EdgeCasesMode.NONE)
  @AddLifecycleHook(Tries.class)
  void runsAgreeWithTheAnalysis(@ForAll("batches") List<RandomProgram> batch) {
    for (Report report :
        Trials.check(
            batch.stream()
                .map(program -> Input.ofText(program.fileName(), program.source()))
                .toList(),
            RandomProgramsTest::claims)) {
      assertThat(report.contradictions()).isEmpty();
      assertThat(report.ending().kind())
          .as("%s: %s", report.mainClass(), report.ending().text())
          .isEqualTo(Ending.Kind.RETURNED);
      programs++;

      report.sites().stream()
          .filter(site -> site.method().contains(".work"))
          .forEach(site -> (site.isProved() ? proved : unproved).add(site.seen()));
    }
  }

  /**
   * The helpers that build and print the data recur in every program, so most programs are analysed
   * in their kernels alone. Invariants cost ten times the verdicts.
   */
  private static Claims claims(Codebase codebase, int position) {
    List<String> kernels =
        codebase.methods().stream()
            .map(Method::name)
            .filter(name -> name.contains(".work"))
            .toList();
    return Checker.claims(codebase, position % 10 == 0 ? List.of() : kernels, position == 0);
  }

  @AfterProperty
  void reportPrecision() {
    int hits = Collections.frequency(proved, Report.Seen.NO_CONFLICT);
    int clean = hits + Collections.frequency(unproved, Report.Seen.NO_CONFLICT);
    System.out.printf(
        Locale.ROOT,
        "%d programs, %d sites in their kernels, %d proved; %d ran and never conflicted, and %d of those are proved (%.1f%%)%n",
        programs,
        proved.size() + unproved.size(),
        proved.size(),
        clean,
        hits,
        100.0 * hits / clean);
  }
}
