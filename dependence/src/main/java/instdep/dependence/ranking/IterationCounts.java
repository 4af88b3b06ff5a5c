package instdep.dependence.ranking;

import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import java.util.List;

/** Guesses from the text how many iterations the loops of one procedure have. */
final class IterationCounts {
  /** Of a loop that counts to a bound which the text does not give. */
  static final double COUNTED = 100;

  /** Of a search, a loop that runs until it converges, or one over a table of coefficients. */
  static final double UNCOUNTED = 8;

  /** A loop that starts at such a multiple of an outer counter goes through one block. */
  private static final long LEAST_BLOCK = 8;

  private final DefUse definitions;

  IterationCounts(DefUse definitions) {
    this.definitions = definitions;
  }

  double of(Stmt.Loop loop) {
    for (Stmt statement : loop.body()) {
      if (statement instanceof Stmt.If test
          && endsLoop(test)
          && test.condition() instanceof Expr.Binary comparison) {
        for (Stmt.Loop.Parameter counter : loop.parameters()) {
          if (comparison.left().equals(counter.variable()) && steps(loop, counter.variable())) {
            return between(
                definitions.resolve(counter.initial()), definitions.resolve(comparison.right()));
          }
        }
      }
    }
    return loop.kind() == Stmt.Loop.Kind.FOR_EACH || loop.kind() == Stmt.Loop.Kind.HIDDEN
        ? COUNTED
        : UNCOUNTED;
  }

  private double between(Expr from, Expr to) {
    if (from instanceof Expr.Int first && to instanceof Expr.Int last) {
      return Math.max(1, Math.abs((double) last.value() - (double) first.value()));
    } else if (isBlockStart(from)) {
      // The loop over the blocks has been given all the iterations.
      return 1;
    } else if (definitions.binder(from) instanceof Stmt.Block earlier
        && earlier.body().stream().anyMatch(Stmt.Loop.class::isInstance)) {
      // It goes on where another loop has stopped, as behind one that is unrolled.
      return 2;
    }
    return isTableLength(from) || isTableLength(to) ? UNCOUNTED : COUNTED;
  }

  private boolean isBlockStart(Expr start) {
    return start instanceof Expr.Binary product
        && product.op() == Expr.Binary.Op.MUL
        && product.operands().stream()
            .anyMatch(factor -> factor instanceof Expr.Int size && size.value() >= LEAST_BLOCK)
        && product.operands().stream()
            .anyMatch(factor -> definitions.binder(factor) instanceof Stmt.Loop);
  }

  /** Whether it is the length of an array in a constant field, give or take a number. */
  private boolean isTableLength(Expr bound) {
    if (bound instanceof Expr.Binary offset && offset.right() instanceof Expr.Int) {
      return isTableLength(definitions.resolve(offset.left()));
    }
    return bound instanceof Expr.Length length
        && definitions.binder(definitions.resolve(length.array())) instanceof Stmt.Load load
        && load.location() instanceof Location.Static table
        && table.field().isFinal();
  }

  private static boolean endsLoop(Stmt.If test) {
    return test.bodies().stream()
        .flatMap(List::stream)
        .anyMatch(
            inner -> inner instanceof Stmt.Exit exit && exit.cause() == Stmt.Exit.Cause.LOOP_TEST);
  }

  /** Whether every iteration moves the variable by a constant. A stride cuts the data in blocks. */
  private static boolean steps(Stmt.Loop loop, Var variable) {
    return loop.body().stream()
        .anyMatch(
            statement ->
                statement instanceof Stmt.Let let
                    && let.value() instanceof Expr.Binary step
                    && (step.op() == Expr.Binary.Op.ADD || step.op() == Expr.Binary.Op.SUB)
                    && step.left().equals(variable)
                    && step.right() instanceof Expr.Int);
  }
}
