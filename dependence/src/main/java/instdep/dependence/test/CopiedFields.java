package instdep.dependence.test;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Looks for evidence that two fields hold one object. That their objects come from one {@code new}
 * is none: the two links of a tree do too.
 */
final class CopiedFields {
  private CopiedFields() {}

  /** Whether a method of their classes stores in one of the fields what it has in the other. */
  static boolean exist(Program program, Field a, Field b) {
    return program.procedures().stream()
        .filter(procedure -> List.of(a.owner(), b.owner()).contains(procedure.owner().name()))
        .anyMatch(procedure -> copies(procedure, a, b) || copies(procedure, b, a));
  }

  /** A load from a field that is then overwritten, as in a swap or a rotation, is a move. */
  private static boolean copies(Procedure procedure, Field from, Field to) {
    List<Expr> stored = values(procedure, from, false);
    return !Collections.disjoint(
        values(procedure, to, false), stored.isEmpty() ? values(procedure, from, true) : stored);
  }

  /** The variables that the procedure stores in the field, and if wanted those that it loads. */
  private static List<Expr> values(Procedure procedure, Field field, boolean loaded) {
    List<Expr> values = new ArrayList<>();
    Stmt.walk(
        procedure.body(),
        statement -> {
          if (statement instanceof Stmt.Store store && is(store.location(), field)) {
            values.add(store.value());
          } else if (loaded && statement instanceof Stmt.Load load && is(load.location(), field)) {
            values.add(load.result());
          }
        });
    if (!values.isEmpty()) {
      values.replaceAll(DefUse.of(procedure)::resolve);
      values.removeIf(value -> !(value instanceof Var));
    }
    return values;
  }

  private static boolean is(Location location, Field field) {
    return location instanceof Location.Member member
        ? member.field().equals(field)
        : location instanceof Location.Static global && global.field().equals(field);
  }
}
