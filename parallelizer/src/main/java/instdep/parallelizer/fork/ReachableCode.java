package instdep.parallelizer.fork;

import instdep.api.Method;
import instdep.api.Operation;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Some code with all that it calls.
 *
 * @param own the operations of the code itself
 * @param methods those that it reaches
 * @param all the operations of both
 */
record ReachableCode(List<Operation> own, Set<Method> methods, List<Operation> all) {
  boolean has(Operation.Kind kind) {
    return all.stream().anyMatch(op -> op.kind() == kind);
  }

  /** Whether it surely changes nothing. */
  boolean onlyReads() {
    return !has(Operation.Kind.WRITE)
        && !has(Operation.Kind.OPAQUE)
        && !has(Operation.Kind.LOCK)
        && all.stream().allMatch(op -> op.callback().isEmpty());
  }

  /** Whether it may make a write that the predicate accepts. */
  boolean writes(Predicate<Operation> storage) {
    return has(Operation.Kind.OPAQUE)
        || all.stream().anyMatch(op -> op.kind() == Operation.Kind.WRITE && storage.test(op));
  }

  /** Whether it only reads, and gets the same before, during and after the other work. */
  boolean isStableBeside(ReachableCode other) {
    return onlyReads() && !mayRead(other);
  }

  /** Whether it may read what the other work writes. */
  boolean mayRead(ReachableCode other) {
    return all.stream()
        .anyMatch(
            read ->
                read.kind() == Operation.Kind.READ && other.writes(write -> mayShare(read, write)));
  }

  /** Tells storage apart by field and by element type alone. */
  private static boolean mayShare(Operation a, Operation b) {
    if (a.field().isPresent() || b.field().isPresent()) {
      return a.field().equals(b.field());
    }
    return mayHold(a, element(b)) || mayHold(b, element(a));
  }

  /**
   * Whether an access may be to elements of a primitive type, or with an empty text to references.
   */
  static boolean mayHold(Operation op, String element) {
    return op.container()
        .filter(type -> !type.endsWith("[]") || element(op).equals(element))
        .isPresent();
  }

  private static String element(Operation op) {
    String element = op.container().orElse("").replaceFirst("\\[]$", "");
    return Primitives.is(element) ? element : "";
  }
}
