package instdep.dependence.cascade;

import instdep.invariants.logic.Formula;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Can the two accesses touch one cell, given what the fork says of their order? */
public record Question(Strand first, Strand second, Formula order) {
  /** Whether the question needs asking: one side writes, and the storage is of one kind. */
  public static boolean arises(Strand first, Strand second) {
    return (first.access().write() || second.access().write())
        && first.place().field().equals(second.place().field())
        && (first.initializer() == null
            || !Objects.equals(first.initializer(), second.initializer()));
  }

  /** Whether both sides go through the very same reference, or a static field. */
  public boolean sameObject() {
    return first.place().base() == second.place().base();
  }

  /** What holds when both accesses happen, wherever they go. */
  public List<Formula> conditions() {
    Set<Formula> all = new LinkedHashSet<>(first.access().condition());
    all.addAll(second.access().condition());
    all.addAll(order.conjuncts());
    return new ArrayList<>(all);
  }
}
