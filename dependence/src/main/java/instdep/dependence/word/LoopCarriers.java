package instdep.dependence.word;

import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The values of a loop's variables in one run of it, as functions of the count. */
public final class LoopCarriers {
  /** The most iterations that are taken one by one, for a variable without a fixed step. */
  private static final int MAX_STEPS = 4096;

  private final WordScope outer;
  private final Stmt.Loop loop;
  private final Map<Var, Optional<Term>> steps = new HashMap<>();
  private final List<WordScope> iterations = new ArrayList<>();
  private @Nullable WordScope probe;

  LoopCarriers(WordScope outer, Stmt.Loop loop) {
    this.outer = outer;
    this.loop = loop;
  }

  private Stmt.Loop.Parameter parameter(Var variable) {
    return loop.parameters().stream()
        .filter(parameter -> parameter.variable().equals(variable))
        .findFirst()
        .orElseThrow();
  }

  public Term initial(Var variable) {
    return outer.term(parameter(variable).initial(), loop);
  }

  /** What every iteration adds to a variable, if that is the same each time. */
  public Optional<Term> step(Var variable) {
    Optional<Term> step = steps.get(variable);
    if (step == null) {
      if (probe == null) {
        probe = outer.openIteration(loop);
      }
      Symbol count = probe.count().asSymbol();
      step =
          Optional.of(probe.term(parameter(variable).next(), loop).minus(probe.valueOf(variable)))
              .filter(gap -> !Application.involves(gap, symbol -> symbol == count));
      steps.put(variable, step);
    }
    return step;
  }

  /** Whether the integers and references among the variables all have fixed steps. */
  public boolean areInductive() {
    return loop.parameters().stream()
        .map(Stmt.Loop.Parameter::variable)
        .allMatch(variable -> !WordScope.isFollowed(variable) || step(variable).isPresent());
  }

  @Nullable Term value(Var variable, Term count) {
    if (count.equals(Term.ZERO)) {
      return initial(variable);
    }
    Optional<Term> step = step(variable);
    if (step.isPresent()) {
      Term value = initial(variable).plus(step.get().times(count));
      return ExpressionTerms.isTame(value) ? value : null;
    }
    if (!count.isConstant() || count.constant() < 0 || count.constant() > MAX_STEPS) {
      return null;
    }
    // Each is filled before the next is made, so that no recursion runs through them all.
    while (iterations.size() < count.constant()) {
      WordScope next = outer.iteration(loop, Term.of(iterations.size()));
      loop.parameters().forEach(parameter -> next.valueOf(parameter.variable()));
      iterations.add(next);
    }
    return new ExpressionTerms(iterations.get((int) count.constant() - 1), loop)
        .known(parameter(variable).next());
  }
}
