package instdep.dependence.region;

import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Trace;
import instdep.automaton.ControlAutomaton;
import instdep.dependence.context.ProgramAnalyses;
import instdep.dependence.result.RegionResult;
import instdep.dependence.site.DependenceTable;
import instdep.model.Concurrency;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Workers;
import instdep.model.derived.CallGraph;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Finds the races in code that is parallel already.
 *
 * <p>The front end has given the serial elision of the program, with marks. A program whose serial
 * elision has no conflict between work that may overlap is free of races, and a conflict in it that
 * nothing guards is one (Feng and Leiserson, 1997). So a region is one more kind of site: {@link
 * Lifetimes} finds how long each task may run, {@link RegionJudge} what runs meanwhile, and {@link
 * RaceCheck} puts the pairs of accesses to the usual tests, with {@link Locksets} and {@link
 * ThreadSafety} for what is guarded.
 */
public final class RegionAnalysis {
  private static final String OVERFLOW = "its constants are too large to reason about";

  /**
   * Tasks that are not waited for have no proof, and are searched for a race only if their method
   * reaches at most so many procedures. In a library, any task may reach most of its code.
   */
  private static final int MAX_SEARCHED = 200;

  private final ProgramAnalyses analyses;
  private final ThreadSafety threadSafety;

  private RegionAnalysis(ProgramAnalyses analyses, Concurrency concurrency) {
    this.analyses = analyses;
    threadSafety = new ThreadSafety(analyses.program(), concurrency);
  }

  /** The regions of the accepted procedures, by procedure. */
  public static List<RegionResult> run(
      ControlAutomaton automaton, Concurrency concurrency, Predicate<Procedure> reportOn) {
    Program program = automaton.program();
    Map<Procedure, List<Concurrency.Mark>> marks = new LinkedHashMap<>();
    concurrency
        .marks()
        .forEach(
            mark ->
                marks
                    .computeIfAbsent(program.procedure(mark.procedure()), key -> new ArrayList<>())
                    .add(mark));
    List<Procedure> procedures = marks.keySet().stream().filter(reportOn).toList();
    if (procedures.isEmpty()) {
      return List.of();
    }
    RegionAnalysis analysis =
        new RegionAnalysis(ProgramAnalyses.of(automaton, false, true), concurrency);
    analysis.analyses.evaluation().prepare(procedures, count -> {});
    return Workers.map(
            procedures,
            procedure -> analysis.regions(procedure, Objects.requireNonNull(marks.get(procedure))))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private List<RegionResult> regions(Procedure procedure, List<Concurrency.Mark> marks) {
    // No callback is trusted, as one before a region is not among its needs.
    Trace trace =
        analyses.evaluation().trace(procedure) == null
            ? null
            : analyses.evaluation().trace(procedure, Set.of());
    DependenceTable table = new DependenceTable(analyses, procedure);
    List<RegionResult> regions = new ArrayList<>();
    List<Lifetimes.Task> tasks = new ArrayList<>();
    Set<Span> timed = new HashSet<>();
    Lifetimes lifetimes =
        trace == null
            ? null
            : new Lifetimes(
                trace,
                analyses.footprints().updates().inMemory(trace),
                analyses.program().hierarchy(),
                marks);
    for (Concurrency.Mark mark : marks) {
      if (mark instanceof Concurrency.Timeout) {
        timed.add(mark.position());
      } else if (mark instanceof Concurrency.Unfollowed lost) {
        regions.add(
            unknown(
                procedure,
                mark.position(),
                lost.isStream(),
                "work that is not followed",
                lost.cause()));
      } else if (trace == null || lifetimes == null) {
        regions.add(
            unknown(
                procedure,
                mark.position(),
                mark instanceof Concurrency.Pipeline,
                OVERFLOW,
                OVERFLOW));
      } else if (mark instanceof Concurrency.Pipeline pipeline) {
        regions.add(stream(pipeline, trace, table));
      } else {
        Lifetimes.Task task = lifetimes.of((Concurrency.Start) mark);
        if (task != null) {
          tasks.add(task);
        }
      }
    }
    for (List<Lifetimes.Task> region : overlapping(tasks)) {
      regions.add(
          tasks(
              region,
              timed,
              Objects.requireNonNull(lifetimes),
              Objects.requireNonNull(trace),
              table));
    }
    return regions;
  }

  private static RegionResult unknown(
      Procedure procedure, Span position, boolean isStream, String kind, String cause) {
    Evidence evidence = new Evidence();
    evidence.unknown(kind, "nothing can be proved because " + cause, null);
    return evidence.result(procedure, position, isStream, false);
  }

  private RegionResult stream(Concurrency.Pipeline pipeline, Trace trace, DependenceTable table) {
    if (pipeline.mode() == Concurrency.Mode.SEQUENTIAL_AGAIN) {
      return new RegionResult(
          trace.procedure(),
          pipeline.position(),
          true,
          false,
          RegionResult.Safety.SAFE,
          List.of(),
          "the stream is made sequential again",
          "",
          "",
          List.of());
    }
    Evidence evidence = new Evidence();
    for (LoopSummary loop : trace.loops()) {
      if (loop.loop().label().equals(pipeline.loop())) {
        judge(trace, table, evidence, true, judge -> judge.stream(pipeline, loop));
      }
    }
    if (pipeline.unseen() != null) {
      evidence.unknown(
          "a stream that is not followed",
          "nothing can be proved because " + pipeline.unseen(),
          null);
    }
    return evidence.result(
        trace.procedure(),
        pipeline.position(),
        true,
        pipeline.mode() == Concurrency.Mode.NEVER_PARALLEL);
  }

  /** Tasks form one region if one may still run when the next is started. */
  private static List<List<Lifetimes.Task>> overlapping(List<Lifetimes.Task> tasks) {
    List<List<Lifetimes.Task>> regions = new ArrayList<>();
    for (Lifetimes.Task task :
        tasks.stream().sorted(Comparator.comparing(task -> task.first().time())).toList()) {
      List<List<Lifetimes.Task>> met =
          regions.stream()
              .filter(region -> region.stream().anyMatch(earlier -> mayOutlast(earlier, task)))
              .toList();
      if (met.isEmpty()) {
        regions.add(new ArrayList<>(List.of(task)));
      } else {
        met.stream().skip(1).forEach(met.get(0)::addAll);
        met.stream().skip(1).forEach(regions::remove);
        met.get(0).add(task);
      }
    }
    return regions;
  }

  private static boolean mayOutlast(Lifetimes.Task earlier, Lifetimes.Task later) {
    Integer until = earlier.until();
    return (until == null || later.first().time() <= until)
        && (later.first().mayFollow(earlier.last())
            || earlier.loops().stream().anyMatch(loop -> loop.contains(later.first().time())));
  }

  private RegionResult tasks(
      List<Lifetimes.Task> region,
      Set<Span> timed,
      Lifetimes lifetimes,
      Trace trace,
      DependenceTable table) {
    Span position =
        region.stream()
            .map(task -> task.start().position())
            .min(Comparator.comparing(Span::start))
            .orElseThrow();
    List<Lifetimes.Task> open = region.stream().filter(task -> task.until() == null).toList();
    Evidence evidence = new Evidence();
    // Without its wait, nothing shows that a gathered task is started at all.
    if (open.isEmpty()
        || (open.stream().noneMatch(task -> task.start().early()) && isSmall(trace.procedure()))) {
      judge(trace, table, evidence, false, judge -> judge.tasks(region));
    }
    if (!open.isEmpty()) {
      if (mayBeCalledUnderALock(trace.procedure())) {
        evidence.doubtRaces("a caller's lock", "a caller may hold a lock that guards the starter");
      }
      evidence.withholdProof(
          "a task that may outlive its method",
          "the task that is started at line "
              + open.get(0).start().position().line()
              + " is not waited for on every path of this method");
    }
    if (region.stream().anyMatch(lifetimes::mayHaveUnseenPeers)) {
      evidence.unknown(
          "work that is not followed",
          "nothing can be proved because the array or list may also get tasks in another way",
          null);
    }
    if (region.stream().anyMatch(task -> timed.contains(task.start().position()))) {
      evidence.unknown(
          "a task that may outlive its method",
          "a task may still run once the time for invokeAll is up",
          null);
    }
    return evidence.result(trace.procedure(), position, false, false);
  }

  private boolean isSmall(Procedure starter) {
    return analyses.heap().calls().reachedFrom(List.of(starter), CallGraph::isOrdinary).size()
        <= MAX_SEARCHED;
  }

  /** A starter that holds a lock which its tasks need cannot wait for them, but can go on. */
  private boolean mayBeCalledUnderALock(Procedure procedure) {
    List<Stmt> callers = new ArrayList<>();
    if (!analyses.heap().isOpen(procedure)) {
      analyses
          .heap()
          .calls()
          .callers(procedure)
          .forEach(each -> Stmt.walk(each.body(), callers::add));
    }
    return callers.stream().anyMatch(Stmt.Lock.class::isInstance);
  }

  private void judge(
      Trace trace,
      DependenceTable table,
      Evidence evidence,
      boolean isStream,
      Consumer<RegionJudge> work) {
    Publications publications = new Publications(threadSafety);
    try {
      work.accept(
          new RegionJudge(
              new RegionJudge.Setting(
                  analyses, threadSafety, table, evidence, publications, isStream),
              trace));
      publications.check(evidence);
    } catch (ArithmeticException overflow) {
      evidence.unknown(OVERFLOW, "nothing can be proved because " + OVERFLOW, null);
    }
  }
}
