package instdep.dependence.word;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.ModSet;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Where each statement of a procedure stands, and where it may jump. Thread-safe. */
public final class Nesting {
  /** Among the targets of jumps, which are otherwise the ids of blocks. */
  public static final int RETURN = -1;

  /** Likewise. */
  public static final int THROW = -2;

  /**
   * A place in a statement list.
   *
   * @param parent the statement that holds the list; null for the body
   * @param loop the innermost loop around the list
   */
  public record Position(
      @Nullable Stmt parent, List<Stmt> list, int index, Stmt.@Nullable Loop loop) {
    /** Which of the parent's bodies the list is. */
    public int body() {
      Stmt first = list.get(0);
      List<List<Stmt>> bodies = Objects.requireNonNull(parent).bodies();
      int body = 0;
      while (bodies.get(body).isEmpty() || bodies.get(body).get(0) != first) {
        body++;
      }
      return body;
    }
  }

  private final DefUse defUse;
  private final IdentityHashMap<Stmt, Position> positions = new IdentityHashMap<>();
  private final IdentityHashMap<Stmt, Set<Integer>> jumps = new IdentityHashMap<>();
  private final IdentityHashMap<Stmt, ModSet> writes = new IdentityHashMap<>();

  Nesting(Procedure procedure, DefUse defUse) {
    this.defUse = defUse;
    index(procedure.body(), null, null, new HashSet<>());
  }

  private void index(
      List<Stmt> list, @Nullable Stmt parent, Stmt.@Nullable Loop loop, Set<Integer> out) {
    for (int i = 0; i < list.size(); i++) {
      Stmt statement = list.get(i);
      positions.put(statement, new Position(parent, list, i, loop));
      if (statement instanceof Stmt.Leaf) {
        continue;
      }
      SortedSet<Integer> own = new TreeSet<>();
      for (List<Stmt> body : statement.bodies()) {
        index(body, statement, statement instanceof Stmt.Loop inner ? inner : loop, own);
      }
      if (statement instanceof Stmt.Block block) {
        own.remove(block.id());
      } else if (statement instanceof Stmt.Exit exit) {
        own.add(exit.block());
      } else if (statement.bodies().isEmpty()) {
        own.add(statement instanceof Stmt.Return ? RETURN : THROW);
      }
      if (!own.isEmpty()) {
        jumps.put(statement, own.size() == 1 ? Set.of(own.first()) : own);
        out.addAll(own);
      }
    }
  }

  public DefUse defUse() {
    return defUse;
  }

  public Position position(Stmt statement) {
    return Objects.requireNonNull(positions.get(statement), "the statement is somewhere else");
  }

  /** The loops around a statement, outermost first. */
  public List<Stmt.Loop> loops(Stmt statement) {
    List<Stmt.Loop> all = new ArrayList<>();
    for (Stmt.Loop loop = position(statement).loop(); loop != null; loop = position(loop).loop()) {
      all.add(0, loop);
    }
    return all;
  }

  /** The targets outside a statement of the jumps inside it. */
  public Set<Integer> jumps(Stmt statement) {
    return jumps.getOrDefault(statement, Set.of());
  }

  synchronized ModSet writes(Stmt statement, Heap heap) {
    ModSet known = writes.get(statement);
    if (known == null) {
      known = heap.writes(List.of(statement));
      writes.put(statement, known);
    }
    return known;
  }
}
