package instdep.frontend.lowering;

import instdep.frontend.tree.Local;
import instdep.model.Expr;
import instdep.model.Label;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A point where paths meet. It becomes a block, with a result for each local that differs. */
final class Join {
  /** One path. {@code list} is where its exit goes if it needs one and has none yet. */
  private record Arrival(Map<Local, Expr> values, List<Expr> operands, @Nullable List<Stmt> list) {}

  private final Code code;
  private final Map<Local, Expr> entry;
  private final Span span;
  private final List<Arrival> arrivals = new ArrayList<>();
  private int id = -1;

  Join(Code code, Span span) {
    this.code = code;
    this.entry = code.snapshot();
    this.span = span;
  }

  /** Builds the statements before a join, and goes on after it. */
  static void around(Code code, Span span, Consumer<Join> work) {
    Join join = new Join(code, span);
    join.close(null, () -> work.accept(join));
  }

  /** Leaves out locals whose scope ends here. */
  void drop(List<Local> locals) {
    locals.forEach(entry::remove);
  }

  private int id() {
    id = id < 0 ? code.newBlock() : id;
    return id;
  }

  /** Jumps to the join. */
  void exit(Stmt.Exit.Cause cause, Span at) {
    if (code.isReachable()) {
      Arrival arrival = new Arrival(code.snapshot(), new ArrayList<>(0), null);
      arrivals.add(arrival);
      code.add(new Stmt.Exit(id(), Collections.unmodifiableList(arrival.operands()), cause, at));
    }
  }

  /** Notes that the end of a list leads straight to the join. */
  void follow(Code.Arm arm) {
    if (arm.values() != null) {
      arrivals.add(new Arrival(arm.values(), new ArrayList<>(0), arm.body()));
    }
  }

  /** Builds the statements before the join. */
  void close(@Nullable Label label, Runnable work) {
    Code.Arm arm = code.aside(work);
    if (arrivals.isEmpty() && label == null) {
      code.splice(arm);
    } else {
      follow(arm);
      close(label, arm.body());
    }
  }

  /** Appends the statements before the join, whose every way out has been noted. */
  void close(@Nullable Label label, List<Stmt> body) {
    List<Var> results = new ArrayList<>();
    for (Local local : arrivals.isEmpty() ? Set.<Local>of() : arrivals.get(0).values().keySet()) {
      if (differs(local)) {
        Var result = code.variable(local, span);
        results.add(result);
        arrivals.forEach(
            arrival ->
                arrival
                    .operands()
                    .add(arrival.values().getOrDefault(local, new Expr.Unset(result.type()))));
        entry.put(local, result);
      }
    }
    for (Arrival arrival : results.isEmpty() ? List.<Arrival>of() : arrivals) {
      if (arrival.list() != null) {
        arrival
            .list()
            .add(new Stmt.Exit(id(), List.copyOf(arrival.operands()), Stmt.Exit.Cause.MERGE, span));
      }
    }
    if (id < 0 && label == null) {
      body.forEach(code::add);
    } else {
      code.add(
          new Stmt.Block(
              id(), label, List.copyOf(results), Collections.unmodifiableList(body), span));
    }
    code.resume(arrivals.isEmpty() ? null : entry);
  }

  private boolean differs(Local local) {
    Expr before = entry.get(local);
    if (before == null) {
      return code.isPatternVariable(local)
          && arrivals.stream().allMatch(arrival -> arrival.values().containsKey(local));
    }
    for (Arrival arrival : arrivals) {
      if (!before.equals(arrival.values().get(local))) {
        return true;
      }
    }
    return false;
  }
}
