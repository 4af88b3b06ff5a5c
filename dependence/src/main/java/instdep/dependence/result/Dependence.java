package instdep.dependence.result;

import instdep.automaton.ControlWord;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Instances of one access that must run before instances of another, all with one fork.
 *
 * @param storage the variable, field or array in the programmer's names; empty for control
 * @param relation the pairs of instances
 * @param witness one such pair, or null where the dependence could only not be ruled out
 */
public record Dependence(
    Kind kind,
    String storage,
    End source,
    End sink,
    Fork fork,
    Relation relation,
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

  /** A set of pairs of instances, which holds all those that depend. It is computed on demand. */
  public interface Relation {
    /** Whether it holds the pair. The words may start in any procedure, with any arguments. */
    boolean contains(ControlWord source, ControlWord sink);

    /** False if it is no flow, or if each value is surely overwritten before the sink reads it. */
    boolean carriesValues();

    Description describe();
  }

  /**
   * A relation as it is printed.
   *
   * @param prefix the expression of what the two words share; {@code source} and {@code sink} are
   *     those of the rest
   * @param cells when the two accesses touch one cell; empty if they always do
   * @param rules what the letters assign to variables, and the tests that they pass
   * @param summary a sentence in the program's terms; empty unless both ends are accesses
   * @param condition the part of the summary that ties the two instances
   * @param exact whether the expressions, the cells and the rules are the whole relation
   * @param oneCell whether all instances of the two accesses touch one cell
   */
  public record Description(
      String prefix,
      String source,
      String sink,
      String cells,
      List<String> rules,
      String summary,
      String condition,
      boolean exact,
      boolean oneCell) {
    /** The cells and the rules as one text. */
    public String constraint() {
      return cells
          + (cells.isEmpty() || rules.isEmpty() ? "" : ", where ")
          + String.join("; ", rules);
    }
  }

  /** Two instances, and the cell that both touch, such as {@code board[0]}. */
  public record Witness(Instance source, Instance sink, String address) {}

  /** A control word, and the same as a call stack with the outermost frame first. */
  public record Instance(String word, List<Frame> frames) {}

  /** An activation: where it stands, and the values of its integer variables that matter. */
  public record Frame(Procedure procedure, Span position, Map<String, Long> values) {}
}
