package instdep.dependence.cascade;

import instdep.dependence.counting.Counting;
import instdep.dependence.counting.Side;
import instdep.dependence.footprint.Origin;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Site;
import instdep.invariants.logic.Formula;
import instdep.invariants.logic.Term;
import instdep.invariants.symbolic.Arithmetic;
import instdep.invariants.symbolic.Candidates;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Relevance;
import instdep.invariants.symbolic.Value;
import instdep.model.Location;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The exact tests on the transducers of two subscripts, for accesses under recursion. */
final class CountingTest {
  private static final int MAX_ORIGIN_PAIRS = 100;

  private final Junction junction;
  private final Map<Object, Optional<Formula>> trees = new HashMap<>();

  CountingTest(Junction junction) {
    this.junction = junction;
  }

  /**
   * The test that refutes the formulas, if one does; {@code spend} hears how many queries it is
   * worth.
   */
  @Nullable Decider decide(Question question, List<Formula> formulas, IntConsumer spend) {
    List<Side> firsts = sides(question.first());
    List<Side> seconds = sides(question.second());
    if ((firsts.isEmpty() && seconds.isEmpty())
        || firsts.size() * seconds.size() > MAX_ORIGIN_PAIRS) {
      return null;
    }
    Counting counting = junction.analyses().counting();
    List<Formula> context = Relevance.withAxioms(formulas);
    Map<Formula, Boolean> met = new HashMap<>();
    Decider decider = Decider.PATHS;
    for (List<Side> sides : pairs(firsts, seconds)) {
      Optional<Formula> tree = implicitTree(sides);
      if (tree.isEmpty()
          || !met.computeIfAbsent(
              tree.get(), condition -> Relevance.implies(formulas, condition))) {
        spend.accept(10);
        if (!counting.refutes(sides, context)) {
          return null;
        }
        decider = Decider.COUNTING;
      }
    }
    return decider;
  }

  /** The condition under which the subscripts number disjoint subtrees, if they number a tree. */
  Optional<Formula> implicitTree(Question question) {
    List<List<Side>> pairs = pairs(sides(question.first()), sides(question.second()));
    Set<Formula> conditions = new LinkedHashSet<>();
    for (List<Side> sides : pairs) {
      Optional<Formula> tree =
          pairs.size() <= MAX_ORIGIN_PAIRS ? implicitTree(sides) : Optional.empty();
      if (tree.isEmpty()) {
        return tree;
      }
      conditions.addAll(tree.get().conjuncts());
    }
    return pairs.isEmpty()
        ? Optional.empty()
        : Optional.of(Formula.and(Candidates.strongest(List.copyOf(conditions))));
  }

  private Optional<Formula> implicitTree(List<Side> sides) {
    List<Object> key =
        sides.stream()
            .<Object>map(
                side ->
                    List.of(
                        side.call().label(),
                        side.arguments(),
                        new Origin(junction.trace().procedure(), side.access())))
            .toList();
    return sides.size() < 2
        ? Optional.empty()
        : trees.computeIfAbsent(
            key, unused -> junction.analyses().counting().implicitTree(sides.get(0), sides.get(1)));
  }

  private static List<List<Side>> pairs(List<Side> firsts, List<Side> seconds) {
    if (firsts.isEmpty() || seconds.isEmpty()) {
      return Stream.concat(firsts.stream(), seconds.stream()).map(List::of).toList();
    }
    return firsts.stream()
        .flatMap(first -> seconds.stream().map(second -> List.of(first, second)))
        .toList();
  }

  /**
   * A side for each statement behind the strand; none unless all are single elements under
   * recursion.
   */
  private List<Side> sides(Strand strand) {
    if (!(strand.event().action() instanceof Event.Invoke invoke)
        || !(strand.place() instanceof Place.Element element)
        || !strand.access().hasAllOrigins()
        || strand.initializer() != null
        || invoke.targets().stream()
            .noneMatch(
                target ->
                    junction.analyses().footprints().of(target).traits().depth()
                        == Site.RECURSIVE)) {
      return List.of();
    }
    List<@Nullable Term> arguments = new ArrayList<>();
    invoke
        .arguments()
        .forEach(
            argument ->
                arguments.add(
                    strand.see(argument) instanceof Value.Scalar scalar
                            && !Arithmetic.wraps(scalar.term())
                        ? scalar.term()
                        : null));
    List<Side> sides = new ArrayList<>();
    for (Origin origin : strand.access().origins()) {
      Location location =
          origin.statement() instanceof Stmt.Load load
              ? load.location()
              : origin.statement() instanceof Stmt.Store store ? store.location() : null;
      if (!(location instanceof Location.Element cell)) {
        return List.of();
      }
      sides.add(
          new Side(
              invoke.call(),
              arguments,
              (Stmt.Leaf) origin.statement(),
              cell.index(),
              element.index()));
    }
    return sides;
  }
}
