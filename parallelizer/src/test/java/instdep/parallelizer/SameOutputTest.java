package instdep.parallelizer;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.api.Need;
import instdep.parallelizer.fork.Settings;
import instdep.testkit.Programs;
import instdep.testkit.random.RandomProgram;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Transformed programs compile without warnings, and print what the originals print. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SameOutputTest {
  static final String SHAPES = "parallelizer/src/test/resources/instdep/parallelizer/programs";

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"examples", "cases", SHAPES})
  void withForksForcedAndWithout(String directory) throws Exception {
    Programs programs = Programs.under(Transforms.ROOT.resolve(directory));
    check(programs, Transforms.EAGER, "-Xlint:all");
    Programs changed = check(programs, Transforms.DEFAULT, "-Xlint:all");
    assertThat(Transforms.transformed(changed, Transforms.DEFAULT).texts())
        .as("changed by a second run")
        .isEmpty();
  }

  /** Only a sum that is really cut into slices keeps the ones that would each round away. */
  @Test
  void aForcedForkDoesRun() throws Exception {
    Programs sum =
        new Programs(
            Map.of(
                "Sum.java",
                """
                public class Sum {
                  public static void main(String[] args) {
                    double[] a = new double[4096];
                    java.util.Arrays.fill(a, 1);
                    a[0] = 1e16;
                    double total = 0;
                    for (int i = 0; i < a.length; i++) total += a[i];
                    System.out.print(total > 1e16);
                  }
                }
                """));
    Settings eager = new Settings(Set.of(Need.Kind.REDUCTION), true);
    assertThat(sum.run(scratch.resolve("before")).values()).containsExactly("false");
    assertThat(Transforms.transformed(sum, eager).run(scratch.resolve("after")).values())
        .containsExactly("true");
  }

  /** The system property {@code instdep.programs} asks for more. */
  @Test
  void randomPrograms() throws Exception {
    Map<String, String> texts = new TreeMap<>();
    for (int seed = 0; seed < Integer.getInteger("instdep.programs", 40); seed++) {
      RandomProgram program = RandomProgram.of(seed);
      texts.put(program.fileName(), program.source());
    }
    check(new Programs(texts), Transforms.EAGER, "-Xlint:unchecked,rawtypes,serial,static");
  }

  private Programs check(Programs programs, Settings settings, String lint) throws Exception {
    Programs changed = Transforms.transformed(programs, settings);
    assertThat(changed.texts().size())
        .as("programs that change")
        .isGreaterThan(programs.texts().size() / 4);
    Path directory = scratch.resolve("eager-" + settings.eager());
    Map<String, String> expected =
        programs.among(changed).run(directory.resolve("before"), "-Xlint:none");
    changed
        .run(directory.resolve("after"), lint)
        .forEach(
            (name, output) ->
                assertThat(output).as(changed.texts().get(name)).isEqualTo(expected.get(name)));
    return changed;
  }
}
