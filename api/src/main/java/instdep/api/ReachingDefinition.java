package instdep.api;

import instdep.dependence.result.Dependence.End;

/** Instances of one write whose value a read can see. */
public final class ReachingDefinition {
  private final End write;
  private final String words;
  private final String description;

  ReachingDefinition(End write, String words, String description) {
    this.write = write;
    this.words = words;
    this.description = description;
  }

  /** The method that makes the write. */
  public Method method() {
    return new Method(write.procedure());
  }

  /** The write as it stands in the source, or the library call or unknown code that may make it. */
  public SourceRange range() {
    return new SourceRange(write.span());
  }

  /** A control word, or a regular expression with spaces between its labels. */
  public String words() {
    return words;
  }

  /**
   * For a {@link Read}, which of the instances it sees: {@code in the ancestor at depth j}. The
   * variables of the write have a prime. Empty for a {@link ReadInstance}.
   */
  public String description() {
    return description;
  }

  @Override
  public String toString() {
    return words;
  }
}
