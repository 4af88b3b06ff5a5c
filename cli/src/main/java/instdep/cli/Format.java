package instdep.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The forms that results can take. */
enum Format {
  TEXT("txt"),
  JSON("json"),
  DOT("dot", "gv"),
  SVG("svg"),
  HTML("html", "htm"),
  SARIF("sarif", "sarif.json");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> extensions;

  Format(String... extensions) {
    this.extensions = List.of(extensions);
  }

  /** The format that a file's name implies. */
  static Optional<Format> of(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    // The last match wins, as x.sarif.json ends in .json too.
    return Arrays.stream(values())
        .filter(format -> format.extensions.stream().anyMatch(end -> name.endsWith("." + end)))
        .reduce((first, last) -> last);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
