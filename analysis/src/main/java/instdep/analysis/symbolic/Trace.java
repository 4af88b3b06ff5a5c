package instdep.analysis.symbolic;

import instdep.model.Procedure;
import instdep.model.Var;
import instdep.model.derived.IndexVariables;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A procedure, evaluated. Safe to read from several threads, each with a child of the table.
 *
 * @param values the value of each variable, by id
 * @param returns the ways to return normally
 * @param hypothesis a condition on the inputs under which the loop invariants are stronger
 */
public record Trace(
    Procedure procedure,
    SymbolTable table,
    List<@Nullable Value> values,
    List<Event> events,
    List<LoopSummary> loops,
    List<Return> returns,
    Formula hypothesis,
    IndexVariables indexVariables) {
  /** The point before the first statement. */
  public static final ProgramPoint START =
      new ProgramPoint(
          1, PathCondition.NONE, MemoryVersion.ENTRY, null, List.of(), List.of(), false, null);

  /** A point where the procedure returns. */
  public record Return(ProgramPoint point, @Nullable Value value) {}

  public Value value(Var variable) {
    return Objects.requireNonNull(values.get(variable.id()), variable.name());
  }

  /** The integer parameters, as terms. */
  public List<Term> integerParameters() {
    return procedure.parameters().stream()
        .filter(parameter -> parameter.type().isIntegral())
        .map(parameter -> ((Value.Scalar) value(parameter)).term())
        .toList();
  }

  /** The events inside a loop. */
  public List<Event> events(LoopSummary loop) {
    return events.stream().filter(event -> loop.contains(event.time())).toList();
  }

  Trace assuming(Formula condition) {
    return new Trace(procedure, table, values, events, loops, returns, condition, indexVariables);
  }
}
