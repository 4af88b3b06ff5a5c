package instdep.dependence.witness.concrete;

import instdep.model.Expr;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Follows the values of one activation's variables: which assignment made each, and which of the
 * activation's calls it is computed from.
 */
final class LocalFlow {
  private static final Definition NONE = new Definition(null, new BitSet());

  private final Locals locals;
  private final Recording recording;
  private final Definition[] definitions;
  private final Map<String, Position> lastAssignments = new HashMap<>();

  /** The calls behind the operands of the statement at hand. The sets are never changed. */
  private BitSet used = NONE.calls();

  /** The calls behind the tests so far. */
  private BitSet tested = NONE.calls();

  /** Where a value was assigned, and the calls behind it as the recording numbers them. */
  record Definition(@Nullable Position position, BitSet calls) {}

  LocalFlow(Locals locals, Recording recording) {
    this.locals = locals;
    this.recording = recording;
    this.definitions = new Definition[locals.procedure.variableCount()];
  }

  void use(Var variable) {
    Definition definition = definition(variable);
    used = union(used, definition.calls());
    Position assigned = definition.position();
    if (assigned != null
        && assigned.iteration != locals.iteration.atDepth(assigned.iteration.depth)) {
      recording.flowed(variable.displayName(), assigned, locals.position());
    }
  }

  /** Ends a statement whose operands have been evaluated. */
  void finish(Stmt statement, long taint) {
    BitSet calls = used;
    used = NONE.calls();
    recording.executed(locals.position(), union(calls, tested), taint);
    if (statement instanceof Stmt.If) {
      tested = union(tested, calls);
    } else if (statement instanceof Stmt.Call call) {
      calls = copy(calls);
      calls.set(recording.number(call));
      // A constructor's result is its first argument.
      if (call.result() == null
          && !call.arguments().isEmpty()
          && call.arguments().get(0) instanceof Var object
          && object.isTemporary()) {
        Definition before = definition(object);
        define(object, new Definition(before.position(), union(before.calls(), calls)));
      }
    }
    Var result = statement instanceof Stmt.Leaf leaf ? leaf.result() : null;
    if (result != null) {
      define(result, new Definition(locals.position(), calls));
      Position before =
          result.isTemporary() ? null : lastAssignments.put(result.name(), locals.position());
      if (before != null && before.iteration != locals.iteration) {
        recording.reassigned(result.name(), before, locals.position());
      }
    }
  }

  /** What a merge hands on, of an operand that has just been evaluated. */
  Definition handedOn(Expr operand) {
    BitSet calls = used;
    used = NONE.calls();
    return operand instanceof Var variable
        ? definition(variable)
        : new Definition(operand instanceof Expr.Unset ? null : locals.position(), calls);
  }

  /** Skipped code may have computed the variable from any call so far. */
  void lose(Var variable) {
    BitSet all = new BitSet();
    all.set(0, recording.calls());
    define(variable, new Definition(null, all));
  }

  void define(Var variable, Definition definition) {
    definitions[variable.id()] = definition;
  }

  private Definition definition(Var variable) {
    Definition definition = definitions[variable.id()];
    return definition == null ? NONE : definition;
  }

  private static BitSet union(BitSet a, BitSet b) {
    if (a.isEmpty() || b.isEmpty() || a.equals(b)) {
      return a.isEmpty() ? b : a;
    }
    BitSet both = copy(a);
    both.or(b);
    return both;
  }

  /** The quick compiler leaves {@code clone} to a call into the JVM. */
  private static BitSet copy(BitSet bits) {
    BitSet copy = new BitSet();
    copy.or(bits);
    return copy;
  }
}
