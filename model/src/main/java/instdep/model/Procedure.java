package instdep.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A method, constructor, initializer or lambda body with its code. Equal when the ids are.
 *
 * @param name the class without its package, and the method: {@code Queens.place}, {@code
 *     Outer.Inner.get}; a constructor is {@code Node.Node}
 * @param owner the declaring class; for a lambda or method reference, a class of its own
 * @param isPrivate whether only the calls in the model can reach it
 * @param parameters {@code this} first unless it is static; a lambda's {@code this} is its closure
 * @param variableCount greater than the id of every variable in it
 */
public record Procedure(
    Id id,
    String name,
    Type.Named owner,
    Kind kind,
    boolean isStatic,
    boolean isPrivate,
    List<Var> parameters,
    Type returnType,
    List<Stmt> body,
    int variableCount,
    Span span) {
  /** Unique in a program: the owner's binary name, the name and the erased parameter types. */
  public static final class Id {
    private final String key;

    /**
     * Kept here, as procedures are the keys of most tables, and the string is a cache miss away.
     */
    private final int hash;

    public Id(String key) {
      this.key = key;
      this.hash = key.hashCode();
    }

    public String key() {
      return key;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return this == other || (other instanceof Id id && hash == id.hash && key.equals(id.key));
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public String toString() {
      return key;
    }
  }

  /** What the procedure is in the source. */
  public enum Kind {
    METHOD,
    CONSTRUCTOR,
    /** The instance initializers and field initializers of a class, which constructors call. */
    INSTANCE_INITIALIZER,
    /** The static ones. It first calls its superclass's. */
    CLASS_INITIALIZER,
    LAMBDA
  }

  /** Whether a user's {@code Class.method}, with as much of the package as they like, names it. */
  public boolean isNamed(String wanted) {
    String qualified = "." + owner.name().substring(0, owner.name().lastIndexOf('.') + 1) + name;
    return qualified.endsWith("." + wanted);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Procedure p && id.equals(p.id);
  }

  @Override
  public int hashCode() {
    return id.hashCode();
  }

  @Override
  public String toString() {
    return id.toString();
  }
}
