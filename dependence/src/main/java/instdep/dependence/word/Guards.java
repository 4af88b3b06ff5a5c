package instdep.dependence.word;

import instdep.automaton.State;
import instdep.automaton.Transition;
import instdep.model.Label;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The tests on the way to a statement, as formulas. */
public final class Guards {
  /** A formula with more atoms is replaced by an unknown truth. */
  static final int MAX_SIZE = 48;

  /** What a {@code throw} means for the statements after it. */
  public enum Throws {
    /** They do not run. */
    END,
    /** The run is known to get past them, so the question does not arise. */
    IGNORED
  }

  private final WordScope scope;
  private final Throws mode;
  private final Stmt subject;

  private Guards(WordScope scope, Throws mode, Stmt subject) {
    this.scope = scope;
    this.mode = mode;
    this.subject = subject;
  }

  /** When a statement of the scope, once started, ends without a jump. */
  public static Formula passes(WordScope scope, Stmt statement, Throws mode) {
    if (statement instanceof Stmt.Leaf) {
      return Formula.TRUE;
    }
    Formula beyond = mode == Throws.END ? Formula.FALSE : Formula.TRUE;
    return new Guards(scope, mode, statement)
        .before(statement, Formula.TRUE, Map.of(Nesting.THROW, beyond));
  }

  /** When all the statements do. */
  public static Formula passes(WordScope scope, List<Stmt> statements, Throws mode) {
    List<Formula> all = new ArrayList<>();
    for (Stmt statement : statements) {
      if (!(statement instanceof Stmt.Leaf)) {
        all.add(passes(scope, statement, mode));
      }
    }
    return Formula.and(all);
  }

  /** The weakest precondition, given one for the normal end and one for each target of a jump. */
  private Formula before(Stmt statement, Formula after, Map<Integer, Formula> targets) {
    Set<Formula> ends = new HashSet<>();
    scope
        .nesting()
        .jumps(statement)
        .forEach(to -> ends.add(targets.getOrDefault(to, Formula.FALSE)));
    if (!(statement instanceof Stmt.Loop)
        && (statement instanceof Stmt.Leaf || !statement.bodies().isEmpty())) {
      ends.add(after);
    }
    if (ends.size() <= 1) {
      return ends.isEmpty() ? after : ends.iterator().next();
    }
    Formula result = null;
    if (statement instanceof Stmt.If test) {
      result =
          choose(
              scope.truth(test.condition(), test),
              before(test.whenTrue().body(), after, targets),
              before(test.whenFalse().body(), after, targets));
    } else if (statement instanceof Stmt.Block block) {
      Map<Integer, Formula> inner = new HashMap<>(targets);
      inner.put(block.id(), after);
      result = before(block.body(), after, inner);
    }
    return result != null && result.size() <= MAX_SIZE
        ? result
        : Formula.le(Term.ONE, scope.unknown("?", statement, subject, mode));
  }

  private Formula before(List<Stmt> list, Formula after, Map<Integer, Formula> targets) {
    Formula result = after;
    for (int i = list.size() - 1; i >= 0; i--) {
      result = list.get(i) instanceof Stmt.Leaf ? result : before(list.get(i), result, targets);
    }
    return result;
  }

  /** {@code condition ? whenTrue : whenFalse}. */
  public static Formula choose(Formula condition, Formula whenTrue, Formula whenFalse) {
    if (whenTrue.equals(whenFalse)) {
      return whenTrue;
    }
    if (whenTrue.isTrue() || whenFalse.isTrue()) {
      return whenTrue.isTrue()
          ? Formula.or(condition, whenFalse)
          : Formula.or(condition.not(), whenTrue);
    }
    return Formula.or(Formula.and(condition, whenTrue), Formula.and(condition.not(), whenFalse));
  }

  /**
   * When a statement is reached from the start of its body in an enclosing one, with no loop in
   * between. Without {@code outer}, from the start of the scope.
   */
  public static Formula between(WordScope scope, @Nullable Stmt outer, Stmt inner) {
    return between(scope, outer, inner, statement -> true);
  }

  /** The same, by the tests and jumps in the statements that are {@code heeded}. */
  public static Formula between(
      WordScope scope, @Nullable Stmt outer, Stmt inner, Predicate<Stmt> heeded) {
    Nesting.Position position = scope.nesting().position(inner);
    List<Formula> all = new ArrayList<>();
    Stmt parent = position.parent();
    if (parent != null && parent != outer && !(parent instanceof Stmt.Loop)) {
      all.add(between(scope, outer, parent, heeded));
      all.add(heeded.test(parent) ? takes(scope, parent, position.body()) : Formula.TRUE);
    }
    for (Stmt earlier : position.list().subList(0, position.index())) {
      if (!(earlier instanceof Stmt.Leaf) && heeded.test(earlier)) {
        all.add(passes(scope, earlier, Throws.END));
      }
    }
    return Formula.and(all);
  }

  /** When a statement, once started, runs the body with that number. */
  public static Formula takes(WordScope scope, Stmt statement, int body) {
    if (!(statement instanceof Stmt.If test)) {
      return Formula.TRUE;
    }
    Formula condition = scope.truth(test.condition(), test);
    return body == 0 ? condition : condition.not();
  }

  /** What must hold in the scope of a letter's source for the letter to be read. */
  public static Formula of(WordScope scope, Transition letter) {
    State node = letter.node();
    if (letter.kind() == Transition.Kind.START) {
      return Formula.TRUE;
    }
    Stmt construct = node.construct();
    if (letter.kind() == Transition.Kind.NEXT) {
      return passes(scope, construct.bodies().get(0), Throws.END);
    }
    Stmt outer = node.parent().kind() == State.Kind.BODY ? null : node.parent().construct();
    Formula way = between(scope, outer, construct);
    if (construct instanceof Stmt.If test) {
      Label label = test.whenTrue().label();
      int body = label != null && label.name().equals(node.name()) ? 0 : 1;
      return Formula.and(way, takes(scope, test, body));
    }
    // Leaves with one label may stand in several lists, and then no test is on the way to all.
    Stmt holder = scope.nesting().position(construct).parent();
    return construct instanceof Stmt.Leaf
            && node.statements().stream()
                .anyMatch(leaf -> scope.nesting().position(leaf).parent() != holder)
        ? Formula.TRUE
        : way;
  }

  /** A boolean that the exits of a block give; null if one of them is in a loop or a try. */
  static @Nullable Formula mergedTruth(WordScope scope, Stmt.Block block, Var result) {
    List<Formula> ways = new ArrayList<>();
    for (DefUse.Copy copy : scope.nesting().defUse().copies(result)) {
      Stmt at = copy.at();
      while (at != block) {
        at = Objects.requireNonNull(scope.nesting().position(at).parent());
        if (at instanceof Stmt.Loop || at instanceof Stmt.Try) {
          return null;
        }
      }
      ways.add(Formula.and(between(scope, block, copy.at()), scope.truth(copy.value(), copy.at())));
    }
    return Formula.or(ways);
  }
}
