package instdep.cli.report;

import instdep.api.CallsSite;
import instdep.api.Finding;
import instdep.api.Site;
import instdep.api.Verdict;
import instdep.cli.format.Json;
import java.io.Writer;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The main job as a SARIF 2.1.0 log: a rule for each verdict, and a result for each site or
 * finding.
 */
public final class SarifReport {
  /** GitHub's code scanning keeps this many results of a run. */
  private static final int MAX_FINDINGS = 5000;

  private final Fingerprints fingerprints;

  private SarifReport(Selection selection) {
    fingerprints = Fingerprints.ofSites(selection.analysis().sites());
  }

  /** Writes a log with a note for each site. */
  public static void write(Selection selection, String version, Writer out) {
    SarifReport report = new SarifReport(selection);
    log(selection, version, out, run -> run.objects("results", selection.sites(), report::result));
  }

  /** Writes a log of the ranked findings: warnings for what is worth forking, then notes. */
  public static void writeSummary(Selection selection, int top, String version, Writer out) {
    SarifReport report = new SarifReport(selection);
    List<Finding> findings =
        Stream.of(selection.worthForking(), selection.nearMisses())
            .flatMap(list -> list.stream().limit(top))
            .limit(MAX_FINDINGS)
            .toList();
    log(selection, version, out, run -> run.objects("results", findings, report::finding));
  }

  private static void log(Selection selection, String version, Writer out, Consumer<Json> results) {
    List<Sarif.Rule> rules = Stream.of(Verdict.values()).map(SarifReport::rule).toList();
    Sarif.log(version, rules, selection.analysis().codebase().diagnostics(), results, out);
  }

  private static Sarif.Rule rule(Verdict verdict) {
    String description =
        switch (verdict) {
          case PARALLEL ->
              "It is proved that no iteration or call writes what another reads or writes, so they give the same result side by side.";
          case CONDITIONAL ->
              "The iterations or calls are proved independent, provided that each need in the message is met.";
          case SEQUENTIAL ->
              "Two iterations or calls depend on each other. The code flow leads to both accesses.";
          case UNKNOWN ->
              "Neither independence nor a dependence was shown. The message names the cause.";
        };
    String help =
        switch (verdict) {
          case PARALLEL -> "Run `instdep parallelize` to get the fork/join code.";
          case CONDITIONAL ->
              "Run `instdep parallelize` to get fork/join code that meets or tests the needs.";
          case SEQUENTIAL ->
              "Run `instdep explain --line FILE:N` to see the two accesses and what to change.";
          case UNKNOWN ->
              "Add the missing sources, or describe them with `--effects`. `instdep check` shows whether a real run conflicts.";
        };
    String title = "A loop or a pair of calls that " + Wording.meaning(verdict) + ".";
    return new Sarif.Rule(verdict.toString(), title, description, help, "note", "performance");
  }

  private void result(Json json, Site site) {
    json.put("ruleId", site.verdict().toString()).put("level", "note");
    Sarif.message(
        json,
        Sarif.sentence(
            Wording.subject(site), Wording.meaning(site.verdict()), site.reason(), site.needs()));
    evidence(json, site, site instanceof CallsSite calls ? List.of(calls.second()) : List.of());
    json.object(
        "properties", properties -> JsonReport.verdict(properties.put("kind", site.kind()), site));
  }

  private void finding(Json json, Finding finding) {
    boolean blocked = finding.obstacle().isPresent();
    String reason = FindingWording.reason(finding);
    json.put("ruleId", finding.verdict().toString()).put("level", blocked ? "note" : "warning");
    Sarif.message(
        json,
        Sarif.sentence(
                FindingWording.subject(finding),
                Wording.meaning(finding.verdict()),
                reason,
                finding.needs())
            + " The work is "
            + FindingWording.work(finding)
            + "."
            + (blocked ? " " + FindingWording.remedy(finding) : ""));
    evidence(json, finding.site(), finding.calls().stream().skip(1).toList());
    json.object(
        "properties",
        properties ->
            JsonReport.needs(properties, finding.needs())
                .put("kind", finding.site().kind())
                .put("verdict", finding.verdict().toString())
                .put("reason", reason));
  }

  private void evidence(Json json, Site site, List<CallsSite.Call> otherCalls) {
    Sarif.evidence(json, site.position(), site.method(), fingerprints.of(site), site.dependences());
    if (!otherCalls.isEmpty()) {
      String role = otherCalls.size() == 1 ? "the second call" : "another of the calls";
      json.objects(
          "relatedLocations",
          otherCalls,
          (location, call) ->
              Sarif.message(Sarif.location(location, call.name(), site.method()), role));
    }
  }
}
