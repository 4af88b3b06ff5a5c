package instdep.dependence.context;

import instdep.dependence.budget.Budgets;
import instdep.dependence.result.Dependence;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Can the two accesses touch one cell, given what the fork says of their order? */
public record AccessPair(AccessInstance first, AccessInstance second, Formula order) {
  /** Whether the pair needs testing: one side writes, and the storage is of one kind. */
  public static boolean arises(AccessInstance first, AccessInstance second) {
    return (first.access().write() || second.access().write())
        && first.place().field().equals(second.place().field())
        && (first.initializer() == null
            || !Objects.equals(first.initializer(), second.initializer()));
  }

  /** The kind of dependence that the accesses have if they meet. */
  public Dependence.Kind kind() {
    return !first.access().write()
        ? Dependence.Kind.ANTI
        : second.access().write() ? Dependence.Kind.OUTPUT : Dependence.Kind.FLOW;
  }

  /** Whether both sides go through the very same reference, or a static field. */
  public boolean sameObject() {
    return first.place().base() == second.place().base();
  }

  /** The budgets for which either access has lost its path or its subscript. */
  public List<Budgets.Kind> coarsenedBy() {
    return Stream.of(first, second)
        .map(each -> each.access().coarsenedBy())
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  /** What holds when both accesses happen, wherever they go. */
  public List<Formula> conditions() {
    Set<Formula> all = new LinkedHashSet<>(first.access().condition());
    all.addAll(second.access().condition());
    all.addAll(order.conjuncts());
    return new ArrayList<>(all);
  }
}
