package instdep.api;

import instdep.dependence.reaching.InstanceDefinitions;
import java.util.List;

/** One execution of a read, with the instances of writes whose value it can see. */
public final class ReadInstance {
  private final InstanceDefinitions found;
  private final boolean step;

  ReadInstance(InstanceDefinitions found, boolean step) {
    this.found = found;
    this.step = step;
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

  /**
   * The cell, such as {@code Queens.board[0]}, in the names of the method where the word starts.
   */
  public String address() {
    return Instances.quickly(found::address);
  }

  /** False if the tests on the word's way show that no run gets there. It then sees nothing. */
  public boolean isReached() {
    return found.isReached();
  }

  /** The latest first. A write that is surely overwritten before the read is left out. */
  public List<ReachingDefinition> definitions() {
    return Instances.quickly(found::definitions).stream()
        .map(one -> new ReachingDefinition(one.write(), one.words(), ""))
        .toList();
  }

  /** The writes, library calls and unknown code that the definitions are instances of. */
  public List<SourceRange> writes() {
    return found.writes().stream().map(write -> new SourceRange(write.span())).distinct().toList();
  }

  /** Whether an instance of a write is among the definitions. */
  public boolean contains(Instance write) {
    return Instances.quickly(() -> found.contains(write.path()));
  }

  /**
   * Whether the value may be the one from before the run, or the one that its object was made with.
   */
  public boolean isInitial() {
    return found.isInitial();
  }

  /** False if the search gave up, so that any earlier write may be a definition too. */
  public boolean isComplete() {
    return found.isComplete();
  }

  /** Whether each definition reaches the read in some run, if tests on data go either way. */
  public boolean isExact() {
    return Instances.quickly(found::isExact);
  }

  @Override
  public String toString() {
    return range().excerpt();
  }
}
