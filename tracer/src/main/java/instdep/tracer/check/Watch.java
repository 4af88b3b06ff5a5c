package instdep.tracer.check;

import instdep.dependence.result.Need;
import instdep.dependence.result.Site;
import instdep.dependence.result.Verdict;
import instdep.tracer.run.Conflict;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the whole run has shown at one site. */
final class Watch {
  final Site site;
  private final Words words;
  private final Ledger ledger;

  /** The locals that were seen to step evenly. */
  final Set<String> stepping = new HashSet<>();

  long runs;
  private Report.Seen seen = Report.Seen.NO_CONFLICT;
  private String detail = "";
  private Report.@Nullable Pair pair;

  Watch(Site site, Words words, Ledger ledger) {
    this.site = site;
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
    return site.shape() instanceof Site.Iterations loop
        && loop.inductions().stream().anyMatch(induction -> induction.variable().equals(local));
  }

  /** The need that splits or copies the local, if there is one. */
  Optional<Need> needFor(String local) {
    return site.needs().stream()
        .filter(
            need ->
                need instanceof Need.Reduction reduction
                    && reduction.field() == null
                    && reduction.variable().equals(local))
        .findFirst();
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
      String needs = site.needs().stream().map(Need::text).collect(Collectors.joining("; "));
      String claim =
          (site.shape() instanceof Site.Calls ? "the calls are " : "the loop is ")
              + (needs.isEmpty() ? "parallel" : "parallel if " + needs);
      ledger.refute(
          Report.Claim.VERDICT,
          this,
          site.shape().position(),
          () -> claim + ", says the analysis, but " + detail);
    }
  }

  Report.SiteResult result() {
    List<Report.Place> calls =
        site.shape() instanceof Site.Calls both
            ? List.of(Report.Place.of(both.first().span()), Report.Place.of(both.second().span()))
            : List.of();
    return new Report.SiteResult(
        Report.Place.of(site.shape().position()),
        site.procedure().name(),
        calls,
        instdep.api.Verdict.valueOf(site.verdict().name()),
        site.needs().stream().map(Need::text).toList(),
        site.reason(),
        runs == 0 && seen == Report.Seen.NO_CONFLICT ? Report.Seen.NOT_RUN : seen,
        runs,
        detail,
        pair);
  }
}
