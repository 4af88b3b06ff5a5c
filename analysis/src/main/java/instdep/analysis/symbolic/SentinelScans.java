package instdep.analysis.symbolic;

import instdep.model.Expr;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the scans of a partition, such as {@code while (a[i] < pivot) i++}, that test no index. A
 * scan cannot pass a <i>sentinel</i>: a cell ahead of it whose value ends it. In the first round of
 * the loop around it, that is the cell which the pivot was read from. In a later round it is the
 * same cell if no store can spoil it, or else one that the round before has filled with a value
 * that ends the scan.
 */
final class SentinelScans {
  private final Trace trace;
  private final HeapView view;
  private final List<Scan> scans = new ArrayList<>();

  /**
   * A loop that steps through an array until a test on the element ends it.
   *
   * @param round the loop around it
   * @param element the tested element, as the round's start has the array
   * @param first its subscript in the scan's first iteration
   * @param step 1 or -1
   * @param pivotAt the subscript of a cell whose value ends the scan when the first round starts
   */
  private record Scan(
      LoopSummary loop,
      LoopSummary round,
      Formula ends,
      SymbolicValue element,
      Term first,
      long step,
      Term pivotAt) {
    /** That the scan meets the first subscript no later than the second. */
    Formula inOrder(Term earlier, Term later) {
      return Formula.le(earlier.times(step), later.times(step));
    }
  }

  SentinelScans(Trace trace) {
    this.trace = trace;
    this.view = new HeapView(trace.table());
    for (LoopSummary loop : trace.loops()) {
      LoopSummary round = loop.entry().loop();
      ProgramPoint back = loop.backEdge();
      if (round != null
          && round.backEdge() != null
          && back != null
          && isInEveryRound(loop, round)) {
        loop.jumps().stream()
            .filter(jump -> back.facts().guards().containsAll(jump.test().not().conjuncts()))
            .forEach(jump -> recognize(loop, round, jump.test()));
      }
    }
  }

  /** Whether a round that does not get to the loop is the last. */
  private static boolean isInEveryRound(LoopSummary loop, LoopSummary round) {
    return round.loop().body().stream()
        .anyMatch(
            statement ->
                statement instanceof Stmt.Block block
                    && block.body().size() == 1
                    && block.body().get(0) == loop.loop());
  }

  private void recognize(LoopSummary loop, LoopSummary round, Formula ends) {
    Set<SymbolicValue> leaves = new LinkedHashSet<>();
    ends.forEachSymbol(symbol -> collect(SymbolicValue.of(symbol), round, leaves));
    List<SymbolicValue> varying =
        leaves.stream().filter(leaf -> leaf.birth() >= round.start()).toList();
    AccessPath.Element cell = varying.size() == 1 ? place(varying.get(0)) : null;
    if (cell == null
        || cell.mayBeViewed()
        || cell.base().birth() >= round.start()
        || ((SymbolicValue.Cell) varying.get(0).definition()).version().time() > round.start()) {
      return;
    }
    Term index = view.term(cell.index());
    long step = index.coefficient(Objects.requireNonNull(loop.counter().asSymbol()));
    Term first = index.minus(loop.counter().times(step));
    for (SymbolicValue pivot : leaves) {
      AccessPath.Element source = place(pivot);
      if (Math.abs(step) == 1
          && isKnownAtStart(Formula.le(first, Term.ZERO), round)
          && source != null
          && source.base() == cell.base()
          && pivot.birth() < round.start()
          && new LoadResolver(trace.table())
              .load(source, round.entry().memory())
              .equals(new Value.Scalar(Term.of(pivot)))) {
        Scan scan = new Scan(loop, round, ends, varying.get(0), first, step, source.index());
        Formula atPivot = endsAt(scan, Term.of(pivot));
        if (ConeOfInfluence.implies(irreflexivity(atPivot), atPivot)) {
          scans.add(scan);
          return;
        }
      }
    }
  }

  /** Collects what a test is computed from. */
  private static void collect(SymbolicValue value, LoopSummary round, Set<SymbolicValue> leaves) {
    if (value.birth() >= round.start()
        && value.definition() instanceof SymbolicValue.Operation operation
        && (operation.operator() == SymbolicValue.Operator.COMPARE || isStrictOrder(operation))) {
      value
          .operands()
          .forEach(term -> term.forEachSymbol(s -> collect(SymbolicValue.of(s), round, leaves)));
    } else {
      leaves.add(value);
    }
  }

  /** Whether it is {@code <} or {@code >} on floating-point numbers. */
  private static boolean isStrictOrder(SymbolicValue.Operation operation) {
    return operation.operator() == SymbolicValue.Operator.OPAQUE
        && List.of(Expr.Binary.Op.LT.name(), Expr.Binary.Op.GT.name())
            .contains(operation.function());
  }

  /** That no floating-point number in the formula, not even NaN, is less than itself. */
  private static List<Formula> irreflexivity(Formula formula) {
    List<Formula> facts = new ArrayList<>();
    formula.forEachSymbol(
        symbol -> {
          if (SymbolicValue.of(symbol).definition() instanceof SymbolicValue.Operation operation
              && isStrictOrder(operation)
              && operation.operands().get(0).equals(operation.operands().get(1))) {
            facts.add(Formula.eq(Term.of(symbol), Term.ZERO));
          }
        });
    return facts;
  }

  private static AccessPath.@Nullable Element place(SymbolicValue value) {
    return value.definition() instanceof SymbolicValue.Cell cell
            && cell.place() instanceof AccessPath.Element element
        ? element
        : null;
  }

  /** That of two scans which run towards each other, the rising one starts no higher. */
  List<Formula> startsInOrder() {
    List<Formula> orders = new ArrayList<>();
    for (Scan scan : scans) {
      for (Scan other : scans) {
        if (scan.round() == other.round() && scan.step() > other.step()) {
          orders.add(Formula.le(scan.first(), other.first()));
        }
      }
    }
    return orders;
  }

  /** Adds the bounds that hold under the condition to the scans; tells whether there are any. */
  boolean bound(Formula condition) {
    boolean any = false;
    for (Scan scan : scans) {
      List<Formula> bounds = new ArrayList<>();
      Term index = Objects.requireNonNull(place(scan.element())).index();
      limits(scan, condition).forEach(limit -> bounds.add(scan.inOrder(index, limit)));
      if (!bounds.isEmpty()) {
        scan.loop().assume(Formula.or(condition.not(), Formula.and(Houdini.strongest(bounds))));
        any = true;
      }
    }
    return any;
  }

  /** Subscripts, fixed for all rounds, that the scan does not pass. */
  private List<Term> limits(Scan scan, Formula condition) {
    LoopSummary round = scan.round();
    Translator initially = values(round, false);
    List<Formula> before = facts(round.entry(), scan, initially, condition);
    if (!ConeOfInfluence.implies(
        before, scan.inOrder(initially.term(scan.first()), scan.pivotAt()))) {
      return List.of();
    }
    Translator next = values(round, true);
    List<Formula> after = facts(Objects.requireNonNull(round.backEdge()), scan, next, condition);
    List<MemoryVersion> stores = stores(round);
    if (ConeOfInfluence.implies(after, scan.inOrder(next.term(scan.first()), scan.pivotAt()))
        && spare(stores, scan.pivotAt(), scan, after)) {
      return List.of(scan.pivotAt());
    }
    for (int i = 0; i < stores.size(); i++) {
      if (stores.get(i).change() instanceof MemoryVersion.Stored stored
          && stored.place() instanceof AccessPath.Element cell
          && cell.base() == Objects.requireNonNull(place(scan.element())).base()
          && spare(stores.subList(i, stores.size()), cell.index(), scan, after)
          && ConeOfInfluence.implies(after, scan.inOrder(next.term(scan.first()), cell.index()))
          && isMade(stores.get(i), round, after)) {
        return ends(round).stream()
            .filter(
                limit ->
                    ConeOfInfluence.implies(before, scan.inOrder(scan.pivotAt(), limit))
                        && ConeOfInfluence.implies(after, scan.inOrder(cell.index(), limit)))
            .toList();
      }
    }
    return List.of();
  }

  /** Where the rounds' variables start, give or take one. */
  private static Set<Term> ends(LoopSummary round) {
    Set<Term> ends = new LinkedHashSet<>();
    for (LoopSummary.Variable variable : round.variables()) {
      if (variable.parameter().variable().type().isIntegral()
          && variable.initial() instanceof Value.Scalar initial) {
        ends.addAll(List.of(initial.term().plus(-1), initial.term(), initial.term().plus(1)));
      }
    }
    return ends;
  }

  private Formula endsAt(Scan scan, Term value) {
    return new Substitution(trace.table(), Map.of(scan.element(), value)).formula(scan.ends());
  }

  private static boolean isKnownAtStart(Formula formula, LoopSummary round) {
    Set<Symbol> own = new HashSet<>();
    round.counter().forEachSymbol(own::add);
    for (LoopSummary.Variable variable : round.variables()) {
      if (variable.current() instanceof Value.Scalar current) {
        current.term().forEachSymbol(own::add);
      }
    }
    return !formula.mentions(
        symbol -> SymbolicValue.of(symbol).birth() >= round.start() && !own.contains(symbol));
  }

  /** Puts the first or the next values for the variables of a loop. */
  private Translator values(LoopSummary round, boolean next) {
    Map<Symbol, Term> values = new HashMap<>();
    values.put(
        Objects.requireNonNull(round.counter().asSymbol()),
        next ? round.counter().plus(1) : Term.ZERO);
    for (LoopSummary.Variable variable : round.variables()) {
      if (variable.current() instanceof Value.Scalar current
          && (next ? variable.next() : variable.initial()) instanceof Value.Scalar value) {
        values.put(Objects.requireNonNull(current.term().asSymbol()), value.term());
      }
    }
    return new Substitution(trace.table(), values);
  }

  /** What holds at the point, if the round that follows it gets to the scan. */
  private static List<Formula> facts(
      ProgramPoint point, Scan scan, Translator following, Formula condition) {
    List<Formula> facts = new ArrayList<>(point.facts().guards());
    facts.add(condition);
    for (Formula test :
        scan.loop().entry().facts().since(scan.round().entry().facts(), loop -> Formula.TRUE)) {
      if (isKnownAtStart(test, scan.round())) {
        facts.add(following.formula(test));
      }
    }
    return facts;
  }

  /** The changes that a round may make, oldest first. */
  private static List<MemoryVersion> stores(LoopSummary round) {
    List<MemoryVersion> changes = new ArrayList<>();
    for (MemoryVersion at = Objects.requireNonNull(round.backEdge()).memory();
        at.time() > round.start();
        at = at.previous()) {
      changes.addAll(
          at.change() instanceof MemoryVersion.Merged merged ? merged.changes() : List.of(at));
    }
    // A store without a cause only repeats what all the branches before it have stored.
    changes.removeIf(change -> change.cause() == null);
    changes.sort(Comparator.comparingInt(MemoryVersion::time));
    return changes;
  }

  /** Whether each change misses the cell, or stores a value that ends the scan. */
  private boolean spare(List<MemoryVersion> changes, Term at, Scan scan, List<Formula> facts) {
    AccessPath.Element tested = Objects.requireNonNull(place(scan.element()));
    for (MemoryVersion change : changes) {
      if (change.change() instanceof MemoryVersion.Clobbered clobbered) {
        if (clobbered.writes().mayWriteElements(tested.base().pointsToSet(), tested.container())) {
          return false;
        }
      } else if (!(change.change() instanceof MemoryVersion.Stored stored)) {
        return false;
      } else if (stored.place() instanceof AccessPath.Element cell
          && trace.table().aliasing().mayOverlap(cell, tested)
          && !ConeOfInfluence.implies(
              facts,
              Formula.or(
                  Formula.ne(cell.index(), at),
                  stored.value() instanceof Value.Scalar value
                      ? endsAt(scan, value.term())
                      : Formula.FALSE))) {
        return false;
      }
    }
    return true;
  }

  /** Whether a round with these facts at its end has certainly made the change. */
  private boolean isMade(MemoryVersion change, LoopSummary round, List<Formula> facts) {
    for (MemoryVersion at = Objects.requireNonNull(round.backEdge()).memory();
        at.time() > round.start();
        at = at.previous()) {
      if (at == change) {
        return true;
      }
    }
    return isUnderOneTest(round.loop().body(), change.cause())
        && trace.events().stream()
            .filter(event -> event.statement() == change.cause())
            .anyMatch(
                event ->
                    ConeOfInfluence.implies(facts, Formula.and(event.point().facts().guards())));
  }

  /**
   * Whether the statement runs in every round that goes on and passes one test. Its guards, which
   * in general may have forgotten something, then say exactly when.
   */
  private static boolean isUnderOneTest(List<Stmt> body, @Nullable Stmt wanted) {
    for (Stmt statement : body) {
      List<Stmt> inner =
          statement instanceof Stmt.Block block && !block.body().isEmpty()
              ? block.body().subList(0, 1)
              : List.of(statement);
      if (inner.get(0) instanceof Stmt.If test
          && test.bodies().stream()
              .anyMatch(
                  branch ->
                      branch.stream()
                          .takeWhile(Stmt.Leaf.class::isInstance)
                          .anyMatch(leaf -> leaf == wanted))) {
        return true;
      }
    }
    return false;
  }
}
