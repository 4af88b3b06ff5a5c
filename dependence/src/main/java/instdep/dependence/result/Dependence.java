package instdep.dependence.result;

import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Instances of one access that must run before instances of another, all with one fork.
 *
 * @param storage the variable, field or array in the programmer's names; empty for control
 * @param exact whether the relation holds just the dependent pairs, tests aside
 * @param relation the pairs of instances; computed on demand
 * @param witness one such pair, or null where the dependence could only not be ruled out
 */
public record Dependence(
    Kind kind,
    String storage,
    End source,
    End sink,
    Fork fork,
    boolean exact,
    Supplier<Relation> relation,
    @Nullable Witness witness) {
  /** Write then read, read then write, two writes, or a decision and what it governs. */
  public enum Kind {
    FLOW,
    ANTI,
    OUTPUT,
    CONTROL
  }

  /** An access: the statement of the model that makes it, and its text in the source. */
  public record End(Procedure procedure, Stmt statement, Span span) {}

  /** Where the two control words part. */
  public sealed interface Fork {
    Procedure procedure();
  }

  /** The source is in one iteration of the loop, and the sink in a later one. */
  public record Carried(Procedure procedure, Stmt.Loop loop) implements Fork {}

  /**
   * In one activation and one iteration of the loops around both, the source is (or is called by)
   * the first statement and the sink the second.
   */
  public record Sequenced(Procedure procedure, Stmt first, Stmt second) implements Fork {}

  /** Regular expressions for the common prefix and the two suffixes, and what ties their counts. */
  public record Relation(String prefix, String source, String sink, String constraint) {}

  /** Two instances, and the cell that both touch, such as {@code board[0]}. */
  public record Witness(Instance source, Instance sink, String address) {}

  /** A control word, and the same as a call stack with the outermost frame first. */
  public record Instance(String word, List<Frame> frames) {}

  /** An activation: where it stands, and the values of its integer variables that matter. */
  public record Frame(Procedure procedure, Span position, Map<String, Long> values) {}
}
