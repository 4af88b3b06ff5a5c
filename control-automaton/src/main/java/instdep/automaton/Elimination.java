package instdep.automaton;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Turns a graph whose edges carry regular expressions into the expression of its paths, by taking
 * out one node at a time. An instance solves once.
 */
public final class Elimination<N, L> {
  /** The most letters in an expression; past it nobody would read the result. */
  public static final int MAX_SIZE = 400;

  private static final class Node<L> {
    final Map<Node<L>, Regex<L>> out = new LinkedHashMap<>();
    final Set<Node<L>> in = new LinkedHashSet<>();
    Regex<L> loop = Regex.none();
  }

  private final Map<N, Node<L>> nodes = new LinkedHashMap<>();
  private final Node<L> start = new Node<>();
  private final Node<L> end = new Node<>();
  private boolean tooLarge;

  public void addEdge(N from, Regex<L> label, N to) {
    link(node(from), label, node(to));
  }

  /** Lets paths begin at the node, after the label. */
  public void addInitial(Regex<L> label, N node) {
    link(start, label, node(node));
  }

  /** The paths that end at the node; empty past the size budget. */
  public Optional<Regex<L>> pathsTo(N last) {
    return pathsTo(last, node -> false);
  }

  /** The same, with cycles written from the nodes that are {@code heads} wherever they pass one. */
  public Optional<Regex<L>> pathsTo(N last, Predicate<N> heads) {
    link(node(last), Regex.epsilon(), end);
    List<Node<L>> early = new ArrayList<>();
    List<Node<L>> late = new ArrayList<>();
    for (Map.Entry<N, Node<L>> entry : nodes.entrySet()) {
      (heads.test(entry.getKey()) || entry.getKey().equals(last) ? late : early)
          .add(entry.getValue());
    }
    removeAll(early);
    removeAll(late);
    return tooLarge ? Optional.empty() : Optional.of(start.out.getOrDefault(end, Regex.none()));
  }

  private Node<L> node(N key) {
    return nodes.computeIfAbsent(key, unused -> new Node<>());
  }

  private void link(Node<L> from, Regex<L> label, Node<L> to) {
    if (tooLarge || label.isNone()) {
      return;
    }
    Regex<L> joined = (from == to ? from.loop : from.out.getOrDefault(to, Regex.none())).or(label);
    tooLarge = joined.size() > MAX_SIZE;
    if (from == to) {
      from.loop = joined;
    } else {
      from.out.put(to, joined);
      to.in.add(from);
    }
  }

  /** Takes the nodes with the fewest paths through them first, which keeps the result short. */
  private void removeAll(List<Node<L>> pending) {
    while (!pending.isEmpty() && !tooLarge) {
      int best = 0;
      for (int i = 1; i < pending.size() && degree(pending.get(best)) > 1; i++) {
        if (degree(pending.get(i)) < degree(pending.get(best))) {
          best = i;
        }
      }
      remove(pending.remove(best));
    }
  }

  private int degree(Node<L> node) {
    return node.in.size() * node.out.size();
  }

  private void remove(Node<L> node) {
    for (Node<L> after : node.out.keySet()) {
      after.in.remove(node);
    }
    for (Node<L> before : node.in) {
      Regex<L> into = Objects.requireNonNull(before.out.remove(node)).then(node.loop.star());
      for (Map.Entry<Node<L>, Regex<L>> edge : node.out.entrySet()) {
        link(before, into.then(edge.getValue()), edge.getKey());
      }
    }
  }
}
