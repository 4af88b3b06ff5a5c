package instdep.analysis.shape;

import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the pairs of stores that swap the contents of two links. Afterwards each object is held by
 * as many links as before.
 */
final class Exchanges {
  private final DefUse local;
  private final LinkCells links;
  private final Set<Stmt> stores = Collections.newSetFromMap(new IdentityHashMap<>());

  Exchanges(Procedure procedure, DefUse local, LinkCells links) {
    this.local = local;
    this.links = links;
    search(procedure.body());
    Stmt.walk(procedure.body(), statement -> statement.bodies().forEach(this::search));
  }

  boolean contains(Stmt store) {
    return stores.contains(store);
  }

  private void search(List<Stmt> list) {
    int[] at =
        IntStream.range(0, list.size())
            .filter(i -> list.get(i) instanceof Stmt.Store store && links.mayBe(store.location()))
            .toArray();
    for (int k = 0; k + 1 < at.length; k++) {
      if (swaps(list, k == 0 ? 0 : at[k - 1] + 1, at[k], at[k + 1])) {
        stores.add(list.get(at[k]));
        stores.add(list.get(at[k + 1]));
      }
    }
  }

  /** Whether each of two stores writes what the other's cell held, as read from {@code from} on. */
  private boolean swaps(List<Stmt> list, int from, int firstAt, int secondAt) {
    Stmt.Store first = (Stmt.Store) list.get(firstAt);
    Stmt.Store second = (Stmt.Store) list.get(secondAt);
    if (!(local.binder(local.resolve(first.value())) instanceof Stmt.Load intoFirst
        && local.binder(local.resolve(second.value())) instanceof Stmt.Load intoSecond
        && isSame(intoFirst.location(), second.location())
        && isSame(intoSecond.location(), first.location()))) {
      return false;
    }
    List<Stmt> ahead = list.subList(from, firstAt);
    int start =
        Math.min(CodeRegion.indexOf(ahead, intoFirst), CodeRegion.indexOf(ahead, intoSecond));
    // A store into another array could fail for its class, and leave the swap half done.
    boolean staysInOneArray =
        Stream.of(first, second).noneMatch(store -> store.location() instanceof Location.Element)
            || holder(first.location()).equals(holder(second.location()));
    return start >= 0
        && staysInOneArray
        && ahead.stream().skip(start).allMatch(Exchanges::isPlain)
        && list.subList(firstAt + 1, secondAt).stream()
            .allMatch(between -> cannotThrow(between, first.location(), second.location()));
  }

  private boolean isSame(Location a, Location b) {
    if (a instanceof Location.Member x && b instanceof Location.Member y) {
      return x.field().equals(y.field()) && isSame(x.object(), y.object());
    }
    return a instanceof Location.Element x
        && b instanceof Location.Element y
        && isSame(x.container(), y.container())
        && isSame(x.index(), y.index());
  }

  private boolean isSame(Expr a, Expr b) {
    return a.equals(b)
        ? isAtom(a)
        : isAtom(local.resolve(a)) && local.resolve(a).equals(local.resolve(b));
  }

  private Expr holder(Location location) {
    return local.resolve(location.operands().get(0));
  }

  private static boolean isPlain(Stmt statement) {
    return statement instanceof Stmt.Let
        || statement instanceof Stmt.Load
        || statement instanceof Stmt.Store;
  }

  /** Whether it only copies, between variables and the fields of objects that were just read. */
  private boolean cannotThrow(Stmt statement, Location first, Location second) {
    Location location =
        statement instanceof Stmt.Load load
            ? load.location()
            : statement instanceof Stmt.Store store ? store.location() : null;
    return statement.operands().stream().allMatch(Exchanges::isAtom)
        && (statement instanceof Stmt.Let
            || (location instanceof Location.Member
                && List.of(holder(first), holder(second)).contains(holder(location))));
  }

  private static boolean isAtom(Expr value) {
    return value instanceof Var || value instanceof Expr.Int;
  }
}
