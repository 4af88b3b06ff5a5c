package instdep.invariants.flow;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.ModSet;
import instdep.invariants.InvariantBudgets;
import instdep.invariants.flow.CfgBuilder.Shape;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Translates loads, stores and allocations. A load of what was loaded or stored before, with no
 * write to it between, gets the same slots, so that what is learnt about {@code this.a} or {@code
 * m[i]} lasts.
 */
final class MemoryTranslator {

  private final CfgBuilder cfg;
  private final Linkage linkage;
  private final Heap heap;
  private final ExpressionTranslator expressions;

  /** A field of an object, a static field, or an element of an array. */
  record Address(@Nullable Operand base, @Nullable Field field, @Nullable Operand index) {
    /** Library state and collections change in ways that no store shows. */
    boolean isPlain() {
      return field == null ? index != null : !field.isHidden() || field.isFinal();
    }

    /** The field, if it is the program's own. */
    @Nullable Field link() {
      return field == null || field.isHidden() ? null : field;
    }
  }

  /** The value at an address. {@code location} is the access that found it. */
  record Loaded(Binding binding, Type type, Location location) {}

  MemoryTranslator(CfgBuilder cfg, Linkage linkage, ExpressionTranslator expressions) {
    this.cfg = cfg;
    this.linkage = linkage;
    this.heap = linkage.heap;
    this.expressions = expressions;
  }

  static @Nullable Field field(Location location) {
    return location instanceof Location.Member member
        ? member.field()
        : location instanceof Location.Static global ? global.field() : null;
  }

  /** Evaluates a location, with the checks of an access that the source spells out. */
  private Address address(Location location, Span span) {
    if (location instanceof Location.Static global) {
      return new Address(null, global.field(), null);
    }
    Expr object = location.operands().get(0);
    Binding base =
        expressions.value(
            object, new Shape(object.type().isReference() ? object.type() : Type.OBJECT, null));
    if (location instanceof Location.Member member) {
      if (!member.field().isHidden()) {
        cfg.check(CheckKind.NULL, Comparison.nonZero(base.tracked()));
      }
      return new Address(base.value(), member.field(), null);
    }
    List<Operand> subscripts =
        location.operands().stream().skip(1).map(expressions::integer).toList();
    Operand length = base.length();
    if (location instanceof Location.Slice || length == null) {
      return new Address(base.value(), null, null);
    }
    Operand index = subscripts.get(0);
    if (span.text().endsWith("]")) {
      cfg.check(CheckKind.NULL, Comparison.nonZero(base.tracked()));
      cfg.check(CheckKind.INDEX, Comparison.atMost(Operand.Constant.ZERO, index));
      cfg.check(CheckKind.INDEX, new Comparison(index, Comparison.Relation.LESS, length));
    }
    return new Address(base.value(), null, index);
  }

  Binding load(Stmt.Load load) {
    Address address = address(load.location(), load.span());
    Shape shape = Shape.of(load.result());
    Loaded known = cfg.loaded.get(address);
    if (known != null) {
      return cfg.convert(known.binding, known.type, shape);
    }
    OptionalLong length =
        shape.type() instanceof Type.Array
            ? heap.length(heap.pointsToSet(load.result()))
            : OptionalLong.empty();
    Binding binding =
        cfg.define(
            shape,
            slot -> read(slot, address, load.location()),
            slot ->
                length.isPresent()
                    ? new Instruction.Assign(
                        slot, new Operand.Constant(Interval.of(length.getAsLong())))
                    : CfgBuilder.anything(slot));
    remember(address, new Loaded(binding, shape.type(), load.location()));
    return binding;
  }

  private Instruction read(Slot slot, Address address, Location location) {
    if (slot.kind() == Slot.Kind.REFERENCE) {
      return address.base == null
          ? CfgBuilder.anything(slot)
          : new Instruction.Fetch(slot, address.base, address.link());
    }
    List<SummaryVariable> cells = null;
    if (address.field != null) {
      cells = linkage.isClosed(address.field) ? List.of(SummaryVariable.cell(address.field)) : null;
    } else if (location.operands().get(0).type() instanceof Type.Array array
        && !array.element().isReference()) {
      cells = linkage.cells(location.operands().get(0));
    }
    return cells == null
        ? CfgBuilder.anything(slot)
        : new Instruction.Read(slot, cells, Interval.ZERO);
  }

  private void remember(Address address, Loaded loaded) {
    if (address.isPlain()
        && loaded.binding.value() != null
        && cfg.loaded.size() < InvariantBudgets.LOADS) {
      Map<Address, Loaded> more = new HashMap<>(cfg.loaded);
      more.put(address, loaded);
      cfg.loaded = more;
    }
  }

  void store(Stmt.Store store) {
    Location location = store.location();
    Type type = store.value().type();
    Binding value = expressions.value(store.value());
    Address address = address(location, store.span());
    if (type.isReference()) {
      cfg.emit(
          address.base == null
              ? new Instruction.Escape(List.of(value.tracked()))
              : new Instruction.Attach(address.base, address.link(), value.tracked()));
    }
    Field field = address.field;
    if (field == null) {
      Expr container = location.operands().get(0);
      publishElement(container, value, type);
      cfg.retain(
          entry ->
              entry.getKey().field != null
                  || !mayShareCells(container, entry.getValue().location.operands().get(0)));
    } else {
      if (linkage.isClosed(field) && !field.type().isReference()) {
        publish(SummaryVariable.cell(field), value, type);
      }
      cfg.retain(entry -> !field.equals(entry.getKey().field));
    }
    remember(address, new Loaded(value, type, location));
  }

  private boolean mayShareCells(Expr a, Expr b) {
    boolean differ =
        a.type() instanceof Type.Array x
            && b.type() instanceof Type.Array y
            && !x.equals(y)
            && x.element() != Type.Special.UNRESOLVED
            && y.element() != Type.Special.UNRESOLVED
            && !(x.element().isReference() && y.element().isReference());
    return !differ
        && (heap.pointsToSet(a).isEmpty()
            || heap.mayAlias(heap.pointsToSet(a), heap.pointsToSet(b)));
  }

  private void publishElement(Expr container, Binding value, Type type) {
    if (!(container.type() instanceof Type.Array array)
        || array.element().isIntegral()
        || array.element() == Type.Primitive.BOOLEAN) {
      publish(SummaryVariable.cell(heap.pointsToSet(container)), value, type);
    }
  }

  /** A callee's own graph publishes for all its calls. */
  private void publish(SummaryVariable port, Binding value, Type type) {
    if (cfg.inlineDepth() == 0) {
      cfg.emit(
          new Instruction.Publish(
              port,
              type.isReference() || value.value() == null
                  ? new Operand.Constant(Interval.ALL)
                  : value.tracked()));
    }
  }

  Binding allocate(Var result) {
    return cfg.define(Shape.of(result), Instruction.Allocate::new, CfgBuilder::anything);
  }

  Binding allocate(Stmt.NewArray array) {
    List<Operand> lengths = array.lengths().stream().map(expressions::integer).toList();
    lengths.forEach(
        length ->
            cfg.check(CheckKind.ARRAY_SIZE, Comparison.atMost(Operand.Constant.ZERO, length)));
    Operand length =
        lengths.isEmpty()
            ? new Operand.Constant(Interval.of(array.elements().size()))
            : lengths.get(0);
    Binding result =
        cfg.define(
            Shape.of(array.result()),
            Instruction.Allocate::new,
            slot -> new Instruction.Assign(slot, length));
    Interval constants = Interval.EMPTY;
    for (Expr element : array.elements()) {
      Binding value = expressions.value(element);
      if (element instanceof Expr.Int) {
        constants = constants.section(value.tracked().range());
        continue;
      }
      if (element.type().isReference()) {
        cfg.emit(new Instruction.Attach(result.tracked(), null, value.tracked()));
      }
      publishElement(array.result(), value, element.type());
    }
    if (!constants.isEmpty()) {
      publishElement(
          array.result(), Binding.of(new Operand.Constant(constants)), Type.Primitive.LONG);
    }
    return result;
  }

  /** Forgets the loads that the statements may invalidate. */
  void forget(List<Stmt> region) {
    if (cfg.loaded.isEmpty()) {
      return;
    }
    ModSet writes = heap.writes(region);
    boolean unknown = !writes.callbacks().isEmpty();
    cfg.retain(
        entry -> {
          Field field = entry.getKey().field;
          if (field != null) {
            return !writes.mayWrite(field) && (!unknown || field.isFinal());
          }
          Expr container = entry.getValue().location.operands().get(0);
          return !unknown
              && !heap.pointsToSet(container).isEmpty()
              && !writes.mayWriteElements(heap.pointsToSet(container), container.type());
        });
  }
}
