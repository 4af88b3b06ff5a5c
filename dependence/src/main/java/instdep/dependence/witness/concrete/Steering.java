package instdep.dependence.witness.concrete;

import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The statements that a run should reach, and the outcomes of the tests that lead there. These are
 * only wishes: they guide the choice of inputs, and a test on known values goes its own way.
 */
@SuppressWarnings("ReferenceEquality") // Statements are told apart by identity.
public final class Steering {
  private final IdentityHashMap<Stmt.If, Boolean> wishes = new IdentityHashMap<>();
  private final Set<Stmt> onTheWay = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Stmt> unbounded = Collections.newSetFromMap(new IdentityHashMap<>());

  /** Wishes to reach a statement. Where two wishes disagree, the first stands. */
  public Steering reach(Procedure procedure, Stmt goal) {
    descend(procedure.body(), goal, new HashSet<>(), false);
    return this;
  }

  /** The same, and the statement and the loops around it may use up all the steps that are left. */
  public Steering enter(Procedure procedure, Stmt goal) {
    descend(procedure.body(), goal, new HashSet<>(), true);
    return this;
  }

  /** Wishes a test not to take the branch that holds a statement. */
  public Steering avoid(Stmt.If test, Stmt statement) {
    boolean[] ifTrue = {false};
    Stmt.walk(test.whenTrue().body(), inner -> ifTrue[0] |= inner == statement);
    wishes.put(test, !ifTrue[0]);
    return this;
  }

  @Nullable Boolean wish(Stmt.If test) {
    return wishes.get(test);
  }

  boolean isOnTheWay(Stmt statement) {
    return onTheWay.contains(statement);
  }

  boolean isUnbounded(Stmt statement) {
    return unbounded.contains(statement);
  }

  private boolean descend(List<Stmt> statements, Stmt goal, Set<Integer> blocks, boolean enter) {
    for (int i = 0; i < statements.size(); i++) {
      Stmt statement = statements.get(i);
      if (statement instanceof Stmt.Block block) {
        blocks.add(block.id());
      }
      boolean found = statement == goal;
      for (List<Stmt> body : found ? List.<List<Stmt>>of() : statement.bodies()) {
        if (!found && descend(body, goal, blocks, enter)) {
          found = true;
          if (statement instanceof Stmt.If test) {
            wishes.putIfAbsent(test, body == test.whenTrue().body());
          }
        }
      }
      if (statement instanceof Stmt.Block block) {
        blocks.remove(block.id());
      }
      if (found) {
        onTheWay.add(statement);
        if (enter) {
          unbounded.add(statement);
        }
        Stmt.walk(statements.subList(0, i), earlier -> stay(earlier, blocks));
        return true;
      }
    }
    return false;
  }

  /** Wishes a test before the goal not to jump past it. */
  private void stay(Stmt statement, Set<Integer> blocks) {
    if (statement instanceof Stmt.If test) {
      boolean ifTrue = leaves(test.whenTrue().body(), blocks);
      if (ifTrue != leaves(test.whenFalse().body(), blocks)) {
        wishes.putIfAbsent(test, !ifTrue);
      }
    }
  }

  private static boolean leaves(List<Stmt> body, Set<Integer> blocks) {
    Stmt last = last(body);
    return last instanceof Stmt.Return
        || (last instanceof Stmt.Exit exit && blocks.contains(exit.block()));
  }

  static @Nullable Stmt last(List<Stmt> body) {
    return body.isEmpty() ? null : body.get(body.size() - 1);
  }
}
