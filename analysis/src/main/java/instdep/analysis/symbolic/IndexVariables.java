package instdep.analysis.symbolic;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;

/**
 * The variables of a procedure that feed subscripts, lengths, loop tests and the like. Their
 * arithmetic is taken not to overflow. That of the others may, so tests on them are opaque.
 */
public final class IndexVariables {
  private final BitSet members = new BitSet();
  private final Set<Field> fields = new HashSet<>();
  private final Map<Var, List<Expr>> sources = new HashMap<>();
  private final Map<Var, Field> loaded = new HashMap<>();

  /** Finds them; {@code feeds} tells which arguments of a call are such in the callee. */
  IndexVariables(Procedure procedure, BiPredicate<Stmt.Call, Integer> feeds) {
    Map<Integer, List<Var>> results = new HashMap<>();
    Deque<Expr> work = new ArrayDeque<>();
    Stmt.walk(
        procedure.body(),
        statement -> {
          if (statement instanceof Stmt.Let let) {
            flow(let.result(), let.value());
          } else if (statement instanceof Stmt.Load load) {
            work.addAll(load.operands());
            if (load.location() instanceof Location.Member member) {
              loaded.put(load.result(), member.field());
            } else if (load.location() instanceof Location.Static global) {
              loaded.put(load.result(), global.field());
            }
          } else if (statement instanceof Stmt.Store store) {
            work.addAll(store.location().operands());
          } else if (statement instanceof Stmt.NewArray array) {
            work.addAll(array.lengths());
          } else if (statement instanceof Stmt.Call call) {
            call(call, feeds, work);
          } else if (statement instanceof Stmt.Block block) {
            results.put(block.id(), block.results());
          } else if (statement instanceof Stmt.Exit exit) {
            for (int i = 0; i < exit.operands().size(); i++) {
              flow(results.getOrDefault(exit.block(), List.of()).get(i), exit.operands().get(i));
            }
          } else if (statement instanceof Stmt.Loop loop) {
            for (Stmt.Loop.Parameter parameter : loop.parameters()) {
              flow(parameter.variable(), parameter.initial());
              flow(parameter.variable(), parameter.next());
            }
          } else if (statement instanceof Stmt.If branch && leavesLoop(branch)) {
            work.add(branch.condition());
          }
        });
    while (!work.isEmpty()) {
      work.pop()
          .forEachVar(
              variable -> {
                if (!members.get(variable.id())) {
                  members.set(variable.id());
                  work.addAll(sources.getOrDefault(variable, List.of()));
                  Field field = loaded.get(variable);
                  if (field != null) {
                    fields.add(field);
                  }
                }
              });
    }
    // What is computed from them by sums alone, such as a length that is only compared, is safe
    // too.
    Stmt.walk(
        procedure.body(),
        statement -> {
          if (statement instanceof Stmt.Load load && fields.contains(loaded.get(load.result()))) {
            members.set(load.result().id());
          } else if (statement instanceof Stmt.Let let && covers(let.value())) {
            members.set(let.result().id());
          }
        });
    sources.clear();
    loaded.clear();
  }

  private void call(Stmt.Call call, BiPredicate<Stmt.Call, Integer> feeds, Deque<Expr> work) {
    Var result = call.result();
    for (int i = 0; i < call.arguments().size(); i++) {
      if (feeds.test(call, i)) {
        work.add(call.arguments().get(i));
      } else if (result != null && result.type().isIntegral()) {
        flow(result, call.arguments().get(i));
      }
    }
  }

  private void flow(Var target, Expr source) {
    sources.computeIfAbsent(target, key -> new ArrayList<>()).add(source);
  }

  /** Whether the branch is a loop's test. */
  static boolean leavesLoop(Stmt.If branch) {
    return branch.bodies().stream()
        .anyMatch(
            body ->
                !body.isEmpty()
                    && body.get(body.size() - 1) instanceof Stmt.Exit exit
                    && exit.cause() == Stmt.Exit.Cause.LOOP_TEST);
  }

  public boolean contains(Var variable) {
    return members.get(variable.id());
  }

  /** Whether the expression is made of index variables and lengths, and multiplies no two. */
  boolean covers(Expr expression) {
    if (expression instanceof Var variable) {
      return contains(variable);
    }
    if (expression instanceof Expr.Binary binary
        && (binary.op() == Expr.Binary.Op.MUL || binary.op() == Expr.Binary.Op.SHL)
        && !isSmall(binary.right())
        && !(binary.op() == Expr.Binary.Op.MUL && isSmall(binary.left()))) {
      return false;
    }
    return expression instanceof Expr.Length
        || expression.operands().stream().allMatch(this::covers);
  }

  private static boolean isSmall(Expr factor) {
    return factor instanceof Expr.Int constant && Math.abs(constant.value()) <= 8;
  }
}
