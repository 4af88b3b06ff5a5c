package instdep.dependence.word;

import instdep.analysis.heap.Heap;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import instdep.transducers.Bindings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an access touches in one instance.
 *
 * @param object zero for a static field
 * @param index zero for a field
 * @param end for a slice, the index after its last
 */
public record Cell(Location location, Term object, Term index, @Nullable Term end) {
  /** The cell of a load or a store. */
  public static Cell of(WordScope scope, Stmt access) {
    Location location = Objects.requireNonNull(Bindings.locationOf(access));
    List<Term> terms =
        location.operands().stream().map(operand -> scope.term(operand, access)).toList();
    return new Cell(
        location,
        terms.isEmpty() ? Term.ZERO : terms.get(0),
        terms.size() < 2 ? Term.ZERO : terms.get(1),
        terms.size() < 3 ? null : terms.get(2));
  }

  /**
   * Whether two accesses may touch one cell, for all that their types and the heap analysis say.
   */
  public static boolean mayMeet(Location a, Location b, WordAnalyses analyses) {
    if (a instanceof Location.Static || b instanceof Location.Static) {
      return a.equals(b);
    }
    Heap heap = analyses.heap();
    Expr first = a.operands().get(0);
    Expr second = b.operands().get(0);
    boolean alias = heap.mayAlias(heap.pointsToSet(first), heap.pointsToSet(second));
    if (a instanceof Location.Member || b instanceof Location.Member) {
      return a instanceof Location.Member x
          && b instanceof Location.Member y
          && x.field().equals(y.field())
          && (alias || !isPlain(a));
    }
    if (isPlain(a) && isPlain(b)) {
      return alias
          && analyses.automaton().program().hierarchy().mayOverlap(first.type(), second.type());
    }
    return alias || (mayBeViewed(first.type()) && mayBeViewed(second.type()));
  }

  private static boolean mayBeViewed(Type container) {
    return !(container instanceof Type.Array array) || array.element().isReference();
  }

  /** Whether it is in an array or a declared field, and not in a library object that has views. */
  public static boolean isPlain(Location location) {
    if (location instanceof Location.Member member) {
      return !member.field().owner().isEmpty();
    }
    return location instanceof Location.Static
        || location.operands().get(0).type() instanceof Type.Array;
  }

  /** When the two have a cell in common. */
  public Formula meets(Cell other, Applications table) {
    if (!mayMeet(location, other.location, table.analyses())) {
      return Formula.FALSE;
    }
    if (!object.equals(other.object) && !(isPlain(location) && isPlain(other.location))) {
      return table.test("view", List.of(object, index, other.object, other.index));
    }
    Formula overlap =
        end == null && other.end == null
            ? Formula.eq(index, other.index)
            : Formula.and(
                Formula.lt(index, other.limit()),
                Formula.lt(other.index, limit()),
                Formula.lt(index, limit()),
                Formula.lt(other.index, other.limit()));
    return overlap.isFalse() ? overlap : Formula.and(same(object, other.object, table), overlap);
  }

  private Term limit() {
    return end == null ? index.plus(1) : end;
  }

  /** When two references are to one object. */
  public static Formula same(Term a, Term b, Applications table) {
    if (a.equals(b)) {
      return Formula.TRUE;
    }
    Application x = Application.in(a);
    Application y = Application.in(b);
    if (x == null || y == null || (isNew(x) && isOld(y)) || (isOld(x) && isNew(y))) {
      return Formula.FALSE;
    }
    if (isNew(x) && isNew(y) && !(isRow(x) && isRow(y))) {
      return x.operator().equals(y.operator()) ? equal(x, y, 0) : Formula.FALSE;
    }
    if (isBelow(x, y, table) || isBelow(y, x, table)) {
      return Formula.FALSE;
    }
    Formula alias = table.test("alias", x.compareTo(y) < 0 ? List.of(a, b) : List.of(b, a));
    if (x.operator() instanceof Application.Read first
        && y.operator() instanceof Application.Read second) {
      Formula oneCell =
          first.slot().equals(second.slot())
              ? Formula.and(
                  same(x.arguments().get(0), y.arguments().get(0), table),
                  Formula.eq(x.arguments().get(1), y.arguments().get(1)))
              : Formula.FALSE;
      Formula oneValue = first.equals(second) ? equal(x, y, 2) : Formula.FALSE;
      return (isRow(x) && isRow(y)) || (first.slot().owning() && second.slot().owning())
          ? Formula.and(oneCell, Formula.or(oneValue, alias))
          : Formula.or(Formula.and(oneCell, oneValue), alias);
    }
    return x.operator().equals(y.operator()) ? Formula.or(equal(x, y, 0), alias) : alias;
  }

  private static Formula equal(Application x, Application y, int from) {
    List<Formula> all = new ArrayList<>();
    for (int i = from; i < x.arguments().size(); i++) {
      all.add(Formula.eq(x.arguments().get(i), y.arguments().get(i)));
    }
    return Formula.and(all);
  }

  /** Whether it is a row that a matrix was made with. */
  public static boolean isRow(Application reference) {
    if (!(reference.operator() instanceof Application.Read read)
        || read.version().kind() != Application.Version.Kind.ALLOCATION) {
      return false;
    }
    int depth = 1;
    Application holder = Application.in(reference.arguments().get(0));
    for (; holder != null && isRow(holder); depth++) {
      holder = Application.in(holder.arguments().get(0));
    }
    return holder != null
        && holder.operator() instanceof Application.Allocation made
        && depth < made.dimensions();
  }

  /** The new object that the reference is, or is a row of; null if there is none. */
  public static @Nullable Term allocation(Term reference) {
    Application symbol = Application.in(reference);
    if (symbol == null || symbol.operator() instanceof Application.Allocation) {
      return symbol == null ? null : reference;
    }
    return isRow(symbol) ? allocation(symbol.arguments().get(0)) : null;
  }

  private static boolean isNew(Application reference) {
    return reference.operator() instanceof Application.Allocation || isRow(reference);
  }

  /** Whether the object existed when the first activation started. */
  private static boolean isOld(Application reference) {
    if (reference.operator() instanceof Application.Read read) {
      Application holder = Application.in(reference.arguments().get(0));
      return read.version().kind() == Application.Version.Kind.ENTRY
          && (holder == null || isOld(holder));
    }
    return reference.operator() instanceof Application.Carrier carrier && carrier.input();
  }

  /** Whether links that have no cycle lead from the second to the first. */
  private static boolean isBelow(Application lower, Application upper, Applications table) {
    Set<Field> fields = new HashSet<>();
    Application at = lower;
    while (at != null && at.operator() instanceof Application.Read read) {
      Field field = read.slot().field();
      if (field != null) {
        fields.add(field);
      }
      at = Application.in(at.arguments().get(0));
      if (at == upper) {
        return field != null && table.analyses().heap().isAcyclic(fields);
      }
    }
    return false;
  }
}
