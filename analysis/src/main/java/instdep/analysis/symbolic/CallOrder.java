package instdep.analysis.symbolic;

import instdep.analysis.AnalysisBudgets;
import instdep.analysis.heap.Heap;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.derived.CallGraph;
import instdep.solver.fixpoint.Component;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The order in which procedures are summarized: the components of the call graph, callees first.
 *
 * <p>In a large program, error messages and calls such as {@code toString} tie most methods into
 * one cycle, where each would share the effects of all. Such a cycle is taken apart by cutting the
 * calls that only lead up to an exception, and those with many targets. A summary takes a call that
 * is cut to do anything.
 */
public final class CallOrder {
  /** Procedures that call each other, or one alone. Compared by identity. */
  public static final class Group {
    private final int rank;
    private final List<Procedure> members;
    private final boolean cyclic;
    private final List<Procedure> cycle;
    private final Set<Group> callees = new LinkedHashSet<>();

    private Group(int rank, List<Procedure> members, boolean cyclic, List<Procedure> cycle) {
      this.rank = rank;
      this.members = members;
      this.cyclic = cyclic;
      this.cycle = cycle;
    }

    /** Greater than that of each callee. */
    int rank() {
      return rank;
    }

    public List<Procedure> members() {
      return members;
    }

    public boolean isCyclic() {
      return cyclic;
    }

    /** The other groups that it calls by calls that are not cut. */
    public Set<Group> callees() {
      return Collections.unmodifiableSet(callees);
    }
  }

  private final Heap heap;
  private boolean isSplit;
  private final List<Group> groups = new ArrayList<>();
  private final Map<Procedure, Group> byMember = new HashMap<>();

  CallOrder(Heap heap) {
    this.heap = heap;
    for (List<Procedure> component : heap.components()) {
      if (component.size() <= AnalysisBudgets.WHOLE_CYCLE) {
        link(add(component, heap.isRecursive(component.get(0)), component));
      } else {
        split(component);
        isSplit = true;
      }
    }
  }

  private Group add(List<Procedure> members, boolean cyclic, List<Procedure> cycle) {
    Group group = new Group(groups.size(), members, cyclic, cycle);
    groups.add(group);
    members.forEach(member -> byMember.put(member, group));
    return group;
  }

  /** Notes the calls that leave the group's cycle. */
  private void link(Group group) {
    for (Procedure member : group.members) {
      heap.calls()
          .callsIn(member)
          .filter(CallGraph::isOrdinary)
          .map(heap.calls()::group)
          .distinct()
          .forEach(
              targets -> {
                for (Procedure target : targets.procedures()) {
                  Group callee = group(target);
                  if (callee.cycle != group.cycle) {
                    group.callees.add(callee);
                  }
                }
              });
    }
  }

  private void split(List<Procedure> cycle) {
    Map<Procedure, List<Procedure>> kept = new LinkedHashMap<>();
    cycle.forEach(member -> kept.put(member, new ArrayList<>()));
    kept.forEach(
        (member, callees) -> {
          keep(member.body(), false, callees);
          callees.removeIf(callee -> !kept.containsKey(callee));
        });
    List<Group> parts = new ArrayList<>();
    for (Component<Procedure> part :
        Component.inOrder(kept.keySet(), member -> kept.getOrDefault(member, List.of()))) {
      parts.add(add(part.members(), part.cyclic(), cycle));
    }
    parts.forEach(this::link);
    kept.forEach(
        (member, callees) -> callees.forEach(callee -> group(member).callees.add(group(callee))));
    parts.forEach(part -> part.callees.remove(part));
  }

  /** Adds the targets of the calls that are not cut. */
  private void keep(List<Stmt> statements, boolean handled, List<Procedure> callees) {
    for (Stmt statement :
        statements.subList(0, handled ? statements.size() : ThrowPaths.leadUp(statements))) {
      if (statement instanceof Stmt.Call call
          && CallGraph.isOrdinary(call)
          && heap.targets(call).size() <= AnalysisBudgets.UNCUT_TARGETS) {
        callees.addAll(heap.targets(call));
      }
      for (List<Stmt> body : statement.bodies()) {
        keep(body, handled || statement instanceof Stmt.Try, callees);
      }
    }
  }

  /** All the groups, callees first. */
  public List<Group> groups() {
    return Collections.unmodifiableList(groups);
  }

  public Group group(Procedure procedure) {
    return Objects.requireNonNull(byMember.get(procedure));
  }

  /** Whether the caller's summary must do without the callee's, which may come later. */
  public boolean isCut(Procedure caller, Procedure callee) {
    if (!isSplit) {
      return false;
    }
    Group from = group(caller);
    Group to = group(callee);
    return from != to && from.cycle == to.cycle && !from.callees.contains(to);
  }
}
