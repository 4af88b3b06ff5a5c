package instdep.analysis.heap;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Hierarchy;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * Proves links acyclic by age. If every link leads to an older object, or every link to a younger
 * one, none leads back.
 */
final class AcyclicityByAge {
  private final Hierarchy hierarchy;
  private final PointsToAnalysis pointsTo;
  private final HeapSlots slots;

  /** The slots that may get an object that is not older than their holder. */
  private final Set<Object> notOlder = new HashSet<>();

  /** The slots that may get an object that is not younger than their holder. */
  private final Set<Object> notYounger = new HashSet<>();

  AcyclicityByAge(
      Hierarchy hierarchy,
      PointsToAnalysis pointsTo,
      HeapSlots slots,
      Freshness freshness,
      Function<Procedure, DefUse> definitions) {
    this.hierarchy = hierarchy;
    this.pointsTo = pointsTo;
    this.slots = slots;
    for (Object slot : slots.written()) {
      for (HeapSlots.Put put : slots.isClosed(slot) ? slots.puts(slot) : List.<HeapSlots.Put>of()) {
        Expr holder = put.holder();
        DefUse local = definitions.apply(put.procedure());
        if (holder != null
            && !isConstructorArgument(put, holder, local)
            && !precedes(put.value(), holder, local, freshness)) {
          notOlder.add(slot);
        }
        if (holder != null && !precedes(holder, put.value(), local, freshness)) {
          notYounger.add(slot);
        }
      }
    }
  }

  /**
   * Whether there is no cycle along the fields and the elements of the containers that they hold.
   */
  boolean isAcyclic(Set<Field> fields) {
    Set<Object> links = new HashSet<>(fields);
    for (Field field : fields) {
      if (!slots.isClosed(field) || !addElements(pointsTo.contents(field), field.type(), links)) {
        return false;
      }
    }
    return Collections.disjoint(links, notOlder) || Collections.disjoint(links, notYounger);
  }

  /** Adds the element slots of the objects; false if outside code may store into one. */
  private boolean addElements(PointsToSet objects, Type type, Set<Object> links) {
    if (objects.isOutside() && mayHoldElements(type)) {
      return false;
    }
    for (AllocationSite site : objects.sites()) {
      if (mayHoldElements(site.type)
          && links.add(site)
          && (site.escaped
              || !addElements(
                  site.elements.pointsToSet(),
                  site.type instanceof Type.Array array ? array.element() : Type.OBJECT,
                  links))) {
        return false;
      }
    }
    return true;
  }

  private boolean mayHoldElements(Type type) {
    return type instanceof Type.Array array
        ? array.element().isReference()
        : !hierarchy.isDeclared(type);
  }

  /** A constructor's arguments exist before anything can refer to the object that it makes. */
  private static boolean isConstructorArgument(HeapSlots.Put put, Expr holder, DefUse local) {
    List<Var> parameters = put.procedure().parameters();
    return put.procedure().kind() == Procedure.Kind.CONSTRUCTOR
        && local.resolve(holder).equals(parameters.get(0))
        && local.origins(put.value()).stream()
            .allMatch(origin -> origin instanceof Var v && parameters.indexOf(v) > 0);
  }

  /** Whether {@code later} is null or allocated after {@code earlier} got its value. */
  private static boolean precedes(Expr earlier, Expr later, DefUse local, Freshness freshness) {
    if (!(local.resolve(earlier) instanceof Var first)) {
      return false;
    }
    return local.trace(later).stream()
        .allMatch(
            value -> {
              Stmt binder = local.binder(value);
              return binder instanceof Stmt.Let
                  || binder instanceof Stmt.Block
                  || (value instanceof Var v
                      && freshness.allocates(binder)
                      && local.rank(v) > local.rank(first));
            });
  }
}
