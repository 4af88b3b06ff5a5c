package instdep.analysis.symbolic;

import instdep.analysis.heap.ModSet;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.FinallyClause;
import instdep.model.derived.IndexVariables;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Follows the control flow of one procedure, and evaluates each statement once. */
final class ProcedureEvaluator {

  private final Procedure procedure;
  private final SymbolTable table;
  private final IndexVariables indexVariables;
  private final ExpressionEvaluator expressions;
  private final StateMerger merger;
  private final SymbolicState state;
  private final StatementEvaluator leaves;
  private final List<LoopSummary> loops = new ArrayList<>();
  private final List<Trace.Return> returns = new ArrayList<>();
  private final Map<Integer, OpenBlock> blocks = new HashMap<>();

  private Formula lastTest = Formula.TRUE;

  /** The start of the outermost block that a jump has gone to the end of; 0 for the procedure. */
  private int furthestJump = Integer.MAX_VALUE;

  private record OpenBlock(int start, List<Var> results, List<StateMerger.Arm> exits) {}

  /** Prepares an evaluation in which the {@code trusted} callbacks write nothing. */
  ProcedureEvaluator(
      Procedure procedure,
      SymbolTable table,
      Function<Procedure, ProcedureSummary> outcomes,
      Predicate<String> trusted) {
    this.procedure = procedure;
    this.table = table;
    this.indexVariables =
        new IndexVariables(
            procedure,
            table.heap().defUse(procedure),
            (call, index) ->
                call.arguments().get(index).type().isIntegral()
                    && table.heap().targets(call).stream()
                        .anyMatch(target -> outcomes.apply(target).indexParameters().test(index)),
            call ->
                !table.heap().callsForeign(call)
                    && !table.heap().targets(call).isEmpty()
                    && table.heap().targets(call).stream()
                        .map(outcomes)
                        .allMatch(ProcedureSummary::returnsSumOfParameters));
    this.expressions = new ExpressionEvaluator(table, procedure, indexVariables);
    this.state = new SymbolicState(expressions);
    this.leaves = new StatementEvaluator(table, expressions, state, outcomes, trusted);
    this.merger = new StateMerger(table, expressions, indexVariables);
  }

  Trace evaluate() {
    for (int i = 0; i < procedure.parameters().size(); i++) {
      Var parameter = procedure.parameters().get(i);
      state.bind(
          parameter,
          parameter.type().isReference()
              ? table.reference(
                  new Ref.Parameter(i),
                  parameter.name(),
                  parameter.type(),
                  table.heap().pointsToSet(parameter),
                  0)
              : new Value.Scalar(
                  Term.of(
                      table.quantity(
                          parameter.name(), new SymbolicValue.Parameter(i), parameter.type(), 0))));
    }
    if (run(procedure.body())) {
      returns.add(new Trace.Return(state.point(), null));
    }
    returns.removeIf(exit -> exit.point().facts().isDead());
    return new Trace(
        procedure,
        table,
        expressions.values(),
        state.events,
        loops,
        returns,
        Formula.TRUE,
        indexVariables);
  }

  /** Runs a list of statements, and tells whether its end can be reached. */
  private boolean run(List<Stmt> statements) {
    boolean completes = true;
    Type outerPendingThrow = state.pendingThrow;
    int pendingThrow =
        !state.handled.isEmpty() || outerPendingThrow != null
            ? statements.size()
            : ThrowPaths.leadUp(statements);
    for (int i = 0; i < statements.size(); i++) {
      if (!completes) {
        state.facts = state.facts.and(Formula.FALSE);
      }
      state.pendingThrow =
          i >= pendingThrow && statements.get(statements.size() - 1) instanceof Stmt.Throw end
              ? end.exception().type()
              : outerPendingThrow;
      completes &= run(statements.get(i));
    }
    state.pendingThrow = outerPendingThrow;
    return completes;
  }

  private boolean run(Stmt statement) {
    if (statement instanceof Stmt.Leaf leaf) {
      leaves.run(leaf);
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
      target.exits().add(state.arm(values));
      jump(exit, target.start());
    } else if (statement instanceof Stmt.Return exit) {
      Expr value = exit.value();
      Value result = value == null ? null : expressions.value(value, procedure.returnType());
      returns.add(new Trace.Return(state.point(), result));
      jump(exit, 0);
    } else {
      furthestJump = 0;
    }
    return false;
  }

  private void jump(Stmt statement, int target) {
    furthestJump = Math.min(furthestJump, target);
    ProgramPoint point = state.point();
    for (LoopSummary left = state.loop;
        left != null && left.start() > target;
        left = left.entry().loop()) {
      left.add(new LoopSummary.Jump(statement, point, lastTest));
    }
  }

  private boolean branch(Stmt.If branch) {
    Stmt.Call call = branch.dispatch();
    Formula test =
        call != null && table.heap().runsOnlySources(call)
            ? Formula.TRUE
            : expressions.test(branch, state.facts);
    for (LoopSummary around = state.loop; around != null; around = around.entry().loop()) {
      around.guards().add(test);
    }
    StateMerger.Arm before = state.arm(List.of());
    List<Var> outer = state.scope;
    int jumpsBefore = furthestJump;
    furthestJump = Integer.MAX_VALUE;
    List<StateMerger.Arm> arms = new ArrayList<>();
    for (boolean taken : new boolean[] {true, false}) {
      state.resume(before);
      lastTest = taken ? test : test.not();
      state.facts = state.facts.and(lastTest);
      if (run((taken ? branch.whenTrue() : branch.whenFalse()).body())) {
        arms.add(state.arm(List.of()));
      }
      state.scope = outer;
    }
    return join(arms, List.of(), before, jumpsBefore, expressions.tick(), false);
  }

  /**
   * Continues where the arms meet; they cover all cases unless a jump went before {@code start}.
   */
  private boolean join(
      List<StateMerger.Arm> arms,
      List<Var> results,
      StateMerger.Arm before,
      int jumpsBefore,
      int start,
      boolean informative) {
    StateMerger.Arm merged =
        merger.merge(arms, results, before, furthestJump >= start && !informative);
    furthestJump = Math.min(jumpsBefore, furthestJump >= start ? Integer.MAX_VALUE : furthestJump);
    state.resume(merged);
    for (int i = 0; i < results.size(); i++) {
      state.bind(results.get(i), merged.values().get(i));
    }
    return !arms.isEmpty();
  }

  private void block(Stmt.Block block) {
    OpenBlock open = new OpenBlock(expressions.tick(), block.results(), new ArrayList<>());
    blocks.put(block.id(), open);
    StateMerger.Arm before = state.arm(List.of());
    List<Var> outer = state.scope;
    int jumpsBefore = furthestJump;
    int loopsBefore = loops.size();
    furthestJump = Integer.MAX_VALUE;
    if (run(block.body()) && block.results().isEmpty()) {
      open.exits().add(state.arm(List.of()));
    }
    state.scope = outer;
    List<StateMerger.Arm> exits = open.exits();
    boolean informative = false;
    for (LoopSummary finished : loops.subList(loopsBefore, loops.size())) {
      if (finished.entry().loop() == state.loop) {
        exits = new InductionVariables(table, finished).leave(exits, state.events, expressions);
        // Which of its tests ended a loop is worth knowing, though one of them always does.
        informative |= finished.jumps().size() > 1;
      }
    }
    join(exits, block.results(), before, jumpsBefore, open.start(), informative);
    for (LoopSummary finished : loops.subList(loopsBefore, loops.size())) {
      state.leave(finished.loop().span());
    }
  }

  private void loop(Stmt.Loop repeat) {
    List<Value> initial =
        repeat.parameters().stream()
            .map(parameter -> expressions.value(parameter.initial(), parameter.variable().type()))
            .toList();
    ProgramPoint entry = state.point();
    LoopSummary run =
        new LoopSummary(
            repeat,
            entry,
            table.quantity(
                "#" + repeat.label(),
                SymbolicValue.Free.COUNTER,
                Type.Primitive.INT,
                entry.time()));
    loops.add(run);
    state.loop = run;
    ModSet writes = leaves.conservative(table.heap().writes(repeat.body()), repeat);
    state.memory =
        state.memory.then(entry.time(), new MemoryVersion.Clobbered(writes, null), repeat);
    state.facts = state.facts.inside(run);
    PathCondition head = state.facts;
    MemoryVersion headMemory = state.memory;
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
                          new SymbolicValue.Carried(run.counter(), first.term()),
                          variable.type(),
                          entry.time())))
              : table.reference(
                  new Ref.Carried((Ref) initial.get(i)),
                  name,
                  variable.type(),
                  table.heap().pointsToSet(variable),
                  entry.time()));
      state.bind(variable, current.get(i));
    }
    boolean repeats = run(repeat.body()) && !state.facts.isDead();
    for (int i = 0; i < initial.size(); i++) {
      Stmt.Loop.Parameter parameter = repeat.parameters().get(i);
      run.add(
          new LoopSummary.Variable(
              parameter,
              initial.get(i),
              current.get(i),
              repeats
                  ? expressions.value(parameter.next(), parameter.variable().type())
                  : current.get(i)));
    }
    run.finish(repeats ? state.point() : null, expressions.tick());
    new InductionVariables(table, run).solve(writes, head, headMemory, state.events);
    state.loop = entry.loop();
  }

  private boolean swallows(Stmt.Try attempt) {
    return FinallyClause.in(procedure).stream()
        .anyMatch(clause -> clause.attempt().span().equals(attempt.span()) && clause.swallows());
  }

  private boolean attempt(Stmt.Try attempt) {
    StateMerger.Arm before = state.arm(List.of());
    List<Var> outer = state.scope;
    List<Type> outerHandled = state.handled;
    boolean outerUnwinds = state.unwinds;
    state.unwinds |= attempt.handlers().stream().anyMatch(Stmt.Try.Handler::rethrows);
    int jumpsBefore = furthestJump;
    int firstEvent = state.events.size();
    furthestJump = Integer.MAX_VALUE;
    state.handled =
        Stream.concat(
                outerHandled.stream(),
                attempt.handlers().stream()
                    .filter(handler -> !handler.rethrows() || swallows(attempt))
                    .flatMap(
                        handler ->
                            handler.caught().isEmpty()
                                ? Stream.of(Type.OBJECT)
                                : handler.caught().stream()))
            .toList();
    List<StateMerger.Arm> arms = new ArrayList<>();
    if (run(attempt.body())) {
      arms.add(state.arm(List.of()));
    }
    state.handled = outerHandled;
    BitSet interrupted = (BitSet) before.ran().clone();
    interrupted.set(firstEvent, state.events.size());
    MemoryVersion.Change change =
        new MemoryVersion.Clobbered(
            leaves.conservative(table.heap().writes(attempt.body()), attempt), null);
    for (Stmt.Try.Handler handler : attempt.handlers()) {
      state.scope = outer;
      state.resume(
          new StateMerger.Arm(
              before.facts(),
              before.memory().then(expressions.tick(), change, attempt),
              interrupted,
              List.of()));
      attempt
          .merges()
          .forEach(merge -> state.bind(merge.variable(), expressions.unknown(merge.variable())));
      state.bind(handler.exception(), expressions.unknown(handler.exception()));
      if (run(handler.branch().body())) {
        arms.add(state.arm(List.of()));
      }
    }
    state.scope = outer;
    state.unwinds = outerUnwinds;
    return join(arms, List.of(), before, jumpsBefore, expressions.tick(), false);
  }
}
