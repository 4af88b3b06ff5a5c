package instdep.analysis.symbolic;

import instdep.model.Stmt;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds the code that does nothing but lead up to a {@code throw}. */
public final class ThrowPaths {
  private ThrowPaths() {}

  /** The index from which the list is bound to throw, with no loop on the way; its size if none. */
  public static int leadUp(List<Stmt> statements) {
    int start = statements.size();
    if (start > 0 && statements.get(start - 1) instanceof Stmt.Throw) {
      while (start > 0 && runsStraight(statements.get(start - 1))) {
        start--;
      }
    }
    return start;
  }

  private static boolean runsStraight(Stmt statement) {
    Set<Integer> blocks = new HashSet<>();
    boolean[] straight = {true};
    Stmt.walk(
        List.of(statement),
        inner -> {
          if (inner instanceof Stmt.Block block) {
            blocks.add(block.id());
          }
          straight[0] &=
              !(inner instanceof Stmt.Return
                  || inner instanceof Stmt.Try
                  || (inner instanceof Stmt.Exit exit && !blocks.contains(exit.block()))
                  || (inner instanceof Stmt.Loop loop && loop.kind() != Stmt.Loop.Kind.HIDDEN));
        });
    return straight[0];
  }
}
