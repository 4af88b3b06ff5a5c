package instdep.dependence.reaching;

import instdep.dependence.result.Dependence;
import instdep.dependence.word.Application;
import instdep.dependence.word.WordScope;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Instances of one write that may be the last before a read. The counts of the scope that are
 * symbols range over all the values that satisfy the condition.
 *
 * @param leaf the write, or a call with the write somewhere below it
 * @param fork where the words of the write and of the read part
 * @param condition all that holds if such an instance is the last write, the read's own facts first
 * @param meets when it writes the read's cell, if that is known; else null
 */
record Candidate(
    WordScope scope,
    Stmt.Leaf leaf,
    Dependence.End write,
    Dependence.Fork fork,
    List<Formula> condition,
    @Nullable Formula meets) {

  Candidate given(Formula more) {
    List<Formula> all = new ArrayList<>(condition);
    all.addAll(more.conjuncts());
    return new Candidate(scope, leaf, write, fork, all, meets);
  }

  /** Whether it stands for all the ways from a call down to the write. */
  boolean isSummary() {
    return leaf != write.statement();
  }

  /** Whether its condition leaves nothing unknown about the cell that it writes. */
  boolean isDecided(Presburger logic) {
    return meets != null
        && logic.implies(
            condition,
            meets.mapAtoms(
                atom ->
                    Application.level(atom.term()) == Application.Level.OPAQUE
                        ? Formula.FALSE
                        : atom));
  }
}
