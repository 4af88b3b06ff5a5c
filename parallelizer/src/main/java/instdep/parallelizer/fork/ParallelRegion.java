package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.CastExpr;
import com.github.javaparser.ast.expr.ConditionalExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.SwitchExpr;
import com.github.javaparser.ast.expr.UnaryExpr;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.Statement;
import com.github.javaparser.ast.stmt.SwitchEntry;
import instdep.api.Method;
import instdep.api.Operation;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.FreshNames;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Lines;
import instdep.parallelizer.syntax.LocalVariable;
import instdep.parallelizer.syntax.Trees;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

  private final String constant;
  private final @Nullable Edits copy;

  ParallelRegion(Method method, List<Statement> statements, Rewriter rewriter, String constant) {
    this(method, statements, rewriter, constant, null, null);
  }

  private ParallelRegion(
      Method method,
      List<Statement> statements,
      Rewriter rewriter,
      String constant,
      @Nullable TaskCopies within,
      @Nullable Edits copy) {
    this.constant = constant;
    this.within = within;
    this.copy = copy;
    this.method = method;
    this.statements = statements;
    this.rewriter = rewriter;
    facts = rewriter.facts;
    settings = rewriter.settings;
    forks = rewriter.forks;
    policy = forks + "." + constant;
    file = facts.file(method.range());
    locals = LocalVariable.inScope(first());
    names = new FreshNames(rewriter.namesIn(file, Trees.member(first())));
  }

  /** The same region in a copy of its method, which has the given changes. */
  ParallelRegion inCopy(TaskCopies copies, Edits changes) {
    return new ParallelRegion(method, statements, rewriter, constant, copies, changes);
  }

  Statement first() {
    return statements.get(0);
  }

  Statement last() {
    return statements.get(statements.size() - 1);
  }

  /** Code with the classes of {@code java.lang} spelled out where the sources hide them. */
  String qualify(String code) {
    return Pattern.compile(
            "\\b(Math|Thread|Byte|Short|Character|Integer|Long|Float|Double|Boolean)(?=[.>])")
        .matcher(code)
        .replaceAll(
            name -> facts.declarations().names().contains(name.group()) ? "java.lang.$0" : "$0");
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

  /** The type of an expression as far as simple rules tell, else an empty text. */
  String typeOf(Expression expression, Node at) {
    Expression e = Trees.bare(expression);
    if (e.isIntegerLiteralExpr() || e.isCharLiteralExpr() || e.isLongLiteralExpr()) {
      return e.isLongLiteralExpr() ? "long" : "int";
    } else if (e instanceof CastExpr cast) {
      return cast.getType().asString();
    } else if (e instanceof UnaryExpr unary) {
      return promoted(List.of(unary.getExpression()), at);
    } else if (e instanceof ConditionalExpr choice) {
      return promoted(List.of(choice.getThenExpr(), choice.getElseExpr()), at);
    } else if (e instanceof BinaryExpr binary) {
      return promoted(
          binary.getOperator().name().endsWith("SHIFT")
              ? List.of(binary.getLeft())
              : List.of(binary.getLeft(), binary.getRight()),
          at);
    }
    Optional<String> declared =
        facts.declarations().typeOf(e, at).filter(type -> !type.equals("var"));
    if (declared.isPresent()) {
      return declared.get();
    }
    if (e instanceof NameExpr name
        && initializer(name.getNameAsString()).orElse(null)
            instanceof VariableDeclarator variable) {
      return variable.getInitializer().map(value -> typeOf(value, first())).orElse("");
    }
    List<Operation> own =
        e.findCompilationUnit().isEmpty()
            ? List.of()
            : operations(List.of(e)).stream()
                .filter(op -> file.matches(e, op.range()) && op.type().isPresent())
                .toList();
    if (e instanceof MethodCallExpr call
        && own.stream().noneMatch(op -> op.kind() == Operation.Kind.CALL)) {
      String name = call.getNameAsString();
      return name.matches("size|length")
          ? "int"
          : name.matches("min|max|abs|floorDiv") ? promoted(call.getArguments(), at) : "";
    }
    return own.isEmpty() ? "" : own.get(own.size() - 1).type().orElseThrow();
  }

  /** The declaration of a local, if the member has just one of that name. */
  private Optional<Node> initializer(String name) {
    List<VariableDeclarator> all =
        Trees.member(first())
            .findAll(VariableDeclarator.class, v -> v.getNameAsString().equals(name));
    return all.size() == 1 && locals.containsKey(name) ? Optional.of(all.get(0)) : Optional.empty();
  }

  private String promoted(List<Expression> operands, Node at) {
    List<String> types = operands.stream().map(e -> typeOf(e, at)).toList();
    boolean whole = types.stream().allMatch(type -> type.matches("byte|short|char|int|long"));
    return whole ? (types.contains("long") ? "long" : "int") : "";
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
    Edits edits =
        (copy == null ? rewriter.edits(file) : copy).insert(file.start(first()), lines.toString());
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
