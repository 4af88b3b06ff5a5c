package instdep.parallelizer.syntax;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.FieldDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.type.Type;
import instdep.api.SourceRange;
import instdep.frontend.source.ParsedFile;
import instdep.model.Span;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A parsed file with its text and its layout. Compared by identity. */
public final class JavaFile {
  private static final Pattern LINE_END = Pattern.compile("\r\n|\r|\n");

  private final ParsedFile parsed;
  private @Nullable Set<String> identifiers;
  private @Nullable Set<String> fieldNames;

  /** Wraps a parsed file. */
  public JavaFile(ParsedFile parsed) {
    this.parsed = parsed;
  }

  public ParsedFile parsed() {
    return parsed;
  }

  public String text() {
    return parsed.source().text();
  }

  /** Every identifier in the file. */
  public Set<String> identifiers() {
    if (identifiers == null) {
      identifiers = FreshNames.in(parsed.unit());
    }
    return identifiers;
  }

  /** The names of the fields of all its classes. */
  public Set<String> fieldNames() {
    if (fieldNames == null) {
      fieldNames =
          parsed.unit().findAll(FieldDeclaration.class).stream()
              .flatMap(field -> field.getVariables().stream())
              .map(VariableDeclarator::getNameAsString)
              .collect(Collectors.toSet());
    }
    return fieldNames;
  }

  /** A node as written. */
  public String text(Node node) {
    return parsed.span(node).text();
  }

  /** A node on one line, for messages. */
  public String excerpt(Node node) {
    return parsed.span(node).excerpt();
  }

  public int start(Node node) {
    return parsed.span(node).start();
  }

  public int end(Node node) {
    return parsed.span(node).end();
  }

  /** Whether the range lies within the node. */
  public boolean covers(Node node, SourceRange range) {
    return start(node) <= range.start() && range.end() <= end(node);
  }

  /** Whether the range is exactly the node's. */
  public boolean matches(Node node, SourceRange range) {
    return start(node) == range.start() && range.end() == end(node);
  }

  /** The node of a type that has exactly this range. */
  public <N extends Node> Optional<N> at(SourceRange range, Class<N> type) {
    return at(range.start(), range.end(), type);
  }

  /** The node of a type that has exactly this span. */
  public <N extends Node> Optional<N> at(Span span, Class<N> type) {
    return at(span.start(), span.end(), type);
  }

  private <N extends Node> Optional<N> at(int start, int end, Class<N> type) {
    return around(start, end, type).filter(node -> start(node) == start && end(node) == end);
  }

  /** The innermost node of a type that covers the range. */
  public <N> Optional<N> around(SourceRange range, Class<N> type) {
    return around(range.start(), range.end(), type);
  }

  private <N> Optional<N> around(int start, int end, Class<N> type) {
    N found = null;
    for (Node at = parsed.unit(); at != null; at = child(at, start, end)) {
      found = type.isInstance(at) ? type.cast(at) : found;
    }
    return Optional.ofNullable(found);
  }

  private @Nullable Node child(Node parent, int start, int end) {
    // The type of an array variable with brackets after its name spans that name too.
    return parent.getChildNodes().stream()
        .filter(n -> !(n instanceof Type) && n.hasRange() && start(n) <= start && end <= end(n))
        .findFirst()
        .orElse(null);
  }

  /** The offset at which the line of an offset starts. */
  public int lineStart(int offset) {
    return offset - parsed.source().column(offset) + 1;
  }

  /** The offset after a node, and after the line comment that follows it, if one does. */
  public int endWithComment(Node node) {
    Matcher comment =
        Pattern.compile("[ \t]*//[^\r\n]*").matcher(text()).region(end(node), text().length());
    return comment.lookingAt() ? comment.end() : end(node);
  }

  /** The blanks that start the line on which a node starts. */
  public String indentOf(Node node) {
    int from = lineStart(start(node));
    int to = from;
    while (text().charAt(to) == ' ' || text().charAt(to) == '\t') {
      to++;
    }
    return text().substring(from, to);
  }

  /** One level of indentation, as the first indented member of a type shows it. */
  public String indentUnit() {
    return parsed.unit().getTypes().stream()
        .flatMap(type -> type.getMembers().stream())
        .map(this::indentOf)
        .filter(indent -> !indent.isEmpty())
        .findFirst()
        .orElse("  ");
  }

  /** The first line end in the file. */
  public String lineEnd() {
    Matcher first = LINE_END.matcher(text());
    return first.find() ? first.group() : "\n";
  }

  /** New text with the file's line ends, and with escapes for what its charset cannot hold. */
  public String adopt(String inserted) {
    var encoder = parsed.encoding().charset().newEncoder();
    String lines = LINE_END.matcher(inserted).replaceAll(lineEnd());
    if (encoder.canEncode(lines)) {
      return lines;
    }
    StringBuilder escaped = new StringBuilder();
    lines
        .chars()
        .forEach(
            c -> escaped.append(c < 128 ? Character.toString(c) : String.format("\\u%04x", c)));
    return escaped.toString();
  }

  /** The shortest name by which the file can refer to a JDK class. */
  public String nameOf(String qualified) {
    boolean imported =
        parsed.unit().getImports().stream().anyMatch(i -> i.getNameAsString().equals(qualified));
    return imported ? qualified.substring(qualified.lastIndexOf('.') + 1) : qualified;
  }
}
