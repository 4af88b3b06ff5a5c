package instdep.dependence.counting;

import instdep.automaton.Region;
import instdep.automaton.State;
import instdep.automaton.Transition;
import instdep.model.Expr;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Term;
import instdep.transducers.Assignments;
import instdep.transducers.AtomValues;
import instdep.transducers.Linear;
import instdep.transducers.Transducer;
import instdep.transducers.Value;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * How a subscript comes from an argument by steps {@code k*i + c}.
 *
 * @param transducer the steps to the variable in the subscript
 * @param last the step from that variable to the subscript
 */
record AffineTransducer(Transducer<Linear, AffineTransducer.Step> transducer, Step last) {
  /** The most iterations of a loop over children that are taken one by one. */
  private static final int MAX_CHILDREN = 16;

  /** The function from {@code i} to {@code factor * i + constant}. */
  record Step(long factor, long constant) {}

  /**
   * One for each value that the subscript may have; empty if some path has another kind of step.
   */
  static Optional<List<AffineTransducer>> of(
      Assignments assignments, Region region, State access, Expr subscript) {
    AtomValues definitions = assignments.in(access.procedure());
    List<AffineTransducer> all = new ArrayList<>();
    for (Transducer.Source<Linear, Step> last :
        steps(LinearCases.of(definitions, subscript), definitions)) {
      List<Transition> stuck = new ArrayList<>();
      Optional<Transducer<Linear, Step>> built =
          Transducer.build(
              region,
              new Transducer.Pair<>(access, last.variable()),
              (transition, variable) -> {
                List<Transducer.Source<Linear, Step>> sources =
                    steps(
                        LinearCases.before(assignments, transition, variable),
                        assignments.before(transition));
                if (sources.isEmpty()) {
                  stuck.add(transition);
                }
                return sources;
              });
      if (built.isEmpty() || !stuck.isEmpty()) {
        return Optional.empty();
      }
      all.add(new AffineTransducer(built.get(), last.output()));
    }
    return all.isEmpty() ? Optional.empty() : Optional.of(all);
  }

  /** The values as steps from one variable each; none unless all are such. */
  private static List<Transducer.Source<Linear, Step>> steps(
      List<Linear> values, AtomValues definitions) {
    List<Transducer.Source<Linear, Step>> steps = new ArrayList<>();
    for (Linear value : values) {
      List<Linear> cases =
          value.terms().size() < 2
              ? List.of(value)
              : LinearCases.linear(
                  AtomValues.expand(value, carrier -> range(carrier, definitions)));
      if (cases.isEmpty() || cases.stream().anyMatch(each -> each.terms().size() != 1)) {
        return List.of();
      }
      for (Linear each : cases) {
        each.terms()
            .forEach(
                (variable, factor) ->
                    steps.add(
                        new Transducer.Source<>(
                            Linear.of(variable), new Step(factor, each.constant()))));
      }
    }
    return steps;
  }

  /**
   * The values of a counter such as {@code for (c = 1; c <= 4; c++)}; for another carrier, itself.
   */
  private static List<Value> range(Var carrier, AtomValues definitions) {
    State home = definitions.homeOf(carrier);
    List<Value> itself = List.of(Linear.of(carrier));
    if (home.kind() != State.Kind.LOOP
        || home.statements().isEmpty()
        || !(home.statements().get(0) instanceof Stmt.If test)
        || test.whenFalse().body().size() != 1
        || !(test.whenFalse().body().get(0) instanceof Stmt.Exit exit)
        || exit.cause() != Stmt.Exit.Cause.LOOP_TEST
        || !(test.condition() instanceof Expr.Binary comparison)) {
      return itself;
    }
    Value first =
        definitions.valueOf(
            Objects.requireNonNull(Assignments.assigned(Transition.open(home), carrier)));
    Value next =
        definitions.valueOf(
            Objects.requireNonNull(Assignments.assigned(Transition.next(home), carrier)));
    OptionalLong last = greatest(carrier, comparison, definitions);
    if (first instanceof Linear from
        && from.isConstant()
        && next.equals(Linear.of(carrier).withConstant(1))
        && last.isPresent()
        && from.constant() <= last.getAsLong()
        && last.getAsLong() - from.constant() < MAX_CHILDREN) {
      return LongStream.rangeClosed(from.constant(), last.getAsLong())
          .<Value>mapToObj(Linear::of)
          .toList();
    }
    return itself;
  }

  /** The greatest value that a comparison with a constant lets a variable have. */
  private static OptionalLong greatest(
      Var variable, Expr.Binary comparison, AtomValues definitions) {
    Expr.Binary.Op op = comparison.op();
    boolean mirrored = op == Expr.Binary.Op.GT || op == Expr.Binary.Op.GE;
    if ((mirrored || op == Expr.Binary.Op.LT || op == Expr.Binary.Op.LE)
        && definitions
            .valueOf(mirrored ? comparison.right() : comparison.left())
            .equals(Linear.of(variable))
        && definitions.valueOf(mirrored ? comparison.left() : comparison.right())
            instanceof Linear bound
        && bound.isConstant()) {
      return OptionalLong.of(
          bound.constant() - (op == Expr.Binary.Op.LT || op == Expr.Binary.Op.GT ? 1 : 0));
    }
    return OptionalLong.empty();
  }

  /** The argument that all the paths start from; null if they differ, or it is unknown. */
  @Nullable Term argument(CallAccess side) {
    Set<@Nullable Term> all = new HashSet<>();
    transducer
        .starts()
        .forEach(start -> all.add(side.valueOf(start.control().procedure(), start.variable())));
    return all.size() == 1 ? all.iterator().next() : null;
  }
}
