package instdep.cli.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** The writers keep any text as text, and pictures hold what the graph holds. */
class FormatsTest {
  private static final String AWKWARD =
      "</script><b> & \"q\" \\N \033[2J \u009b \u202e \ud800 é 😀";
  private static final String SHOWN =
      "</script><b> & \"q\" \\N \\u001b[2J \\u009b \\u202e \\ud800 é 😀";

  @Test
  void textSpellsOutControlCharacters() {
    StringWriter out = new StringWriter();
    new Text(out, false).line(Text.Style.RED, AWKWARD + "\n");
    assertThat(out).hasToString(SHOWN + "\\u000a\n");
  }

  @Test
  void jsonKeepsEveryCharacterButWritesNoneRaw() throws IOException {
    StringWriter out = new StringWriter();
    Json.writeEmbedded(out, json -> json.put("text", AWKWARD));
    assertThat(new ObjectMapper().readTree(out.toString()).get("text").asText()).isEqualTo(AWKWARD);
    assertThat(out.toString()).doesNotContain("<", "\033", "\u009b", "\u202e", "\ud800");
  }

  @Test
  void dotQuotesLabels() {
    StringWriter out = new StringWriter();
    Dot.write(
        new Graph("g", true)
            .cluster("c", "a&b")
            .node("x", "\"\\N\"\nz", Graph.Shape.DOUBLE_CIRCLE, "c")
            .edge("x", "x", "\033"),
        out);
    assertThat(out.toString())
        .contains(
            "label=\"a&amp;b\"",
            "n0 [shape=doublecircle, label=\"\\\"\\\\N\\\"\\nz\"]",
            "n0 -> n0 [label=\"\\\\u001b\"");
  }

  @Test
  void svgIsWellFormedAndKeepsNodesApart() throws Exception {
    Graph graph =
        new Graph("g", false)
            .cluster("c", "a title much wider than its nodes")
            .cluster("d", "other")
            .node("a", AWKWARD, Graph.Shape.BOX, "d")
            .node("b", "b", Graph.Shape.BOX, "c")
            .node("c", "c", Graph.Shape.CIRCLE, "c")
            .edge("a", "b", "across")
            .edge("b", "b", "again")
            .edge("b", "c", "on")
            .edge("c", "a", "back");
    Document svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(Svg.of(graph))));
    assertThat(elements(svg, "text").map(Element::getTextContent))
        .containsExactlyInAnyOrder(
            SHOWN,
            "b",
            "c",
            "across",
            "again",
            "on",
            "back",
            "other",
            "a title much wider than its nodes");
    assertThat(elements(svg, "polygon")).hasSize(4);
    List<Rectangle2D> nodes =
        elements(svg, "rect")
            .filter(rect -> rect.getAttribute("stroke").equals("#333"))
            .map(FormatsTest::bounds)
            .toList();
    assertThat(nodes)
        .hasSize(3)
        .allSatisfy(
            node -> {
              assertThat(bounds(svg.getDocumentElement()).contains(node)).isTrue();
              assertThat(nodes).filteredOn(node::intersects).hasSize(1);
            });
    assertThat(Svg.of(graph)).isEqualTo(Svg.of(graph));
  }

  @Test
  void anEmptyGraphIsDrawnAndAHugeOneRefused() {
    Graph graph = new Graph("g", false);
    assertThat(Svg.of(graph)).startsWith("<svg");
    graph.node("a", "a", Graph.Shape.BOX);
    IntStream.range(0, 2000).forEach(i -> graph.edge("a", "a", "e" + i));
    assertThatThrownBy(() -> Svg.of(graph)).hasMessageContaining("2000 edges");
  }

  private static Stream<Element> elements(Document document, String name) {
    NodeList found = document.getElementsByTagName(name);
    return IntStream.range(0, found.getLength()).mapToObj(i -> (Element) found.item(i));
  }

  private static Rectangle2D bounds(Element element) {
    int[] values =
        Stream.of("x", "y", "width", "height")
            .mapToInt(name -> Integer.parseInt("0" + element.getAttribute(name)))
            .toArray();
    return new Rectangle2D.Double(values[0], values[1], values[2], values[3]);
  }
}
