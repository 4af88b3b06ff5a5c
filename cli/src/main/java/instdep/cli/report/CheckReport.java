package instdep.cli.report;

import instdep.api.Verdict;
import instdep.cli.format.Json;
import instdep.cli.format.Text;
import instdep.cli.format.Text.Style;
import instdep.tracer.check.Report;
import instdep.tracer.run.Ending;
import java.util.Locale;
import java.util.stream.Collectors;

/** Writes what a run showed, for people or as JSON. */
public final class CheckReport {
  private CheckReport() {}

  /** Writes each site's verdict beside what was seen, then the blind spots and contradictions. */
  public static void write(Report report, Text text) {
    for (Report.SiteResult site : report.sites()) {
      write(site, text);
    }
    if (!report.blindSpots().isEmpty()) {
      text.line().line(Style.BOLD, "Not seen");
      report
          .blindSpots()
          .forEach(
              note ->
                  text.line(
                      "  " + (note.place() == null ? "" : note.place() + ": ") + note.message()));
    }
    if (!report.contradictions().isEmpty()) {
      text.line().line(Style.RED, "Contradictions");
      report.contradictions().forEach(contradiction -> text.line("  " + contradiction));
    }
    Report.Counts counts = report.counts();
    Ending.Kind ending = report.ending().kind();
    boolean whole = ending == Ending.Kind.RETURNED || ending == Ending.Kind.EXITED;
    text.line()
        .line(
            report.mainClass()
                + ": "
                + report.ending().text()
                + (whole ? "." : "; this report covers the part that ran."));
    text.line(
        "Tested on "
            + counts.accesses()
            + (counts.accesses() == 1 ? " access: " : " accesses: ")
            + Text.count(counts.conflicts(), "conflict")
            + ", "
            + Text.count(counts.pairs(), "pair")
            + " of a relation, "
            + Text.count(counts.definitions(), "last writer")
            + ", "
            + counts.words()
            + " of "
            + Text.count(counts.instances(), "control word")
            + ", "
            + Text.count(counts.bindings(), "binding")
            + ", "
            + Text.count(counts.invariants(), "invariant")
            + ".");
    int wrong = report.contradictions().size();
    text.line(
        wrong == 0 ? Style.GREEN : Style.RED,
        wrong == 0
            ? "No contradiction."
            : Text.count(wrong, "contradiction")
                + ": the analysis is wrong, or the program breaks one of its premises.");
  }

  private static void write(Report.SiteResult site, Text text) {
    Verdict verdict = site.verdict();
    String work =
        site.calls().isEmpty()
            ? "loop"
            : site.calls().stream()
                .map(Report.Place::text)
                .collect(Collectors.joining(" and ", "calls ", ""));
    text.add(Style.BOLD, site.place().toString()).line(": " + work + " in " + site.method());
    text.add("  verdict  ")
        .add(Style.of(verdict), verdict.toString())
        .line(site.needs().isEmpty() ? "" : ", if " + String.join("; ", site.needs()));
    text.add("  seen     ")
        .line(
            switch (site.seen()) {
              case NOT_RUN ->
                  site.calls().isEmpty() ? "never ran two iterations" : "never made both calls";
              case NO_CONFLICT -> "no conflict in " + Text.count(site.runs(), "run");
              case EXCUSED -> "only conflicts that the needs account for: " + site.detail();
              case CONFLICT -> "conflict: " + site.detail();
            });
    Report.Pair pair = site.pair();
    if (pair != null && !pair.sourceWord().isEmpty() && !pair.sinkWord().isEmpty()) {
      text.line(Style.DIM, "           at " + pair.sourceWord() + " and " + pair.sinkWord());
    }
  }

  /** Adds the members of the report to the object. */
  public static Json write(Report report, Json json) {
    Report.Counts counts = report.counts();
    return json.put("main", report.mainClass())
        .object(
            "ending",
            ending ->
                ending
                    .put("kind", name(report.ending().kind()))
                    .put("text", report.ending().text()))
        .object(
            "counts",
            all ->
                all.put("accesses", counts.accesses())
                    .put("conflicts", counts.conflicts())
                    .put("pairs", counts.pairs())
                    .put("definitions", counts.definitions())
                    .put("instances", counts.instances())
                    .put("words", counts.words())
                    .put("bindings", counts.bindings())
                    .put("invariants", counts.invariants()))
        .objects("sites", report.sites(), CheckReport::site)
        .objects(
            "contradictions",
            report.contradictions(),
            (item, wrong) ->
                place(item.put("claim", name(wrong.claim())), wrong.place())
                    .put("message", wrong.message()))
        .objects(
            "blindSpots",
            report.blindSpots(),
            (item, note) ->
                (note.place() == null ? item : place(item, note.place()))
                    .put("message", note.message()));
  }

  private static void site(Json json, Report.SiteResult site) {
    place(json.put("kind", site.calls().isEmpty() ? "loop" : "calls"), site.place())
        .put("method", site.method())
        .objects("calls", site.calls(), (item, call) -> place(item, call).put("text", call.text()))
        .put("verdict", name(site.verdict()))
        .strings("needs", site.needs())
        .put("seen", name(site.seen()))
        .put("runs", site.runs())
        .put("detail", site.detail());
    Report.Pair pair = site.pair();
    if (pair != null) {
      json.object(
          "conflict",
          conflict ->
              conflict
                  .put("kind", pair.kind())
                  .put("cell", pair.cell())
                  .object(
                      "source",
                      end ->
                          place(end, pair.source())
                              .put("text", pair.source().text())
                              .put("word", pair.sourceWord()))
                  .object(
                      "sink",
                      end ->
                          place(end, pair.sink())
                              .put("text", pair.sink().text())
                              .put("word", pair.sinkWord())));
    }
  }

  private static Json place(Json json, Report.Place place) {
    return json.put("file", place.file()).put("line", place.line()).put("column", place.column());
  }

  private static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
