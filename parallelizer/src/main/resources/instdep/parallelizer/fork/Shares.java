import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;

/** The members of the support class that carry out reductions and private copies. */
final class Shares {
  /** Each task's share of a reduction, in the order of the original program. */
  static <T> Map<Integer, T> shares() {
    return new ConcurrentSkipListMap<>();
  }
}
