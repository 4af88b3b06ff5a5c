package instdep.dependence.witness;

import instdep.analysis.symbolic.CallingContexts;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.Instantiation;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.dependence.context.ForkContext;
import instdep.dependence.witness.concrete.InputKey;
import instdep.model.Procedure;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Picks one instance from each of two families, with a way in from a root. */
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

    /** The inputs that the model gives to the outermost procedure, and how large things must be. */
    TrialRuns.Hint hint() {
      Map<InputKey, Long> inputs = new HashMap<>();
      model.forEach(
          (symbol, value) -> {
            SymbolicValue.Definition definition = SymbolicValue.of(symbol).definition();
            if (definition instanceof SymbolicValue.Parameter parameter
                && SymbolicValue.of(symbol).type().isIntegral()) {
              inputs.put(InputKey.parameter(parameter.index()), value);
            }
          });
      long size =
          Stream.concat(
                  pair.subscripts().stream(),
                  Stream.concat(pair.first().stack().stream(), pair.second().stack().stream())
                      .flatMap(step -> step.counters().stream()))
              .mapToLong(this::value)
              .max()
              .orElse(0);
      return new TrialRuns.Hint(
          pair.procedure(), inputs, size, List.of(pair.first().origin(), pair.second().origin()));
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
}
