package instdep.tracer;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.api.Codebase;
import instdep.api.Input;
import instdep.api.Instdep;
import instdep.api.internal.Internals;
import instdep.tracer.check.WitnessReplay;
import instdep.tracer.instrument.Instrumented;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A witness is found in a run that has it, and missed in one that has not. */
class WitnessReplayTest {
  /** Anybody may call {@code work}, so its loop has a witness whatever {@code main} passes. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      if (on) a[i + 1] = a[i];  | true  | true
      if (on) a[i + 1] = a[i];  | false | false
      if (on) shift(a, i);      | true  | true
      if (on) shift(a, i);      | false | false
      if (on) x = 3 * x + i;    | true  | true
      if (on) x = 3 * x + i;    | false | false
      """)
  void replays(String body, boolean on, boolean inTheRun) {
    String text =
        """
        class P {
          private static void shift(int[] a, int i) { a[i + 1] = a[i]; }
          static int work(int[] a, boolean on) {
            int x = 1;
            for (int i = 0; i < 6; i++) { %s }
            return x;
          }
          public static void main(String[] args) { work(new int[9], %s); }
        }"""
            .formatted(body, on);
    Codebase codebase = Instdep.create().read(Input.ofText("P.java", text));
    WitnessReplay replay = new WitnessReplay(codebase.analyze());
    Instrumented.of(Trials.JAVAC, Internals.program(codebase).files())
        .run("P", List.of(), List.of(replay), Trials.LIMITS);
    assertThat(replay.found() > 0).as("found").isEqualTo(inTheRun);
    assertThat(replay.missing().isEmpty()).as("none missing").isEqualTo(inTheRun);
  }
}
