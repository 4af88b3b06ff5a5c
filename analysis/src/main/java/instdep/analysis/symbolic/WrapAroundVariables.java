package instdep.analysis.symbolic;

import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Solves the locals that only hand on what the iteration before knew from its number, as {@code
 * previous = i} and {@code above = rows[i]} do. Their value is the initial one in the first
 * iteration, and a function of the counter in all others.
 */
final class WrapAroundVariables {
  private final SymbolTable table;
  private final LoopSummary run;
  private final List<Event> events;
  private @Nullable DefUse body;

  WrapAroundVariables(SymbolTable table, LoopSummary run, List<Event> events) {
    this.table = table;
    this.run = run;
    this.events = events;
  }

  /** Solves what it can, and tells whether that was anything. */
  boolean solve() {
    boolean progress = false;
    for (LoopSummary.Variable variable : run.variables()) {
      if (!variable.isInduction() && !variable.parameter().variable().isTemporary()) {
        progress |= solve(variable);
      }
    }
    return progress;
  }

  private boolean solve(LoopSummary.Variable variable) {
    HeapView view = new HeapView(table);
    Value next = view.value(variable.next());
    Iteration before = new Iteration(run.counter().plus(-1));
    Value later = before.value(next);
    if (before.failed || !isHandedOn(variable.parameter())) {
      return false;
    }
    // The initial value may be just what an iteration before the first would have left.
    boolean seamless =
        new Iteration(Term.of(-1)).value(next).equals(view.value(variable.initial()));
    if (variable.current() instanceof Ref current) {
      current.carry(
          (Ref) variable.next(),
          seamless
              ? (Ref) later
              : table.choice(
                  List.of(view.ref((Ref) variable.initial()), (Ref) later),
                  (Ref)
                      table.unknown(
                          current.name(), current.type(), current.pointsToSet(), run.start())));
    } else {
      Term value = ((Value.Scalar) later).term();
      SymbolicValue.of(
              Objects.requireNonNull(((Value.Scalar) variable.current()).term().asSymbol()))
          .solve(
              seamless
                  ? value
                  : new TermArithmetic(table)
                      .choose(
                          Formula.eq(run.counter(), Term.ZERO),
                          ((Value.Scalar) variable.initial()).term(),
                          value,
                          variable.parameter().variable().type()));
    }
    run.markWrapAround(variable);
    return true;
  }

  /**
   * Whether the body reads the variable, and its next value could be computed again at any time:
   * with no call, and from memory that the loop leaves alone.
   */
  private boolean isHandedOn(Stmt.Loop.Parameter parameter) {
    if (body == null) {
      body = new DefUse(run.loop().body());
    }
    DefUse chains = body;
    if (!chains.live().contains(parameter.variable())) {
      return false;
    }
    Set<Var> sources =
        chains.backwardSlice(
            List.of(parameter.next()),
            variable ->
                chains.binder(variable) instanceof Stmt.Load load ? load.operands() : List.of());
    return sources.stream()
        .map(chains::binder)
        .allMatch(
            binder ->
                binder == null
                    || binder instanceof Stmt.Let
                    || (binder instanceof Stmt.Load load && readsOldCell(load)));
  }

  private boolean readsOldCell(Stmt.Load load) {
    return events.stream()
        .anyMatch(
            event ->
                load.label().equals(event.statement().label())
                    && event.action() instanceof Event.Touch touch
                    && !new LoadResolver(table)
                        .isWritten(touch.place(), event.point().memory(), run.start()));
  }

  /** The values of the iteration with the given number; fails on those that this does not fix. */
  private final class Iteration extends Translator {
    private final Term number;
    private boolean failed;

    Iteration(Term number) {
      super(WrapAroundVariables.this.table);
      this.number = number;
    }

    @Override
    protected Term image(SymbolicValue quantity) {
      if (quantity.birth() < run.start() || quantity == run.counter().asSymbol()) {
        return quantity.birth() < run.start() ? Term.of(quantity) : number;
      }
      Term image =
          quantity.definition() instanceof SymbolicValue.Cell cell
                  && cell.version().time() < run.start()
              ? asTerm(table.contents(place(cell.place()), cell.version()), quantity)
              : recompute(quantity);
      failed |= image == null;
      return image == null ? Term.of(quantity) : image;
    }

    @Override
    protected Ref image(Ref reference) {
      if (reference.birth() < run.start()) {
        return reference;
      }
      if (reference.since() < run.start() && reference.shape() instanceof Ref.Held held) {
        return asRef(table.contents(place(held.place()), held.version()), reference);
      }
      failed = true;
      return reference;
    }
  }
}
