package instdep.analysis.symbolic;

import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.IndexVariables;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/** Joins the paths that meet after a branch or at the end of a block. */
final class StateMerger {
  private final SymbolTable table;
  private final ExpressionEvaluator expressions;
  private final IndexVariables indexVariables;

  /** The state on one path, the events that may have run on it, and the values that it passes. */
  record Arm(PathCondition facts, MemoryVersion memory, BitSet ran, List<Value> values) {}

  StateMerger(SymbolTable table, ExpressionEvaluator expressions, IndexVariables indexVariables) {
    this.table = table;
    this.expressions = expressions;
    this.indexVariables = indexVariables;
  }

  /** Joins the arms; {@code exhaustive} says that every run from {@code before} takes one. */
  Arm merge(List<Arm> all, List<Var> results, Arm before, boolean exhaustive) {
    List<Arm> arms = all.stream().filter(arm -> !arm.facts().isDead()).toList();
    if (arms.isEmpty()) {
      return new Arm(
          before.facts().and(Formula.FALSE),
          before.memory(),
          before.ran(),
          results.stream().map(expressions::unknown).toList());
    }
    if (arms.size() == 1) {
      return arms.get(0);
    }
    BitSet ran = new BitSet();
    arms.forEach(arm -> ran.or(arm.ran()));
    MemoryVersion memory =
        MemoryVersion.merge(arms.stream().map(Arm::memory).toList(), expressions.tick());
    List<Formula> bindings = new ArrayList<>(Collections.nCopies(arms.size(), Formula.TRUE));
    List<Value> values = new ArrayList<>();
    for (Var result : results) {
      int index = values.size();
      values.add(
          merge(
              result, arms.stream().map(arm -> arm.values().get(index)).toList(), bindings, arms));
    }
    List<PathCondition> tips = arms.stream().map(Arm::facts).toList();
    boolean saysNothing = exhaustive && bindings.get(0).isTrue();
    return new Arm(
        saysNothing ? PathCondition.common(tips) : PathCondition.merge(tips, bindings),
        memory,
        ran,
        values);
  }

  /** What each arm has passed since they parted. */
  private static List<Formula> tests(List<Arm> arms) {
    PathCondition common = PathCondition.common(arms.stream().map(Arm::facts).toList());
    return arms.stream()
        .map(arm -> Formula.and(arm.facts().since(common, loop -> Formula.TRUE)))
        .toList();
  }

  /** The result's value; adds to each arm's bindings what it is there. */
  private Value merge(Var result, List<Value> options, List<Formula> bindings, List<Arm> arms) {
    if (options.stream().distinct().count() == 1) {
      return options.get(0);
    }
    if (result.type().isReference()) {
      Ref merged =
          table.choice(
              options.stream().map(Ref.class::cast).toList(),
              () -> tests(arms),
              (Ref) expressions.unknown(result));
      // A default for a null argument leaves the variable not null on either path.
      if (options.stream().anyMatch(option -> ((Ref) option).shape() instanceof Ref.Parameter)) {
        for (int i = 0; i < options.size(); i++) {
          bindings.set(
              i,
              Formula.and(
                  bindings.get(i),
                  Formula.eq(table.address(merged), table.address((Ref) options.get(i)))));
        }
      }
      return merged;
    }
    List<Term> terms = options.stream().map(option -> ((Value.Scalar) option).term()).toList();
    boolean flag = result.type() == Type.Primitive.BOOLEAN;
    if (!flag
        && !(result.type().isIntegral()
            && (indexVariables.contains(result)
                || terms.stream()
                    .allMatch(
                        term ->
                            term.isConstant()
                                || (result.isTemporary() && ExpressionEvaluator.isTame(term)))))) {
      return expressions.unknown(result);
    }
    boolean exact = terms.stream().allMatch(Determinacy::isExact);
    Term merged =
        Term.of(
            table.quantity(
                result.displayName(),
                exact ? SymbolicValue.Free.EXACT : SymbolicValue.Free.APPROXIMATE,
                result.type(),
                expressions.tick()));
    for (int i = 0; i < terms.size(); i++) {
      bindings.set(i, Formula.and(bindings.get(i), Formula.eq(merged, terms.get(i))));
    }
    return new Value.Scalar(merged);
  }
}
