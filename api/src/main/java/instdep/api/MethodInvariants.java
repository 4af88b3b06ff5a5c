package instdep.api;

import instdep.analysis.heap.Heap;
import instdep.invariants.contents.ArrayContents;
import instdep.invariants.contents.ProcedureContents;
import instdep.invariants.flow.Machine;
import instdep.invariants.ranges.RangeAnalysis;
import instdep.invariants.ranges.RangeReport;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.solver.fixpoint.Options;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * What holds in one method, what it requires, which run-time checks it still needs, and its faults.
 */
public final class MethodInvariants {
  private final RangeReport report;
  private final List<Invariant> invariants;

  private MethodInvariants(RangeReport report, ProcedureContents contents) {
    this.report = report;
    List<Invariant> all = new ArrayList<>(report.facts().stream().map(Invariant::new).toList());
    Procedure procedure = report.procedure();
    addContents(procedure.body(), contents, all);
    contents
        .atExit()
        .forEach(fact -> all.add(new Invariant(Invariant.Position.RETURN, procedure.span(), fact)));
    all.sort(Comparator.comparingInt(invariant -> invariant.range().start()));
    invariants = List.copyOf(all);
  }

  static List<MethodInvariants> all(Program program, InvariantOptions options) {
    Heap heap = Heap.of(program);
    ArrayContents contents = ArrayContents.of(program, heap);
    RangeAnalysis ranges =
        new RangeAnalysis(
            program,
            heap,
            new RangeAnalysis.Settings(
                new Machine(Integer.SIZE, options.strict()), true, Options.DEFAULT));
    return ranges.report(procedure -> options.methods().test(new Method(procedure))).stream()
        .map(report -> new MethodInvariants(report, contents.describe(report.procedure())))
        .toList();
  }

  /** Adds what arrays contain at the head of each loop, and at the code that follows one. */
  private static void addContents(
      List<Stmt> statements, ProcedureContents contents, List<Invariant> all) {
    boolean followsLoop = false;
    for (Stmt statement : statements) {
      if (followsLoop && !(statement instanceof Stmt.Exit)) {
        contents
            .before(statement)
            .forEach(
                fact -> all.add(new Invariant(Invariant.Position.BEFORE, statement.span(), fact)));
      }
      if (isWrittenLoop(statement) && !statement.bodies().get(0).isEmpty()) {
        contents
            .before(statement.bodies().get(0).get(0))
            .forEach(
                fact ->
                    all.add(new Invariant(Invariant.Position.LOOP_HEAD, statement.span(), fact)));
      }
      statement.bodies().forEach(body -> addContents(body, contents, all));
      followsLoop =
          statement instanceof Stmt.Block block
              && block.body().stream().anyMatch(MethodInvariants::isWrittenLoop);
    }
  }

  private static boolean isWrittenLoop(Stmt statement) {
    return statement instanceof Stmt.Loop loop && loop.kind() != Stmt.Loop.Kind.HIDDEN;
  }

  /** The method. */
  public Method method() {
    return new Method(report.procedure());
  }

  /** All its invariants, in the order of the source. */
  public List<Invariant> invariants() {
    return invariants;
  }

  /**
   * The invariants that the arguments must satisfy for the method to return normally. They need not
   * suffice.
   */
  public List<Invariant> preconditions() {
    return invariants.stream()
        .filter(
            invariant ->
                invariant.position() == Invariant.Position.ENTRY
                    && invariant.scope() == Invariant.Scope.NORMAL_RETURN)
        .toList();
  }

  /**
   * How many checks its code makes. Each bound of a subscript is one; those that constants settle
   * are none.
   */
  public int checksPerformed() {
    return report.performed();
  }

  /** The checks that suffice in place of those. Every run that returns normally passes them. */
  public List<RuntimeCheck> checksNeeded() {
    return report.checks().stream().map(RuntimeCheck::new).toList();
  }

  /** Its code that never runs, or that no run survives. */
  public List<Fault> faults() {
    return report.faults().stream().map(Fault::new).toList();
  }

  @Override
  public String toString() {
    return method().toString();
  }
}
