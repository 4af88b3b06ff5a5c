package instdep.invariants.symbolic;

import instdep.invariants.heap.Heap;
import instdep.invariants.heap.Writes;
import instdep.invariants.logic.Formula;
import instdep.invariants.logic.Term;
import instdep.model.Expr;
import instdep.model.Label;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Evaluates the statements of one procedure, each once. */
final class Evaluator {
  private static final int MAX_KNOWN_ELEMENTS = 8;

  private final Procedure procedure;
  private final SymbolTable table;
  private final Loader loader;
  private final Function<Procedure, Outcome> outcomes;
  private final Predicate<String> trusted;
  private final IndexVariables indexVariables;
  private final Expressions expressions;
  private final Merger merger;
  private final List<Event> events = new ArrayList<>();
  private final List<LoopRun> loops = new ArrayList<>();
  private final List<Trace.Return> returns = new ArrayList<>();
  private final Map<Integer, OpenBlock> blocks = new HashMap<>();

  private Facts facts = Facts.NONE;
  private Memory memory = Memory.ENTRY;
  private BitSet ran = new BitSet();
  private @Nullable LoopRun loop;
  private List<Var> scope = List.of();
  private boolean caught;
  private boolean doomed;
  private Formula lastTest = Formula.TRUE;

  /** The start of the outermost block that a jump has gone to the end of; 0 for the procedure. */
  private int furthestJump = Integer.MAX_VALUE;

  private record OpenBlock(int start, List<Var> results, List<Merger.Arm> exits) {}

  /** Prepares an evaluation in which the {@code trusted} callbacks write nothing. */
  Evaluator(
      Procedure procedure,
      SymbolTable table,
      Function<Procedure, Outcome> outcomes,
      Predicate<String> trusted) {
    this.procedure = procedure;
    this.table = table;
    this.loader = new Loader(table);
    this.outcomes = outcomes;
    this.trusted = trusted;
    this.indexVariables =
        new IndexVariables(
            procedure,
            (call, index) ->
                call.arguments().get(index).type().isIntegral()
                    && table.heap().targets(call).stream()
                        .anyMatch(target -> outcomes.apply(target).indexParameters().test(index)));
    this.expressions = new Expressions(table, procedure, indexVariables);
    this.merger = new Merger(table, expressions, indexVariables);
  }

  Trace evaluate() {
    for (int i = 0; i < procedure.parameters().size(); i++) {
      Var parameter = procedure.parameters().get(i);
      bind(
          parameter,
          parameter.type().isReference()
              ? table.reference(
                  new Ref.Parameter(i),
                  parameter.name(),
                  parameter.type(),
                  table.heap().referents(parameter),
                  0)
              : new Value.Scalar(
                  Term.of(
                      table.quantity(
                          parameter.name(), new Quantity.Parameter(i), parameter.type(), 0))));
    }
    if (run(procedure.body())) {
      returns.add(new Trace.Return(point(), null));
    }
    returns.removeIf(exit -> exit.point().facts().isDead());
    return new Trace(
        procedure,
        table,
        expressions.values(),
        events,
        loops,
        returns,
        Formula.TRUE,
        indexVariables);
  }

  private Point point() {
    return new Point(expressions.tick(), facts, memory, loop, scope, caught, doomed);
  }

  private void bind(Var variable, Value value) {
    expressions.bind(variable, value);
    if (!variable.isTemporary()) {
      List<Var> locals = new ArrayList<>(scope);
      locals.removeIf(local -> local.name().equals(variable.name()));
      locals.add(variable);
      scope = locals;
      if (value instanceof Ref reference) {
        reference.christen(variable.name());
      }
    }
  }

  /** Runs a list of statements, and tells whether its end can be reached. */
  private boolean run(List<Stmt> statements) {
    boolean completes = true;
    boolean wasDoomed = doomed;
    int doom = caught || doomed ? statements.size() : Throws.leadUp(statements);
    for (int i = 0; i < statements.size(); i++) {
      if (!completes) {
        facts = facts.and(Formula.FALSE);
      }
      doomed = wasDoomed || i >= doom;
      completes &= run(statements.get(i));
    }
    doomed = wasDoomed;
    return completes;
  }

  private boolean run(Stmt statement) {
    if (statement instanceof Stmt.Leaf leaf) {
      leaf(leaf);
      return true;
    } else if (statement instanceof Stmt.If branch) {
      return branch(branch);
    } else if (statement instanceof Stmt.Block block) {
      block(block);
      return true;
    } else if (statement instanceof Stmt.Try attempt) {
      return attempt(attempt);
    } else if (statement instanceof Stmt.Loop repeat) {
      loop(repeat);
    } else if (statement instanceof Stmt.Exit exit) {
      OpenBlock target = Objects.requireNonNull(blocks.get(exit.block()));
      List<Value> values = new ArrayList<>();
      for (int i = 0; i < exit.operands().size(); i++) {
        values.add(expressions.value(exit.operands().get(i), target.results().get(i).type()));
      }
      target.exits().add(arm(values));
      jump(exit, target.start());
    } else if (statement instanceof Stmt.Return exit) {
      Expr value = exit.value();
      Value result = value == null ? null : expressions.value(value, procedure.returnType());
      returns.add(new Trace.Return(point(), result));
      jump(exit, 0);
    } else {
      furthestJump = 0;
    }
    return false;
  }

  private void jump(Stmt statement, int target) {
    furthestJump = Math.min(furthestJump, target);
    Point point = point();
    for (LoopRun left = loop; left != null && left.start() > target; left = left.entry().loop()) {
      left.add(new LoopRun.Jump(statement, point, lastTest));
    }
  }

  private void leaf(Stmt.Leaf leaf) {
    if (leaf instanceof Stmt.Let let) {
      bind(let.result(), expressions.value(let.value(), let.result().type()));
    } else if (leaf instanceof Stmt.Load load) {
      Place place = touch(load, load.location(), null).place();
      Value value =
          load.location() instanceof Location.Slice && !place.type().isReference()
              ? null
              : loader.load(place, memory);
      bind(
          load.result(),
          value != null && (value instanceof Ref) == load.result().type().isReference()
              ? value
              : expressions.unknown(load.result()));
    } else if (leaf instanceof Stmt.Store store) {
      Event.Touch touch = touch(store, store.location(), store.value());
      if (store.location() instanceof Location.Slice slice
          && touch.place() instanceof Place.Element element) {
        change(
            new Memory.Filled(
                new Place.Element(
                    element.base(), expressions.term(slice.from()), element.container()),
                expressions.term(slice.to())),
            store);
      } else {
        change(new Memory.Stored(touch.place(), touch.stored()), store);
      }
    } else if (leaf instanceof Stmt.New allocation) {
      allocate(allocation.result(), List.of());
    } else if (leaf instanceof Stmt.NewArray allocation) {
      newArray(allocation);
    } else if (leaf instanceof Stmt.Call call) {
      call(call);
    } else {
      record(leaf, new Event.Other());
      if (leaf instanceof Stmt.Opaque) {
        change(new Memory.Clobbered(table.heap().writes(List.<Stmt>of(leaf)), null), leaf);
      }
      Var result = leaf.result();
      if (result != null) {
        bind(result, expressions.unknown(result));
      }
    }
  }

  private Event record(Stmt.Leaf statement, Event.Action action) {
    Event event = new Event(statement, action, point(), events.size(), ran);
    if (!facts.isDead()) {
      ran = (BitSet) ran.clone();
      ran.set(events.size());
      events.add(event);
    }
    return event;
  }

  private void change(Memory.Change change, Stmt cause) {
    memory = memory.then(expressions.tick(), change, cause);
  }

  private Event.Touch touch(Stmt.Leaf statement, Location location, @Nullable Expr stored) {
    Place place;
    Formula bounds = Formula.TRUE;
    if (location instanceof Location.Member member) {
      place = new Place.Member(expressions.ref(member.object()), member.field());
    } else if (location instanceof Location.Element element) {
      place =
          new Place.Element(
              expressions.ref(element.container()),
              expressions.term(element.index()),
              element.container().type());
    } else if (location instanceof Location.Slice slice) {
      Term index = table.exact("*", expressions.tick());
      Term to = expressions.term(slice.to());
      bounds =
          Formula.and(
              Formula.le(expressions.term(slice.from()), index),
              to.equals(Term.of(Integer.MAX_VALUE)) ? Formula.TRUE : Formula.lt(index, to));
      place =
          new Place.Element(expressions.ref(slice.container()), index, slice.container().type());
    } else {
      place = new Place.Static(((Location.Static) location).field());
    }
    Event.Touch touch =
        new Event.Touch(
            place, stored == null ? null : expressions.value(stored, place.type()), bounds);
    record(statement, touch);
    if (place instanceof Place.Element element
        && !place.mayBeViewed()
        && place.birth() == 0
        && !element.index().isConstant()) {
      facts =
          facts.andIncidentally(
              Formula.and(
                  Formula.le(Term.ZERO, element.index()),
                  Formula.lt(element.index(), table.length(element.base()))));
    }
    return touch;
  }

  private Ref allocate(Var variable, List<Term> lengths) {
    Ref fresh =
        table.reference(
            new Ref.Fresh(Ref.Fresh.Count.ONE, lengths),
            variable.displayName(),
            variable.type(),
            table.heap().referents(variable),
            expressions.tick());
    bind(variable, fresh);
    return fresh;
  }

  private void newArray(Stmt.NewArray allocation) {
    List<Expr> elements = allocation.elements();
    List<Term> lengths =
        allocation.lengths().isEmpty()
            ? List.of(Term.of(elements.size()))
            : allocation.lengths().stream().map(expressions::term).toList();
    facts = facts.andIncidentally(Formula.le(Term.ZERO, lengths.get(0)));
    Ref array = allocate(allocation.result(), lengths);
    for (int i = 0; i < elements.size(); i++) {
      Place place = new Place.Element(array, Term.of(i), array.type());
      if (place.type().isReference() || elements.size() <= MAX_KNOWN_ELEMENTS) {
        Value value = expressions.value(elements.get(i), place.type());
        if (value instanceof Ref reference && !reference.referents().isEmpty()) {
          record(allocation, new Event.Touch(place, value, Formula.TRUE));
        }
        boolean known = elements.size() <= MAX_KNOWN_ELEMENTS;
        if (known || i == 0) {
          change(
              known
                  ? new Memory.Stored(place, value)
                  : new Memory.Filled((Place.Element) place, lengths.get(0)),
              allocation);
        }
      }
    }
  }

  private void call(Stmt.Call call) {
    Heap heap = table.heap();
    List<Procedure> targets = heap.targets(call);
    String foreign = heap.callsForeign(call) ? call.foreign() : null;
    List<Value> arguments = new ArrayList<>();
    for (Expr argument : call.arguments()) {
      int index = arguments.size();
      boolean feedsIndex =
          targets.stream().anyMatch(target -> outcomes.apply(target).indexParameters().test(index));
      arguments.add(
          argument.type().isIntegral() && !feedsIndex
              ? new Value.Scalar(expressions.exact(argument))
              : expressions.value(argument));
    }
    Event event = record(call, new Event.Invoke(call, targets, foreign, arguments));
    Memory before = memory;

    boolean constructs =
        targets.size() == 1
            && (targets.get(0).kind() == Procedure.Kind.CONSTRUCTOR
                || targets.get(0).kind() == Procedure.Kind.INSTANCE_INITIALIZER);
    // The callee's objects are born with this change, so loads from them stop at it.
    int time = event.time();
    if (targets.size() != 1 || foreign != null || !outcomes.apply(targets.get(0)).storesOnly()) {
      memory =
          memory.then(
              time,
              new Memory.Clobbered(
                  wary(heap.writes(call), call),
                  constructs && arguments.get(0) instanceof Ref self ? self : null),
              call);
    }
    CallResult result =
        new CallResult(table, expressions, call, targets.size() == 1 && foreign == null, time);
    for (Procedure target : targets) {
      result.add(outcomes.apply(target), new Instantiation(table, loader, arguments, before, time));
    }
    facts = facts.and(result.ensures());
    result.stores().forEach(store -> change(store, call));
    Var variable = call.result();
    if (variable != null) {
      bind(
          variable,
          foreign != null || targets.isEmpty()
              ? expressions.unknown(variable)
              : result.value(variable));
    }
  }

  /** The writes, or everything if a callback that is not trusted may run. */
  private Writes wary(Writes writes, Stmt at) {
    return writes.callbacks().stream().allMatch(trusted)
        ? writes
        : table
            .heap()
            .writes(
                List.<Stmt>of(
                    new Stmt.Opaque(
                        new Label("callback", at.span()),
                        null,
                        List.of(),
                        "a callback",
                        at.span())));
  }

  private Merger.Arm arm(List<Value> values) {
    return new Merger.Arm(facts, memory, ran, values);
  }

  private void resume(Merger.Arm arm) {
    facts = arm.facts();
    memory = arm.memory();
    ran = arm.ran();
  }

  private boolean branch(Stmt.If branch) {
    Formula test = expressions.test(branch);
    for (LoopRun around = loop; around != null; around = around.entry().loop()) {
      around.guards().add(test);
    }
    Merger.Arm before = arm(List.of());
    List<Var> outer = scope;
    int jumpsBefore = furthestJump;
    furthestJump = Integer.MAX_VALUE;
    List<Merger.Arm> arms = new ArrayList<>();
    for (boolean taken : new boolean[] {true, false}) {
      resume(before);
      lastTest = taken ? test : test.not();
      facts = facts.and(lastTest);
      if (run((taken ? branch.whenTrue() : branch.whenFalse()).body())) {
        arms.add(arm(List.of()));
      }
      scope = outer;
    }
    return join(arms, List.of(), before, jumpsBefore, expressions.tick(), false);
  }

  /**
   * Continues where the arms meet; they cover all cases unless a jump went before {@code start}.
   */
  private boolean join(
      List<Merger.Arm> arms,
      List<Var> results,
      Merger.Arm before,
      int jumpsBefore,
      int start,
      boolean informative) {
    Merger.Arm merged = merger.merge(arms, results, before, furthestJump >= start && !informative);
    furthestJump = Math.min(jumpsBefore, furthestJump >= start ? Integer.MAX_VALUE : furthestJump);
    resume(merged);
    for (int i = 0; i < results.size(); i++) {
      bind(results.get(i), merged.values().get(i));
    }
    return !arms.isEmpty();
  }

  private void block(Stmt.Block block) {
    OpenBlock open = new OpenBlock(expressions.tick(), block.results(), new ArrayList<>());
    blocks.put(block.id(), open);
    Merger.Arm before = arm(List.of());
    List<Var> outer = scope;
    int jumpsBefore = furthestJump;
    int loopsBefore = loops.size();
    furthestJump = Integer.MAX_VALUE;
    if (run(block.body()) && block.results().isEmpty()) {
      open.exits().add(arm(List.of()));
    }
    scope = outer;
    List<Merger.Arm> exits = open.exits();
    boolean informative = false;
    for (LoopRun finished : loops.subList(loopsBefore, loops.size())) {
      if (finished.entry().loop() == loop) {
        exits = new Inductions(table, finished).leave(exits, events, expressions);
        // Which of its tests ended a loop is worth knowing, though one of them always does.
        informative |= finished.jumps().size() > 1;
      }
    }
    join(exits, block.results(), before, jumpsBefore, open.start(), informative);
  }

  private void loop(Stmt.Loop repeat) {
    List<Value> initial =
        repeat.parameters().stream()
            .map(parameter -> expressions.value(parameter.initial(), parameter.variable().type()))
            .toList();
    Point entry = point();
    LoopRun run =
        new LoopRun(
            repeat,
            entry,
            table.quantity(
                "#" + repeat.label(), Quantity.Free.COUNTER, Type.Primitive.INT, entry.time()));
    loops.add(run);
    loop = run;
    Writes writes = wary(table.heap().writes(repeat.body()), repeat);
    memory = memory.then(entry.time(), new Memory.Clobbered(writes, null), repeat);
    facts = facts.inside(run);
    Facts head = facts;
    List<Value> current = new ArrayList<>();
    for (int i = 0; i < initial.size(); i++) {
      Var variable = repeat.parameters().get(i).variable();
      String name = variable.isTemporary() ? "index" : variable.name();
      current.add(
          initial.get(i) instanceof Value.Scalar first
              ? new Value.Scalar(
                  Term.of(
                      table.quantity(
                          name,
                          new Quantity.Carried(run.counter(), first.term()),
                          variable.type(),
                          entry.time())))
              : table.reference(
                  new Ref.Carried((Ref) initial.get(i)),
                  name,
                  variable.type(),
                  table.heap().referents(variable),
                  entry.time()));
      bind(variable, current.get(i));
    }
    boolean repeats = run(repeat.body()) && !facts.isDead();
    for (int i = 0; i < initial.size(); i++) {
      Stmt.Loop.Parameter parameter = repeat.parameters().get(i);
      run.add(
          new LoopRun.Variable(
              parameter,
              initial.get(i),
              current.get(i),
              repeats
                  ? expressions.value(parameter.next(), parameter.variable().type())
                  : current.get(i)));
    }
    run.finish(repeats ? point() : null, expressions.tick());
    new Inductions(table, run).solve(writes, head);
    loop = entry.loop();
  }

  private boolean attempt(Stmt.Try attempt) {
    Merger.Arm before = arm(List.of());
    List<Var> outer = scope;
    boolean wasCaught = caught;
    int jumpsBefore = furthestJump;
    int firstEvent = events.size();
    furthestJump = Integer.MAX_VALUE;
    caught |= attempt.handlers().stream().anyMatch(handler -> !handler.rethrows());
    List<Merger.Arm> arms = new ArrayList<>();
    if (run(attempt.body())) {
      arms.add(arm(List.of()));
    }
    caught = wasCaught;
    BitSet interrupted = (BitSet) before.ran().clone();
    interrupted.set(firstEvent, events.size());
    Memory.Change change =
        new Memory.Clobbered(wary(table.heap().writes(attempt.body()), attempt), null);
    for (Stmt.Try.Handler handler : attempt.handlers()) {
      scope = outer;
      resume(
          new Merger.Arm(
              before.facts(),
              before.memory().then(expressions.tick(), change, attempt),
              interrupted,
              List.of()));
      attempt
          .merges()
          .forEach(merge -> bind(merge.variable(), expressions.unknown(merge.variable())));
      bind(handler.exception(), expressions.unknown(handler.exception()));
      if (run(handler.branch().body())) {
        arms.add(arm(List.of()));
      }
    }
    scope = outer;
    return join(arms, List.of(), before, jumpsBefore, expressions.tick(), false);
  }
}
