package instdep.analysis.heap;

import instdep.analysis.AnalysisBudgets;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.CallGraph;
import instdep.model.derived.CallSite;
import instdep.model.derived.DefUse;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tells whether values are new objects, of which none is used twice.
 *
 * <p>The values are followed back through copies, parameters and results to their allocations. If
 * one object is used twice, its two ways part at one variable, with two uses that both run for one
 * binding of it.
 */
public final class FreshValues {
  /**
   * An expression whose value is followed.
   *
   * @param nextIteration whether a loop evaluates it at the end of its body
   * @param position which of the statement's operands it is
   */
  public record Flow(
      Procedure procedure, Stmt at, boolean nextIteration, int position, Expr value) {}

  /** One evaluation of a variable on the way. */
  record Use(Var variable, ControlFlow.Point at, int position) {}

  private final CallGraph calls;
  private final Function<Procedure, DefUse> definitions;
  private final Function<Procedure, Optional<List<CallSite>>> callers;
  private final Predicate<Stmt> mayBind;
  private final Map<Procedure, ControlFlow> flows = new HashMap<>();
  private final Map<Var, ControlFlow.Point> bindings = new HashMap<>();

  /**
   * Follows values through a part of the program.
   *
   * @param callers all the calls that start a procedure there; absent if they are not known
   * @param mayBind the statements that a value may come through
   */
  public FreshValues(
      CallGraph calls,
      Function<Procedure, DefUse> definitions,
      Function<Procedure, Optional<List<CallSite>>> callers,
      Predicate<Stmt> mayBind) {
    this.calls = calls;
    this.definitions = definitions;
    this.callers = callers;
    this.mayBind = mayBind;
  }

  /** Whether all are null or new, none is stored twice, and the root is not stored at all. */
  public boolean areUnshared(List<Flow> stores, Flow root) {
    Set<Use> uses = new LinkedHashSet<>();
    ControlFlow.Point passing = graph(root.procedure).evaluation(root.at, false);
    return trace(Stream.concat(stores.stream(), Stream.of(root)).toList(), uses)
        && overlapping(uses, use -> use.at.equals(passing)).isEmpty();
  }

  /** Collects the uses that lead to the values, and tells whether all start at allocations. */
  boolean trace(List<Flow> values, Set<Use> uses) {
    Deque<Flow> pending = new ArrayDeque<>(values);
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
      ControlFlow graph = graph(flow.procedure);
      for (Expr value : DefUse.alternatives(flow.value)) {
        Var variable = (Var) value;
        bindings.put(variable, graph.binding(definitions.apply(flow.procedure).binder(variable)));
        uses.add(new Use(variable, graph.evaluation(flow.at, flow.nextIteration), flow.position));
      }
    }
    return true;
  }

  private ControlFlow graph(Procedure procedure) {
    return flows.computeIfAbsent(procedure, ControlFlow::new);
  }

  /** Queues what a variable is bound to; false if that may be read from memory or made outside. */
  private boolean addSources(Procedure procedure, Var variable, Deque<Flow> pending) {
    DefUse local = definitions.apply(procedure);
    Stmt binder = local.binder(variable);
    if (binder == null) {
      int position = procedure.parameters().indexOf(variable);
      Optional<List<CallSite>> sites = position < 0 ? Optional.empty() : callers.apply(procedure);
      sites
          .orElse(List.of())
          .forEach(
              site ->
                  pending.add(
                      new Flow(
                          site.caller(),
                          site.call(),
                          false,
                          position,
                          site.call().arguments().get(position))));
      return sites.isPresent();
    }
    if (!mayBind.test(binder)) {
      return false;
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
  Set<Use> overlapping(Collection<Use> uses) {
    return overlapping(uses, use -> false);
  }

  private Set<Use> overlapping(Collection<Use> uses, Predicate<Use> mayRepeat) {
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
                      || (ControlFlow.follows(first.at, second.at, binding)
                          && !(first.equals(second) && mayRepeat.test(first)))) {
                    found.add(first);
                    found.add(second);
                  }
                }
              }
            });
    return found;
  }
}
