package instdep.dependence.summary;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.LoadResolver;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.result.Need.Reduction.Operator;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Stmt;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The loads and stores of a procedure that only update a field, as {@code count++} does. */
final class FieldUpdates {
  private final IdentityHashMap<Stmt, Operator> operators = new IdentityHashMap<>();

  FieldUpdates(Trace trace) {
    IdentityHashMap<Stmt, Event> stores = new IdentityHashMap<>();
    Set<Field> written = new HashSet<>();
    for (Event event : trace.events()) {
      if (event.action() instanceof Event.Touch touch
          && touch.stored() != null
          && isAccumulator(touch.place())) {
        stores.put(event.statement(), event);
        written.add(touch.place().field());
        if (event.statement() instanceof Stmt.Store store
            && store.value() instanceof Expr.Bool flag) {
          operators.put(store, flag.value() ? Operator.OR : Operator.AND);
        }
      }
    }
    for (Event event : trace.events()) {
      if (event.statement() instanceof Stmt.Load load
          && event.action() instanceof Event.Touch touch
          && written.contains(touch.place().field())) {
        LoadResolver loader = new LoadResolver(trace.table().child());
        // The store must go back to the same cell, with no other write to it since the load.
        ReductionRecognizer chain =
            ReductionRecognizer.ofField(
                trace,
                load,
                store ->
                    stores.get(store) != null
                        && stores.get(store).action() instanceof Event.Touch back
                        && back.place().equals(touch.place())
                        && loader
                            .load(back.place(), stores.get(store).point().memory())
                            .equals(trace.value(load.result())));
        Operator operator = chain.operator();
        if (operator != null && !chain.stores().isEmpty()) {
          operators.put(load, operator);
          chain.stores().forEach(store -> operators.put(store, operator));
        }
      }
    }
  }

  private static boolean isAccumulator(AccessPath place) {
    return !(place instanceof AccessPath.Element)
        && !place.field().isHidden()
        && !place.type().isReference();
  }

  @Nullable Operator of(Stmt statement) {
    return operators.get(statement);
  }
}
