package instdep.tracer.instrument;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Text to put around ranges of one file. It adds no line, so stack traces keep their numbers. */
final class Insertions {
  /** At one offset, inner ranges close first, and then outer ranges open first. */
  private record Insertion(int offset, int rank, String text) {}

  private final List<Insertion> insertions = new ArrayList<>();

  /** Surrounds a range that is not empty. Of two equal ranges, the earlier is the outer. */
  void wrap(int start, int end, String before, String after) {
    int rank = insertions.size() + 1;
    insertions.add(new Insertion(start, rank, before));
    insertions.add(new Insertion(end, -rank, after));
  }

  String applyTo(String text) {
    insertions.sort(Comparator.comparingInt(Insertion::offset).thenComparingInt(Insertion::rank));
    StringBuilder result = new StringBuilder();
    int done = 0;
    for (Insertion insertion : insertions) {
      result.append(text, done, insertion.offset()).append(insertion.text());
      done = insertion.offset();
    }
    return result.append(text, done, text.length()).toString();
  }
}
