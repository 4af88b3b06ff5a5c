package instdep.frontend.attribution;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.EnclosedExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.UnaryExpr;
import instdep.frontend.names.Scope;
import instdep.frontend.names.SourceClass;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Tree;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.List;

/** Stands in for an expression whose attribution failed, so that none of its effects is lost. */
record Recovery(Body body) {
  /** An opaque operation on the expression's parts and on every enclosing object. */
  Tree of(Expression node, RuntimeException failure) {
    Span span = body.span(node);
    List<Tree> operands = new ArrayList<>();
    for (SourceClass type : body.scope.classes()) {
      operands.add(body.names.self(type, span));
    }
    for (Node child : node.getChildNodes()) {
      if (child instanceof Expression part) {
        operands.add(body.expressions.of(part, Special.UNKNOWN));
      }
    }
    node.walk(MethodCallExpr.class, call -> body.file.unresolvedCall(call.getNameAsString()));
    Tree opaque =
        new Tree.Opaque(
            operands,
            "the expression "
                + span.excerpt()
                + ", which could not be typed ("
                + failure.getClass().getSimpleName()
                + ")",
            Special.UNKNOWN,
            span);
    body.file.unresolvedStore();
    List<Step> steps = new ArrayList<>();
    Tree result = Trees.keep(opaque, steps);
    node.walk(
        NameExpr.class,
        name -> {
          if (isAssigned(name)
              && body.scope.variable(name.getNameAsString())
                  instanceof Scope.LocalBinding binding) {
            body.assign(binding.local());
            Trees.keep(
                Trees.assign(
                    new Tree.Use(binding.local(), span),
                    Trees.unknown(List.of(result), binding.local().type(), span),
                    span),
                steps);
          }
        });
    return new Tree.Sequence(steps, result, span);
  }

  private static boolean isAssigned(Node node) {
    Node parent = node.getParentNode().orElse(null);
    return parent instanceof UnaryExpr
        || (parent instanceof AssignExpr assignment && assignment.getTarget().equals(node))
        || (parent instanceof EnclosedExpr && isAssigned(parent));
  }
}
