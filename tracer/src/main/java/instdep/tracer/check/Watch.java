package instdep.tracer.check;

import instdep.api.CallsSite;
import instdep.api.LoopSite;
import instdep.api.Need;
import instdep.api.Site;
import instdep.api.SourceRange;
import instdep.api.Verdict;
import instdep.model.Span;
import instdep.tracer.run.Conflict;
import instdep.tracer.run.ProbePoint;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the whole run has shown at one site. */
final class Watch {
  /** The two calls of a site. */
  record Calls(Span first, Span second) {}

  final Site site;
  final Span position;
  final List<Need> needs;
  final List<LoopSite.Induction> inductions;

  /** Null for a loop. */
  final @Nullable Calls calls;

  private final Positions positions;
  private final Words words;
  private final Ledger ledger;

  /** The locals that were seen to step evenly. */
  final Set<String> stepping = new HashSet<>();

  /** Every conflict asks for these, and a long run has millions. */
  private final Map<String, LoopSite.Induction.Kind> inductionKinds = new HashMap<>();

  private final Map<String, Need> splitLocals = new HashMap<>();

  long runs;
  private Report.Seen seen = Report.Seen.NO_CONFLICT;
  private String detail = "";
  private Report.@Nullable Pair pair;

  Watch(Site site, Positions positions, Words words, Ledger ledger) {
    this.site = site;
    this.positions = positions;
    position = positions.span(site.position());
    needs = site.needs();
    inductions = site instanceof LoopSite loop ? loop.inductions() : List.of();
    inductions.forEach(each -> inductionKinds.putIfAbsent(each.variable(), each.kind()));
    for (Need need : needs) {
      if (need instanceof Need.Reduction split && split.extent() == Need.Reduction.Extent.LOCAL) {
        splitLocals.putIfAbsent(split.variable(), need);
        split.companions().forEach(companion -> splitLocals.putIfAbsent(companion, need));
      }
    }
    calls =
        site instanceof CallsSite both
            ? new Calls(positions.span(both.first().range()), positions.span(both.second().range()))
            : null;
    this.words = words;
    this.ledger = ledger;
  }

  boolean isProved() {
    return site.verdict() == Verdict.PARALLEL || site.verdict() == Verdict.CONDITIONAL;
  }

  /** Whether more conflicts can change what is reported. */
  boolean isSettled() {
    return seen == Report.Seen.CONFLICT;
  }

  boolean isInduction(String local) {
    return inductionKinds.containsKey(local);
  }

  boolean wrapsAround(String local) {
    return inductionKinds.get(local) == LoopSite.Induction.Kind.WRAP_AROUND;
  }

  /** Whether the point makes one of the accesses that a need lists. */
  boolean isAmong(List<SourceRange> accesses, ProbePoint point) {
    return accesses.stream().anyMatch(range -> Positions.isAccess(point, positions.span(range)));
  }

  /** The need that splits the local, if there is one. */
  Optional<Need> needFor(String local) {
    return Optional.ofNullable(splitLocals.get(local));
  }

  /** Whether a need keeps the value that the local has last. */
  boolean keepsLast(String local) {
    return needs.stream()
        .anyMatch(
            need ->
                need instanceof Need.Privatize copy
                    && copy.isLocal()
                    && copy.variable().equals(local));
  }

  /** Records a conflict that the verdict allows for, with the reason. */
  void excuse(Conflict conflict, Supplier<String> reason) {
    if (seen == Report.Seen.NO_CONFLICT) {
      seen = Report.Seen.EXCUSED;
      detail = Words.describe(conflict) + "; " + reason.get();
      pair = words.pair(conflict);
    }
  }

  /** Records something that orders the work, and that no need accounts for. */
  void tie(@Nullable Conflict conflict, Supplier<String> description) {
    if (isSettled()) {
      return;
    }
    seen = Report.Seen.CONFLICT;
    detail = description.get();
    pair = conflict == null ? null : words.pair(conflict);
    if (isProved()) {
      String texts = needs.stream().map(Need::text).collect(Collectors.joining("; "));
      String claim =
          (calls != null ? "the calls are " : "the loop is ")
              + (needs.isEmpty() ? "parallel" : "parallel if " + texts);
      ledger.refute(
          Report.Claim.VERDICT, this, position, () -> claim + ", says the analysis, but " + detail);
    }
  }

  Report.SiteResult result() {
    List<Report.Place> both =
        calls == null
            ? List.of()
            : List.of(Report.Place.of(calls.first()), Report.Place.of(calls.second()));
    return new Report.SiteResult(
        Report.Place.of(position),
        site.method().name(),
        both,
        site.verdict(),
        needs.stream().map(Need::text).toList(),
        site.reason(),
        runs == 0 && seen == Report.Seen.NO_CONFLICT ? Report.Seen.NOT_RUN : seen,
        runs,
        detail,
        pair);
  }
}
