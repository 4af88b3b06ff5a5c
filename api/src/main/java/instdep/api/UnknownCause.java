package instdep.api;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sites that are unknown for one reason, with what would remove it. */
public final class UnknownCause {
  private static final Pattern UNDESCRIBED =
      Pattern.compile("the call to (?:new (\\S+)|(\\S+)\\.[^.\\s]+), whose effects are not known");
  private static final String UNRESOLVED = "names that do not resolve";
  private static final String CALLS = "calls into ";
  private static final int MAX_NAMES = 4;

  private final String text;
  private final List<Site> sites;

  private UnknownCause(String text, List<Site> sites) {
    this.text = text;
    this.sites = List.copyOf(sites);
  }

  /** Groups the unknown ones among the sites, the commonest cause first. */
  public static List<UnknownCause> of(List<Site> sites) {
    Map<String, List<Site>> groups = new TreeMap<>();
    for (Site site : sites) {
      site.cause()
          .ifPresent(
              cause -> groups.computeIfAbsent(group(cause), key -> new ArrayList<>()).add(site));
    }
    return groups.entrySet().stream()
        .map(group -> new UnknownCause(group.getKey(), group.getValue()))
        .sorted(Comparator.comparing(cause -> -cause.sites.size()))
        .toList();
  }

  /** One class path mends all unresolved names, and one entry all the calls into a class. */
  private static String group(String cause) {
    Matcher call = UNDESCRIBED.matcher(cause);
    if (call.matches()) {
      return CALLS + (call.group(1) != null ? call.group(1) : call.group(2));
    }
    return cause.startsWith("the unresolved ") ? UNRESOLVED : cause;
  }

  /** The cause, as a phrase with no lines in it. */
  public String text() {
    return text;
  }

  /** The sites that it left unknown. Some may have a second cause behind it. */
  public List<Site> sites() {
    return sites;
  }

  /** The option that would remove it, as a sentence, if there is one. */
  public Optional<String> remedy() {
    if (text.equals(UNRESOLVED)) {
      return Optional.of("Give --classpath the jars that declare " + names() + ".");
    }
    return text.startsWith(CALLS)
        ? Optional.of("Describe " + names() + " in a file for --effects, or add the sources.")
        : Optional.empty();
  }

  /** The names that block the most sites. */
  private String names() {
    Map<String, Integer> counts = new TreeMap<>();
    for (Site site : sites) {
      String name =
          site.cause()
              .orElseThrow()
              .replaceFirst(
                  "^the (call to|unresolved (call to|constructor in|method reference|\\w+)) ", "")
              .replace(", whose effects are not known", "");
      counts.merge(name, 1, Integer::sum);
    }
    List<String> names = new ArrayList<>(counts.keySet());
    names.sort(Comparator.comparing(name -> -counts.getOrDefault(name, 0)));
    return String.join(", ", names.subList(0, Math.min(MAX_NAMES, names.size())))
        + (names.size() > MAX_NAMES ? " and " + (names.size() - MAX_NAMES) + " more" : "");
  }

  @Override
  public String toString() {
    return text;
  }
}
