package instdep.dependence.cascade;

import instdep.automaton.Spelling;
import instdep.dependence.counting.Counting;
import instdep.dependence.counting.Relations;
import instdep.dependence.footprint.Footprints;
import instdep.dependence.footprint.Initializers;
import instdep.invariants.contents.ArrayContents;
import instdep.invariants.heap.Heap;
import instdep.invariants.symbolic.Contexts;
import instdep.invariants.symbolic.Evaluation;
import instdep.model.Program;

/** The whole-program analyses that the tests draw on. All are safe to use from several threads. */
public record Analyses(
    Program program,
    Evaluation evaluation,
    Footprints footprints,
    Initializers initializers,
    Contexts contexts,
    Counting counting,
    ArrayContents contents,
    Relations relations,
    Spelling spelling) {
  /** Sets them up; the evaluation is still to be filled, component by component. */
  public static Analyses of(Program program, boolean allDependences) {
    Heap heap = Heap.of(program);
    Evaluation evaluation = new Evaluation(program, heap);
    Footprints footprints = new Footprints(evaluation, allDependences);
    return new Analyses(
        program,
        evaluation,
        footprints,
        new Initializers(footprints),
        new Contexts(evaluation),
        new Counting(program, heap::targets),
        ArrayContents.of(program, heap),
        Relations.of(program),
        Spelling.of(program));
  }

  public Heap heap() {
    return evaluation.heap();
  }
}
