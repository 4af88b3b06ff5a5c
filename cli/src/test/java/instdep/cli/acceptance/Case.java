package instdep.cli.acceptance;

import instdep.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A program under {@code cases/}: its text without the expectations, and those. */
record Case(String folder, String fileName, String text, List<Expectation> expectations) {
  private static final Pattern MARK =
      Pattern.compile("\\s*// expect (loop|calls)(?:\\+(\\d+))?: (\\S+)(.*)$");
  private static final Pattern COMMENT = Pattern.compile("\\s*(//|/\\*|\\*).*");

  /** How an answer compares with an expectation. */
  enum Outcome {
    MET,
    MISSED,
    FALSE,
    UNSOUND
  }

  /** What a site must get; {@code otherLine} is 0 for a loop. */
  record Expectation(
      String kind, int line, int otherLine, String expected, Set<String> allowedNeeds) {
    Outcome judge(String verdict, Set<String> needs) {
      boolean promises = verdict.equals("parallel") || verdict.equals("conditional");
      boolean met =
          switch (expected) {
            case "parallel", "sequential" -> verdict.equals(expected);
            case "conditional" ->
                verdict.equals(expected) && !needs.isEmpty() && allowedNeeds.containsAll(needs);
            case "proved" -> promises;
            case "free" -> !verdict.equals("sequential");
            case "dependent" -> !promises;
            case "unsafe" -> !verdict.equals("parallel");
            default -> throw new IllegalArgumentException("no such expectation: " + expected);
          };
      if (met) {
        return Outcome.MET;
      }
      if (verdict.equals("sequential")
          && (expected.equals("parallel") || expected.equals("free"))) {
        return Outcome.FALSE;
      }
      boolean tied = expected.equals("sequential") || expected.equals("dependent");
      return verdict.equals("parallel") || (promises && tied) ? Outcome.UNSOUND : Outcome.MISSED;
    }
  }

  static List<Case> all() throws IOException {
    return under(Run.ROOT.resolve("cases"));
  }

  /** Programs that compile only with a library or an annotation processor that is not there. */
  static List<Case> withUnseenCode() throws IOException {
    return under(Run.ROOT.resolve("cli/src/test/resources/instdep/cli/acceptance/unseen"));
  }

  private static List<Case> under(Path directory) throws IOException {
    List<Case> cases = new ArrayList<>();
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.filter(f -> f.toString().endsWith(".java")).sorted().toList()) {
        cases.add(read(file));
      }
    }
    return cases;
  }

  private static Case read(Path file) throws IOException {
    StringBuilder text = new StringBuilder();
    List<Expectation> expectations = new ArrayList<>();
    int number = 0;
    for (String line : Files.readAllLines(file)) {
      number++;
      Matcher mark = MARK.matcher(line);
      if (!COMMENT.matcher(line).matches() && mark.find()) {
        int other = mark.group(2) == null ? 0 : number + Integer.parseInt(mark.group(2));
        expectations.add(
            new Expectation(
                mark.group(1),
                number,
                other,
                mark.group(3),
                Set.of(mark.group(4).strip().split("\\s+"))));
      }
      text.append(mark.replaceAll("")).append('\n');
    }
    return new Case(
        file.getParent().getFileName().toString(),
        file.getFileName().toString(),
        text.toString(),
        expectations);
  }

  @Override
  public String toString() {
    return folder + "/" + fileName;
  }
}
