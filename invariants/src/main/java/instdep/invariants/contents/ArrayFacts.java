package instdep.invariants.contents;

import instdep.analysis.heap.Heap;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.List;

/** All that verdicts see of this module: what is known of the arrays that subscripts read. */
public interface ArrayFacts {
  /** The facts of a program, each found when first asked for. Safe for several threads. */
  static ArrayFacts of(Program program, Heap heap) {
    return ArrayContents.of(program, heap);
  }

  /**
   * What holds of an index array just before a loop or call of the procedure.
   *
   * @param array a variable in scope there, or one that the loop loads from a field that it leaves
   *     alone
   */
  List<SliceFact> before(Procedure procedure, Stmt loopOrCall, Var array);
}
