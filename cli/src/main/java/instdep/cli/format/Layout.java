package instdep.cli.format;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.eclipse.elk.alg.layered.options.CycleBreakingStrategy;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.core.RecursiveGraphLayoutEngine;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.math.ElkPadding;
import org.eclipse.elk.core.options.CoreOptions;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.options.EdgeRouting;
import org.eclipse.elk.core.options.HierarchyHandling;
import org.eclipse.elk.core.util.NullElkProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkLabel;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.util.ElkGraphUtil;

/** Places a graph with ELK's layered algorithm, for text in a fixed-width font. */
final class Layout {
  static final double CHAR_WIDTH = 7.3;
  static final double LINE_HEIGHT = 14;
  static final double MARGIN = 12;

  static {
    LayoutMetaDataService.getInstance();
  }

  /** Coordinates in ELK's objects are relative to the parent, or an edge's containing node. */
  final ElkNode root = ElkGraphUtil.createGraph();

  final Map<String, ElkNode> clusters = new LinkedHashMap<>();
  final Map<Graph.Node, ElkNode> nodes = new LinkedHashMap<>();
  final Map<Graph.Edge, ElkEdge> edges = new LinkedHashMap<>();

  Layout(Graph graph) {
    configure(root, graph);
    root.setProperty(CoreOptions.ALGORITHM, LayeredOptions.ALGORITHM_ID);
    graph
        .clusters()
        .forEach(
            (id, title) -> {
              ElkNode cluster = ElkGraphUtil.createNode(root);
              configure(cluster, graph);
              clusters.put(id, cluster);
            });
    Map<String, Graph.Node> byId = new HashMap<>();
    Map<String, Double> widest = new HashMap<>();
    for (Graph.Node node : graph.nodes()) {
      byId.put(node.id(), node);
      ElkNode shape = shape(node, clusters.getOrDefault(node.cluster(), root));
      nodes.put(node, shape);
      widest.merge(node.cluster(), shape.getWidth(), Math::max);
    }
    Set<String> crossed = new HashSet<>();
    for (Graph.Edge edge : graph.edges()) {
      String from = Objects.requireNonNull(byId.get(edge.from())).cluster();
      String to = Objects.requireNonNull(byId.get(edge.to())).cluster();
      crossed.addAll(from.equals(to) ? List.of() : List.of(from, to));
    }
    clusters.forEach(
        (id, cluster) -> {
          // Padding makes room for the title; ELK's minimum sizes are unreliable for nested nodes.
          double title = width(Objects.requireNonNull(graph.clusters().get(id)));
          double side = MARGIN + Math.max(0, title - widest.getOrDefault(id, 0.0)) / 2;
          // Edges from other groups pass through the top and the bottom, so the title stands aside.
          double left = crossed.contains(id) && !graph.isLeftToRight() ? title + 2 * MARGIN : side;
          cluster.setProperty(CoreOptions.PADDING, new ElkPadding(30, side, MARGIN, left));
        });
    for (Graph.Edge edge : graph.edges()) {
      Graph.Node from = Objects.requireNonNull(byId.get(edge.from()));
      Graph.Node to = Objects.requireNonNull(byId.get(edge.to()));
      if (!from.cluster().equals(to.cluster())) {
        root.setProperty(CoreOptions.HIERARCHY_HANDLING, HierarchyHandling.INCLUDE_CHILDREN);
      }
      ElkEdge line = ElkGraphUtil.createSimpleEdge(nodes.get(from), nodes.get(to));
      if (!edge.label().isEmpty()) {
        ElkLabel label = ElkGraphUtil.createLabel(edge.label(), line);
        label.setDimensions(width(edge.label()) + MARGIN, height(edge.label()) + MARGIN / 2);
      }
      edges.put(edge, line);
    }
    new RecursiveGraphLayoutEngine().layout(root, new NullElkProgressMonitor());
  }

  private static void configure(ElkNode parent, Graph graph) {
    parent.setProperty(
        CoreOptions.DIRECTION, graph.isLeftToRight() ? Direction.RIGHT : Direction.DOWN);
    parent.setProperty(CoreOptions.EDGE_ROUTING, EdgeRouting.ORTHOGONAL);
    parent.setProperty(CoreOptions.SPACING_NODE_SELF_LOOP, 14.0);
    parent.setProperty(CoreOptions.SPACING_EDGE_LABEL, 4.0);
    parent.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 16.0);
    parent.setProperty(LayeredOptions.CYCLE_BREAKING_STRATEGY, CycleBreakingStrategy.DEPTH_FIRST);
  }

  private static ElkNode shape(Graph.Node node, ElkNode parent) {
    ElkNode shape = ElkGraphUtil.createNode(parent);
    double width = width(node.label());
    double height = height(node.label());
    switch (node.shape()) {
      case POINT -> shape.setDimensions(8, 8);
      case BOX -> shape.setDimensions(width + 20, height + 12);
      case CIRCLE, DOUBLE_CIRCLE -> shape.setDimensions(Math.max(width, height) + 20, height + 20);
    }
    return shape;
  }

  static double width(String text) {
    return CHAR_WIDTH * text.lines().mapToInt(Text::width).max().orElse(0);
  }

  private static double height(String text) {
    return LINE_HEIGHT * Math.max(1, text.lines().count());
  }
}
