package instdep.analysis.symbolic;

import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One loop, evaluated for an arbitrary iteration. Not changed once its procedure is evaluated. */
public final class LoopSummary {
  private final Stmt.Loop loop;
  private final ProgramPoint entry;
  private final SymbolicValue counter;
  private final List<Variable> variables = new ArrayList<>();
  private final List<Cell> cells = new ArrayList<>();
  private final Set<Var> wrapAround = new HashSet<>();
  private final List<Jump> jumps = new ArrayList<>();
  private final List<Formula> guards = new ArrayList<>();
  private @Nullable ProgramPoint backEdge;
  private Formula invariant = Formula.TRUE;
  private int end;

  /**
   * A field that the loop steps, or another field of the iterator that holds such a one, with its
   * value in the first, the current and the next iteration.
   */
  public record Cell(AccessPath place, Value initial, Value current, Value next) {
    public boolean isInduction() {
      return hasClosedForm(current);
    }
  }

  /** A variable of the loop, with its value in the first, the current and the next iteration. */
  public record Variable(Stmt.Loop.Parameter parameter, Value initial, Value current, Value next) {
    /** Whether its value is a known function of the iteration's number. */
    public boolean isInduction() {
      return hasClosedForm(current);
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

  public List<Cell> cells() {
    return Collections.unmodifiableList(cells);
  }

  /** Whether an induction variable only trails others, and so has no step of its own. */
  public boolean wrapsAround(Variable variable) {
    return wrapAround.contains(variable.parameter().variable());
  }

  private static boolean hasClosedForm(Value current) {
    return current instanceof Value.Scalar scalar
        ? SymbolicValue.of(Objects.requireNonNull(scalar.term().asSymbol())).closedForm() != null
        : ((Ref) current).closedForm() != null;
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

  void add(Cell cell) {
    cells.add(cell);
  }

  void markWrapAround(Variable variable) {
    wrapAround.add(variable.parameter().variable());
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
