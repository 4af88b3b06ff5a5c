package instdep.cli.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.cli.Run;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the {@code console} blocks of the README and the manual. A line {@code $ ./instdep ...} or
 * {@code $ java ...} is followed by what it prints, where a line {@code ...} stands for any lines.
 * With {@code -Dinstdep.update=true} it rewrites the outputs that are out of date.
 */
class DocsTest {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```console\n(.*?)^```");
  private static final Pattern LINK =
      Pattern.compile("\\]\\(([\\w./-]+\\.(?:md|png|json|java))(?:#[^)]*)?\\)");

  private static final boolean UPDATE = Boolean.getBoolean("instdep.update");

  @TempDir Path scratch;

  /** The files and directories that commands have named with {@code -o}. */
  private final Set<String> outputs = new HashSet<>();

  static List<String> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Run.ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of("README.md"),
              docs.map(page -> "docs/" + page.getFileName())
                  .filter(page -> page.endsWith(".md"))
                  .sorted())
          .toList();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("pages")
  void showsWhatItsCommandsPrint(String page) throws Exception {
    String text = read(page);
    StringBuilder refreshed = new StringBuilder();
    Matcher block = BLOCK.matcher(text);
    int commands = 0;
    while (block.find()) {
      assertThat(block.group(1)).startsWith("$ ");
      block.appendReplacement(refreshed, "```console\n");
      for (String session : block.group(1).substring(2).split("(?m)^\\$ ")) {
        List<String> lines = session.lines().toList();
        String printed = run(lines.get(0));
        List<String> shown = lines.subList(1, lines.size());
        if (UPDATE && !matches(shown, printed.lines().toList())) {
          shown = refresh(shown, printed.lines().toList());
        }
        assertThat(matches(shown, printed.lines().toList()))
            .as("%s shows%n$ %s%nbut it prints%n%s", page, session, printed)
            .isTrue();
        refreshed.append("$ ").append(lines.get(0)).append('\n');
        shown.forEach(line -> refreshed.append(line).append('\n'));
        commands++;
      }
      refreshed.append("```");
    }
    if (UPDATE) {
      Files.writeString(Run.ROOT.resolve(page), block.appendTail(refreshed));
    }
    if (page.equals("README.md") || page.equals("docs/tutorial.md")) {
      assertThat(commands).isPositive();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("pages")
  void linksToFilesThatExist(String page) throws IOException {
    assertThat(
            LINK.matcher(read(page))
                .results()
                .map(link -> Run.ROOT.resolve(page).resolveSibling(link.group(1))))
        .allMatch(Files::exists);
  }

  @Test
  void onlyDotsSkipLines() {
    List<String> printed = List.of("a", "b", "c");
    assertThat(matches(List.of("a", "...", "c", "..."), printed)).isTrue();
    assertThat(matches(List.of("a", "c"), printed)).isFalse();
    assertThat(matches(List.of("...", "b"), printed)).isFalse();
  }

  /**
   * All that was printed; or of an excerpt, for each line the next one that starts most like it.
   */
  private static List<String> refresh(List<String> shown, List<String> printed) {
    if (shown.stream().noneMatch(DocsTest::isGap)) {
      return printed;
    }
    List<String> result = new ArrayList<>();
    int next = 0;
    boolean afterGap = false;
    for (String line : shown) {
      if (afterGap && !isGap(line)) {
        next =
            IntStream.range(next, printed.size())
                .boxed()
                .max(
                    Comparator.comparingInt(
                        i ->
                            Arrays.mismatch(
                                line.toCharArray(), (printed.get(i) + "\n").toCharArray())))
                .orElse(next);
      }
      afterGap = isGap(line);
      if (afterGap || next < printed.size()) {
        result.add(afterGap ? line : printed.get(next++));
      }
    }
    return result;
  }

  private static boolean isGap(String line) {
    return line.strip().equals("...");
  }

  private static String read(String page) throws IOException {
    return Files.readString(Run.ROOT.resolve(page)).replace("\r\n", "\n");
  }

  private static boolean matches(List<String> shown, List<String> printed) {
    if (shown.isEmpty()) {
      return printed.isEmpty();
    }
    List<String> rest = shown.subList(1, shown.size());
    if (isGap(shown.get(0))) {
      return IntStream.rangeClosed(0, printed.size())
          .anyMatch(skip -> matches(rest, printed.subList(skip, printed.size())));
    }
    return !printed.isEmpty()
        && shown.get(0).stripTrailing().equals(printed.get(0).stripTrailing())
        && matches(rest, printed.subList(1, printed.size()));
  }

  /** Runs a command as if in the root, but with all that it writes in a scratch directory. */
  private String run(String command) throws Exception {
    List<String> words = List.of(command.strip().split(" +"));
    List<String> arguments = new ArrayList<>();
    for (int i = 1; i < words.size(); i++) {
      String word = words.get(i);
      if (words.get(i - 1).equals("-o")) {
        outputs.add(word);
      }
      boolean written = outputs.stream().anyMatch(output -> Path.of(word).startsWith(output));
      boolean inCheckout = word.matches("(examples|cases)(/.*)?");
      arguments.add(written ? scratch + "/" + word : inCheckout ? Run.ROOT + "/" + word : word);
    }
    String printed;
    if (words.get(0).equals("java")) {
      arguments.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
      printed =
          new String(
              new ProcessBuilder(arguments)
                  .redirectErrorStream(true)
                  .start()
                  .getInputStream()
                  .readAllBytes(),
              StandardCharsets.UTF_8);
    } else {
      assertThat(words.get(0)).isEqualTo("./instdep");
      Run run = Run.of(arguments.toArray());
      printed = run.err() + run.out();
    }
    return printed.replace(scratch + "/", "").replace(Run.ROOT + "/", "");
  }
}
