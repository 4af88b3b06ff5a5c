package instdep.frontend.symbols;

import instdep.model.Type;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A Java type with its type arguments. */
public sealed interface JType {
  /** The model's type. */
  Type erasure();

  /** A primitive type, or {@code void}. The numeric ones are in order of promotion. */
  enum Primitive implements JType {
    BOOLEAN("Boolean"),
    BYTE("Byte"),
    SHORT("Short"),
    CHAR("Character"),
    INT("Integer"),
    LONG("Long"),
    FLOAT("Float"),
    DOUBLE("Double"),
    VOID("Void");

    private final String box;
    private final Type.Primitive erasure = Type.Primitive.valueOf(name());

    Primitive(String box) {
      this.box = "java.lang." + box;
    }

    /** The name of the wrapper class. */
    public String box() {
      return box;
    }

    @Override
    public Type.Primitive erasure() {
      return erasure;
    }

    public boolean isNumeric() {
      return this != BOOLEAN && this != VOID;
    }

    /** Whether the types are equal or a widening conversion leads to the other. */
    public boolean widensTo(Primitive other) {
      return this == other
          || (isNumeric() && other.isNumeric() && other != CHAR && compareTo(other) < 0);
    }

    /** The type in which an operator works on the two numeric types. */
    public Primitive promote(Primitive other) {
      Primitive wider = compareTo(other) > 0 ? this : other;
      return wider.compareTo(INT) > 0 ? wider : INT;
    }
  }

  /** A class with an argument for each of its type parameters, or with none if it is raw. */
  record ClassType(ClassSymbol symbol, List<JType> arguments) implements JType {
    @Override
    public Type.Named erasure() {
      return symbol.erasure();
    }

    public boolean isRaw() {
      return arguments.size() != symbol.typeParameters().size();
    }
  }

  /** An array type. */
  record ArrayOf(JType element) implements JType {
    @Override
    public Type erasure() {
      return new Type.Array(element.erasure());
    }
  }

  /** {@code ?}, {@code ? extends upper} or {@code ? super lower}. */
  record Wildcard(@Nullable JType upper, @Nullable JType lower) implements JType {
    @Override
    public Type erasure() {
      return upper == null ? Type.OBJECT : upper.erasure();
    }
  }

  /** {@code A & B}. */
  record Intersection(List<JType> parts) implements JType {
    @Override
    public Type erasure() {
      return parts.get(0).erasure();
    }
  }

  /** A type parameter, or a captured wildcard. Compared by identity. */
  final class Variable implements JType {
    private final String name;
    private final Lazy<List<JType>> bounds;
    private final @Nullable JType lower;

    /** Creates a variable; no bounds means {@code Object}. */
    public Variable(String name, Supplier<List<JType>> bounds, @Nullable JType lower) {
      this.name = name;
      this.bounds = new Lazy<>(bounds);
      this.lower = lower;
    }

    public String name() {
      return name;
    }

    public List<JType> bounds() {
      return bounds.get();
    }

    public @Nullable JType lower() {
      return lower;
    }

    @Override
    public Type erasure() {
      return bounds().isEmpty() ? Type.OBJECT : bounds().get(0).erasure();
    }
  }

  /** The types that have no name. */
  enum Special implements JType {
    NULL,
    /** What could not be resolved, which may be any type. */
    UNKNOWN,
    /** An inferred type that nothing constrains: any reference type would do. */
    FREE;

    @Override
    public Type erasure() {
      return switch (this) {
        case NULL -> Type.Special.NULL;
        case UNKNOWN -> Type.Special.UNRESOLVED;
        case FREE -> Type.OBJECT;
      };
    }
  }
}
