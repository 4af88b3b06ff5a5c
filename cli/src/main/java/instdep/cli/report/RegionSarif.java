package instdep.cli.report;

import instdep.api.Region;
import instdep.api.Verification;
import instdep.cli.format.Json;
import java.io.Writer;
import java.util.List;

/** The regions as a SARIF log. What is proved needs nobody's attention, and has no result. */
public final class RegionSarif {
  private static final String BROKEN_PIN = "broken-pin";
  private static final List<Sarif.Rule> RULES =
      List.of(
          new Sarif.Rule(
              "race",
              "Parallel work that has a race.",
              "Two accesses to one cell, one of them a write, with nothing to order them. The code flow leads to both.",
              "The message names the remedy. A comment `// instdep: accept REASON` marks a race as known.",
              "error",
              "correctness"),
          new Sarif.Rule(
              BROKEN_PIN,
              "A pinned loop or pair of calls that is not proved parallel.",
              "A comment says that this site must stay parallel, but it is sequential or unknown.",
              "Remove the dependence, or the comment `// instdep: parallel`.",
              "error",
              "correctness"),
          new Sarif.Rule(
              "unordered",
              "Parallel work whose result may depend on the schedule.",
              "The tasks share state that a monitor, an atomic or a concurrent collection guards.",
              "Check that the order of the updates does not matter.",
              "note",
              "correctness"),
          new Sarif.Rule(
              "conditional",
              "Parallel work that has no race if some needs are met.",
              "The tasks are proved independent, provided that each need in the message is met.",
              "Check that every caller meets the needs.",
              "note",
              "correctness"),
          new Sarif.Rule(
              "unknown",
              "Parallel work that could not be decided.",
              "Neither a race nor its absence was shown. The message names the cause.",
              "Add the missing sources or class path, or describe a library with `--effects`.",
              "note",
              "correctness"));

  private RegionSarif() {}

  /** Writes the log of one run of the given version of instdep. */
  public static void write(Verification result, String version, Writer out) {
    Fingerprints prints = Fingerprints.ofRegions(result.regions());
    List<Region> shown =
        result.regions().stream()
            .filter(
                region ->
                    region.kind() == Region.Kind.PINNED
                        ? region.fails()
                        : region.verdict() != Region.Safety.SAFE)
            .toList();
    Sarif.log(
        version,
        RULES,
        result.diagnostics(),
        run ->
            run.objects(
                "results", shown, (json, region) -> result(json, region, prints.of(region))),
        out);
  }

  private static void result(Json json, Region region, String fingerprint) {
    json.put(
            "ruleId",
            region.kind() == Region.Kind.PINNED ? BROKEN_PIN : region.verdict().toString())
        .put("level", region.fails() ? "error" : "note");
    String subject =
        (region.kind() == Region.Kind.TASKS ? "group of " : "") + RegionReport.subject(region);
    Sarif.message(
        json,
        Sarif.sentence(
                subject, RegionReport.meaning(region.verdict()), region.reason(), region.needs())
            + region.remedy().map(remedy -> " " + remedy).orElse(""));
    Sarif.evidence(json, region.position(), region.method(), fingerprint, region.dependences());
    region
        .accepted()
        .ifPresent(
            reason ->
                json.objects(
                    "suppressions",
                    List.of(reason),
                    (item, text) -> item.put("kind", "inSource").put("justification", text)));
  }
}
