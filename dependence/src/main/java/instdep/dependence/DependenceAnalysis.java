package instdep.dependence;

import instdep.analysis.heap.Heap;
import instdep.analysis.symbolic.Trace;
import instdep.automaton.ControlAutomaton;
import instdep.dependence.context.ProgramAnalyses;
import instdep.dependence.context.Waiver;
import instdep.dependence.ranking.NearMisses;
import instdep.dependence.ranking.OperationCounts;
import instdep.dependence.result.Findings;
import instdep.dependence.result.Site;
import instdep.dependence.site.ProcedureSites;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.SourceFile;
import instdep.model.Stmt;
import instdep.model.Workers;
import instdep.model.derived.CallGraph;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each loop and each pair of calls a verdict. This is the way into the engine; {@code
 * docs/dependence.md} follows it on one example.
 *
 * <p>Two instances of statements have control words that part at a fork point: one iteration and a
 * later one, or two statements of a block (Amiranoff, Cohen and Feautrier, INRIA report 4252). A
 * site is a fork point, and the question is whether its two sides can touch one cell.
 *
 * <p>First {@link ProgramAnalyses} runs the heap analysis, and each procedure that is needed is
 * evaluated symbolically, after its callees. That turns integers into polynomials and references
 * into paths. The package {@code summary} then sums a procedure up as a footprint, the regular
 * sections and path languages that it reads and writes.
 *
 * <p>{@link ProcedureSites} finds the sites. At each, every pair of accesses with a write goes to
 * the cascade in {@code test}, which can only refute it. A pair that stays open may be closed by a
 * need on the input, a reduction or a private copy; those are in {@code need}.
 *
 * <p>What is left is only suspected. The package {@code witness} executes the model on small
 * inputs, and a site is sequential only if one run makes both accesses. Otherwise it is unknown. So
 * proofs over-approximate and witnesses under-approximate, and a lost value helps neither.
 *
 * <p>Evaluation and the sites use all processors. Every limit counts steps, so the result depends
 * neither on the machine nor on how the work falls to threads.
 */
public final class DependenceAnalysis {
  /** With fewer events, a procedure seldom takes long to decide. */
  private static final int SMALL_TRACE = 16;

  private final ProgramAnalyses analyses;
  private final Options options;
  private final Set<Procedure> initializing;
  private final Predicate<Stmt> paired;
  private final NearMisses nearMisses;

  private DependenceAnalysis(ControlAutomaton automaton, Options options) {
    Program program = automaton.program();
    this.options = options;
    Supplier<OperationCounts> weights = options.weights();
    Workers.Both<ProgramAnalyses, Predicate<Stmt>> prepared =
        Workers.both(
            () -> ProgramAnalyses.of(automaton, options.allDependences(), options.footprints()),
            () -> weights == null ? call -> true : weights.get()::isHeavyCall);
    analyses = prepared.first();
    paired = prepared.second();
    initializing = reachedByInitializers(program, analyses.heap());
    nearMisses = new NearMisses(analyses);
  }

  /** Hears how far a run has got. It may be called from any thread. */
  public interface Progress {
    void advance(int done, int total);
  }

  /**
   * What to report.
   *
   * @param allDependences whether to list those too that explain no verdict
   * @param weights if given, only the calls that a ranking by them has a use for are paired
   * @param witnesses whether to seek them; if not, every site that is not proved is unknown
   * @param footprints whether each site says in words what its work touches
   */
  public record Options(
      boolean allDependences,
      @Nullable Supplier<OperationCounts> weights,
      boolean witnesses,
      boolean footprints,
      Predicate<Procedure> reportOn,
      Progress progress) {
    /** Every site of the accepted procedures. */
    public Options(boolean allDependences, Predicate<Procedure> reportOn, Progress progress) {
      this(allDependences, null, true, true, reportOn, progress);
    }
  }

  /** Analyses a program. */
  public static Findings run(Program program, Options options) {
    return run(new ControlAutomaton(program), options);
  }

  /** Analyses the program of an automaton, which other questions may share. */
  public static Findings run(ControlAutomaton automaton, Options options) {
    return new DependenceAnalysis(automaton, options).run();
  }

  private Findings run() {
    Program program = analyses.program();
    List<Procedure> reported =
        program.procedures().stream()
            .filter(options.reportOn())
            .filter(
                procedure ->
                    options.allDependences()
                        || ProcedureSites.mayHaveSites(analyses, procedure, paired))
            .toList();
    int total = program.procedures().size() + reported.size();
    AtomicInteger done = new AtomicInteger();
    analyses
        .evaluation()
        .prepare(reported, count -> options.progress().advance(done.addAndGet(count), total));
    options.progress().advance(program.procedures().size(), total);
    done.set(program.procedures().size());
    ProgramAnalyses used = options.witnesses() ? analyses : analyses.forProofs(Waiver.NONE);
    return join(
        reported,
        Workers.largestFirst(
            reported,
            this::magnitude,
            procedure -> {
              Findings findings = decide(used, procedure);
              options.progress().advance(done.incrementAndGet(), total);
              return findings;
            }));
  }

  /** A rough size, so that neighbours, which share their callees, are still decided together. */
  private int magnitude(Procedure procedure) {
    Trace trace = analyses.evaluation().trace(procedure);
    return trace == null ? 0 : Integer.highestOneBit(trace.events().size() / SMALL_TRACE);
  }

  private Findings decide(ProgramAnalyses used, Procedure procedure) {
    return ProcedureSites.of(
        used,
        procedure,
        initializing.contains(procedure),
        options.allDependences(),
        options.weights() == null
            ? paired
            : paired.and(call -> mayBeRanked(procedure, (Stmt.Call) call)));
  }

  /** Puts together the findings of the procedures, which are in the same order. */
  private Findings join(List<Procedure> procedures, List<Findings> parts) {
    Map<SourceFile, Integer> files = new HashMap<>();
    analyses.program().files().forEach(file -> files.put(file, files.size()));
    Comparator<Site> bySource =
        Comparator.comparing((Site site) -> files.getOrDefault(site.shape().position().file(), 0))
            .thenComparing(site -> site.shape().position().start())
            .thenComparing(
                site ->
                    site.shape() instanceof Site.Calls calls ? calls.second().name().start() : 0);
    return new Findings(
        parts.stream().flatMap(part -> part.sites().stream()).sorted(bySource).toList(),
        parts.stream().flatMap(part -> part.dependences().stream()).toList(),
        parts.stream().flatMap(part -> part.cutShort().stream()).collect(Collectors.toSet()),
        nearMisses::soleObstacle,
        chosen ->
            join(
                procedures,
                Workers.map(
                    IntStream.range(0, parts.size()).boxed().toList(),
                    i ->
                        chosen.contains(procedures.get(i))
                            ? decide(analyses, procedures.get(i))
                            : parts.get(i))));
  }

  /** No pair with an unknown effect is proved, and only that of a recursion is a near miss. */
  private boolean mayBeRanked(Procedure caller, Stmt.Call call) {
    List<Procedure> targets = analyses.heap().targets(call);
    return targets.contains(caller)
        || targets.stream()
            .allMatch(
                target ->
                    analyses.footprints().of(target).sideEffects().unknownEffects().isEmpty());
  }

  private static Set<Procedure> reachedByInitializers(Program program, Heap heap) {
    List<Procedure> initializers =
        program.procedures().stream()
            .filter(procedure -> procedure.kind() == Procedure.Kind.CLASS_INITIALIZER)
            .toList();
    return heap.calls().reachedFrom(initializers, CallGraph::isOrdinary);
  }
}
