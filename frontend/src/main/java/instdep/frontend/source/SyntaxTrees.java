package instdep.frontend.source;

import com.github.javaparser.JavaParser;
import com.github.javaparser.ParseException;
import com.github.javaparser.ParseResult;
import com.github.javaparser.ParserConfiguration;
import com.github.javaparser.Position;
import com.github.javaparser.Problem;
import com.github.javaparser.Range;
import com.github.javaparser.Token;
import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.CastExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.MethodReferenceExpr;
import com.github.javaparser.ast.expr.TypePatternExpr;
import com.github.javaparser.ast.stmt.TryStmt;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import com.github.javaparser.ast.type.VarType;
import instdep.model.SourceFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses the compacted text of one file, and moves the tree's positions back into the file. */
final class SyntaxTrees {
  private static final String TOO_DEEP =
      "the code is nested more than " + Limits.DEPTH + " levels deep, which is the limit";

  private final SourceFile source;
  private final MappedText compact;
  private final SourceFile parsed;
  private final List<Node> toReplace = new ArrayList<>();

  private SyntaxTrees(SourceFile source, boolean wrapEnums) throws Rejection {
    this.source = source;
    compact = Compactor.compact(source.text(), wrapEnums);
    parsed = new SourceFile(source.path(), compact.toString());
  }

  /** Parses a file. Call it on a deep stack. */
  static CompilationUnit parse(SourceFile source) throws Rejection {
    try {
      SyntaxTrees trees = new SyntaxTrees(source, false);
      ParseResult<CompilationUnit> result = trees.runParser();
      if (!result.isSuccessful() && trees.parsed.text().contains("enum ")) {
        trees = new SyntaxTrees(source, true);
        result = trees.runParser();
      }
      if (!result.isSuccessful()) {
        throw trees.syntaxError(result.getProblem(0));
      }
      return trees.finish(result.getResult().orElseThrow());
    } catch (StackOverflowError e) {
      throw new Rejection(TOO_DEEP);
    }
  }

  /** The validators are left out: each walks the whole tree, and they reject valid old code. */
  private ParseResult<CompilationUnit> runParser() {
    ParserConfiguration configuration =
        new ParserConfiguration().setLanguageLevel(ParserConfiguration.LanguageLevel.JAVA_25);
    configuration.getProcessors().clear();
    return new JavaParser(configuration).parse(parsed.text());
  }

  private CompilationUnit finish(CompilationUnit unit) throws Rejection {
    relocate(unit, 0);
    for (Node node : toReplace) {
      if (node instanceof TypeDeclaration<?> wrapper) {
        EnumWrappers.unwrap(wrapper);
      } else if (node instanceof MethodReferenceExpr reference) {
        liftCasts(reference);
      } else {
        node.replace(new VarType().setRange(node.getRange().orElse(null)));
      }
    }
    for (TypeDeclaration<?> type : unit.getTypes()) {
      if (type instanceof ClassOrInterfaceDeclaration declaration && declaration.isCompact()) {
        String path = source.path().replace('\\', '/');
        String name = path.substring(path.lastIndexOf('/') + 1).replaceFirst("\\.[^.]*$", "");
        declaration.setName(name.isEmpty() ? "Main" : name.replace('.', '_'));
      }
    }
    return unit;
  }

  /** Also drops the tokens, which take more memory than the tree. */
  private void relocate(Node node, int depth) throws Rejection {
    Range range = node.getRange().orElse(null);
    node.setTokenRange(null);
    int start = 0;
    if (range != null && compact.length() > 0) {
      start = fileOffset(range.begin.line, range.begin.column);
      int last =
          UnicodeEscapes.end(source.text(), fileOffset(range.end.line, range.end.column)) - 1;
      node.setRange(new Range(position(start), position(last)));
    }
    if (depth > Limits.DEPTH) {
      throw new Rejection(start, TOO_DEEP);
    } else if (node instanceof TryStmt t
        && t.getCatchClauses().isEmpty()
        && t.getResources().isEmpty()
        && t.getFinallyBlock().isEmpty()) {
      throw new Rejection(start, "syntax error: a try needs a catch, a finally or a resource");
    } else if (isVar(node)
        || EnumWrappers.isWrapper(node)
        || (node instanceof MethodReferenceExpr reference
            && reference.getScope() instanceof CastExpr)) {
      toReplace.add(node);
    }
    for (Node child : node.getChildNodes()) {
      relocate(child, depth + 1);
    }
  }

  /** The parser reads {@code (T) x::m} as if the cast applied to {@code x}. */
  private static void liftCasts(MethodReferenceExpr reference) {
    Range whole = reference.getRange().orElseThrow();
    while (reference.getScope() instanceof CastExpr cast) {
      Expression operand = cast.getExpression();
      reference.setScope(operand);
      reference.replace(cast);
      cast.setExpression(reference);
      operand.setParentNode(reference);
      cast.setRange(cast.getRange().orElseThrow().withEnd(whole.end));
      reference.setRange(operand.getRange().orElseThrow().withEnd(whole.end));
    }
  }

  private static boolean isVar(Node node) {
    if (node instanceof ClassOrInterfaceType type
        && type.getNameAsString().equals("var")
        && type.getScope().isEmpty()) {
      Node parent = node.getParentNode().orElse(null);
      return parent instanceof VariableDeclarator
          || parent instanceof Parameter
          || parent instanceof TypePatternExpr;
    }
    return false;
  }

  private int fileOffset(int line, int column) {
    return compact.fileOffset(parsed.offset(Math.max(line, 1), column));
  }

  private Position position(int offset) {
    int line = source.line(offset);
    return new Position(line, offset - source.offset(line, 1) + 1);
  }

  private Rejection syntaxError(Problem problem) {
    if (problem.getCause().orElse(null) instanceof ParseException e && e.currentToken != null) {
      Token found = e.currentToken.next;
      String what = found.kind == 0 ? "end of file" : "'" + abbreviate(found.image) + "'";
      return new Rejection(
          fileOffset(found.beginLine, found.beginColumn),
          "syntax error: unexpected " + what + expectation(e));
    }
    Matcher lexical =
        Pattern.compile("^Lexical error at line (\\d+), column (\\d+)")
            .matcher(problem.getMessage());
    if (lexical.find()) {
      return new Rejection(
          fileOffset(Integer.parseInt(lexical.group(1)), Integer.parseInt(lexical.group(2))),
          "syntax error: malformed literal or name");
    }
    String message = "syntax error: " + problem.getMessage().lines().findFirst().orElse("");
    return problem
        .getLocation()
        .flatMap(tokens -> tokens.getBegin().getRange())
        .map(range -> new Rejection(fileOffset(range.begin.line, range.begin.column), message))
        .orElseGet(() -> new Rejection(message));
  }

  /** Names the tokens that could have come instead, or of many the ones that close something. */
  private static String expectation(ParseException e) {
    Set<String> expected = new TreeSet<>();
    for (int[] sequence : e.expectedTokenSequences) {
      String image = e.tokenImage[sequence[0]];
      expected.add(image.equals("<IDENTIFIER>") ? "a name" : image.replace('"', '\''));
    }
    if (expected.size() > 3) {
      expected.retainAll(
          expected.contains("a name") ? Set.of() : Set.of("';'", "')'", "']'", "'}'"));
    }
    return expected.isEmpty() ? "" : ", expected " + String.join(" or ", expected);
  }

  private static String abbreviate(String token) {
    String line = token.lines().findFirst().orElse("");
    return line.length() <= 30 ? line : line.substring(0, line.offsetByCodePoints(27, -1)) + "...";
  }
}
