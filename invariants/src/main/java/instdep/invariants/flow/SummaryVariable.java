package instdep.invariants.flow;

import instdep.model.Procedure;

/**
 * A place through which values pass between procedures. It has one range for the whole program.
 *
 * @param owner a procedure, a field, or the referents of an array that is stored into
 * @param position a parameter's position, else -1
 * @param isLength whether it carries the length of the array, rather than the value
 */
public record SummaryVariable(Object owner, int position, boolean isLength) {
  public static SummaryVariable parameter(Procedure procedure, int position) {
    return new SummaryVariable(procedure, position, false);
  }

  /** What a procedure returns, which is zero if nothing that is tracked. */
  static SummaryVariable result(Procedure procedure) {
    return new SummaryVariable(procedure, -1, false);
  }

  /** The summary cell of a field or of some arrays. */
  static SummaryVariable cell(Object storage) {
    return new SummaryVariable(storage, -1, false);
  }

  public SummaryVariable length() {
    return new SummaryVariable(owner, position, true);
  }
}
