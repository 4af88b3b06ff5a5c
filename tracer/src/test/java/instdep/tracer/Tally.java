package instdep.tracer;

import instdep.tracer.check.Report;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Counts what a run of random programs has tested, and where its time went. */
final class Tally {
  private final Map<String, Long> counts = new LinkedHashMap<>();
  private final Map<String, Long> nanos = new LinkedHashMap<>();

  synchronized void count(String what, long amount) {
    counts.merge(what, amount, Long::sum);
  }

  synchronized long get(String what) {
    return counts.getOrDefault(what, 0L);
  }

  synchronized void add(Report report) {
    count("programs traced", 1);
    for (Report.SiteResult site : report.sites()) {
      boolean clean = site.seen() == Report.Seen.NO_CONFLICT;
      count("sites", 1);
      count("sites proved", site.isProved() ? 1 : 0);
      count("sites that ran and never conflicted", clean ? 1 : 0);
      count("of those proved", clean && site.isProved() ? 1 : 0);
    }
  }

  <T> T time(String phase, Supplier<T> work) {
    long start = System.nanoTime();
    try {
      return work.get();
    } finally {
      synchronized (this) {
        nanos.merge(phase, System.nanoTime() - start, Long::sum);
      }
    }
  }

  @Override
  public synchronized String toString() {
    return counts.entrySet().stream()
            .map(count -> String.format(Locale.ROOT, "%,9d %s%n", count.getValue(), count.getKey()))
            .collect(Collectors.joining())
        + nanos.entrySet().stream()
            .map(phase -> phase.getKey() + " " + phase.getValue() / 1_000_000_000)
            .collect(Collectors.joining(", ", "seconds, over all threads: ", ""));
  }
}
