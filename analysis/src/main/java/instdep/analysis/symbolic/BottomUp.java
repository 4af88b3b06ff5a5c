package instdep.analysis.symbolic;

import instdep.analysis.symbolic.CallOrder.Group;
import instdep.model.Procedure;
import instdep.model.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/**
 * Runs a step once on each group of procedures that is asked for, after all those that it calls.
 * Safe for several threads. It does not recurse: a chain of calls can be longer than a stack.
 */
public final class BottomUp {
  private final CallOrder order;
  private final Consumer<Group> step;
  private final List<Object> locks;
  private final AtomicIntegerArray done;

  public BottomUp(CallOrder order, Consumer<Group> step) {
    this.order = order;
    this.step = step;
    this.locks = Stream.generate(Object::new).limit(order.groups().size()).toList();
    this.done = new AtomicIntegerArray(locks.size());
  }

  private boolean isDone(Group group) {
    return done.get(group.rank()) != 0;
  }

  /** Sees to the procedure on this thread. */
  public void require(Procedure procedure) {
    if (!isDone(order.group(procedure))) {
      missing(List.of(procedure)).forEach(this::run);
    }
  }

  /** Sees to the procedures on all cores; {@code progress} hears the size of each group done. */
  public void requireAll(List<Procedure> procedures, IntConsumer progress) {
    Map<Group, Integer> heights = new HashMap<>();
    List<List<Group>> levels = new ArrayList<>();
    for (Group group : missing(procedures)) {
      int height = 0;
      for (Group callee : group.callees()) {
        height = Math.max(height, heights.getOrDefault(callee, -1) + 1);
      }
      heights.put(group, height);
      if (height == levels.size()) {
        levels.add(new ArrayList<>());
      }
      levels.get(height).add(group);
    }
    for (List<Group> level : levels) {
      Workers.map(
          level,
          group -> {
            run(group);
            progress.accept(group.members().size());
            return group;
          });
    }
  }

  /** The groups still to do, callees first. */
  private List<Group> missing(List<Procedure> procedures) {
    Set<Group> missing = new HashSet<>();
    Deque<Group> work = new ArrayDeque<>();
    procedures.forEach(procedure -> work.add(order.group(procedure)));
    while (!work.isEmpty()) {
      Group group = work.remove();
      if (!isDone(group) && missing.add(group)) {
        work.addAll(group.callees());
      }
    }
    return missing.stream().sorted(Comparator.comparingInt(Group::rank)).toList();
  }

  private void run(Group group) {
    synchronized (locks.get(group.rank())) {
      if (!isDone(group)) {
        step.accept(group);
        done.set(group.rank(), 1);
      }
    }
  }
}
