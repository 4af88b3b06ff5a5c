package instdep.dependence.witness;

import instdep.analysis.symbolic.CallingContexts;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.Determinacy;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.Instantiation;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.automaton.Activation;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Dependence;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Picks one instance from each of two families, with a way in from a root, and spells them. */
final class WitnessSolver {
  /** A control word has a letter for each iteration, so a later one makes no readable witness. */
  private static final int MAX_ITERATIONS = 2000;

  private static final int MAX_ROOTS = 3;
  private static final int MAX_PREFIXES = 26;

  private final ForkContext forkContext;
  private final Prover.Models models = new Prover.Models();

  /** Two families of instances and what ties them, in the terms of their outermost procedure. */
  record Pair(SymbolicPath first, SymbolicPath second, List<Formula> ties, List<Term> subscripts) {
    Procedure procedure() {
      return first.stack().get(0).origin().procedure();
    }

    List<Formula> formulas() {
      Set<Formula> all = new LinkedHashSet<>(first.condition());
      all.addAll(second.condition());
      Stream.concat(first.stack().stream(), second.stack().stream())
          .forEach(
              step ->
                  step.counters()
                      .forEach(
                          counter ->
                              all.addAll(
                                  List.of(
                                      Formula.le(Term.ZERO, counter),
                                      Formula.le(counter, Term.of(MAX_ITERATIONS))))));
      all.addAll(first.progress());
      all.addAll(second.progress());
      all.addAll(ties);
      return new ArrayList<>(all);
    }
  }

  /** A pair with values for its symbols. */
  record Solution(Pair pair, Map<Symbol, Long> model) {
    long value(Term term) {
      return term.evaluate(symbol -> model.getOrDefault(symbol, 0L));
    }

    /**
     * Whether one run can pass through both, given that each starts at a statement of the
     * procedure.
     */
    boolean agreesWith(Solution other, Procedure procedure) {
      List<SymbolicPath.Step> mine = pair.first().stack();
      List<SymbolicPath.Step> theirs = other.pair.first().stack();
      for (int i = 0; i < Math.min(mine.size(), theirs.size()); i++) {
        SymbolicPath.Step a = mine.get(i);
        SymbolicPath.Step b = theirs.get(i);
        for (int k = 0; k < Math.min(a.loops().size(), b.loops().size()); k++) {
          if (a.loops().get(k).label().equals(b.loops().get(k).label())
              && value(a.counters().get(k)) != other.value(b.counters().get(k))) {
            return false;
          }
        }
        if (!a.origin().equals(b.origin())) {
          return a.origin().procedure().equals(procedure)
              && b.origin().procedure().equals(procedure)
              && model.entrySet().stream()
                  .allMatch(
                      entry ->
                          entry
                              .getValue()
                              .equals(other.model.getOrDefault(entry.getKey(), entry.getValue())));
        }
      }
      return false;
    }
  }

  WitnessSolver(ForkContext forkContext) {
    this.forkContext = forkContext;
  }

  /** Solves the pair in its context, and then tries to start it from a root. */
  @Nullable Solution solve(Pair pair) {
    List<Formula> formulas = pair.formulas();
    formulas.addAll(0, forkContext.context());
    Optional<Map<Symbol, Long>> local = models.find(ConeOfInfluence.withAxioms(formulas));
    if (local.isEmpty()) {
      return null;
    }
    List<Pair> queue = new ArrayList<>(List.of(pair));
    int roots = 0;
    for (int i = 0; i < queue.size() && roots < MAX_ROOTS; i++) {
      Pair next = queue.get(i);
      if (next.formulas().contains(Formula.FALSE)) {
        continue;
      }
      if (forkContext.analyses().program().isRoot(next.procedure())) {
        Optional<Map<Symbol, Long>> model =
            i == 0 ? local : models.find(ConeOfInfluence.withAxioms(next.formulas()));
        roots++;
        if (model.isPresent()) {
          return new Solution(next, model.get());
        }
        continue;
      }
      int tried = 0;
      for (CallingContexts.Caller caller :
          Objects.requireNonNullElse(
              forkContext.analyses().contexts().callers(next.procedure()),
              List.<CallingContexts.Caller>of())) {
        if (queue.size() < MAX_PREFIXES && ++tried <= MAX_ROOTS) {
          queue.add(called(next, caller));
        }
      }
    }
    return new Solution(pair, local.get());
  }

  private static Pair called(Pair pair, CallingContexts.Caller caller) {
    HeapView view = new HeapView(caller.trace().table().child());
    Instantiation instance = new Instantiation(view, caller.event());
    SymbolicPath call =
        SymbolicPath.at(caller.trace(), caller.event().statement(), caller.event().point(), view)
            .linear();
    return new Pair(
        pair.first().translate(instance).under(call),
        pair.second().translate(instance).under(call),
        instance.formulas(pair.ties()),
        pair.subscripts().stream().map(instance::term).toList());
  }

  /** The witness; {@code address} gets the values of the subscripts. */
  Dependence.Witness spell(Solution solution, Function<List<String>, String> address) {
    Pair pair = solution.pair();
    List<String> subscripts =
        pair.subscripts().stream().map(term -> Long.toString(solution.value(term))).toList();
    return new Dependence.Witness(
        instance(pair.first(), solution.model()),
        instance(pair.second(), solution.model()),
        address.apply(subscripts));
  }

  /** The instance, with the values that are known and that fail no test on the way to it. */
  Dependence.Instance instance(SymbolicPath symbolicPath, Map<Symbol, Long> model) {
    Set<Symbol> doubtful = new HashSet<>();
    symbolicPath.omitted().stream()
        .filter(test -> !Prover.holds(test, model))
        .forEach(test -> test.forEachSymbol(doubtful::add));
    List<Activation> stack = new ArrayList<>();
    List<Dependence.Frame> frames = new ArrayList<>();
    for (SymbolicPath.Step step : symbolicPath.stack()) {
      IdentityHashMap<Stmt.Loop, Long> counts = new IdentityHashMap<>();
      for (int i = 0; i < step.loops().size(); i++) {
        counts.put(
            step.loops().get(i),
            step.counters().get(i).evaluate(symbol -> model.getOrDefault(symbol, 0L)));
      }
      Map<String, Long> values = new LinkedHashMap<>();
      step.values()
          .forEach(
              (name, term) -> {
                if (!term.mentions(
                        symbol ->
                            !model.containsKey(symbol)
                                || doubtful.contains(symbol)
                                || SymbolicValue.of(symbol).definition()
                                    instanceof SymbolicValue.Carried)
                    && Determinacy.isExact(term)) {
                  values.put(name, term.evaluate(symbol -> model.getOrDefault(symbol, 0L)));
                }
              });
      stack.add(
          new Activation(
              step.origin().procedure(),
              step.origin().statement(),
              loop -> counts.getOrDefault(loop, 0L)));
      frames.add(new Dependence.Frame(step.origin().procedure(), step.origin().span(), values));
    }
    return new Dependence.Instance(forkContext.analyses().spelling().word(stack), frames);
  }
}
