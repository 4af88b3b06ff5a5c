package instdep.dependence.test;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells two accesses to a flattened matrix apart by their {@link Tile}s. It is for subscripts with
 * a computed part, on which the range test loses its way: a height or width that is a minimum, or a
 * row and a column that a parameter picks from the loops' counters.
 *
 * <p>A tile ends before one that is further down starts, provided that both lie between column zero
 * and the stride. Tiles with the same rows are in the order of their columns, and the cells of one
 * tile in the order of theirs. All of that is linear, but for the multiples of the loops' steps.
 */
public final class TileTest {
  private final Cascade cascade;
  private final AccessPair pair;
  private final Term stride;
  private final Side first;
  private final Side second;
  private final Set<Symbol> steps;

  /** One access, and what holds when it happens. */
  private record Side(Tile tile, List<Formula> facts) {}

  private TileTest(Cascade cascade, AccessPair pair, Symbol stride, Tile first, Tile second) {
    this.cascade = cascade;
    this.pair = pair;
    this.stride = Term.of(stride);
    this.first = new Side(first, pair.first().access().condition());
    this.second = new Side(second, pair.second().access().condition());
    this.steps = LinearizedSubscriptTest.stepSymbols(pair, cascade.forkContext());
    Stream.of(first.top(), first.left(), second.top(), second.left())
        .flatMap(corner -> FlatSubscript.factors(corner).stream())
        .filter(this::isFixedInput)
        .forEach(steps::add);
  }

  /**
   * Null unless the subscripts are of that kind. The stride is the factor that leaves the fewest
   * products in the tiles' coordinates.
   */
  public static @Nullable TileTest of(Cascade cascade, AccessPair pair) {
    if (!(pair.first().place() instanceof AccessPath.Element a
            && pair.second().place() instanceof AccessPath.Element b)
        || !pair.sameObject()
        || !(FlatSubscript.isIrregular(a.index()) || FlatSubscript.isIrregular(b.index()))) {
      return null;
    }
    ForkContext forkContext = cascade.forkContext();
    FlatSubscript one = FlatSubscript.of(a.index(), pair.first().access().condition());
    FlatSubscript other = FlatSubscript.of(b.index(), pair.second().access().condition());
    Term shared = one.shared(other, forkContext::isFixed);
    TileTest best = null;
    for (Symbol stride : FlatSubscript.factors(one.start())) {
      if (forkContext.isFixed(stride) && FlatSubscript.factors(other.start()).contains(stride)) {
        Tile first = one.tile(stride, shared);
        Tile second = other.tile(stride, shared);
        if (first != null
            && second != null
            && (best == null
                || first.products() + second.products()
                    < best.first.tile.products() + best.second.tile.products())) {
          best = new TileTest(cascade, pair, stride, first, second);
        }
      }
    }
    return best == null || cascade.sameCell(a, b, pair.conditions()).isTrue() ? null : best;
  }

  /** Whether the accesses never meet, given the predicates. */
  public boolean areApart(List<Formula> assumed) {
    return prove(new LinearGoals(cascade, steps, assumed, false));
  }

  /** More predicates under which they never meet and the loops keep their work; else empty. */
  public List<Formula> needs(List<Formula> assumed) {
    LinearGoals goals = new LinearGoals(cascade, steps, assumed, true);
    return prove(goals) && goals.leaveWork(pair.conditions()) ? goals.added() : List.of();
  }

  private boolean prove(LinearGoals goals) {
    LinearizedSubscriptTest.steps(pair, cascade.forkContext())
        .forEach(advances -> goals.learn(pair.conditions(), advances));
    return isInside(first, goals)
        && isInside(second, goals)
        && neverMeet(goals)
        && keepsOrder(first, second, goals)
        && keepsOrder(second, first, goals);
  }

  private static boolean isInside(Side side, LinearGoals goals) {
    return side.tile.bounds().stream().allMatch(bound -> goals.prove(side.facts, bound));
  }

  /** The many accesses to one tile put the same question, as long as it is about tiles alone. */
  private boolean neverMeet(LinearGoals goals) {
    Formula overlap = first.tile.meets(second.tile, Formula.TRUE);
    Formula meet = first.tile.meets(second.tile, first.tile.isSameCell(second.tile));
    List<Formula> outer = withoutInnerLoops(pair.conditions(), overlap);
    return goals.refute(outer, overlap)
        || goals.refute(pair.conditions(), meet)
        || goals.assumeAway(outer, overlap, this::axes);
  }

  /**
   * The facts but for those on counters which the formula's symbols are not defined by. What stays
   * of them is that the tiles, with a cell inside each, are not empty.
   */
  private List<Formula> withoutInnerLoops(List<Formula> facts, Formula formula) {
    Set<Symbol> used = new HashSet<>();
    ConeOfInfluence.withAxioms(List.of(formula)).forEach(each -> each.forEachSymbol(used::add));
    for (int known = 0; known < used.size(); ) {
      known = used.size();
      Formula.and(facts)
          .forEachAtom(
              atom -> {
                if (atom.relation() == Formula.Relation.ZERO
                    && atom.mentions(
                        symbol ->
                            used.contains(symbol)
                                && SymbolicValue.of(symbol).operands().isEmpty()
                                && FlatSubscript.isComputed(symbol))) {
                  atom.forEachSymbol(used::add);
                }
              });
    }
    List<Formula> kept = new ArrayList<>(facts);
    kept.removeIf(fact -> fact.mentions(symbol -> isRunning(symbol) && !used.contains(symbol)));
    for (Tile tile : List.of(first.tile, second.tile)) {
      kept.add(Formula.lt(Term.ZERO, tile.height()));
      kept.add(Formula.lt(Term.ZERO, tile.width()));
    }
    return kept;
  }

  private boolean isRunning(Symbol symbol) {
    return LinearizedSubscriptTest.isCounter(symbol) && !cascade.forkContext().isFixed(symbol);
  }

  /** Whether the one tile, wherever it is above the other, also ends before that starts. */
  private boolean keepsOrder(Side upper, Side lower, LinearGoals goals) {
    Formula isAbove = upper.tile.isAbove(lower.tile);
    return goals.refute(withoutInnerLoops(pair.conditions(), isAbove), isAbove)
        || (goals.prove(lower.facts, lower.tile.left())
            && goals.prove(upper.facts, stride.minus(upper.tile.left()).minus(upper.tile.width()))
            && (goals.refute(upper.facts, Formula.lt(stride, Term.ZERO))
                || goals.prove(pair.conditions(), stride)));
  }

  /** The tests on inputs that take part in choosing a tile's corner, and their negations. */
  private List<Formula> axes() {
    Term corner = first.tile.top().plus(first.tile.left());
    if (!FlatSubscript.isIrregular(corner)) {
      return List.of();
    }
    List<Formula> known = new ArrayList<>(first.facts);
    corner.forEachSymbol(symbol -> known.add(SymbolicValue.of(symbol).axiom()));
    Set<Formula> tests = new LinkedHashSet<>();
    for (Formula fact : known) {
      if (fact instanceof Formula.Or) {
        fact.forEachAtom(
            atom -> {
              if (atom.relation() != Formula.Relation.NON_NEGATIVE
                  && atom.term().size() == 1
                  && !atom.mentions(symbol -> !isFixedInput(symbol))) {
                tests.add(Formula.ne(atom.term(), Term.ZERO));
              }
            });
      }
    }
    return Stream.concat(tests.stream(), tests.stream().map(Formula::not)).toList();
  }

  private boolean isFixedInput(Symbol symbol) {
    return FlatSubscript.isInput(symbol) && cascade.forkContext().isFixed(symbol);
  }
}
