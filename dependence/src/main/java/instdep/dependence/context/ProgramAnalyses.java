package instdep.dependence.context;

import instdep.analysis.heap.Heap;
import instdep.analysis.symbolic.CallingContexts;
import instdep.analysis.symbolic.SymbolicEvaluation;
import instdep.automaton.ControlAutomaton;
import instdep.automaton.Spelling;
import instdep.dependence.counting.ParikhCounting;
import instdep.dependence.relation.RelationBuilder;
import instdep.dependence.summary.ClassInitializers;
import instdep.dependence.summary.Footprints;
import instdep.dependence.witness.concrete.CodeIndex;
import instdep.dependence.word.WordAnalyses;
import instdep.invariants.contents.ArrayFacts;
import instdep.model.Program;
import instdep.model.Workers;

/**
 * The whole-program analyses that the tests draw on. All are safe to use from several threads.
 *
 * @param seeksWitnesses if not, a site is left unknown at the first thing in the way of a proof
 * @param describesWork whether a site says in words what its work touches
 */
public record ProgramAnalyses(
    Program program,
    SymbolicEvaluation evaluation,
    Footprints footprints,
    ClassInitializers initializers,
    CallingContexts contexts,
    ParikhCounting counting,
    ArrayFacts contents,
    RelationBuilder relations,
    CodeIndex code,
    Spelling spelling,
    Waiver waiver,
    boolean seeksWitnesses,
    boolean describesWork) {
  /** Sets them up; the evaluation is still to be filled, component by component. */
  public static ProgramAnalyses of(
      ControlAutomaton automaton, boolean allDependences, boolean describesWork) {
    Program program = automaton.program();
    Heap heap = Heap.of(program);
    Workers.Both<SymbolicEvaluation, CodeIndex> indexed =
        Workers.both(
            () -> new SymbolicEvaluation(program, heap), () -> new CodeIndex(program, heap));
    SymbolicEvaluation evaluation = indexed.first();
    Footprints footprints = new Footprints(evaluation, allDependences);
    return new ProgramAnalyses(
        program,
        evaluation,
        footprints,
        new ClassInitializers(footprints),
        new CallingContexts(evaluation),
        new ParikhCounting(automaton, heap::targets),
        ArrayFacts.of(program, heap),
        new RelationBuilder(new WordAnalyses(automaton, heap)),
        indexed.second(),
        automaton.spelling(),
        Waiver.NONE,
        true,
        describesWork);
  }

  public Heap heap() {
    return evaluation.heap();
  }

  /** The same analyses, to learn only whether a site is proved once something is left out. */
  public ProgramAnalyses forProofs(Waiver other) {
    return new ProgramAnalyses(
        program,
        evaluation,
        footprints,
        initializers,
        contexts,
        counting,
        contents,
        relations,
        code,
        spelling,
        other,
        false,
        describesWork);
  }
}
