package instdep.frontend.attribution;

import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.LambdaExpr;
import instdep.frontend.symbols.Fit;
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

  /** Adds what must hold for it to be passed as the parameter, with boxing if {@code loose}. */
  void constrain(BoundSet bounds, JType parameter, boolean loose);

  /**
   * One whose type does not depend on its context.
   *
   * @param operands the types that must each fit the parameter: its own, or those of the results of
   *     a switch or of a conditional that is not numeric
   */
  record Typed(Tree tree, List<JType> operands) implements Argument {
    Typed(Tree tree) {
      this(tree, List.of(tree.type()));
    }

    @Override
    public JType type() {
      return tree.type();
    }

    @Override
    public Tree complete(JType expected) {
      return tree;
    }

    @Override
    public void constrain(BoundSet bounds, JType parameter, boolean loose) {
      operands.forEach(operand -> bounds.compatible(operand, parameter, loose));
    }
  }

  /**
   * A generic call or creation.
   *
   * @param hasLambda whether it has one that waits for the context
   * @param opening adds its own variables and constraints to a set, and gives its type in them
   */
  record Generic(
      JType type, boolean hasLambda, Function<BoundSet, JType> opening, Function<JType, Tree> rest)
      implements Argument {
    @Override
    public Tree complete(JType expected) {
      return rest.apply(expected);
    }

    @Override
    public void constrain(BoundSet bounds, JType parameter, boolean loose) {
      bounds.compatible(opening.apply(bounds), parameter, loose);
    }
  }

  /** A lambda or method reference, or a choice among such of which {@code shape} has the first. */
  record Functional(Expression node, FunctionShape shape, Body body) implements Argument {
    @Override
    public JType type() {
      return Special.UNKNOWN;
    }

    @Override
    public Tree complete(JType expected) {
      return body.expressions.of(node, expected);
    }

    @Override
    public void constrain(BoundSet bounds, JType parameter, boolean loose) {
      shape.constrain(bounds, parameter);
      bounds.require(node instanceof LambdaExpr ? Fit.YES : Fit.MAYBE);
    }
  }

  /** The same argument with something done to its tree. */
  default Argument then(UnaryOperator<Tree> action) {
    return this instanceof Generic generic
        ? new Generic(
            type(),
            generic.hasLambda(),
            generic.opening(),
            expected -> action.apply(complete(expected)))
        : new Typed(action.apply(complete(Special.FREE)));
  }

  static List<Argument> typed(List<Tree> trees) {
    return trees.stream().<Argument>map(Typed::new).toList();
  }
}
