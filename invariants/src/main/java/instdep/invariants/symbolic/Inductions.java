package instdep.invariants.symbolic;

import instdep.invariants.heap.Writes;
import instdep.invariants.logic.Formula;
import instdep.invariants.logic.Symbol;
import instdep.invariants.logic.Term;
import instdep.invariants.symbolic.Quantity.Operator;
import instdep.model.Field;
import instdep.model.Stmt;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the closed forms of one loop's variables, and its number of iterations. */
final class Inductions {
  private final SymbolTable table;
  private final LoopRun run;
  private final Symbol counter;

  Inductions(SymbolTable table, LoopRun run) {
    this.table = table;
    this.run = run;
    this.counter = Objects.requireNonNull(run.counter().asSymbol());
  }

  /** Solves the variables that step by a fixed amount or follow fixed links. */
  void solve(Writes writes, Facts head) {
    for (LoopRun.Variable variable : run.variables()) {
      if (variable.current() instanceof Ref current) {
        current.carry(
            (Ref) variable.next(),
            walk(current, (Ref) variable.initial(), (Ref) variable.next(), writes));
      }
    }
    // A step may be fixed only once another variable is solved, as in an inner loop from i to i +
    // n.
    for (boolean progress = true; progress; ) {
      progress = false;
      View view = new View(table);
      for (LoopRun.Variable variable : run.variables()) {
        Type type = variable.parameter().variable().type();
        if (variable.current() instanceof Value.Scalar current && !variable.isInduction()) {
          Term step = view.term(((Value.Scalar) variable.next()).term()).minus(current.term());
          boolean wide = type == Type.Primitive.INT || type == Type.Primitive.LONG;
          if (Quantity.birth(step) < run.start()
              && (wide || step.equals(Term.ZERO))
              && step.degree() < 3) {
            Quantity.of(Objects.requireNonNull(current.term().asSymbol()))
                .solve(((Value.Scalar) variable.initial()).term().plus(step.times(run.counter())));
            progress = true;
          }
        }
      }
    }
    Point back = run.backEdge();
    if (back == null) {
      run.assume(Formula.eq(run.counter(), Term.ZERO));
    } else if (trips() == null || run.loop().kind() == Stmt.Loop.Kind.DO) {
      List<Formula> passed = new ArrayList<>();
      for (Formula fact :
          new View(table).formulas(back.facts().since(head, inner -> Formula.TRUE))) {
        if (fact instanceof Formula.Atom
            && !fact.mentions(
                symbol -> symbol != counter && Quantity.of(symbol).birth() >= run.start())) {
          passed.add(fact.substitute(symbol -> symbol == counter ? run.counter().plus(-1) : null));
        }
      }
      run.assume(Formula.or(Formula.eq(run.counter(), Term.ZERO), Formula.and(passed)));
    }
  }

  private @Nullable Ref walk(Ref current, Ref initial, Ref next, Writes writes) {
    List<Field> word = new ArrayList<>();
    Ref at = next;
    while (at.shape() instanceof Ref.Held held
        && held.place() instanceof Place.Member link
        && !writes.mayWrite(link.field())
        && held.version().time() <= run.start()) {
      word.add(0, link.field());
      at = link.base();
    }
    if (at != current) {
      return null;
    }
    Memory version =
        new Loader(table).version(initial, new LinkedHashSet<>(word), run.entry().memory());
    return word.isEmpty()
        ? initial
        : table.reach(
            new Ref.Reach(initial, List.of(word), version, run.counter()), current, run.start());
  }

  /** The counter's value when the only way out is taken, where the test is linear in it. */
  private @Nullable Term trips() {
    if (run.jumps().size() != 1
        || !run.jumps().get(0).isLoopTest()
        || !(new View(table).formula(run.jumps().get(0).test()) instanceof Formula.Atom atom)
        || atom.relation() != Formula.Relation.NON_NEGATIVE) {
      return null;
    }
    // The loop ends at the first count with step * count >= distance.
    long step = atom.term().coefficient(counter);
    Term distance = run.counter().times(step).minus(atom.term());
    if (step <= 0 || Quantity.birth(distance) >= run.start()) {
      return null;
    }
    Arithmetic arithmetic = new Arithmetic(table);
    Term rounded =
        step == 1
            ? distance
            : arithmetic.apply(
                Operator.FLOOR_DIVIDE, Type.Primitive.INT, distance.plus(step - 1), Term.of(step));
    return arithmetic.apply(Operator.MAX, Type.Primitive.INT, Term.ZERO, rounded);
  }

  /** Adds what is known of the finished loop to the exits of the block around it. */
  List<Merger.Arm> leave(List<Merger.Arm> exits, List<Event> events, Expressions clock) {
    List<Merger.Arm> left = new ArrayList<>();
    for (Merger.Arm exit : exits) {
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
              ? new Merger.Arm(exit.facts(), exit.memory(), ran, exit.values())
              : new Merger.Arm(
                  exit.facts().and(Formula.eq(run.counter(), trips)),
                  filled(exit.memory(), trips, clock),
                  ran,
                  exit.values().stream().map(value -> atExit(value, trips)).toList()));
    }
    return left;
  }

  private Value atExit(Value value, Term trips) {
    if (value instanceof Value.Scalar scalar) {
      Term closed = new View(table).term(scalar.term());
      if (!closed.mentions(
          symbol -> symbol != counter && Quantity.of(symbol).birth() >= run.start())) {
        return new Value.Scalar(closed.substitute(symbol -> symbol == counter ? trips : null));
      }
    }
    return value;
  }

  /** Notes the runs of elements that the loop has certainly written, one in each iteration. */
  private Memory filled(Memory after, Term trips, Expressions clock) {
    Point back = run.backEdge();
    View view = new View(table);
    Memory memory = after;
    for (Memory at = back == null ? Memory.ENTRY : back.memory();
        at.time() > run.start();
        at = at.previous()) {
      if (at.change() instanceof Memory.Stored stored
          && view.place(stored.place()) instanceof Place.Element element
          && element.base().birth() < run.start()) {
        long step = element.index().coefficient(counter);
        Term first = element.index().minus(run.counter().times(step));
        if (Math.abs(step) == 1 && Quantity.birth(first) < run.start()) {
          Term from = step > 0 ? first : first.minus(trips).plus(1);
          memory =
              memory.then(
                  clock.tick(),
                  new Memory.Filled(
                      new Place.Element(element.base(), from, element.container()),
                      from.plus(trips)),
                  run.loop());
        }
      }
    }
    return memory;
  }
}
