package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.IfStmt;
import com.github.javaparser.ast.stmt.Statement;
import com.github.javaparser.ast.stmt.SwitchEntry;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Trees;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** A statement of a caller, which tells some sites when it starts and ends, to spare them tests. */
record Bracket(JavaFile file, Statement statement, Kind kind) {
  /** What the statement does for the sites, and the members of the support class that say so. */
  enum Kind {
    /** A loop that changes nothing that the tests read. */
    KEEPS_TESTS("keepTests", "dropTests"),
    /** A call that is proved to meet the needs on shape. */
    PROVES("beginProved", "endProved");

    private final String open;
    private final String close;

    Kind(String open, String close) {
      this.open = open;
      this.close = close;
    }
  }

  /** Whether a statement stands in a list, or where a block may take its place. */
  static boolean fits(Statement statement) {
    Node parent = Trees.parent(statement);
    return isListed(statement) || parent instanceof IfStmt || Trees.isLoop(parent);
  }

  private static boolean isListed(Statement statement) {
    Node parent = Trees.parent(statement);
    return parent instanceof BlockStmt
        || (parent instanceof SwitchEntry entry
            && entry.getType() == SwitchEntry.Type.STATEMENT_GROUP);
  }

  /** What the site's line of the report says of it. */
  Optional<String> remark() {
    String name = file.parsed().source().path().replaceFirst(".*[/\\\\]", "");
    int line = statement.getBegin().orElseThrow().line;
    return kind == Kind.PROVES
        ? Optional.of("the call at " + name + ":" + line + " needs no test of shape")
        : Optional.empty();
  }

  /**
   * Puts the statement in a {@code try}, for the sites that are given by their constants. A
   * variable that it declares stays outside.
   */
  void wrap(List<String> policies, Edits edits) {
    String unit = file.indentUnit();
    boolean addsBlock = !isListed(statement);
    String outerLine = "\n" + file.indentOf(statement);
    String line = addsBlock ? outerLine + unit : outerLine;
    String opening =
        (addsBlock ? "{" + line : "")
            + calls(policies, "", kind.open, line)
            + "try {"
            + line
            + unit;
    List<VariableDeclarator> declared = Trees.declared(statement);
    if (declared.isEmpty()) {
      edits.insert(file.start(statement), opening);
      edits.indent(file.start(statement), file.end(statement), addsBlock ? unit + unit : unit);
    } else {
      VariableDeclarator variable = declared.get(0);
      Expression value = variable.getInitializer().orElseThrow();
      int start = file.end(variable.getName());
      int end = file.start(value);
      edits.replace(start, end, ";" + line + opening + variable.getName() + " = ");
      edits.indent(file.start(value), file.end(statement), unit);
    }
    edits.insert(
        file.endWithComment(statement),
        line
            + "} finally {"
            + calls(policies, line + unit, kind.close, "")
            + line
            + "}"
            + (addsBlock ? outerLine + "}" : ""));
  }

  private static String calls(List<String> policies, String before, String method, String after) {
    return policies.stream()
        .map(policy -> before + policy + "." + method + "();" + after)
        .collect(Collectors.joining());
  }
}
