package instdep.dependence.test;

import instdep.analysis.symbolic.Ref;
import instdep.dependence.result.Need;
import instdep.model.Field;
import instdep.model.Type;
import instdep.solver.logic.Formula;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A need in terms of values, before it is put in the programmer's names. */
public sealed interface Assumption {
  /** The objects that it speaks of. */
  default Stream<Ref> references() {
    if (this instanceof Distinct pair) {
      return Stream.of(pair.first(), pair.second());
    }
    if (this instanceof DistinctElements rows) {
      return Stream.concat(rows.containers().stream(), rows.others().stream());
    }
    if (this instanceof Separate separate) {
      return separate.roots().stream();
    }
    return this instanceof Tree tree ? tree.roots().stream() : Stream.empty();
  }

  /** Whether the object is a library collection, which may be a view of another. */
  static boolean isCollection(Ref reference) {
    return reference.type() instanceof Type.Named type && type.name().startsWith("java.util.");
  }

  /** Two references are different objects. */
  record Distinct(Ref first, Ref second) implements Assumption {
    public Distinct mirrored() {
      return new Distinct(/* first= */ second, /* second= */ first);
    }
  }

  /** The elements of the containers, and the others, are all different objects. */
  record DistinctElements(Set<Ref> containers, Set<Ref> others, boolean collections)
      implements Assumption {}

  /** No object is reached twice from the roots along the letters. */
  record Tree(Set<Ref> roots, Set<Field> letters) implements Assumption {}

  /**
   * Two paths that start from the objects of different tasks never end in one object.
   *
   * @param letters all that the paths follow from there
   * @param repeated those among them that a path may follow any number of times
   * @param words the fields along each path, if neither repeats any; else empty
   * @param tree a stronger assumption that would do as well, unless the code speaks against it
   */
  record Separate(
      Need.Separate.Parts parts,
      Set<Ref> roots,
      @Nullable Field next,
      Set<Field> letters,
      Set<Field> repeated,
      Set<List<Field>> words,
      @Nullable Tree tree)
      implements Assumption {}

  /** A formula on values that are fixed for the work. */
  record Range(Formula predicate) implements Assumption {}

  /** A property of a whole index array. */
  record IndexArray(Ref array, Need.IndexArray.Property property) implements Assumption {}
}
