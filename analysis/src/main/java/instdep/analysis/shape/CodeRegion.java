package instdep.analysis.shape;

import instdep.analysis.AnalysisBudgets;
import instdep.analysis.heap.Heap;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.derived.CallSite;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Some statements of a procedure, with all that they may run. */
final class CodeRegion {
  /**
   * A store of a reference into an object or a container.
   *
   * @param position which of the statement's operands the value is
   */
  record Put(Procedure procedure, Stmt at, Location location, int position, Expr value) {
    Expr holder() {
      return location.operands().get(0);
    }
  }

  private final Set<Stmt> statements = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Map<Procedure, List<CallSite>> calls = new HashMap<>();
  private final List<Put> puts = new ArrayList<>();
  private boolean isUnderstood = true;

  /** The statements are those of the procedure that may run, with all that is nested in them. */
  CodeRegion(Heap heap, Procedure procedure, List<Stmt> own) {
    List<Procedure> pending = new ArrayList<>();
    own.forEach(statement -> add(heap, procedure, statement, pending));
    while (isUnderstood && !pending.isEmpty()) {
      Procedure callee = pending.remove(pending.size() - 1);
      callee.body().forEach(statement -> add(heap, callee, statement, pending));
      isUnderstood &= statements.size() <= AnalysisBudgets.SHAPE_STATEMENTS;
    }
  }

  /**
   * What may run from the start of a list until a statement within it does. A loop or a {@code try}
   * around that statement is taken whole.
   */
  static List<Stmt> before(List<Stmt> list, Stmt target) {
    int index = indexOf(list, target);
    List<Stmt> earlier = new ArrayList<>();
    for (Stmt statement : list.subList(0, index)) {
      if (statement instanceof Stmt.If test
          && test.bodies().stream().anyMatch(CodeRegion::returns)) {
        test.bodies().stream().filter(branch -> !returns(branch)).forEach(earlier::addAll);
      } else {
        earlier.add(statement);
      }
    }
    Stmt around = list.get(index);
    List<List<Stmt>> inner =
        around.bodies().stream().filter(body -> indexOf(body, target) >= 0).toList();
    if (!inner.isEmpty()) {
      boolean mayReturn = around instanceof Stmt.Loop || around instanceof Stmt.Try;
      earlier.addAll(mayReturn ? List.of(around) : before(inner.get(0), target));
    }
    return earlier;
  }

  /** Whether a branch can be left only by ending the procedure. */
  private static boolean returns(List<Stmt> branch) {
    Set<Integer> blocks = new HashSet<>();
    Set<Integer> left = new HashSet<>();
    Stmt.walk(
        branch,
        statement -> {
          if (statement instanceof Stmt.Block block) {
            blocks.add(block.id());
          } else if (statement instanceof Stmt.Exit exit) {
            left.add(exit.block());
          }
        });
    return !branch.isEmpty()
        && branch.get(branch.size() - 1) instanceof Stmt.Return
        && blocks.containsAll(left);
  }

  /** Which statement of a list is the target or holds it; -1 if none. */
  @SuppressWarnings("ReferenceEquality") // Records compare structure.
  static int indexOf(List<Stmt> list, Stmt target) {
    for (int i = 0; i < list.size(); i++) {
      if (list.get(i) == target
          || list.get(i).bodies().stream().anyMatch(body -> indexOf(body, target) >= 0)) {
        return i;
      }
    }
    return -1;
  }

  private void add(Heap heap, Procedure procedure, Stmt statement, List<Procedure> pending) {
    if (!statements.add(statement)) {
      return;
    }
    if (statement instanceof Stmt.If test
        && test.dispatch() != null
        && heap.runsOnlySources(test.dispatch())) {
      test.whenTrue().body().forEach(inner -> add(heap, procedure, inner, pending));
    } else if (!statement.bodies().isEmpty()) {
      statement.bodies().stream()
          .flatMap(List::stream)
          .forEach(inner -> add(heap, procedure, inner, pending));
    } else if (statement instanceof Stmt.Call call) {
      isUnderstood &= !heap.callsForeign(call);
      for (Procedure target : heap.targets(call)) {
        if (calls.putIfAbsent(target, new ArrayList<>()) == null) {
          pending.add(target);
        }
        callsOf(target).add(new CallSite(procedure, call));
      }
    } else if (statement instanceof Stmt.Opaque opaque) {
      isUnderstood &= !heap.mayRun(opaque);
    } else if (statement instanceof Stmt.Store store) {
      Location location = store.location();
      if (!(location instanceof Location.Static) && holdsReference(store.value())) {
        puts.add(new Put(procedure, store, location, location.operands().size(), store.value()));
      }
    } else if (statement instanceof Stmt.NewArray array) {
      for (int i = 0; i < array.elements().size(); i++) {
        Location cell = new Location.Element(array.result(), Expr.Int.of(i));
        if (holdsReference(array.elements().get(i))) {
          puts.add(new Put(procedure, array, cell, i, array.elements().get(i)));
        }
      }
    }
  }

  private static boolean holdsReference(Expr value) {
    return !(value.type() instanceof Type.Primitive);
  }

  /** Whether it holds no unknown code and is within budget. Otherwise the rest is incomplete. */
  boolean isUnderstood() {
    return isUnderstood;
  }

  boolean contains(Stmt statement) {
    return statements.contains(statement);
  }

  /** Its calls that may run a procedure. */
  List<CallSite> callsOf(Procedure procedure) {
    return calls.getOrDefault(procedure, List.of());
  }

  /** Its stores of references, null among them. */
  List<Put> puts() {
    return puts;
  }
}
