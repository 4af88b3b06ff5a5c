package instdep.dependence.summary;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolTable;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.analysis.symbolic.Translator;
import instdep.model.Type;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Cells that are certainly written: the place, for all values of the counters that meet the domain.
 *
 * <p>A cell is among them if such values exist. The prover has no quantifiers, so {@link #contains}
 * guesses the values by dividing the cell's subscripts by the strides, and states that the guess is
 * right. A bad guess loses a proof, and never makes one.
 *
 * @param running a counter that also stays below its own present value, as its loop is under way
 */
record WrittenSection(
    AccessPath place, List<Symbol> counters, Formula domain, @Nullable Symbol running) {
  private static final int MAX_GUESSES = 4;

  static WrittenSection of(AccessPath cell) {
    return new WrittenSection(cell, List.of(), Formula.TRUE, null);
  }

  /**
   * The union over the iterations of a loop, numbered by the counter, that meet the bound. A
   * section with a running counter is not fixed, and has no such union.
   */
  WrittenSection over(Symbol counter, Formula bound, boolean isRunning) {
    return new WrittenSection(
        place,
        Stream.concat(counters.stream(), Stream.of(counter)).toList(),
        Formula.and(domain, Formula.le(Term.ZERO, Term.of(counter)), bound),
        isRunning ? counter : running);
  }

  /** Whether the section is the same at all times from the given one on. */
  boolean isFixedAt(int time) {
    Predicate<Symbol> varies =
        symbol -> !counters.contains(symbol) && SymbolicValue.of(symbol).birth() >= time;
    Ref base = place.base();
    return running == null
        && (base == null
            || base.birth() < time
            || (isLoaded(base) && base.root().birth() < time && base.since() < time))
        && !domain.mentions(varies)
        && ReferencePaths.subscripts(place).stream().noneMatch(term -> term.mentions(varies));
  }

  private static boolean isLoaded(Ref reference) {
    return ReferencePaths.steps(reference).stream().allMatch(s -> s.shape() instanceof Ref.Held);
  }

  /** The section in other terms, where each counter is again a symbol. */
  WrittenSection translate(Translator translator) {
    return new WrittenSection(
        translator.place(place),
        counters.stream()
            .map(counter -> Objects.requireNonNull(translator.term(Term.of(counter)).asSymbol()))
            .toList(),
        translator.formula(domain),
        null);
  }

  /** A condition under which the cell is in the section. */
  Formula contains(AccessPath cell, SymbolTable table) {
    List<Term> written = ReferencePaths.subscripts(place);
    List<Term> wanted = ReferencePaths.subscripts(cell);
    if (!isOnSamePath(cell)
        || (!written.equals(wanted)
            && Stream.concat(written.stream(), wanted.stream()).anyMatch(TermArithmetic::wraps))) {
      return Formula.FALSE;
    }
    List<Map<Symbol, Term>> guesses = List.of(Map.of());
    for (int i = 0; i < written.size(); i++) {
      Term subscript = written.get(i);
      Term target = wanted.get(i);
      guesses =
          guesses.stream()
              .flatMap(known -> solve(subscript, target, known, table))
              .limit(MAX_GUESSES)
              .toList();
    }
    List<Formula> cases = new ArrayList<>();
    for (Map<Symbol, Term> guess : guesses) {
      Map<Symbol, Term> values = new HashMap<>(guess);
      counters.forEach(counter -> values.putIfAbsent(counter, Term.ZERO));
      List<Formula> parts = new ArrayList<>(List.of(domain.substitute(values::get)));
      if (running != null) {
        parts.add(Formula.lt(Objects.requireNonNull(values.get(running)), Term.of(running)));
      }
      for (int i = 0; i < written.size(); i++) {
        parts.add(Formula.eq(written.get(i).substitute(values::get), wanted.get(i)));
      }
      cases.add(Formula.and(parts));
    }
    return Formula.or(cases);
  }

  /** Whether equal subscripts make the cell the very one that is written. */
  private boolean isOnSamePath(AccessPath cell) {
    Ref mine = place.base();
    Ref other = cell.base();
    return place.field().equals(cell.field())
        && !place.mayBeViewed()
        && (mine == other
            || (mine != null
                && other != null
                && mine.root() == other.root()
                && isLoaded(mine)
                && ReferencePaths.shape(place).equals(ReferencePaths.shape(cell))));
  }

  /** Extends a guess to the subscript's other counters, that with the longest stride first. */
  private Stream<Map<Symbol, Term>> solve(
      Term subscript, Term target, Map<Symbol, Term> known, SymbolTable table) {
    List<Symbol> open =
        counters.stream()
            .filter(c -> !known.containsKey(c) && subscript.mentions(symbol -> symbol == c))
            .sorted(
                Comparator.comparingInt((Symbol c) -> -stride(subscript, c).degree())
                    .thenComparingLong(c -> -Math.abs(stride(subscript, c).constant())))
            .toList();
    if (open.isEmpty()) {
      return Stream.of(known);
    }
    Term start = subscript.substitute(s -> open.contains(s) ? Term.ZERO : known.get(s));
    return quotients(target.minus(start), stride(subscript, open.get(0)), open.size() == 1, table)
        .distinct()
        .flatMap(
            quotient -> {
              Map<Symbol, Term> more = new HashMap<>(known);
              more.put(open.get(0), quotient);
              return solve(subscript, target, more, table);
            });
  }

  private static Term stride(Term subscript, Symbol counter) {
    return subscript
        .substitute(symbol -> symbol == counter ? Term.ONE : null)
        .minus(subscript.substitute(symbol -> symbol == counter ? Term.ZERO : null));
  }

  /** Guesses at how many strides the offset holds; {@code isLast} if none may be left over. */
  private static Stream<Term> quotients(
      Term offset, Term stride, boolean isLast, SymbolTable table) {
    if (stride.equals(Term.ZERO)) {
      return Stream.of(Term.ZERO);
    }
    if (!stride.isConstant()) {
      Term quotient = divide(offset, stride);
      // A row that is read from its far end looks like a step back from the next one.
      return isLast ? Stream.of(quotient) : Stream.of(quotient, quotient.plus(-1));
    }
    long step = Math.abs(stride.constant());
    Term ahead = stride.constant() < 0 ? offset.negate() : offset;
    Term quotient = Term.of(Math.floorDiv(ahead.constant(), step));
    for (int i = 0; i < ahead.size(); i++) {
      if (ahead.coefficient(i) % step == 0) {
        quotient = quotient.plusMultiple(Term.of(ahead.monomial(i)), ahead.coefficient(i) / step);
      }
    }
    if (ahead.minus(quotient.times(step)).isConstant()) {
      return Stream.of(quotient);
    }
    Term floor =
        new TermArithmetic(table)
            .apply(SymbolicValue.Operator.FLOOR_DIVIDE, Type.Primitive.INT, ahead, Term.of(step));
    return isLast ? Stream.of(floor) : Stream.of(quotient, floor);
  }

  /** The terms of the dividend that the leading term of the divisor divides, divided by it. */
  private static Term divide(Term dividend, Term divisor) {
    int lead = 0;
    for (int i = 1; i < divisor.size(); i++) {
      lead = divisor.monomial(i).degree() > divisor.monomial(lead).degree() ? i : lead;
    }
    Term quotient = Term.ZERO;
    for (int i = 0; i < dividend.size(); i++) {
      List<Symbol> rest = new ArrayList<>(dividend.monomial(i).factors());
      boolean divides = dividend.coefficient(i) % divisor.coefficient(lead) == 0;
      for (Symbol factor : divisor.monomial(lead).factors()) {
        divides &= rest.remove(factor);
      }
      if (divides) {
        quotient =
            quotient.plusMultiple(
                rest.stream().map(Term::of).reduce(Term.ONE, Term::times),
                dividend.coefficient(i) / divisor.coefficient(lead));
      }
    }
    return quotient;
  }
}
