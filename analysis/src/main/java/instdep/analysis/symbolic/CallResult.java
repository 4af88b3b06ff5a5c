package instdep.analysis.symbolic;

import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Collects what the targets of one call leave behind, in the caller's terms. */
final class CallResult {
  private final SymbolTable table;
  private final ExpressionEvaluator expressions;
  private final Stmt.Call call;
  private final boolean onlyTarget;
  private final int time;
  private final List<Value> values = new ArrayList<>();
  private final List<MemoryVersion.Change> stores = new ArrayList<>();
  private Formula ensures = Formula.TRUE;

  CallResult(
      SymbolTable table,
      ExpressionEvaluator expressions,
      Stmt.Call call,
      boolean onlyTarget,
      int time) {
    this.table = table;
    this.expressions = expressions;
    this.call = call;
    this.onlyTarget = onlyTarget;
    this.time = time;
  }

  void add(ProcedureSummary outcome, Instantiation instance) {
    Var variable = call.result();
    Value result = outcome.result();
    if (variable != null
        && !variable.type().isReference()
        && values.size() > 1
        && !values.get(0).equals(values.get(values.size() - 1))) {
      // Two targets disagree on the number, so what hundreds more give makes no difference.
      return;
    }
    if (variable != null
        && result != null
        && (result instanceof Ref) == variable.type().isReference()) {
      values.add(instance.value(result));
    } else if (variable != null && variable.type().isReference()) {
      Ref fresh =
          table.reference(
              Ref.Fresh.SOME,
              variable.displayName(),
              variable.type(),
              table.heap().pointsToSet(variable),
              time);
      values.add(fresh);
      values.addAll(instance.refs(outcome.referenceSources(), fresh));
    } else if (variable != null) {
      values.add(expressions.unknown(variable));
    }
    if (onlyTarget) {
      ensures = instance.formula(outcome.ensures());
      for (MemoryVersion.Change change : outcome.stores()) {
        if (change instanceof MemoryVersion.Stored stored) {
          Value value = stored.value();
          stores.add(
              new MemoryVersion.Stored(
                  instance.place(stored.place()), value == null ? null : instance.value(value)));
        } else if (change instanceof MemoryVersion.Filled filled) {
          stores.add(
              new MemoryVersion.Filled(
                  (AccessPath.Element) instance.place(filled.from()), instance.term(filled.to())));
        }
      }
    }
  }

  Formula ensures() {
    return ensures;
  }

  List<MemoryVersion.Change> stores() {
    return stores;
  }

  Value value(Var variable) {
    if (!variable.type().isReference()) {
      return values.stream().distinct().count() == 1
              && (onlyTarget || SymbolicValue.birth(((Value.Scalar) values.get(0)).term()) < time)
          ? values.get(0)
          : expressions.unknown(variable);
    }
    List<Ref> options = new ArrayList<>(values.stream().map(Ref.class::cast).toList());
    Predicate<Ref> isMade = option -> option.isFresh() && option.birth() >= time;
    if (options.stream().filter(isMade).count() > 1) {
      options.removeIf(isMade);
      options.add(
          0,
          table.reference(
              Ref.Fresh.SOME,
              variable.displayName(),
              variable.type(),
              table.heap().pointsToSet(variable),
              time));
    }
    return table.choice(options, (Ref) expressions.unknown(variable));
  }
}
