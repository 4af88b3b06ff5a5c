package instdep.dependence.site;

import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Dependence;
import instdep.dependence.summary.Origin;
import instdep.dependence.witness.WitnessSearch;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import instdep.solver.logic.Symbol;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes the dependences that a loop carries through locals and control. Each has a witness if a run
 * shows it.
 */
final class CarriedDependences {
  private final ForkContext forkContext;
  private final Procedure procedure;
  private final Stmt.Loop loop;
  private final DependenceTable table;

  CarriedDependences(ForkContext forkContext, Stmt.Loop loop, DependenceTable table) {
    this.forkContext = forkContext;
    this.procedure = forkContext.trace().procedure();
    this.loop = loop;
    this.table = table;
  }

  /** From an assignment to a later read, or with no reader to the next assignment. */
  Dependence onLocal(Var local, Stmt writer, @Nullable Stmt reader, boolean decides) {
    Dependence.Kind kind = reader == null ? Dependence.Kind.OUTPUT : Dependence.Kind.FLOW;
    String name = local.displayName();
    WitnessSearch.Found found = table.confirmation().local(loop, name, writer, reader, decides);
    return found == null
        ? enter(kind, name, writer, reader == null ? writer : reader, null)
        : enter(kind, name, found.source().statement(), found.sink().statement(), found.witness());
  }

  /** From a jump out of the loop to the first statement of a later iteration. */
  Dependence onJump(LoopSummary.Jump exit) {
    Stmt jump = exit.statement();
    Stmt[] first = {loop};
    Stmt.walk(
        loop.body(),
        statement ->
            first[0] = first[0] == loop && statement instanceof Stmt.Leaf ? statement : first[0]);
    return enter(
        Dependence.Kind.CONTROL,
        "",
        jump,
        first[0],
        table.confirmation().jump(loop, jump, first[0], () -> isTaken(exit)));
  }

  /**
   * Whether some arguments of a root lead to the jump, by tests on them and on counters alone. That
   * may be in an iteration too late for a run.
   */
  private boolean isTaken(LoopSummary.Jump exit) {
    List<Formula> tests = forkContext.view().formulas(exit.point().facts().guards());
    return forkContext.analyses().program().isRoot(procedure)
        && tests.stream().noneMatch(test -> test.mentions(symbol -> !isInput(symbol)))
        && Prover.model(ConeOfInfluence.withAxioms(tests)).isPresent();
  }

  private static boolean isInput(Symbol symbol) {
    SymbolicValue.Definition definition = SymbolicValue.of(symbol).definition();
    return definition == SymbolicValue.Free.COUNTER
        || definition instanceof SymbolicValue.Parameter
        || (definition instanceof SymbolicValue.Length length
            && length.array().shape() instanceof Ref.Parameter);
  }

  /** From a statement's not throwing to its instance in a later iteration. */
  Dependence onCompletion(Stmt statement) {
    return enter(
        Dependence.Kind.CONTROL,
        "",
        statement,
        statement,
        table.confirmation().both(loop, statement, statement));
  }

  private Dependence enter(
      Dependence.Kind kind,
      String storage,
      Stmt source,
      Stmt sink,
      Dependence.@Nullable Witness witness) {
    return table.enter(
        kind,
        storage,
        new Dependence.Carried(procedure, loop),
        new Origin(procedure, source),
        new Origin(procedure, sink),
        witness);
  }
}
