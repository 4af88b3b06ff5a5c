package instdep.analysis.symbolic;

import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One loop, evaluated for an arbitrary iteration. Not changed once its procedure is evaluated. */
public final class LoopSummary {
  private final Stmt.Loop loop;
  private final ProgramPoint entry;
  private final SymbolicValue counter;
  private final List<Variable> variables = new ArrayList<>();
  private final List<Jump> jumps = new ArrayList<>();
  private final List<Formula> guards = new ArrayList<>();
  private @Nullable ProgramPoint backEdge;
  private Formula invariant = Formula.TRUE;
  private int end;

  /** A variable of the loop, with its value in the first, the current and the next iteration. */
  public record Variable(Stmt.Loop.Parameter parameter, Value initial, Value current, Value next) {
    /** Whether its value is a known function of the iteration's number. */
    public boolean isInduction() {
      if (current instanceof Value.Scalar scalar) {
        return SymbolicValue.of(Objects.requireNonNull(scalar.term().asSymbol())).closedForm()
            != null;
      }
      return ((Ref) current).closedForm() != null;
    }
  }

  /** A way out of the loop other than an exception, and the test that governs it last. */
  public record Jump(Stmt statement, ProgramPoint point, Formula test) {
    public boolean isLoopTest() {
      return statement instanceof Stmt.Exit exit && exit.cause() == Stmt.Exit.Cause.LOOP_TEST;
    }
  }

  LoopSummary(Stmt.Loop loop, ProgramPoint entry, SymbolicValue counter) {
    this.loop = loop;
    this.entry = entry;
    this.counter = counter;
  }

  public Stmt.Loop loop() {
    return loop;
  }

  /** The point before the loop. All that is born at or after its time varies with the iteration. */
  public ProgramPoint entry() {
    return entry;
  }

  public int start() {
    return entry.time();
  }

  public int end() {
    return end;
  }

  public boolean contains(int time) {
    return start() <= time && time <= end;
  }

  /** The number of iterations finished. */
  public Term counter() {
    return Term.of(counter);
  }

  public List<Variable> variables() {
    return Collections.unmodifiableList(variables);
  }

  public List<Jump> jumps() {
    return Collections.unmodifiableList(jumps);
  }

  /** The end of an iteration, or null if none gets there. */
  public @Nullable ProgramPoint backEdge() {
    return backEdge;
  }

  /** What holds at the start of every iteration. */
  public Formula invariant() {
    return invariant;
  }

  List<Formula> guards() {
    return guards;
  }

  void add(Variable variable) {
    variables.add(variable);
  }

  void add(Jump jump) {
    jumps.add(jump);
  }

  void finish(@Nullable ProgramPoint last, int time) {
    backEdge = last;
    end = time;
  }

  void assume(Formula formula) {
    invariant = Formula.and(invariant, formula);
  }
}
