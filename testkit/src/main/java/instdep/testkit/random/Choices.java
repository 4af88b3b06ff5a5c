package instdep.testkit.random;

import java.util.Iterator;
import java.util.List;

/** The decisions that shape one part of a program. Zero always means the simplest alternative. */
final class Choices {
  private final Iterator<Integer> genes;

  Choices(List<Integer> genes) {
    this.genes = genes.iterator();
  }

  /** A number from 0 up to the bound, excluded. */
  int below(int bound) {
    return genes.hasNext() ? genes.next() % bound : 0;
  }

  boolean percent(int chance) {
    return below(100) >= 100 - chance;
  }

  <T> T among(List<T> options) {
    return options.get(below(options.size()));
  }

  String oneOf(String... options) {
    return options[below(options.length)];
  }

  /** Mostly the first option, else one of the slips. */
  String mostly(String usual, String... slips) {
    return percent(25) ? oneOf(slips) : usual;
  }
}
