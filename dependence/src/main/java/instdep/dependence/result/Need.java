package instdep.dependence.result;

import instdep.analysis.shape.PassedShapes.Demand;
import instdep.model.Field;
import instdep.model.Span;
import instdep.model.Type;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Something that must hold for a conditional site to run in parallel. Expressions are Java that is
 * valid just before the loop or the first call, where the source gives the value a name.
 */
public sealed interface Need {
  /** The name in reports: {@code distinct}, {@code distinct-elements} and so on. */
  String kind();

  /** The need as a clause. */
  String text();

  /**
   * Two references are different objects, neither null, and if they are collections, not views of
   * each other.
   */
  record Distinct(String first, String second, boolean collections) implements Need {
    /** For two references that are not to library collections. */
    public Distinct(String first, String second) {
      this(first, second, false);
    }

    @Override
    public String kind() {
      return "distinct";
    }

    @Override
    public String text() {
      return first
          + " and "
          + second
          + " are different objects"
          + (collections ? ", and neither is a view of the other" : "");
    }
  }

  /**
   * All the elements of the containers, and the {@code others}, are different objects. If they are
   * {@code collections}, no two are views of one.
   */
  record DistinctElements(List<String> containers, List<String> others, boolean collections)
      implements Need {
    public DistinctElements(List<String> containers, List<String> others) {
      this(containers, others, false);
    }

    @Override
    public String kind() {
      return "distinct-elements";
    }

    @Override
    public String text() {
      return "the elements of "
          + String.join(" and ", containers)
          + " are all different objects"
          + (others.isEmpty() ? "" : ", and none is " + String.join(" or ", others))
          + (collections ? ", and no two are views of one collection" : "");
    }
  }

  /**
   * No object is reached twice from the roots along the links and the elements of the containers
   * met. Arrays of primitives count as objects.
   *
   * @param demand the same in terms of one parameter, if it can be put so
   */
  record Tree(List<String> roots, List<Field> links, @Nullable Demand demand) implements Need {
    public Tree(List<String> roots, List<Field> links) {
      this(roots, links, null);
    }

    @Override
    public String kind() {
      return "tree";
    }

    @Override
    public String text() {
      String along =
          links.isEmpty()
              ? "elements"
              : links.stream().map(Field::name).collect(Collectors.joining(", "));
      return "nothing is reachable twice from " + String.join(" and ", roots) + " along " + along;
    }
  }

  /**
   * Tasks that start from different objects, the <i>parts</i>, never get to one object. On every
   * path, an array or a collection also stands for its elements.
   *
   * @param next for a chain, its link
   * @param links the fields that may be followed, any number of times and in any order; or, if
   *     there is another path, those along the one path
   * @param otherPath if not null, no object at its end from one part is at the end of {@code links}
   *     from another
   * @param demand the same in terms of one parameter, if it can be put so
   */
  record Separate(
      Parts parts,
      List<String> roots,
      @Nullable Field next,
      List<Field> links,
      @Nullable List<Field> otherPath,
      @Nullable Demand demand)
      implements Need {
    /** What the tasks start from. */
    public enum Parts {
      /** The roots themselves. */
      ROOTS,
      /** The elements of the one root. */
      ELEMENTS,
      /** The one root and the nodes that follow it, which must come to an end. */
      CHAIN
    }

    @Override
    public String kind() {
      return "tree";
    }

    @Override
    public String text() {
      String among =
          parts == Parts.ELEMENTS
              ? "elements of " + roots.get(0)
              : next == null ? "" : "nodes from " + roots.get(0) + " along " + next.name();
      if (otherPath != null) {
        return "for two "
            + among
            + ", p and q, p"
            + spell(links)
            + " and q"
            + spell(otherPath)
            + " have no object in common";
      }
      return "nothing is reachable from "
          + (parts == Parts.ROOTS ? "both " + String.join(" and ", roots) : "two " + among)
          + (parts == Parts.CHAIN ? ", going on along " : " along ")
          + (links.isEmpty()
              ? "elements"
              : links.stream().map(Field::name).collect(Collectors.joining(", ")));
    }

    private static String spell(List<Field> path) {
      return path.stream().map(link -> "." + link.name()).collect(Collectors.joining());
    }
  }

  /** A callback whose code is not given writes nothing, and reads nothing that the site writes. */
  record Pure(String callback) implements Need {
    @Override
    public String kind() {
      return "pure";
    }

    @Override
    public String text() {
      return callback + " writes nothing, and reads nothing that is written here";
    }
  }

  /** A boolean expression on integers holds. */
  record Range(String predicate) implements Need {
    @Override
    public String kind() {
      return "range";
    }

    @Override
    public String text() {
      return predicate;
    }
  }

  /**
   * The cells of an index array have the property, from {@code from} up to {@code to}, excluded.
   */
  record IndexArray(String array, Property property, String from, String to) implements Need {
    /** All different, or never decreasing. */
    public enum Property {
      INJECTIVE,
      MONOTONE
    }

    @Override
    public String kind() {
      return "range";
    }

    @Override
    public String text() {
      boolean whole = from.equals("0") && to.equals(array + ".length");
      return array
          + (whole ? "" : "[" + from + ".." + to + ")")
          + (property == Property.INJECTIVE ? " is injective" : " never decreases");
    }
  }

  /**
   * An accumulator is split and recombined.
   *
   * @param variable Java for it; for the extents with many holders, a name and no expression
   * @param field the field, if it is one
   * @param type that of each cell, or of the library object
   * @param accesses every read and write of it in the work
   * @param companions the locals that are replaced along with a minimum or maximum
   * @param modulus what a sum or product is reduced by, or 0
   * @param entries the accesses and calls of the site's own code that lead to the updates
   * @param exclusive whether the accesses go to nothing else when they are reached from there
   * @param maximizes if not null, a test on a flag; where it fails, the maximum is a minimum
   */
  record Reduction(
      String variable,
      @Nullable Field field,
      Operator operator,
      Type type,
      List<Span> accesses,
      Extent extent,
      List<String> companions,
      long modulus,
      List<Span> entries,
      boolean exclusive,
      @Nullable String maximizes)
      implements Need {
    /** One whose accumulator is a local. */
    public static Reduction ofLocal(
        String variable,
        Operator operator,
        Type type,
        List<Span> accesses,
        List<String> companions,
        long modulus) {
      return new Reduction(
          variable,
          null,
          operator,
          type,
          accesses,
          Extent.LOCAL,
          companions,
          modulus,
          accesses,
          true,
          null);
    }

    /** One whose accumulator is not. */
    public static Reduction inMemory(
        String variable,
        @Nullable Field field,
        Operator operator,
        Type type,
        List<Span> accesses,
        Extent extent,
        List<Span> entries,
        boolean exclusive) {
      return new Reduction(
          variable, field, operator, type, accesses, extent, List.of(), 0, entries, exclusive,
          null);
    }

    /** This maximum of a local where a test holds, and the given minimum where it does not. */
    public Reduction orMinimum(String test, Reduction minimum) {
      List<Span> both =
          Stream.concat(accesses.stream(), minimum.accesses.stream()).distinct().toList();
      return new Reduction(
          variable, null, operator, type, both, extent, companions, 0, both, true, test);
    }

    /**
     * An associative operation. {@code MIN} and {@code MAX} are those of {@link Math}. Those with
     * {@code FIRST} compare strictly and those with {@code LAST} do not, and both pass over NaN.
     * These and {@code APPEND} do not commute, so shares are combined in order.
     */
    public enum Operator {
      SUM,
      PRODUCT,
      MIN,
      MAX,
      AND,
      OR,
      XOR,
      FIRST_MIN,
      FIRST_MAX,
      LAST_MIN,
      LAST_MAX,
      APPEND
    }

    /** What the accumulator is. */
    public enum Extent {
      LOCAL,
      /** A field or an element that is the same for all the work. */
      CELL,
      /** The elements of one array. */
      ARRAY,
      /** A list, a builder or an atomic number. */
      OBJECT,
      /** A field, in each object where the accesses update it. */
      EVERY_OBJECT,
      /** The elements of each array that they update. */
      EVERY_ARRAY
    }

    public boolean changesRounding() {
      return type.isFloating() && (operator == Operator.SUM || operator == Operator.PRODUCT);
    }

    @Override
    public String kind() {
      return "reduction";
    }

    @Override
    public String text() {
      String subject =
          switch (extent) {
            case LOCAL, CELL, OBJECT -> variable;
            case ARRAY -> "each element of " + variable;
            case EVERY_OBJECT -> variable + ", in whichever object,";
            case EVERY_ARRAY -> "each element of " + variable + ", in whichever array,";
          };
      String operation =
          switch (operator) {
            case FIRST_MIN, LAST_MIN -> "min";
            case FIRST_MAX, LAST_MAX -> "max";
            case APPEND -> "appending in order";
            default -> operator.name().toLowerCase(Locale.ROOT);
          };
      return subject
          + " is split and recombined by "
          + operation
          + (maximizes == null ? "" : " if " + maximizes + ", and else by min")
          + (modulus == 0 ? "" : " modulo " + modulus)
          + (companions.isEmpty() ? "" : ", together with " + String.join(" and ", companions))
          + (changesRounding() ? ", which changes floating-point rounding" : "");
    }
  }

  /**
   * A task waits for all the earlier ones to end before it does input or output, which it does only
   * when it throws or catches an exception.
   *
   * @param accesses the calls that do it
   */
  record InTurn(List<Span> accesses) implements Need {
    @Override
    public String kind() {
      return "reduction";
    }

    @Override
    public String text() {
      return "a task that reports a failure first waits for the earlier ones, to keep the output in order";
    }
  }

  /**
   * Each task works on its own copy of an array, a field or a local, taken before the work starts.
   *
   * @param field the field that is copied, or that holds the array, if there is one
   * @param isArray whether the cells of the array are copied, and not the variable itself
   * @param accesses every read and write of it in the work; for a local, its assignments
   * @param depth how many levels of rows are copied along with an array
   * @param exclusive for an array in a local, that the work has no other way to it and does not
   *     keep it; otherwise, that the work uses the field of no other object
   * @param hasOneName whether the work gets the array, or the field's object, from one variable
   *     only
   */
  record Privatize(
      String variable,
      @Nullable Field field,
      boolean isArray,
      Type type,
      List<Span> accesses,
      Outcome outcome,
      int depth,
      boolean exclusive,
      boolean hasOneName)
      implements Need {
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

    /** Whether it is about a local's own value. */
    public boolean isLocal() {
      return field == null && !isArray;
    }

    @Override
    public String kind() {
      return "privatize";
    }

    @Override
    public String text() {
      return "each task works on its own copy of "
          + variable
          + switch (outcome) {
            case DISCARDED -> "";
            case RESTORED -> ", whose changes it undoes";
            case LAST_TASK -> ", and the last task's is kept";
            case LAST_ASSIGNMENT -> ", and the last value assigned is kept";
          };
    }
  }
}
