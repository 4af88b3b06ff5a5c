package instdep.analysis.heap;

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
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * Runs a step once on each component of the call graph that is asked for, after all those that it
 * calls. Safe for several threads. It does not recurse: a chain of calls can be longer than a
 * stack.
 */
public final class BottomUp {
  private final Heap heap;
  private final Consumer<List<Procedure>> step;
  private final Map<Procedure, Node> nodes = new HashMap<>();

  private static final class Node {
    final int rank;
    final List<Procedure> members;
    volatile boolean done;

    Node(int rank, List<Procedure> members) {
      this.rank = rank;
      this.members = members;
    }
  }

  public BottomUp(Heap heap, Consumer<List<Procedure>> step) {
    this.heap = heap;
    this.step = step;
    List<List<Procedure>> components = heap.components();
    for (int rank = 0; rank < components.size(); rank++) {
      Node node = new Node(rank, components.get(rank));
      node.members.forEach(member -> nodes.put(member, node));
    }
  }

  private Node node(Procedure procedure) {
    return Objects.requireNonNull(nodes.get(procedure), procedure.name());
  }

  /** Sees to the procedure on this thread. */
  public void require(Procedure procedure) {
    if (!node(procedure).done) {
      missing(List.of(procedure)).keySet().forEach(this::run);
    }
  }

  /**
   * Sees to the procedures on all cores; {@code progress} hears the size of each component done.
   */
  public void requireAll(List<Procedure> procedures, IntConsumer progress) {
    Map<Node, Integer> heights = new HashMap<>();
    List<List<Node>> levels = new ArrayList<>();
    missing(procedures)
        .forEach(
            (node, callees) -> {
              int height = 0;
              for (Node callee : callees) {
                height = Math.max(height, heights.getOrDefault(callee, -1) + 1);
              }
              heights.put(node, height);
              if (height == levels.size()) {
                levels.add(new ArrayList<>());
              }
              levels.get(height).add(node);
            });
    for (List<Node> level : levels) {
      Workers.map(
          level,
          node -> {
            run(node);
            progress.accept(node.members.size());
            return node;
          });
    }
  }

  /** The components still to do, callees first, each with those among them that it calls. */
  private Map<Node, Set<Node>> missing(List<Procedure> procedures) {
    Map<Node, Set<Node>> missing = new TreeMap<>(Comparator.comparingInt(node -> node.rank));
    Deque<Node> work = new ArrayDeque<>();
    procedures.forEach(procedure -> work.add(node(procedure)));
    while (!work.isEmpty()) {
      Node node = work.remove();
      if (!node.done && !missing.containsKey(node)) {
        Set<Node> callees = new HashSet<>();
        for (Procedure member : node.members) {
          heap.callees(member).forEach(callee -> callees.add(node(callee)));
        }
        callees.removeIf(callee -> callee.done || callee == node);
        missing.put(node, callees);
        work.addAll(callees);
      }
    }
    return missing;
  }

  private void run(Node node) {
    synchronized (node) {
      if (!node.done) {
        step.accept(node.members);
        node.done = true;
      }
    }
  }
}
