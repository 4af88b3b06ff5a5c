package instdep.dependence.reaching;

import instdep.dependence.result.Dependence;
import instdep.dependence.word.Application;
import instdep.dependence.word.Applications;
import instdep.dependence.word.Depths;
import instdep.dependence.word.LoopCarriers;
import instdep.dependence.word.TermText;
import instdep.dependence.word.WordScope;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import instdep.transducers.Bindings;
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
 * Says which instances of a write a read sees, in the program's terms: {@code in an earlier
 * iteration of the loop at line 6, with i' = i - 1, if i >= 2}. The write's variables have a prime.
 */
final class DefinitionText {
  /** A loop's variable that stands for its count: {@code variable = initial + step * count}. */
  private record Counter(Symbol count, Term variable, Term initial, long step) {}

  private final CallerSearch search;
  private final CallerSearch.Found found;
  private final Applications table;
  private final Presburger logic;

  /** Innermost first, as an initial value may mention the counts of the loops around. */
  private final List<Counter> counters = new ArrayList<>();

  private final Set<Symbol> primed = new HashSet<>();
  private final TermText text;

  DefinitionText(CallerSearch search, CallerSearch.Found found) {
    this.search = search;
    this.found = found;
    table = found.start().table();
    logic = new Presburger(table, Integer.MAX_VALUE);
    List<Term> shared = search.scope().counts();
    for (WordScope last : List.of(found.candidate().scope(), found.start(), search.scope())) {
      for (WordScope at = last; at != null; at = at.parent()) {
        if (at.entry() instanceof Stmt.Loop loop && !at.count().isConstant()) {
          count(at, loop, !shared.contains(at.count()));
        }
      }
    }
    counters.sort(Comparator.comparing(Counter::count).reversed());
    text =
        new TermText(
            symbol -> symbol.name() + (isPrimed(symbol) ? "'" : ""),
            Comparator.comparing(this::isPrimed)
                .thenComparing(symbol -> symbol.operator() instanceof Application.Free));
  }

  private void count(WordScope iteration, Stmt.Loop loop, boolean ofWrite) {
    Symbol count = Objects.requireNonNull(iteration.count().asSymbol());
    if (ofWrite) {
      primed.add(count);
    }
    LoopCarriers carriers = Objects.requireNonNull(iteration.parent()).carriers(loop);
    loop.parameters().stream()
        .map(Stmt.Loop.Parameter::variable)
        .filter(variable -> variable.type().isIntegral() && !variable.isTemporary())
        .filter(
            variable ->
                carriers
                    .step(variable)
                    .filter(step -> step.isConstant() && step.constant() != 0)
                    .isPresent())
        // The variable that the loop declares itself is the one that people count by.
        .max(Comparator.comparingInt(variable -> Bindings.declarationOf(variable).start()))
        .filter(variable -> counters.stream().noneMatch(known -> known.count() == count))
        .ifPresent(
            variable -> {
              Term symbol = table.free(variable.name());
              if (ofWrite) {
                primed.add(Objects.requireNonNull(symbol.asSymbol()));
              }
              counters.add(
                  new Counter(
                      count,
                      symbol,
                      carriers.initial(variable),
                      carriers.step(variable).orElseThrow().constant()));
            });
  }

  private boolean isPrimed(Application symbol) {
    return primed.contains(symbol)
        || (found.inCaller()
            && symbol.operator() instanceof Application.Carrier carrier
            && found.start().valueOf(carrier.variable()).equals(Term.of(symbol)));
  }

  /** Puts the variables of loops for their counts, where that needs no fraction. */
  private Term rename(Term term, boolean mayScale) {
    Term result = table.substitute(term, search.readSubscripts());
    for (Counter counter : counters) {
      Term distance = counter.variable().minus(counter.initial());
      long step = counter.step();
      if (Math.abs(step) == 1) {
        result = table.substitute(result, Map.of(counter.count(), distance.times(step)));
        continue;
      }
      if (mayScale && result.coefficient(counter.count()) % step != 0) {
        result = result.times(Math.abs(step));
      }
      long coefficient = result.coefficient(counter.count());
      if (coefficient % step == 0) {
        result =
            result
                .plusMultiple(Term.of(counter.count()), -coefficient)
                .plusMultiple(distance, coefficient / step);
      }
    }
    return result;
  }

  String sentence() {
    Candidate candidate = found.candidate();
    List<Formula> known = candidate.condition().subList(0, found.known());
    Formula rest =
        Formula.and(candidate.condition().subList(found.known(), candidate.condition().size()));
    List<String> with = new ArrayList<>();
    Map<Symbol, Term> solved = new HashMap<>();
    List<Term> counts = new ArrayList<>(candidate.scope().counts());
    counts.removeIf(count -> count.isConstant() || found.start().counts().contains(count));
    for (int i = 0; i < counts.size(); i++) {
      Symbol count = Objects.requireNonNull(counts.get(i).asSymbol());
      Term value = solve(known, rest, count, counts.subList(i + 1, counts.size()));
      if (value != null) {
        solved.put(count, value);
        rest = table.substitute(rest, Map.of(count, value));
        with.add(equation(count, solved));
      }
    }
    List<String> when = new ArrayList<>();
    Formula simple = logic.simplify(known, rest);
    Formula told = simple.mapAtoms(atom -> isNameless(atom) ? Formula.TRUE : atom);
    String place = place();
    // That the write runs at all goes without saying.
    List<Formula> domain = new ArrayList<>(known);
    for (Formula fact : IterationDomains.known(candidate.scope(), candidate.leaf(), logic)) {
      if (counts.stream()
              .noneMatch(
                  count ->
                      solved.containsKey(count.asSymbol())
                          && Application.involves(fact, symbol -> symbol == count.asSymbol()))
          && Application.involves(fact, symbol -> counts.contains(Term.of(symbol)))) {
        domain.add(fact);
      }
    }
    for (Formula part : logic.simplify(known, told).conjuncts()) {
      if (Application.level(part) != Application.Level.OPAQUE && logic.implies(domain, part)) {
        continue;
      }
      Formula named =
          part.mapAtoms(atom -> Formula.atom(atom.relation(), rename(atom.term(), true)));
      String depth = depth(named);
      if (depth != null) {
        place = "in the ancestor at depth " + depth;
      } else if (!named.isTrue()) {
        (Application.involves(named, this::isPrimed) ? with : when)
            .add(named instanceof Formula.Atom ? text.of(named) : "(" + text.of(named) + ")");
      }
    }
    return place
        + (with.isEmpty() ? "" : ", with " + String.join(" and ", with))
        + (when.isEmpty() ? "" : ", if " + String.join(" and ", when))
        + (candidate.isDecided(logic)
                || Bindings.locationOf(candidate.write().statement()) instanceof Location.Static
            ? told.equals(simple) ? "" : ", as the data decide"
            : ", if it writes that cell");
  }

  private static boolean isNameless(Formula atom) {
    return Application.involves(atom, symbol -> symbol.name().equals("?"));
  }

  /** The one value that the formula leaves a count, in terms of none of the later ones. */
  private @Nullable Term solve(
      List<Formula> known, Formula formula, Symbol count, List<Term> later) {
    Set<Term> points = new LinkedHashSet<>();
    formula.forEachAtom(
        atom -> {
          if (Presburger.solves(atom, count) && Math.abs(atom.term().coefficient(count)) == 1) {
            points.add(logic.root(atom, count, true));
          }
        });
    List<Formula> facts = new ArrayList<>(known);
    facts.addAll(formula.conjuncts());
    return points.stream()
        .filter(point -> !Application.involves(point, symbol -> later.contains(Term.of(symbol))))
        .filter(point -> logic.implies(facts, Formula.eq(Term.of(count), point)))
        .findFirst()
        .orElse(null);
  }

  private String equation(Symbol count, Map<Symbol, Term> solved) {
    Term variable = Term.of(count);
    Term value = variable;
    for (Counter counter : counters) {
      if (counter.count() == count) {
        variable = counter.variable();
        value = counter.initial().plusMultiple(Term.of(count), counter.step());
      }
    }
    return text.of(variable) + " = " + text.of(rename(table.substitute(value, solved), false));
  }

  /** What the formula equates the depth of the write's activation with, if it does just that. */
  private @Nullable String depth(Formula formula) {
    if (found.inCaller()
        && found.candidate().fork() instanceof Dependence.Sequenced
        && formula instanceof Formula.Atom atom
        && atom.relation() == Formula.Relation.ZERO) {
      WordScope caller = found.start();
      for (Var parameter : caller.procedure().parameters()) {
        Symbol symbol = caller.valueOf(parameter).asSymbol();
        if (symbol != null
            && Math.abs(atom.term().coefficient(symbol)) == 1
            && Depths.isDepth(table.analyses(), caller.procedure(), parameter)) {
          return text.of(logic.root(atom, symbol, true));
        }
      }
    }
    return null;
  }

  private String place() {
    Dependence.Fork fork = found.candidate().fork();
    String where = found.inCaller() ? " in " + fork.procedure().name() : "";
    if (!(fork instanceof Dependence.Sequenced pair)) {
      return "in an earlier iteration of the loop at line "
          + ((Dependence.Carried) fork).loop().span().line()
          + where;
    }
    String below =
        pair.first() == found.candidate().write().statement()
            ? ""
            : "under the call at line " + pair.first().span().line() + ", ";
    if (found.inCaller()) {
      return below + "before the call at line " + pair.second().span().line() + where;
    }
    List<Stmt.Loop> around = found.start().nesting().loops(pair.first());
    return below
        + found.start().nesting().loops(pair.second()).stream()
            .filter(loop -> around.stream().anyMatch(other -> other.label().equals(loop.label())))
            .reduce((outer, inner) -> inner)
            .map(loop -> "earlier in the same iteration of the loop at line " + loop.span().line())
            .orElse("earlier in " + fork.procedure().name());
  }
}
