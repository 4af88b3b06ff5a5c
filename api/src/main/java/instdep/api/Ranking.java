package instdep.api;

import instdep.dependence.ranking.NearMisses;
import instdep.dependence.ranking.OperationCounts;
import instdep.dependence.ranking.Work;
import instdep.model.Procedure;
import instdep.model.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where the parallelism is, and what stands in the way of the next best. Findings are ordered by
 * their share of a profile if there is one, and else by their estimated work: more for arithmetic
 * and for code in loops, less for each need.
 */
public final class Ranking {
  /** Less of a profiled run than this is not worth a change to the program. */
  private static final double MIN_SHARE = 0.005;

  /** Each candidate for a near miss is decided again, so only the heaviest are. */
  private static final int MAX_CANDIDATES = 200;

  private static final Comparator<Finding> ORDER =
      Comparator.comparing((Finding finding) -> finding.share().orElse(0))
          .thenComparing(Finding::weight)
          .reversed();

  private final Analysis analysis;
  private final OperationCounts counts;
  private final Map<Method, List<Site>> provedLoops = new HashMap<>();
  private final List<Finding> worthForking;
  private final List<Finding> nearMisses;

  private final @Nullable Profile profile;

  Ranking(Analysis analysis, Predicate<instdep.dependence.result.Site> mayBeNearMiss) {
    this.profile = analysis.profile();
    this.analysis = analysis;
    counts = analysis.codebase().operationCounts();
    List<Finding> candidates = new ArrayList<>();
    for (Site site : analysis.sites()) {
      if (site instanceof LoopSite loop) {
        if (loop.isProved()) {
          provedLoops.computeIfAbsent(loop.method(), method -> new ArrayList<>()).add(loop);
        }
        candidates.add(
            new Finding(
                List.of(loop),
                List.of(),
                List.of(),
                counts.of(loop.statement()),
                counts.runs(loop.result().procedure(), loop.statement()),
                loop.share(),
                Optional.empty()));
      }
    }
    analysis.taskGraphs().forEach(graph -> addCalls(graph, candidates));
    List<Finding> ranked =
        candidates.stream()
            .filter(finding -> isHeavy(finding) && !isInProvedLoop(finding.site()))
            .sorted(ORDER)
            .toList();
    worthForking = ranked.stream().filter(finding -> finding.site().isProved()).toList();
    nearMisses =
        nearMisses(ranked.stream().filter(finding -> mayBeNearMiss.test(finding.site().result())));
  }

  /** The methods in which one thing blocks much work, by an analysis that has no witnesses. */
  static Set<Procedure> likelyNearMisses(Analysis analysis) {
    return new Ranking(analysis, NearMisses::mayBecomeCandidate)
        .nearMisses.stream()
            .map(finding -> finding.site().result().procedure())
            .collect(Collectors.toSet());
  }

  /** Adds each group, and each pair of recursive calls in a row that is not proved. */
  private void addCalls(TaskGraph graph, List<Finding> candidates) {
    List<List<CallsSite.Call>> groups =
        graph.groups(call -> profile != null || counts.isHeavyCall(call.statement()));
    for (List<CallsSite.Call> group : groups) {
      if (group.size() > 1) {
        List<CallsSite.Call> next =
            graph
                .firstAfter(group)
                .map(
                    call ->
                        groups.stream()
                            .filter(other -> other.get(0).equals(call))
                            .findFirst()
                            .orElse(List.of(call)))
                .orElse(List.of());
        candidates.add(finding(graph, group, next));
      }
    }
    for (int i = 1; i < graph.calls().size(); i++) {
      List<CallsSite.Call> pair = graph.calls().subList(i - 1, i + 1);
      if (pair.stream().allMatch(call -> call.targets().contains(graph.method()))
          && graph.site(pair.get(0), pair.get(1)).filter(site -> !site.isProved()).isPresent()) {
        candidates.add(finding(graph, pair, List.of()));
      }
    }
  }

  /** The longest call takes as long as before, so the others are what there is to gain. */
  private Finding finding(TaskGraph graph, List<CallsSite.Call> calls, List<CallsSite.Call> next) {
    List<CallsSite> sites = new ArrayList<>();
    for (int i = 0; i < calls.size(); i++) {
      for (CallsSite.Call later : calls.subList(i + 1, calls.size())) {
        graph.site(calls.get(i), later).ifPresent(sites::add);
      }
    }
    Work gain =
        calls.stream()
            .map(call -> counts.of(call.statement()))
            .sorted(Comparator.comparingDouble(Work::operations))
            .limit(calls.size() - 1)
            .reduce(Work.NONE, Work::plus);
    double runs = counts.runs(graph.method().procedure(), calls.get(0).statement());
    List<SourceRange> code = calls.stream().map(CallsSite.Call::range).toList();
    OptionalDouble share =
        profile == null
            ? OptionalDouble.empty()
            : OptionalDouble.of(profile.share(graph.method(), code));
    return new Finding(sites, calls, next, gain, runs, share, Optional.empty());
  }

  private static boolean isHeavy(Finding finding) {
    return finding.share().isPresent()
        ? finding.share().getAsDouble() >= MIN_SHARE && finding.work() > 0
        : finding.work() >= OperationCounts.WORTH_A_TASK;
  }

  private boolean isInProvedLoop(Site site) {
    return provedLoops.getOrDefault(site.method(), List.of()).stream()
        .anyMatch(loop -> !loop.equals(site) && loop.position().contains(site.position()));
  }

  private List<Finding> nearMisses(Stream<Finding> blocked) {
    return Workers.map(
            blocked.limit(MAX_CANDIDATES).toList(),
            finding ->
                analysis
                    .findings()
                    .soleObstacle()
                    .apply(finding.site().result())
                    .map(finding::blockedBy))
        .stream()
        .flatMap(Optional::stream)
        .toList();
  }

  /** The outermost proved loops, and the groups of calls, that do enough work to pay for a fork. */
  public List<Finding> worthForking() {
    return worthForking;
  }

  /**
   * The loops and recursive calls with much work that one thing blocks: nothing else is found in
   * their way when that is left out. A dependence through a local or an array is no near miss.
   */
  public List<Finding> nearMisses() {
    return nearMisses;
  }
}
