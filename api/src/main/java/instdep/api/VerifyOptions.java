package instdep.api;

import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * What a {@link Verification} covers. Start from {@link #defaults}; each change gives a new object.
 */
public final class VerifyOptions {
  private final List<String> entries;
  private final List<String> methods;
  private final Predicate<SourceText> files;
  private final boolean allStreams;

  private VerifyOptions(
      List<String> entries, List<String> methods, Predicate<SourceText> files, boolean allStreams) {
    this.files = files;
    this.entries = List.copyOf(entries);
    this.methods = List.copyOf(methods);
    this.allStreams = allStreams;
  }

  /** Every region and every pin. */
  public static VerifyOptions defaults() {
    return new VerifyOptions(List.of(), List.of(), file -> true, false);
  }

  /** Takes only the named methods as roots, as {@link Codebase#withEntries} does. */
  public VerifyOptions withEntries(List<String> names) {
    return new VerifyOptions(names, methods, files, allStreams);
  }

  /** Reports on the named methods alone, with the lambdas in them. No names means all. */
  public VerifyOptions withMethods(List<String> names) {
    return new VerifyOptions(entries, names, files, allStreams);
  }

  /** Reports on the accepted files alone. Their verdicts still rest on all the sources. */
  public VerifyOptions withFiles(Predicate<SourceText> accepted) {
    return new VerifyOptions(entries, methods, Objects.requireNonNull(accepted), allStreams);
  }

  /** Whether to judge sequential streams too, as if they were parallel. They never fail. */
  public VerifyOptions withAllStreams(boolean all) {
    return new VerifyOptions(entries, methods, files, all);
  }

  List<String> entries() {
    return entries;
  }

  List<String> methods() {
    return methods;
  }

  boolean allStreams() {
    return allStreams;
  }

  Predicate<SourceText> files() {
    return files;
  }
}
