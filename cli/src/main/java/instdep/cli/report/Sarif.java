package instdep.cli.report;

import instdep.api.Dependence;
import instdep.api.Diagnostic;
import instdep.api.Method;
import instdep.api.Need;
import instdep.api.SourceRange;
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

/** The parts of a SARIF 2.1.0 log that all reports share. */
final class Sarif {
  private static final String SCHEMA =
      "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

  /** A kind of result. The help is valid as plain text and as Markdown. */
  record Rule(String id, String title, String description, String help, String level, String tag) {}

  private Sarif() {}

  /** Writes the log of one run; {@code results} adds the array of that name. */
  static void log(
      String version,
      List<Rule> rules,
      List<Diagnostic> diagnostics,
      Consumer<Json> results,
      Writer out) {
    Consumer<Json> driver =
        json ->
            json.put("name", "instdep")
                .put("version", version)
                .objects("rules", rules, Sarif::rule);
    BiConsumer<Json, List<Diagnostic>> run =
        (json, problems) ->
            results.accept(
                json.object("tool", tool -> tool.object("driver", driver))
                    .objects("invocations", List.of(problems), Sarif::invocation)
                    .put("columnKind", "utf16CodeUnits"));
    Json.write(
        out,
        log ->
            log.put("$schema", SCHEMA)
                .put("version", "2.1.0")
                .objects("runs", List.of(diagnostics), run));
  }

  private static void rule(Json json, Rule rule) {
    json.put("id", rule.id())
        .object("shortDescription", text -> text.put("text", rule.title()))
        .object("fullDescription", text -> text.put("text", rule.description()))
        .object("help", text -> text.put("text", rule.help()).put("markdown", rule.help()))
        .object("defaultConfiguration", c -> c.put("level", rule.level()))
        .object("properties", properties -> properties.strings("tags", List.of(rule.tag())));
  }

  /** Where a result is, what identifies it across commits, and its dependences. */
  static void evidence(
      Json json,
      SourceRange position,
      Method method,
      String fingerprint,
      List<Dependence> dependences) {
    json.objects("locations", List.of(position), (location, at) -> location(location, at, method))
        .object(
            "partialFingerprints", prints -> prints.put("primaryLocationLineHash", fingerprint));
    if (!dependences.isEmpty()) {
      json.objects("codeFlows", dependences, Sarif::codeFlow);
    }
  }

  static String sentence(String subject, String meaning, String reason, List<Need> needs) {
    return "The "
        + subject
        + " "
        + meaning
        + ": "
        + reason
        + "."
        + needs.stream().map(need -> " Needs " + need + ".").collect(Collectors.joining());
  }

  private static void invocation(Json json, List<Diagnostic> diagnostics) {
    json.put(
            "executionSuccessful",
            diagnostics.stream().noneMatch(d -> d.severity() == Diagnostic.Severity.ERROR))
        .objects("toolExecutionNotifications", diagnostics, Sarif::notification);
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

  static Json location(Json json, SourceRange range, Method method) {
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
  static void message(Json json, String text) {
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
