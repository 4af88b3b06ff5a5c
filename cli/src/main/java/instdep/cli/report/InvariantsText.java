package instdep.cli.report;

import instdep.api.Invariant;
import instdep.api.MethodInvariants;
import instdep.api.RuntimeCheck;
import instdep.api.SourceRange;
import instdep.api.SourceText;
import instdep.cli.format.Text;
import instdep.cli.format.Text.Style;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The text of {@code instdep invariants}: the source, with what was found as comments between its
 * lines.
 */
public final class InvariantsText {
  private final SourceText file;

  /**
   * For each line, the comments above it and those below it. A comment gathers all items with its
   * heading.
   */
  private final Map<Integer, Map<Heading, Set<String>>> above = new HashMap<>();

  private final Map<Integer, Map<Heading, Set<String>>> below = new HashMap<>();

  private record Heading(String words, Style style, int indent) {}

  private InvariantsText(SourceText file) {
    this.file = file;
  }

  /** Writes each file that has one of the methods: all of it, or only the methods' lines. */
  public static void write(List<MethodInvariants> methods, boolean wholeFiles, Text text) {
    Map<SourceText, List<MethodInvariants>> files =
        methods.stream()
            .collect(
                Collectors.groupingBy(
                    method -> method.method().range().file(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    files.forEach(
        (file, own) -> {
          InvariantsText report = new InvariantsText(file);
          BitSet lines = new BitSet();
          lines.set(1, wholeFiles ? (int) file.text().lines().count() + 1 : 1);
          for (MethodInvariants method : own) {
            report.annotate(method);
            lines.set(method.method().range().line(), method.method().range().endLine() + 1);
          }
          report.print(lines, text);
        });
    long performed = methods.stream().mapToLong(MethodInvariants::checksPerformed).sum();
    long needed = methods.stream().mapToLong(method -> method.checksNeeded().size()).sum();
    long faults = methods.stream().mapToLong(method -> method.faults().size()).sum();
    text.line(
        Text.count(performed, "run-time check")
            + " in the code, "
            + needed
            + " still needed; "
            + Text.count(faults, "fault"));
  }

  private void annotate(MethodInvariants method) {
    Set<Integer> loopLines =
        method.invariants().stream()
            .filter(
                invariant ->
                    invariant.position() == Invariant.Position.LOOP_HEAD
                        || invariant.position() == Invariant.Position.LOOP_BODY)
            .map(invariant -> invariant.range().line())
            .collect(Collectors.toSet());
    for (Invariant invariant : method.invariants()) {
      SourceRange range = invariant.range();
      if (invariant.position() == Invariant.Position.ASSIGNMENT
          && loopLines.contains(range.line())) {
        continue; // The loop's invariant says it better.
      }
      boolean always = invariant.scope() == Invariant.Scope.ALL_RUNS;
      String words =
          switch (invariant.position()) {
            case ENTRY -> always ? "called with" : "requires";
            case RETURN -> "ensures";
            case LOOP_HEAD -> "invariant";
            case LOOP_BODY -> "in the body";
            case AFTER_LOOP -> "after the loop";
            case BEFORE, ASSIGNMENT -> "now";
          };
      boolean plain =
          always
              || invariant.position() == Invariant.Position.ENTRY
              || invariant.position() == Invariant.Position.RETURN;
      Heading heading =
          new Heading(
              words + (plain ? "" : ", unless it fails"),
              Style.CYAN,
              indent(range.line())
                  + (invariant.position() == Invariant.Position.LOOP_BODY ? 2 : 0));
      switch (invariant.position()) {
        case LOOP_BODY -> add(below, range.line(), heading, invariant.text());
        case AFTER_LOOP, ASSIGNMENT -> add(below, range.endLine(), heading, invariant.text());
        default -> add(above, range.line(), heading, invariant.text());
      }
    }
    for (RuntimeCheck check : method.checksNeeded()) {
      int line = check.range().line();
      add(
          above,
          line,
          new Heading(
              "check" + check.placement().map(" "::concat).orElse(""), Style.YELLOW, indent(line)),
          check.condition());
    }
    method
        .faults()
        .forEach(
            fault ->
                add(
                    above,
                    fault.range().line(),
                    new Heading("FAULT", Style.RED, indent(fault.range().line())),
                    fault.message()));
  }

  private static void add(
      Map<Integer, Map<Heading, Set<String>>> comments, int line, Heading heading, String item) {
    comments
        .computeIfAbsent(line, key -> new LinkedHashMap<>())
        .computeIfAbsent(heading, key -> new LinkedHashSet<>())
        .add(item);
  }

  private String line(int number) {
    return file.line(number).replace("\t", "    ");
  }

  private int indent(int number) {
    return line(number).length() - line(number).stripLeading().length();
  }

  private void print(BitSet lines, Text text) {
    text.line(Style.BOLD, file.path());
    int width = Integer.toString(lines.length() - 1).length() + 1;
    lines.stream()
        .forEach(
            number -> {
              comments(above.getOrDefault(number, Map.of()), width, text);
              String label = Integer.toString(number);
              text.add(Style.DIM, " ".repeat(width - label.length()) + label)
                  .line(("  " + line(number)).stripTrailing());
              comments(below.getOrDefault(number, Map.of()), width, text);
            });
    text.line();
  }

  private static void comments(Map<Heading, Set<String>> comments, int width, Text text) {
    comments.forEach(
        (heading, items) ->
            text.add(" ".repeat(width + 2 + heading.indent))
                .line(heading.style, "// " + heading.words + ": " + String.join(", ", items)));
  }
}
