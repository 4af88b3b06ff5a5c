package instdep.transducers;

import instdep.automaton.Outline;
import instdep.automaton.State;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The values of one procedure's variables in terms of its atoms. An atom is a carrier (a parameter
 * of the procedure or of a loop, which a letter sets), an allocation, or a variable that is set in
 * any other way.
 */
public final class AtomValues {

  private final Outline outline;
  private final Function<Stmt.Call, @Nullable Value> results;
  private final Function<Procedure.Id, Procedure> procedures;
  private final Map<Var, Value> values = new HashMap<>();
  private final Map<Var, State> homes = new HashMap<>();
  private final Map<Var, Indeterminate> causes = new HashMap<>();
  private final Map<Var, List<Value>> choices = new HashMap<>();
  private final Map<Var, Var> names = new HashMap<>();
  private final Set<Var> carriers = new HashSet<>();
  private final Set<Var> allocations = new HashSet<>();
  private final DefUse defUse;
  private final Set<Value> returned = new HashSet<>();

  /**
   * Reads a procedure; {@code results} gives what a call returns in terms of its target's
   * parameters.
   */
  AtomValues(
      Outline outline,
      Function<Stmt.Call, @Nullable Value> results,
      Function<Procedure.Id, Procedure> procedures) {
    this.outline = outline;
    this.results = results;
    this.procedures = procedures;
    Procedure procedure = outline.body().procedure();
    defUse = DefUse.of(procedure);
    for (Var parameter : procedure.parameters()) {
      carry(parameter, outline.body());
    }
    Stmt.walk(
        procedure.body(),
        statement -> {
          if (statement instanceof Stmt.Let let
              && let.value() instanceof Var held
              && held.isTemporary()
              && held.type().isReference() == let.result().type().isReference()) {
            names.putIfAbsent(held, let.result());
          }
        });
    define(procedure.body(), outline.body());
  }

  public Value valueOf(Expr expr) {
    return Arithmetic.evaluate(expr, this::lookUp);
  }

  /** The cell that an access touches; for a slice, its first. */
  public Value addressOf(Location location) {
    if (location instanceof Location.Static global) {
      return HeapPath.field(HeapPath.NULL, global.field());
    }
    Value object = valueOf(location.operands().get(0));
    return location instanceof Location.Member member
        ? HeapPath.field(object, member.field())
        : HeapPath.element(object, valueOf(location.operands().get(1)));
  }

  /** The values that an integer may have, with merges and conditional expressions taken apart. */
  public List<Value> casesOf(Expr expr) {
    if (expr instanceof Expr.Select select) {
      return union(List.of(select.whenTrue(), select.whenFalse()));
    }
    return expand(valueOf(expr), atom -> choices.getOrDefault(atom, List.of(Value.of(atom))));
  }

  /** All the ways to replace each variable of a value by one of its cases. */
  public static List<Value> expand(Value value, Function<Var, List<Value>> cases) {
    List<Map<Var, Value>> ways = List.of(Map.of());
    for (Var variable : value.variables()) {
      List<Map<Var, Value>> more = new ArrayList<>();
      for (Value choice : cases.apply(variable)) {
        for (Map<Var, Value> way : ways) {
          Map<Var, Value> longer = new HashMap<>(way);
          longer.put(variable, choice);
          more.add(longer);
        }
      }
      if (more.size() > TransducerBudgets.CASES) {
        return List.of(Indeterminate.of(variable));
      }
      ways = more;
    }
    return ways.stream()
        .map(way -> value.substitute(variable -> Objects.requireNonNull(way.get(variable))))
        .distinct()
        .toList();
  }

  public boolean isCarrier(Var variable) {
    return carriers.contains(variable);
  }

  /** Whether the variable is a new object. */
  public boolean isAllocation(Var variable) {
    return allocations.contains(variable);
  }

  /** The state such that the atom gets a new value each time that a letter leads there. */
  public State homeOf(Var atom) {
    return Objects.requireNonNull(homes.get(atom));
  }

  /** Why an atom that is neither a carrier nor an allocation is indeterminate; else null. */
  public @Nullable Indeterminate cause(Var atom) {
    return causes.get(atom);
  }

  /** What every return gives, if that is one value in terms of the parameters. */
  @Nullable Value result() {
    Value only = returned.size() == 1 ? returned.iterator().next() : null;
    return only instanceof Indeterminate
            || only == null
            || !outline.body().procedure().parameters().containsAll(only.variables())
        ? null
        : only;
  }

  /** A temporary that is copied to a local goes by that local, whose name the user knows. */
  private Var atomOf(Var variable) {
    return names.getOrDefault(variable, variable);
  }

  private Value lookUp(Var variable) {
    Value known = values.get(variable);
    return known != null ? known : Indeterminate.of(variable);
  }

  private void define(List<Stmt> statements, State around) {
    for (Stmt statement : statements) {
      if (statement instanceof Stmt.Leaf leaf) {
        Var result = leaf.result();
        if (result != null) {
          defineLeaf(leaf, result, around);
        }
      } else if (statement instanceof Stmt.Return ending && ending.value() != null) {
        returned.add(valueOf(ending.value()));
      } else {
        defineCompound(statement, around);
      }
    }
  }

  private void defineCompound(Stmt statement, State around) {
    if (statement instanceof Stmt.Loop loop) {
      for (Stmt.Loop.Parameter parameter : loop.parameters()) {
        carry(parameter.variable(), outline.nodeOf(loop));
      }
    } else if (statement instanceof Stmt.Try attempt) {
      for (Stmt.Try.Merge merge : attempt.merges()) {
        bind(merge.variable(), Indeterminate.of(merge.variable()), around);
      }
      for (Stmt.Try.Handler handler : attempt.handlers()) {
        bind(handler.exception(), Indeterminate.of(handler.exception()), around);
      }
    }
    for (List<Stmt> body : statement.bodies()) {
      if (!body.isEmpty()) {
        define(body, outline.nodeAround(body.get(0)));
      }
    }
    if (statement instanceof Stmt.Block block) {
      for (int i = 0; i < block.results().size(); i++) {
        merge(block, i, around);
      }
    }
  }

  private void defineLeaf(Stmt.Leaf leaf, Var result, State around) {
    Value value = null;
    if (leaf instanceof Stmt.Let let) {
      value = valueOf(let.value());
      if (let.value() instanceof Expr.Select && result.type().isIntegral()) {
        choices.put(atomOf(result), casesOf(let.value()));
      }
    } else if (leaf instanceof Stmt.Load load
        && result.type().isReference()
        && !(load.location() instanceof Location.Slice)) {
      value = addressOf(load.location());
    } else if (leaf instanceof Stmt.Call call) {
      Value general = results.apply(call);
      if (general != null) {
        List<Var> parameters = procedures.apply(call.targets().get(0)).parameters();
        value =
            Arithmetic.limited(
                general.substitute(
                    parameter -> valueOf(call.arguments().get(parameters.indexOf(parameter)))));
      }
    } else if (leaf instanceof Stmt.New || leaf instanceof Stmt.NewArray) {
      allocations.add(atomOf(result));
      homes.put(atomOf(result), around);
      value = Value.of(atomOf(result));
    }
    bind(
        result,
        value != null ? value : Indeterminate.at(leaf.span().excerpt(), leaf.span()),
        around);
  }

  /** A block that has closed is not in the word, so its result is known only if all exits agree. */
  private void merge(Stmt.Block block, int index, State around) {
    Var result = block.results().get(index);
    List<Expr> operands = new ArrayList<>();
    Set<Value> all = new HashSet<>();
    for (Stmt.Exit exit : defUse.exits(block)) {
      Expr operand = exit.operands().get(index);
      if (!(operand instanceof Expr.Unset)) {
        operands.add(operand);
        all.add(valueOf(operand));
      }
    }
    if (all.size() == 1 && isInScope(all.iterator().next(), around)) {
      bind(result, all.iterator().next(), around);
      return;
    }
    bind(
        result,
        Indeterminate.at(
            "the last value of " + result.displayName() + " in the statement", block.span()),
        around);
    List<Value> cases = result.type().isIntegral() ? union(operands) : List.of();
    if (!cases.isEmpty() && cases.stream().allMatch(value -> isInScope(value, around))) {
      choices.put(atomOf(result), cases);
    }
  }

  private List<Value> union(List<Expr> alternatives) {
    Set<Value> all = new LinkedHashSet<>();
    for (Expr alternative : alternatives) {
      all.addAll(casesOf(alternative));
    }
    return all.size() > TransducerBudgets.CASES
        ? List.of(new Indeterminate("a choice of many values"))
        : List.copyOf(all);
  }

  private boolean isInScope(Value value, State state) {
    for (Var atom : value.variables()) {
      if (!homeOf(atom).encloses(state)) {
        return false;
      }
    }
    return true;
  }

  private void carry(Var variable, State home) {
    carriers.add(variable);
    homes.put(variable, home);
    values.put(variable, Value.of(variable));
  }

  private void bind(Var variable, Value value, State home) {
    boolean tooLong =
        value instanceof HeapPath path && path.steps().size() > TransducerBudgets.HEAP_STEPS;
    if ((tooLong ? Indeterminate.of(variable) : value) instanceof Indeterminate cause) {
      Var atom = atomOf(variable);
      causes.put(atom, cause);
      homes.put(atom, home);
      values.put(variable, Value.of(atom));
    } else {
      values.put(variable, value);
    }
  }
}
