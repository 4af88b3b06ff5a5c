package instdep.dependence.region;

import instdep.analysis.symbolic.AccessPath;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.result.Dependence;
import instdep.dependence.summary.Origin;
import instdep.model.Field;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Symbolic evaluation gives a load the value that the serial elision last stored. Where the cell is
 * guarded, another schedule may give it another, so nothing that is proved from the value stands.
 */
final class StaleValues {
  private StaleValues() {}

  /** Whether a task may read its own store back, with another's between its critical sections. */
  static boolean mayFollowOwnStore(AccessPair pair, Locksets locksets) {
    List<Origin> reads = pair.second().access().origins();
    return isFollowed(pair.first().place())
        && pair.kind() == Dependence.Kind.FLOW
        && pair.first().access().update() == null
        && pair.first().access().origins().stream()
            .anyMatch(
                write -> reads.stream().anyMatch(read -> !locksets.isOneSection(write, read)));
  }

  /** For two pieces of work in sequence: whether one uses a value that the other changes. */
  static boolean mayDependOnOrder(AccessPair pair) {
    AccessInstance read = pair.kind() == Dependence.Kind.ANTI ? pair.first() : pair.second();
    return pair.kind() != Dependence.Kind.OUTPUT
        && (isFollowed(read.place()) || read.place().field().equals(Field.STATE))
        && read.access().update() == null
        && read.access().origins().stream().anyMatch(StaleValues::isUsed);
  }

  private static boolean isFollowed(AccessPath place) {
    return !place.type().isFloating()
        && (!place.field().isHidden()
            || (place instanceof AccessPath.Element && !place.mayBeViewed())
            || ThreadSafety.isAtomic(place));
  }

  /** Whether the value of a load leaves the expression or the library call that makes it. */
  private static boolean isUsed(Origin origin) {
    if (!(origin.statement() instanceof Stmt.Load load)) {
      return true;
    }
    List<Stmt> code = new ArrayList<>();
    Stmt.walk(origin.procedure().body(), code::add);
    return code.stream()
        .filter(
            user ->
                !(user.span().equals(load.span())
                    && (user instanceof Stmt.Store || user instanceof Stmt.Let)))
        .flatMap(user -> user.operands().stream())
        .anyMatch(operand -> SideCode.uses(operand, Set.of(load.result())));
  }
}
