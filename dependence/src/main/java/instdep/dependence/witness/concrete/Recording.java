package instdep.dependence.witness.concrete;

import instdep.model.Field;
import instdep.model.Label;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What one run did while the watched procedure was active, indexed by that procedure's statements,
 * so that a question about two of them costs little. Work that the run's failure broke off gives no
 * answers, as verdicts are about runs that end normally.
 */
@SuppressWarnings("ReferenceEquality") // Statements are told apart by identity.
public final class Recording {
  private static final int MAX_TOUCHES = 200_000;
  private static final int MAX_EXECUTIONS = 48;
  private static final int MAX_FLOWS = 16;

  private final Procedure watched;
  private final IdentityHashMap<Stmt, Map<Stmt, Touches>> touches = new IdentityHashMap<>();
  private final IdentityHashMap<Stmt, List<Execution>> executions = new IdentityHashMap<>();
  private final IdentityHashMap<Stmt, Integer> callNumbers = new IdentityHashMap<>();
  private final Map<Carrier, List<Pair>> locals = new HashMap<>();
  private List<Position> failure = List.of();
  private int touchCount;
  private long steps;
  private boolean isCutShort;

  /** Two instances in the order of execution, and the cell that both touch if there is one. */
  public record Pair(Position source, Position sink, String address) {}

  /**
   * The accesses that one side of a fork makes.
   *
   * @param top the statement of the watched procedure that they lie under
   * @param isAccess tells the loads or stores themselves
   * @param local if not null, a local of the procedure that must hold the object
   * @param field if not null, a field that the object must have been loaded from
   */
  public record Side(
      Stmt top, Predicate<Stmt> isAccess, @Nullable String local, @Nullable Field field) {}

  /** How a value of a local passes the end of an iteration. */
  public enum Passage {
    /** A later iteration reads it. */
    READ,
    /** A later iteration assigns the local again. */
    REASSIGNED,
    /** Code after the loop reads it. */
    READ_AFTERWARDS
  }

  private record Carrier(Label loop, String local, Passage passage) {}

  /** {@code top} is the position in an activation of the watched procedure that leads to it. */
  private record Touch(Position top, Position position, Cell cell, int time) {}

  private record Execution(Position position, BitSet calls, long taint) {}

  private record CellIn(Position.Iteration scope, Cell cell) {}

  /** The accesses of one load or store under one statement. */
  private static final class Touches {
    final List<Touch> all = new ArrayList<>();
    final Map<Integer, Map<CellIn, Touch>> firstByDepth = new HashMap<>();

    /** The first access to each cell in each iteration with so many loops open. */
    Map<CellIn, Touch> first(int depth) {
      return firstByDepth.computeIfAbsent(
          depth,
          key -> {
            Map<CellIn, Touch> first = new HashMap<>();
            all.forEach(
                touch ->
                    first.putIfAbsent(
                        new CellIn(touch.top().iteration.atDepth(depth), touch.cell()), touch));
            return first;
          });
    }
  }

  Recording(Procedure watched) {
    this.watched = watched;
  }

  /** How many steps the run took. */
  public long steps() {
    return steps;
  }

  /** Whether some code was skipped for want of steps. */
  public boolean isCutShort() {
    return isCutShort;
  }

  /** Whether the run got to the watched procedure. */
  public boolean hasArrived() {
    return !executions.isEmpty();
  }

  /** Whether the run executed a statement of the watched procedure. */
  public boolean hasExecuted(Stmt statement) {
    return executions.containsKey(statement);
  }

  /**
   * Whether a test of the watched procedure was made on arrays or real numbers among the inputs.
   */
  public boolean testsInputData(Stmt.If test) {
    return executions(test).stream().anyMatch(execution -> (execution.taint() & Datum.DATA) != 0);
  }

  /**
   * The earliest two accesses to one cell: in two iterations of one run of the loop, or with no
   * loop in one iteration of all the loops around both. Null if there are none.
   */
  public @Nullable Pair conflict(Stmt.@Nullable Loop loop, Side first, Side second) {
    List<Touches> sources = touches(first);
    Touch source = null;
    Touch sink = null;
    for (Touches later : sources.isEmpty() ? List.<Touches>of() : touches(second)) {
      for (Touches earlier : sources) {
        int depth = commonDepth(loop, earlier.all.get(0).top(), later.all.get(0).top());
        Map<CellIn, Touch> firsts = earlier.first(depth);
        for (Touch touch : later.all) {
          if (sink != null && touch.time() > sink.time()) {
            break;
          }
          Touch other = firsts.get(new CellIn(touch.top().iteration.atDepth(depth), touch.cell()));
          if (other != null
              && other.time() < touch.time()
              && part(loop, other.top(), touch.top())
              && Addresses.isHeld(other.cell(), other.top(), first.local(), first.field())
              && (sink != touch || other.time() > Objects.requireNonNull(source).time())) {
            source = other;
            sink = touch;
            break;
          }
        }
      }
    }
    if (source == null || sink == null) {
      return null;
    }
    Position.Iteration iteration = loop == null ? null : source.top().iteration.of(loop);
    return new Pair(
        source.position(),
        sink.position(),
        Addresses.spell(
            source.cell(), iteration == null ? source.top().scope : iteration.entry, source.top()));
  }

  private List<Touches> touches(Side side) {
    List<Touches> found = new ArrayList<>();
    touches
        .getOrDefault(side.top(), Map.of())
        .forEach(
            (statement, list) -> {
              if (side.isAccess().test(statement)) {
                found.add(list);
              }
            });
    found.sort(Comparator.comparingInt(list -> list.all.get(0).time()));
    return found;
  }

  /**
   * An instance of each of two statements of the watched procedure, placed as for {@link
   * #conflict}. With {@code dependent}, the second must be computed from the first, a call, or come
   * after a test that is.
   */
  public @Nullable Pair executions(
      Stmt.@Nullable Loop loop, Stmt first, Stmt second, boolean dependent) {
    Integer call = callNumbers.get(first);
    for (Execution later : executions(second)) {
      Position sink = later.position();
      Position source = null;
      if (!dependent || (call != null && later.calls().get(call))) {
        for (Execution earlier : executions(first)) {
          source = part(loop, earlier.position(), sink) ? earlier.position() : source;
        }
      }
      if (source != null) {
        return new Pair(source, sink, "");
      }
    }
    return null;
  }

  private List<Execution> executions(Stmt statement) {
    return executions.getOrDefault(statement, List.of());
  }

  /** An assignment to a local in the loop and what its value then meets; a preferred pair first. */
  public @Nullable Pair passage(
      Stmt.Loop loop, String local, Passage passage, Predicate<Pair> preferred) {
    List<Pair> pairs =
        locals.getOrDefault(new Carrier(loop.label(), local, passage), List.of()).stream()
            .filter(pair -> !isBrokenOff(loop, pair.source()))
            .toList();
    return pairs.stream()
        .filter(preferred)
        .findFirst()
        .orElse(pairs.isEmpty() ? null : pairs.get(0));
  }

  /** How many loops are open around the fork point. */
  private static int commonDepth(Stmt.@Nullable Loop loop, Position a, Position b) {
    Position.Iteration carrying = loop == null ? null : a.iteration.of(loop);
    if (carrying != null) {
      return carrying.depth - 1;
    }
    int depth = Math.min(a.iteration.depth, b.iteration.depth);
    while (a.iteration.atDepth(depth).loop != b.iteration.atDepth(depth).loop) {
      depth--;
    }
    return depth;
  }

  /** Whether the two positions part at the loop, or with none at their own statements. */
  private boolean part(Stmt.@Nullable Loop loop, Position first, Position second) {
    if (loop == null) {
      int depth = commonDepth(null, first, second);
      return first.iteration.atDepth(depth) == second.iteration.atDepth(depth)
          && !isBrokenOff(null, second);
    }
    Position.Iteration a = first.iteration.of(loop);
    Position.Iteration b = second.iteration.of(loop);
    return a != null
        && b != null
        && a.parent == b.parent
        && a.count < b.count
        && !isBrokenOff(loop, second);
  }

  /** Whether the run failed in this run of the loop, or with none in the statement. */
  private boolean isBrokenOff(Stmt.@Nullable Loop loop, Position position) {
    Position.Iteration own = loop == null ? null : position.iteration.of(loop);
    for (Position open : failure) {
      Position.Iteration other = loop == null ? null : open.iteration.of(loop);
      if (open == position || (own != null && other != null && own.parent == other.parent)) {
        return true;
      }
    }
    return false;
  }

  Procedure watched() {
    return watched;
  }

  boolean isFull() {
    return touchCount >= MAX_TOUCHES;
  }

  void failed(@Nullable Position position) {
    failure = position == null ? List.of() : position.stack();
  }

  void spent(long count) {
    steps = count;
  }

  void cutShort() {
    isCutShort = true;
  }

  int number(Stmt.Call call) {
    return callNumbers.computeIfAbsent(call, key -> callNumbers.size());
  }

  int calls() {
    return callNumbers.size();
  }

  void touched(Position position, Cell cell, boolean write) {
    if (!write) {
      Addresses.noteHolder(cell);
    }
    for (Position top = position; top != null && touchCount < MAX_TOUCHES; top = top.caller) {
      if (top.procedure() == watched) {
        touches
            .computeIfAbsent(top.statement(), key -> new IdentityHashMap<>())
            .computeIfAbsent(position.statement(), key -> new Touches())
            .all
            .add(new Touch(top, position, cell, touchCount++));
      }
    }
  }

  void executed(Position position, BitSet calls, long taint) {
    List<Execution> known =
        executions.computeIfAbsent(position.statement(), key -> new ArrayList<>(2));
    // Inner loops must leave room for the later iterations of outer ones.
    if (known.size() < MAX_EXECUTIONS && (known.size() < 8 || position.iteration.count < 2)) {
      known.add(new Execution(position, calls, taint));
    }
  }

  void flowed(String local, Position assignment, Position use) {
    passed(local, assignment, use, Passage.READ);
  }

  void reassigned(String local, Position before, Position assignment) {
    passed(local, before, assignment, Passage.REASSIGNED);
  }

  private void passed(String local, Position from, Position to, Passage passage) {
    for (Position.Iteration at = from.iteration; at != null && at.loop != null; at = at.parent) {
      Position.Iteration other = to.iteration.atDepth(at.depth);
      if (other == at) {
        return;
      }
      boolean carried = other.loop == at.loop && other.parent == at.parent;
      if (carried || passage == Passage.READ) {
        List<Pair> pairs =
            locals.computeIfAbsent(
                new Carrier(at.loop.label(), local, carried ? passage : Passage.READ_AFTERWARDS),
                key -> new ArrayList<>());
        if (pairs.size() < MAX_FLOWS) {
          pairs.add(new Pair(from, to, local));
        }
      }
    }
  }
}
