package instdep.analysis.symbolic;

import instdep.analysis.heap.ModSet;
import instdep.model.Stmt;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A version of the heap: the version before it and one change. Compared by identity. */
public final class MemoryVersion {
  /** The heap when the procedure starts. */
  public static final MemoryVersion ENTRY = new MemoryVersion(null, 0, new Merged(List.of()), null);

  private final @Nullable MemoryVersion previous;
  private final int time;
  private final Change change;
  private final @Nullable Stmt cause;
  private InductionFields.Steps steps = InductionFields.Steps.NONE;
  private boolean hasSteps;

  /** What happened to the heap. */
  public sealed interface Change {}

  /** The place was certainly written, with the value if that is known. */
  public record Stored(AccessPath place, @Nullable Value value) implements Change {}

  /** The elements from the given one up to {@code to}, excluded, were certainly written. */
  public record Filled(AccessPath.Element from, Term to) implements Change {}

  /** A call or a loop may have written these, and the fields of an object under construction. */
  public record Clobbered(ModSet writes, @Nullable Ref constructed) implements Change {}

  /** Some of these changes, none of them a merge, happened. */
  public record Merged(List<MemoryVersion> changes) implements Change {}

  private MemoryVersion(
      @Nullable MemoryVersion previous, int time, Change change, @Nullable Stmt cause) {
    this.previous = previous;
    this.time = time;
    this.change = change;
    this.cause = cause;
  }

  MemoryVersion then(int when, Change what, @Nullable Stmt why) {
    return new MemoryVersion(this, when, what, why);
  }

  /** The version before; only {@link #ENTRY} has none. */
  public MemoryVersion previous() {
    return Objects.requireNonNull(previous);
  }

  public int time() {
    return time;
  }

  public Change change() {
    return change;
  }

  /** The statement that made the change. */
  public @Nullable Stmt cause() {
    return cause;
  }

  /** For the version at the head of a loop, what is known once the loop has been evaluated. */
  InductionFields.Steps steps() {
    return steps;
  }

  void refine(InductionFields.Steps found) {
    steps = found;
    hasSteps = true;
  }

  /** False if there are certainly none, as is usual. */
  boolean hasSteps() {
    return hasSteps;
  }

  /** The version that holds after paths with these versions meet. */
  static MemoryVersion merge(List<MemoryVersion> tips, int time) {
    MemoryVersion common = tips.get(0);
    for (MemoryVersion tip : tips) {
      while (tip != common) {
        if (tip.time >= common.time) {
          tip = tip.previous();
        } else {
          common = common.previous();
        }
      }
    }
    Set<MemoryVersion> changes = new LinkedHashSet<>();
    List<AccessPath> everywhere = null;
    for (MemoryVersion tip : tips) {
      List<AccessPath> stored = new ArrayList<>();
      for (MemoryVersion at = tip; at != common; at = at.previous()) {
        changes.addAll(at.change instanceof Merged merged ? merged.changes() : List.of(at));
        if (at.change instanceof Stored store
            && (everywhere == null || everywhere.contains(store.place()))) {
          stored.add(store.place());
        }
      }
      everywhere = stored;
    }
    if (changes.isEmpty()) {
      return common;
    }
    MemoryVersion result = common.then(time, new Merged(List.copyOf(changes)), null);
    for (AccessPath place : Objects.requireNonNull(everywhere)) {
      result = result.then(time, new Stored(place, null), null);
    }
    return result;
  }
}
