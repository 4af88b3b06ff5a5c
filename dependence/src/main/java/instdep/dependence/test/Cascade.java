package instdep.dependence.test;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Decider;
import instdep.dependence.summary.ReferencePaths;
import instdep.model.Type;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts the pairs of accesses of one site to the tests, cheapest first, within a budget. */
public final class Cascade {
  private static final int MAX_QUERIES = 1500;
  private static final long LIMIT = 1L << 31;

  private final ForkContext forkContext;
  private final PathTest paths;
  private final IndexArrayFacts cells;
  private final TransducerTest counts;
  private int queries;

  public Cascade(ForkContext forkContext) {
    this.forkContext = forkContext;
    this.paths = new PathTest(forkContext);
    this.cells = new IndexArrayFacts(forkContext);
    this.counts = new TransducerTest(forkContext);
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

  public IndexArrayFacts cells() {
    return cells;
  }

  /** Whether the budget has run out, so that nothing more is proved by arithmetic. */
  public boolean isExhausted() {
    return queries > MAX_QUERIES;
  }

  /** Starts the budget again, for another site at the same fork point. */
  public void renew() {
    queries = 0;
  }

  public boolean refutes(List<Formula> formulas) {
    return formulas.stream().anyMatch(Formula::isFalse)
        || (spend() && ConeOfInfluence.refutes(formulas));
  }

  /** Counts one query, and tells whether the budget allows it. */
  public boolean spend() {
    return ++queries <= MAX_QUERIES;
  }

  /** Answers without assuming anything about the heap. */
  public boolean isIndependent(AccessPair accessPair) {
    return ask(accessPair, false, assumption -> false).isProved();
  }

  /**
   * Answers with an assumption about the heap if that helps; one already {@code granted} is free.
   */
  public TestResult ask(AccessPair accessPair, Predicate<Assumption> granted) {
    return ask(accessPair, true, granted);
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

  private TestResult ask(AccessPair accessPair, boolean mayAssume, Predicate<Assumption> granted) {
    AccessPath a = accessPair.first().place();
    AccessPath b = accessPair.second().place();
    if (!forkContext.table().aliasing().mayOverlap(a, b)) {
      return new TestResult.Independent(Decider.STORAGE, List.of());
    }
    Ref first = a.base();
    Ref second = b.base();
    boolean views =
        first != second
            && first != null
            && second != null
            && (a.mayBeViewed() || b.mayBeViewed())
            && (first.pointsToSet().isOutside() || second.pointsToSet().isOutside());
    Formula sameObject =
        first == null || second == null || views ? Formula.TRUE : paths.equality(first, second);
    if (sameObject.isFalse()) {
      return new TestResult.Independent(Decider.PATHS, List.of());
    }
    // A view is another object than what it views, so asking for different objects would not help.
    List<PathTest.Option> options =
        mayAssume
                && first != null
                && second != null
                && !(views && (isMade(first) || isMade(second)))
            ? paths.options(first, second)
            : List.of();
    for (PathTest.Option option : options) {
      if (option.residue().isFalse() && granted.test(option.assumption())) {
        return new TestResult.Independent(Decider.PATHS, List.of(option.assumption()));
      }
    }
    List<Formula> formulas = accessPair.conditions();
    formulas.add(sameObject);
    Formula sameCell = sameCell(a, b, formulas);
    formulas.addAll(views ? List.of() : sameCell.conjuncts());
    Decider decider = decide(accessPair, formulas, !views);
    if (decider != null) {
      return new TestResult.Independent(decider, List.of());
    }
    TestResult.Open open = new TestResult.Open(formulas, List.of());
    for (PathTest.Option option : options) {
      List<Formula> assuming = new ArrayList<>(formulas);
      assuming.addAll(Formula.and(option.residue(), sameCell).conjuncts());
      decider =
          option.residue().isFalse()
              ? Decider.PATHS
              : option.residue().isTrue() && !views ? null : decide(accessPair, assuming, true);
      if (decider != null) {
        return new TestResult.Independent(decider, List.of(option.assumption()));
      }
      open = new TestResult.Open(assuming, List.of(option.assumption()));
      if (!option.residue().isTrue() && ConeOfInfluence.implies(formulas, option.residue())) {
        break;
      }
    }
    return mayAssume && first != null && first == second
        ? Objects.requireNonNullElse(notNull(first, formulas), open)
        : open;
  }

  /** Whether the procedure, or one that it calls, may have made the reference as a view. */
  private static boolean isMade(Ref reference) {
    return !(reference.root().shape() instanceof Ref.Parameter
            || reference.root().shape() instanceof Ref.Held)
        || reference.since() > 0;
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

  /** When the places, if they are in one object, are one cell that exists. */
  public Formula sameCell(AccessPath a, AccessPath b, List<Formula> conditions) {
    if (!(a instanceof AccessPath.Element x && b instanceof AccessPath.Element y)
        || overflows(x.index(), conditions)
        || overflows(y.index(), conditions)) {
      return Formula.TRUE;
    }
    Formula exists =
        a.mayBeViewed()
            ? Formula.TRUE
            : Formula.lt(x.index(), forkContext.table().length(x.base()));
    return Formula.and(Formula.le(Term.ZERO, x.index()), exists, Formula.eq(x.index(), y.index()));
  }

  /**
   * Whether the subscript leans on wrap-around: by its constants, or by a range known to pass it.
   */
  private boolean overflows(Term subscript, List<Formula> conditions) {
    if (TermArithmetic.wraps(subscript)) {
      return true;
    }
    if (subscript.degree() < 2
        && IntStream.range(0, subscript.size())
            .allMatch(i -> Math.abs(subscript.coefficient(i)) < 128)) {
      return false;
    }
    List<Formula> facts = new ArrayList<>(conditions);
    facts.addAll(forkContext.context());
    boolean[] large = {subscript.degree() < 2};
    facts.forEach(
        fact -> fact.forEachAtom(atom -> large[0] |= Math.abs(atom.term().constant()) >= 256));
    return large[0]
        && !subscript.mentions(
            symbol -> !ConeOfInfluence.implies(facts, within(Term.of(symbol), LIMIT / 2)))
        && !ConeOfInfluence.implies(facts, within(subscript, LIMIT));
  }

  private static Formula within(Term term, long limit) {
    return Formula.and(Formula.le(Term.of(-limit), term), Formula.lt(term, Term.of(limit)));
  }

  /** The test that refutes the formulas, if one does. Adds the context to them on the way. */
  private @Nullable Decider decide(
      AccessPair accessPair, List<Formula> formulas, boolean sameIndex) {
    if (refutes(formulas)) {
      return Decider.BOUNDS;
    }
    if (!formulas.containsAll(forkContext.context())) {
      formulas.addAll(0, forkContext.context());
      if (refutes(formulas)) {
        return Decider.BOUNDS;
      }
    }
    if (!sameIndex || !(accessPair.first().place() instanceof AccessPath.Element)) {
      return null;
    }
    List<Formula> contents = isIndirect(accessPair) ? cells.known(formulas) : List.of();
    formulas.addAll(contents);
    if (!contents.isEmpty() && refutes(formulas)) {
      return Decider.CONTENTS;
    }
    return isExhausted() ? null : counts.decide(accessPair, formulas, cost -> queries += cost);
  }

  /** Whether an array element has a say in one of the subscripts. */
  public boolean isIndirect(AccessPair accessPair) {
    for (AccessInstance accessInstance : List.of(accessPair.first(), accessPair.second())) {
      for (Term subscript : ReferencePaths.subscripts(accessInstance.place())) {
        List<Formula> bounds = new ArrayList<>(List.of(Formula.le(Term.ZERO, subscript)));
        accessInstance.access().condition().stream()
            .filter(
                fact ->
                    fact.mentions(
                        symbol ->
                            SymbolicValue.of(symbol).birth() > forkContext.point().time()
                                && subscript.mentions(inner -> inner == symbol)))
            .forEach(bounds::add);
        if (!cells.arrays(bounds).isEmpty()) {
          return true;
        }
      }
    }
    return false;
  }
}
