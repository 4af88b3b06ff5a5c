package instdep.dependence.witness;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.Determinacy;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Dependence;
import instdep.dependence.result.Site;
import instdep.dependence.summary.Origin;
import instdep.dependence.summary.ReferencePaths;
import instdep.dependence.test.Cascade;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Searches for two small instances that really touch one cell, and spells their control words. */
public final class WitnessSearch {

  private final Cascade cascade;
  private final ForkContext forkContext;
  private final CallUnfolder unfolder;
  private final WitnessSolver witnessSolver;
  private final IdentityHashMap<AccessInstance, Optional<SingleInstance>> singleInstances =
      new IdentityHashMap<>();
  private int effort;

  /** An instance of one access, found without regard to any other. */
  private record SingleInstance(
      SymbolicPath symbolicPath, WitnessSolver.Solution solution, Dependence.Witness witness) {}

  /** Two statements, and instances of them. */
  public record Found(Origin source, Origin sink, Dependence.Witness witness) {}

  public WitnessSearch(Cascade cascade) {
    this.cascade = cascade;
    this.forkContext = cascade.forkContext();
    this.unfolder = new CallUnfolder(forkContext);
    this.witnessSolver = new WitnessSolver(forkContext);
  }

  /**
   * What the searches have cost since this was last asked, in units like the following of an
   * access.
   */
  public int takeEffort() {
    int spent = 4 * effort;
    effort = 0;
    return spent;
  }

  /** A conflict between any of the statements behind the pair; null if none is found. */
  public @Nullable Found find(AccessPair accessPair) {
    List<Origin> sources = accessPair.first().access().origins();
    List<Origin> sinks = accessPair.second().access().origins();
    Found near = find(accessPair, sources, sinks, Budgets.FIRST_ATTEMPTS);
    return near != null || !isPromising(accessPair)
        ? near
        : find(
            accessPair,
            sources,
            sinks,
            recurses(accessPair.first()) || recurses(accessPair.second())
                ? Budgets.ATTEMPTS
                : Budgets.ATTEMPTS / 4);
  }

  /**
   * A conflict between one of the sources and one of the sinks, with so many calls unfolded and
   * solved.
   */
  public @Nullable Found find(
      AccessPair accessPair, List<Origin> sources, List<Origin> sinks, int attempts) {
    effort += attempts;
    Ref base = accessPair.first().place().base();
    // An object of unknown origin is a new unknown one in every sample, so none can be met twice.
    if (base != null
        && base.root().shape() == Ref.Plain.UNKNOWN
        && !forkContext.isFixed(base.root())) {
      return null;
    }
    List<SymbolicPath> firsts = unfolder.symbolicPaths(accessPair.first(), sources, attempts);
    List<SymbolicPath> seconds =
        firsts.isEmpty() ? firsts : unfolder.symbolicPaths(accessPair.second(), sinks, attempts);
    int left = attempts;
    for (int sum = 0; sum < firsts.size() + seconds.size() - 1; sum++) {
      for (int i = Math.max(0, sum - seconds.size() + 1);
          i <= Math.min(sum, firsts.size() - 1) && left > 0;
          i++) {
        SymbolicPath first = firsts.get(i);
        SymbolicPath second = seconds.get(sum - i);
        Formula ties = ties(first, second, accessPair.order());
        if (!ties.isFalse()) {
          left--;
          WitnessSolver.Solution solution = solve(first, second, ties);
          if (solution != null) {
            return new Found(first.origin(), second.origin(), spell(solution, first));
          }
        }
      }
    }
    return null;
  }

  private WitnessSolver.@Nullable Solution solve(
      SymbolicPath first, SymbolicPath second, Formula ties) {
    return witnessSolver.solve(
        new WitnessSolver.Pair(
            first,
            second,
            ties.conjuncts(),
            ReferencePaths.subscripts(Objects.requireNonNull(first.place()))));
  }

  private Dependence.Witness spell(WitnessSolver.Solution solution, SymbolicPath first) {
    return witnessSolver.spell(
        solution, values -> address(Objects.requireNonNull(first.place()), values));
  }

  /**
   * A conflict between two accesses to one place, from an instance of each that is found only once.
   * Null if the two do not fit into one run as they are.
   */
  public @Nullable Found findApart(AccessPair accessPair) {
    SingleInstance first = singleInstance(accessPair.first());
    SingleInstance second = first == null ? null : singleInstance(accessPair.second());
    if (first == null
        || second == null
        || !first.solution().agreesWith(second.solution(), forkContext.trace().procedure())) {
      return null;
    }
    return new Found(
        first.symbolicPath().origin(),
        second.symbolicPath().origin(),
        new Dependence.Witness(
            first.witness().source(), second.witness().source(), first.witness().address()));
  }

  private @Nullable SingleInstance singleInstance(AccessInstance accessInstance) {
    return singleInstances.computeIfAbsent(accessInstance, this::findSingleInstance).orElse(null);
  }

  private Optional<SingleInstance> findSingleInstance(AccessInstance accessInstance) {
    int left = Budgets.FIRST_ATTEMPTS / 2;
    for (SymbolicPath symbolicPath :
        unfolder.symbolicPaths(
            accessInstance, accessInstance.access().origins(), Budgets.ATTEMPTS / 3)) {
      Formula ties =
          accessInstance.place().equals(symbolicPath.place())
              ? ties(symbolicPath, symbolicPath, Formula.TRUE)
              : Formula.FALSE;
      WitnessSolver.Solution solution =
          !ties.isFalse() && left-- > 0 ? solve(symbolicPath, symbolicPath, ties) : null;
      if (solution != null) {
        return Optional.of(
            new SingleInstance(symbolicPath, solution, spell(solution, symbolicPath)));
      }
    }
    return Optional.empty();
  }

  private boolean recurses(AccessInstance accessInstance) {
    return accessInstance.event().action() instanceof Event.Invoke invoke
        && invoke.targets().size() <= 4
        && invoke.targets().stream()
            .anyMatch(
                target ->
                    forkContext.analyses().footprints().of(target).sideEffects().depth()
                        == Site.RECURSIVE);
  }

  /** A deeper search pays only where both sides start from one object. */
  private static boolean isPromising(AccessPair accessPair) {
    Ref first = accessPair.first().place().base();
    Ref second = accessPair.second().place().base();
    return first == null
        || second == null
        || first.root() == second.root()
        || (first.since() == 0
            && second.since() == 0
            && first.base() == null
            && second.base() == null);
  }

  /** An instance of each of two events in one iteration of the loops around them. */
  public Dependence.Witness between(Event first, Event second, String address) {
    Trace trace = forkContext.trace();
    if (second.point().loop() == null
        && forkContext.analyses().program().isRoot(trace.procedure())) {
      return new Dependence.Witness(only(first), only(second), address);
    }
    return between(
        SymbolicPath.at(trace, first.statement(), first.point(), forkContext.view()),
        SymbolicPath.at(trace, second.statement(), second.point(), forkContext.view()),
        Formula.TRUE,
        address);
  }

  /** The one instance of an event that stands outside all loops in a root. */
  private Dependence.Instance only(Event event) {
    SymbolicPath.Step step =
        new SymbolicPath.Step(
            new Origin(forkContext.trace().procedure(), event.statement()),
            List.of(),
            List.of(),
            Map.of());
    return witnessSolver.instance(new SymbolicPath(null, List.of(), List.of(step)), Map.of());
  }

  /** Two instances in the given order; the tests on the way are met if that is within reach. */
  public Dependence.Witness between(
      SymbolicPath first, SymbolicPath second, Formula order, String address) {
    WitnessSolver.Solution solution =
        witnessSolver.solve(
            new WitnessSolver.Pair(first.linear(), second.linear(), order.conjuncts(), List.of()));
    if (solution == null) {
      WitnessSolver.Pair loose =
          new WitnessSolver.Pair(
              first.unconditional(), second.unconditional(), order.conjuncts(), List.of());
      solution = new WitnessSolver.Solution(loose, Prover.model(loose.formulas()).orElse(Map.of()));
    }
    return witnessSolver.spell(solution, values -> address);
  }

  /** When the places are certainly one cell; false if that cannot be said. */
  private Formula ties(SymbolicPath one, SymbolicPath other, Formula order) {
    AccessPath a = Objects.requireNonNull(one.place());
    AccessPath b = Objects.requireNonNull(other.place());
    Ref first = a.base();
    Ref second = b.base();
    Formula sameObject =
        first == null || second == null ? Formula.TRUE : cascade.paths().identity(first, second);
    if (sameObject == null || first == Ref.NULL || !a.field().equals(b.field())) {
      return Formula.FALSE;
    }
    List<Formula> ties = new ArrayList<>(sameObject.conjuncts());
    List<Term> tied = new ArrayList<>();
    if (a instanceof AccessPath.Element x && b instanceof AccessPath.Element y) {
      ties.add(
          TermArithmetic.wraps(x.index()) || TermArithmetic.wraps(y.index())
              ? Formula.FALSE
              : Formula.eq(x.index(), y.index()));
    }
    for (Formula tie : List.copyOf(ties)) {
      if (tie instanceof Formula.Atom atom) {
        ties.add(Determinacy.isExact(atom.term()) ? Formula.TRUE : Formula.FALSE);
        atom.term().forEachSymbol(symbol -> tied.add(Term.of(symbol)));
      }
    }
    if (!tied.isEmpty() && !ties.contains(Formula.FALSE)) {
      Set<Symbol> involved = new LinkedHashSet<>();
      tied.forEach(term -> term.forEachSymbol(involved::add));
      ConeOfInfluence.slice(
              Stream.concat(one.condition().stream(), other.condition().stream()).toList(), tied)
          .forEach(fact -> fact.forEachSymbol(involved::add));
      involved.forEach(symbol -> ties.add(firstIterations(Term.of(symbol))));
    }
    ties.add(cascade.sameCell(a, b, List.of()));
    ties.add(order);
    ReferencePaths.subscripts(a).forEach(subscript -> ties.add(Formula.le(Term.ZERO, subscript)));
    return Formula.and(ties);
  }

  /** A loop's variable with no closed form is known exactly only in the first iteration. */
  private static Formula firstIterations(Term term) {
    List<Formula> pins = new ArrayList<>();
    term.forEachSymbol(
        symbol -> {
          SymbolicValue quantity = SymbolicValue.of(symbol);
          if (quantity.definition() instanceof SymbolicValue.Carried carried
              && quantity.type().isIntegral()
              && Determinacy.isExact(carried.initial())) {
            pins.add(
                Formula.and(
                    Formula.eq(carried.counter(), Term.ZERO),
                    Formula.eq(Term.of(symbol), carried.initial()),
                    firstIterations(carried.initial())));
          }
          quantity.operands().forEach(operand -> pins.add(firstIterations(operand)));
        });
    return Formula.and(pins);
  }

  /** The place with numbers for its subscripts. */
  private String address(AccessPath place, List<String> subscripts) {
    Ref base = place.base();
    if (base == null) {
      return place.toString();
    }
    boolean element = place instanceof AccessPath.Element;
    List<String> outer = subscripts.subList(0, subscripts.size() - (element ? 1 : 0));

    String object =
        outer.isEmpty() && forkContext.names().hasName(base)
            ? forkContext.names().describe(base)
            : base.shape() instanceof Ref.Held held ? address(held.place(), outer) : base.name();
    if (element) {
      return object + "[" + subscripts.get(subscripts.size() - 1) + "]";
    }
    return place.field().owner().isEmpty()
        ? object
        : (object.equals("this") ? "" : object + ".") + place.field().name();
  }
}
