package instdep.api;

import instdep.dependence.reaching.ReadDefinitions;
import java.util.List;

/** A read of an element or a field, with the writes whose value any of its instances can see. */
public final class Read {
  private final ReadDefinitions found;
  private final boolean step;

  Read(ReadDefinitions found, boolean step) {
    this.found = found;
    this.step = step;
  }

  /** The method that makes it. */
  public Method method() {
    return new Method(found.read().procedure());
  }

  /** The read as written, such as {@code board[j]}. */
  public SourceRange range() {
    return new SourceRange(found.read().span());
  }

  /**
   * Whether it only fetches the object of another access, as {@code m[i]} does in {@code m[i][j]}.
   */
  public boolean isStep() {
    return step;
  }

  /** One for each write and each place where its way parts from the read's, the nearest first. */
  public List<ReachingDefinition> definitions() {
    return found.definitions().stream()
        .map(one -> new ReachingDefinition(one.write(), one.words(), one.sentence()))
        .toList();
  }

  /**
   * Whether the value may be the one from before the run, or the one that its object was made with.
   */
  public boolean isInitial() {
    return found.initial();
  }

  /** False if the search gave up, so that any earlier write may be a definition too. */
  public boolean isComplete() {
    return found.complete();
  }

  /** Whether each definition reaches the read in some run, if tests on data go either way. */
  public boolean isExact() {
    return found.exact();
  }

  @Override
  public String toString() {
    return range().excerpt();
  }
}
