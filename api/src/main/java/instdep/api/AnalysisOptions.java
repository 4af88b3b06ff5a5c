package instdep.api;

import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What an {@link Analysis} covers. Start from {@link #defaults}; each change gives a new object.
 */
public final class AnalysisOptions {
  /** Is told how far the analysis has come. It may be called from any thread. */
  @FunctionalInterface
  public interface Progress {
    /** Reports that {@code done} of {@code total} steps are finished. */
    void advance(int done, int total);
  }

  private final boolean allDependences;
  private final boolean lightCalls;
  private final boolean allWitnesses;
  private final boolean footprints;
  private final Predicate<Method> methods;
  private final @Nullable Profile profile;
  private final Progress progress;

  private AnalysisOptions(
      boolean allDependences,
      boolean lightCalls,
      boolean allWitnesses,
      boolean footprints,
      Predicate<Method> methods,
      @Nullable Profile profile,
      Progress progress) {
    this.allDependences = allDependences;
    this.lightCalls = lightCalls;
    this.allWitnesses = allWitnesses;
    this.footprints = footprints;
    this.methods = methods;
    this.profile = profile;
    this.progress = progress;
  }

  /** Every site, and only the dependences that explain a verdict. */
  public static AnalysisOptions defaults() {
    return new AnalysisOptions(false, true, true, true, method -> true, null, (done, total) -> {});
  }

  /** Whether to list every dependence, which costs more than those that explain a verdict. */
  public AnalysisOptions withAllDependences(boolean all) {
    return new AnalysisOptions(
        all, lightCalls, allWitnesses, footprints, methods, profile, progress);
  }

  /**
   * Whether to pair the calls too that do too little to be worth a task, or have unknown effects.
   * They make most of the sites of a library, and a {@link Ranking} has no use for them.
   */
  public AnalysisOptions withLightCalls(boolean paired) {
    return new AnalysisOptions(
        allDependences, paired, allWitnesses, footprints, methods, profile, progress);
  }

  /**
   * Whether to seek witnesses at every site, or only in the methods that have a near miss, which
   * takes half the time. The same loops are proved either way. Elsewhere a site that is not proved
   * is then unknown, even if a run could show that it is sequential.
   */
  public AnalysisOptions withAllWitnesses(boolean all) {
    return new AnalysisOptions(
        allDependences, lightCalls, all, footprints, methods, profile, progress);
  }

  /** Whether to put into words what each site's work touches, for {@link Site#footprints}. */
  public AnalysisOptions withFootprints(boolean described) {
    return new AnalysisOptions(
        allDependences, lightCalls, allWitnesses, described, methods, profile, progress);
  }

  /** Reports on the accepted methods alone. Their verdicts still rest on all the sources. */
  public AnalysisOptions withMethods(Predicate<Method> accepted) {
    return new AnalysisOptions(
        allDependences,
        lightCalls,
        allWitnesses,
        footprints,
        Objects.requireNonNull(accepted),
        profile,
        progress);
  }

  /** Gives each site its {@link Site#share} of a recorded run. */
  public AnalysisOptions withProfile(Profile recorded) {
    return new AnalysisOptions(
        allDependences,
        lightCalls,
        allWitnesses,
        footprints,
        methods,
        Objects.requireNonNull(recorded),
        progress);
  }

  /** Reports progress to the listener. */
  public AnalysisOptions withProgress(Progress listener) {
    return new AnalysisOptions(
        allDependences,
        lightCalls,
        allWitnesses,
        footprints,
        methods,
        profile,
        Objects.requireNonNull(listener));
  }

  boolean allDependences() {
    return allDependences;
  }

  boolean lightCalls() {
    return lightCalls;
  }

  boolean allWitnesses() {
    return allWitnesses;
  }

  boolean footprints() {
    return footprints;
  }

  Predicate<Method> methods() {
    return methods;
  }

  @Nullable Profile profile() {
    return profile;
  }

  Progress progress() {
    return progress;
  }
}
