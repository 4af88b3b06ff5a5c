package instdep.dependence.word;

import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Names what a load gives by its cell, and by the last statement that may have written the slot.
 * Two loads with one name give one value.
 */
public final class MemoryReads {
  private MemoryReads() {}

  static @Nullable Term value(WordScope scope, Stmt.Load load) {
    Cell cell = Cell.of(scope, load);
    Slot slot = Slot.of(load.location(), scope.table().analyses().heap());
    Field field = slot.field();
    boolean plain =
        field == null
            ? slot.type() instanceof Type.Array && cell.end() == null
            : !field.owner().isEmpty();
    return plain ? read(scope, load, slot, cell.object(), cell.index()) : null;
  }

  /** What the slot of an object holds just before a statement of the scope. */
  public static Term read(WordScope start, Stmt before, Slot slot, Term object, Term index) {
    Applications table = start.table();
    Term allocation = Cell.allocation(object);
    WordScope scope = start;
    Stmt statement = before;
    Stmt writer = null;
    while (true) {
      Nesting.Position position = scope.nesting().position(statement);
      Stmt parent = position.parent();
      for (int i = position.index() - 1; i >= 0 && writer == null; i--) {
        Stmt earlier = position.list().get(i);
        if (mayWrite(scope, earlier, slot)
            || (allocation != null && builds(scope, earlier, allocation))) {
          writer = earlier;
        }
      }
      Application.Version.Kind kind =
          writer instanceof Stmt.NewArray
              ? Application.Version.Kind.ALLOCATION
              : Application.Version.Kind.WRITE;
      // The version inside a loop or a handler is not that after the whole statement.
      int key = writer == null ? 0 : table.identity(writer);
      if (writer == null
          && (parent instanceof Stmt.Loop || (parent instanceof Stmt.Try && position.body() > 0))
          && mayWrite(scope, parent, slot)) {
        key = -table.identity(parent);
      }
      WordScope outer = scope.parent();
      boolean isEntry = key == 0 && parent == null && outer == null;
      if (key != 0 || isEntry) {
        List<Term> arguments = new ArrayList<>(List.of(object, index));
        arguments.addAll(isEntry ? List.of() : scope.counts());
        Application.Version version =
            new Application.Version(
                isEntry ? Application.Version.Kind.ENTRY : kind, scope.id(), key);
        return table.apply("", new Application.Read(slot, version), arguments);
      }
      statement = parent != null ? parent : Objects.requireNonNull(scope.entry());
      if (parent == null || parent instanceof Stmt.Loop) {
        scope = Objects.requireNonNull(outer);
      }
    }
  }

  private static boolean mayWrite(WordScope scope, Stmt statement, Slot slot) {
    return scope.table().analyses().mayWrite(scope.procedure(), statement, slot);
  }

  /** Whether the statement makes or constructs the object, which counts as no write of it. */
  private static boolean builds(WordScope scope, Stmt statement, Term object) {
    if (statement instanceof Stmt.Call call
        && !call.arguments().isEmpty()
        && call.targets().size() == 1
        && scope.table().analyses().automaton().targets(call).get(0).kind()
            == Procedure.Kind.CONSTRUCTOR) {
      return scope.term(call.arguments().get(0), call).equals(object);
    }
    Var result =
        statement instanceof Stmt.NewArray || statement instanceof Stmt.Call
            ? ((Stmt.Leaf) statement).result()
            : null;
    return result != null && result.type().isReference() && scope.valueOf(result).equals(object);
  }
}
