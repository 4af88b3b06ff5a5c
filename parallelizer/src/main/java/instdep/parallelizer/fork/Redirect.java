package instdep.parallelizer.fork;

import instdep.api.Need;
import instdep.api.Operation;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Refusal;
import java.util.List;
import java.util.function.Predicate;

/**
 * A variable of a task that stands in for some accesses, in the task's code and, as a further
 * parameter, in copies of the methods that it calls.
 *
 * @param need what it is there for
 * @param stem what the source calls the storage
 * @param type the parameter's, with the JDK's classes by their full names
 * @param onThis whether the accesses are the right ones only in calls on {@code this}
 * @param entries the operations of the task's own code from which the accesses are redirected
 */
record Redirect(
    Need need,
    String stem,
    String name,
    String type,
    boolean onThis,
    Predicate<Operation> entries,
    Predicate<Operation> accesses,
    Rewrite rewrite) {
  /** Makes one access go to the variable of the given name, or refuses. */
  interface Rewrite {
    void apply(String name, Operation access, JavaFile file, Edits edits);
  }

  Redirect named(String other) {
    return new Redirect(need, stem, other, type, onThis, entries, accesses, rewrite);
  }

  Redirect alsoFor(Predicate<Operation> moreEntries, Predicate<Operation> moreAccesses) {
    return new Redirect(
        need,
        stem,
        name,
        type,
        onThis,
        entries.or(moreEntries),
        accesses.or(moreAccesses),
        rewrite);
  }

  boolean isAmong(List<Operation> operations) {
    return operations.stream().anyMatch(accesses);
  }

  static Refusal refusal(Operation op) {
    return new Refusal(
        "a task's own variable cannot stand in for `"
            + op.range().excerpt()
            + "` at line "
            + op.range().line());
  }

  static void require(boolean condition, Operation op) {
    if (!condition) {
      throw refusal(op);
    }
  }
}
