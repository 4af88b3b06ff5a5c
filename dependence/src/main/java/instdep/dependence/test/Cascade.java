package instdep.dependence.test;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Decider;
import instdep.model.Type;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Puts the pairs of accesses of one site to a list of {@link DependenceTest}s, cheapest first and
 * within one budget. If none refutes a pair, they are run again under each assumption about the
 * heap that might help.
 */
public final class Cascade {
  private final ForkContext forkContext;
  private final ProofBudget budget = new ProofBudget();
  private final SubscriptEquation subscripts;
  private final PathTest paths;
  private final ContentsTest contents;
  private final TransducerTest counts;
  private final StrideTest strides;
  private final List<DependenceTest> tests;

  public Cascade(ForkContext forkContext) {
    this.forkContext = forkContext;
    this.subscripts = new SubscriptEquation(forkContext);
    this.paths = new PathTest(forkContext);
    this.contents = new ContentsTest(forkContext, new IndexArrayFacts(forkContext), budget);
    this.counts = new TransducerTest(forkContext, budget);
    this.strides = new StrideTest(forkContext, budget);
    this.tests =
        List.of(
            new StorageTest(forkContext),
            paths,
            new BoundsTest(forkContext, budget),
            contents,
            strides,
            counts,
            new LinkTest(forkContext, budget));
  }

  public ForkContext forkContext() {
    return forkContext;
  }

  public PathTest paths() {
    return paths;
  }

  public TransducerTest counts() {
    return counts;
  }

  public StrideTest strides() {
    return strides;
  }

  public IndexArrayFacts cells() {
    return contents.cells();
  }

  /** Whether the budget has run out, so that nothing more is proved by arithmetic. */
  public boolean isExhausted() {
    return budget.isExhausted();
  }

  /** Whether the last pair tested may have stayed open only for want of steps. */
  public boolean wasCutShort() {
    return budget.takeGaveUp() || budget.isExhausted();
  }

  /** Starts the budget again, for another site at the same fork point. */
  public void renew() {
    budget.renew();
  }

  /** Spends little on each query until it is renewed, as the site can no longer be proved. */
  public void hurry() {
    budget.hurry();
  }

  public boolean refutes(List<Formula> formulas) {
    return budget.refutes(formulas);
  }

  /** The same, knowing of products only the order among the multiples of each step. */
  public boolean refutesLinearly(List<Formula> formulas, Set<Symbol> steps) {
    return budget.refutesLinearly(formulas, steps);
  }

  /** Counts one query, and tells whether the budget allows it. */
  public boolean spend() {
    return budget.spend(1);
  }

  /** When the places, if they are in one object, are one cell that exists. */
  public Formula sameCell(AccessPath a, AccessPath b, List<Formula> conditions) {
    return subscripts.sameCell(a, b, conditions);
  }

  /** Whether an array element has a say in one of the subscripts. */
  public boolean isIndirect(AccessPair accessPair) {
    return contents.isIndirect(accessPair);
  }

  /**
   * Whether a look at the pair refutes it, as it does for the thousands of stores that fill a
   * table.
   */
  public boolean isPlainlyApart(AccessPair accessPair) {
    return new DependenceProblem(accessPair, paths, subscripts, null).hasDifferentConstants()
        || !forkContext
            .table()
            .aliasing()
            .mayOverlap(accessPair.first().place(), accessPair.second().place());
  }

  /** Tests a pair without assuming anything about the heap. */
  public boolean isIndependent(AccessPair accessPair) {
    return refute(new DependenceProblem(accessPair, paths, subscripts, null)) != null;
  }

  /** Tests a pair, with an assumption about the heap if that helps; one {@code granted} is free. */
  public TestResult test(AccessPair accessPair, Predicate<Assumption> granted) {
    budget.takeGaveUp();
    DependenceProblem problem = new DependenceProblem(accessPair, paths, subscripts, granted);
    TestResult.Independent direct = refute(problem);
    if (direct != null && !mayAskLess(direct, problem, granted)) {
      return direct;
    }
    TestResult.Open open = new TestResult.Open(problem.formulas(), List.of());
    for (PathTest.Option option : problem.options()) {
      DependenceProblem rest = problem.assuming(option);
      TestResult.Independent proof =
          option.residue().isTrue() && !problem.isThroughView() ? null : refute(rest);
      if (proof != null) {
        return new TestResult.Independent(proof.decider(), List.of(option.assumption()));
      }
      open = new TestResult.Open(rest.formulas(), List.of(option.assumption()));
      if (!option.residue().isTrue()
          && ConeOfInfluence.implies(problem.formulas(), option.residue())) {
        break;
      }
    }
    if (direct != null) {
      return direct;
    }
    Ref base = accessPair.first().place().base();
    return base != null && accessPair.sameObject()
        ? Objects.requireNonNullElse(notNull(base, problem.formulas()), open)
        : open;
  }

  /** Whether the proof asks for a new tree, where it may be enough that the tasks share nothing. */
  private static boolean mayAskLess(
      TestResult.Independent proof, DependenceProblem problem, Predicate<Assumption> granted) {
    return proof.assumptions().stream()
            .anyMatch(asked -> asked instanceof Assumption.Tree && !granted.test(asked))
        && problem.options().stream()
            .anyMatch(option -> option.assumption() instanceof Assumption.Separate);
  }

  private TestResult.@Nullable Independent refute(DependenceProblem problem) {
    for (DependenceTest test : tests) {
      TestResult.Independent proof = test.refute(problem);
      if (proof != null) {
        return proof;
      }
    }
    return null;
  }

  /** What to assume for two references to be different objects; empty if nothing would do. */
  public Optional<List<Assumption>> separate(Ref a, Ref b) {
    List<Formula> formulas = new ArrayList<>(forkContext.context());
    formulas.add(paths.equality(a, b));
    return refutes(formulas)
        ? Optional.of(List.of())
        : paths.options(a, b).stream()
            .filter(option -> option.residue().isFalse())
            .findFirst()
            .map(option -> List.of(option.assumption()));
  }

  /**
   * Closes a pair of accesses that is open only if a second buffer is null: distinct objects are
   * not null.
   */
  private @Nullable TestResult notNull(Ref buffer, List<Formula> formulas) {
    Set<Ref> tested = new LinkedHashSet<>();
    formulas.forEach(
        formula ->
            formula.forEachSymbol(
                symbol -> {
                  if (SymbolicValue.of(symbol).definition() instanceof SymbolicValue.Address address
                      && address.object().type() instanceof Type.Array
                      && address.object() != buffer) {
                    tested.add(address.object());
                  }
                }));
    for (Ref other : tested) {
      List<Formula> assuming = new ArrayList<>(formulas);
      assuming.add(Formula.ne(forkContext.table().address(other), Term.ZERO));
      if (forkContext.isFixed(other)
          && forkContext.isFixed(buffer)
          && other.type().equals(buffer.type())
          && forkContext.names().variable(other) != null
          && refutes(assuming)
          && !ConeOfInfluence.implies(
              forkContext.view().formulas(forkContext.point().facts().formulas()),
              Formula.eq(forkContext.table().address(other), Term.ZERO))) {
        return new TestResult.Independent(
            Decider.BOUNDS, List.of(new Assumption.Distinct(buffer, other)));
      }
    }
    return null;
  }
}
