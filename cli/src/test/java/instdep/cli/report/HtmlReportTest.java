package instdep.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import instdep.cli.Run;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page stands alone, and works in a real browser. */
class HtmlReportTest {
  private static final String MARKUP =
      """
      class Markup {
        void show(String[] a) {
          for (int i = 1; i < a.length; i++) a["</script><img src=x><!--".length()] = a[i];
        }
      }
      """;

  @TempDir Path scratch;

  private String page() throws IOException {
    Path markup = Files.writeString(scratch.resolve("Markup.java"), MARKUP);
    return Run.of(
            Run.example("PrefixSums"),
            Run.example("Queens"),
            Run.example("QuickSort"),
            markup,
            "--format=html")
        .results();
  }

  @Test
  void refersToNothingOutsideAndHoldsNoMarkupOfTheUsers() throws IOException {
    assertThat(page())
        .doesNotContain("<img", "<link", " src=\"", "href=", "url(", "@import")
        .contains("default-src 'none'");
  }

  @Test
  void compressesTheFilesOfALargeInput() throws IOException {
    String padding = "// A line of a long file.\n".repeat(80_000);
    Path large = Files.writeString(scratch.resolve("Markup.java"), MARKUP + padding);
    String page = Run.of(large, "--format=html").results();
    assertThat(page.length()).isLessThan(padding.length() / 10);
    String start = "<script type=\"application/gzip\" id=\"file0\">";
    int from = page.indexOf(start) + start.length();
    byte[] block = Base64.getDecoder().decode(page.substring(from, page.indexOf('<', from)));
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(block))) {
      assertThat(new String(in.readAllBytes(), StandardCharsets.UTF_8))
          .startsWith("{\"lines\":[\"class Markup {\",");
    }
  }

  @Test
  void filtersAndExplainsInChromium() throws Exception {
    Optional<Path> chromium = chromium();
    if (chromium.isEmpty()) {
      System.err.println("Skipped the browser test of the HTML report: no Chromium on the PATH.");
    }
    assumeTrue(chromium.isPresent(), "no Chromium on the PATH");
    String visit;
    try (InputStream in = getClass().getResourceAsStream("visit.js")) {
      visit = new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
    Path page =
        Files.writeString(
            scratch.resolve("report.html"),
            page().replace("</body>", "<script>" + visit + "</script></body>"));
    String seen = render(chromium.get(), page).replaceFirst("(?s).*<body>(.*)</body>.*", "$1");
    assertThat(seen.strip().lines())
        .containsExactly(
            "opens on: Worth forking, conditional: loop in Queens.queens",
            "keywords: for, int",
            "tasks: 8, 72, 72",
            "arrows: 2",
            "rows of Queens: conditional 12, conditional 14",
            "marked lines: 12, 14",
            "needs: privatize, reduction",
            "pictures: 2",
            "rows without conditional: none",
            "after a click on the source: sequential: loop in PrefixSums.accumulate",
            "stacks: 2",
            "followed link to line: 7",
            "after arrow down: the next row",
            "markup shown as text: true",
            "images: 0");
  }

  private static Optional<Path> chromium() {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .flatMap(
            directory ->
                Stream.of("chromium", "chromium-browser", "google-chrome")
                    .map(name -> Path.of(directory, name)))
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** The page's DOM once its scripts have run, with the browser kept off the network. */
  private String render(Path chromium, Path page) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                chromium.toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--window-size=1400,900",
                "--user-data-dir=" + scratch.resolve("profile"),
                "--dump-dom",
                page.toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    Path dom = scratch.resolve("dom.html");
    Path log = scratch.resolve("chromium.log");
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(dom.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(browser.waitFor(3, TimeUnit.MINUTES)).as("Chromium ended").isTrue();
    } finally {
      browser.destroyForcibly();
    }
    assertThat(browser.exitValue()).as(Files.readString(log)).isZero();
    return Files.readString(dom);
  }
}
