package instdep.solver.fixpoint;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * A small lattice of named elements, given by chains such as {@code "0 a c 1"}. The first element
 * is bottom.
 */
final class Poset implements Lattice.WithMeet<String> {
  static final Poset TWO = new Poset("0 1");
  static final Poset L5 = new Poset("0 a c 1", "0 b c");
  static final Poset L7 = new Poset("0 a c d 1", "0 b c e 1");
  static final Poset PENTAGON = new Poset("a b 1", "a c d 1");

  private final Map<String, Set<String>> covers = new LinkedHashMap<>();

  private Poset(String... transitive) {
    for (String chain : transitive) {
      List<String> names = List.of(chain.split(" "));
      for (int i = 0; i < names.size(); i++) {
        covers
            .computeIfAbsent(names.get(i), name -> new HashSet<>())
            .addAll(names.subList(i + 1, Math.min(i + 2, names.size())));
      }
    }
  }

  Set<String> elements() {
    return covers.keySet();
  }

  /** The length of the longest chain from one element up to another; negative if there is none. */
  int distance(String from, String to) {
    return from.equals(to)
        ? 0
        : covers.get(from).stream()
            .mapToInt(next -> distance(next, to))
            .filter(rest -> rest >= 0)
            .map(rest -> rest + 1)
            .max()
            .orElse(-1);
  }

  boolean contracts(UnaryOperator<String> f) {
    return elements().stream()
        .allMatch(
            u ->
                elements().stream()
                    .allMatch(
                        v ->
                            !lessOrEqual(u, v)
                                || distance(f.apply(u), f.apply(v)) <= distance(u, v)));
  }

  @Override
  public String bottom() {
    return elements().iterator().next();
  }

  @Override
  public boolean lessOrEqual(String a, String b) {
    return distance(a, b) >= 0;
  }

  @Override
  public String join(String a, String b) {
    return elements().stream()
        .filter(x -> lessOrEqual(a, x) && lessOrEqual(b, x))
        .reduce((x, y) -> lessOrEqual(x, y) ? x : lessOrEqual(y, x) ? y : x)
        .orElseThrow();
  }

  @Override
  public String meet(String a, String b) {
    return elements().stream()
        .filter(x -> lessOrEqual(x, a) && lessOrEqual(x, b))
        .reduce(this::join)
        .orElseThrow();
  }

  @Override
  public boolean isTop(String value) {
    return value.equals("1");
  }
}
