package instdep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Colour and progress appear on terminals only. */
class TerminalTest {
  @Test
  void eachStreamCountsAlone() {
    assertThat(Terminal.of("", Map.of())).isEqualTo(Terminal.NONE);
    assertThat(Terminal.of("err", Map.of())).isEqualTo(new Terminal(false, false, true));
    assertThat(Terminal.of("out", Map.of("NO_COLOR", "")))
        .isEqualTo(new Terminal(true, true, false));
    assertThat(Terminal.of("out,err", Map.of("NO_COLOR", "1")))
        .isEqualTo(new Terminal(true, false, true));
    assertThat(Terminal.of("out,err", Map.of("TERM", "dumb")))
        .isEqualTo(new Terminal(true, false, false));
  }

  @Test
  void colourAddsNothingButColour() {
    String coloured = Run.on(new Terminal(true, true, false), Run.example("PrefixSums")).results();
    assertThat(coloured).contains("\033[1;31msequential\033[0m");
    assertThat(coloured.replaceAll("\033\\[[0-9;]*m", ""))
        .isEqualTo(Run.of(Run.example("PrefixSums")).results());
  }

  @Test
  void theBarNeverGoesBackAndClearsItself() {
    assertThat(progress(true))
        .isEqualTo("\r\033[Kwork [" + "#".repeat(15) + " ".repeat(15) + "] 50%\r\033[K");
    assertThat(progress(false)).isEmpty();
  }

  private static String progress(boolean terminal) {
    StringWriter err = new StringWriter();
    try (ProgressBar bar =
        new ProgressBar(
            new Console(
                new PrintWriter(new StringWriter()),
                java.io.OutputStream.nullOutputStream(),
                new PrintWriter(err),
                false,
                false,
                terminal),
            "work",
            0)) {
      bar.advance(2, 4);
      bar.advance(1, 4);
    }
    return err.toString();
  }
}
