package instdep.cli.report;

import instdep.api.Analysis;
import instdep.api.CallsSite;
import instdep.api.Codebase;
import instdep.api.Dependence;
import instdep.api.Diagnostic;
import instdep.api.Need;
import instdep.api.Relation;
import instdep.api.Site;
import instdep.api.SourceRange;
import instdep.api.Witness;
import instdep.cli.format.Json;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/** The JSON of the main job, and of {@code explain}, which adds members to it. */
public final class JsonReport {
  private final boolean explained;

  private JsonReport(boolean explained) {
    this.explained = explained;
  }

  /** Adds the members of the main job's document. */
  public static void write(Selection selection, Json json) {
    Analysis analysis = selection.analysis();
    // The relations are computed while the sites are written. If one fails, it does so again in
    // its turn.
    new Thread(new FutureTask<>(analysis::relations), "instdep-relations").start();
    new JsonReport(false)
        .document(
            json,
            analysis.codebase(),
            selection.sites(),
            analysis.dependences(),
            analysis.warnings());
  }

  /** Adds the same for some sites and their dependences, with all that is known about them. */
  public static void explain(
      Codebase codebase, List<Site> sites, List<Dependence> dependences, Json json) {
    new JsonReport(true).document(json, codebase, sites, dependences, List.of());
  }

  private void document(
      Json json,
      Codebase codebase,
      List<Site> sites,
      List<Dependence> dependences,
      List<Diagnostic> warnings) {
    json.put("files", codebase.files().size())
        .objects("sites", sites, this::site)
        .objects("dependences", dependences, this::dependence)
        .diagnostics(Stream.concat(codebase.diagnostics().stream(), warnings.stream()).toList());
  }

  private void site(Json json, Site site) {
    SourceRange position = site.position();
    json.put("kind", site.kind())
        .put("file", position.file().path())
        .put("method", site.method().name())
        .put("line", position.line())
        .put("column", position.column());
    if (site instanceof CallsSite calls) {
      json.put("otherLine", calls.second().name().line())
          .put("otherColumn", calls.second().name().column());
    }
    verdict(json, site);
    site.share().ifPresent(share -> json.put("share", Math.round(share * 10_000) / 10_000.0));
    json.numbers("dependences", site.dependences().stream().map(Dependence::id).toList());
    if (explained) {
      json.put("decider", site.decider().name().toLowerCase(Locale.ROOT))
          .strings("footprints", site.footprints())
          .strings("advice", Wording.advice(site));
    }
  }

  /** Adds {@code verdict}, {@code needs} and {@code reason}. */
  static Json verdict(Json json, Site site) {
    return needs(json.put("verdict", site.verdict().toString()), site.needs())
        .put("reason", site.reason());
  }

  static Json needs(Json json, List<Need> needs) {
    return json.objects(
        "needs",
        needs,
        (item, need) -> item.put("kind", need.kind().toString()).put("text", need.text()));
  }

  /** Adds the members of a dependence, as the main job has them. */
  static void plainDependence(Json json, Dependence dependence) {
    new JsonReport(false).dependence(json, dependence);
  }

  private void dependence(Json json, Dependence dependence) {
    Relation relation = dependence.relation();
    json.put("id", dependence.id())
        .put("kind", dependence.kind().toString())
        .put("storage", dependence.storage())
        .object("source", end -> access(end, dependence.source()))
        .object("sink", end -> access(end, dependence.sink()))
        .put("exact", dependence.isExact())
        .object(
            "relation",
            r ->
                r.put("prefix", relation.prefix())
                    .put("source", relation.source())
                    .put("sink", relation.sink())
                    .put("constraint", relation.constraint())
                    .put("summary", relation.summary()));
    if (explained) {
      json.put("valueBased", dependence.isValueBased());
    }
    dependence
        .witness()
        .ifPresentOrElse(
            witness -> json.object("witness", w -> witness(w, witness)),
            () -> json.putNull("witness"));
  }

  private static void access(Json json, Dependence.Access access) {
    json.position(access.range()).put("text", access.range().excerpt());
  }

  private void witness(Json json, Witness witness) {
    json.put("source", witness.source().word())
        .put("sink", witness.sink().word())
        .put("address", witness.address());
    if (explained) {
      json.objects("sourceStack", witness.source().frames(), JsonReport::frame)
          .objects("sinkStack", witness.sink().frames(), JsonReport::frame);
    }
  }

  private static void frame(Json json, Witness.Frame frame) {
    json.put("method", frame.method().name())
        .position(frame.position())
        .object("values", values -> frame.values().forEach(values::put));
  }
}
