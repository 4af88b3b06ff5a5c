package instdep.invariants.flow;

import instdep.analysis.heap.Heap;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Span;
import instdep.solver.fixpoint.Lattices;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The control-flow graph of a procedure, with its small callees inlined. Node 0 is the entry.
 *
 * @param exit where all normal returns meet
 * @param points the first is the procedure's {@code ENTRY}
 * @param live for each node, the ids of the slots that a later edge or point reads
 */
public record FlowGraph(
    Procedure procedure,
    int size,
    int exit,
    List<Edge> edges,
    List<ReportPoint> points,
    List<Arm> arms,
    List<BitSet> live) {
  /** Code that runs only if a test, which starts at one node, leads to another. */
  public record Arm(Span span, int test, int start, boolean isLoop) {}

  /** Translates all the procedures of a program, in its order. */
  public static List<FlowGraph> of(Program program, Heap heap, Machine machine, Dataflow dataflow) {
    Linkage linkage = new Linkage(program, heap);
    return program.procedures().stream()
        .map(
            procedure -> {
              CfgBuilder cfg = new CfgBuilder(machine, procedure.span());
              int exit = new StatementTranslator(cfg, linkage, procedure).translate();
              FlowGraph graph =
                  new FlowGraph(
                      procedure, cfg.size(), exit, cfg.edges, cfg.points, cfg.arms, List.of());
              return new FlowGraph(
                  procedure,
                  graph.size,
                  exit,
                  graph.edges,
                  graph.points,
                  graph.arms,
                  graph.liveness(dataflow));
            })
        .toList();
  }

  /** The instructions of one class, in order. */
  public <T extends Instruction> Stream<T> instructions(Class<T> kind) {
    return edges.stream().map(Edge::instruction).filter(kind::isInstance).map(kind::cast);
  }

  private List<BitSet> liveness(Dataflow dataflow) {
    Map<Integer, BitSet> reported = new HashMap<>();
    for (ReportPoint point : points) {
      BitSet slots = reported.computeIfAbsent(point.node(), node -> new BitSet());
      point
          .variables()
          .forEach(
              variable ->
                  variable
                      .binding()
                      .parts()
                      .forEach(part -> part.forEachSlot(slot -> slots.set(slot.id()))));
    }
    return dataflow.backward(
        this,
        Lattices.bits(),
        reported,
        (edge, states) -> {
          BitSet before = (BitSet) states.apply(edge.to()).clone();
          edge.instruction().targets().forEach(slot -> before.clear(slot.id()));
          edge.instruction()
              .operands()
              .forEach(operand -> operand.forEachSlot(slot -> before.set(slot.id())));
          return before;
        });
  }
}
