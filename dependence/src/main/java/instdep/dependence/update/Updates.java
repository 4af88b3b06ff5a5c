package instdep.dependence.update;

import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.SymbolicEvaluation;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.budget.Budgets;
import instdep.dependence.result.Need;
import instdep.dependence.result.Need.Reduction.Operator;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The updates that a program makes to its locals and to memory. Thread-safe. */
public final class Updates {
  /** For each kind of maximum, the minimum that treats ties alike. */
  private static final Map<Operator, Operator> MINIMA =
      Map.of(
          Operator.MAX, Operator.MIN,
          Operator.FIRST_MAX, Operator.FIRST_MIN,
          Operator.LAST_MAX, Operator.LAST_MIN);

  private final SymbolicEvaluation evaluation;
  private final Map<Procedure, Outline> outlines = new ConcurrentHashMap<>();
  private final Map<Procedure, CellUpdates> cells = new ConcurrentHashMap<>();

  private final Map<Helper, Candidates> helpers = new ConcurrentHashMap<>();

  private record Helper(Var parameter, Type type, Set<Var> calling) {}

  public Updates(SymbolicEvaluation evaluation) {
    this.evaluation = evaluation;
  }

  /** Those of a procedure to memory. */
  public CellUpdates inMemory(Trace trace) {
    return cells.computeIfAbsent(trace.procedure(), key -> new CellUpdates(this, trace));
  }

  /**
   * The reduction that takes care of a variable of a loop, if there is one: the variable is its
   * accumulator, or one of the companions that tell more about a minimum or maximum.
   */
  public Need.@Nullable Reduction ofLocal(Trace trace, LoopSummary run, Var variable) {
    return outline(trace).reductions.computeIfAbsent(run, key -> reductions(trace, run)).stream()
        .filter(
            need ->
                need.variable().equals(variable.name())
                    || need.companions().contains(variable.name()))
        .findFirst()
        .orElse(null);
  }

  private List<Need.Reduction> reductions(Trace trace, LoopSummary run) {
    List<Need.Reduction> all = new ArrayList<>();
    for (LoopSummary.Variable candidate : run.variables()) {
      Var variable = candidate.parameter().variable();
      if (candidate.isInduction() || !Algebra.hasOperators(variable.type())) {
        continue;
      }
      Need.Reduction need = accumulator(trace, run, variable, null);
      need = need != null ? need : minimax(trace, run, variable);
      if (need != null) {
        all.add(need);
      }
    }
    return all;
  }

  /** A maximum where a flag has one value, and the like minimum where it has the other. */
  private Need.@Nullable Reduction minimax(Trace trace, LoopSummary run, Var variable) {
    if (!variable.type().isIntegral() && !variable.type().isFloating()) {
      return null;
    }
    for (Var flag : FixedFlag.in(run.loop(), outline(trace))) {
      Need.Reduction set = accumulator(trace, run, variable, new FixedFlag(flag, true));
      Need.Reduction clear =
          set == null ? null : accumulator(trace, run, variable, new FixedFlag(flag, false));
      if (set != null && clear != null && set.companions().equals(clear.companions())) {
        if (MINIMA.get(set.operator()) == clear.operator()) {
          return set.orMinimum(flag.name(), clear);
        } else if (MINIMA.get(clear.operator()) == set.operator()) {
          return clear.orMinimum("!" + flag.name(), set);
        }
      }
    }
    return null;
  }

  private Need.@Nullable Reduction accumulator(
      Trace trace, LoopSummary run, Var variable, @Nullable FixedFlag flag) {
    RunningValue value = iteration(trace, run, variable, List.of(), flag);
    Candidates found = value.follow();
    List<Var> changed = value.sideEffects;
    List<Var> companions =
        run.loop().parameters().stream()
            .map(Stmt.Loop.Parameter::variable)
            .filter(other -> !other.equals(variable) && other.declaration() != null)
            .filter(
                other ->
                    changed.stream()
                        .anyMatch(v -> Objects.equals(v.declaration(), other.declaration())))
            .toList();
    if (!companions.isEmpty()) {
      value = iteration(trace, run, variable, companions, flag);
      found = value.follow();
    }
    Operator operator = found.best();
    if (operator == null || !value.sideEffects.isEmpty() || variable.isTemporary()) {
      return null;
    }
    if (found.modulus() > 0) {
      long start = value.bound(initial(run, variable));
      if (start < 0 || start >= found.modulus()) {
        return null;
      }
    }
    return Need.Reduction.ofLocal(
        variable.name(),
        operator,
        variable.type(),
        value.statements.stream().map(Stmt::span).distinct().toList(),
        companions.stream().map(Var::name).toList(),
        found.modulus());
  }

  private static Expr initial(LoopSummary run, Var variable) {
    return run.loop().parameters().stream()
        .filter(parameter -> parameter.variable().equals(variable))
        .findFirst()
        .orElseThrow()
        .initial();
  }

  private RunningValue iteration(
      Trace trace, LoopSummary run, Var variable, List<Var> companions, @Nullable FixedFlag flag) {
    return new RunningValue(
        this,
        outline(trace),
        variable.type(),
        new RunningValue.Iteration(run.loop(), variable, companions, flag));
  }

  /** How a procedure updates an argument before it returns it. A recursion is taken at its word. */
  Candidates ofArgument(Procedure callee, int position, Type type, Set<Var> calling) {
    Var parameter = callee.parameters().get(position);
    if (calling.contains(parameter)) {
      return Candidates.ALL;
    } else if (calling.size() >= Budgets.UPDATE_HELPERS
        || !Widths.fits(type, callee.returnType())) {
      return Candidates.NONE;
    }
    // A field that accumulates by a library's helpers asks the same of them at every update.
    Helper key = new Helper(parameter, type, calling);
    Candidates known = helpers.get(key);
    if (known == null) {
      known = follow(callee, parameter, type, calling);
      helpers.put(key, known);
    }
    return known;
  }

  private Candidates follow(Procedure callee, Var parameter, Type type, Set<Var> calling) {
    Trace trace = evaluation.trace(callee);
    if (trace == null) {
      return Candidates.NONE;
    }
    Set<Var> deeper = new HashSet<>(calling);
    deeper.add(parameter);
    RunningValue value =
        new RunningValue(this, outline(trace), type, new RunningValue.Argument(parameter, deeper));
    Candidates found = value.follow();
    return value.sideEffects.isEmpty() ? found : Candidates.NONE;
  }

  /** Whether the call surely changes nothing. */
  boolean onlyReads(Stmt.Call call) {
    List<Stmt> open = new ArrayList<>(List.of(call));
    Set<Procedure> seen = new HashSet<>();
    while (!open.isEmpty()) {
      Stmt statement = open.remove(open.size() - 1);
      if (statement instanceof Stmt.Call inner) {
        if (inner.foreign() != null || seen.size() > Budgets.READING_CALLEES) {
          return false;
        }
        evaluation.heap().targets(inner).stream()
            .filter(seen::add)
            .forEach(target -> open.addAll(target.body()));
      } else if (statement instanceof Stmt.Store
          || statement instanceof Stmt.Opaque
          || statement instanceof Stmt.Lock) {
        return false;
      }
      statement.bodies().forEach(open::addAll);
    }
    return true;
  }

  /** A trace under trusted callbacks has other values than the plain one. */
  @SuppressWarnings("ReferenceEquality")
  Outline outline(Trace trace) {
    Outline known = outlines.get(trace.procedure());
    if (known == null || known.trace != trace) {
      known = new Outline(trace);
      outlines.put(trace.procedure(), known);
    }
    return known;
  }
}
