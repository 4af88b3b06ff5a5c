package instdep.invariants.flow;

import instdep.model.Procedure;

/**
 * A place through which values pass between procedures. It has one range for the whole program.
 *
 * @param owner a procedure, a field, or the referents of an array that is stored into
 * @param position a parameter's position, else -1
 * @param isLength whether it carries the length of the array, rather than the value
 */
public record Port(Object owner, int position, boolean isLength) {
  public static Port parameter(Procedure procedure, int position) {
    return new Port(procedure, position, false);
  }

  /** What a procedure returns, which is zero if nothing that is tracked. */
  static Port result(Procedure procedure) {
    return new Port(procedure, -1, false);
  }

  /** The summary cell of a field or of some arrays. */
  static Port cell(Object storage) {
    return new Port(storage, -1, false);
  }

  public Port length() {
    return new Port(owner, position, true);
  }
}
