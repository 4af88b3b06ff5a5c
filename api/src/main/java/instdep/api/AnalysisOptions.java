package instdep.api;

import java.util.Objects;
import java.util.function.Predicate;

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
  private final Predicate<Method> methods;
  private final Progress progress;

  private AnalysisOptions(boolean allDependences, Predicate<Method> methods, Progress progress) {
    this.allDependences = allDependences;
    this.methods = methods;
    this.progress = progress;
  }

  /** Every site, and only the dependences that explain a verdict. */
  public static AnalysisOptions defaults() {
    return new AnalysisOptions(false, method -> true, (done, total) -> {});
  }

  /** Whether to list every dependence, which costs more than those that explain a verdict. */
  public AnalysisOptions withAllDependences(boolean all) {
    return new AnalysisOptions(all, methods, progress);
  }

  /** Reports on the accepted methods alone. Their verdicts still rest on all the sources. */
  public AnalysisOptions withMethods(Predicate<Method> accepted) {
    return new AnalysisOptions(allDependences, Objects.requireNonNull(accepted), progress);
  }

  /** Reports progress to the listener. */
  public AnalysisOptions withProgress(Progress listener) {
    return new AnalysisOptions(allDependences, methods, Objects.requireNonNull(listener));
  }

  boolean allDependences() {
    return allDependences;
  }

  Predicate<Method> methods() {
    return methods;
  }

  Progress progress() {
    return progress;
  }
}
