package instdep.analysis.symbolic;

import instdep.analysis.AnalysisBudgets;
import instdep.analysis.heap.Heap;
import instdep.analysis.heap.LoadIndex;
import instdep.analysis.heap.ModSet;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Workers;
import instdep.solver.fixpoint.Fixpoint;
import instdep.solver.fixpoint.Lattice;
import instdep.solver.fixpoint.Options;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The symbolic evaluation of a whole program. A component of the call graph is evaluated when it is
 * first needed, after its callees, on any thread.
 */
public final class SymbolicEvaluation {

  private static final int MAX_ON_ONE_THREAD = 256;

  private final Heap heap;
  private final AliasTest aliasing;
  private final CallOrder order;
  private final BottomUp schedule;
  private final Program program;
  private @Nullable LoadIndex loads;
  private final Map<Procedure, Trace> traces = new ConcurrentHashMap<>();
  private final Map<Procedure, ProcedureSummary> outcomes = new ConcurrentHashMap<>();
  private final Map<SymbolTable, Map<String, Integer>> firstCalls = new ConcurrentHashMap<>();

  /**
   * What is assumed of a recursive call while its procedure is evaluated. Only the first round
   * takes it not to return: a cycle of wrappers that never ends is waiting for code that is not
   * given.
   */
  private record Guess(
      boolean returns,
      Set<Integer> refuted,
      ReferenceSources referenceSources,
      StoredReferences links,
      StoredReferences linksOnReturn,
      Set<Type> raised) {
    static final Guess NEVER =
        new Guess(
            false,
            Set.of(),
            ReferenceSources.NONE,
            StoredReferences.NONE,
            StoredReferences.NONE,
            Set.of());

    Guess join(Guess other) {
      Set<Integer> lost = new TreeSet<>(refuted);
      lost.addAll(other.refuted);
      return new Guess(
          returns || other.returns,
          lost,
          referenceSources.union(other.referenceSources),
          links.union(other.links),
          linksOnReturn.union(other.linksOnReturn),
          Stream.concat(raised.stream(), other.raised.stream()).collect(Collectors.toSet()));
    }
  }

  private static final class Guesses implements Lattice<Guess> {
    @Override
    public Guess bottom() {
      return Guess.NEVER;
    }

    @Override
    public boolean lessOrEqual(Guess a, Guess b) {
      return b.join(a).equals(b);
    }

    @Override
    public Guess join(Guess a, Guess b) {
      return a.join(b);
    }
  }

  public SymbolicEvaluation(Program program, Heap heap) {
    this.program = program;
    this.heap = heap;
    this.aliasing = new AliasTest(heap, program.hierarchy());
    this.order = new CallOrder(heap);
    this.schedule = new BottomUp(order, this::evaluate);
  }

  public Heap heap() {
    return heap;
  }

  public CallOrder order() {
    return order;
  }

  public AliasTest aliasing() {
    return aliasing;
  }

  /** The procedure's trace, in which no callback writes; null if its evaluation did not finish. */
  public @Nullable Trace trace(Procedure procedure) {
    schedule.require(procedure);
    return traces.get(procedure);
  }

  /**
   * The procedures whose own statements may read the storage; no other need be evaluated for that.
   */
  public List<Procedure> readers(AccessPath storage) {
    Ref base = storage.base();
    return loads()
        .readers(
            storage instanceof AccessPath.Element ? null : storage.field(),
            base == null ? null : base.pointsToSet());
  }

  private synchronized LoadIndex loads() {
    if (loads == null) {
      loads = new LoadIndex(program, heap);
    }
    return loads;
  }

  /** Evaluates the procedures and their callees ahead of need, on all cores. */
  public void prepare(List<Procedure> procedures, IntConsumer progress) {
    schedule.requireAll(procedures, progress);
  }

  /**
   * A new trace of the procedure, in which any callback but the trusted ones may write anything.
   */
  public Trace trace(Procedure procedure, Set<String> trusted) {
    schedule.require(procedure);
    return evaluate(
        procedure,
        callee -> {
          ModSet writes = heap.writes(callee);
          return !writes.isOpaque() && trusted.containsAll(writes.callbacks())
              ? outcome(procedure, callee)
              : ProcedureSummary.UNKNOWN;
        },
        trusted::contains);
  }

  /** The callbacks that the trace has taken to write nothing before the given time. */
  public Set<String> callbacks(Trace trace, int time) {
    Set<String> callbacks = new TreeSet<>();
    firstCalls
        .computeIfAbsent(trace.table(), key -> firstCalls(trace))
        .forEach(
            (callback, first) -> {
              if (first < time) {
                callbacks.add(callback);
              }
            });
    return callbacks;
  }

  /** The time at which the trace may first run each callback. */
  private Map<String, Integer> firstCalls(Trace trace) {
    Map<String, Integer> times = new HashMap<>();
    for (Event event : trace.events()) {
      if (event.action() instanceof Event.Invoke invoke) {
        heap.writes(invoke.call())
            .callbacks()
            .forEach(callback -> times.putIfAbsent(callback, event.time()));
      }
    }
    return Map.copyOf(times);
  }

  /** The exceptions that a call of the procedure is seen to build and throw. */
  public Set<Type> raised(Procedure callee) {
    return outcome(callee).raised();
  }

  /** Whether the call may store or return its argument, or something reached from it. */
  public boolean mayKeep(Event.Invoke call, int argument) {
    return call.foreign() != null
        || call.targets().stream()
            .map(this::outcome)
            .anyMatch(
                outcome ->
                    outcome.links().anything()
                        || Stream.concat(
                                Stream.of(outcome.referenceSources()),
                                outcome.links().byLetter().values().stream())
                            .anyMatch(
                                referenceSources ->
                                    referenceSources.unknown()
                                        || referenceSources.parameters().contains(argument)));
  }

  /** Traces references of a region that starts at the point back to the heap there. */
  public Provenance provenance(HeapView view, ProgramPoint start, List<Event> region) {
    return new Provenance(view, start, region, this::outcome, start.isBoundToThrow());
  }

  /**
   * Evaluates a component whose callees have been. A procedure whose constraints outgrow {@code
   * long} is left without a trace.
   */
  private void evaluate(CallOrder.Group group) {
    List<Procedure> component = group.members();
    if (group.isCyclic() && component.size() <= AnalysisBudgets.CYCLE) {
      try {
        evaluateCycle(component);
        return;
      } catch (ArithmeticException overflow) {
        component.forEach(outcomes::remove);
      }
    }
    // The members of a large cycle do not see each other's outcomes, so their order does not
    // matter.

    List<ProcedureSummary> found =
        component.size() > MAX_ON_ONE_THREAD
            ? Workers.map(component, this::evaluateAlone)
            : component.stream().map(this::evaluateAlone).toList();
    for (int i = 0; i < component.size(); i++) {
      outcomes.put(component.get(i), found.get(i));
    }
  }

  private ProcedureSummary evaluateAlone(Procedure procedure) {
    try {
      Function<Procedure, ProcedureSummary> callees = callee -> outcome(procedure, callee);
      Trace trace = evaluate(procedure, callees, callback -> true);
      ProcedureSummary outcome = new ProcedureSummarizer(trace, callees).exact();
      traces.put(procedure, trace);
      return outcome;
    } catch (ArithmeticException overflow) {
      traces.remove(procedure);
      return ProcedureSummary.UNKNOWN;
    }
  }

  /** The summary of a callee, for use after evaluation. */
  private ProcedureSummary outcome(Procedure callee) {
    if (callee.kind() == Procedure.Kind.CLASS_INITIALIZER) {
      return ProcedureSummary.INITIALIZER;
    }
    schedule.require(callee);
    return outcomes.getOrDefault(callee, ProcedureSummary.UNKNOWN);
  }

  /**
   * The summary of a callee as the caller's evaluation has it. Class initializers are outside the
   * order of groups, so theirs may not be known yet.
   */
  private ProcedureSummary outcome(Procedure caller, Procedure callee) {
    return callee.kind() == Procedure.Kind.CLASS_INITIALIZER
        ? ProcedureSummary.INITIALIZER
        : order.isCut(caller, callee)
            ? ProcedureSummary.UNKNOWN
            : outcomes.getOrDefault(callee, ProcedureSummary.UNKNOWN);
  }

  private Trace evaluate(
      Procedure procedure,
      Function<Procedure, ProcedureSummary> callees,
      Predicate<String> trusted) {
    return LoopInvariants.infer(
        new ProcedureEvaluator(procedure, new SymbolTable(heap, aliasing, null), callees, trusted)
            .evaluate());
  }

  private void evaluateCycle(List<Procedure> cycle) {
    Map<Procedure, Trace> latest = new HashMap<>();
    Map<Procedure, Guess> guesses =
        Fixpoint.table(
                cycle,
                procedure -> cycle,
                new Guesses(),
                Options.DEFAULT.withoutNarrowing().withBudget(12L * cycle.size()),
                (procedure, table) -> {
                  Map<Procedure, ProcedureSummary> assumed = new HashMap<>();
                  cycle.forEach(
                      member ->
                          assumed.put(member, assume(table.apply(member), latest.get(member))));
                  Function<Procedure, ProcedureSummary> callees =
                      callee ->
                          assumed.containsKey(callee)
                              ? assumed.get(callee)
                              : outcome(procedure, callee);
                  Trace trace = evaluate(procedure, callees, callback -> true);
                  latest.put(procedure, trace);
                  return check(
                      trace, table.apply(procedure), new ProcedureSummarizer(trace, callees));
                })
            .orElse(null);
    for (Procedure procedure : cycle) {
      // The last evaluation of each member assumed the final guesses, or it would have run again.
      Trace trace =
          guesses == null
              ? evaluate(
                  procedure,
                  callee ->
                      cycle.contains(callee)
                          ? ProcedureSummary.UNKNOWN
                          : outcome(procedure, callee),
                  callback -> true)
              : Objects.requireNonNull(latest.get(procedure));
      traces.put(procedure, trace);
      outcomes.put(
          procedure,
          guesses == null
              ? ProcedureSummary.UNKNOWN
              : assume(Objects.requireNonNull(guesses.get(procedure)), trace));
    }
  }

  private static ProcedureSummary assume(Guess guess, @Nullable Trace trace) {

    Term returned =
        trace == null || !trace.procedure().returnType().isIntegral()
            ? null
            : ProcedureSummarizer.resultSymbol(trace);
    List<Formula> bounds = new ArrayList<>();
    if (trace != null && returned != null) {
      List<Formula> all = recursiveCandidates(trace, returned);
      IntStream.range(0, all.size())
          .filter(i -> !guess.refuted().contains(i))
          .forEach(i -> bounds.add(all.get(i)));
    }
    return new ProcedureSummary(
        returned == null ? null : new Value.Scalar(returned),
        guess.returns() ? Formula.and(Houdini.strongest(bounds)) : Formula.FALSE,
        guess.referenceSources(),
        List.of(),
        false,
        guess.links(),
        guess.linksOnReturn(),
        guess.raised(),
        index -> true);
  }

  /**
   * Bounds on the result, alone and provided that two parameters are in order. Only a procedure
   * that returns parameters, constants and results as they are has any, since a sum may overflow.
   */
  private static List<Formula> recursiveCandidates(Trace trace, Term returned) {
    boolean[] computes = {false};
    Stmt.walk(
        trace.procedure().body(),
        statement ->
            computes[0] |=
                statement instanceof Stmt.Return exit
                    && exit.value() instanceof Expr.Binary sum
                    && !trace.indexVariables().covers(sum));
    List<Formula> bounds =
        computes[0] ? List.of() : ProcedureSummarizer.resultCandidates(trace, returned);
    List<Formula> all = new ArrayList<>(bounds);
    List<Term> inputs = trace.integerParameters();
    for (int i = 0; i + 1 < inputs.size() && inputs.size() <= 3; i++) {
      Formula disordered = Formula.lt(inputs.get(i + 1), inputs.get(i));
      bounds.forEach(bound -> all.add(Formula.or(disordered, bound)));
    }
    return all;
  }

  private static Guess check(Trace trace, Guess guess, ProcedureSummarizer outcomes) {
    Set<Integer> refuted = new TreeSet<>(guess.refuted());
    if (trace.procedure().returnType().isIntegral()) {
      Term returned = ProcedureSummarizer.resultSymbol(trace);
      List<Formula> all = recursiveCandidates(trace, returned);
      List<Formula> kept =
          outcomes.confirm(
              IntStream.range(0, all.size())
                  .filter(i -> !refuted.contains(i))
                  .mapToObj(all::get)
                  .toList(),
              returned,
              Formula.TRUE);
      IntStream.range(0, all.size()).filter(i -> !kept.contains(all.get(i))).forEach(refuted::add);
    }
    return new Guess(
        true,
        refuted,
        outcomes.referenceSources(),
        outcomes.links(),
        outcomes.linksOnReturn(),
        outcomes.raised());
  }
}
