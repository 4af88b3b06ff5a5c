package instdep.invariants.flow;

import instdep.invariants.InvariantBudgets;
import instdep.invariants.flow.CfgBuilder.Shape;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Translates calls. A small callee is inlined. Otherwise the arguments go to the ports of the
 * parameters, and the result comes from the port of the callee's result.
 */
final class CallTranslator {

  private final CfgBuilder cfg;
  private final Linkage linkage;
  private final Procedure caller;
  private final ExpressionTranslator expressions;
  private final MemoryTranslator memory;

  CallTranslator(
      CfgBuilder cfg,
      Linkage linkage,
      Procedure caller,
      ExpressionTranslator expressions,
      MemoryTranslator memory) {
    this.cfg = cfg;
    this.linkage = linkage;
    this.caller = caller;
    this.expressions = expressions;
    this.memory = memory;
  }

  Binding call(Stmt.Call call) {
    List<Binding> arguments = call.arguments().stream().map(expressions::value).toList();
    List<Procedure> targets = linkage.heap.targets(call);
    boolean hasReceiver = call.virtual() || targets.stream().anyMatch(target -> !target.isStatic());
    if (hasReceiver
        && call.origin() == Stmt.Call.Origin.WRITTEN
        && call.arguments().get(0).type().isReference()) {
      cfg.check(CheckKind.NULL, Comparison.nonZero(arguments.get(0).tracked()));
    }
    for (Procedure target : targets) {
      if (cfg.inlineDepth() == 0 && linkage.soleCallers(target).contains(caller)) {
        List<Binding> passed = passed(call, arguments, target);
        for (int i = 0; i < passed.size(); i++) {
          publish(SummaryVariable.parameter(target, i), passed.get(i));
        }
      }
    }
    Var result = call.result();
    Shape shape = result == null ? new Shape(Type.Primitive.VOID, null) : Shape.of(result);
    // A hidden call may not happen at all: a class is initialized once, and null has no toString.
    boolean known =
        call.origin() == Stmt.Call.Origin.WRITTEN
            && !targets.isEmpty()
            && targets.size() <= InvariantBudgets.TARGETS
            && !linkage.heap.callsForeign(call);
    if (known
        && targets.size() == 1
        && linkage.isSmall(targets.get(0))
        && cfg.inlineDepth() < InvariantBudgets.INLINE_DEPTH
        && cfg.size() < InvariantBudgets.INLINE_NODES) {
      Procedure callee = targets.get(0);
      Binding returned =
          new StatementTranslator(cfg, linkage, callee)
              .inline(passed(call, arguments, callee), shape.name());
      return cfg.convert(returned, callee.returnType(), shape);
    }
    if (known) {
      require(call, arguments, targets);
    }
    cfg.emit(
        new Instruction.Escape(
            arguments.stream()
                .map(Binding::value)
                .filter(value -> value instanceof Slot slot && slot.kind() == Slot.Kind.REFERENCE)
                .toList()));
    if (targets.stream()
        .anyMatch(
            target ->
                target.kind() == Procedure.Kind.CONSTRUCTOR
                    || target.kind() == Procedure.Kind.INSTANCE_INITIALIZER)) {
      // A constructor's writes to its own object are in no summary.
      cfg.retain(
          entry ->
              entry.getKey().field() == null
                  || !Objects.equals(entry.getKey().base(), arguments.get(0).value()));
    }
    memory.forget(List.of(call));
    return known ? result(targets, shape) : cfg.any(shape);
  }

  private List<Binding> passed(Stmt.Call call, List<Binding> arguments, Procedure target) {
    List<Binding> passed = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      passed.add(
          cfg.convert(
              arguments.get(i),
              call.arguments().get(i).type(),
              new Shape(target.parameters().get(i).type(), null)));
    }
    return passed;
  }

  void publish(SummaryVariable port, Binding binding) {
    cfg.emit(
        new Instruction.Publish(
            port, Objects.requireNonNullElse(binding.value(), Operand.Constant.ZERO)));
    if (binding.length() != null) {
      cfg.emit(new Instruction.Publish(port.length(), binding.length()));
    }
  }

  private void require(Stmt.Call call, List<Binding> arguments, List<Procedure> targets) {
    for (int i = 0; i < arguments.size(); i++) {
      int position = i;
      Slot.Kind kind = CfgBuilder.kind(call.arguments().get(i).type());
      if (kind != null
          && targets.stream()
              .allMatch(
                  target -> CfgBuilder.kind(target.parameters().get(position).type()) == kind)) {
        List<SummaryVariable> ports =
            targets.stream().map(target -> SummaryVariable.parameter(target, position)).toList();
        cfg.emit(new Instruction.Require(ports, arguments.get(i).tracked()));
        Operand length = arguments.get(i).length();
        if (length != null
            && targets.stream()
                .allMatch(
                    target -> target.parameters().get(position).type() instanceof Type.Array)) {
          cfg.emit(
              new Instruction.Require(
                  ports.stream().map(SummaryVariable::length).toList(), length));
        }
      }
    }
  }

  private Binding result(List<Procedure> targets, Shape shape) {
    List<SummaryVariable> ports = targets.stream().map(SummaryVariable::result).toList();
    Slot.Kind kind = CfgBuilder.kind(shape.type());
    if (kind == null
        || targets.stream().anyMatch(target -> CfgBuilder.kind(target.returnType()) != kind)) {
      // The read only stops the path if no target returns.
      cfg.emit(
          new Instruction.Read(
              cfg.slot(Slot.Kind.INTEGER, Interval.ALL, null, false), ports, Interval.EMPTY));
      return cfg.any(shape);
    }
    boolean arrays = targets.stream().allMatch(target -> target.returnType() instanceof Type.Array);
    return cfg.define(
        shape,
        slot -> new Instruction.Read(slot, ports, Interval.EMPTY),
        slot ->
            arrays
                ? new Instruction.Read(
                    slot, ports.stream().map(SummaryVariable::length).toList(), Interval.EMPTY)
                : CfgBuilder.anything(slot));
  }
}
