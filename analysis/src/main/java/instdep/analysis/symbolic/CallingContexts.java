package instdep.analysis.symbolic;

import instdep.analysis.AnalysisBudgets;
import instdep.model.Procedure;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.CallSite;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What all the callers of a procedure guarantee about its arguments: bounds, relations, and which
 * references differ. A procedure that outside code can call has no context. Thread-safe.
 */
public final class CallingContexts {

  private final SymbolicEvaluation evaluation;
  private final Map<Procedure, List<Formula>> known = new ConcurrentHashMap<>();

  /** A call, with the trace of the procedure that makes it. */
  public record Caller(Trace trace, Event event) {
    public List<Value> arguments() {
      return ((Event.Invoke) event.action()).arguments();
    }
  }

  public CallingContexts(SymbolicEvaluation evaluation) {
    this.evaluation = evaluation;
  }

  /** The calls of a procedure in the sources that can run; null if not all were evaluated. */
  public @Nullable List<Caller> callers(Procedure procedure) {
    List<Caller> callers = new ArrayList<>();
    for (CallSite site : evaluation.heap().callers(procedure)) {
      Trace trace = evaluation.trace(site.caller());
      if (trace == null) {
        return null;
      }
      trace.events().stream()
          .filter(event -> event.statement() == site.call())
          .forEach(event -> callers.add(new Caller(trace, event)));
    }
    return callers;
  }

  /** The context, in the symbols of the given trace of the procedure, made in the given table. */
  public List<Formula> of(Trace trace, SymbolTable table) {
    Procedure procedure = trace.procedure();
    List<Formula> context = known.get(procedure);
    if (context == null) {
      context = solve(procedure);
      known.put(procedure, context);
    }
    return new Instantiation(
            table,
            new LoadResolver(table),
            procedure.parameters().stream().map(trace::value).toList(),
            MemoryVersion.ENTRY,
            0)
        .formulas(context);
  }

  private List<Formula> solve(Procedure procedure) {
    Map<Procedure, List<Caller>> calls = new LinkedHashMap<>();
    Map<Procedure, List<Formula>> candidates = new LinkedHashMap<>();
    Deque<Procedure> work = new ArrayDeque<>(List.of(procedure));
    while (!work.isEmpty() && calls.size() < AnalysisBudgets.CALLERS) {
      Procedure next = work.poll();
      Trace trace = evaluation.trace(next);
      List<Caller> callers =
          trace == null || calls.containsKey(next) || evaluation.heap().isOpen(next)
              ? null
              : callers(next);
      if (trace != null
          && callers != null
          && !callers.isEmpty()
          && callers.size() <= AnalysisBudgets.CALLS) {
        calls.put(next, callers);
        candidates.put(next, propose(trace, callers));
        callers.forEach(caller -> work.add(caller.trace().procedure()));
      }
    }
    if (!calls.containsKey(procedure)) {
      return List.of();
    }
    Function<Procedure, List<Caller>> callsOf = callee -> calls.getOrDefault(callee, List.of());
    return Houdini.irredundant(
        Houdini.inductive(
                candidates,
                callee ->
                    Stream.concat(
                            Stream.of(callee),
                            callsOf.apply(callee).stream()
                                .map(caller -> caller.trace().procedure()))
                        .filter(calls::containsKey)
                        .distinct()
                        .toList(),
                (callee, current) -> {
                  List<Formula> kept = current.apply(callee);
                  for (Caller caller : callsOf.apply(callee)) {
                    kept =
                        guaranteed(
                            caller,
                            Houdini.strongest(current.apply(caller.trace().procedure())),
                            kept);
                  }
                  return kept;
                })
            .apply(procedure));
  }

  private List<Formula> guaranteed(Caller caller, List<Formula> context, List<Formula> proposed) {
    Trace trace = caller.trace();
    HeapView view = new HeapView(trace.table().child());
    SymbolTable table = view.table();
    Instantiation instance = new Instantiation(view, caller.event());
    List<Formula> facts =
        new ArrayList<>(
            new Instantiation(
                    table,
                    new LoadResolver(table),
                    trace.procedure().parameters().stream().map(trace::value).toList(),
                    MemoryVersion.ENTRY,
                    0)
                .formulas(context));
    List<Term> seeds = new ArrayList<>();
    for (Value argument : instance.arguments()) {
      if (argument instanceof Value.Scalar scalar) {
        seeds.add(scalar.term());
      }
    }
    // The trace takes callbacks to write nothing, which only a site that needs so may rely on.
    boolean trusting = !evaluation.callbacks(trace, caller.event().point().horizon()).isEmpty();
    Predicate<Symbol> stale =
        symbol ->
            trusting
                && SymbolicValue.of(symbol).definition() instanceof SymbolicValue.Cell cell
                && !cell.place().field().isFinal();
    ConeOfInfluence.slice(view.formulas(caller.event().point().facts().formulas()), seeds).stream()
        .filter(fact -> !fact.mentions(stale))
        .forEach(facts::add);
    return Houdini.implied(
        facts,
        proposed,
        candidate -> {
          Formula goal = instance.formula(candidate);
          if (goal instanceof Formula.Atom atom
              && atom.relation() == Formula.Relation.NON_ZERO
              && differ(atom.term())) {
            return Formula.TRUE;
          }
          boolean[] wraps = {false};
          candidate.forEachSymbol(
              symbol ->
                  wraps[0] |=
                      TermArithmetic.wraps(instance.term(Term.of(symbol)))
                          || instance.term(Term.of(symbol)).mentions(stale));
          return wraps[0] ? Formula.FALSE : goal;
        });
  }

  /** Whether the term is the difference of the addresses of two objects that cannot be one. */
  private boolean differ(Term term) {
    List<Ref> objects = new ArrayList<>();
    term.forEachSymbol(
        symbol -> {
          if (SymbolicValue.of(symbol).definition() instanceof SymbolicValue.Address address) {
            objects.add(address.object());
          }
        });
    return objects.size() == 2
        && !evaluation.aliasing().mayAlias(objects.get(0), objects.get(1))
        && objects.stream()
            .anyMatch(object -> object.shape() instanceof Ref.Fresh fresh && fresh.unique());
  }

  private List<Formula> propose(Trace trace, List<Caller> callers) {
    SymbolTable table = trace.table().child();
    List<Var> parameters = trace.procedure().parameters();
    Set<Formula> proposed = new LinkedHashSet<>();
    for (int i = 0; i < parameters.size(); i++) {
      Value value = trace.value(parameters.get(i));
      if (value instanceof Value.Scalar scalar && !parameters.get(i).type().isFloating()) {
        bounds(scalar.term(), i, -1, callers, proposed);
        proposed.add(Formula.ne(scalar.term(), Term.ZERO));
      }
      for (int j = 0; j < parameters.size(); j++) {
        Value other = trace.value(parameters.get(j));
        Type type = parameters.get(j).type();
        if (value instanceof Ref a
            && other instanceof Ref b
            && i < j
            && evaluation.aliasing().mayAlias(a, b)) {
          proposed.add(Formula.ne(table.address(a), table.address(b)));
        } else if (value instanceof Value.Scalar a
            && parameters.get(i).type().isIntegral()
            && trace.indexVariables().contains(parameters.get(i))) {
          if (other instanceof Value.Scalar b && type.isIntegral() && i < j) {
            bounds(a.term().minus(b.term()), i, j, callers, proposed);
          } else if (other instanceof Ref array && type instanceof Type.Array) {
            proposed.add(Formula.le(a.term(), table.length(array)));
          }
        }
      }
    }
    proposed.removeIf(formula -> !(formula instanceof Formula.Atom));
    return List.copyOf(proposed);
  }

  /**
   * Proposes bounds on parameter i, less parameter j if there is one, from the constants passed.
   */
  private static void bounds(Term term, int i, int j, List<Caller> callers, Set<Formula> proposed) {
    for (Caller caller : callers) {
      if (caller.arguments().get(i) instanceof Value.Scalar a) {
        Term passed =
            j >= 0 && caller.arguments().get(j) instanceof Value.Scalar b
                ? a.term().minus(b.term())
                : a.term();
        if (passed.isConstant() && !TermArithmetic.wraps(passed)) {
          proposed.add(Formula.le(passed, term));
          proposed.add(Formula.le(term, passed));
        }
      }
    }
    Houdini.around(term, proposed);
  }
}
