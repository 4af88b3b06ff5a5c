package instdep.cli.report;

import instdep.api.CallsSite;
import instdep.api.Finding;
import instdep.api.Site;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** What the text summary, the page and the SARIF log say of a ranked finding. */
final class FindingWording {
  private static final int MAX_NAMED_CALLS = 4;

  private FindingWording() {}

  /** {@code loop in Sort.sort} or {@code 3 calls in Sort.sort}. */
  static String subject(Finding finding) {
    return finding.calls().size() <= 2
        ? Wording.subject(finding.site())
        : finding.calls().size() + " calls in " + finding.site().method().name();
  }

  /** What it is ranked by. */
  static String work(Finding finding) {
    if (finding.share().isPresent()) {
      return share(finding.share().getAsDouble());
    }
    return "about 10^" + Math.round(Math.log10(finding.work())) + " operations";
  }

  static String share(double share) {
    return String.format(Locale.ROOT, "%.1f%% of the profiled run", 100 * share);
  }

  /** What must wait for a group of calls. */
  static Optional<String> next(Finding finding) {
    List<CallsSite.Call> next = finding.next();
    if (next.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        next.stream()
                .limit(MAX_NAMED_CALLS)
                .map(call -> call + " at line " + call.name().line())
                .collect(Collectors.joining(", "))
            + (next.size() > MAX_NAMED_CALLS
                ? " and " + (next.size() - MAX_NAMED_CALLS) + " more"
                : "")
            + (next.size() > 1 ? ", together" : ""));
  }

  /** Why the work is independent, or why not. */
  static String reason(Finding finding) {
    return finding.calls().size() <= 2
        ? finding.site().reason()
        : "no call writes what another reads or writes"
            + (finding.needs().isEmpty() ? "" : ", once the needs are met");
  }

  /** What to do about the one obstacle of a near miss. */
  static String remedy(Finding finding) {
    Site site = finding.site();
    return Wording.advice(site).stream().findFirst().orElse("");
  }
}
