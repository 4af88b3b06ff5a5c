package instdep.tracer.instrument;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import instdep.tracer.run.ProbePoint;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.Name;
import javax.lang.model.element.NestingKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;
import org.jspecify.annotations.Nullable;

/** The probes of expressions: accesses, calls and allocations. Outer trees must come first. */
final class ExpressionProbes {
  private static final String PROBE = Unit.PROBE;

  private final Unit unit;
  private final LocalScopes locals;
  private final Set<Tree> targets = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Tree> namedSelves = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Types types;

  ExpressionProbes(Unit unit, LocalScopes locals, Types types) {
    this.unit = unit;
    this.locals = locals;
    this.types = types;
  }

  void instrument(TreePath path) {
    Tree tree = path.getLeaf();
    Tree target = LocalScopes.targetOf(tree);
    if (target != null) {
      concatenation(path);
      assignment(path, Unit.withoutParentheses(new TreePath(path, target)));
    } else if (targets.contains(tree)) {
      targets.remove(tree);
    } else if (tree instanceof ArrayAccessTree access) {
      unit.wrap(
          access.getExpression(),
          PROBE + "begin(" + unit.point(ProbePoint.Kind.READ, tree) + ", ",
          ")");
      unit.wrap(access.getIndex(), PROBE + "index(", ")");
    } else if (tree instanceof IdentifierTree || tree instanceof MemberSelectTree) {
      read(path);
    } else if (tree instanceof MethodInvocationTree call) {
      call(path, call.getArguments());
    } else if (tree instanceof NewClassTree creation) {
      call(path, creation.getArguments());
    } else if (tree instanceof NewArrayTree array && array.getType() != null) {
      unit.wrap(tree, PROBE + "fresh(", ")");
    } else if (tree instanceof BinaryTree) {
      concatenation(path);
    }
  }

  /** A final field is written before its object is shared, and is left alone. */
  private static boolean isMutableField(@Nullable Element element) {
    return element != null
        && element.getKind() == ElementKind.FIELD
        && !element.getModifiers().contains(Modifier.FINAL);
  }

  private void read(TreePath path) {
    Element element = unit.trees.getElement(path);
    Tree tree = path.getLeaf();
    if (element != null && locals.isCarried(element)) {
      unit.wrapValue(
          path,
          "keep(",
          ", " + PROBE + "use(" + locals.point(ProbePoint.Kind.READ, tree, element) + "))");
    } else if (element != null && isMutableField(element)) {
      int id = unit.point(ProbePoint.Kind.READ, tree, element);
      Tree receiver = receiver(path, element);
      if (receiver != null) {
        unit.wrap(receiver, PROBE + "read(" + id + ", ", ")");
      } else {
        String object = isStatic(element) ? "" : ", " + self(path, element);
        unit.wrapValue(path, "keep(", ", " + PROBE + "read(" + id + object + "))");
      }
    }
  }

  private void assignment(TreePath path, TreePath targetPath) {
    Tree target = targetPath.getLeaf();
    targets.add(target);
    ProbePoint.Kind kind =
        path.getLeaf() instanceof AssignmentTree ? ProbePoint.Kind.WRITE : ProbePoint.Kind.UPDATE;
    Element element = unit.trees.getElement(targetPath);
    if (target instanceof ArrayAccessTree access) {
      unit.wrapValue(path, "end(" + PROBE + "begin(" + unit.point(kind, target) + "), ", ")");
      unit.wrap(access.getExpression(), PROBE + "object(", ")");
      unit.wrap(access.getIndex(), PROBE + "index(", ")");
    } else if (element != null && locals.isLocal(element)) {
      int id = locals.point(kind, path.getLeaf(), element);
      unit.wrapValue(
          path, "keep(", ", " + PROBE + "set(" + id + ", " + element.getSimpleName() + "))");
    } else if (element != null && isMutableField(element)) {
      Tree receiver = receiver(targetPath, element);
      String object =
          receiver != null ? "" : ", " + (isStatic(element) ? "null" : self(targetPath, element));
      unit.wrapValue(
          path,
          "end(" + PROBE + "begin(" + unit.point(kind, target, element) + object + "), ",
          ")");
      if (receiver != null) {
        unit.wrap(receiver, PROBE + "object(", ")");
      }
    }
  }

  private static boolean isStatic(Element member) {
    return member.getModifiers().contains(Modifier.STATIC);
  }

  /** The expression before the dot of an instance member, unless there is none or it is super. */
  private static @Nullable Tree receiver(TreePath path, Element member) {
    if (isStatic(member) || !(path.getLeaf() instanceof MemberSelectTree select)) {
      return null;
    }
    Tree receiver = select.getExpression();
    Name last =
        receiver instanceof IdentifierTree name
            ? name.getName()
            : receiver instanceof MemberSelectTree name ? name.getIdentifier() : null;
    return last != null && last.contentEquals("super") ? null : receiver;
  }

  /** Java for the object whose member a simple name stands for. */
  private String self(TreePath path, Element member) {
    boolean innermost = true;
    for (TreePath outer = path; outer.getParentPath() != null; outer = outer.getParentPath()) {
      if (outer.getLeaf() instanceof ClassTree declaration
          && unit.trees.getElement(outer) instanceof TypeElement type) {
        if (path.getLeaf() instanceof MemberSelectTree || hasMember(type, member)) {
          return innermost ? "this" : outerSelf(declaration, type);
        }
        innermost = false;
      }
    }
    return "this";
  }

  private boolean hasMember(TypeElement type, Element member) {
    Element owner = Unit.ownerOf(member);
    return type.equals(owner)
        || (!member.getModifiers().contains(Modifier.PRIVATE)
            && types.isSubtype(types.erasure(type.asType()), types.erasure(owner.asType())));
  }

  /** An anonymous class has no name to put before {@code .this}, and gets a method instead. */
  private String outerSelf(ClassTree declaration, TypeElement type) {
    if (type.getNestingKind() != NestingKind.ANONYMOUS) {
      return type.getSimpleName() + ".this";
    }
    int brace = unit.end(declaration) - 1;
    String method = "$self" + brace + "()";
    if (namedSelves.add(declaration)) {
      unit.insertions.wrap(
          brace, brace + 1, " private java.lang.Object " + method + " { return this; } ", "");
    }
    return method;
  }

  private void call(TreePath path, List<? extends ExpressionTree> arguments) {
    Tree tree = path.getLeaf();
    Element callee = unit.trees.getElement(path);
    if (!(callee instanceof ExecutableElement)
        || (tree instanceof MethodInvocationTree && callee.getKind() == ElementKind.CONSTRUCTOR)) {
      return;
    }
    boolean library = !unit.isInSources(callee);
    String begin =
        PROBE
            + "begin("
            + unit.point(
                library ? ProbePoint.Kind.LIBRARY_CALL : ProbePoint.Kind.CALL, tree, callee);
    Tree receiver = null;
    if (library && tree instanceof MethodInvocationTree call && !isStatic(callee)) {
      TreePath select = new TreePath(path, call.getMethodSelect());
      receiver = receiver(select, callee);
      begin += receiver == null ? ", " + self(select, callee) : "";
    }
    bracket(path, begin + ")");
    if (receiver != null) {
      unit.wrap(receiver, PROBE + "object(", ")");
    }
    boolean exits =
        library
            && unit.binaryName(Unit.ownerOf(callee)).matches("java\\.lang\\.(System|Runtime)")
            && callee.getSimpleName().toString().matches("exit|halt");
    for (int i = 0; library && i < arguments.size(); i++) {
      if (Unit.isWrappable(arguments.get(i))
          && !isPolySwitch(new TreePath(path, arguments.get(i)))) {
        unit.wrapValue(
            new TreePath(path, arguments.get(i)), exits ? "exit(" : "argument(" + i + ", ", ")");
      }
    }
  }

  /** A switch takes its type from the parameter, which a probe would hide. */
  private boolean isPolySwitch(TreePath argument) {
    TypeMirror type = unit.typeOf(argument);
    Tree tree = Unit.withoutParentheses(argument).getLeaf();
    return tree instanceof SwitchExpressionTree && type != null && !type.getKind().isPrimitive();
  }

  /** Puts the probe that begins a call before it, and the one that ends it after. */
  private void bracket(TreePath path, String begin) {
    TreePath parent = path.getParentPath();
    if (!unit.hasType(path, TypeKind.VOID)) {
      unit.wrapValue(path, "end(" + begin + ", ", ")");
    } else if (parent.getParentPath().getLeaf() instanceof ForLoopTree loop
        && !parent.getLeaf().equals(loop.getStatement())
        && parent.getLeaf() instanceof StatementTree) {
      unit.wrap(path.getLeaf(), begin + ", ", ", " + PROBE + "end()");
    } else if (parent.getLeaf() instanceof LambdaExpressionTree) {
      unit.wrap(path.getLeaf(), begin + "; ", "; " + PROBE + "end()");
    } else {
      unit.wrap(parent.getLeaf(), "{ " + begin + "; ", " " + PROBE + "end(); }");
    }
  }

  /** Makes the calls of {@code toString} that a concatenation hides. */
  private void concatenation(TreePath path) {
    Tree tree = path.getLeaf();
    List<ExpressionTree> operands =
        tree instanceof BinaryTree sum
            ? List.of(sum.getLeftOperand(), sum.getRightOperand())
            : tree instanceof CompoundAssignmentTree sum ? List.of(sum.getExpression()) : List.of();
    if (!isString(unit.typeOf(path))) {
      return;
    }
    for (ExpressionTree operand : operands) {
      TypeMirror type = unit.typeOf(new TreePath(path, operand));
      if (type != null && !type.getKind().isPrimitive() && !isString(type)) {
        unit.wrap(
            operand,
            PROBE
                + "text("
                + unit.point(ProbePoint.Kind.LIBRARY_CALL, operand, "valueOf", "")
                + ", ",
            ")");
      }
    }
  }

  private static boolean isString(@Nullable TypeMirror type) {
    return type instanceof DeclaredType declared
        && ((TypeElement) declared.asElement())
            .getQualifiedName()
            .contentEquals("java.lang.String");
  }
}
