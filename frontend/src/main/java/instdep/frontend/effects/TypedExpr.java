package instdep.frontend.effects;

import instdep.model.Expr;
import instdep.model.Type;
import java.util.List;

/**
 * An expression of the model, with what an expansion knows of its type.
 *
 * @param declared the type in which its methods are looked up
 * @param possible static types, of which it has at least one
 * @param contents the same for its elements; empty if they are not known
 */
record TypedExpr(Expr expr, Type declared, List<Type> possible, List<Type> contents) {
  static TypedExpr of(Expr expr) {
    return new TypedExpr(expr, expr.type(), List.of(expr.type()), List.of());
  }

  /** An operand, seen through the conversion to its parameter's type. */
  static TypedExpr of(Operand operand, Type declared) {
    Expr expr = operand.value();
    Type type = expr.type();
    if (expr instanceof Expr.Cast cast
        && type.isReference()
        && type.equals(declared)
        && isMoreSpecific(cast.operand().type(), type)) {
      type = cast.operand().type();
    }
    // Only of the JDK's classes is it known that the type arguments are the types of the elements.
    boolean trusted =
        type instanceof Type.Array
            || declared.toString().startsWith("java.util.function.")
            || (type instanceof Type.Named named && named.name().startsWith("java."));
    return new TypedExpr(expr, declared, List.of(type), trusted ? operand.contents() : List.of());
  }

  private static boolean isMoreSpecific(Type type, Type converted) {
    return converted.equals(Type.OBJECT)
        || (type instanceof Type.Array && converted instanceof Type.Array);
  }

  /** A supertype of the keys of the collection that it is or views. */
  Type keyType() {
    boolean viewsEntries =
        !contents.isEmpty() && contents.get(0).toString().equals("java.util.Map$Entry");
    return contents.isEmpty() || viewsEntries ? Type.OBJECT : contents.get(0);
  }

  boolean isMutable(Effects effects) {
    return !possible.stream().allMatch(effects::isImmutable);
  }

  /** The same, with elements of these types. */
  TypedExpr holding(List<Type> elements) {
    return new TypedExpr(expr, declared, possible, elements);
  }

  /** The same, if it is a reference of no particular type, with the one that generics give it. */
  TypedExpr narrowed(Type type) {
    return type().equals(Type.OBJECT) && type.isReference()
        ? new TypedExpr(expr, declared, List.of(type), contents)
        : this;
  }

  /** Its static type. */
  Type type() {
    return possible.size() == 1 ? possible.get(0) : expr.type();
  }

  /** The static types of its elements; empty if they are not known. */
  List<Type> elementTypes() {
    return type() instanceof Type.Array array
            && (contents.isEmpty() || !array.element().equals(Type.OBJECT))
        ? List.of(array.element())
        : contents;
  }
}
