package instdep.invariants.flow;

import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Tracks which variable of the model a Java local stands for, to name the values at each point. */
final class LocalBindings {
  private final ExpressionTranslator expressions;

  /** For each declaration, the variable that was bound last, in the order of the source. */
  private final Map<Span, Var> latest = new HashMap<>();

  LocalBindings(ExpressionTranslator expressions) {
    this.expressions = expressions;
  }

  void bind(Var variable, Binding binding) {
    expressions.bind(variable, binding);
    if (variable.declaration() != null) {
      latest.put(variable.declaration(), variable);
    }
  }

  private boolean isLatest(Var variable) {
    return variable.declaration() != null && variable.equals(latest.get(variable.declaration()));
  }

  private ReportPoint.Variable named(Var variable, boolean isSubject) {
    return new ReportPoint.Variable(
        variable.name(),
        variable.type(),
        Objects.requireNonNullElse(expressions.bound(variable), Binding.NONE),
        isSubject);
  }

  /** All the parameters, in order. */
  List<ReportPoint.Variable> parameters(Procedure procedure) {
    return procedure.parameters().stream()
        .map(parameter -> named(parameter, parameter.declaration() != null))
        .toList();
  }

  /** The result, and the parameters that are never assigned. */
  List<ReportPoint.Variable> atReturn(Procedure procedure, Binding result) {
    if (result.value() == null) {
      return List.of();
    }
    return Stream.concat(
            Stream.of(
                new ReportPoint.Variable(ReportPoint.RESULT, procedure.returnType(), result, true)),
            procedure.parameters().stream()
                .filter(this::isLatest)
                .map(parameter -> named(parameter, false)))
        .toList();
  }

  /** The target, and the locals that its value was computed from. */
  List<ReportPoint.Variable> atAssignment(Var target, Stmt assignment) {
    Set<Var> variables = new LinkedHashSet<>(List.of(target));
    assignment.operands().forEach(operand -> operand.forEachVar(variables::add));
    return variables.stream()
        .filter(this::isLatest)
        .map(variable -> named(variable, variable.equals(target)))
        .toList();
  }

  /** Returns the locals that a loop assigns or uses, as they are at its head. */
  List<Var> enter(Stmt.Loop loop) {
    Map<Span, Var> variables = new LinkedHashMap<>();
    Consumer<Var> add =
        variable -> {
          if (variable.declaration() != null && expressions.bound(variable) != null) {
            variables.putIfAbsent(variable.declaration(), variable);
          }
        };
    loop.parameters().forEach(parameter -> add.accept(parameter.variable()));
    Stmt.walk(
        loop.body(),
        statement -> {
          if (!(statement instanceof Stmt.Try)) {
            statement.operands().forEach(operand -> operand.forEachVar(add));
          }
        });
    latest.putAll(variables);
    return List.copyOf(variables.values());
  }

  /**
   * The present values of the locals that {@link #enter} returned. The loop's own are the subjects.
   */
  List<ReportPoint.Variable> inLoop(List<Var> variables, Stmt.Loop loop) {
    return variables.stream()
        .map(
            variable ->
                named(
                    latest.getOrDefault(variable.declaration(), variable),
                    loop.parameters().stream()
                        .anyMatch(parameter -> parameter.variable().equals(variable))))
        .toList();
  }

  /** The results of a loop's block that outlive the loop. */
  List<ReportPoint.Variable> afterLoop(Stmt.Block block, Stmt.Loop loop) {
    return block.results().stream()
        .filter(
            result -> result.declaration() != null && !loop.span().contains(result.declaration()))
        .map(result -> named(result, true))
        .toList();
  }
}
