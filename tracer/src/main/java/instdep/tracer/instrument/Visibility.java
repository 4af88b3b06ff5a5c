package instdep.tracer.instrument;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/**
 * Code may pass on a value of a class that it cannot name. javac rejects a generic probe there,
 * because it would have to cast the probe's result to that class.
 */
final class Visibility {
  private Visibility() {}

  /** Whether the expression's type, or one that it may be converted to, is hidden from its file. */
  static boolean hidesType(Unit unit, TreePath expression) {
    TreePath at = expression;
    while (at.getParentPath().getLeaf() instanceof ParenthesizedTree
        || at.getParentPath().getLeaf() instanceof ConditionalExpressionTree) {
      at = at.getParentPath();
    }
    TreePath use = at.getParentPath();
    Tree parent = use.getLeaf();
    List<? extends Tree> arguments =
        parent instanceof MethodInvocationTree call
            ? call.getArguments()
            : parent instanceof NewClassTree creation ? creation.getArguments() : List.of();
    List<@Nullable TypeMirror> types = new ArrayList<>();
    types.add(unit.typeOf(expression));
    int index = arguments.indexOf(at.getLeaf());
    if (index >= 0
        && unit.trees.getElement(use) instanceof ExecutableElement callee
        && !callee.getParameters().isEmpty()) {
      types.add(
          callee.getParameters().get(Math.min(index, callee.getParameters().size() - 1)).asType());
    } else if (parent instanceof AssignmentTree) {
      types.add(unit.typeOf(use));
    }
    return types.stream().anyMatch(type -> isHidden(unit, type, expression));
  }

  private static boolean isHidden(Unit unit, @Nullable TypeMirror type, TreePath from) {
    if (type instanceof ArrayType array) {
      return isHidden(unit, array.getComponentType(), from);
    }
    if (!(type instanceof DeclaredType declared)) {
      return false;
    }
    boolean isPublic = true;
    boolean isPrivate = false;
    Element outermost = declared.asElement();
    for (Element at = outermost;
        at != null && !(at instanceof PackageElement);
        at = at.getEnclosingElement()) {
      isPublic &= at.getModifiers().contains(Modifier.PUBLIC);
      isPrivate |= at instanceof TypeElement && at.getModifiers().contains(Modifier.PRIVATE);
      outermost = at;
    }
    TreePath top = from;
    while (top.getParentPath().getParentPath() != null) {
      top = top.getParentPath();
    }
    Element own = Objects.requireNonNull(unit.trees.getElement(top));
    return isPrivate
        ? !own.equals(outermost)
        : !isPublic
            && !unit.elements.getPackageOf(own).equals(unit.elements.getPackageOf(outermost));
  }
}
