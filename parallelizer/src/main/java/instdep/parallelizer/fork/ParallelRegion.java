package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.CastExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.SwitchExpr;
import com.github.javaparser.ast.expr.UnaryExpr;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.Statement;
import com.github.javaparser.ast.stmt.SwitchEntry;
import instdep.api.Method;
import instdep.api.Operation;
import instdep.api.Site;
import instdep.frontend.attribution.TypedExpression;
import instdep.frontend.attribution.Typing;
import instdep.frontend.symbols.JType;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.FreshNames;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Lines;
import instdep.parallelizer.syntax.LocalVariable;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Trees;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Consecutive statements that are being replaced by a test, a fork, and themselves as fallback. */
final class ParallelRegion {
  final MethodFacts facts;
  final Settings settings;
  final Method method;
  final JavaFile file;
  final List<Statement> statements;
  final Rewriter rewriter;

  /** The support class. */
  final String forks;

  /** Its constant for this region. */
  final String policy;

  /** The locals that are in scope before the statements. */
  final Map<String, LocalVariable> locals;

  final FreshNames names;

  /** The copies to which the method belongs, if this is the region in one that forks again. */
  final @Nullable TaskCopies within;

  /** The first of the sites that fork here. */
  final Site site;

  private final String constant;
  private final @Nullable Edits copy;

  ParallelRegion(
      Site site, List<Statement> statements, Rewriter rewriter, String forks, String constant) {
    this(site, statements, rewriter, forks, constant, null, null);
  }

  private ParallelRegion(
      Site site,
      List<Statement> statements,
      Rewriter rewriter,
      String forks,
      String constant,
      @Nullable TaskCopies within,
      @Nullable Edits copy) {
    this.constant = constant;
    this.within = within;
    this.copy = copy;
    this.site = site;
    method = site.method();
    this.statements = statements;
    this.rewriter = rewriter;
    facts = rewriter.facts;
    settings = rewriter.settings;
    this.forks = forks;
    policy = forks + "." + constant;
    file = facts.file(method.range());
    locals = LocalVariable.inScope(first());
    names = new FreshNames(rewriter.namesIn(file, Trees.member(first())));
  }

  /** The same region in a copy of its method, which has the given changes. */
  ParallelRegion inCopy(TaskCopies copies, Edits changes) {
    return new ParallelRegion(site, statements, rewriter, forks, constant, copies, changes);
  }

  Statement first() {
    return statements.get(0);
  }

  Statement last() {
    return statements.get(statements.size() - 1);
  }

  /** The names and types before the statements. */
  Typing typing() {
    return Trees.typing(first());
  }

  /** A name for the class with a binary name, or a refusal. */
  String javaName(String binaryName) {
    return typing()
        .spell(binaryName)
        .orElseThrow(() -> new Refusal("the class " + binaryName + " cannot be named here"));
  }

  /** Code with the classes of {@code java.lang} spelled out where the sources hide them. */
  String qualify(String code) {
    return Pattern.compile(
            "(?<![\\w.])(Math|Thread|Byte|Short|Character|Integer|Long|Float|Double|Boolean)(?=[.>])")
        .matcher(code)
        .replaceAll(name -> javaName("java.lang." + name.group()));
  }

  List<Operation> operations(List<? extends Node> nodes) {
    return facts.operations(method, nodes);
  }

  ReachableCode work(List<? extends Node> nodes) {
    return facts.work(method, operations(nodes));
  }

  /** Whether evaluating an expression twice is as good as once, and cheap. */
  boolean isRepeatable(Expression e) {
    List<Operation> own = operations(List.of(e));
    Stream<Operation> called =
        facts.reach(own, m -> m.kind() != Method.Kind.CLASS_INITIALIZER).stream()
            .flatMap(m -> facts.operations(m).stream());
    ReachableCode work =
        new ReachableCode(own, Set.of(), Stream.concat(own.stream(), called).toList());
    return work.onlyReads() && !work.has(Operation.Kind.LOOP) && Trees.assigned(e).isEmpty();
  }

  /** What an expression means where it is written, or if it is in no file, at a node. */
  TypedExpression typed(Expression e, Node at) {
    return Trees.typing(e.findCompilationUnit().isPresent() ? e : at).of(e);
  }

  /** Java for the type of an expression at a node; an empty text if it has none there. */
  String typeOf(Expression e, Node at) {
    TypedExpression typed = typed(e, at);
    return typed.isValue() ? Trees.typing(at).spell(typed.type()).orElse("") : "";
  }

  /** The value of a constant expression of an integral type. */
  OptionalLong constant(Expression e, Node at) {
    return typed(e, at).constant() instanceof Long value
        ? OptionalLong.of(value)
        : OptionalLong.empty();
  }

  /** Whether an expression before the statements, or in them, surely changes and throws nothing. */
  boolean isQuiet(Expression e) {
    return Trees.isQuiet(e) && !unboxes(e, first());
  }

  /** The same, for one that must yield a primitive value. */
  boolean isQuietPrimitive(Expression e) {
    return isQuiet(e) && isPrimitive(e, first());
  }

  /** Whether an operator in a quiet expression takes an object for a number, or makes a text. */
  boolean unboxes(Expression e, Node at) {
    return e.stream()
        .anyMatch(
            node ->
                node instanceof BinaryExpr b
                    ? b.getOperator().asString().matches("[=!]=")
                        ? isPrimitive(b.getLeft(), at) != isPrimitive(b.getRight(), at)
                        : !isPrimitive(b.getLeft(), at) || !isPrimitive(b.getRight(), at)
                    : node instanceof MethodCallExpr call
                        ? !call.getArguments().stream().allMatch(a -> isPrimitive(a, at))
                        : (node instanceof UnaryExpr unary
                                && !isPrimitive(unary.getExpression(), at))
                            || (node instanceof CastExpr cast
                                && cast.getType().isPrimitiveType()
                                && !isPrimitive(cast.getExpression(), at)));
  }

  private boolean isPrimitive(Expression e, Node at) {
    return typed(e, at).type() instanceof JType.Primitive;
  }

  /** Declares a variable just before a statement of a block, around the region. */
  void declareBefore(Statement outer, String declaration) {
    edits().insert(file.start(outer), declaration + "\n" + file.indentOf(outer));
    rewriter.declare(Trees.member(first()), List.of(declaration));
  }

  private Edits edits() {
    return copy == null ? rewriter.edits(file) : copy;
  }

  /** Whether the statement is all that follows the arrow of a case, so that it gives a value. */
  boolean yields() {
    return first().isExpressionStmt()
        && Trees.parent(first()) instanceof SwitchEntry entry
        && entry.getType() == SwitchEntry.Type.EXPRESSION
        && Trees.parent(entry) instanceof SwitchExpr;
  }

  /**
   * Puts the statements in the else branch of a new {@code if}.
   *
   * @param before statements that come before the {@code if}
   * @param conditions what must all be true for the fork
   * @param fork writes the other branch
   * @param fallback changes to the statements themselves
   */
  void replace(List<String> before, List<String> conditions, Consumer<Lines> fork, Edits fallback) {
    Node parent = Trees.parent(first());
    boolean braced =
        parent instanceof BlockStmt
            || (parent instanceof SwitchEntry entry
                && entry.getType() == SwitchEntry.Type.STATEMENT_GROUP);
    String unit = file.indentUnit();
    Lines lines = new Lines(file, first());
    if (!braced) {
      lines.open("{");
    }
    String test = String.join(" && ", conditions);
    if (test.length() > 80 || test.contains("\n")) {
      test =
          String.join("\n&& ", conditions)
              .replace("\n", "\n" + file.indentOf(first()) + unit + unit);
    }
    lines.addAll(before).open("if (" + test + ") {");
    fork.accept(lines);
    lines.shift(-1).open("} else {").add("");
    Edits edits = edits().insert(file.start(first()), lines.toString());
    edits.indent(file.start(first()), file.end(last()), braced ? unit : unit + unit);
    String indent = "\n" + file.indentOf(first());
    edits
        .add(fallback)
        .insert(
            file.endWithComment(last()),
            braced ? indent + "}" : indent + unit + "}" + indent + "}");
    rewriter.declare(Trees.member(first()), before);
  }
}
