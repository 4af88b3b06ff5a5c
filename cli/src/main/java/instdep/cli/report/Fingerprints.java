package instdep.cli.report;

import instdep.api.CallsSite;
import instdep.api.Method;
import instdep.api.Region;
import instdep.api.Site;
import instdep.api.SourceRange;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;

/**
 * Names each site by its method and its own text, so that the name outlasts edits elsewhere, new
 * line numbers and new indentation. Sites that read alike in one file are numbered in order.
 */
final class Fingerprints {
  private final Map<Object, String> names = new HashMap<>();
  private final Map<String, Integer> seen = new HashMap<>();

  private Fingerprints() {}

  static Fingerprints ofSites(List<Site> sites) {
    Fingerprints prints = new Fingerprints();
    sites.forEach(site -> prints.add(site, site.method(), site.position(), text(site)));
    return prints;
  }

  static Fingerprints ofRegions(List<Region> regions) {
    Fingerprints prints = new Fingerprints();
    for (Region region : regions) {
      SourceRange at = region.position();
      prints.add(
          region, region.method(), at, region.site().map(Fingerprints::text).orElse(at.text()));
    }
    return prints;
  }

  private static String text(Site site) {
    String loop = site.position().text();
    return site instanceof CallsSite pair
        ? pair.first() + "|" + pair.second()
        : loop.substring(0, headerLength(loop));
  }

  private void add(Object result, Method method, SourceRange position, String text) {
    String key = method.name() + "|" + text.replaceAll("\\s", "");
    long hash =
        UUID.nameUUIDFromBytes(key.getBytes(StandardCharsets.UTF_8)).getLeastSignificantBits();
    int number = seen.merge(position.file().path() + "|" + key, 1, Integer::sum);
    names.put(result, Long.toHexString(hash) + ":" + number);
  }

  /** The header ends with its parentheses. That of a {@code do} loop is the keyword alone. */
  private static int headerLength(String loop) {
    if (loop.startsWith("do")) {
      return 2;
    }
    int depth = 0;
    for (int i = 0; i < loop.length(); i++) {
      depth += loop.charAt(i) == '(' ? 1 : 0;
      if (loop.charAt(i) == ')' && --depth == 0) {
        return i + 1;
      }
    }
    return loop.length();
  }

  /** The name of one of the sites or regions. */
  String of(Object result) {
    return Objects.requireNonNull(names.get(result));
  }
}
