package instdep.model;

import java.util.List;

/**
 * The memory that one access touches.
 *
 * <p>A container is an array or a library collection. A collection's elements are numbered in
 * iteration order; a map's are its keys and values. Two collections, or a collection and an array,
 * can be views of the same cells under different numbers.
 */
public sealed interface Location {
  /** The object and the subscripts, in evaluation order. */
  List<Expr> operands();

  /** A field of an object. */
  record Member(Expr object, Field field) implements Location {
    @Override
    public List<Expr> operands() {
      return List.of(object);
    }
  }

  /** A static field. */
  record Static(Field field) implements Location {
    @Override
    public List<Expr> operands() {
      return List.of();
    }
  }

  /** One element of a container. */
  record Element(Expr container, Expr index) implements Location {
    @Override
    public List<Expr> operands() {
      return List.of(container, index);
    }
  }

  /**
   * The elements from {@code from} up to {@code to}, excluded, that the container has. A load reads
   * them all, and its variable stands for any of them. A store writes each with some value that its
   * expression can have.
   */
  record Slice(Expr container, Expr from, Expr to) implements Location {
    /** All the elements. */
    public static Slice all(Expr container) {
      return new Slice(container, Expr.Int.of(0), Expr.Int.of(Integer.MAX_VALUE));
    }

    @Override
    public List<Expr> operands() {
      return List.of(container, from, to);
    }
  }
}
