package instdep.invariants.flow;

import instdep.model.Span;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A flow graph under construction, with a cursor at which instructions are appended. */
final class CfgBuilder {
  final Machine machine;
  final List<Edge> edges = new ArrayList<>();
  final List<ReportPoint> points = new ArrayList<>();
  final List<FlowGraph.Arm> arms = new ArrayList<>();

  /** The loads whose results are still good at the cursor. Replaced, never modified. */
  Map<MemoryTranslator.Address, MemoryTranslator.Loaded> loaded = Map.of();

  private int size = 1;
  private int slots;
  private int cursor;
  private boolean reachable = true;
  private Span span;
  private int inlineDepth;

  /** The paths that meet at one place. */
  static final class Junction {
    private final List<Arrival> arrivals = new ArrayList<>(2);
  }

  private record Arrival(
      int node,
      Span span,
      List<Binding> values,
      Map<MemoryTranslator.Address, MemoryTranslator.Loaded> loaded) {}

  /** The type of a value that is about to be bound, and its name if the source has one. */
  record Shape(Type type, @Nullable String name) {
    /**
     * A temporary that a whole statement stands behind, such as the outcome of a try, has no name.
     */
    static Shape of(Var variable) {
      Span span = variable.span();
      boolean isInternal =
          variable.isTemporary()
              && span.end() > 0
              && "};".indexOf(span.file().text().charAt(span.end() - 1)) >= 0;
      return new Shape(variable.type(), isInternal ? null : variable.displayName());
    }
  }

  CfgBuilder(Machine machine, Span span) {
    this.machine = machine;
    this.span = span;
  }

  int size() {
    return size;
  }

  int cursor() {
    return cursor;
  }

  int inlineDepth() {
    return inlineDepth;
  }

  /** Sets the source of the edges to come. Inlined code keeps that of its call. */
  void at(Span source) {
    span = inlineDepth == 0 ? source : span;
  }

  void inline(Runnable translation) {
    inlineDepth++;
    translation.run();
    inlineDepth--;
  }

  void emit(Instruction instruction) {
    link(cursor, size, instruction);
    cursor = size++;
  }

  void link(int from, int to, Instruction instruction) {
    edges.add(new Edge(from, to, instruction, span, inlineDepth > 0));
  }

  /** Emits a check, unless the types or constants alone satisfy it. */
  void check(CheckKind kind, Comparison condition) {
    Comparison failure = condition.negate();
    if (!failure.passing(failure.left().range().minus(failure.right().range())).isEmpty()) {
      emit(new Instruction.Check(kind, condition));
    }
  }

  void point(ReportPoint.Kind kind, Span place, List<ReportPoint.Variable> variables) {
    if (inlineDepth == 0 && reachable) {
      points.add(new ReportPoint(kind, place, cursor, variables));
    }
  }

  Slot slot(Slot.Kind kind, Interval range, @Nullable String name, boolean mayBeUnset) {
    return new Slot(slots++, inlineDepth == 0 ? name : null, kind, range, mayBeUnset);
  }

  /**
   * Names a value after the local that it goes into, unless it has a better name than its
   * temporary's.
   */
  void adopt(Binding binding, String temporary, String local) {
    if (inlineDepth == 0
        && binding.value() instanceof Slot value
        && (!value.isNamed() || value.toString().equals(temporary))) {
      binding.parts().forEach(part -> part.forEachSlot(slot -> slot.rename(local)));
    }
  }

  /** Slots for a value, not yet assigned. */
  Binding slots(Shape shape, boolean mayBeUnset) {
    Slot.Kind kind = kind(shape.type);
    if (kind == null) {
      return Binding.NONE;
    }
    Slot value =
        slot(
            kind,
            "this".equals(shape.name) ? Interval.ONE : machine.range(shape.type),
            shape.name,
            mayBeUnset);
    return new Binding(value, shape.type instanceof Type.Array ? lengthSlot(shape.name) : null);
  }

  private Slot lengthSlot(@Nullable String array) {
    return slot(
        Slot.Kind.LENGTH, machine.lengths(), array == null ? null : array + ".length", false);
  }

  /** What a slot for the type holds; null if values of the type are not tracked. */
  static Slot.@Nullable Kind kind(Type type) {
    return type.isIntegral()
        ? Slot.Kind.INTEGER
        : type == Type.Primitive.BOOLEAN
            ? Slot.Kind.BOOLEAN
            : type.isReference() ? Slot.Kind.REFERENCE : null;
  }

  /** Binds a value by one instruction for itself and one for its length. */
  Binding define(
      Shape shape, Function<Slot, Instruction> value, Function<Slot, Instruction> length) {
    Binding binding = slots(shape, false);
    if (binding.value() instanceof Slot slot) {
      emit(value.apply(slot));
    }
    if (binding.length() instanceof Slot slot) {
      emit(length.apply(slot));
    }
    return binding;
  }

  /** Binds any value of the type. */
  Binding any(Shape shape) {
    return define(shape, CfgBuilder::anything, CfgBuilder::anything);
  }

  static Instruction anything(Slot slot) {
    return new Instruction.Assign(slot, new Operand.Constant(slot.range()));
  }

  /** Adapts a value to another static type. What the two types do not share becomes unknown. */
  Binding convert(Binding binding, Type from, Shape to) {
    if (kind(to.type) == null) {
      return Binding.NONE;
    }
    if (kind(from) != kind(to.type)
        || (to.type.isIntegral()
            && !machine.range(to.type).contains(binding.tracked().range())
            && !machine.range(to.type).contains(machine.range(from)))) {
      return any(to);
    }
    if (to.type instanceof Type.Array && binding.length() == null) {
      Slot length = lengthSlot(to.name);
      emit(anything(length));
      return new Binding(binding.value(), length);
    }
    return to.type instanceof Type.Array ? binding : Binding.of(binding.tracked());
  }

  /** Ends the path at the cursor. */
  void stop() {
    cursor = size++;
    reachable = false;
  }

  void jump(Junction forkContext, List<Binding> values) {
    arrive(forkContext, values);
    stop();
  }

  private void arrive(Junction forkContext, List<Binding> values) {
    if (reachable) {
      forkContext.arrivals.add(new Arrival(cursor, span, values, loaded));
    }
  }

  /** Sends the path to two junctions, each along its own instruction. */
  void fork(Instruction first, Junction firstTarget, Instruction second, Junction secondTarget) {
    int start = cursor;
    emit(first);
    arrive(firstTarget, List.of());
    cursor = start;
    emit(second);
    jump(secondTarget, List.of());
  }

  /** Moves the cursor to a junction, and returns the values that its paths bring. */
  List<Binding> land(Junction forkContext, List<Shape> shapes) {
    List<Arrival> arrivals = forkContext.arrivals;
    if (arrivals.isEmpty()) {
      stop();
      return shapes.stream().map(this::any).toList();
    }
    reachable = true;
    Arrival first = arrivals.get(0);
    loaded = first.loaded;
    if (arrivals.size() == 1) {
      cursor = first.node;
      return first.values;
    }
    List<Binding> results = new ArrayList<>();
    for (int i = 0; i < shapes.size(); i++) {
      int position = i;
      List<Binding> values =
          arrivals.stream().map(arrival -> arrival.values.get(position)).distinct().toList();
      results.add(
          values.size() == 1
              ? values.get(0)
              : slots(shapes.get(i), values.stream().anyMatch(Binding::mayBeUnset)));
    }
    cursor = size++;
    for (Arrival arrival : arrivals) {
      edges.add(
          new Edge(
              arrival.node, cursor, move(results, arrival.values), arrival.span, inlineDepth > 0));
      retain(entry -> entry.getValue().equals(arrival.loaded.get(entry.getKey())));
    }
    return results;
  }

  /**
   * Goes on from a new node, which {@code first} and the nodes from {@code start} up to {@code
   * last} throw to.
   */
  void catchFrom(int first, int start, int last) {
    cursor = size++;
    reachable = true;
    loaded = Map.of();
    IntStream.concat(IntStream.of(first), IntStream.range(start, last))
        .forEach(node -> link(node, cursor, new Instruction.Raise()));
    emit(Instruction.Move.NOTHING);
  }

  /** Keeps only some of the loads. */
  void retain(Predicate<Map.Entry<MemoryTranslator.Address, MemoryTranslator.Loaded>> good) {
    Map<MemoryTranslator.Address, MemoryTranslator.Loaded> kept = new HashMap<>(loaded);
    loaded = kept.entrySet().removeIf(good.negate()) ? kept : loaded;
  }

  /** Copies values to the slots of other bindings of the same types. */
  static Instruction move(List<Binding> targets, List<Binding> values) {
    List<Slot> slots = new ArrayList<>();
    List<Operand> sources = new ArrayList<>();
    for (int i = 0; i < targets.size(); i++) {
      List<Operand> to = targets.get(i).parts();
      List<Operand> from = values.get(i).parts();
      for (int j = 0; j < to.size(); j++) {
        if (to.get(j) instanceof Slot slot && !slot.equals(from.get(j))) {
          slots.add(slot);
          sources.add(from.get(j));
        }
      }
    }
    return new Instruction.Move(slots, sources);
  }
}
