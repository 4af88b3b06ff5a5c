package instdep.dependence.witness.concrete;

import instdep.analysis.heap.ModSet;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The heap and the static fields of a run. Where code was skipped, or a store went to a lost place,
 * all that it may have written is lost until it is written again.
 */
@SuppressWarnings("ReferenceEquality") // Objects of a run are told apart by identity.
final class ConcreteMemory {
  /** What a load of the world gives: whatever is computed from it is an input. */
  static final Datum WORLD = new Datum.Lost(Datum.DATA);

  /** Of a longer slice only the first cells are touched, and what is copied is lost. */
  private static final int MAX_SLICE = 1024;

  private static final int FIRST_CELLS = 16;

  private static final Type SET = new Type.Named("java.util.Set");
  private static final Type COLLECTION = new Type.Named("java.util.Collection");

  private final CodeIndex code;
  private final InputChoices choices;
  private final InputObjects inputs;
  private final Listener listener;
  private final Map<Field, Cell> statics = new HashMap<>();
  private final Losses losses;
  private int clock;
  private int drawn;

  /** The size of a collection, if the last store has raised it by one. */
  private @Nullable Cell raised;

  /** How many operations were taken to end normally, though the program may make them throw. */
  int doubts;

  /** Hears of each access that completes. */
  interface Listener {
    void touched(Cell cell, boolean write);
  }

  ConcreteMemory(CodeIndex code, InputChoices choices, InputObjects inputs, Listener listener) {
    this.code = code;
    this.choices = choices;
    this.inputs = inputs;
    this.listener = listener;
    this.losses = new Losses(code);
  }

  HeapObject allocate(Type type, List<Datum> lengths) {
    for (Datum length : lengths) {
      if (length instanceof Datum.Whole whole && whole.value() < 0) {
        choices.blame(whole.taint(), whole.value());
        throw Thrown.fault("NegativeArraySizeException");
      }
    }
    HeapObject object = new HeapObject(type, null, ++clock);
    object.lengths = lengths;
    return object;
  }

  void write(Cell cell, Datum value) {
    cell.value = value;
    cell.writtenAt = ++clock;
  }

  void lose(ModSet writes) {
    losses.add(writes, ++clock);
  }

  void lose(HeapObject object) {
    object.lostAt = ++clock;
  }

  void loseStatics(String className) {
    losses.addStatics(className, ++clock);
  }

  /** The object that an operation goes through; null if it is lost, or is a string or a box. */
  @Nullable HeapObject dereference(Datum reference) {
    Datum known = inputs.force(reference, InputChoices.Lean.ANY);
    if (known instanceof Datum.Null) {
      choices.blame(known.taint(), 0);
      throw Thrown.fault("NullPointerException");
    }
    return known instanceof HeapObject object ? object : null;
  }

  /** The ordinal of a constant of an enum in the sources. */
  Datum ordinal(HeapObject constant) {
    for (Map.Entry<Field, Cell> entry : statics.entrySet()) {
      int ordinal =
          entry.getValue().value == constant
              ? code.constants(new Type.Named(entry.getKey().owner())).indexOf(entry.getKey())
              : -1;
      if (ordinal >= 0) {
        return new Datum.Whole(ordinal, 0);
      }
    }
    return Datum.LOST;
  }

  /** Whether a library object's state is up to the world outside the program. */
  boolean isOutside(HeapObject object) {
    return object.type instanceof Type.Named named
        && !code.hierarchy().isDeclared(named)
        && (object.input != null
            || code.hierarchy().maybeSubtype(named, new Type.Named("java.util.Random"))
            || code.hierarchy()
                .maybeSubtype(named, new Type.Named("java.util.random.RandomGenerator")));
  }

  Datum load(Location location, Datum[] operands, Type type) {
    if (location instanceof Location.Static global) {
      Datum value = staticField(global.field());
      listener.touched(staticCell(global.field()), false);
      return value;
    }
    HeapObject object = dereference(operands[0]);
    if (object == null) {
      return new Datum.Lost(operands[0].taint());
    } else if (location instanceof Location.Member member) {
      Cell cell = member(object, member.field());
      Datum value = field(object, cell, member.field());
      listener.touched(cell, false);
      return value;
    }
    if (location instanceof Location.Slice slice) {
      return slice(object, slice.container(), operands, type);
    }
    Expr container = ((Location.Element) location).container();
    Cell cell = element(object, operands[1]);
    if (cell == null) {
      return new Datum.Lost(operands[1].taint());
    }
    Datum value = elementValue(object, cell, container, type);
    listener.touched(cell, false);
    return value;
  }

  /** Stores the value, and tells whether it is known where. */
  boolean store(Location location, Datum[] operands, Datum value) {
    Cell grown = raised;
    raised = null;
    Cell cell;
    if (location instanceof Location.Static global) {
      cell = staticCell(global.field());
    } else {
      HeapObject object = dereference(operands[0]);
      doubts += object != null && mayRefuse(object, value) ? 1 : 0;
      if (object == null) {
        return false;
      } else if (location instanceof Location.Slice) {
        storeSlice(object, operands, value, grown);
        return true;
      }
      object.contents |=
          object.type instanceof Type.Array || location instanceof Location.Member
              ? 0
              : value.taint();
      cell =
          location instanceof Location.Member member
              ? member(object, member.field())
              : element(object, operands[1]);
      if (cell == null) {
        object.elementsLostAt = ++clock;
        return true;
      }
    }
    if (location instanceof Location.Member member
        && member.field().equals(Field.STATE)
        && value instanceof Datum.Whole after
        && cell.value != null
        && LazyInput.known(cell.value) instanceof Datum.Whole before
        && after.value() == before.value() + 1) {
      raised = cell;
    }
    write(cell, value instanceof Datum.Range range ? any(range) : value);
    listener.touched(cell, true);
    return true;
  }

  /** Whether a store is part of a library's work on the program's own object, or may not fit. */
  private boolean mayRefuse(HeapObject object, Datum value) {
    return object.input == null
        && (object.type instanceof Type.Array array
            ? value instanceof HeapObject element
                && !code.hierarchy().maybeSubtype(element.type, array.element())
            : object.hasState() && !isOutside(object));
  }

  /** The value of a slice where one element is wanted. */
  Datum any(Datum.Range range) {
    LazyInput input = range.container().input;
    if (input != null && !(range.container().type instanceof Type.Array)) {
      return drawn(input, Type.OBJECT);
    }
    return range.elements().size() == 1 ? range.elements().get(0) : new Datum.Lost(range.taint());
  }

  /** An element of a collection from outside that differs from all others, as a set's do. */
  private LazyInput drawn(LazyInput collection, Type type) {
    LazyInput element =
        new LazyInput(
            collection.key.then("#").then(drawn),
            type,
            LazyInput.Role.MEMBER,
            collection.depth + 1,
            0);
    element.least = drawn++;
    return element;
  }

  private Cell staticCell(Field field) {
    Cell known = statics.get(field);
    if (known != null) {
      return known;
    }
    if (!field.owner().isEmpty()) {
      inputs.initialize(field.owner());
    }
    return statics.computeIfAbsent(field, key -> new Cell(null, key));
  }

  Datum staticField(Field field) {
    if (field.equals(Field.WORLD)) {
      return WORLD;
    }
    Cell cell = staticCell(field);
    if (losses.coverStatic(cell, field)) {
      return Datum.LOST;
    } else if (cell.value == null) {
      boolean library = !code.isDeclared(field.owner());
      cell.value =
          (library ? field.type().isReference() : inputs.isOpen(field))
              ? LazyInput.of(InputKey.of(field), field.type(), 0)
              : library || isHidden(field) ? Datum.LOST : ConcreteArithmetic.zero(field.type());
    }
    return cell.value;
  }

  /** Whether a field that the sources never assign must get its value in a way that is not seen. */
  private boolean isHidden(Field field) {
    return field.isFinal() && !code.isStored(field);
  }

  private Cell member(HeapObject object, Field field) {
    if (object.isUnbuilt && object.input != null && !inputs.isOpen(field) && !field.isHidden()) {
      inputs.construct(object, object.input);
    }
    return object.cell(field);
  }

  private Datum field(HeapObject object, Cell cell, Field field) {
    if (losses.cover(cell, object.bornAt, field) || object.lostAt > cell.writtenAt) {
      return new Datum.Lost(object.contents);
    } else if (cell.value == null) {
      LazyInput input = object.input;
      if (input != null && field.equals(Field.STATE)) {
        cell.value = LazyInput.length(input.key);
      } else if (input != null
          && (inputs.isOpen(field) || !code.isStored(field) || field.isHidden())) {
        cell.value = LazyInput.of(input.key.then(field.name()), field.type(), input.depth + 1);
      } else if (object.hasUnseenCreator && field.isHidden() && !field.owner().isEmpty()) {
        cell.value = LazyInput.of(InputKey.of(field.name()), field.type(), 1);
      } else {
        boolean known = field.owner().isEmpty() || code.isDeclared(field.owner());
        cell.value = known ? ConcreteArithmetic.zero(field.type()) : Datum.LOST;
      }
    }
    return cell.value;
  }

  /** The cell at an index that is in bounds; null if the index is lost. */
  private @Nullable Cell element(HeapObject container, Datum subscript) {
    if (!(inputs.force(subscript, InputChoices.Lean.SMALL) instanceof Datum.Whole index)
        || (index.taint() & Datum.GUESSED) != 0) {
      return null;
    }
    checkBounds(container, index, index.value() + 1);
    return container.cell(index.value());
  }

  private void checkBounds(HeapObject container, Datum.Whole start, long end) {
    Datum length = hasNoSize(container) ? Datum.LOST : length(container);
    if (start.value() < 0) {
      choices.blame(start.taint(), start.value());
      throw Thrown.fault("ArrayIndexOutOfBoundsException");
    } else if (length instanceof LazyInput open) {
      open.least = Math.max(open.least, end);
    } else if (length instanceof Datum.Whole whole && end > whole.value()) {
      choices.blame(start.taint() | whole.taint(), end - whole.value());
      throw Thrown.fault("ArrayIndexOutOfBoundsException");
    }
  }

  /** Whether a library object only keeps its value in an element, as an atomic reference does. */
  private boolean hasNoSize(HeapObject container) {
    return container.lengths.isEmpty()
        && !container.hasState()
        && container.input == null
        && !code.hierarchy().maybeSubtype(container.type, COLLECTION);
  }

  /** The length of an array, or the size of a collection. */
  Datum length(HeapObject container) {
    return LazyInput.known(
        container.lengths.isEmpty()
            ? field(container, container.cell(Field.STATE), Field.STATE)
            : container.lengths.get(0));
  }

  private Datum elementValue(HeapObject object, Cell cell, Expr container, Type type) {
    if (Math.max(object.lostAt, object.elementsLostAt) > cell.writtenAt
        || losses.cover(cell, object.bornAt, container)) {
      return new Datum.Lost(object.contents);
    } else if (cell.value == null) {
      LazyInput input = object.input;
      Type element = object.type instanceof Type.Array array ? array.element() : type;
      if (input != null
          && !(object.type instanceof Type.Array)
          && code.hierarchy().maybeSubtype(object.type, SET)) {
        cell.value = drawn(input, element);
      } else if (input != null) {
        cell.value =
            new LazyInput(
                input.key.then(cell.key), element, LazyInput.Role.ELEMENT, input.depth, 0);
      } else if (object.lengths.size() > 1) {
        HeapObject row = new HeapObject(element, null, object.bornAt);
        row.lengths = object.lengths.subList(1, object.lengths.size());
        cell.value = row;
      } else {
        cell.value = object.lengths.isEmpty() ? Datum.LOST : ConcreteArithmetic.zero(element);
      }
    }
    return cell.value;
  }

  /** The first index and the end of a slice; null if they are lost. */
  private long @Nullable [] extent(HeapObject object, Datum[] operands) {
    if (!(inputs.force(operands[1], InputChoices.Lean.SMALL) instanceof Datum.Whole from
            && inputs.force(operands[2], InputChoices.Lean.LARGE) instanceof Datum.Whole to)
        || ((from.taint() | to.taint()) & Datum.GUESSED) != 0) {
      return null;
    } else if (to.value() < Integer.MAX_VALUE) {
      checkBounds(object, new Datum.Whole(from.value(), from.taint() | to.taint()), to.value());
      return new long[] {from.value(), Math.max(from.value(), to.value())};
    }
    return inputs.force(length(object), InputChoices.Lean.LARGE) instanceof Datum.Whole length
            && (length.taint() & Datum.GUESSED) == 0
        ? new long[] {from.value(), Math.max(from.value(), length.value())}
        : null;
  }

  private Datum slice(HeapObject object, Expr container, Datum[] operands, Type type) {
    long[] extent = extent(object, operands);
    if (extent == null || extent[1] - extent[0] > MAX_SLICE) {
      touchFirst(object, extent, false);
      return new Datum.Lost(object.contents);
    }
    List<Datum> elements = new ArrayList<>();
    long taint = object.contents;
    for (long index = extent[0]; index < extent[1]; index++) {
      Cell cell = object.cell(index);
      Datum element = elementValue(object, cell, container, type);
      elements.add(element);
      taint |= element.taint();
      listener.touched(cell, false);
    }
    return new Datum.Range(object, extent[0], elements, taint);
  }

  private void touchFirst(HeapObject object, long @Nullable [] extent, boolean write) {
    for (int i = 0; extent != null && i < Math.min(FIRST_CELLS, extent[1] - extent[0]); i++) {
      listener.touched(object.cell(extent[0] + i), write);
    }
  }

  /**
   * A slice of an array is copied or filled. The model says less of a collection: only a store that
   * follows a rise of the size by one, as {@code List.add} makes it, has a known place.
   */
  private void storeSlice(HeapObject object, Datum[] operands, Datum value, @Nullable Cell grown) {
    long[] extent = extent(object, operands);
    boolean array = object.type instanceof Type.Array;
    object.contents |= value.taint();
    List<Datum> copied = value instanceof Datum.Range range ? range.elements() : null;
    boolean exact =
        extent != null
            && extent[1] - extent[0] <= MAX_SLICE
            && (value instanceof Datum.Range range
                ? range.container().type instanceof Type.Array == array
                    && range.elements().size() == extent[1] - extent[0]
                    && (range.container() != object || range.start() != extent[0])
                : array && !(value instanceof LazyInput input && input.origin != 0));
    if (extent != null && exact) {
      for (long index = extent[0]; index < extent[1]; index++) {
        write(object.cell(index), copied == null ? value : copied.get((int) (index - extent[0])));
        listener.touched(object.cell(index), true);
      }
      return;
    }
    if (extent != null && grown != null && grown.owner == object && copied == null) {
      write(object.cell(extent[1] - 1), value);
    } else {
      object.elementsLostAt = ++clock;
    }
    touchFirst(object, extent, true);
  }
}
