package instdep.analysis.symbolic;

import instdep.analysis.heap.ModSet;
import instdep.analysis.symbolic.SymbolicValue.Operator;
import instdep.model.Field;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the closed forms of one loop's variables, and its number of iterations. */
final class InductionVariables {
  private final SymbolTable table;
  private final LoopSummary run;
  private final Symbol counter;

  InductionVariables(SymbolTable table, LoopSummary run) {
    this.table = table;
    this.run = run;
    this.counter = Objects.requireNonNull(run.counter().asSymbol());
  }

  /**
   * Solves the locals and fields that step by a fixed amount or follow fixed links, and the locals
   * that trail them.
   *
   * @param head the facts at the start of an iteration
   * @param memory the version of memory there
   */
  void solve(ModSet writes, PathCondition head, MemoryVersion memory, List<Event> events) {
    for (LoopSummary.Variable variable : run.variables()) {
      if (variable.current() instanceof Ref current) {
        current.carry(
            (Ref) variable.next(),
            walk(current, (Ref) variable.initial(), (Ref) variable.next(), writes));
      }
    }
    separate();
    new InductionFields(table, run, memory).solve(this, writes, events);
    WrapAroundVariables trailing = new WrapAroundVariables(table, run, events);
    // A step may be fixed only once another variable is solved: an inner loop runs from i to i + n.
    for (boolean progress = true; progress; ) {
      progress = false;
      HeapView view = new HeapView(table);
      for (LoopSummary.Variable variable : run.variables()) {
        if (variable.current() instanceof Value.Scalar && !variable.isInduction()) {
          Type type = variable.parameter().variable().type();
          progress |= step(view, variable.initial(), variable.current(), variable.next(), type);
        }
      }
      progress = progress || trailing.solve();
    }
    ProgramPoint back = run.backEdge();
    if (back == null) {
      run.assume(Formula.eq(run.counter(), Term.ZERO));
    } else if (trips() == null || run.loop().kind() == Stmt.Loop.Kind.DO) {
      List<Formula> passed = new ArrayList<>();
      for (Formula fact :
          new HeapView(table).formulas(back.facts().since(head, inner -> Formula.TRUE))) {
        if (fact instanceof Formula.Atom atom
            && !fact.mentions(
                symbol -> symbol != counter && SymbolicValue.of(symbol).birth() >= run.start())) {
          passed.add(fact.substitute(symbol -> symbol == counter ? run.counter().plus(-1) : null));
          run.assume(notPast(atom));
        }
      }
      run.assume(Formula.or(Formula.eq(run.counter(), Term.ZERO), Formula.and(passed)));
    }
  }

  /**
   * If every finished iteration has passed {@code step * (counter - end) != 0}, the counter has not
   * got beyond that end, unless it started there.
   */
  private Formula notPast(Formula.Atom passed) {
    Term step = passed.term().slope(counter);
    Term ahead =
        passed.relation() != Formula.Relation.NON_ZERO
                || step.equals(Term.ZERO)
                || step.mentions(symbol -> symbol == counter)
            ? null
            : passed.term().dividedBy(step);
    if (ahead == null) {
      return Formula.TRUE;
    }
    Term end = run.counter().minus(ahead);
    return Formula.or(Formula.lt(end, Term.ZERO), Formula.lt(run.counter(), end), passed.not());
  }

  /**
   * Finds the pairs of references that differ in every iteration, as two buffers do that swap
   * roles: the most that differ at first, and again in the next iteration if they all do in this
   * one.
   */
  private void separate() {
    List<LoopSummary.Variable> references =
        run.variables().stream()
            .filter(variable -> variable.current() instanceof Ref && !variable.isInduction())
            .toList();
    if (references.size() < 2) {
      return;
    }
    AliasTest aliasing = table.aliasing();
    for (LoopSummary.Variable a : references) {
      ((Ref) a.current())
          .keepApart(
              references.stream()
                  .filter(b -> !aliasing.mayAlias((Ref) a.initial(), (Ref) b.initial()))
                  .map(b -> (Ref) b.current())
                  .toList());
    }
    for (boolean shrunk = true; shrunk; ) {
      shrunk = false;
      for (LoopSummary.Variable a : references) {
        Ref current = (Ref) a.current();
        List<Ref> kept =
            current.apart().stream()
                .filter(b -> !aliasing.mayAlias((Ref) a.next(), Objects.requireNonNull(b.next())))
                .toList();
        shrunk |= kept.size() < current.apart().size();
        current.keepApart(kept);
      }
    }
  }

  /** Solves a number if each iteration adds the same to it, and tells whether it does. */
  boolean step(HeapView view, Value initial, Value current, Value next, Type type) {
    Term value = ((Value.Scalar) current).term();
    Term step = view.term(((Value.Scalar) next).term()).minus(value);
    boolean wide = type == Type.Primitive.INT || type == Type.Primitive.LONG;
    if (SymbolicValue.birth(step) >= run.start()
        || !(wide || step.equals(Term.ZERO))
        || step.degree() >= 3) {
      return false;
    }
    SymbolicValue.of(Objects.requireNonNull(value.asSymbol()))
        .solve(((Value.Scalar) initial).term().plus(step.times(run.counter())));
    return true;
  }

  /** Where a reference is after so many iterations, if each follows the same unchanged links. */
  @Nullable Ref walk(Ref current, Ref initial, Ref next, ModSet writes) {
    List<Field> word = new ArrayList<>();
    Ref at = next;
    while (at.shape() instanceof Ref.Held held
        && held.place() instanceof AccessPath.Member link
        && !writes.mayWrite(link.field())
        && held.version().time() <= run.start()) {
      word.add(0, link.field());
      at = link.base();
    }
    if (at != current) {
      return null;
    }
    MemoryVersion version =
        new LoadResolver(table).version(initial, new LinkedHashSet<>(word), run.entry().memory());
    return word.isEmpty()
        ? initial
        : table.reach(
            new Ref.Reach(initial, List.of(word), version, run.counter()), current, run.start());
  }

  /** The counter's value when the only way out is taken, where the test is linear in it. */
  private @Nullable Term trips() {
    if (run.jumps().size() != 1
        || !run.jumps().get(0).isLoopTest()
        || !(new HeapView(table).formula(run.jumps().get(0).test()) instanceof Formula.Atom atom)
        || atom.relation() != Formula.Relation.NON_NEGATIVE) {
      return null;
    }
    // The loop ends at the first count with step * count >= distance.
    long step = atom.term().coefficient(counter);
    Term distance = run.counter().times(step).minus(atom.term());
    if (step <= 0 || SymbolicValue.birth(distance) >= run.start()) {
      return null;
    }
    TermArithmetic arithmetic = new TermArithmetic(table);
    Term rounded =
        step == 1
            ? distance
            : arithmetic.apply(
                Operator.FLOOR_DIVIDE, Type.Primitive.INT, distance.plus(step - 1), Term.of(step));
    return arithmetic.apply(Operator.MAX, Type.Primitive.INT, Term.ZERO, rounded);
  }

  /** Adds what is known of the finished loop to the exits of the block around it. */
  List<StateMerger.Arm> leave(
      List<StateMerger.Arm> exits, List<Event> events, ExpressionEvaluator clock) {
    List<StateMerger.Arm> left = new ArrayList<>();
    for (StateMerger.Arm exit : exits) {
      if (run.jumps().stream().noneMatch(jump -> jump.point().facts() == exit.facts())) {
        left.add(exit);
        continue;
      }
      BitSet ran = (BitSet) exit.ran().clone();
      for (int i = events.size() - 1; i >= 0 && events.get(i).time() >= run.start(); i--) {
        ran.set(i, run.contains(events.get(i).time()) || ran.get(i));
      }
      Term trips = trips();
      left.add(
          trips == null
              ? new StateMerger.Arm(exit.facts(), exit.memory(), ran, exit.values())
              : new StateMerger.Arm(
                  exit.facts().and(Formula.eq(run.counter(), trips)),
                  filled(exit.memory(), trips, clock),
                  ran,
                  exit.values().stream().map(value -> atExit(value, trips)).toList()));
    }
    return left;
  }

  private Value atExit(Value value, Term trips) {
    if (value instanceof Value.Scalar scalar) {
      Term closed = new HeapView(table).term(scalar.term());
      if (!closed.mentions(
          symbol -> symbol != counter && SymbolicValue.of(symbol).birth() >= run.start())) {
        return new Value.Scalar(closed.substitute(symbol -> symbol == counter ? trips : null));
      }
    }
    return value;
  }

  /** Notes the runs of elements that the loop has certainly written, one in each iteration. */
  private MemoryVersion filled(MemoryVersion after, Term trips, ExpressionEvaluator clock) {
    ProgramPoint back = run.backEdge();
    HeapView view = new HeapView(table);
    MemoryVersion memory = after;
    for (MemoryVersion at = back == null ? MemoryVersion.ENTRY : back.memory();
        at.time() > run.start();
        at = at.previous()) {
      if (at.change() instanceof MemoryVersion.Stored stored
          && view.place(stored.place()) instanceof AccessPath.Element element
          && element.base().birth() < run.start()) {
        long step = element.index().coefficient(counter);
        Term first = element.index().minus(run.counter().times(step));
        if (Math.abs(step) == 1 && SymbolicValue.birth(first) < run.start()) {
          Term from = step > 0 ? first : first.minus(trips).plus(1);
          memory =
              memory.then(
                  clock.tick(),
                  new MemoryVersion.Filled(
                      new AccessPath.Element(element.base(), from, element.container()),
                      from.plus(trips)),
                  run.loop());
        }
      }
    }
    return memory;
  }
}
