package instdep.dependence.witness;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.Determinacy;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Dependence;
import instdep.dependence.result.Site;
import instdep.dependence.summary.Origin;
import instdep.dependence.summary.ReferencePaths;
import instdep.dependence.test.Cascade;
import instdep.dependence.witness.concrete.Recording;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Searches for two instances that really touch one cell. Runs on small inputs come first. Where
 * they show nothing, the calls are unfolded and solved for inputs that further runs then try: only
 * a run makes a witness.
 */
public final class WitnessSearch {
  private final Cascade cascade;
  private final ForkContext forkContext;
  private final Confirmation confirmation;
  private final CallUnfolder unfolder;
  private final WitnessSolver witnessSolver;
  private int effort;

  /** Two statements, and instances of them. */
  public record Found(Origin source, Origin sink, Dependence.Witness witness) {}

  public WitnessSearch(Cascade cascade, Confirmation confirmation) {
    this.cascade = cascade;
    this.forkContext = cascade.forkContext();
    this.confirmation = confirmation;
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
    return find(
        accessPair,
        sources,
        sinks,
        () -> {
          TrialRuns.Hint near = solve(accessPair, sources, sinks, Budgets.FIRST_ATTEMPTS);
          boolean deep = recurses(accessPair.first()) || recurses(accessPair.second());
          return near != null || !isPromising(accessPair)
              ? near
              : solve(accessPair, sources, sinks, deep ? Budgets.ATTEMPTS : Budgets.ATTEMPTS / 4);
        });
  }

  /**
   * A conflict between one of the sources and one of the sinks, with so many calls unfolded and
   * solved.
   */
  public @Nullable Found find(
      AccessPair accessPair, List<Origin> sources, List<Origin> sinks, int attempts) {
    return find(accessPair, sources, sinks, () -> solve(accessPair, sources, sinks, attempts));
  }

  /** A conflict between two accesses to one place, which leaves nothing to solve for. */
  public @Nullable Found findAtOnePlace(AccessPair accessPair) {
    return run(
        accessPair,
        accessPair.first().access().origins(),
        accessPair.second().access().origins(),
        true,
        null);
  }

  private @Nullable Found find(
      AccessPair accessPair,
      List<Origin> sources,
      List<Origin> sinks,
      Supplier<TrialRuns.@Nullable Hint> solved) {
    Found found = run(accessPair, sources, sinks, false, null);
    TrialRuns.Hint hint = found == null && confirmation.mayRunAgain() ? solved.get() : null;
    return hint == null ? found : run(accessPair, sources, sinks, true, hint);
  }

  private @Nullable Found run(
      AccessPair accessPair,
      List<Origin> sources,
      List<Origin> sinks,
      boolean isSuspected,
      TrialRuns.@Nullable Hint hint) {
    return confirmation.conflict(
        !accessPair.order().isTrue() && forkContext.statement() instanceof Stmt.Loop loop
            ? loop
            : null,
        side(accessPair.first(), sources),
        side(accessPair.second(), sinks),
        forkContext.names().storage(accessPair.first().place()),
        isSuspected,
        hint);
  }

  /** One helper may touch several objects, and a need may have removed the conflicts on another. */
  private Recording.Side side(AccessInstance accessInstance, List<Origin> origins) {
    Ref base = accessInstance.place().base();
    boolean fixed = base != null && forkContext.isFixed(base);
    Var local = base != null && fixed ? forkContext.names().variable(base) : null;
    return new Recording.Side(
        accessInstance.event().statement(),
        statement -> isAmong(statement, origins),
        local == null ? null : local.name(),
        base != null
                && fixed
                && base.shape() instanceof Ref.Held held
                && !(held.place() instanceof AccessPath.Element)
            ? held.place().field()
            : null);
  }

  private static boolean isAmong(Stmt statement, List<Origin> origins) {
    for (int i = 0, count = origins.size(); i < count; i++) {
      if (origins.get(i).statement() == statement) {
        return true;
      }
    }
    return false;
  }

  private TrialRuns.@Nullable Hint solve(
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
            return solution.hint();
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
}
