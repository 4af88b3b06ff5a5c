package instdep.analysis.symbolic;

import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * An array element that was tested just before a loop and that the loop may overwrite. Treating it
 * as one more variable of the loop keeps the test's outcome for as long as no store hits the cell,
 * which is how two scans of a partition are seen never to stop at the same element.
 *
 * @param before its value before the loop
 * @param current its value at the start of an iteration
 * @param next its value at the start of the next
 * @param frame what relates those two: it is unchanged unless a store has its subscript
 */
record WatchedCell(Term before, Symbol current, Term next, Formula frame) {
  /** Watches the first suitable element that the facts just before the loop mention, if any. */
  static Optional<WatchedCell> of(LoopSummary loop, SymbolTable table) {
    ProgramPoint back = loop.backEdge();
    LoopSummary outer = loop.entry().loop();
    if (back == null || outer == null) {
      return Optional.empty();
    }
    MemoryVersion head = back.memory();
    List<MemoryVersion> changes = new ArrayList<>();
    for (; head.time() > loop.start(); head = head.previous()) {
      changes.addAll(
          head.change() instanceof MemoryVersion.Merged merged ? merged.changes() : List.of(head));
    }
    LoadResolver loader = new LoadResolver(table);
    for (SymbolicValue before :
        elements(loop.entry().facts().since(outer.entry().facts(), other -> Formula.TRUE))) {
      AccessPath.Element cell =
          (AccessPath.Element) ((SymbolicValue.Cell) before.definition()).place();
      List<Formula> hits = new ArrayList<>();
      for (MemoryVersion change : changes) {
        hits.add(
            change.change() instanceof MemoryVersion.Stored stored
                    && stored.place() instanceof AccessPath.Element written
                ? Formula.eq(written.index(), cell.index())
                : Formula.TRUE);
      }
      Term current = ((Value.Scalar) loader.load(cell, head)).term();
      if (!cell.mayBeViewed()
          && !hits.isEmpty()
          && !hits.contains(Formula.TRUE)
          && SymbolicValue.birth(current) == loop.start()
          && loader.load(cell, loop.entry().memory()).equals(new Value.Scalar(Term.of(before)))) {
        for (SymbolicValue read : elements(loop.guards())) {
          if (read.definition() instanceof SymbolicValue.Cell other
              && other.version() == head
              && other.place() instanceof AccessPath.Element element
              && element.base() == cell.base()) {
            read.assume(
                Formula.or(
                    Formula.ne(element.index(), cell.index()), Formula.eq(Term.of(read), current)));
          }
        }
        Term next = table.exact("next", loop.end());
        hits.add(Formula.eq(next, current));
        return Optional.of(
            new WatchedCell(
                Term.of(before),
                Objects.requireNonNull(current.asSymbol()),
                next,
                Formula.or(hits)));
      }
    }
    return Optional.empty();
  }

  /** The integer array elements that the formulas compare. */
  private static Set<SymbolicValue> elements(List<Formula> formulas) {
    Set<SymbolicValue> elements = new LinkedHashSet<>();
    ConeOfInfluence.withAxioms(formulas)
        .forEach(
            formula ->
                formula.forEachSymbol(
                    symbol -> {
                      if (SymbolicValue.of(symbol).definition() instanceof SymbolicValue.Cell cell
                          && cell.place() instanceof AccessPath.Element
                          && cell.place().type().isIntegral()) {
                        elements.add(SymbolicValue.of(symbol));
                      }
                    }));
    return elements;
  }

  /** That the cell keeps its value while one of the loop's tests passes. */
  List<Formula> candidates(LoopSummary loop) {
    return loop.jumps().stream()
        .filter(
            jump ->
                jump.isLoopTest()
                    && SymbolicValue.birth(jump.test()) == loop.start()
                    && !jump.test()
                        .mentions(
                            symbol ->
                                SymbolicValue.of(symbol).birth() == loop.start()
                                    && !(SymbolicValue.of(symbol).definition()
                                        instanceof SymbolicValue.Carried)))
        .map(jump -> Formula.or(jump.test(), Formula.eq(Term.of(current), before)))
        .toList();
  }
}
