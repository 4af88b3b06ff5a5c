package instdep.frontend.lowering;

import instdep.model.Label;
import instdep.model.Span;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Names the labels of one procedure. */
final class Labels {
  private final Set<String> reserved;
  private final Set<String> taken = new HashSet<>();
  private final Map<String, Integer> suffixes = new HashMap<>();
  private int count;

  /** Creates a namer that keeps clear of the programmer's labels. */
  Labels(Set<String> reserved) {
    this.reserved = reserved;
  }

  /** How many labels it has made. */
  int count() {
    return count;
  }

  /** The programmer's label if there is one, else the kind and the line. */
  Label of(@Nullable String written, String kind, Span span) {
    return of(written, kind, span.line(), span);
  }

  Label of(@Nullable String written, String kind, int line, Span span) {
    count++;
    String base = written != null ? written : kind + line;
    String name = base;
    while ((reserved.contains(name) && !name.equals(written)) || !taken.add(name)) {
      name = base + "_" + (suffixes.merge(base, 1, Integer::sum) + 1);
    }
    return new Label(name, span);
  }

  /** A label that stands outside the list being built. */
  Label uncounted(String kind, Span span) {
    count--;
    return of(null, kind, span);
  }

  /** The label of a loop's next iteration: the programmer's in lower case, if that is free. */
  Label next(@Nullable String written, Span span) {
    String lower = written == null ? null : written.toLowerCase(Locale.ROOT);
    return of(
        lower != null && !reserved.contains(lower) && !taken.contains(lower) ? lower : null,
        "next",
        span);
  }
}
