package instdep.dependence.test;

import instdep.analysis.symbolic.Ref;
import instdep.dependence.result.Need;
import instdep.model.Field;
import instdep.solver.logic.Formula;
import java.util.Set;
import java.util.stream.Stream;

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
    return this instanceof Tree tree ? tree.roots().stream() : Stream.empty();
  }

  /** Two references are different objects. */
  record Distinct(Ref first, Ref second) implements Assumption {
    public Distinct mirrored() {
      return new Distinct(/* first= */ second, /* second= */ first);
    }
  }

  /** The elements of the containers, and the others, are all different objects. */
  record DistinctElements(Set<Ref> containers, Set<Ref> others) implements Assumption {}

  /** No object is reached twice from the roots along the letters. */
  record Tree(Set<Ref> roots, Set<Field> letters) implements Assumption {}

  /** A formula on values that are fixed for the work. */
  record Range(Formula predicate) implements Assumption {}

  /** A property of a whole index array. */
  record IndexArray(Ref array, Need.IndexArray.Property property) implements Assumption {}
}
