package instdep.cli.report;

import instdep.api.Dependence;
import instdep.api.Region;
import instdep.api.SourceText;
import instdep.api.Verification;
import instdep.cli.format.Escape;
import instdep.cli.format.Json;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The regions on the page of the main job, with those that fail at the top. */
public final class RegionPage {
  private RegionPage() {}

  /** Writes the page. */
  public static void write(Verification result, Writer out) throws IOException {
    Map<SourceText, List<Region>> byFile =
        result.regions().stream()
            .collect(
                Collectors.groupingBy(
                    region -> region.position().file(), LinkedHashMap::new, Collectors.toList()));
    HtmlReport.open(out, json -> index(json, result, byFile));
    int number = 0;
    for (Map.Entry<SourceText, List<Region>> file : byFile.entrySet()) {
      HtmlReport.block(out, "file" + number++, json -> file(json, file.getKey(), file.getValue()));
    }
    HtmlReport.close(out);
  }

  private static void index(Json json, Verification result, Map<SourceText, List<Region>> byFile) {
    List<Region> regions = result.regions();
    List<Region.Safety> verdicts =
        regions.stream().map(Region::verdict).distinct().sorted(Comparator.naturalOrder()).toList();
    json.objects(
            "files",
            byFile.entrySet(),
            (file, entry) ->
                file.put("path", Escape.plain(entry.getKey().path()))
                    .objects("sites", entry.getValue(), RegionPage::row))
        .objects(
            "findings",
            regions.stream().filter(Region::fails).toList(),
            (item, region) ->
                about(item, region)
                    .put("site", regions.indexOf(region))
                    .put("list", "Failing")
                    .put("verdict", region.verdict().toString())
                    .numbers("lines", List.of(region.position().line())))
        .strings("causes", List.of())
        .strings(
            "diagnostics",
            result.diagnostics().stream().map(d -> Escape.plain(d.toString())).toList())
        .put("fileCount", result.files().size())
        .put("omitted", 0)
        .object(
            "totals",
            totals ->
                verdicts.forEach(
                    v ->
                        totals.put(
                            v.toString(), regions.stream().filter(r -> r.verdict() == v).count())))
        .object(
            "meanings",
            meanings -> verdicts.forEach(v -> meanings.put(v.toString(), RegionReport.meaning(v))));
  }

  private static void row(Json json, Region region) {
    json.put("kind", region.kind().toString())
        .put("method", region.method().name())
        .put("line", region.position().line())
        .put("verdict", region.verdict().toString());
  }

  private static Json about(Json json, Region region) {
    return JsonReport.needs(json, region.needs())
        .put("subject", RegionReport.subject(region))
        .put(
            "reason",
            Escape.plain(
                region.reason()
                    + region.accepted().map(reason -> ". It is accepted: " + reason).orElse("")));
  }

  private static void file(Json json, SourceText file, List<Region> regions) {
    List<Dependence> dependences =
        regions.stream().flatMap(region -> region.dependences().stream()).distinct().toList();
    List<String> advice =
        new ArrayList<>(
            regions.stream()
                .flatMap(region -> RegionReport.advice(region).stream())
                .distinct()
                .toList());
    json.strings("lines", file.text().lines().map(Escape::plain).toList())
        .objects(
            "sites",
            regions,
            (item, region) ->
                about(item, region)
                    .strings("footprints", List.of())
                    .numbers(
                        "advice",
                        RegionReport.advice(region).stream().map(advice::indexOf).toList())
                    .numbers(
                        "dependences",
                        region.dependences().stream().map(dependences::indexOf).toList()))
        .objects("dependences", dependences, HtmlFileData::dependence)
        .strings("advice", advice)
        .strings("methods", List.of())
        .strings("graphs", List.of());
  }
}
