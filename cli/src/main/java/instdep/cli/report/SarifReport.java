package instdep.cli.report;

import instdep.api.Analysis;
import instdep.api.CallsSite;
import instdep.api.Codebase;
import instdep.api.Dependence;
import instdep.api.Diagnostic;
import instdep.api.Method;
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
import java.util.stream.Collectors;

/** The main job as a SARIF 2.1.0 log: a rule for each verdict, and a result for each site. */
public final class SarifReport {
  private static final String SCHEMA =
      "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

  private SarifReport() {}

  /** Writes the log of one run of the given version of instdep. */
  public static void write(Analysis analysis, String version, Writer out) {
    Json.write(
        out,
        log ->
            log.put("$schema", SCHEMA)
                .put("version", "2.1.0")
                .objects(
                    "runs",
                    List.of(analysis),
                    (run, a) ->
                        run.object(
                                "tool",
                                tool ->
                                    tool.object(
                                        "driver",
                                        driver ->
                                            driver
                                                .put("name", "instdep")
                                                .put("version", version)
                                                .objects(
                                                    "rules",
                                                    List.of(Verdict.values()),
                                                    SarifReport::rule)))
                            .objects("invocations", List.of(a.codebase()), SarifReport::invocation)
                            .put("columnKind", "utf16CodeUnits")
                            .objects("results", a.sites(), SarifReport::result)));
  }

  private static void rule(Json json, Verdict verdict) {
    json.put("id", verdict.toString())
        .object(
            "shortDescription",
            text ->
                text.put(
                    "text", "A loop or a pair of calls that " + Wording.meaning(verdict) + "."))
        .object("defaultConfiguration", c -> c.put("level", "note"));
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

  private static void result(Json json, Site site) {
    json.put("ruleId", site.verdict().toString()).put("level", "note");

    String needs =
        site.needs().stream().map(need -> " Needs " + need + ".").collect(Collectors.joining());
    message(
        json,
        "The "
            + Wording.subject(site)
            + " "
            + Wording.meaning(site.verdict())
            + ": "
            + site.reason()
            + "."
            + needs);
    json.objects(
        "locations", List.of(site), (location, s) -> location(location, s.position(), s.method()));
    if (site instanceof CallsSite calls) {
      json.objects(
          "relatedLocations",
          List.of(calls.second()),
          (location, call) ->
              message(location(location, call.name(), site.method()), "the second call"));
    }
    if (!site.dependences().isEmpty()) {
      json.objects("codeFlows", site.dependences(), SarifReport::codeFlow);
    }
    json.object(
        "properties", properties -> JsonReport.verdict(properties.put("kind", site.kind()), site));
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
