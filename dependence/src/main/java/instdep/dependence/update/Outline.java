package instdep.dependence.update;

import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.budget.Budgets;
import instdep.dependence.result.Need;
import instdep.model.Expr;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where each statement of a procedure stands, and which statements use each variable. */
final class Outline {
  /**
   * A statement's place. The clock ticks twice as a walk of the text enters and leaves each
   * statement.
   *
   * @param parent null in the procedure's own list
   */
  record Position(@Nullable Stmt parent, List<Stmt> siblings, int index, int enter, int leave) {
    List<Stmt> before() {
      return siblings.subList(0, index);
    }

    List<Stmt> after() {
      return siblings.subList(index + 1, siblings.size());
    }
  }

  final Trace trace;
  final DefUse defUse;

  /** The reductions of locals that have been looked for, by loop. */
  final Map<LoopSummary, List<Need.Reduction>> reductions = new ConcurrentHashMap<>();

  private final IdentityHashMap<Stmt, Position> positions = new IdentityHashMap<>();
  private final IdentityHashMap<Stmt, Event> events = new IdentityHashMap<>();
  private final Map<Integer, Stmt.Block> blocks = new HashMap<>();
  private final Map<Var, List<Stmt>> uses = new HashMap<>();
  private final Set<Var> live;
  private int clock;

  Outline(Trace trace) {
    this.trace = trace;
    defUse = trace.table().heap().defUse(trace.procedure());
    number(null, trace.procedure().body());
    trace.events().forEach(event -> events.put(event.statement(), event));
    live =
        defUse.backwardSlice(
            defUse.readers().stream()
                .filter(reader -> !(reader instanceof Stmt.Let let) || Hazard.isIn(let.value()))
                .flatMap(reader -> reader.operands().stream())
                .toList());
  }

  private void number(@Nullable Stmt parent, List<Stmt> statements) {
    for (int i = 0; i < statements.size(); i++) {
      Stmt statement = statements.get(i);
      int enter = clock += 2;
      if (statement instanceof Stmt.Block block) {
        blocks.put(block.id(), block);
      }
      Set<Var> used = new HashSet<>();
      statement.operands().forEach(operand -> operand.forEachVar(used::add));
      used.forEach(v -> uses.computeIfAbsent(v, key -> new ArrayList<>(2)).add(statement));
      statement.bodies().forEach(body -> number(statement, body));
      positions.put(statement, new Position(parent, statements, i, enter, clock += 2));
    }
  }

  Position position(Stmt statement) {
    return Objects.requireNonNull(positions.get(statement));
  }

  Stmt.Block block(Stmt.Exit exit) {
    return Objects.requireNonNull(blocks.get(exit.block()));
  }

  @Nullable Event event(Stmt statement) {
    return events.get(statement);
  }

  List<Stmt> uses(Var variable) {
    return uses.getOrDefault(variable, List.of());
  }

  /** Whether the value can decide an access, a call, a branch, a result or an exception. */
  boolean isLive(Var variable) {
    return live.contains(variable);
  }

  boolean contains(Stmt outer, Stmt inner) {
    return position(outer).enter() <= position(inner).enter()
        && position(inner).leave() <= position(outer).leave();
  }

  /** Whether the second statement is inside the first, or inside one that follows in its list. */
  boolean dominates(Stmt first, Stmt second) {
    Position start = position(first);
    Stmt last = start.siblings().get(start.siblings().size() - 1);
    return start.enter() <= position(second).enter()
        && position(second).leave() <= position(last).leave();
  }

  /** What a {@code Let} computes for the variable; any other expression stands for itself. */
  Expr definition(Expr value) {
    return defUse.binder(value) instanceof Stmt.Let let
            && let.result().type().equals(let.value().type())
        ? definition(let.value())
        : value;
  }

  /** Equal for two expressions only if they have the same value. */
  Object key(Expr value) {
    return key(value, variable -> null);
  }

  /** The same, where some variables have keys of their own. */
  Object key(Expr value, Function<Var, @Nullable Object> given) {
    Expr plain = Widths.withoutWidening(value);
    if (plain instanceof Var variable) {
      Object own = given.apply(variable);
      if (own != null) {
        return own;
      }
      return defUse.binder(variable) instanceof Stmt.Let let && isShallow(let.value())
          ? key(let.value(), given)
          : Objects.requireNonNullElse(trace.values().get(variable.id()), variable);
    }
    if (plain instanceof Expr.Int constant) {
      return constant.value();
    }
    if (plain instanceof Expr.Unknown) {
      return new Object();
    }
    List<Object> parts = new ArrayList<>(List.of(operation(plain), plain.type()));
    plain.operands().forEach(operand -> parts.add(key(operand, given)));
    return parts;
  }

  /** Whether a key may spell the definition out: it is determinate, and rests on few others. */
  private boolean isShallow(Expr value) {
    return size(value, Budgets.SPELLED_OUT) >= 0;
  }

  /** What is left of the budget once the expression is spelled out. */
  private int size(Expr value, int budget) {
    if (budget < 0 || value instanceof Expr.Unknown) {
      return -1;
    }
    int left = budget - 1;
    if (defUse.binder(value) instanceof Stmt.Let let) {
      return let.value() instanceof Expr.Unknown ? left : size(let.value(), left);
    }
    for (Expr operand : value.operands()) {
      left = size(operand, left);
    }
    return left;
  }

  private static Object operation(Expr value) {
    if (value instanceof Expr.Binary binary) {
      return binary.op();
    } else if (value instanceof Expr.Unary unary) {
      return unary.op();
    } else if (value instanceof Expr.Apply apply) {
      return apply.function();
    } else if (value instanceof Expr.InstanceOf test) {
      return test.tested();
    }
    return value.operands().isEmpty() ? value : value.getClass();
  }
}
