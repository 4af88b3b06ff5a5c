package instdep.api.internal;

import instdep.api.Codebase;
import instdep.model.Program;
import java.lang.reflect.Method;

/**
 * Gives the tracer the model, in which it finds the statements and labels that a run passes. It
 * goes by reflection so that no public signature names an internal type.
 */
public final class Internals {
  private Internals() {}

  /** The model behind a codebase. */
  public static Program program(Codebase codebase) {
    try {
      Method accessor = Codebase.class.getDeclaredMethod("program");
      accessor.setAccessible(true);
      return (Program) accessor.invoke(codebase);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot get the model", e);
    }
  }
}
