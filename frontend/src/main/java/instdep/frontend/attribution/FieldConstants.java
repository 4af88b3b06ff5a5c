package instdep.frontend.attribution;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.CastExpr;
import com.github.javaparser.ast.expr.ConditionalExpr;
import com.github.javaparser.ast.expr.EnclosedExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.LiteralExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.UnaryExpr;
import instdep.frontend.effects.Effects;
import instdep.frontend.names.FileScope;
import instdep.frontend.names.Scope;
import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Tree;
import instdep.model.SourceFile;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Optional;
import java.util.Set;

/** Evaluates the initializers of final fields, for whichever thread first needs one. */
record FieldConstants(SourceFile source, ClassTable table, Effects effects)
    implements FileScope.Constants {
  private static final ThreadLocal<Set<Expression>> OPEN =
      ThreadLocal.withInitial(() -> Collections.newSetFromMap(new IdentityHashMap<>()));

  @Override
  public Optional<Object> evaluate(Expression initializer, JType type, Scope scope) {
    if (!(type instanceof Primitive || Types.isString(type))
        || !mayBeConstant(initializer)
        || !OPEN.get().add(initializer)) {
      return Optional.empty();
    }
    try {
      Body body = new Body(new FileContext(source, table, effects), scope, "", type);
      return body.expressions.assigned(initializer, type) instanceof Tree.Constant constant
          ? Optional.of(constant.value())
          : Optional.empty();
    } finally {
      OPEN.get().remove(initializer);
    }
  }

  private static boolean mayBeConstant(Node node) {
    boolean allowed =
        !(node instanceof Expression)
            || node instanceof LiteralExpr
            || node instanceof NameExpr
            || node instanceof FieldAccessExpr
            || node instanceof UnaryExpr
            || node instanceof BinaryExpr
            || node instanceof ConditionalExpr
            || node instanceof CastExpr
            || node instanceof EnclosedExpr;
    return allowed && node.getChildNodes().stream().allMatch(FieldConstants::mayBeConstant);
  }
}
