package instdep.frontend.attribution;

import com.github.javaparser.ast.expr.Expression;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.tree.Tree;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** An argument whose attribution may have to wait until its parameter is known. */
sealed interface Argument {
  /** Its type as far as it is known without the parameter. */
  JType type();

  /** Finishes its attribution; called once. */
  Tree complete(JType expected);

  /** One whose type does not depend on its context. */
  record Typed(Tree tree) implements Argument {
    @Override
    public JType type() {
      return tree.type();
    }

    @Override
    public Tree complete(JType expected) {
      return tree;
    }
  }

  /** A generic call or creation; {@code hasLambda} if it has one that waits for the context. */
  record Generic(JType type, boolean hasLambda, Function<JType, Tree> rest) implements Argument {
    @Override
    public Tree complete(JType expected) {
      return rest.apply(expected);
    }
  }

  /** A lambda or method reference, which is {@code shape}, or a choice among such. */
  record Functional(Expression node, Expression shape, Body body) implements Argument {
    @Override
    public JType type() {
      return Special.UNKNOWN;
    }

    @Override
    public Tree complete(JType expected) {
      return body.expressions.of(node, expected);
    }
  }

  /** The same argument with something done to its tree. */
  default Argument then(UnaryOperator<Tree> action) {
    return this instanceof Generic generic
        ? new Generic(type(), generic.hasLambda(), expected -> action.apply(complete(expected)))
        : new Typed(action.apply(complete(Special.FREE)));
  }

  static List<Argument> typed(List<Tree> trees) {
    return trees.stream().<Argument>map(Typed::new).toList();
  }
}
