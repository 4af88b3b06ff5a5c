package instdep.dependence.need;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.SiteWork;
import instdep.dependence.result.Need;
import instdep.model.Field;
import instdep.model.Type;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The flags that switch on logging or timing in some work, as in {@code if (verbose) print(...)}.
 * While one is off, nothing that it guards happens, and that can be tested before the work starts.
 */
public final class LoggingFlags {
  /** From the test that a flag is set to the need that it is not. */
  private final Map<Formula, Need> needs = new LinkedHashMap<>();

  /** Finds the fixed flags that guard input or output, and leave the work something to write. */
  public LoggingFlags(ForkContext forkContext, SiteWork work) {
    work.all()
        .filter(access -> access.access().write() && access.place().field().equals(Field.WORLD))
        .flatMap(access -> access.access().condition().stream())
        .distinct()
        .forEach(
            guard -> {
              String flag = flag(forkContext, guard);
              if (flag != null && work.all().anyMatch(access -> isWork(access, guard))) {
                needs.put(guard, new Need.Range("!" + flag));
              }
            });
  }

  /** Java for the boolean that the formula says is true, if it says just that. */
  private static @Nullable String flag(ForkContext forkContext, Formula guard) {
    if (!(guard instanceof Formula.Atom atom) || atom.relation() != Formula.Relation.NON_ZERO) {
      return null;
    }
    Symbol symbol = atom.term().asSymbol();
    return symbol != null
            && SymbolicValue.of(symbol).type() == Type.Primitive.BOOLEAN
            && forkContext.isFixed(symbol)
            && !forkContext.context().contains(guard)
            && !forkContext.view().formulas(forkContext.point().facts().guards()).contains(guard)
        ? forkContext.names().java(Term.of(symbol))
        : null;
  }

  /**
   * Whether the access is part of the real work. A read of a field keeps no condition to tell by.
   */
  private static boolean isWork(AccessInstance access, Formula guard) {
    return (access.access().write() || access.place() instanceof AccessPath.Element)
        && !access.place().field().equals(Field.WORLD)
        && !access.access().condition().contains(guard);
  }

  /** The need under which one of the two accesses does not happen; null if there is none. */
  public @Nullable Need excluding(AccessPair pair) {
    for (Map.Entry<Formula, Need> entry : needs.entrySet()) {
      if (pair.first().access().condition().contains(entry.getKey())
          || pair.second().access().condition().contains(entry.getKey())) {
        return entry.getValue();
      }
    }
    return null;
  }
}
