package instdep.frontend.tree;

import instdep.frontend.symbols.JType;
import instdep.model.Span;
import instdep.model.Type;
import org.jspecify.annotations.Nullable;

/** A local variable, a parameter, {@code this} or a temporary. Compared by identity. */
public final class Local {
  private final String name;
  private final JType type;
  private final Type erasure;
  private final @Nullable Span declaration;

  /** Creates a variable; {@code declaration} is its name in the source, if it has one. */
  public Local(String name, JType type, @Nullable Span declaration) {
    this(name, type, type.erasure(), declaration);
  }

  private Local(String name, JType type, Type erasure, @Nullable Span declaration) {
    this.name = name;
    this.erasure = erasure;
    this.type = type;
    this.declaration = declaration;
  }

  public static Local temporary(JType type) {
    return new Local("$t", type, null);
  }

  /** A temporary that no tree uses, and that needs no more than the model's type. */
  public static Local temporary(Type type) {
    return new Local("$t", JType.Special.UNKNOWN, type, null);
  }

  public Type erasure() {
    return erasure;
  }

  public String name() {
    return name;
  }

  public JType type() {
    return type;
  }

  public @Nullable Span declaration() {
    return declaration;
  }

  public boolean isTemporary() {
    return declaration == null && name.startsWith("$");
  }
}
