package instdep.cli.format;

import instdep.api.InstdepException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.eclipse.elk.core.math.KVector;
import org.eclipse.elk.core.util.ElkUtil;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkEdgeSection;
import org.eclipse.elk.graph.ElkLabel;
import org.eclipse.elk.graph.ElkNode;

/** Draws a graph as SVG that needs no other file. ELK is loaded when this class is first used. */
public final class Svg {
  /** Past this, layout takes minutes and gives a picture that nobody can read. */
  private static final int MAX_EDGES = 1500;

  private static final double ARROW = 8;

  private final StringBuilder out = new StringBuilder();

  private Svg() {}

  /**
   * The {@code svg} element.
   *
   * @throws InstdepException if the graph is too large to lay out
   */
  public static String of(Graph graph) {
    if (graph.edges().size() > MAX_EDGES) {
      throw new InstdepException(
          "the graph has "
              + graph.edges().size()
              + " edges, and SVG is limited to "
              + MAX_EDGES
              + "; choose a part with --method, or use --format dot");
    }
    return new Svg().draw(graph, new Layout(graph));
  }

  private String draw(Graph graph, Layout layout) {
    long width = Math.round(Math.max(1, layout.root.getWidth()));
    long height = Math.round(Math.max(1, layout.root.getHeight()));
    open(
        "svg",
        "xmlns",
        "http://www.w3.org/2000/svg",
        "width",
        width,
        "height",
        height,
        "viewBox",
        "0 0 " + width + " " + height,
        "font-family",
        "monospace",
        "font-size",
        12,
        "text-anchor",
        "middle");
    out.append("<title>").append(Escape.xml(graph.name())).append("</title>\n");
    empty("rect", "width", "100%", "height", "100%", "fill", "#fff");
    layout.clusters.values().forEach(cluster -> outline(cluster, 0, 8, "#f6f8fa", "#afb8c1"));
    layout.edges.forEach(this::edge);
    graph
        .clusters()
        .forEach(
            (id, title) -> {
              ElkNode cluster = Objects.requireNonNull(layout.clusters.get(id));
              text(
                  title,
                  corner(cluster).add(Layout.MARGIN + Layout.width(title) / 2, 14),
                  "#57606a");
            });
    layout.nodes.forEach(this::node);
    return out.append("</svg>\n").toString();
  }

  private void node(Graph.Node node, ElkNode shape) {
    double radius = node.shape() == Graph.Shape.BOX ? 3 : shape.getHeight() / 2;
    outline(shape, 0, radius, node.shape() == Graph.Shape.POINT ? "#333" : "#fff", "#333");
    if (node.shape() == Graph.Shape.DOUBLE_CIRCLE) {
      outline(shape, 3, radius - 3, "none", "#333");
    }
    if (node.shape() != Graph.Shape.POINT) {
      text(node.label(), corner(shape).add(shape.getWidth() / 2, shape.getHeight() / 2), "#1f2328");
    }
  }

  private void outline(ElkNode shape, double inset, double radius, String fill, String stroke) {
    KVector corner = corner(shape);
    empty(
        "rect",
        "x",
        corner.x + inset,
        "y",
        corner.y + inset,
        "width",
        shape.getWidth() - 2 * inset,
        "height",
        shape.getHeight() - 2 * inset,
        "rx",
        radius,
        "fill",
        fill,
        "stroke",
        stroke);
  }

  private void edge(Graph.Edge edge, ElkEdge line) {
    KVector origin = corner(line.getContainingNode());
    for (ElkEdgeSection section : line.getSections()) {
      List<KVector> points = new ArrayList<>(ElkUtil.createVectorChain(section).offset(origin));
      String dashes =
          switch (edge.line()) {
            case DASHED -> "6 4";
            case DOTTED -> "2 3";
            case SOLID, BOLD -> "none";
          };
      empty(
          "polyline",
          "points",
          points(points),
          "fill",
          "none",
          "stroke",
          edge.colour(),
          "stroke-width",
          edge.line() == Graph.Line.BOLD ? 2 : 1,
          "stroke-dasharray",
          dashes);
      KVector tip = points.get(points.size() - 1);
      KVector back = points.get(points.size() - 2).clone().sub(tip).scaleToLength(ARROW);
      empty(
          "polygon",
          "points",
          points(
              List.of(
                  tip,
                  tip.clone().add(back).add(back.y / 2, -back.x / 2),
                  tip.clone().add(back).add(-back.y / 2, back.x / 2))),
          "fill",
          edge.colour());
    }
    for (ElkLabel label : line.getLabels()) {
      text(
          edge.label(),
          origin
              .clone()
              .add(label.getX() + label.getWidth() / 2, label.getY() + label.getHeight() / 2),
          edge.colour());
    }
  }

  private void text(String text, KVector centre, String colour) {
    List<String> lines = text.lines().toList();
    double baseline = centre.y - (lines.size() - 1) * Layout.LINE_HEIGHT / 2 + 4;
    for (String line : lines) {
      open("text", "x", centre.x, "y", baseline, "fill", colour);
      out.append(Escape.xml(line)).append("</text>\n");
      baseline += Layout.LINE_HEIGHT;
    }
  }

  private static KVector corner(ElkNode shape) {
    return ElkUtil.toAbsolute(new KVector(), shape);
  }

  private static String points(List<KVector> points) {
    return points.stream()
        .map(point -> Math.round(point.x) + "," + Math.round(point.y))
        .collect(Collectors.joining(" "));
  }

  private void empty(String name, Object... attributes) {
    open(name, attributes);
    out.insert(out.length() - 1, '/').append('\n');
  }

  /** Starts an element; the attributes are names and values in turn. */
  private void open(String name, Object... attributes) {
    out.append('<').append(name);
    for (int i = 0; i < attributes.length; i += 2) {
      Object value = attributes[i + 1];
      out.append(' ')
          .append(attributes[i])
          .append("=\"")
          .append(
              value instanceof Double d
                  ? Long.toString(Math.round(d))
                  : Escape.xml(value.toString()))
          .append('"');
    }
    out.append('>');
  }
}
