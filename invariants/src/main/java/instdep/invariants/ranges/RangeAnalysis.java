package instdep.invariants.ranges;

import instdep.analysis.heap.Heap;
import instdep.invariants.flow.Dataflow;
import instdep.invariants.flow.Edge;
import instdep.invariants.flow.FlowGraph;
import instdep.invariants.flow.Instruction;
import instdep.invariants.flow.Interval;
import instdep.invariants.flow.Machine;
import instdep.invariants.flow.Operand;
import instdep.invariants.flow.ReportPoint;
import instdep.invariants.flow.SummaryVariable;
import instdep.invariants.pointers.Pointers;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.solver.fixpoint.ConstraintSystem;
import instdep.solver.fixpoint.Fixpoint;
import instdep.solver.fixpoint.Lattices;
import instdep.solver.fixpoint.Options;
import instdep.solver.fixpoint.Solution;
import instdep.solver.fixpoint.Unknown;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The range analysis of a program.
 *
 * <p>A first fixpoint finds what passes through each parameter, result, private field and confined
 * array in any run. A second one, from callees to callers, alternates passes within each procedure
 * and finds the arguments with which it may return. Not thread-safe.
 */
public final class RangeAnalysis {
  /** How often a value that passes between procedures may grow before it is widened. */
  private static final int WIDENING_DELAY = 2;

  private final Settings settings;
  private final Dataflow dataflow;
  private final Intervals intervals;
  private final Map<Procedure, FlowGraph> graphs = new LinkedHashMap<>();
  private final Map<Procedure, Pointers> pointers = new HashMap<>();
  private final Function<SummaryVariable, Interval> ports;

  /**
   * The parameters of the domain.
   *
   * @param refined whether to add to Jung's method the differences between slots, widening
   *     thresholds, and the pruning of early checks
   */
  public record Settings(Machine machine, boolean refined, Options solver) {
    public static final Settings JAVA = new Settings(Machine.JAVA, true, Options.DEFAULT);
  }

  public RangeAnalysis(Program program, Heap heap, Settings settings) {
    this.settings = settings;
    dataflow = new Dataflow(settings.solver());
    intervals = new Intervals(settings.machine(), settings.refined());
    for (FlowGraph graph : FlowGraph.of(program, heap, settings.machine(), dataflow)) {
      graphs.put(graph.procedure(), graph);
      pointers.put(graph.procedure(), Pointers.of(graph, dataflow));
    }
    ports = solvePorts();
  }

  /** How many edges were evaluated so far, which measures the work of the solver's strategy. */
  public long evaluations() {
    return dataflow.evaluations();
  }

  private Passes passes(Procedure procedure, Function<SummaryVariable, Interval> values) {
    return new Passes(
        new Semantics(
            graph(procedure),
            Objects.requireNonNull(pointers.get(procedure)),
            new Refinement(settings.refined()),
            values),
        intervals,
        dataflow);
  }

  private FlowGraph graph(Procedure procedure) {
    return Objects.requireNonNull(graphs.get(procedure));
  }

  private Function<SummaryVariable, Interval> solvePorts() {
    ConstraintSystem system = new ConstraintSystem();
    Map<SummaryVariable, Unknown<Interval>> unknowns = new HashMap<>();
    Function<SummaryVariable, Unknown<Interval>> unknown =
        port -> unknowns.computeIfAbsent(port, key -> system.unknown(key, intervals));
    Function<FlowGraph, List<SummaryVariable>> reads =
        graph ->
            graph
                .instructions(Instruction.Read.class)
                .flatMap(read -> read.ports().stream())
                .distinct()
                .toList();
    Set<SummaryVariable> read =
        graphs.values().stream()
            .flatMap(graph -> reads.apply(graph).stream())
            .collect(Collectors.toSet());
    for (FlowGraph graph : graphs.values()) {
      List<SummaryVariable> written =
          graph
              .instructions(Instruction.Publish.class)
              .map(Instruction.Publish::port)
              .filter(read::contains)
              .distinct()
              .toList();
      if (!written.isEmpty()) {
        Unknown<Map<SummaryVariable, Interval>> output =
            system.unknown(graph.procedure(), Lattices.tables(intervals));
        system.atLeast(
            output,
            reads.apply(graph).stream().map(unknown).toList(),
            values -> published(passes(graph.procedure(), unknown.andThen(values::get))));
        written.forEach(
            port ->
                system.atLeast(
                    unknown.apply(port),
                    List.of(output),
                    values -> values.get(output).getOrDefault(port, Interval.EMPTY)));
      }
    }
    Solution solution = system.solve(settings.solver().withWideningDelay(WIDENING_DELAY));
    Map<SummaryVariable, Interval> values = new HashMap<>();
    unknowns.forEach((port, solved) -> values.put(port, solution.get(solved)));
    return port -> values.getOrDefault(port, Interval.EMPTY);
  }

  private static Map<SummaryVariable, Interval> published(Passes passes) {
    Map<SummaryVariable, Interval> values = new HashMap<>();
    for (Edge edge : passes.graph.edges()) {
      RangeState state = passes.always.get(edge.from());
      if (edge.instruction() instanceof Instruction.Publish publish && !state.isBottom()) {
        values.merge(publish.port(), state.range(publish.value()), Interval::section);
      }
    }
    return values;
  }

  /** The reports of the selected procedures, in the program's order. */
  public List<RangeReport> report(Predicate<Procedure> selected) {
    Function<Procedure, List<Procedure>> callees =
        procedure ->
            graph(procedure)
                .instructions(Instruction.Require.class)
                .flatMap(require -> require.parameters().stream())
                .map(port -> (Procedure) port.owner())
                .distinct()
                .toList();
    Set<Procedure> needed = new LinkedHashSet<>();
    Deque<Procedure> pending =
        graphs.keySet().stream().filter(selected).collect(Collectors.toCollection(ArrayDeque::new));
    while (!pending.isEmpty()) {
      Procedure procedure = pending.remove();
      if (needed.add(procedure)) {
        pending.addAll(callees.apply(procedure));
      }
    }
    Map<Procedure, RangeReport> reports = new HashMap<>();
    // The solver evaluates a procedure again after each change of its callees, so its last report
    // is the right one.
    Fixpoint.<Procedure, Map<SummaryVariable, Interval>>table(
        needed,
        callees,
        Lattices.tables(intervals),
        settings.solver(),
        (procedure, table) -> {
          Passes passes = passes(procedure, ports);
          Passes.Returning returning =
              passes.combine(
                  port -> table.apply((Procedure) port.owner()).getOrDefault(port, Interval.EMPTY));
          if (selected.test(procedure)) {
            reports.put(procedure, report(passes, returning));
          }
          return preconditions(passes.graph, returning);
        });
    return graphs.keySet().stream().map(reports::get).filter(Objects::nonNull).toList();
  }

  private RangeReport report(Passes passes, Passes.Returning returning) {
    Checks checks = new Checks(passes, returning);
    return new RangeReport(
        passes.graph.procedure(),
        passes.graph.points().stream()
            .flatMap(point -> RangeFacts.at(point, passes, returning, settings.machine()).stream())
            .toList(),
        checks.performed(),
        settings.refined() ? checks.fewest() : checks.earliest(),
        Faults.of(passes, returning));
  }

  private static Map<SummaryVariable, Interval> preconditions(
      FlowGraph graph, Passes.Returning returning) {
    ReportPoint entry = graph.points().get(0);
    RangeState state = returning.states().get(entry.node());
    Map<SummaryVariable, Interval> required = new HashMap<>();
    for (int i = 0; i < entry.variables().size() && !state.isBottom(); i++) {
      List<Operand> parts = entry.variables().get(i).binding().parts();
      SummaryVariable port = SummaryVariable.parameter(graph.procedure(), i);
      for (int part = 0; part < parts.size(); part++) {
        required.put(part == 0 ? port : port.length(), state.range(parts.get(part)));
      }
    }
    return required;
  }
}
