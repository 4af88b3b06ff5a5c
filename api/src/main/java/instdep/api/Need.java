package instdep.api;

import instdep.analysis.shape.PassedShapes.Demand;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Something that must hold for a conditional site to run in parallel. The subclasses give the
 * details as Java expressions that are valid just before the loop or the first call, wherever the
 * source gives the value a name.
 */
public abstract class Need {
  /** The kinds of need. */
  public enum Kind {
    DISTINCT,
    DISTINCT_ELEMENTS,
    TREE,
    PURE,
    RANGE,
    REDUCTION,
    PRIVATIZE;

    /** The name in reports, such as {@code distinct-elements}. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private final Kind kind;
  private final String text;

  private Need(Kind kind, String text) {
    this.kind = kind;
    this.text = text;
  }

  static Need of(instdep.dependence.result.Need need) {
    if (need instanceof instdep.dependence.result.Need.Distinct n) {
      return new Distinct(n);
    }
    if (need instanceof instdep.dependence.result.Need.DistinctElements n) {
      return new DistinctElements(n);
    }
    if (need instanceof instdep.dependence.result.Need.Tree n) {
      return new Tree(n);
    }
    if (need instanceof instdep.dependence.result.Need.Separate n) {
      return new Separate(n);
    }
    if (need instanceof instdep.dependence.result.Need.Pure n) {
      return new Pure(n);
    }
    if (need instanceof instdep.dependence.result.Need.Range n) {
      return new Range(n);
    }
    if (need instanceof instdep.dependence.result.Need.IndexArray n) {
      return new IndexArray(n);
    }
    if (need instanceof instdep.dependence.result.Need.InTurn n) {
      return new InTurn(n);
    }
    if (need instanceof instdep.dependence.result.Need.Reduction n) {
      return new Reduction(n);
    }
    return new Privatize((instdep.dependence.result.Need.Privatize) need);
  }

  /** The kind; both {@link Range} and {@link IndexArray} are of kind {@code RANGE}. */
  public final Kind kind() {
    return kind;
  }

  /** The need as a clause. Its wording may change. */
  public final String text() {
    return text;
  }

  /** A need on shape in terms of one parameter, if it can be put so. */
  @Nullable Demand demand() {
    return this instanceof Tree tree
        ? tree.need.demand()
        : this instanceof Separate separate ? separate.need.demand() : null;
  }

  /** Needs are equal when they ask the same in the same words. */
  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Need that && kind == that.kind && text.equals(that.text);
  }

  @Override
  public final int hashCode() {
    return text.hashCode();
  }

  @Override
  public final String toString() {
    return kind + ": " + text;
  }

  /** Two references are different objects, and if they are collections, not views of each other. */
  public static final class Distinct extends Need {
    private final instdep.dependence.result.Need.Distinct need;

    private Distinct(instdep.dependence.result.Need.Distinct need) {
      super(Kind.DISTINCT, need.text());
      this.need = need;
    }

    /** One reference. */
    public String first() {
      return need.first();
    }

    /** The other. */
    public String second() {
      return need.second();
    }
  }

  /** All the elements of the containers, and the {@link #others}, are different objects. */
  public static final class DistinctElements extends Need {
    private final instdep.dependence.result.Need.DistinctElements need;

    private DistinctElements(instdep.dependence.result.Need.DistinctElements need) {
      super(Kind.DISTINCT_ELEMENTS, need.text());
      this.need = need;
    }

    /** The arrays and collections. */
    public List<String> containers() {
      return List.copyOf(need.containers());
    }

    /** Single references that none of the elements may be. */
    public List<String> others() {
      return List.copyOf(need.others());
    }
  }

  /**
   * No object is reached twice from the roots along the links and the elements of the containers
   * met. Arrays of primitives count as objects.
   */
  public static final class Tree extends Need {
    private final instdep.dependence.result.Need.Tree need;

    private Tree(instdep.dependence.result.Need.Tree need) {
      super(Kind.TREE, need.text());
      this.need = need;
    }

    /** The references where the paths start. */
    public List<String> roots() {
      return List.copyOf(need.roots());
    }

    /** The fields that the paths follow. */
    public List<Field> links() {
      return need.links().stream().map(Field::new).toList();
    }
  }

  /**
   * Tasks that start from different objects, the parts, never get to one object. It asks less than
   * a {@link Tree}, and is of the same kind. On every path, an array or a collection also stands
   * for its elements.
   */
  public static final class Separate extends Need {
    private final instdep.dependence.result.Need.Separate need;

    private Separate(instdep.dependence.result.Need.Separate need) {
      super(Kind.TREE, need.text());
      this.need = need;
    }

    /** The parts; or the one container or first node that gives them. */
    public List<String> roots() {
      return List.copyOf(need.roots());
    }

    /** Whether the parts are the elements of the root. */
    public boolean isOverElements() {
      return need.parts() == instdep.dependence.result.Need.Separate.Parts.ELEMENTS;
    }

    /** If the parts are the nodes of a list, which must then have an end, its link. */
    public Optional<Field> next() {
      return Optional.ofNullable(need.next()).map(Field::new);
    }

    /**
     * The fields that may be followed from a part, any number of times and in any order. If there
     * is {@link #otherPath another path}, they are followed once, in this order.
     */
    public List<Field> links() {
      return need.links().stream().map(Field::new).toList();
    }

    /**
     * If present, all that is asked is that no object at the end of this path from one part is at
     * the end of the {@link #links} from another.
     */
    public Optional<List<Field>> otherPath() {
      return Optional.ofNullable(need.otherPath())
          .map(path -> path.stream().map(Field::new).toList());
    }
  }

  /** A callback whose code is not given writes nothing, and reads nothing that the site writes. */
  public static final class Pure extends Need {
    private final String callback;

    private Pure(instdep.dependence.result.Need.Pure need) {
      super(Kind.PURE, need.text());
      callback = need.callback();
    }

    /** The method, such as {@code Comparable.compareTo}. */
    public String callback() {
      return callback;
    }
  }

  /** A condition on integers holds. */
  public static final class Range extends Need {
    private final String predicate;

    private Range(instdep.dependence.result.Need.Range need) {
      super(Kind.RANGE, need.text());
      predicate = need.predicate();
    }

    /** A boolean expression, such as {@code stride != 0}. */
    public String predicate() {
      return predicate;
    }
  }

  /** A stretch of an index array has a property. */
  public static final class IndexArray extends Need {
    /** What the cells must be. */
    public enum Property {
      /** All different. */
      INJECTIVE,
      /** Never decreasing. */
      MONOTONE
    }

    private final instdep.dependence.result.Need.IndexArray need;

    private IndexArray(instdep.dependence.result.Need.IndexArray need) {
      super(Kind.RANGE, need.text());
      this.need = need;
    }

    /** The index array. */
    public String array() {
      return need.array();
    }

    /** What its cells must be. */
    public Property property() {
      return Property.valueOf(need.property().name());
    }

    /** The first subscript of the stretch. */
    public String from() {
      return need.from();
    }

    /** The subscript just past its last. */
    public String to() {
      return need.to();
    }
  }

  /** An accumulator, whose running value nothing else reads, is split and recombined. */
  public static final class Reduction extends Need {
    /** An associative operation. All but {@code APPEND} commute, ties aside. */
    public enum Operator {
      SUM,
      PRODUCT,
      MIN,
      MAX,
      AND,
      OR,
      XOR,
      /** Adds to the end of a list, a builder or a string. */
      APPEND,
      /** {@code MAX} where the test of {@link Reduction#maximizes} holds, and else {@code MIN}. */
      MINIMAX
    }

    /** Which of two values that compare equal a minimum or maximum keeps. */
    public enum Ties {
      /** It does not matter, or {@link Math#min} and {@link Math#max} decide. */
      ANY,
      /** The earlier, as under {@code if (x > best)}. A NaN never replaces another value. */
      FIRST,
      /** The later, as under {@code if (x >= best)}. Nor does a NaN here. */
      LAST
    }

    /** What the accumulator is. */
    public enum Extent {
      /** A local of the site's method. */
      LOCAL,
      /** A field or an array's element that is the same for all the work. */
      CELL,
      /** Each element of one array. */
      ARRAY,
      /** A list, a builder or an atomic number. */
      OBJECT,
      /** A field, in each object where the accesses update it. */
      EVERY_OBJECT,
      /** The elements of each array that they update. */
      EVERY_ARRAY
    }

    private final instdep.dependence.result.Need.Reduction need;

    private Reduction(instdep.dependence.result.Need.Reduction need) {
      super(Kind.REDUCTION, need.text());
      this.need = need;
    }

    /**
     * A local, a field, one array cell, an array or a library object that is the same for all the
     * work. It is {@code Class.field} if {@link #isInEveryObject}, and no expression for {@link
     * Extent#EVERY_ARRAY} either.
     */
    public String variable() {
      return need.variable();
    }

    /** Whether the field is an accumulator in each object that has it, and not just in one. */
    public boolean isInEveryObject() {
      return extent() == Extent.EVERY_OBJECT;
    }

    /** What the accumulator is. */
    public Extent extent() {
      return Extent.valueOf(need.extent().name());
    }

    /** The locals that are replaced along with a minimum or maximum, such as its index. */
    public List<String> companions() {
      return List.copyOf(need.companions());
    }

    /** What a sum or product is reduced by after each step, if it is. */
    public OptionalLong modulus() {
      return need.modulus() == 0 ? OptionalLong.empty() : OptionalLong.of(need.modulus());
    }

    /** The accesses and calls of the site's own code that lead to the updates. */
    public List<SourceRange> entries() {
      return SourceRange.all(need.entries());
    }

    /**
     * Whether the {@link #accesses} go to nothing else when they are reached from the {@link
     * #entries}, so that they can all be redirected to a task's share there.
     */
    public boolean isExclusive() {
      return need.exclusive();
    }

    /** The field, if it is one. */
    public Optional<Field> field() {
      return Optional.ofNullable(need.field()).map(Field::new);
    }

    /** How the parts are recombined. */
    public Operator operator() {
      return need.maximizes() != null
          ? Operator.MINIMAX
          : Operator.valueOf(need.operator().name().replaceFirst("^(FIRST|LAST)_", ""));
    }

    /**
     * For {@link Operator#MINIMAX}, a boolean local that the loop leaves alone, or its negation.
     */
    public Optional<String> maximizes() {
      return Optional.ofNullable(need.maximizes());
    }

    /** Which of two equal values a minimum or maximum keeps. */
    public Ties ties() {
      return switch (need.operator()) {
        case FIRST_MIN, FIRST_MAX -> Ties.FIRST;
        case LAST_MIN, LAST_MAX -> Ties.LAST;
        default -> Ties.ANY;
      };
    }

    /** The type of each cell, such as {@code long}, or the erased one of a library object. */
    public String type() {
      return need.type().toString();
    }

    /** Whether splitting changes floating-point rounding. */
    public boolean changesRounding() {
      return need.changesRounding();
    }

    /** Every read and write of the accumulator in the work. */
    public List<SourceRange> accesses() {
      return SourceRange.all(need.accesses());
    }
  }

  /**
   * A task waits for all the earlier ones to end before it does input or output, which it does only
   * when it throws or catches an exception. Like appending in order, it is of kind {@code
   * REDUCTION}.
   */
  public static final class InTurn extends Need {
    private final instdep.dependence.result.Need.InTurn need;

    private InTurn(instdep.dependence.result.Need.InTurn need) {
      super(Kind.REDUCTION, need.text());
      this.need = need;
    }

    /** The calls in the work that do input or output. */
    public List<SourceRange> accesses() {
      return SourceRange.all(need.accesses());
    }
  }

  /** Each task works on its own copy of an array or field, taken before the work starts. */
  public static final class Privatize extends Need {
    private final instdep.dependence.result.Need.Privatize need;

    private Privatize(instdep.dependence.result.Need.Privatize need) {
      super(Kind.PRIVATIZE, need.text());
      this.need = need;
    }

    /** What is copied. */
    public String variable() {
      return need.variable();
    }

    /** The field that is copied, or that holds the array, if there is one. */
    public Optional<Field> field() {
      return Optional.ofNullable(need.field()).map(Field::new);
    }

    /** Whether the cells of an array are copied, and not the variable itself. */
    public boolean isArray() {
      return need.isArray();
    }

    /** The erased type of what is copied, such as {@code int[]}. */
    public String type() {
      return need.type().toString();
    }

    /** What the storage must hold once the work is over. */
    public enum Outcome {
      /** Anything, as nothing reads what the tasks leave. */
      DISCARDED,
      /** What it held before. Each task undoes those of its writes that anything else can read. */
      RESTORED,
      /** What the last task leaves, which alone can work on the original. */
      LAST_TASK,
      /** What the last task to assign the variable gave it. */
      LAST_ASSIGNMENT
    }

    /** What becomes of the copies. */
    public Outcome outcome() {
      return Outcome.valueOf(need.outcome().name());
    }

    /** Whether what is copied is a local's own value. */
    public boolean isLocal() {
      return need.isLocal();
    }

    /** How many levels of rows are copied along with an array: 1 for the cells of a matrix. */
    public int depth() {
      return need.depth();
    }

    /**
     * For an array in a local, whether the work has no other way to it and does not keep it.
     * Otherwise, whether the work uses the {@link #field} of no other object.
     */
    public boolean isExclusive() {
      return need.exclusive();
    }

    /** Whether the work gets the array, or the field's object, from one variable only. */
    public boolean hasOneName() {
      return need.hasOneName();
    }

    /** Every read and write of it in the work; for a local, its assignments. */
    public List<SourceRange> accesses() {
      return SourceRange.all(need.accesses());
    }
  }
}
