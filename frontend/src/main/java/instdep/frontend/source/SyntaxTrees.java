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
import com.github.javaparser.ast.body.CallableDeclaration;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.CastExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.MethodReferenceExpr;
import com.github.javaparser.ast.expr.TypePatternExpr;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.TryStmt;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import com.github.javaparser.ast.type.VarType;
import instdep.model.SourceFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses the compacted text of one file, and moves the tree's positions back into the file. */
final class SyntaxTrees {
  private static final String TOO_DEEP =
      "the code is nested more than " + Limits.DEPTH + " levels deep, which is the limit";

  /** A parser has large buffers, and there is a parse for each body. */
  private static final ThreadLocal<JavaParser> PARSER =
      ThreadLocal.withInitial(SyntaxTrees::newParser);

  private final SourceFile source;
  private final MappedText compact;
  private final SourceFile parsed;
  private final List<Node> toReplace = new ArrayList<>();

  /** The texts of the bodies left out, by the offset in the file at which each starts. */
  private final Map<Integer, MappedText> deferred = new HashMap<>();

  private SyntaxTrees(SourceFile source, boolean wrapEnums) throws Rejection {
    this(source, Compactor.compact(source.text(), wrapEnums));
  }

  private SyntaxTrees(SourceFile source, MappedText compact) {
    this.source = source;
    this.compact = compact;
    parsed = new SourceFile(source.path(), compact.toString());
  }

  /** Parses a file but for its {@link DeferredBody}s, or whole if it has anything unusual. */
  static CompilationUnit outline(SourceFile source) throws Rejection {
    MappedText whole = Compactor.compact(source.text(), false);
    String text = whole.toString();
    MappedText outline = whole.sibling(text.length() / 4);
    Map<Integer, MappedText> bodies = new HashMap<>();
    int copied = 0;
    for (BodyFinder.Extent extent : BodyFinder.find(text)) {
      String code = text.substring(extent.start(), extent.end());
      // A local enum needs its wrapper.
      if (code.length() > 2 && !code.contains("enum ")) {
        MappedText body = whole.sibling(code.length());
        body.copy(whole, extent.start(), extent.end());
        bodies.put(whole.fileOffset(extent.start()), body);
        outline.copy(whole, copied, extent.start() + 1);
        copied = extent.end() - 1;
      }
    }
    outline.copy(whole, copied, text.length());
    SyntaxTrees trees = new SyntaxTrees(source, outline);
    trees.deferred.putAll(bodies);
    try {
      ParseResult<CompilationUnit> result = trees.runParser();
      CompilationUnit unit =
          result.isSuccessful() ? trees.finish(result.getResult().orElseThrow()) : null;
      return unit != null && trees.deferred.isEmpty() ? unit : parse(source);
    } catch (StackOverflowError | Rejection e) {
      return parse(source);
    }
  }

  private static BlockStmt parseBody(SourceFile source, MappedText text, int depth)
      throws Rejection {
    try {
      SyntaxTrees trees = new SyntaxTrees(source, text);
      ParseResult<BlockStmt> result = PARSER.get().parseBlock(trees.parsed.text());
      if (!result.isSuccessful()) {
        throw trees.syntaxError(result.getProblem(0));
      }
      BlockStmt body = result.getResult().orElseThrow();
      trees.mend(body, depth);
      return body;
    } catch (StackOverflowError e) {
      throw new Rejection(TOO_DEEP);
    }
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
  private static JavaParser newParser() {
    ParserConfiguration configuration =
        new ParserConfiguration().setLanguageLevel(ParserConfiguration.LanguageLevel.JAVA_25);
    configuration.getProcessors().clear();
    return new JavaParser(configuration);
  }

  private ParseResult<CompilationUnit> runParser() {
    return newParser().parse(parsed.text());
  }

  private void mend(Node root, int depth) throws Rejection {
    relocate(root, depth);
    for (Node node : toReplace) {
      if (node instanceof TypeDeclaration<?> wrapper) {
        EnumWrappers.unwrap(wrapper);
      } else if (node instanceof MethodReferenceExpr reference) {
        liftCasts(reference);
      } else {
        node.replace(new VarType().setRange(node.getRange().orElse(null)));
      }
    }
  }

  private CompilationUnit finish(CompilationUnit unit) throws Rejection {
    mend(unit, 0);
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
    } else if (node instanceof BlockStmt block && deferred.containsKey(start)) {
      defer(block, start, depth);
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

  private void defer(BlockStmt block, int start, int depth) {
    if (block.getParentNode().orElse(null) instanceof CallableDeclaration<?>) {
      MappedText text = Objects.requireNonNull(deferred.remove(start));
      SourceFile file = source;
      DeferredBody.attach(block, () -> parseBody(file, text, depth));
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
