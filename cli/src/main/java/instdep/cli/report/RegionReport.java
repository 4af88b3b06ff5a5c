package instdep.cli.report;

import instdep.api.CallsSite;
import instdep.api.Dependence;
import instdep.api.Region;
import instdep.api.Verification;
import instdep.cli.format.Json;
import instdep.cli.format.Text;
import instdep.cli.format.Text.Style;
import java.util.List;

/** The text and the JSON of {@code verify}, and the words that its other formats share. */
public final class RegionReport {
  private RegionReport() {}

  /** {@code stream in Words.lengths}. */
  public static String subject(Region region) {
    return region
        .site()
        .map(site -> "pinned " + Wording.subject(site))
        .orElse(
            (region.isAdvisory() ? "sequential " : "")
                + region.kind()
                + " in "
                + region.method().name());
  }

  /** What a verdict says of the work. */
  static String meaning(Region.Safety verdict) {
    return switch (verdict) {
      case SAFE -> "has no race";
      case CONDITIONAL -> "has no race if the needs are met";
      case UNORDERED -> "has no data race, but its result may depend on the schedule";
      case RACE -> "has a race";
      case UNKNOWN -> "could not be decided";
      case PARALLEL -> "can run in parallel";
      case SEQUENTIAL -> "must run in order";
    };
  }

  /** What to do about it, a sentence each. */
  static List<String> advice(Region region) {
    return region
        .remedy()
        .map(List::of)
        .orElse(
            region.site().filter(site -> !site.isProved()).map(Wording::advice).orElse(List.of()));
  }

  private static Style style(Region.Safety verdict) {
    return switch (verdict) {
      case SAFE, PARALLEL -> Style.GREEN;
      case CONDITIONAL, UNORDERED -> Style.YELLOW;
      case RACE, SEQUENTIAL -> Style.RED;
      case UNKNOWN -> Style.MAGENTA;
    };
  }

  /** Writes each region, and the totals. */
  public static void text(Verification result, Text text) {
    List<Region> regions = result.regions();
    regions.forEach(region -> region(region, text));
    text.add(
        Text.count(regions.size(), "region") + " in " + Text.count(result.files().size(), "file"));
    String separator = ": ";
    for (Region.Safety verdict : Region.Safety.values()) {
      long count = regions.stream().filter(region -> region.verdict() == verdict).count();
      if (count > 0) {
        text.add(separator).add(style(verdict), count + " " + verdict);
        separator = ", ";
      }
    }
    long failing = regions.stream().filter(Region::fails).count();
    text.line(failing == 0 ? "" : "; " + failing + (failing == 1 ? " fails" : " fail"));
  }

  private static void region(Region region, Text text) {
    text.add(Style.BOLD, region.position() + ": ")
        .add(style(region.verdict()), region.verdict().toString())
        .line(Style.BOLD, ": " + subject(region));
    Listing.quote(text, region.position());
    text.line("  why: " + region.reason());
    region.needs().forEach(need -> Listing.need(text, need));
    if (region.verdict() == Region.Safety.RACE || region.fails()) {
      region.dependences().stream()
          .limit(1)
          .forEach(dependence -> Listing.accesses(text, region.position().file(), dependence));
      advice(region).stream().limit(1).forEach(sentence -> text.line("  remedy: " + sentence));
    }
    region.accepted().ifPresent(reason -> text.line("  accepted: " + reason));
    text.line();
  }

  /** Adds the members of the document. */
  public static void json(Verification result, Json json) {
    json.put("files", result.files().size())
        .objects("regions", result.regions(), RegionReport::region)
        .objects("dependences", result.dependences(), JsonReport::plainDependence)
        .diagnostics(result.diagnostics());
  }

  private static void region(Json json, Region region) {
    json.put("kind", region.kind().toString())
        .position(region.position())
        .put("method", region.method().name());
    region
        .site()
        .filter(CallsSite.class::isInstance)
        .map(site -> ((CallsSite) site).second().name())
        .ifPresent(
            second -> json.put("otherLine", second.line()).put("otherColumn", second.column()));
    JsonReport.needs(json.put("verdict", region.verdict().toString()), region.needs())
        .put("reason", region.reason())
        .numbers("dependences", region.dependences().stream().map(Dependence::id).toList())
        .put("fails", region.fails());
    region.remedy().ifPresent(remedy -> json.put("remedy", remedy));
    region.accepted().ifPresent(reason -> json.put("accepted", reason));
    if (region.isAdvisory()) {
      json.put("advisory", true);
    }
  }
}
