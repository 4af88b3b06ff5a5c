package instdep.dependence.witness.concrete;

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
  private final HeapStatements heap;
  private final StepCounter steps;
  private final boolean isShared;
  private int watching;
  private int openTries;
  private @Nullable Locals current;

  /**
   * What to run.
   *
   * @param watched the procedure during whose activations accesses are recorded
   * @param setbacks where the run notes how the building of its inputs went
   * @param steps about how many statements may be executed
   * @param isShared whether a call or a loop gets only a share of the steps that are left
   */
  public record Plan(
      Procedure root,
      Procedure watched,
      Steering steering,
      InputChoices choices,
      Setbacks setbacks,
      long steps,
      boolean isShared) {}

  /** Control on its way to the end of a block, or of the procedure. */
  private record Jump(int block, List<Datum> values, List<LocalFlow.Definition> definitions) {}

  private ConcreteInterpreter(CodeIndex code, Plan plan) {
    this.code = code;
    this.steering = plan.steering();
    this.choices = plan.choices();
    this.steps = new StepCounter(plan.steps());
    this.isShared = plan.isShared();
    this.recording = new Recording(plan.watched());
    this.inputs =
        new InputObjects(
            code, choices, new Prologue(), plan.setbacks(), CodeIndex.isMain(plan.root()));
    this.memory = new ConcreteMemory(code, choices, inputs, this::touched);
    this.evaluator = new ConcreteEvaluator(code, choices, inputs, memory);
    this.branches = new BranchDecider(code, steering, choices, inputs, evaluator);
    this.heap = new HeapStatements(code, inputs, memory, evaluator, steps, recording);
  }

  /** Runs the plan. The same plan gives the same recording. */
  public static Recording run(CodeIndex code, Plan plan) {
    ConcreteInterpreter interpreter = new ConcreteInterpreter(code, plan);
    List<Datum> arguments = new ArrayList<>();
    for (Var parameter : plan.root().parameters()) {
      arguments.add(LazyInput.of(InputKey.parameter(arguments.size()), parameter.type(), 0));
    }
    try {
      interpreter.start(plan.root(), arguments);
    } catch (Thrown thrown) {
      interpreter.recording.failed(thrown.position);
    }
    interpreter.recording.spent(interpreter.steps.total());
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
      return steps.earlier(
          () -> {
            Datum result = activate(procedure, arguments);
            if (result == null) {
              memory.lose(code.heap().writes(procedure));
              heap.abandon(procedure, arguments);
            }
            return result == null ? Datum.LOST : result;
          });
    }

    @Override
    public Datum staticField(Field field) {
      return memory.staticField(field);
    }

    @Override
    public long steps() {
      return steps.total();
    }
  }

  private void touched(Cell cell, boolean write) {
    steps.spend(1);
    if (watching > 0 && !steps.isEarlier() && current != null) {
      recording.touched(current.position(), cell, write);
    }
  }

  /** The procedure's result, or null if its rest was skipped. */
  private @Nullable Datum activate(Procedure procedure, List<Datum> arguments) {
    Locals caller = current;
    if (isTooLong(procedure)) {
      // It would use up its steps, and then lose all that it has written.
      steps.spend((int) Math.max(0, steps.left()) + 1);
      recording.cutShort();
      return null;
    }
    if (caller == null || caller.procedure.owner() != procedure.owner()) {
      inputs.initialize(procedure.owner().name());
    }
    Locals locals = new Locals(procedure, arguments, caller, !steps.isEarlier());
    boolean watched = !steps.isEarlier() && procedure == recording.watched();
    if (watched) {
      locals.flow = new LocalFlow(locals, recording);
      locals.iteration = new Position.Iteration(null, null, 0, null);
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
      if (thrown.position == null && !steps.isEarlier() && locals.depth <= MAX_DEPTH) {
        thrown.position = locals.position();
      }
      throw thrown;
    } finally {
      current = caller;
      watching -= watched ? 1 : 0;
    }
  }

  /** Whether it is an initializer that cannot get to its end, as that of a large enum. */
  private boolean isTooLong(Procedure procedure) {
    return procedure.kind() == Procedure.Kind.CLASS_INITIALIZER
        && (steps.isEarlier() || (current != null && procedure != recording.watched()))
        && code.leastSteps(procedure) > steps.left();
  }

  /** Whether a recursion that ran out of steps stands still, or was sent astray by our inputs. */
  private boolean mayNeverEnd(Locals locals, Locals caller) {
    if (!steps.isOverdue() && locals.depth <= MAX_DEPTH) {
      return false;
    }
    long taint = 0;
    for (Datum argument : locals.arguments) {
      taint |= LazyInput.known(argument) instanceof Datum.Whole whole ? whole.taint() : 0;
    }
    choices.blame(taint, 0);
    return taint != 0 || locals.arguments.equals(caller.arguments);
  }

  private @Nullable Jump run(List<Stmt> statements, Locals locals) {
    for (int i = 0, count = statements.size(); i < count; i++) {
      Stmt statement = statements.get(i);
      locals.moveTo(statement);
      if (!steps.step() || recording.isFull()) {
        recording.cutShort();
        return SKIP;
      }
      Jump jump = execute(statement, locals);
      if (jump == SKIP && !code.construct(statement).isLeft()) {
        heap.skip(statement, locals);
      } else if (jump != null) {
        return jump;
      }
    }
    return null;
  }

  private @Nullable Jump execute(Stmt statement, Locals locals) {
    // Tests for a class come first: those for an interface cost several times as much.
    if (statement instanceof Stmt.Let let) {
      return complete(let, let.result(), evaluator.value(let.value(), locals), locals);
    } else if (statement instanceof Stmt.Load load) {
      return complete(load, load.result(), heap.load(load, locals), locals);
    } else if (statement instanceof Stmt.Store store) {
      heap.store(store, locals);
      return complete(store, null, Datum.LOST, locals);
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
    } else if (statement instanceof Stmt.Return exit) {
      Expr returned = exit.value();
      Datum value = returned == null ? Datum.LOST : evaluator.value(returned, locals);
      finish(exit, locals, 0);
      return new Jump(RETURN, List.of(value), List.of());
    } else if (statement instanceof Stmt.Throw exit) {
      Datum exception = evaluator.value(exit.exception(), locals);
      finish(exit, locals, 0);
      throw new Thrown(exception);
    }
    Stmt.Leaf leaf = (Stmt.Leaf) statement;
    return complete(leaf, leaf.result(), heap.execute(leaf, locals), locals);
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
    if (operands.isEmpty()) {
      return new Jump(block, List.of(), List.of());
    }
    List<Datum> values = new ArrayList<>(operands.size());
    List<LocalFlow.Definition> definitions = locals.flow == null ? List.of() : new ArrayList<>();
    for (int i = 0, count = operands.size(); i < count; i++) {
      Expr operand = operands.get(i);
      values.add(
          operand instanceof Var kept ? locals.peek(kept) : evaluator.value(operand, locals));
      if (locals.flow != null) {
        definitions.add(locals.flow.handedOn(operand));
      }
    }
    return new Jump(block, values, definitions);
  }

  private static void arrive(List<Var> variables, Jump jump, Locals locals) {
    for (int i = 0, count = variables.size(); i < count; i++) {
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
    if (openTries == 0 && branches.onlyThrows(body, !steps.isEarlier())) {
      throw new Thrown(Datum.LOST);
    }
    Position.Scope scope = locals.scope;
    Jump jump = run(body, locals);
    locals.scope = scope;
    return jump;
  }

  /** Starts the share of steps of a call or a loop, and gives the deadline to go back to. */
  private long share(Stmt statement, Locals locals) {
    long limit = steps.deadline();
    if (isShared && (locals.isRecursive || !steering.isUnbounded(statement))) {
      steps.share(watching > 0 ? 3 : 2);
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
        Jump jump = steps.step() ? run(loop.body(), locals) : SKIP;
        if (jump == SKIP && steps.isOverdue() && stalled > 0 && stalled == count) {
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
          thrown.position == null && !steps.isEarlier() ? locals.position() : thrown.position;
      throw thrown;
    } finally {
      locals.iteration = outer;
      steps.restore(limit);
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

  private Datum call(Stmt.Call call, List<Datum> arguments, Locals locals) {
    for (int i = 0; i < arguments.size(); i++) {
      if (arguments.get(i) instanceof Datum.Range range && range.elements().isEmpty()) {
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
        steps.restore(limit);
      }
    }
    if (result == null) {
      heap.skip(call, locals);
      // No constructor or initializer is among the many targets of a virtual call.
      for (Procedure.Id id : call.virtual() ? List.<Procedure.Id>of() : call.targets()) {
        heap.abandon(code.program().procedure(id), arguments);
      }
    }
    return result == null ? Datum.LOST : result;
  }
}
