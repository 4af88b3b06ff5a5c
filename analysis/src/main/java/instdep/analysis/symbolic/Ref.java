package instdep.analysis.symbolic;

import instdep.analysis.heap.PointsToSet;
import instdep.model.Field;
import instdep.model.Type;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A reference. Two that are the same instance are the same object; others may be too. */
public final class Ref implements Value {
  /** The null reference. */
  public static final Ref NULL =
      new Ref(Plain.NULL, "null", Type.Special.NULL, PointsToSet.NONE, 0, 0);

  private final Shape shape;
  private final @Nullable Ref base;
  private String name;
  private final Type type;
  private final PointsToSet pointsToSet;
  private final int birth;
  private final int since;
  private boolean named;
  private @Nullable Ref next;
  private @Nullable Ref closedForm;
  private List<Ref> apart = List.of();
  private Map<Ref, Formula> guards = Map.of();

  /** Where a reference comes from. */
  public sealed interface Shape {}

  /** Null, and a reference of which only the type and the points-to set are known. */
  public enum Plain implements Shape {
    NULL,
    UNKNOWN
  }

  /** A parameter. */
  public record Parameter(int index) implements Shape {}

  /** An object allocated at the reference's birth, with the lengths if it is an array. */
  public record Fresh(Count count, List<Term> lengths) implements Shape {
    /** How many objects the reference can be. */
    public enum Count {
      /** The one object of an allocation. */
      ONE,
      /** Null, or any of those that one call or operation makes. */
      SOME,
      /** Null, or any object allocated then or later. */
      ANY_LATER
    }

    public static final Fresh SOME = new Fresh(Count.SOME, List.of());

    public boolean unique() {
      return count == Count.ONE;
    }
  }

  /** What a place holds in the given version of memory. */
  public record Held(AccessPath place, MemoryVersion version) implements Shape {}

  /** One of several references. */
  public record Choice(List<Ref> options) implements Shape {}

  /**
   * An object reached from the base by any sequence of the words, {@code count} of them if that is
   * given. A letter is a field or {@link AccessPath#ELEMENT}.
   *
   * @param letters those of the words, in order
   */
  public record Reach(
      Ref base,
      List<List<Field>> words,
      Set<Field> letters,
      MemoryVersion version,
      @Nullable Term count)
      implements Shape {
    public Reach(Ref base, List<List<Field>> words, MemoryVersion version, @Nullable Term count) {
      this(base, words, lettersOf(words), version, count);
    }

    private static Set<Field> lettersOf(List<List<Field>> words) {
      Set<Field> letters = new LinkedHashSet<>();
      words.forEach(letters::addAll);
      return letters;
    }
  }

  /** A variable of a loop: its initial value, or its {@link Ref#next} of the iteration before. */
  public record Carried(Ref initial) implements Shape {}

  Ref(Shape shape, String name, Type type, PointsToSet pointsToSet, int birth, int since) {
    this.shape = shape;
    this.base =
        shape instanceof Held held
            ? held.place().base()
            : shape instanceof Reach reach ? reach.base() : null;
    this.name = name;
    this.type = type;
    this.pointsToSet = pointsToSet;
    this.birth = birth;
    this.since = since;
  }

  public Shape shape() {
    return shape;
  }

  /** What the source calls it, for messages. */
  public String name() {
    return name;
  }

  public Type type() {
    return type;
  }

  public PointsToSet pointsToSet() {
    return pointsToSet;
  }

  public int birth() {
    return birth;
  }

  /**
   * A time at which the object existed, and from which on the way to it has not changed. Unlike the
   * birth, it ignores the subscripts on that way.
   */
  public int since() {
    return since;
  }

  /** What a loop's variable holds in the next iteration. */
  public @Nullable Ref next() {
    return next;
  }

  /** For a loop's variable that follows the same links in each iteration, where that leads. */
  public @Nullable Ref closedForm() {
    return closedForm;
  }

  public boolean isFresh() {
    return shape instanceof Fresh;
  }

  /** The reference that this one was loaded from, if any. */
  public @Nullable Ref base() {
    return base;
  }

  /** The start of the chain of loads that leads here; a static field's value is a start. */
  public Ref root() {
    return base == null ? this : base.root();
  }

  /** For a row that {@code new T[n][m]} made and that nothing has replaced, that allocation. */
  public @Nullable Ref matrix() {
    int depth = 0;
    Ref at = this;
    while (at.shape instanceof Held held && held.place() instanceof AccessPath.Element element) {
      at = element.base();
      depth++;
    }
    return depth > 0
            && at.shape instanceof Fresh fresh
            && fresh.lengths().size() > depth
            && since <= at.birth
        ? at
        : null;
  }

  /** For a choice, what holds of the procedure's inputs if it is the given option. */
  public Formula guard(Ref option) {
    return guards.getOrDefault(option, Formula.TRUE);
  }

  /** Whether this is a choice whose inputs have a say in it. */
  public boolean isGuarded() {
    return !guards.isEmpty();
  }

  /** Notes for a new choice what holds when it is each of the values that it was made from. */
  void guard(List<Ref> values, List<Formula> conditions) {
    Map<Ref, Formula> found = new HashMap<>();
    for (int i = 0; i < values.size(); i++) {
      Ref value = values.get(i);
      Formula condition =
          Formula.and(
              conditions.get(i).conjuncts().stream()
                  .filter(fact -> SymbolicValue.birth(fact) == 0 && fact.size() == 1)
                  .toList());
      for (Ref option : value.shape instanceof Choice inner ? inner.options() : List.of(value)) {
        found.merge(
            option, Formula.and(condition, value.guard(option)), (a, b) -> Formula.or(a, b));
      }
    }
    found
        .entrySet()
        .removeIf(
            entry ->
                entry.getKey() == NULL || entry.getKey().isFresh() || entry.getValue().isTrue());
    guards = found.size() > 1 ? found : Map.of();
  }

  /** Takes the name of the first local that holds it, unless it has a path for a name. */
  void assignName(String local) {
    if (!named && (isFresh() || shape == Plain.UNKNOWN || shape instanceof Choice)) {
      name = local;
      named = true;
    }
  }

  /**
   * The other variables of its loop that never hold the same object at the start of an iteration.
   */
  List<Ref> apart() {
    return apart;
  }

  void keepApart(List<Ref> others) {
    apart = List.copyOf(others);
  }

  void carry(Ref value, @Nullable Ref walk) {
    next = value;
    closedForm = walk;
  }

  @Override
  public String toString() {
    return name;
  }
}
