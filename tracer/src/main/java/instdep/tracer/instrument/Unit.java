package instdep.tracer.instrument;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import instdep.model.SourceFile;
import instdep.model.Span;
import instdep.tracer.run.Probe;
import instdep.tracer.run.ProbePoint;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.IntersectionType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import org.jspecify.annotations.Nullable;

/** One attributed file under instrumentation: what javac knows of it, and the probes so far. */
final class Unit {
  /** The start of every call of a probe. */
  static final String PROBE = Probe.class.getName() + ".";

  private static final Pattern BOX =
      Pattern.compile("java\\.lang\\.(Boolean|Byte|Character|Short|Integer|Long|Float|Double)");

  final Trees trees;
  final Elements elements;
  final Insertions insertions = new Insertions();
  private final CompilationUnitTree root;
  private final SourceFile file;
  private final List<ProbePoint> points;
  private final Set<String> sourceClasses;
  private int variables;

  /**
   * Adds its points to the list. {@code sourceClasses} names the top-level classes of all files.
   */
  Unit(
      JavacTask task,
      CompilationUnitTree root,
      SourceFile file,
      List<ProbePoint> points,
      Set<String> sourceClasses) {
    trees = Trees.instance(task);
    elements = task.getElements();
    this.root = root;
    this.file = file;
    this.points = points;
    this.sourceClasses = sourceClasses;
  }

  int start(Tree tree) {
    return (int) trees.getSourcePositions().getStartPosition(root, tree);
  }

  int end(Tree tree) {
    return (int) trees.getSourcePositions().getEndPosition(root, tree);
  }

  /** Whether the tree stands in the text, and is not one that javac added. */
  boolean isWritten(Tree tree) {
    return end(tree) > start(tree);
  }

  Span span(int start, int end) {
    return new Span(file, start, end);
  }

  Span span(Tree tree) {
    return span(start(tree), end(tree));
  }

  void wrap(Tree tree, String before, String after) {
    insertions.wrap(start(tree), end(tree), before, after);
  }

  /** Wraps an expression in a generic probe, and casts the result back if it was primitive. */
  void wrapValue(TreePath path, String before, String after) {
    TypeMirror type = typeOf(path);
    if (type != null
        && !type.getKind().isPrimitive()
        && !isDiscarded(path)
        && Visibility.hidesType(this, path)) {
      wrapUncast(path.getLeaf(), before, after);
      return;
    }

    String name = type == null || isDiscarded(path) ? "" : numericName(type, path);
    boolean cast = !name.isEmpty();
    wrap(
        path.getLeaf(),
        (cast ? "((" + name + ") " : "") + PROBE + before,
        after + (cast ? ")" : ""));
  }

  /**
   * The name of a primitive type, or of a box that a conditional unboxes; else empty. A generic
   * probe would make that conditional one on references, with another type and other overloads.
   */
  private String numericName(TypeMirror type, TreePath path) {
    if (type.getKind().isPrimitive()) {
      return type.getKind().name().toLowerCase(Locale.ROOT);
    }
    TreePath user = path.getParentPath();
    while (user.getLeaf() instanceof ParenthesizedTree) {
      user = user.getParentPath();
    }
    return user.getLeaf() instanceof ConditionalExpressionTree
            && BOX.matcher(type.toString()).matches()
            && !isGenericCall(path)
        ? type.toString()
        : "";
  }

  private boolean isGenericCall(TreePath path) {
    return trees.getElement(path) instanceof ExecutableElement method
        && !method.getTypeParameters().isEmpty()
        && method.getReturnType().getKind() == TypeKind.TYPEVAR;
  }

  /**
   * Calls the same probe with the operands in the same order, but keeps the value in a variable.
   */
  private void wrapUncast(Tree tree, String before, String after) {
    String value = "$value" + variables;
    String lead = "$lead" + variables++;
    String probe = before.substring(0, before.indexOf('(') + 1);
    String leading = before.substring(probe.length()).replaceFirst(", $", "");
    wrap(
        tree,
        "(switch (0) { default -> { "
            + (leading.isEmpty() ? "" : "var " + lead + " = " + leading + "; ")
            + "var "
            + value
            + " = ",
        "; "
            + PROBE
            + probe
            + (leading.isEmpty() ? "" : lead + ", ")
            + value
            + after
            + "; yield "
            + value
            + "; } })");
  }

  /** Registers a point, and returns its id. */
  int point(ProbePoint.Kind kind, Span span, String name, String owner, Span extent) {
    points.add(new ProbePoint(points.size(), kind, span, name, owner, extent));
    return points.size() - 1;
  }

  int point(ProbePoint.Kind kind, Tree tree, String name, String owner) {
    return point(kind, span(tree), name, owner, span(tree));
  }

  int point(ProbePoint.Kind kind, Tree tree) {
    return point(kind, tree, "", "");
  }

  /** Registers a point for the use of a field, method or constructor. */
  int point(ProbePoint.Kind kind, Tree tree, Element member) {
    String name =
        member.getKind() == ElementKind.CONSTRUCTOR ? "new" : member.getSimpleName().toString();
    if (kind == ProbePoint.Kind.CALL
        && member.getKind() == ElementKind.METHOD
        && ownerOf(member).getKind() == ElementKind.RECORD
        && trees.getTree(member) == null) {
      // What a record's implicit method calls must not pass for the method itself.
      name = "implicit " + name;
    }
    return point(kind, tree, name, binaryName(ownerOf(member)));
  }

  /** The class that declares a member. */
  static Element ownerOf(Element member) {
    return Objects.requireNonNull(member.getEnclosingElement());
  }

  String binaryName(Element type) {
    return elements.getBinaryName((TypeElement) type).toString();
  }

  @Nullable TypeMirror typeOf(TreePath path) {
    return trees.getTypeMirror(path);
  }

  boolean hasType(TreePath path, TypeKind kind) {
    TypeMirror type = typeOf(path);
    return type != null && type.getKind() == kind;
  }

  boolean isInSources(Element member) {
    Element outermost = member;
    while (outermost.getEnclosingElement() != null
        && outermost.getEnclosingElement().getKind() != ElementKind.PACKAGE) {
      outermost = outermost.getEnclosingElement();
    }
    return outermost instanceof TypeElement && sourceClasses.contains(binaryName(outermost));
  }

  /** Whether the expression is a statement, or the body of a lambda without a result. */
  boolean isDiscarded(TreePath path) {
    TreePath parent = path.getParentPath();
    return parent.getLeaf() instanceof ExpressionStatementTree
        || (parent.getLeaf() instanceof LambdaExpressionTree && returnsNothing(parent));
  }

  /** Whether the functional interface of the lambda has a {@code void} method. */
  boolean returnsNothing(TreePath lambda) {
    TypeMirror type = typeOf(lambda);
    List<? extends TypeMirror> bounds =
        type instanceof IntersectionType both && type.getKind() == TypeKind.INTERSECTION
            ? both.getBounds()
            : Collections.singletonList(type);
    return bounds.stream()
        .flatMap(
            bound ->
                bound instanceof DeclaredType declared
                    ? elements.getAllMembers((TypeElement) declared.asElement()).stream()
                    : Stream.empty())
        .anyMatch(
            member ->
                member instanceof ExecutableElement method
                    && method.getModifiers().contains(Modifier.ABSTRACT)
                    && method.getReturnType().getKind() == TypeKind.VOID);
  }

  /** Whether the expression keeps its meaning as the argument of a generic method. */
  static boolean isWrappable(Tree tree) {
    if (tree instanceof ParenthesizedTree parenthesized) {
      return isWrappable(parenthesized.getExpression());
    }
    if (tree instanceof ConditionalExpressionTree conditional) {
      return isWrappable(conditional.getTrueExpression())
          && isWrappable(conditional.getFalseExpression());
    }
    return !(tree instanceof LambdaExpressionTree
        || tree instanceof MemberReferenceTree
        || tree.getKind() == Tree.Kind.NULL_LITERAL
        || (tree instanceof NewArrayTree array && array.getType() == null));
  }

  static TreePath withoutParentheses(TreePath path) {
    return path.getLeaf() instanceof ParenthesizedTree parenthesized
        ? withoutParentheses(new TreePath(path, parenthesized.getExpression()))
        : path;
  }
}
