package instdep.tracer.instrument;

import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.CatchTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.ImportTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import instdep.tracer.run.ProbePoint;
import instdep.tracer.run.RunNode;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.Name;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/** Walks one file, outer trees first, and puts in the probes of its routines and statements. */
final class Instrumenter extends TreePathScanner<@Nullable Void, @Nullable Void> {
  private static final String PROBE = Unit.PROBE;

  private final Unit unit;
  private final LocalScopes locals;
  private final LoopProbes loops;
  private final ExpressionProbes expressions;

  private Instrumenter(Unit unit, JavacTask task) {
    this.unit = unit;
    locals = new LocalScopes(unit);
    loops = new LoopProbes(unit, locals);
    expressions = new ExpressionProbes(unit, locals, task.getTypes());
  }

  static void instrument(Unit unit, JavacTask task, CompilationUnitTree root) {
    Instrumenter instrumenter = new Instrumenter(unit, task);
    instrumenter.locals.scan(new TreePath(root), null);
    instrumenter.scan(new TreePath(root), null);
  }

  @Override
  public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
    if (tree == null
        || tree instanceof ModifiersTree
        || tree instanceof AnnotationTree
        || tree instanceof ImportTree) {
      return null;
    }
    TreePath path = new TreePath(getCurrentPath(), tree);
    if (tree instanceof ExpressionTree && unit.isWritten(tree)) {
      expressions.instrument(path);
    } else if (tree instanceof StatementTree && unit.isWritten(tree)) {
      loops.instrument(path);
      loops.jump(path);
    } else if (!(tree instanceof ClassTree)) {
      return tree instanceof MethodTree && !unit.isWritten(tree) ? null : super.scan(tree, null);
    }
    return super.scan(tree, null);
  }

  private TreePath child(Tree tree) {
    return new TreePath(getCurrentPath(), tree);
  }

  private String enter(ProbePoint.Kind kind, Tree routine, String name, String self) {
    TreePath type = getCurrentPath();
    while (!(type.getLeaf() instanceof ClassTree)) {
      type = type.getParentPath();
    }
    String owner = unit.binaryName(Objects.requireNonNull(unit.trees.getElement(type)));
    return PROBE + "enter(" + unit.point(kind, routine, name, owner) + ", " + self + ")";
  }

  /** Makes an activation of the text in the range, which must be a block or lie in one. */
  private void activation(
      int start,
      int end,
      String enter,
      List<? extends VariableTree> parameters,
      String open,
      String close) {
    String mark = "$frame" + start;
    String reports =
        parameters.stream()
            .map(parameter -> locals.report(child(parameter)))
            .collect(Collectors.joining());
    String finish =
        " catch (java.lang.Throwable $e"
            + start
            + ") { "
            + PROBE
            + "threw("
            + mark
            + "); throw $e"
            + start
            + "; } finally { "
            + PROBE
            + "unwind("
            + mark
            + "); } }";
    unit.insertions.wrap(
        start,
        end,
        open.replace("#", "java.lang.Object " + mark + " = " + enter + "; " + reports + "try "),
        close + finish);
  }

  private void activation(BlockTree block, String enter, List<? extends VariableTree> parameters) {
    int brace = block.isStatic() ? unit.start(block) + "static".length() : unit.start(block);
    activation(brace, unit.end(block), enter, parameters, " { #", "");
  }

  @Override
  public @Nullable Void visitClass(ClassTree tree, @Nullable Void unused) {
    List<? extends Tree> members = tree.getMembers();
    for (int i = 0; i < members.size(); i++) {
      Tree member = members.get(i);
      if (member instanceof BlockTree block) {
        activation(block, initializer(block, block.isStatic()), List.of());
      } else if (member instanceof VariableTree field && unit.isWritten(field)) {
        int last = lastDeclarator(members, i);
        fields(members.subList(i, last + 1));
        i = last;
      }
    }
    return scan(members, null);
  }

  private String initializer(Tree piece, boolean isStatic) {
    return enter(
        isStatic ? ProbePoint.Kind.CLASS_INITIALIZER : ProbePoint.Kind.ROUTINE,
        piece,
        "",
        isStatic ? "null" : "this");
  }

  /** The variables of one declaration, as in {@code int i, j;}, all start where it does. */
  private int lastDeclarator(List<? extends Tree> trees, int first) {
    int last = first;
    while (last + 1 < trees.size()
        && trees.get(last + 1) instanceof VariableTree
        && unit.start(trees.get(last + 1)) == unit.start(trees.get(first))) {
      last++;
    }
    return last;
  }

  /** Makes an activation of the initializers of one field declaration. */
  private void fields(List<? extends Tree> declarators) {
    StringBuilder writes = new StringBuilder();
    VariableElement initialized = null;
    for (Tree declarator : declarators) {
      if (((VariableTree) declarator).getInitializer() != null
          && unit.trees.getElement(child(declarator)) instanceof VariableElement field
          && field.getKind() == ElementKind.FIELD
          && field.getConstantValue() == null) {
        initialized = field;
        if (!field.getModifiers().contains(Modifier.FINAL)) {
          writes.append(
              PROBE
                  + "initialized("
                  + unit.point(ProbePoint.Kind.WRITE, declarator, field)
                  + ", this); ");
        }
      }
    }
    if (initialized == null) {
      return;
    }
    int start = unit.start(declarators.get(0));
    int end = unit.end(declarators.get(declarators.size() - 1));
    boolean isStatic = initialized.getModifiers().contains(Modifier.STATIC);
    String enter = initializer(declarators.get(0), isStatic);
    if (Unit.ownerOf(initialized).getKind().isInterface()) {
      unit.insertions.wrap(
          start,
          end,
          "java.lang.Object $enter" + start + " = " + enter + "; ",
          " int $leave" + start + " = " + PROBE + "leave();");
    } else {
      String open = isStatic ? " static { " : " { ";
      unit.insertions.wrap(
          start,
          end,
          open + enter + "; } ",
          open + (isStatic ? "" : writes) + PROBE + "leave(); }");
    }
  }

  @Override
  public @Nullable Void visitVariable(VariableTree tree, @Nullable Void unused) {
    Element element = unit.trees.getElement(getCurrentPath());
    if (element != null
        && element.getKind() == ElementKind.ENUM_CONSTANT
        && tree.getInitializer() instanceof NewClassTree creation) {
      earlyArguments(creation.getArguments(), ProbePoint.Kind.CLASS_INITIALIZER);
      scan(creation.getArguments(), null);
      return scan(creation.getClassBody(), null);
    }
    return scan(tree.getInitializer(), null);
  }

  /** No statement can run before these arguments, so each is an activation of its own. */
  private void earlyArguments(List<? extends ExpressionTree> arguments, ProbePoint.Kind kind) {
    for (ExpressionTree argument : arguments) {
      if (Unit.isWrappable(argument)
          && !(argument instanceof LiteralTree)
          && unit.isWritten(argument)) {
        unit.wrapValue(child(argument), "keep(", ", " + PROBE + "leave())");
        unit.wrapValue(child(argument), "then(" + enter(kind, argument, "", "null") + ", ", ")");
      }
    }
  }

  @Override
  public @Nullable Void visitMethod(MethodTree tree, @Nullable Void unused) {
    BlockTree body = tree.getBody();
    Element method = unit.trees.getElement(getCurrentPath());
    if (body == null || method == null) {
      return null;
    }
    boolean ofConstant =
        method.getKind() == ElementKind.CONSTRUCTOR
            && Unit.ownerOf(method).getKind() == ElementKind.ENUM;
    ProbePoint.Kind kind = ofConstant ? ProbePoint.Kind.CLASS_INITIALIZER : ProbePoint.Kind.ROUTINE;
    String enter =
        enter(
            kind,
            tree,
            tree.getName().toString(),
            method.getModifiers().contains(Modifier.STATIC) ? "null" : "this");
    StatementTree chained =
        body.getStatements().stream()
            .filter(s -> chainedCall(s) != null && unit.isWritten(s))
            .findFirst()
            .orElse(null);
    if (chained == null) {
      activation(body, enter, tree.getParameters());
    } else {
      activation(unit.end(chained), unit.end(body), enter, tree.getParameters(), " #{ ", "");
      earlyArguments(Objects.requireNonNull(chainedCall(chained)).getArguments(), kind);
    }
    return scan(body, null);
  }

  /** The call, if the statement is {@code this(...)} or {@code super(...)}. */
  private static @Nullable MethodInvocationTree chainedCall(Tree statement) {
    if (statement instanceof ExpressionStatementTree expression
        && expression.getExpression() instanceof MethodInvocationTree call) {
      Tree select = call.getMethodSelect();
      Name name =
          select instanceof MemberSelectTree member
              ? member.getIdentifier()
              : ((IdentifierTree) select).getName();
      return name.contentEquals("this") || name.contentEquals("super") ? call : null;
    }
    return null;
  }

  @Override
  public @Nullable Void visitLambdaExpression(LambdaExpressionTree tree, @Nullable Void unused) {
    String enter = enter(ProbePoint.Kind.ROUTINE, tree, ProbePoint.LAMBDA, "null");
    if (tree.getBody() instanceof BlockTree block) {
      activation(block, enter, tree.getParameters());
    } else {
      String open = unit.returnsNothing(getCurrentPath()) ? "{ #{ " : "{ #{ return ";
      activation(
          unit.start(tree.getBody()),
          unit.end(tree.getBody()),
          enter,
          tree.getParameters(),
          open,
          "; }");
    }
    return scan(tree.getBody(), null);
  }

  /** The JDK calls a method reference to one of its own methods where no probe can see. */
  @Override
  public @Nullable Void visitMemberReference(MemberReferenceTree tree, @Nullable Void unused) {
    Element target = unit.trees.getElement(getCurrentPath());
    Element qualifier = unit.trees.getElement(child(tree.getQualifierExpression()));
    boolean isBound =
        qualifier instanceof VariableElement && !qualifier.getSimpleName().contentEquals("super");
    if (target != null && isBound && !unit.isInSources(target)) {
      unit.wrap(
          tree.getQualifierExpression(),
          PROBE + "keep(",
          ", " + PROBE + "unseen(" + unit.point(ProbePoint.Kind.LIBRARY_CALL, tree, target) + "))");
    }
    return super.visitMemberReference(tree, null);
  }

  /** Reports a method's result, unless returning it is a conversion that a probe would disturb. */
  @Override
  public @Nullable Void visitReturn(ReturnTree tree, @Nullable Void unused) {
    TreePath routine = getCurrentPath();
    while (!(routine.getLeaf() instanceof MethodTree
        || routine.getLeaf() instanceof LambdaExpressionTree)) {
      routine = routine.getParentPath();
    }
    ExpressionTree value = tree.getExpression();
    if (value != null
        && Unit.isWrappable(value)
        && routine.getLeaf() instanceof MethodTree
        && unit.trees.getElement(routine) instanceof ExecutableElement method
        && unit.hasType(child(value), method.getReturnType().getKind())) {
      unit.wrapValue(
          child(value),
          "set("
              + unit.point(
                  ProbePoint.Kind.WRITE,
                  unit.span(tree),
                  RunNode.RESULT,
                  "",
                  unit.span(routine.getLeaf()))
              + ", ",
          ")");
    }
    return super.visitReturn(tree, null);
  }

  @Override
  public @Nullable Void visitBlock(BlockTree tree, @Nullable Void unused) {
    statements(tree.getStatements());
    return super.visitBlock(tree, null);
  }

  @Override
  public @Nullable Void visitCase(CaseTree tree, @Nullable Void unused) {
    if (tree.getCaseKind() == CaseTree.CaseKind.STATEMENT) {
      statements(tree.getStatements());
    }
    return super.visitCase(tree, null);
  }

  /** Reports the start of each statement, and the values that declarations give. */
  private void statements(List<? extends StatementTree> statements) {
    int first = 0;
    for (int i = 0; i < statements.size(); i++) {
      first = chainedCall(statements.get(i)) == null ? first : i + 1;
    }
    while (first < statements.size()) {
      StatementTree statement = statements.get(first);
      int last = statement instanceof VariableTree ? lastDeclarator(statements, first) : first;
      if (unit.isWritten(statement) && !(statement instanceof ClassTree)) {
        statements
            .subList(first, last)
            .forEach(declarator -> locals.reportFromInitializer(child(declarator)));
        String reports =
            statements.get(last) instanceof VariableTree variable
                    && variable.getInitializer() != null
                ? " " + locals.report(child(variable))
                : "";
        unit.insertions.wrap(
            unit.start(statement),
            unit.end(statements.get(last)),
            PROBE + "reach(" + unit.point(ProbePoint.Kind.STATEMENT, statement) + "); ",
            reports);
      }
      first = last + 1;
    }
  }

  @Override
  public @Nullable Void visitTry(TryTree tree, @Nullable Void unused) {
    String mark = "$try" + unit.start(tree);
    unit.wrap(tree, "{ java.lang.Object " + mark + " = " + PROBE + "here(); ", " }");
    for (CatchTree handler : tree.getCatches()) {
      unit.wrap(
          handler.getBlock(),
          "{ "
              + PROBE
              + "caught("
              + unit.point(ProbePoint.Kind.JUMP, handler.getParameter())
              + ", "
              + mark
              + "); ",
          " }");
    }
    if (tree.getFinallyBlock() != null) {
      unit.wrap(tree.getFinallyBlock(), "{ " + PROBE + "unwind(" + mark + "); ", " }");
    }
    return super.visitTry(tree, null);
  }
}
