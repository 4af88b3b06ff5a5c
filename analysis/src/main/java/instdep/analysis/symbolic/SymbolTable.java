package instdep.analysis.symbolic;

import instdep.analysis.AnalysisBudgets;
import instdep.analysis.heap.Heap;
import instdep.analysis.heap.PointsToSet;
import instdep.model.Field;
import instdep.model.Type;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes quantities and references, the same one for the same definition. Not thread-safe, but a
 * table that is left unchanged can have {@link #child children} on several threads.
 */
public final class SymbolTable {

  private final Heap heap;
  private final AliasTest aliasing;
  private final @Nullable SymbolTable parent;
  private final Map<SymbolicValue.Definition, SymbolicValue> quantities = new HashMap<>();
  private final Map<Ref.Shape, Ref> references = new HashMap<>();

  SymbolTable(Heap heap, AliasTest aliasing, @Nullable SymbolTable parent) {
    this.heap = heap;
    this.aliasing = aliasing;
    this.parent = parent;
  }

  /** A table that knows this one's symbols, and keeps its new ones to itself. */
  public SymbolTable child() {
    return new SymbolTable(heap, aliasing, this);
  }

  public Heap heap() {
    return heap;
  }

  public AliasTest aliasing() {
    return aliasing;
  }

  /** A new quantity, equal to no other. */
  public SymbolicValue quantity(
      String name, SymbolicValue.Definition definition, Type type, int birth) {
    SymbolicValue quantity = new SymbolicValue(name, definition, type, birth);
    Term self = Term.of(quantity);
    if (type instanceof Type.Primitive narrow
        && narrow.isIntegral()
        && narrow.bits() < Integer.SIZE) {
      quantity.assume(
          Formula.and(
              Formula.le(Term.of(narrow.min()), self), Formula.le(self, Term.of(narrow.max()))));
    }
    if (definition == SymbolicValue.Free.COUNTER
        || definition instanceof SymbolicValue.Length
        || (definition instanceof SymbolicValue.Cell cell
            && cell.place().field().equals(Field.STATE))) {
      quantity.assume(Formula.le(Term.ZERO, self));
    }
    return quantity;
  }

  /** A new integer that can take every value that the facts about it allow. */
  public Term exact(String name, int birth) {
    return Term.of(quantity(name, SymbolicValue.Free.EXACT, Type.Primitive.INT, birth));
  }

  /** A new value of which nothing is known. */
  public Value unknown(String name, Type type, PointsToSet pointsToSet, int birth) {
    return type.isReference()
        ? reference(Ref.Plain.UNKNOWN, name, type, pointsToSet, birth)
        : new Value.Scalar(Term.of(quantity(name, SymbolicValue.Free.APPROXIMATE, type, birth)));
  }

  /** A new reference that is not loaded from another. */
  public Ref reference(
      Ref.Shape shape, String name, Type type, PointsToSet pointsToSet, int birth) {
    return new Ref(shape, name, type, pointsToSet, birth, birth);
  }

  /** One of the references; {@code like} gives the name, type and points-to set. */
  public Ref choice(List<Ref> options, Ref like) {
    List<Ref> distinct = options.stream().distinct().toList();
    if (distinct.size() == 1) {
      return distinct.get(0);
    }
    Set<Ref> flat = new LinkedHashSet<>();
    distinct.forEach(
        option ->
            flat.addAll(
                option.shape() instanceof Ref.Choice inner ? inner.options() : List.of(option)));
    flat.remove(Ref.NULL);
    return flat.size() > 4 * AnalysisBudgets.CHOICES
            || flat.stream().filter(option -> !option.isFresh()).count() > AnalysisBudgets.CHOICES
        ? like
        : reference(
            new Ref.Choice(List.copyOf(flat)),
            like.name(),
            like.type(),
            like.pointsToSet(),
            like.birth());
  }

  /** The same, where each reference is chosen under the condition at its position. */
  Ref choice(List<Ref> options, Supplier<List<Formula>> conditions, Ref like) {
    Ref choice = choice(options, like);
    if (choice.shape() instanceof Ref.Choice made
        && !options.contains(choice)
        && made.options().stream().filter(option -> !option.isFresh()).count() > 1) {
      choice.guard(options, conditions.get());
    }
    return choice;
  }

  /** An object that a walk reaches; {@code like} gives the type and points-to set. */
  public Ref reach(Ref.Reach walk, Ref like, int birth) {
    if (walk.base() == Ref.NULL || walk.words().isEmpty()) {
      return walk.base();
    }
    StringBuilder name = new StringBuilder(walk.base().toString());
    char separator = '(';
    for (List<Field> word : walk.words()) {
      name.append(separator);
      separator = '|';
      for (Field letter : word) {
        boolean element = letter.equals(AccessPath.ELEMENT);
        name.append(element ? "[]" : ".").append(element ? "" : letter.name());
      }
    }
    int since = Math.max(walk.base().since(), walk.version().time());
    return new Ref(
        walk,
        name.append(")*").toString(),
        like.type(),
        like.pointsToSet(),
        Math.max(birth, Math.max(since, walk.base().birth())),
        since);
  }

  /** What the place holds in a version of memory whose last change may have written it. */
  Value contents(AccessPath place, MemoryVersion version) {
    int birth = Math.max(place.birth(), version.time());
    if (!place.type().isReference()) {
      return new Value.Scalar(
          define(
              new SymbolicValue.Cell(place, version),
              place::toString,
              place.type(),
              birth,
              self -> Formula.TRUE));
    }
    Ref.Shape shape = new Ref.Held(place, version);
    for (SymbolTable table = this; table != null; table = table.parent) {
      Ref known = table.references.get(shape);
      if (known != null) {
        return known;
      }
    }
    Ref base = place.base();
    PointsToSet pointsToSet =
        place instanceof AccessPath.Element element
            ? heap.elements(element.base().pointsToSet())
            : heap.contents(place.field());
    Ref held =
        new Ref(
            shape,
            // A subscript that the procedure computes has no name that would mean anything to a
            // reader.
            place instanceof AccessPath.Element element && SymbolicValue.birth(element.index()) > 0
                ? base + "[*]"
                : place.toString(),
            place.type(),
            pointsToSet,
            birth,
            Math.max(base == null ? 0 : base.since(), version.time()));
    references.put(shape, held);
    return held;
  }

  public Term length(Ref array) {
    if (array.shape() instanceof Ref.Fresh fresh && !fresh.lengths().isEmpty()) {
      return fresh.lengths().get(0);
    }
    Ref base = array.base();
    if (base != null
        && base.shape() instanceof Ref.Fresh matrix
        && matrix.lengths().size() > 1
        && array.since() <= base.birth()) {
      return matrix.lengths().get(1);
    }
    OptionalLong constant = heap.length(array.pointsToSet());
    return constant.isPresent()
        ? Term.of(constant.getAsLong())
        : define(
            new SymbolicValue.Length(array),
            () -> array + ".length",
            Type.Primitive.INT,
            array.birth(),
            self -> Formula.TRUE);
  }

  public Term address(Ref object) {
    boolean notNull = object.shape() instanceof Ref.Fresh fresh && fresh.unique();
    return object == Ref.NULL
        ? Term.ZERO
        : define(
            new SymbolicValue.Address(object),
            object::name,
            Type.Primitive.LONG,
            object.birth(),
            self -> notNull ? Formula.lt(Term.ZERO, self) : Formula.TRUE);
  }

  /**
   * The one quantity with this definition; a new one gets the axiom, which is given the quantity.
   */
  Term define(
      SymbolicValue.Definition definition,
      Supplier<String> name,
      Type type,
      int birth,
      Function<Term, Formula> axiom) {
    for (SymbolTable table = this; table != null; table = table.parent) {
      SymbolicValue known = table.quantities.get(definition);
      if (known != null) {
        return Term.of(known);
      }
    }
    String text = name.get();
    SymbolicValue quantity =
        quantity(text.length() > 100 ? "(...)" : text, definition, type, birth);
    quantities.put(definition, quantity);
    Term self = Term.of(quantity);
    quantity.assume(axiom.apply(self));
    return self;
  }
}
