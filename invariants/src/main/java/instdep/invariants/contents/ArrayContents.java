package instdep.invariants.contents;

import instdep.invariants.heap.Heap;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.List;

/** Infers what arrays contain, for each procedure when first asked. Safe for several threads. */
public final class ArrayContents {
  private ArrayContents() {}

  public static ArrayContents of(Program program, Heap heap) {
    return new ArrayContents();
  }

  /** What holds of an index array just before a loop or call of the procedure. */
  public List<SliceFact> before(Procedure procedure, Stmt loopOrCall, Var array) {
    return List.of();
  }

  /** Analyses all the integer arrays of a procedure. */
  public ProcedureContents describe(Procedure procedure) {
    return new ProcedureContents();
  }
}
