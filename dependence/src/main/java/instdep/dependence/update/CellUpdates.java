package instdep.dependence.update;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.LoadResolver;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.result.Need.Reduction.Operator;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Stmt;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The loads and stores of a procedure that only update memory: {@code count++}, {@code h[k] += x},
 * {@code if (x > n.best) n.best = x}, {@code hits.incrementAndGet()}, {@code list.add(x)}.
 */
@SuppressWarnings("ReferenceEquality") // Statements are told apart by identity.
public final class CellUpdates {

  private final IdentityHashMap<Stmt, Operator> operators = new IdentityHashMap<>();

  CellUpdates(Updates updates, Trace trace) {
    Set<AccessPath> written = new HashSet<>();
    for (Event event : trace.events()) {
      if (event.statement() instanceof Stmt.Store store
          && event.action() instanceof Event.Touch touch
          && !(store.location() instanceof Location.Slice)
          && mayAccumulate(touch.place())) {
        written.add(touch.place());
        // Setting a flag is an or with true, and clearing it an and with false.
        if (store.value() instanceof Expr.Bool flag && touch.place().type() == flag.type()) {
          operators.put(store, flag.value() ? Operator.OR : Operator.AND);
        }
      }
    }
    IdentityHashMap<Stmt, Stmt.Load> sources = new IdentityHashMap<>();
    for (Event event : trace.events()) {
      if (event.statement() instanceof Stmt.Load load
          && event.action() instanceof Event.Touch touch
          && written.contains(touch.place())) {
        Outline outline = updates.outline(trace);
        RunningValue value =
            new RunningValue(updates, outline, touch.place().type(), new RunningValue.Cell(load));
        Candidates found = value.follow();
        List<Stmt> stores = value.statements.stream().filter(Stmt.Store.class::isInstance).toList();
        Operator operator = found.best();
        if (operator == null
            || found.modulus() != 0
            || stores.isEmpty()
            || !value.sideEffects.isEmpty()
            || stores.stream().anyMatch(store -> hasOtherSource(sources.get(store), load, value))) {
          continue;
        }
        stores.forEach(store -> sources.putIfAbsent(store, load));
        if (touch.place().field().equals(Field.STATE)) {
          library(load, (Stmt.Store) stores.get(0), outline, operator);
        } else {
          Stream.concat(Stream.of(load), value.statements.stream())
              .filter(made -> made instanceof Stmt.Load || made instanceof Stmt.Store)
              .forEach(access -> operators.put(access, operator));
        }
      }
    }
  }

  /** A store updates one load. In {@code x += x + e} the second is a plain read of {@code x}. */
  private static boolean hasOtherSource(
      Stmt.@Nullable Load source, Stmt.Load load, RunningValue value) {
    return source != null
        && Stream.concat(Stream.of(load), value.statements.stream())
            .noneMatch(part -> part == source);
  }

  private static boolean mayAccumulate(AccessPath place) {
    return place.field().equals(Field.STATE)
        || (!place.mayBeViewed()
            && !place.type().isReference()
            && (place instanceof AccessPath.Element || !place.field().isHidden()));
  }

  /**
   * A library method that adds to its object's state adds to the number in an atomic, or to the end
   * of a list or builder. The elements that a list gets are part of that update.
   */
  private void library(Stmt.Load load, Stmt.Store store, Outline outline, Operator operator) {
    Expr object = load.operands().get(0);
    String name = object.type().toString();
    boolean isAtomic = name.startsWith("java.util.concurrent.atomic.");
    boolean isBuilder = name.matches("java\\.lang\\.StringBu(ilder|ffer)");
    boolean isList = name.matches("java\\.util\\.(List|ArrayList|LinkedList|Vector|Stack)");
    if (operator != Operator.SUM
        || !store.span().equals(load.span())
        || !(isAtomic || isBuilder || isList)) {
      return;
    }
    operators.put(load, isAtomic ? Operator.SUM : Operator.APPEND);
    operators.put(store, isAtomic ? Operator.SUM : Operator.APPEND);
    for (Stmt next : outline.position(store).after()) {
      if (!next.span().equals(store.span())) {
        break;
      } else if (isList
          && next instanceof Stmt.Store added
          && added.location() instanceof Location.Slice slice
          && outline.key(slice.container()).equals(outline.key(object))) {
        operators.put(added, Operator.APPEND);
      }
    }
  }

  /** Whether a later access is to the load's cell, which still holds what was loaded. */
  static boolean isUnchanged(Outline outline, Stmt.Load load, Stmt later) {
    Event first = outline.event(load);
    Event second = outline.event(later);
    return first != null
        && second != null
        && first.action() instanceof Event.Touch loaded
        && second.action() instanceof Event.Touch again
        && again.place().equals(loaded.place())
        && loaded.place().base() != Ref.NULL
        && new LoadResolver(outline.trace.table().child())
            .load(again.place(), second.point().memory())
            .equals(outline.trace.value(load.result()));
  }

  /** The operator of the update that the statement is part of, if it is. */
  public @Nullable Operator of(Stmt statement) {
    return operators.get(statement);
  }
}
