package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.stmt.ForStmt;
import instdep.api.LoopSite;
import instdep.frontend.symbols.JType;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The header of a {@code for} that runs one integer from a start to a limit, for estimates of cost.
 *
 * @param up whether the counter must stay below the limit, rather than above it
 */
record CountedLoop(
    String counter, Expression start, Expression limit, boolean up, boolean inclusive) {
  static Optional<CountedLoop> of(Node node) {
    if (!(node instanceof ForStmt loop)
        || !(loop.getCompare().map(Trees::bare).orElse(null) instanceof BinaryExpr test)
        || !test.getOperator().asString().matches("[<>]=?")) {
      return Optional.empty();
    }
    String operator = test.getOperator().asString();
    for (boolean isLeft : new boolean[] {true, false}) {
      String counter = (isLeft ? test.getLeft() : test.getRight()).toString();
      Optional<Expression> start = start(loop, counter);
      if (start.isPresent()
          && !Trees.assigned(loop.getBody()).contains(counter)
          && isIntegral(isLeft ? test.getLeft() : test.getRight())) {
        Expression limit = isLeft ? test.getRight() : test.getLeft();
        boolean up = operator.startsWith("<") == isLeft;
        return Optional.of(
            new CountedLoop(counter, start.get(), limit, up, operator.endsWith("=")));
      }
    }
    return Optional.empty();
  }

  private static boolean isIntegral(Expression counter) {
    return Trees.typing(counter).of(counter).type() instanceof JType.Primitive number
        && number.widensTo(JType.Primitive.LONG);
  }

  private static Optional<Expression> start(ForStmt loop, String counter) {
    for (Expression e : loop.getInitialization()) {
      if (e instanceof AssignExpr assignment && assignment.getTarget().toString().equals(counter)) {
        return Optional.of(assignment.getValue());
      }
      for (VariableDeclarator variable : Trees.declared(e)) {
        if (variable.getNameAsString().equals(counter)) {
          return variable.getInitializer();
        }
      }
    }
    return Optional.empty();
  }

  /** Whether a loop just runs its body so many times, with nothing that tells the runs apart. */
  static boolean onlyRepeats(LoopSite site, Node node) {
    return site.inductions().size() == 1
        && site.inductions().get(0).uses().isEmpty()
        && of(node)
            .filter(loop -> !Snippets.names(((ForStmt) node).getBody()).contains(loop.counter))
            .isPresent();
  }

  /** A bound on the iterations of a loop whose two ends are constant expressions. */
  static OptionalLong constantTrips(Node node) {
    CountedLoop loop = of(node).orElse(null);
    return loop != null
            && Trees.typing(loop.start).of(loop.start).constant() instanceof Long from
            && Trees.typing(loop.limit).of(loop.limit).constant() instanceof Long to
        ? OptionalLong.of((long) (Math.abs((double) to - from) + (loop.inclusive ? 1 : 0)))
        : OptionalLong.empty();
  }

  /** The same, or about as many as a word has bits if the loop scales its counter. */
  static OptionalLong maxTrips(ForStmt loop) {
    boolean scales =
        of(loop)
            .filter(
                header ->
                    loop.getUpdate().stream()
                        .anyMatch(
                            update ->
                                update instanceof AssignExpr step
                                    && step.getTarget().toString().equals(header.counter)
                                    && step.getOperator().asString().matches("(\\*|/|<<|>>>?)=")))
            .isPresent();
    return scales ? OptionalLong.of(Integer.SIZE) : constantTrips(loop);
  }
}
