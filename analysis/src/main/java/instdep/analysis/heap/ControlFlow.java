package instdep.analysis.heap;

import instdep.model.Label;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which statements of a procedure can run after which. */
final class ControlFlow {
  /** A point in the procedure. */
  static final class Point {
    private final List<Point> successors = new ArrayList<>(2);

    /** The innermost loop around it. */
    private final Stmt.@Nullable Loop loop;

    private Point(Stmt.@Nullable Loop loop) {
      this.loop = loop;
    }
  }

  private final Point entry = new Point(null);
  private final IdentityHashMap<Stmt, Point> starts = new IdentityHashMap<>();
  private final IdentityHashMap<Stmt, Point> bindings = new IdentityHashMap<>();
  private final IdentityHashMap<Stmt, Point> backEdges = new IdentityHashMap<>();
  private final Map<Integer, Point> blockEnds = new HashMap<>();
  private final Deque<Point> handlers = new ArrayDeque<>();

  ControlFlow(Procedure procedure) {
    sequence(procedure.body(), entry, null);
  }

  /** Where a statement evaluates its operands, or a loop those for its next iteration. */
  Point evaluation(Stmt statement, boolean nextIteration) {
    return Objects.requireNonNull((nextIteration ? backEdges : starts).get(statement));
  }

  /** Where a statement binds its variables; with no statement, the procedure's entry. */
  Point binding(@Nullable Stmt binder) {
    return binder == null ? entry : Objects.requireNonNull(bindings.get(binder));
  }

  /** Whether {@code to} can run after {@code from} with no pass through {@code binding} between. */
  static boolean follows(Point from, Point to, Point binding) {
    if (from.equals(to) && Objects.equals(label(from), label(binding))) {
      return false;
    }
    Set<Point> seen = new HashSet<>(Set.of(binding));
    Deque<Point> pending = new ArrayDeque<>(from.successors);
    while (!pending.isEmpty()) {
      Point point = pending.remove();
      if (point.equals(to)) {
        return true;
      }
      if (seen.add(point)) {
        pending.addAll(point.successors);
      }
    }
    return false;
  }

  private static @Nullable Label label(Point point) {
    return point.loop == null ? null : point.loop.label();
  }

  /** Links the statements after a point, and returns the point at their end. */
  private Point sequence(List<Stmt> statements, Point before, Stmt.@Nullable Loop loop) {
    Point last = before;
    for (Stmt statement : statements) {
      Point start = after(last, loop);
      starts.put(statement, start);
      start.successors.addAll(handlers);
      last = link(statement, start, loop);
    }
    return last;
  }

  private Point link(Stmt statement, Point start, Stmt.@Nullable Loop loop) {
    Point end = new Point(loop);
    bindings.put(statement, end);
    if (statement instanceof Stmt.Loop inner) {
      Point head = after(start, inner);
      Point backEdge = after(sequence(inner.body(), head, inner), inner);
      backEdge.successors.add(head);
      bindings.put(inner, head);
      backEdges.put(inner, backEdge);
    } else if (statement instanceof Stmt.Exit exit) {
      start.successors.add(Objects.requireNonNull(blockEnds.get(exit.block())));
    } else if (statement instanceof Stmt.Try attempt) {
      Point caught = new Point(loop);
      handlers.push(caught);
      sequence(attempt.body(), start, loop).successors.add(end);
      handlers.pop();
      attempt
          .handlers()
          .forEach(handler -> sequence(handler.branch().body(), caught, loop).successors.add(end));
    } else if (statement instanceof Stmt.Leaf) {
      start.successors.add(end);
    } else {
      if (statement instanceof Stmt.Block block) {
        blockEnds.put(block.id(), end);
      }
      statement.bodies().forEach(body -> sequence(body, start, loop).successors.add(end));
    }
    return end;
  }

  private static Point after(Point previous, Stmt.@Nullable Loop loop) {
    Point point = new Point(loop);
    previous.successors.add(point);
    return point;
  }
}
