package instdep.api;

import instdep.dependence.query.Query;
import instdep.dependence.query.QueryAnswer;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Whether one instance depends on an earlier one through memory, supposing that both run. */
public final class QueryResult {
  /** The answer, for two instances or for two of their accesses. */
  public enum Outcome {
    /** They touch one cell, and one of them writes it. */
    DEPENDENT,
    /** Neither is shown: an address is indeterminate, or two references may be one object. */
    UNKNOWN,
    /** They do not. */
    INDEPENDENT;

    /** The name in reports, in lower case. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** An access of each instance to one kind of storage, at least one of them a write. */
  public static final class Pair {
    private final QueryAnswer answer;

    private Pair(QueryAnswer answer) {
      this.answer = answer;
    }

    /** Whether the two touch one cell. */
    public Outcome outcome() {
      return switch (answer.outcome()) {
        case SAME -> Outcome.DEPENDENT;
        case DIFFERENT -> Outcome.INDEPENDENT;
        case UNKNOWN -> Outcome.UNKNOWN;
      };
    }

    /** The kind of dependence, if they do. */
    public Dependence.Kind kind() {
      return Dependence.Kind.valueOf(answer.kind().name());
    }

    /** The source's access. */
    public SourceRange source() {
      return new SourceRange(answer.source());
    }

    /** The sink's access. */
    public SourceRange sink() {
      return new SourceRange(answer.sink());
    }

    /** The cell in question, such as {@code Queens.board[0]}. */
    public String cell() {
      return answer.cell();
    }

    /** Why they are independent, or why that is unknown; empty if they are dependent. */
    public String reason() {
      return answer.reason();
    }
  }

  private final Instance source;
  private final Instance sink;
  private final boolean exclusive;
  private final List<Pair> pairs;

  QueryResult(Instance source, Instance sink, boolean exclusive, List<QueryAnswer> answers) {
    this.source = source;
    this.sink = sink;
    this.exclusive = exclusive;
    this.pairs =
        answers.stream().map(Pair::new).sorted(Comparator.comparing(Pair::outcome)).toList();
  }

  /** The instance that runs first. */
  public Instance source() {
    return source;
  }

  /** The instance that runs second. */
  public Instance sink() {
    return sink;
  }

  /**
   * Dependent if some pair is; else unknown if some pair is or the answer is partial; else
   * independent.
   */
  public Outcome outcome() {
    Outcome ofPairs = pairs.isEmpty() ? Outcome.INDEPENDENT : pairs.get(0).outcome();
    return ofPairs == Outcome.INDEPENDENT && isPartial() ? Outcome.UNKNOWN : ofPairs;
  }

  /**
   * Whether a word ends at a call, an iteration or a block. Its arguments, result and tests were
   * compared, but not the statements inside it, which are instances of their own.
   */
  public boolean isPartial() {
    return !exclusive && (Query.isCompound(source.path()) || Query.isCompound(sink.path()));
  }

  /** Whether the words part at the alternatives of one choice, so that no run has both. */
  public boolean isExclusive() {
    return exclusive;
  }

  /** The pairs of accesses that were compared, the dependent ones first. */
  public List<Pair> pairs() {
    return pairs;
  }
}
