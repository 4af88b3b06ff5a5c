package instdep.cli.report;

import instdep.api.CallsSite;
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
  private final Map<Site, String> names = new HashMap<>();

  Fingerprints(List<Site> sites) {
    Map<String, Integer> seen = new HashMap<>();
    for (Site site : sites) {
      SourceRange position = site.position();
      String text =
          site instanceof CallsSite pair
              ? pair.first() + "|" + pair.second()
              : position.text().substring(0, headerLength(position.text()));
      String key = site.method().name() + "|" + text.replaceAll("\\s", "");
      long hash =
          UUID.nameUUIDFromBytes(key.getBytes(StandardCharsets.UTF_8)).getLeastSignificantBits();
      int number = seen.merge(position.file().path() + "|" + key, 1, Integer::sum);
      names.put(site, Long.toHexString(hash) + ":" + number);
    }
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

  String of(Site site) {
    return Objects.requireNonNull(names.get(site));
  }
}
