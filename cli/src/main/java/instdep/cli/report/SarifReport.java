package instdep.cli.report;

import instdep.api.CallsSite;
import instdep.api.Codebase;
import instdep.api.Dependence;
import instdep.api.Diagnostic;
import instdep.api.Finding;
import instdep.api.Method;
import instdep.api.Need;
import instdep.api.Site;
import instdep.api.SourceRange;
import instdep.api.Verdict;
import instdep.api.Witness;
import instdep.cli.format.Json;
import java.io.File;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The main job as a SARIF 2.1.0 log: a rule for each verdict, and a result for each site or
 * finding.
 */
public final class SarifReport {
  private static final String SCHEMA =
      "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

  /** GitHub's code scanning keeps this many results of a run. */
  private static final int MAX_FINDINGS = 5000;

  private final Fingerprints fingerprints;

  private SarifReport(Selection selection) {
    fingerprints = new Fingerprints(selection.analysis().sites());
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
    Consumer<Json> driver =
        json ->
            json.put("name", "instdep")
                .put("version", version)
                .objects("rules", List.of(Verdict.values()), SarifReport::rule);
    BiConsumer<Json, Codebase> run =
        (json, codebase) ->
            results.accept(
                json.object("tool", tool -> tool.object("driver", driver))
                    .objects("invocations", List.of(codebase), SarifReport::invocation)
                    .put("columnKind", "utf16CodeUnits"));
    Json.write(
        out,
        log ->
            log.put("$schema", SCHEMA)
                .put("version", "2.1.0")
                .objects("runs", List.of(selection.analysis().codebase()), run));
  }

  private static void rule(Json json, Verdict verdict) {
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
    json.put("id", verdict.toString())
        .object(
            "shortDescription",
            text ->
                text.put(
                    "text", "A loop or a pair of calls that " + Wording.meaning(verdict) + "."))
        .object("fullDescription", text -> text.put("text", description))
        .object("help", text -> text.put("text", help).put("markdown", help))
        .object("defaultConfiguration", c -> c.put("level", "note"))
        .object("properties", properties -> properties.strings("tags", List.of("performance")));
  }

  private static void invocation(Json json, Codebase codebase) {
    json.put("executionSuccessful", !codebase.hasErrors())
        .objects("toolExecutionNotifications", codebase.diagnostics(), SarifReport::notification);
  }

  private static void notification(Json json, Diagnostic diagnostic) {
    message(
        json.put("level", diagnostic.severity().name().toLowerCase(Locale.ROOT)),
        diagnostic.message());
    json.objects(
        "locations",
        List.of(diagnostic),
        (location, d) ->
            location.object(
                "physicalLocation",
                physical -> {
                  artifact(physical, d.file());
                  if (d.line() > 0) {
                    physical.object(
                        "region",
                        region ->
                            region
                                .put("startLine", d.line())
                                .put("startColumn", Math.max(1, d.column())));
                  }
                }));
  }

  private void result(Json json, Site site) {
    json.put("ruleId", site.verdict().toString()).put("level", "note");
    message(json, sentence(Wording.subject(site), site.verdict(), site.reason(), site.needs()));
    evidence(json, site, site instanceof CallsSite calls ? List.of(calls.second()) : List.of());
    json.object(
        "properties", properties -> JsonReport.verdict(properties.put("kind", site.kind()), site));
  }

  private void finding(Json json, Finding finding) {
    boolean blocked = finding.obstacle().isPresent();
    String reason = FindingWording.reason(finding);
    json.put("ruleId", finding.verdict().toString()).put("level", blocked ? "note" : "warning");
    message(
        json,
        sentence(FindingWording.subject(finding), finding.verdict(), reason, finding.needs())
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

  private static String sentence(String subject, Verdict verdict, String reason, List<Need> needs) {
    return "The "
        + subject
        + " "
        + Wording.meaning(verdict)
        + ": "
        + reason
        + "."
        + needs.stream().map(need -> " Needs " + need + ".").collect(Collectors.joining());
  }

  /** Where a site is, what identifies it across commits, and its dependences. */
  private void evidence(Json json, Site site, List<CallsSite.Call> otherCalls) {
    json.objects(
            "locations",
            List.of(site),
            (location, s) -> location(location, s.position(), s.method()))
        .object(
            "partialFingerprints",
            prints -> prints.put("primaryLocationLineHash", fingerprints.of(site)));
    if (!otherCalls.isEmpty()) {
      String role = otherCalls.size() == 1 ? "the second call" : "another of the calls";
      json.objects(
          "relatedLocations",
          otherCalls,
          (location, call) -> message(location(location, call.name(), site.method()), role));
    }
    if (!site.dependences().isEmpty()) {
      json.objects("codeFlows", site.dependences(), SarifReport::codeFlow);
    }
  }

  /** A step on the way to an access. */
  private record Step(SourceRange range, Method method, int depth, String text) {}

  /** One thread flow, as the analysed run is sequential: down to the source, then to the sink. */
  private static void codeFlow(Json json, Dependence dependence) {
    List<Step> steps = new ArrayList<>();
    Optional<Witness> witness = dependence.witness();
    descend(
        steps,
        witness.map(Witness::source),
        dependence.source(),
        "first",
        Wording.sourceAction(dependence));
    descend(
        steps,
        witness.map(Witness::sink),
        dependence.sink(),
        "later",
        Wording.sinkAction(dependence));
    message(
        json,
        Wording.headline(dependence)
            + witness
                .map(Witness::address)
                .filter(address -> !address.isEmpty())
                .map(address -> ", for example at " + address)
                .orElse(""));
    json.objects(
        "threadFlows",
        List.of(steps),
        (flow, all) ->
            flow.objects(
                "locations",
                all,
                (item, step) ->
                    item.put("nestingLevel", step.depth())
                        .object(
                            "location",
                            location ->
                                message(
                                    location(location, step.range(), step.method()),
                                    step.text()))));
  }

  private static void descend(
      List<Step> steps,
      Optional<Witness.Instance> instance,
      Dependence.Access access,
      String when,
      String action) {
    List<Witness.Frame> frames = instance.map(Witness.Instance::frames).orElse(List.of());
    int calls = Math.max(0, frames.size() - 1);
    for (int depth = 0; depth < calls; depth++) {
      Witness.Frame frame = frames.get(depth);
      steps.add(
          new Step(
              frame.position(),
              frame.method(),
              depth,
              when + ", " + Wording.activation(frame) + " calls " + frame.position().excerpt()));
    }
    String actor =
        frames.isEmpty() ? access.method().name() : Wording.activation(frames.get(calls));
    steps.add(
        new Step(
            access.range(),
            access.method(),
            calls,
            when + ", in " + actor + ": " + action + ", " + access.range().excerpt()));
  }

  private static Json location(Json json, SourceRange range, Method method) {
    return json.object(
            "physicalLocation",
            physical ->
                artifact(physical, range.file().path())
                    .object(
                        "region",
                        region ->
                            region
                                .put("startLine", range.line())
                                .put("startColumn", range.column())
                                .put("endLine", range.endLine())
                                .put("endColumn", range.endColumn())))
        .objects(
            "logicalLocations",
            List.of(method),
            (logical, m) -> logical.put("fullyQualifiedName", m.name()).put("kind", "function"));
  }

  private static Json artifact(Json json, String path) {
    return json.object("artifactLocation", artifact -> artifact.put("uri", uri(path)));
  }

  /** Braces are placeholders in SARIF's messages, and brackets before a parenthesis are links. */
  private static void message(Json json, String text) {
    json.object(
        "message",
        message ->
            message.put("text", text.replace("{", "{{").replace("}", "}}").replace("](", "] (")));
  }

  /** A relative reference for a relative path, else a {@code file} URI. */
  static String uri(String path) {
    boolean absolute = new File(path).isAbsolute();
    String slashed = path.replace(File.separatorChar, '/');
    StringBuilder uri =
        new StringBuilder(!absolute ? "" : slashed.startsWith("/") ? "file://" : "file:///");
    for (byte b : slashed.getBytes(StandardCharsets.UTF_8)) {
      if (b > 0
          && (Character.isLetterOrDigit(b) || "/-._~!".indexOf(b) >= 0 || (absolute && b == ':'))) {
        uri.append((char) b);
      } else {
        uri.append('%').append(HexFormat.of().withUpperCase().toHexDigits(b));
      }
    }
    return uri.toString();
  }
}
