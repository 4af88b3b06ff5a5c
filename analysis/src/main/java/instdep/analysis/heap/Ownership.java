package instdep.analysis.heap;

import instdep.analysis.AnalysisBudgets;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.CallGraph;
import instdep.model.derived.DefUse;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Finds the owning slots: no two cells among all of them ever hold the same object.
 *
 * <p>The values of a slot are followed back through copies, parameters and results to their
 * allocations. If one object is stored twice, its two ways part at one variable, with two uses that
 * both run for one binding of it. A slot is disqualified by such a pair within itself, or else by
 * one with another slot that is still a candidate.
 */
final class Ownership {

  /** One evaluation of a variable on the way to a slot. */
  private record Use(Var variable, ControlFlow.Point at, int position) {}

  /** An expression whose value is on the way to a slot. */
  private record Flow(
      Procedure procedure, Stmt at, boolean nextIteration, int position, Expr value) {}

  private final PointsToAnalysis pointsTo;
  private final CallGraph calls;
  private final HeapSlots slots;
  private final Function<Procedure, DefUse> definitions;
  private final Map<Procedure, ControlFlow> flows = new HashMap<>();
  private final Map<Var, ControlFlow.Point> bindings = new HashMap<>();
  private final Set<Object> shared = new HashSet<>();

  private Ownership(
      PointsToAnalysis pointsTo,
      CallGraph calls,
      HeapSlots slots,
      Function<Procedure, DefUse> definitions) {
    this.pointsTo = pointsTo;
    this.calls = calls;
    this.slots = slots;
    this.definitions = definitions;
  }

  /** The slots that the sources store into and that are not owning. */
  static Set<Object> sharedSlots(
      Program program,
      PointsToAnalysis pointsTo,
      CallGraph calls,
      HeapSlots slots,
      Function<Procedure, DefUse> definitions) {
    Set<String> copied = classesOfClones(program, calls);
    return new Ownership(pointsTo, calls, slots, definitions)
        .find(
            slot ->
                !(slot instanceof Field field)
                    || (!field.isHidden()
                        && (field.isStatic() || !copied.contains(field.owner()))));
  }

  /**
   * The classes whose fields {@code Object.clone} may copy, without a store in the sources. The
   * superclasses are found through constructors, which is exact even where a supertype is
   * unresolved.
   */
  private static Set<String> classesOfClones(Program program, CallGraph calls) {
    Type cloneable = new Type.Named("java.lang.Cloneable");
    Deque<Procedure> pending = new ArrayDeque<>();
    for (Procedure procedure : program.procedures()) {
      if (!procedure.isStatic() && program.hierarchy().maybeSubtype(procedure.owner(), cloneable)) {
        pending.add(procedure);
      }
    }
    Set<Procedure> seen = new HashSet<>(pending);
    while (!pending.isEmpty()) {
      Procedure procedure = pending.remove();
      Stmt.walk(
          procedure.kind() == Procedure.Kind.CONSTRUCTOR ? procedure.body() : List.of(),
          statement -> {
            if (statement instanceof Stmt.Call call
                && call.arguments().indexOf(procedure.parameters().get(0)) == 0) {
              calls.targets(call).stream()
                  .filter(target -> target.kind() == Procedure.Kind.CONSTRUCTOR && seen.add(target))
                  .forEach(pending::add);
            }
          });
    }
    return seen.stream().map(procedure -> procedure.owner().name()).collect(Collectors.toSet());
  }

  private Set<Object> find(Predicate<Object> eligible) {
    Map<Use, List<Object>> destinations = new LinkedHashMap<>();
    for (Object slot : slots.written()) {
      Set<Use> uses = new LinkedHashSet<>();
      if (slots.isClosed(slot)
          && trace(slot, uses)
          && overlapping(uses).isEmpty()
          && eligible.test(slot)) {
        uses.forEach(use -> destinations.computeIfAbsent(use, key -> new ArrayList<>()).add(slot));
      } else {
        shared.add(slot);
      }
    }
    overlapping(destinations.keySet())
        .forEach(use -> shared.addAll(destinations.getOrDefault(use, List.of())));
    return shared;
  }

  /** Collects the uses that lead to a slot, and tells whether all start at allocations. */
  private boolean trace(Object slot, Set<Use> uses) {
    Deque<Flow> pending = new ArrayDeque<>();
    for (HeapSlots.Put put : slots.puts(slot)) {
      if (put.isBulk()) {
        return false;
      }
      pending.add(new Flow(put.procedure(), put.at(), false, put.position(), put.value()));
    }
    Set<Var> seen = new HashSet<>();
    List<Flow> followed = new ArrayList<>();
    while (!pending.isEmpty()) {
      Flow flow = pending.remove();
      followed.add(flow);
      for (Expr value : DefUse.alternatives(flow.value)) {
        if (followed.size() + pending.size() > AnalysisBudgets.OWNERSHIP_STEPS
            || !(value instanceof Var variable)
            || (seen.add(variable) && !addSources(flow.procedure, variable, pending))) {
          return false;
        }
      }
    }
    for (Flow flow : followed) {
      ControlFlow graph = flows.computeIfAbsent(flow.procedure, ControlFlow::new);
      for (Expr value : DefUse.alternatives(flow.value)) {
        Var variable = (Var) value;
        bindings.put(variable, graph.binding(definitions.apply(flow.procedure).binder(variable)));
        uses.add(new Use(variable, graph.evaluation(flow.at, flow.nextIteration), flow.position));
      }
    }
    return true;
  }

  /** Queues what a variable is bound to; false if that may be read from memory or made outside. */
  private boolean addSources(Procedure procedure, Var variable, Deque<Flow> pending) {
    DefUse local = definitions.apply(procedure);
    Stmt binder = local.binder(variable);
    if (binder == null) {
      int position = procedure.parameters().indexOf(variable);
      if (position < 0 || pointsTo.isOpen(procedure)) {
        return false;
      }
      calls
          .callsOf(procedure)
          .forEach(
              site ->
                  pending.add(
                      new Flow(
                          site.caller(),
                          site.call(),
                          false,
                          position,
                          site.call().arguments().get(position))));
      return true;
    }
    if (binder instanceof Stmt.Call call) {
      for (Procedure target : calls.targets(call)) {
        for (Stmt.Return exit : definitions.apply(target).returns()) {
          exit.operands().forEach(value -> pending.add(new Flow(target, exit, false, 0, value)));
        }
      }
      return !calls.callsForeign(call);
    }
    local
        .copies(variable)
        .forEach(
            copy ->
                pending.add(
                    new Flow(
                        procedure, copy.at(), copy.nextIteration(), variable.id(), copy.value())));
    return !(binder instanceof Stmt.Load
        || binder instanceof Stmt.Opaque
        || binder instanceof Stmt.Try);
  }

  /** The uses that may see the same binding of their variable as another use, or twice. */
  private Set<Use> overlapping(Collection<Use> uses) {
    Set<Use> found = new HashSet<>();
    uses.stream()
        .collect(Collectors.groupingBy(Use::variable))
        .forEach(
            (variable, group) -> {
              if (group.size() > AnalysisBudgets.COMPARED_USES) {
                found.addAll(group);
                return;
              }
              ControlFlow.Point binding = Objects.requireNonNull(bindings.get(variable));
              for (Use first : group) {
                for (Use second : group) {
                  if ((first.at.equals(second.at) && first.position != second.position)
                      || ControlFlow.follows(first.at, second.at, binding)) {
                    found.add(first);
                    found.add(second);
                  }
                }
              }
            });
    return found;
  }
}
