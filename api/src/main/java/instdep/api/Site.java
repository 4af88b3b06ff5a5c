package instdep.api;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A place where work might run side by side: a {@link LoopSite} or a {@link CallsSite}. */
public abstract class Site {
  private final instdep.dependence.result.Site site;
  private final List<Dependence> dependences;
  private final @Nullable Profile profile;

  Site(
      instdep.dependence.result.Site site,
      List<Dependence> dependences,
      @Nullable Profile profile) {
    this.profile = profile;
    this.site = site;
    this.dependences = dependences;
  }

  instdep.dependence.result.Site result() {
    return site;
  }

  /** The code that does the work. */
  List<SourceRange> code() {
    return List.of(position());
  }

  /** The name of the kind in reports: {@code loop} or {@code calls}. */
  public abstract String kind();

  /** The method that holds the site. */
  public final Method method() {
    return new Method(site.procedure());
  }

  /** Where reports place it: the whole loop from its first keyword, or the first call's name. */
  public final SourceRange position() {
    return new SourceRange(site.shape().position());
  }

  /** Whether the work can run side by side. */
  public final Verdict verdict() {
    return Verdict.valueOf(site.verdict().name());
  }

  /** Whether the verdict is parallel or conditional. */
  public final boolean isProved() {
    return verdict() == Verdict.PARALLEL || verdict() == Verdict.CONDITIONAL;
  }

  /**
   * The work's share of the run's time, from 0 to 1, if the analysis was given a {@link Profile}.
   */
  public final OptionalDouble share() {
    return profile == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(profile.share(method(), code()));
  }

  /** What a conditional verdict rests on; empty for the others. */
  public final List<Need> needs() {
    return site.needs().stream().map(Need::of).toList();
  }

  /**
   * Why, as one sentence in the programmer's names, without a full stop. Its wording may change.
   */
  public final String reason() {
    return site.reason();
  }

  /** For an unknown verdict, the kind of obstacle with no names or lines, fit for grouping. */
  public final Optional<String> cause() {
    return site.cause().isEmpty() ? Optional.empty() : Optional.of(site.cause());
  }

  /** The test that settled the verdict. */
  public final Decider decider() {
    return Decider.valueOf(site.decider().name());
  }

  /**
   * What each side reads and writes, as lines for people; none if {@link
   * AnalysisOptions#withFootprints} has turned them off.
   */
  public final List<String> footprints() {
    return List.copyOf(site.footprints());
  }

  /** The dependences that explain the verdict, and those that the needs remove. */
  public final List<Dependence> dependences() {
    return dependences;
  }

  /** Whether the work may enter a synchronized block or method. */
  public final boolean takesMonitor() {
    return site.takesMonitor();
  }

  /** The binary names of the classes whose initializers the work may start. */
  public final List<String> initializes() {
    return List.copyOf(site.initializes());
  }

  /** Whether a class initializer in the sources may reach the site. */
  public final boolean inInitializer() {
    return site.inInitializer();
  }

  /** How deeply loops nest in the work, through calls; {@link Integer#MAX_VALUE} if it recurses. */
  public final int workDepth() {
    return site.workDepth();
  }

  /** Whether the work reaches a recursion. */
  public final boolean isRecursive() {
    return site.workDepth() == instdep.dependence.result.Site.RECURSIVE;
  }

  @Override
  public final String toString() {
    return position() + ": " + kind() + " in " + method() + ": " + verdict();
  }
}
