package instdep.dependence.witness.concrete;

import instdep.dependence.witness.concrete.InputChoices.Lean;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.List;

/** What loads, stores, allocations, opaque code and skipped code do to the memory of a run. */
final class HeapStatements {
  private final CodeIndex code;
  private final InputObjects inputs;
  private final ConcreteMemory memory;
  private final ConcreteEvaluator evaluator;
  private final StepCounter steps;
  private final Recording recording;

  HeapStatements(
      CodeIndex code,
      InputObjects inputs,
      ConcreteMemory memory,
      ConcreteEvaluator evaluator,
      StepCounter steps,
      Recording recording) {
    this.code = code;
    this.inputs = inputs;
    this.memory = memory;
    this.evaluator = evaluator;
    this.steps = steps;
    this.recording = recording;
  }

  Datum load(Stmt.Load load, Locals locals) {
    Datum[] operands = evaluator.operands(load.location(), locals);
    for (int i = 0; i < operands.length; i++) {
      if (operands[i] instanceof Datum.Range range) {
        operands[i] = evaluator.single(range);
      }
    }
    return memory.load(load.location(), operands, load.result().type());
  }

  void store(Stmt.Store store, Locals locals) {
    Datum[] operands = evaluator.operands(store.location(), locals);
    if (!memory.store(store.location(), operands, evaluator.value(store.value(), locals))) {
      skip(store, locals);
    }
  }

  /** Executes a leaf that is no load, store, call or definition, and gives its result. */
  Datum execute(Stmt.Leaf leaf, Locals locals) {
    if (leaf instanceof Stmt.NewArray created) {
      return newArray(created, locals);
    } else if (leaf instanceof Stmt.New created) {
      return memory.allocate(created.result().type(), List.of());
    }
    List<Datum> operands = evaluator.values(leaf.operands(), locals);
    if (leaf instanceof Stmt.Opaque) {
      memory.doubts++;
      operands.forEach(this::escape);
    }
    return Datum.LOST;
  }

  private HeapObject newArray(Stmt.NewArray created, Locals locals) {
    Type type = created.result().type();
    if (created.elements().size() > steps.left()) {
      recording.cutShort();
      HeapObject array =
          memory.allocate(type, List.of(new Datum.Whole(created.elements().size(), 0)));
      memory.lose(array);
      return array;
    }
    int dimensions = created.lengths().size();
    List<Datum> table = code.table(created);
    if (!table.isEmpty()) {
      HeapObject array = memory.allocate(type, evaluator.values(created.lengths(), locals));
      array.table = table;
      steps.spend(dimensions + array.table.size());
      return array;
    }
    List<Datum> operands = evaluator.values(created.operands(), locals);
    List<Datum> lengths = new ArrayList<>(operands.subList(0, dimensions));
    lengths.replaceAll(length -> inputs.force(length, Lean.LARGE));
    HeapObject array = memory.allocate(type, lengths);
    for (int i = dimensions; i < operands.size(); i++) {
      memory.write(array.cell((long) i - dimensions), operands.get(i));
    }
    steps.spend(operands.size());
    return array;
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

  /** Loses the results of a statement that is not executed to its end, and all it may write. */
  void skip(Stmt statement, Locals locals) {
    memory.doubts++;
    memory.lose(code.construct(statement).writes());
    for (Var result : statement instanceof Stmt.Block block ? block.results() : List.<Var>of()) {
      locals.bind(result, Datum.LOST);
      if (locals.flow != null) {
        locals.flow.lose(result);
      }
    }
  }

  /** Loses what a constructor or a class initializer that did not get to its end was to set. */
  void abandon(Procedure procedure, List<Datum> arguments) {
    if (procedure.kind() == Procedure.Kind.CLASS_INITIALIZER) {
      memory.loseStatics(procedure.owner().name());
    } else if (procedure.kind() != Procedure.Kind.METHOD
        && procedure.kind() != Procedure.Kind.LAMBDA
        && arguments.get(0) instanceof HeapObject object) {
      memory.lose(object);
    }
  }
}
