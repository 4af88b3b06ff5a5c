package instdep.cli.format;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** A directed graph to draw, as DOT or as SVG. Labels are plain text, and may hold {@code \n}. */
public final class Graph {
  /** The outline of a node. A {@code POINT} has no label, and marks where an automaton starts. */
  public enum Shape {
    BOX,
    CIRCLE,
    DOUBLE_CIRCLE,
    POINT
  }

  /** The stroke of an edge. */
  public enum Line {
    SOLID,
    DASHED,
    DOTTED,
    BOLD
  }

  /** A node; {@code cluster} is the id of the group that holds it, or empty. */
  public record Node(String id, String label, Shape shape, String cluster) {}

  /** An edge between two node ids; {@code colour} is {@code #rrggbb}. */
  public record Edge(String from, String to, String label, Line line, String colour) {}

  private final String name;
  private final boolean leftToRight;
  private final Map<String, String> clusters = new LinkedHashMap<>();
  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private final Set<Edge> edges = new LinkedHashSet<>();

  /** Creates an empty graph whose edges tend to point right, or else down. */
  public Graph(String name, boolean leftToRight) {
    this.name = name;
    this.leftToRight = leftToRight;
  }

  /** Declares a titled group of nodes. */
  public Graph cluster(String id, String title) {
    clusters.putIfAbsent(id, title);
    return this;
  }

  /** Adds a node outside all groups, unless there is one with the id. */
  public Graph node(String id, String label, Shape shape) {
    return node(id, label, shape, "");
  }

  /** Adds a node to a declared group, unless there is one with the id. */
  public Graph node(String id, String label, Shape shape, String cluster) {
    nodes.putIfAbsent(id, new Node(id, label, shape, cluster));
    return this;
  }

  /** Adds a plain edge. */
  public Graph edge(String from, String to, String label) {
    return edge(from, to, label, Line.SOLID, "#333333");
  }

  /** Adds an edge, unless there is one just like it. */
  public Graph edge(String from, String to, String label, Line line, String colour) {
    edges.add(new Edge(from, to, label, line, colour));
    return this;
  }

  public String name() {
    return name;
  }

  public boolean isLeftToRight() {
    return leftToRight;
  }

  /** The title of each group, by id. */
  public Map<String, String> clusters() {
    return Collections.unmodifiableMap(clusters);
  }

  public Collection<Node> nodes() {
    return Collections.unmodifiableCollection(nodes.values());
  }

  public Collection<Edge> edges() {
    return Collections.unmodifiableSet(edges);
  }
}
