package instdep.testkit.random;

import java.util.List;
import java.util.stream.Stream;

/**
 * What is in scope where a statement is written.
 *
 * @param home the subscript that tells one task's cells from another's
 * @param row a second subscript, for matrices
 * @param nodes expressions for nodes that are not null, the task's own first
 * @param accumulators the {@code int} locals that may be assigned
 * @param jumps the statements that leave the enclosing loops
 * @param depth how many statements enclose it
 */
record Context(
    Bounded home,
    Bounded row,
    List<Bounded> ints,
    List<String> arrays,
    List<String> nodes,
    List<String> accumulators,
    List<String> jumps,
    int depth) {
  static Context empty() {
    return new Context(
        Bounded.of(0),
        Bounded.of(0),
        List.of(Data.SIZE),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        0);
  }

  private static <T> List<T> prepend(T first, List<T> rest) {
    return Stream.concat(Stream.of(first), rest.stream()).toList();
  }

  Context withHome(Bounded subscript) {
    return new Context(subscript, row, ints, arrays, nodes, accumulators, jumps, depth);
  }

  Context withRow(Bounded subscript) {
    return new Context(home, subscript, ints, arrays, nodes, accumulators, jumps, depth);
  }

  Context withInt(Bounded variable) {
    return new Context(
        home, row, prepend(variable, ints), arrays, nodes, accumulators, jumps, depth);
  }

  Context withArray(String array) {
    return new Context(home, row, ints, prepend(array, arrays), nodes, accumulators, jumps, depth);
  }

  Context withNode(String node) {
    return new Context(home, row, ints, arrays, prepend(node, nodes), accumulators, jumps, depth);
  }

  Context withAccumulator(String local) {
    return new Context(home, row, ints, arrays, nodes, prepend(local, accumulators), jumps, depth);
  }

  Context withJumps(List<String> statements) {
    return new Context(home, row, ints, arrays, nodes, accumulators, statements, depth);
  }

  Context deeper() {
    return new Context(home, row, ints, arrays, nodes, accumulators, jumps, depth + 1);
  }
}
