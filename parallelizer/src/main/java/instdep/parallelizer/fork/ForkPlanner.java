package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.Statement;
import instdep.api.CallsSite;
import instdep.api.LoopSite;
import instdep.api.Method;
import instdep.api.Need;
import instdep.api.Operation;
import instdep.api.Site;
import instdep.api.SourceRange;
import instdep.frontend.attribution.Typing;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Chooses where to fork: recursions first, then the outermost loops that have enough iterations,
 * then other loops and calls. With a profile, only where the time is.
 */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
final class ForkPlanner {
  /** Sites that fork as one, and how to rewrite them. */
  record Choice(
      List<? extends Site> sites,
      List<Statement> statements,
      Function<ParallelRegion, ForkedRegion> writer,
      ReachableCode work,
      List<Bracket> brackets,
      List<OrderedOutput.Wait> waits,
      List<Node> rewritten,
      Optional<String> remark) {
    /** Whether it leaves a version of a statement without the wait that the other puts there. */
    boolean bypasses(Choice other) {
      return other.waits.stream().anyMatch(wait -> wait.isWithin(rewritten));
    }

    Method method() {
      return sites.get(0).method();
    }

    boolean isRecursive() {
      return work.methods().contains(method());
    }

    String where() {
      return (sites.get(0) instanceof LoopSite ? "loop" : "calls")
          + " at line "
          + sites.get(0).position().line();
    }
  }

  /** Below this share of a profile, no gain would be noticed. */
  private static final double COLD = 0.01;

  /** A loop with fewer iterations leaves cores idle, or loads them unevenly. */
  private static final long FEW = 8;

  final List<Choice> chosen = new ArrayList<>();

  /** Why each of the other sites is left alone. */
  final Map<Site, String> reasons = new HashMap<>();

  private final MethodFacts facts;
  private final Settings settings;
  private final Map<JavaFile, List<Choice>> byFile = new HashMap<>();
  private final Map<List<SourceRange>, CallsSite> pairs = new HashMap<>();

  ForkPlanner(MethodFacts facts, Settings settings, List<Site> sites) {
    this.facts = facts;
    this.settings = settings;
    Map<Site, Integer> ranks = new HashMap<>();
    for (Site site : sites) {
      try {
        double share = settings.eager() ? 1 : site.share().orElse(1);
        Refusal.unless(share >= COLD, "it takes under 1% of the profile's time");
        site.needs().forEach(TaskState::requireExclusive);
      } catch (Refusal refusal) {
        reasons.put(site, String.valueOf(refusal.getMessage()));
        continue;
      }
      ranks.put(site, rank(site));
      if (site instanceof CallsSite pair) {
        pairs.put(List.of(pair.first().range(), pair.second().range()), pair);
      }
    }
    Set<Site> taken = new HashSet<>();
    for (Site site :
        sites.stream()
            .filter(ranks::containsKey)
            .sorted(Comparator.comparing(ranks::get))
            .toList()) {
      try {
        if (!taken.contains(site)) {
          Choice choice = site instanceof LoopSite loop ? choose(loop) : choose((CallsSite) site);
          chosen.add(choice);
          taken.addAll(choice.sites);
          byFile
              .computeIfAbsent(facts.file(site.position()), file -> new ArrayList<>())
              .add(choice);
        }
      } catch (Refusal refusal) {
        reasons.put(site, String.valueOf(refusal.getMessage()));
      }
    }
    for (Choice choice : settings.eager() ? List.<Choice>of() : List.copyOf(chosen)) {
      Choice outer = new Enclosure(facts, chosen, choice).find().orElse(null);
      if (outer != null) {
        chosen.removeIf(other -> other == choice);
        choice.sites.forEach(
            site -> reasons.put(site, "it runs within the work of the " + outer.where()));
      }
    }
  }

  private int rank(Site site) {
    if (isRecursive(site)) {
      return site instanceof LoopSite ? 0 : 1;
    }
    return site instanceof LoopSite ? (yieldsToInnerLoop(site) ? 3 : 2) : 4;
  }

  /**
   * Whether all the work of a loop is one nest, and it has few iterations or only repeats the nest
   * on copies.
   */
  private boolean yieldsToInnerLoop(Site site) {
    ForStmt loop = facts.file(site.position()).at(site.position(), ForStmt.class).orElse(null);
    if (settings.eager()
        || loop == null
        || Typing.at(loop).isEmpty()
        || !(CountedLoop.constantTrips(loop).orElse(FEW) < FEW
            || (CountedLoop.onlyRepeats((LoopSite) site, loop)
                && site.needs().stream().anyMatch(need -> need.kind() == Need.Kind.PRIVATIZE)))) {
      return false;
    }
    List<Node> inner = Trees.code(loop.getBody()).stream().filter(Trees::isLoop).toList();
    return !inner.isEmpty()
        && inner.stream().allMatch(other -> Trees.within(other, inner.get(0)))
        && facts.operations(site.method(), List.of(loop)).stream()
            .filter(op -> op.kind() == Operation.Kind.CALL)
            .allMatch(op -> facts.file(site.position()).covers(inner.get(0), op.range()));
  }

  private boolean isRecursive(Site site) {
    List<SourceRange> ranges =
        site instanceof CallsSite pair
            ? List.of(pair.first().range(), pair.second().range())
            : List.of(site.position());
    return ranges.stream()
        .allMatch(
            range ->
                recurses(
                    site.method(),
                    facts.operations(site.method()).stream()
                        .filter(op -> range.contains(op.range()))
                        .toList()));
  }

  private boolean recurses(Method method, List<Operation> operations) {
    return facts.work(method, operations).methods().contains(method);
  }

  private Choice choose(LoopSite site) {
    return attempt(
        List.of(site),
        LoopFork.find(facts.file(site.position()), site),
        region -> new LoopFork(region, site).write());
  }

  /** Starts from a pair, and adds each later call that is independent of all those in the group. */
  private Choice choose(CallsSite pair) {
    List<Operation> calls =
        facts.operations(pair.method()).stream()
            .filter(op -> op.kind() == Operation.Kind.CALL)
            .toList();
    CallGroup group =
        new CallGroup(
            List.of(call(calls, pair.first()), call(calls, pair.second())), List.of(pair));
    Choice choice = attempt(group);
    for (Operation next : calls.subList(calls.indexOf(group.calls().get(1)) + 1, calls.size())) {
      List<CallsSite> more =
          group.calls().stream()
              .map(op -> pairs.get(List.of(op.range(), next.range())))
              .filter(Objects::nonNull)
              .toList();
      if (more.size() == group.calls().size()
          && recurses(pair.method(), List.of(next)) == choice.isRecursive()) {
        CallGroup larger =
            new CallGroup(
                Stream.concat(group.calls().stream(), Stream.of(next)).toList(),
                Stream.concat(group.pairs().stream(), more.stream()).toList());
        try {
          choice = attempt(larger);
          group = larger;
        } catch (Refusal refusal) {
          break;
        }
      }
    }
    return choice;
  }

  private static Operation call(List<Operation> calls, CallsSite.Call call) {
    List<Operation> alike = calls.stream().filter(op -> op.range().equals(call.range())).toList();
    Refusal.unless(alike.size() == 1, "`" + call + "` is not an ordinary call");
    return alike.get(0);
  }

  private Choice attempt(CallGroup group) {
    return attempt(
        group.pairs(),
        group.statements(facts.file(group.calls().get(0).range())),
        region -> new CallsFork(region, group).write());
  }

  /** Rewrites the statements on trial, and throws the result away. */
  private Choice attempt(
      List<? extends Site> sites,
      List<Statement> statements,
      Function<ParallelRegion, ForkedRegion> writer) {
    for (Choice other : byFile.getOrDefault(facts.file(sites.get(0).position()), List.of())) {
      if (other.statements.stream()
          .anyMatch(
              a -> statements.stream().anyMatch(b -> Trees.within(a, b) || Trees.within(b, a)))) {
        throw new Refusal("it shares code with the " + other.where());
      }
    }
    ParallelRegion trial =
        new ParallelRegion(
            sites.get(0), statements, new Rewriter(facts, settings), "Forks", "TRIAL");
    ForkedRegion forked = writer.apply(trial);
    Choice choice =
        new Choice(
            sites,
            statements,
            writer,
            forked.work(),
            forked.brackets(),
            forked.waits(),
            Stream.<Node>concat(statements.stream(), trial.rewriter.copied.stream()).toList(),
            ExceptionHandlers.check(trial, forked.work()));
    Refusal.unless(
        !choice.bypasses(choice)
            && chosen.stream().noneMatch(other -> other.bypasses(choice) || choice.bypasses(other)),
        "code that must print in turn would be rewritten or copied");
    return choice;
  }
}
