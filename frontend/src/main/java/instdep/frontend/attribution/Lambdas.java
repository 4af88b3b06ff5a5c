package instdep.frontend.attribution;

import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.expr.ConditionalExpr;
import com.github.javaparser.ast.expr.EnclosedExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.LambdaExpr;
import com.github.javaparser.ast.expr.MethodReferenceExpr;
import com.github.javaparser.ast.expr.SwitchExpr;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.SwitchEntry;
import com.github.javaparser.ast.type.UnknownType;
import com.github.javaparser.ast.type.VarType;
import instdep.frontend.names.TypeNames;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.JType.Variable;
import instdep.frontend.symbols.LambdaClass;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Closure;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Routine;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Tree;
import instdep.model.Procedure;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes a class and a procedure of each lambda and method reference. */
record Lambdas(Body body) {
  /** The object, with the types of the parameters and of the returned values, for inference. */
  record Typed(Tree tree, List<JType> parameters, List<JType> results) {}

  static Expression bare(Expression node) {
    return node instanceof EnclosedExpr enclosed ? bare(enclosed.getInner()) : node;
  }

  /** A lambda or method reference that the expression may have as its value. */
  static @Nullable Expression functional(Expression written) {
    Expression node = bare(written);
    if (node instanceof ConditionalExpr choice) {
      Expression first = functional(choice.getThenExpr());
      return first != null ? first : functional(choice.getElseExpr());
    }
    if (node instanceof SwitchExpr choice) {
      for (SwitchEntry entry : choice.getEntries()) {
        if (entry.getType() == SwitchEntry.Type.EXPRESSION
            && entry.getStatement(0) instanceof ExpressionStmt arm
            && functional(arm.getExpression()) != null) {
          return functional(arm.getExpression());
        }
      }
    }
    return node instanceof LambdaExpr || node instanceof MethodReferenceExpr ? node : null;
  }

  /** Attributes a lambda or method reference; an intersection lists the interfaces it may have. */
  Typed of(Expression node, JType target) {
    List<ClassSymbol> parents = new ArrayList<>(List.of(body.table.object().symbol()));
    Set<Descriptor> descriptors = new LinkedHashSet<>();
    boolean resolved = true;
    for (JType bound :
        Types.bounds(
            target instanceof Variable captured && captured.lower() != null
                ? captured.lower()
                : target)) {
      resolved &= bound instanceof ClassType;
      if (bound instanceof ClassType type && type.symbol().isInterface()) {
        parents.add(type.symbol());
        Optional.ofNullable(Descriptor.of(type)).ifPresent(descriptors::add);
      }
    }
    Descriptor descriptor = resolved ? merge(descriptors) : null;
    int arity =
        node instanceof LambdaExpr lambda
            ? lambda.getParameters().size()
            : descriptor == null ? -1 : descriptor.parameters().size();
    LambdaClass type =
        new LambdaClass(
            body.file.className(body.currentClass(), "lambda"),
            body.currentClass(),
            resolved && !descriptors.isEmpty() ? parents : parents.subList(0, 1),
            arity);
    body.table.declare(type);
    Closure closure = new Closure(type, null);
    JType own = parents.size() == 2 && target instanceof ClassType ? target : type.rawType();
    Tree object = new Tree.Allocate(closure, own, body.span(node));
    return node instanceof LambdaExpr lambda
        ? lambda(lambda, descriptor, closure, object)
        : new MethodReference(body, (MethodReferenceExpr) node, closure)
            .attribute(descriptor, object);
  }

  /** What several descriptors have in common, if they take as many parameters. */
  private static @Nullable Descriptor merge(Set<Descriptor> descriptors) {
    Descriptor merged = null;
    for (Descriptor next : descriptors) {
      if (merged == null) {
        merged = next;
      } else if (merged.parameters().size() != next.parameters().size()) {
        return null;
      } else {
        List<JType> parameters = new ArrayList<>();
        for (int i = 0; i < next.parameters().size(); i++) {
          parameters.add(
              next.parameters().get(i).equals(merged.parameters().get(i))
                  ? next.parameters().get(i)
                  : Special.UNKNOWN);
        }
        merged = new Descriptor(parameters, Special.UNKNOWN);
      }
    }
    return merged;
  }

  private Typed lambda(
      LambdaExpr node, @Nullable Descriptor descriptor, Closure closure, Tree object) {
    Body inner = open(closure, descriptor);
    List<Local> parameters = new ArrayList<>();
    List<JType> types = new ArrayList<>();
    for (Parameter parameter : node.getParameters()) {
      int index = parameters.size();
      boolean implicit =
          parameter.getType() instanceof UnknownType || parameter.getType() instanceof VarType;
      JType type =
          !implicit
              ? TypeNames.of(parameter, body.scope)
              : descriptor != null && index < descriptor.parameters().size()
                  ? descriptor.parameters().get(index)
                  : Special.UNKNOWN;
      types.add(type);
      parameters.add(inner.declare(parameter.getName(), body.names.definite(type)));
    }
    Expression value = node.getExpressionBody().orElse(null);
    Step code =
        value == null
            ? inner.statements.of(node.getBody())
            : inner.statements.result(inner.expressions.of(value, inner.result), body.span(value));
    close(inner, closure, parameters, code, object.span());
    return new Typed(object, types, inner.returnedTypes());
  }

  /** Starts the procedure of a lambda. */
  Body open(Closure closure, @Nullable Descriptor descriptor) {
    String name = body.name.endsWith(".lambda") ? body.name : body.name + ".lambda";
    return new Body(
        body.file,
        body.scope.insideLambda(closure),
        name,
        descriptor == null ? Special.UNKNOWN : descriptor.result());
  }

  void close(Body inner, Closure closure, List<Local> parameters, Step code, Span span) {
    // A result that guided inference need not be the final one.
    JType result =
        inner.result instanceof Primitive || inner.result == Special.UNKNOWN
            ? inner.result
            : body.table.object();
    body.file.add(
        new Routine(
            ((LambdaClass) closure.type()).body(),
            inner.name,
            closure,
            Procedure.Kind.LAMBDA,
            false,
            false,
            parameters,
            result,
            code,
            inner.labels,
            span));
  }
}
