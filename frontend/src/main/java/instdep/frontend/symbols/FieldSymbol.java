package instdep.frontend.symbols;

import instdep.model.Field;
import java.lang.reflect.Modifier;
import java.util.Optional;
import java.util.function.Supplier;

/** A field. Compared by identity. */
public final class FieldSymbol {
  private final ClassSymbol owner;
  private final String name;
  private final int modifiers;
  private final JType type;
  private final Lazy<Optional<Object>> constant;
  private final Lazy<Field> model;

  /** Creates a field; {@code constant} gives its value if it is a constant variable. */
  public FieldSymbol(
      ClassSymbol owner,
      String name,
      int modifiers,
      JType type,
      Supplier<Optional<Object>> constant) {
    this.owner = owner;
    this.name = name;
    this.modifiers = modifiers;
    this.type = type;
    this.constant = new Lazy<>(constant);
    this.model = new Lazy<>(this::describe);
  }

  /** Code that is not seen may assign any field of its class, but for a static final one. */
  private Field describe() {
    boolean closed = !owner.hasUnseenMembers();
    return new Field(
        owner.name(),
        name,
        type.erasure(),
        isStatic(),
        Modifier.isFinal(modifiers) && (closed || isStatic()),
        Modifier.isPrivate(modifiers) && closed);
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

  public boolean isStatic() {
    return Modifier.isStatic(modifiers);
  }

  public JType type() {
    return type;
  }

  /** A string, a {@code Boolean}, a {@code Long} for any integral type, or a {@code Double}. */
  public Optional<Object> constant() {
    return constant.get();
  }

  public Field model() {
    return model.get();
  }
}
