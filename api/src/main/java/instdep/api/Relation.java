package instdep.api;

import instdep.dependence.result.Dependence.Description;
import java.util.List;

/**
 * The pairs of instances in a dependence. The source's control word is a word of {@link #prefix}
 * followed by one of {@link #source}, and the sink's is the same word followed by one of {@link
 * #sink}. All three are regular expressions over labels, and the words satisfy the {@link
 * #constraint} for some inputs.
 */
public final class Relation {
  private final instdep.dependence.result.Dependence.Relation relation;

  Relation(instdep.dependence.result.Dependence.Relation relation) {
    this.relation = relation;
  }

  private Description description() {
    return Instances.quickly(relation::describe);
  }

  /**
   * Whether the relation holds a pair of instances of the analysed codebase. It holds every pair
   * that depends in some run, and if it {@linkplain #isExact is exact} no other. The answer does
   * not rest on the text, so it is as sharp where an ellipsis stands for some of the words.
   */
  public boolean contains(Instance source, Instance sink) {
    return Instances.quickly(() -> relation.contains(source.path(), sink.path()));
  }

  /**
   * Whether the three expressions and the constraint are the whole relation: nothing is left out of
   * them, and the two words and the inputs decide whether the accesses touch one cell. Tests on
   * values that come from memory, or that are no integers, are taken to go either way.
   */
  public boolean isExact() {
    return description().exact();
  }

  /** Whether all instances of the two accesses touch one cell, as those of a static field do. */
  public boolean isOnOneCell() {
    return description().oneCell();
  }

  /**
   * The relation in the program's terms, such as {@code the write at depth k, and each later read
   * with j = k}; empty for a control dependence, or one of a call's result or of unknown code.
   */
  public String summary() {
    return description().summary();
  }

  /** What ties the two instances in the summary, such as {@code j = k}; empty if nothing does. */
  public String condition() {
    return description().condition();
  }

  /** The ways to the fork. */
  public String prefix() {
    return description().prefix();
  }

  /** The ways from the fork to the source. */
  public String source() {
    return description().source();
  }

  /** The ways from the fork to the sink. */
  public String sink() {
    return description().sink();
  }

  /** When the accesses touch one cell: {@code k in the source = j in the sink}, or empty. */
  public String cells() {
    return description().cells();
  }

  /** What letters assign and test: {@code Q sets k = k + 1}, {@code g, r need j < k}. */
  public List<String> rules() {
    return description().rules();
  }

  /** What else the three words must satisfy: the {@link #cells} and the {@link #rules}. */
  public String constraint() {
    return description().constraint();
  }
}
