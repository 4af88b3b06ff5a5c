package instdep.analysis.symbolic;

import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where an evaluation stands, and the events that it has met. */
final class SymbolicState {
  final List<Event> events = new ArrayList<>();
  PathCondition facts = PathCondition.NONE;
  MemoryVersion memory = MemoryVersion.ENTRY;
  @Nullable LoopSummary loop;
  List<Var> scope = List.of();
  List<Type> handled = List.of();
  boolean unwinds;
  @Nullable Type pendingThrow;

  private final ExpressionEvaluator expressions;
  private BitSet ran = new BitSet();

  SymbolicState(ExpressionEvaluator expressions) {
    this.expressions = expressions;
  }

  ProgramPoint point() {
    return new ProgramPoint(
        expressions.tick(), facts, memory, loop, scope, handled, unwinds, pendingThrow);
  }

  void bind(Var variable, Value value) {
    expressions.bind(variable, value);
    if (!variable.isTemporary()) {
      List<Var> locals = new ArrayList<>(scope);
      locals.removeIf(local -> local.name().equals(variable.name()));
      locals.add(variable);
      scope = locals;
      if (value instanceof Ref reference) {
        reference.assignName(variable.name());
      }
    }
  }

  /** Takes the locals that are declared in the span out of scope. */
  void leave(Span span) {
    scope =
        scope.stream()
            .filter(local -> local.declaration() == null || !span.contains(local.declaration()))
            .toList();
  }

  Event record(Stmt.Leaf statement, Event.Action action) {
    Event event = new Event(statement, action, point(), events.size(), ran);
    if (!facts.isDead()) {
      ran = (BitSet) ran.clone();
      ran.set(events.size());
      events.add(event);
    }
    return event;
  }

  void change(MemoryVersion.Change change, Stmt cause) {
    memory = memory.then(expressions.tick(), change, cause);
  }

  StateMerger.Arm arm(List<Value> values) {
    return new StateMerger.Arm(facts, memory, ran, values);
  }

  void resume(StateMerger.Arm arm) {
    facts = arm.facts();
    memory = arm.memory();
    ran = arm.ran();
  }
}
