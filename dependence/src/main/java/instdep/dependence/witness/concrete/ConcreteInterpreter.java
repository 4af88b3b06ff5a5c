package instdep.dependence.witness.concrete;

import instdep.dependence.witness.concrete.InputChoices.Lean;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs a root of the model once, and records what happens while one procedure is active. All that
 * is recorded happens in a real run of the program on some inputs.
 *
 * <p>A test on a lost value is not decided. The smallest construct around it that no jump leaves is
 * <i>skipped</i>: its results and all that it may write are lost, and the run goes on behind it. So
 * is a call or a loop that uses up its share of the steps. Skipped code is taken to end normally,
 * unless a handler is there to go on otherwise: its {@code try} is then skipped once the body ends.
 */
@SuppressWarnings("ReferenceEquality") // Statements are told apart by identity.
public final class ConcreteInterpreter {
  private static final int MAX_DEPTH = 96;

  /** No call or loop gets fewer steps, if that many are left. */
  private static final int LEAST_SHARE = 400;

  private static final int RETURN = -1;
  private static final Jump SKIP = new Jump(-2, List.of(), List.of());

  private final CodeIndex code;
  private final Steering steering;
  private final InputChoices choices;
  private final Recording recording;
  private final InputObjects inputs;
  private final ConcreteMemory memory;
  private final ConcreteEvaluator evaluator;
  private final BranchDecider branches;
  private final long allowance;
  private final boolean isShared;
  private long steps;
  private long deadline;

  /** The steps of code that ran as if before the root, which count against no share. */
  private long earlierSteps;

  private int earlierDepth;
  private int watching;
  private int openTries;
  private @Nullable Locals current;

  /**
   * What to run.
   *
   * @param watched the procedure during whose activations accesses are recorded
   * @param steps about how many statements may be executed
   * @param isShared whether a call or a loop gets only a share of the steps that are left
   */
  public record Plan(
      Procedure root,
      Procedure watched,
      Steering steering,
      InputChoices choices,
      long steps,
      boolean isShared) {}

  /** Control on its way to the end of a block, or of the procedure. */
  private record Jump(int block, List<Datum> values, List<LocalFlow.Definition> definitions) {}

  private ConcreteInterpreter(CodeIndex code, Plan plan) {
    this.code = code;
    this.steering = plan.steering();
    this.choices = plan.choices();
    this.allowance = plan.steps();
    this.isShared = plan.isShared();
    this.deadline = allowance;
    this.recording = new Recording(plan.watched());
    this.inputs = new InputObjects(code, choices, new Prologue(), CodeIndex.isMain(plan.root()));
    this.memory = new ConcreteMemory(code, choices, inputs, this::touched);
    this.evaluator = new ConcreteEvaluator(code, choices, inputs, memory);
    this.branches = new BranchDecider(code, steering, choices, inputs, evaluator);
  }

  /** Runs the plan. The same plan gives the same recording. */
  public static Recording run(CodeIndex code, Plan plan) {
    ConcreteInterpreter interpreter = new ConcreteInterpreter(code, plan);
    List<Datum> arguments = new ArrayList<>();
    for (Var parameter : plan.root().parameters()) {
      arguments.add(LazyInput.of(InputChoices.parameter(arguments.size()), parameter.type(), 0));
    }
    try {
      interpreter.start(plan.root(), arguments);
    } catch (Thrown thrown) {
      interpreter.recording.failed(thrown.position);
    }
    interpreter.recording.spent(interpreter.steps + interpreter.earlierSteps);
    return interpreter.recording;
  }

  private void start(Procedure root, List<Datum> arguments) {
    if (root.kind() == Procedure.Kind.CLASS_INITIALIZER) {
      inputs.starts(root.owner().name());
    } else if (root.kind() == Procedure.Kind.CONSTRUCTOR) {
      arguments.set(0, new HeapObject(root.owner(), null, 0));
      ((HeapObject) arguments.get(0)).hasUnseenCreator = true;
    } else if (!root.isStatic() && !arguments.isEmpty()) {
      ((LazyInput) arguments.get(0)).isNotNull = true;
      ((LazyInput) arguments.get(0)).receiverOf = root;
    }
    activate(root, arguments);
  }

  /** Builds inputs and initializes classes, unseen and with steps of its own. */
  private final class Prologue implements InputObjects.Earlier {
    @Override
    public Datum call(Procedure procedure, List<Datum> arguments) {
      long before = steps;
      long limit = deadline;
      deadline = steps + (allowance - earlierSteps) / 4;
      earlierDepth++;
      try {
        Datum result = activate(procedure, arguments);
        if (result == null) {
          memory.lose(code.heap().writes(procedure));
          abandon(procedure, arguments);
        }
        return result == null ? Datum.LOST : result;
      } finally {
        earlierDepth--;
        earlierSteps += steps - before;
        steps = before;
        deadline = limit;
      }
    }

    @Override
    public Datum staticField(Field field) {
      return memory.staticField(field);
    }
  }

  private void touched(Cell cell, boolean write) {
    steps++;
    if (watching > 0 && earlierDepth == 0 && current != null) {
      recording.touched(current.position(), cell, write);
    }
  }

  /** The procedure's result, or null if its rest was skipped. */
  private @Nullable Datum activate(Procedure procedure, List<Datum> arguments) {
    Locals caller = current;
    if (caller == null || caller.procedure.owner() != procedure.owner()) {
      inputs.initialize(procedure.owner().name());
    }
    Locals locals = new Locals(procedure, arguments, caller);
    boolean watched = earlierDepth == 0 && procedure == recording.watched();
    if (watched) {
      locals.flow = new LocalFlow(locals, recording);
      watching++;
    }
    current = locals;
    try {
      Jump end = locals.depth > MAX_DEPTH ? SKIP : run(procedure.body(), locals);
      if (end == SKIP
          && locals.isRecursive
          && mayNeverEnd(locals, Objects.requireNonNull(caller))) {
        throw Thrown.halt();
      }
      return end == SKIP
          ? null
          : end == null || end.values().isEmpty() ? Datum.LOST : end.values().get(0);
    } catch (Thrown thrown) {
      if (thrown.position == null && earlierDepth == 0 && locals.depth <= MAX_DEPTH) {
        thrown.position = locals.position();
      }
      throw thrown;
    } finally {
      current = caller;
      watching -= watched ? 1 : 0;
    }
  }

  /** Whether a recursion that ran out of steps stands still, or was sent astray by our inputs. */
  private boolean mayNeverEnd(Locals locals, Locals caller) {
    if (steps <= deadline && locals.depth <= MAX_DEPTH) {
      return false;
    }
    long taint = 0;
    for (Datum argument : locals.arguments) {
      taint |= LazyInput.known(argument) instanceof Datum.Whole whole ? whole.taint() : 0;
    }
    choices.blame(taint, 0);
    return taint != 0 || locals.arguments.equals(caller.arguments);
  }

  /** Loses what a constructor or a class initializer that did not get to its end was to set. */
  private void abandon(Procedure procedure, List<Datum> arguments) {
    if (procedure.kind() == Procedure.Kind.CLASS_INITIALIZER) {
      memory.loseStatics(procedure.owner().name());
    } else if (procedure.kind() != Procedure.Kind.METHOD
        && procedure.kind() != Procedure.Kind.LAMBDA
        && arguments.get(0) instanceof HeapObject object) {
      memory.lose(object);
    }
  }

  private @Nullable Jump run(List<Stmt> statements, Locals locals) {
    for (int i = 0, count = statements.size(); i < count; i++) {
      Stmt statement = statements.get(i);
      locals.moveTo(statement);
      if (++steps > deadline || recording.isFull()) {
        recording.cutShort();
        return SKIP;
      }
      Jump jump = execute(statement, locals);
      if (jump == SKIP && !code.construct(statement).isLeft()) {
        skip(statement, locals);
      } else if (jump != null) {
        return jump;
      }
    }
    return null;
  }

  private void skip(Stmt statement, Locals locals) {
    memory.doubts++;
    memory.lose(code.construct(statement).writes());
    for (Var result : statement instanceof Stmt.Block block ? block.results() : List.<Var>of()) {
      locals.bind(result, Datum.LOST);
      if (locals.flow != null) {
        locals.flow.lose(result);
      }
    }
  }

  private @Nullable Jump execute(Stmt statement, Locals locals) {
    // Tests for a class come first: those for an interface cost several times as much.
    if (statement instanceof Stmt.Let let) {
      return complete(let, let.result(), evaluator.value(let.value(), locals), locals);
    } else if (statement instanceof Stmt.Load load) {
      List<Datum> operands = evaluator.values(load.operands(), locals);
      evaluator.makeSingle(operands);
      Datum value = memory.load(load.location(), operands, load.result().type());
      return complete(load, load.result(), value, locals);
    } else if (statement instanceof Stmt.Call call) {
      Datum value = call(call, evaluator.values(call.arguments(), locals), locals);
      return complete(call, call.result(), value, locals);
    } else if (statement instanceof Stmt.If test) {
      return branch(test, locals);
    } else if (statement instanceof Stmt.Block block) {
      Position.Scope scope = locals.scope;
      Jump jump = run(block.body(), locals);
      locals.scope = scope;
      if (jump == null || jump.block() != block.id()) {
        return jump;
      }
      arrive(block.results(), jump, locals);
      locals.endScope(scope, block.span());
      return null;
    } else if (statement instanceof Stmt.Loop loop) {
      return repeat(loop, locals);
    } else if (statement instanceof Stmt.Try attempt) {
      return attempt(attempt, locals);
    } else if (statement instanceof Stmt.Exit exit) {
      finish(exit, locals, 0);
      return handOn(exit.block(), exit.operands(), locals);
    } else if (statement instanceof Stmt.Leaf leaf) {
      return complete(leaf, leaf.result(), leaf(leaf, locals), locals);
    }
    List<Datum> operands = evaluator.values(statement.operands(), locals);
    finish(statement, locals, 0);
    if (statement instanceof Stmt.Throw) {
      throw new Thrown(operands.get(0));
    }
    return new Jump(RETURN, operands, List.of());
  }

  /** Ends a statement that control falls through. */
  private @Nullable Jump complete(
      Stmt statement, @Nullable Var result, Datum value, Locals locals) {
    finish(statement, locals, 0);
    if (result != null) {
      memory.doubts += value instanceof Datum.Lost lost && lost.taint() == 0 ? 1 : 0;
      locals.bind(result, value);
    }
    return null;
  }

  private static void finish(Stmt statement, Locals locals, long taint) {
    if (locals.flow != null) {
      locals.flow.finish(statement, taint);
    }
  }

  private Jump handOn(int block, List<Expr> operands, Locals locals) {
    List<Datum> values = new ArrayList<>(operands.size());
    List<LocalFlow.Definition> definitions = locals.flow == null ? List.of() : new ArrayList<>();
    for (Expr operand : operands) {
      values.add(
          operand instanceof Var kept ? locals.peek(kept) : evaluator.value(operand, locals));
      if (locals.flow != null) {
        definitions.add(locals.flow.handedOn(operand));
      }
    }
    return new Jump(block, values, definitions);
  }

  private static void arrive(List<Var> variables, Jump jump, Locals locals) {
    for (int i = 0; i < variables.size(); i++) {
      locals.bind(variables.get(i), jump.values().get(i));
      if (locals.flow != null) {
        locals.flow.define(variables.get(i), jump.definitions().get(i));
      }
    }
  }

  private @Nullable Jump branch(Stmt.If test, Locals locals) {
    Datum outcome = branches.decide(test, locals);
    finish(test, locals, outcome.taint());
    if (!(outcome instanceof Datum.Whole whole)) {
      return SKIP;
    }
    List<Stmt> body = (whole.value() != 0 ? test.whenTrue() : test.whenFalse()).body();
    if (openTries == 0 && branches.onlyThrows(body, earlierDepth == 0)) {
      throw new Thrown(Datum.LOST);
    }
    Position.Scope scope = locals.scope;
    Jump jump = run(body, locals);
    locals.scope = scope;
    return jump;
  }

  /** Starts the share of steps of a call or a loop, and gives the deadline to go back to. */
  private long share(Stmt statement, Locals locals) {
    long limit = deadline;
    if (isShared && (locals.isRecursive || !steering.isUnbounded(statement))) {
      long left = limit - steps;
      deadline = Math.min(limit, steps + Math.max(LEAST_SHARE, left / (watching > 0 ? 3 : 2)));
    }
    return limit;
  }

  private Jump repeat(Stmt.Loop loop, Locals locals) {
    List<Var> variables = new ArrayList<>();
    List<Expr> initial = new ArrayList<>();
    List<Expr> next = new ArrayList<>();
    for (Stmt.Loop.Parameter parameter : loop.parameters()) {
      variables.add(parameter.variable());
      initial.add(parameter.initial());
      next.add(parameter.next());
    }
    Position.Iteration outer = locals.iteration;
    Position.Scope scope = locals.scope;
    Jump values = handOn(0, initial, locals);
    long limit = share(loop, locals);
    try {
      long stalled = 0;
      for (long count = 0; ; count++) {
        locals.iteration = new Position.Iteration(outer, loop, count, scope);
        locals.scope = scope;
        arrive(variables, values, locals);
        Jump jump = ++steps > deadline ? SKIP : run(loop.body(), locals);
        if (jump == SKIP && steps > deadline && stalled > 0 && stalled == count) {
          // No variable has changed since the first iteration, as with a step of zero.
          choices.blame(
              values.values().stream().mapToLong(Datum::taint).reduce(0, (a, b) -> a | b), 1);
          throw Thrown.halt();
        } else if (jump != null) {
          return jump;
        }
        locals.moveTo(loop);
        Jump after = handOn(0, next, locals);
        stalled += isStalled(values.values(), after.values()) ? 1 : 0;
        values = after;
      }
    } catch (Thrown thrown) {
      thrown.position =
          thrown.position == null && earlierDepth == 0 ? locals.position() : thrown.position;
      throw thrown;
    } finally {
      locals.iteration = outer;
      deadline = limit;
    }
  }

  private static boolean isStalled(List<Datum> before, List<Datum> after) {
    for (int i = 0; i < before.size(); i++) {
      if (LazyInput.known(before.get(i)) instanceof Datum.Whole a
          && after.get(i) instanceof Datum.Whole b
          && b.taint() != 0
          && a.value() == b.value()) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Jump attempt(Stmt.Try attempt, Locals locals) {
    int start = locals.now();
    Position.Scope scope = locals.scope;
    int doubts = memory.doubts + branches.doubts;
    try {
      Jump end = runGuarded(attempt.body(), locals);
      return memory.doubts + branches.doubts > doubts && recovers(attempt) ? SKIP : end;
    } catch (Thrown thrown) {
      Datum exception = thrown.exception;
      if (exception == null) {
        throw thrown;
      } else if (!(exception instanceof HeapObject object)) {
        return SKIP;
      } else {
        for (Stmt.Try.Handler handler : attempt.handlers()) {
          if (handler.caught().stream()
              .anyMatch(type -> code.hierarchy().maybeSubtype(object.type, type))) {
            locals.scope = scope;
            for (Stmt.Try.Merge merge : attempt.merges()) {
              Jump merged = handOn(0, List.of(locals.latest(merge.candidates(), start)), locals);
              arrive(List.of(merge.variable()), merged, locals);
            }
            locals.bind(handler.exception(), object);
            return run(handler.branch().body(), locals);
          }
        }
      }
      throw thrown;
    }
  }

  private @Nullable Jump runGuarded(List<Stmt> body, Locals locals) {
    openTries++;
    try {
      return run(body, locals);
    } finally {
      openTries--;
    }
  }

  private static boolean recovers(Stmt.Try attempt) {
    return attempt.handlers().stream()
        .anyMatch(
            handler ->
                !handler.rethrows()
                    && !(Steering.last(handler.branch().body()) instanceof Stmt.Throw));
  }

  private Datum leaf(Stmt.Leaf leaf, Locals locals) {
    if (leaf instanceof Stmt.NewArray table && table.elements().size() > deadline - steps) {
      recording.cutShort();
      HeapObject array =
          memory.allocate(
              table.result().type(), List.of(new Datum.Whole(table.elements().size(), 0)));
      memory.lose(array);
      return array;
    }
    if (leaf instanceof Stmt.NewArray created && !code.table(created).isEmpty()) {
      HeapObject array =
          memory.allocate(created.result().type(), evaluator.values(created.lengths(), locals));
      array.table = code.table(created);
      steps += created.lengths().size() + array.table.size();
      return array;
    }
    List<Datum> operands = evaluator.values(leaf.operands(), locals);
    if (leaf instanceof Stmt.Store store) {
      if (!memory.store(store.location(), operands)) {
        skip(store, locals);
      }
    } else if (leaf instanceof Stmt.New created) {
      return memory.allocate(created.result().type(), List.of());
    } else if (leaf instanceof Stmt.NewArray created) {
      int dimensions = created.lengths().size();
      List<Datum> lengths = new ArrayList<>(operands.subList(0, dimensions));
      lengths.replaceAll(length -> inputs.force(length, Lean.LARGE));
      HeapObject array = memory.allocate(created.result().type(), lengths);
      for (int i = dimensions; i < operands.size(); i++) {
        memory.write(array.cell((long) i - dimensions), operands.get(i));
      }
      steps += operands.size();
      return array;
    } else if (leaf instanceof Stmt.Opaque) {
      memory.doubts++;
      operands.forEach(this::escape);
    }
    return Datum.LOST;
  }

  /** Code that is not understood changes the objects that it is given, and runs their closures. */
  private void escape(Datum operand) {
    if (inputs.force(operand, Lean.ANY) instanceof HeapObject object) {
      code.closureBodies(object.type).forEach(body -> memory.lose(code.heap().writes(body)));
      if (!code.hierarchy().isDeclared(object.type) || object.type instanceof Type.Array) {
        memory.lose(object);
      }
    }
  }

  private Datum call(Stmt.Call call, List<Datum> arguments, Locals locals) {
    for (Datum argument : arguments) {
      if (argument instanceof Datum.Range range && range.elements().isEmpty()) {
        // A library would make the call on an element, and there is none.
        return Datum.LOST;
      }
    }
    evaluator.makeSingle(arguments);
    Procedure target =
        call.targets().size() == 1 && call.foreign() == null
            ? code.program().procedure(call.targets().get(0))
            : null;
    if (call.origin() == Stmt.Call.Origin.INITIALIZER
        && (target == null || !inputs.starts(target.owner().name()))) {
      return Datum.LOST;
    } else if (call.virtual() || (call.foreign() != null && !arguments.isEmpty())) {
      HeapObject receiver = memory.dereference(arguments.get(0));
      if (!(LazyInput.known(arguments.get(0)) instanceof Datum.Lost)) {
        target = receiver == null ? null : code.target(call, receiver.type);
        if (target == null && call.foreign() != null) {
          arguments.replaceAll(LazyInput::known);
          Type type = call.result() == null ? Type.OBJECT : call.result().type();
          return receiver != null && receiver.input != null
              ? evaluator.unknown(List.of(ConcreteMemory.WORLD), type)
              : evaluator.unknown(arguments, type);
        }
      }
    }
    Datum result = null;
    if (target != null) {
      long limit = share(call, locals);
      try {
        result = activate(target, arguments);
      } finally {
        deadline = limit;
      }
    }
    if (result == null) {
      skip(call, locals);
      call.targets().forEach(id -> abandon(code.program().procedure(id), arguments));
    }
    return result == null ? Datum.LOST : result;
  }
}
