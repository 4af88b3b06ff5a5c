package instdep.dependence.result;

import instdep.model.Procedure;
import instdep.model.Span;
import java.util.List;

/**
 * Work that the program itself runs side by side, with its verdict.
 *
 * @param isAdvisory whether it is a sequential stream, judged as if it were parallel
 * @param cause for an unknown verdict, the kind of cause with no names or lines; else empty
 * @param remedy for a race, what to change; else empty
 */
public record RegionResult(
    Procedure procedure,
    Span position,
    boolean isStream,
    boolean isAdvisory,
    Safety safety,
    List<Need> needs,
    String reason,
    String cause,
    String remedy,
    List<Dependence> dependences) {
  /** The verdicts, from the best to the worst. */
  public enum Safety {
    SAFE,
    CONDITIONAL,
    UNORDERED,
    UNKNOWN,
    RACE
  }
}
