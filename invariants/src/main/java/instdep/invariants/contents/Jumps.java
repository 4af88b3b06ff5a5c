package instdep.invariants.contents;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The paths that have left a piece of code other than through its end. */
final class Jumps {
  /** The id under which returns are kept. */
  static final int RETURN = Integer.MIN_VALUE;

  private final Map<Integer, List<ContentState>> byBlock = new LinkedHashMap<>();

  void add(int block, List<ContentState> states) {
    byBlock.computeIfAbsent(block, key -> new ArrayList<>()).addAll(states);
  }

  void addAll(Jumps other) {
    other.byBlock.forEach(this::add);
  }

  /** Removes the paths that lead to a block's end. */
  List<ContentState> take(int block) {
    return Objects.requireNonNullElseGet(byBlock.remove(block), ArrayList::new);
  }

  List<ContentState> states() {
    return byBlock.values().stream().flatMap(List::stream).toList();
  }
}
