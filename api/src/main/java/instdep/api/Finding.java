package instdep.api;

import instdep.dependence.ranking.Work;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** An entry of a {@link Ranking}: a loop, or calls that go together. */
public final class Finding {
  private final List<? extends Site> sites;
  private final List<CallsSite.Call> calls;
  private final List<CallsSite.Call> next;
  private final Work work;
  private final double runs;
  private final OptionalDouble share;
  private final Optional<String> obstacle;

  Finding(
      List<? extends Site> sites,
      List<CallsSite.Call> calls,
      List<CallsSite.Call> next,
      Work work,
      double runs,
      OptionalDouble share,
      Optional<String> obstacle) {
    this.sites = sites;
    this.calls = calls;
    this.next = next;
    this.work = work;
    this.runs = runs;
    this.share = share;
    this.obstacle = obstacle;
  }

  Finding blockedBy(String what) {
    return new Finding(sites, calls, next, work, runs, share, Optional.of(what));
  }

  /** The loop, or the pair of the first two calls. */
  public Site site() {
    return sites.get(0);
  }

  /** The loop, or every pair of the calls. */
  public List<Site> sites() {
    return List.copyOf(sites);
  }

  /** The calls in the order of the source; empty for a loop. */
  public List<CallsSite.Call> calls() {
    return calls;
  }

  /** The first call that must wait for these, with those that can run beside it. */
  public List<CallsSite.Call> next() {
    return next;
  }

  /** The weakest verdict of its sites. */
  public Verdict verdict() {
    return sites.stream().map(Site::verdict).max(Verdict::compareTo).orElseThrow();
  }

  /** The needs of its sites, each once. */
  public List<Need> needs() {
    return sites.stream().flatMap(site -> site.needs().stream()).distinct().toList();
  }

  /**
   * The simple operations that other cores could take over in one run of it, guessed from the text.
   * The figure serves to compare findings, and may change between releases.
   */
  public double work() {
    return work.operations();
  }

  /** What it is ranked by without a profile. */
  double weight() {
    return work.weight(runs, needs().size());
  }

  /** Its share of the run's time, if the analysis was given a profile. */
  public OptionalDouble share() {
    return share;
  }

  /** For a near miss, the storage or the unknown code that alone is in its way. */
  public Optional<String> obstacle() {
    return obstacle;
  }

  @Override
  public String toString() {
    return site().toString();
  }
}
