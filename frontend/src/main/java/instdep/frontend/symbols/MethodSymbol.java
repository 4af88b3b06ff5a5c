package instdep.frontend.symbols;

import instdep.model.Procedure;
import instdep.model.Type;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Supplier;

/** A method or constructor. Compared by identity. */
public final class MethodSymbol {
  public static final String CONSTRUCTOR = "<init>";

  /** The generic form of a method's header. A constructor's result is void. */
  public record Signature(
      List<JType.Variable> typeParameters, List<JType> parameters, JType result) {}

  private final ClassSymbol owner;
  private final String name;
  private final int modifiers;
  private final boolean varargs;
  private final Lazy<Signature> signature;
  private final Lazy<Procedure.Id> id;

  /**
   * Creates a method.
   *
   * @param twin tells it from overloads whose parameter types are unresolved too; else empty
   */
  public MethodSymbol(
      ClassSymbol owner,
      String name,
      int modifiers,
      boolean varargs,
      Supplier<Signature> signature,
      String twin) {
    this.owner = owner;
    this.name = name;
    this.modifiers = modifiers;
    this.varargs = varargs;
    this.signature = new Lazy<>(signature);
    this.id =
        new Lazy<>(
            () -> {
              StringJoiner key = new StringJoiner(",", owner.name() + "." + name + "(", ")" + twin);
              erasedParameters().forEach(type -> key.add(type.toString()));
              return new Procedure.Id(key.toString());
            });
  }

  public ClassSymbol owner() {
    return owner;
  }

  public String name() {
    return name;
  }

  public int modifiers() {
    return modifiers;
  }

  public boolean isVarargs() {
    return varargs;
  }

  public boolean isStatic() {
    return Modifier.isStatic(modifiers);
  }

  public boolean isAbstract() {
    return Modifier.isAbstract(modifiers);
  }

  public boolean isPrivate() {
    return Modifier.isPrivate(modifiers);
  }

  public boolean isConstructor() {
    return name.equals(CONSTRUCTOR);
  }

  public boolean isOverridable() {
    return (modifiers & (Modifier.STATIC | Modifier.PRIVATE | Modifier.FINAL)) == 0
        && !isConstructor();
  }

  /** Whether the sources hold its code. */
  public boolean hasBody() {
    return owner.isSource() && (modifiers & (Modifier.ABSTRACT | Modifier.NATIVE)) == 0;
  }

  public List<JType.Variable> typeParameters() {
    return signature.get().typeParameters();
  }

  public List<JType> parameters() {
    return signature.get().parameters();
  }

  public JType result() {
    return signature.get().result();
  }

  public List<Type> erasedParameters() {
    return Types.erasures(parameters());
  }

  public Procedure.Id id() {
    return id.get();
  }

  /** Such as {@code Queens.place}, or {@code Node.Node} for a constructor. */
  public String displayName() {
    String type = owner.displayName();
    return type + "." + (isConstructor() ? type.substring(type.lastIndexOf('.') + 1) : name);
  }

  @Override
  public String toString() {
    return id().key();
  }
}
