package instdep.analysis.heap;

import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.derived.CallGraph;
import instdep.model.derived.DefUse;
import instdep.solver.fixpoint.Fixpoint;
import instdep.solver.fixpoint.Lattices;
import instdep.solver.fixpoint.Options;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Which references can only be to objects that a piece of code allocated itself. */
final class Freshness {
  private final CallGraph calls;

  /** Whether a procedure may return an object that is older than the call. */
  private final Map<Procedure, Boolean> returnsOld;

  Freshness(Program program, CallGraph calls, Function<Procedure, DefUse> definitions) {
    this.calls = calls;
    Map<Procedure, List<Procedure>> factories = new LinkedHashMap<>();
    Set<Procedure> old = new HashSet<>();
    for (Procedure procedure : program.procedures()) {
      if (procedure.returnType().isReference()) {
        List<Procedure> used = new ArrayList<>();
        DefUse local = definitions.apply(procedure);
        if (!local.returns().stream()
            .flatMap(exit -> exit.operands().stream())
            .flatMap(value -> local.origins(value).stream())
            .allMatch(origin -> allocates(local.binder(origin), used::add))) {
          old.add(procedure);
          used.clear();
        }
        factories.put(procedure, used);
      }
    }
    returnsOld =
        Fixpoint.table(
                factories.keySet(),
                p -> factories.getOrDefault(p, List.of()),
                Lattices.booleans(),
                Options.DEFAULT,
                (p, table) ->
                    old.contains(p)
                        || factories.getOrDefault(p, List.of()).stream().anyMatch(table::apply))
            .orElseThrow();
  }

  /** Whether the statement binds its variable to null or to an object allocated while it ran. */
  boolean allocates(@Nullable Stmt binder) {
    return allocates(binder, target -> !returnsOld.getOrDefault(target, true));
  }

  private boolean allocates(@Nullable Stmt binder, Predicate<Procedure> isFactory) {
    return binder instanceof Stmt.New
        || binder instanceof Stmt.NewArray
        || (binder instanceof Stmt.Call call
            && !calls.callsForeign(call)
            && calls.targets(call).stream().allMatch(isFactory));
  }
}
