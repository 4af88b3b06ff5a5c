package instdep.invariants.contents;

import instdep.analysis.heap.Heap;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Infers what arrays contain, for each procedure when first asked. Safe for several threads. */
public final class ArrayContents implements ArrayFacts {
  private final ContentAnalysis indexArrays;
  private final ContentAnalysis allArrays;
  private final Tables tables;

  ArrayContents(Program program, Heap heap, Settings settings) {
    Summaries summaries = new Summaries(heap, settings.withAllArrays());
    indexArrays = new ContentAnalysis(heap, settings, summaries);
    allArrays = new ContentAnalysis(heap, settings.withAllArrays(), summaries);
    tables = new Tables(program, heap, allArrays);
  }

  /** Creates the analysis of a program. Nothing is computed yet. */
  public static ArrayContents of(Program program, Heap heap) {
    return new ArrayContents(program, heap, Settings.DEFAULT);
  }

  @Override
  public List<SliceFact> before(Procedure procedure, Stmt loopOrCall, Var array) {
    ContentAnalysis.Result result = indexArrays.cached(procedure);
    Predicate<Var> live =
        variable -> result.liveness().isLive(variable, result.liveness().start(loopOrCall));
    List<SliceFact> known =
        indexArrays.summarize(
            result.before().getOrDefault(loopOrCall, List.of()),
            live,
            state -> {
              Ref ref = indexArrays.find(state, loopOrCall, array);
              return ref == null ? List.of() : SliceFacts.of(new ScalarNames(state, live), ref);
            });
    return Stream.concat(known.stream(), tables.of(procedure, array).stream()).toList();
  }

  /** Analyses all the integer arrays of a procedure. */
  public ProcedureContents describe(Procedure procedure) {
    return new ProcedureContents(
        allArrays,
        namesIntegerArray(procedure)
            ? allArrays.analyze(procedure)
            : ContentAnalysis.Result.empty(procedure));
  }

  private static boolean namesIntegerArray(Procedure procedure) {
    List<Var> variables = new ArrayList<>(procedure.parameters());
    Stmt.walk(
        procedure.body(),
        statement -> statement.operands().forEach(operand -> operand.forEachVar(variables::add)));
    return variables.stream()
        .anyMatch(variable -> Ref.holdsIntegers(variable.type()) && !variable.isTemporary());
  }
}
