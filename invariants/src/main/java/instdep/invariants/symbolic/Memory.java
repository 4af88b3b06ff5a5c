package instdep.invariants.symbolic;

import instdep.invariants.heap.Writes;
import instdep.invariants.logic.Term;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A version of the heap: the version before it and one change. Compared by identity. */
public final class Memory {
  /** The heap when the procedure starts. */
  public static final Memory ENTRY = new Memory(null, 0, new Merged(List.of()), null);

  private final @Nullable Memory previous;
  private final int time;
  private final Change change;
  private final @Nullable Stmt cause;

  /** What happened to the heap. */
  public sealed interface Change {}

  /** The place was certainly written, with the value if that is known. */
  public record Stored(Place place, @Nullable Value value) implements Change {}

  /** The elements from the given one up to {@code to}, excluded, were certainly written. */
  public record Filled(Place.Element from, Term to) implements Change {}

  /** A call or a loop may have written these, and the fields of an object under construction. */
  public record Clobbered(Writes writes, @Nullable Ref constructed) implements Change {}

  /** Some of these changes, none of them a merge, happened. */
  public record Merged(List<Memory> changes) implements Change {}

  private Memory(@Nullable Memory previous, int time, Change change, @Nullable Stmt cause) {
    this.previous = previous;
    this.time = time;
    this.change = change;
    this.cause = cause;
  }

  Memory then(int when, Change what, @Nullable Stmt why) {
    return new Memory(this, when, what, why);
  }

  /** The version before; only {@link #ENTRY} has none. */
  public Memory previous() {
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

  /** The version that holds after paths with these versions meet. */
  static Memory merge(List<Memory> tips, int time) {
    Memory common = tips.get(0);
    for (Memory tip : tips) {
      while (tip != common) {
        if (tip.time >= common.time) {
          tip = tip.previous();
        } else {
          common = common.previous();
        }
      }
    }
    Set<Memory> changes = new LinkedHashSet<>();
    List<Place> everywhere = null;
    for (Memory tip : tips) {
      List<Place> stored = new ArrayList<>();
      for (Memory at = tip; at != common; at = at.previous()) {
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
    Memory result = common.then(time, new Merged(List.copyOf(changes)), null);
    for (Place place : Objects.requireNonNull(everywhere)) {
      result = result.then(time, new Stored(place, null), null);
    }
    return result;
  }
}
