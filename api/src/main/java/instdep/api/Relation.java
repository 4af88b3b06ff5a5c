package instdep.api;

/**
 * The pairs of instances in a dependence. The source's control word is a word of {@link #prefix}
 * followed by one of {@link #source}, and the sink's is the same word followed by one of {@link
 * #sink}. All three are regular expressions over labels.
 */
public final class Relation {
  private final instdep.dependence.result.Dependence.Relation relation;

  Relation(instdep.dependence.result.Dependence.Relation relation) {
    this.relation = relation;
  }

  /** The ways to the fork. */
  public String prefix() {
    return relation.prefix();
  }

  /** The ways from the fork to the source. */
  public String source() {
    return relation.source();
  }

  /** The ways from the fork to the sink. */
  public String sink() {
    return relation.sink();
  }

  /** What else the three words must satisfy. */
  public String constraint() {
    return relation.constraint();
  }
}
