package instdep.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A variable that is bound once: one value of a Java local, or a temporary. Compared by identity.
 */
public final class Var implements Expr {
  private final int id;
  private final String name;
  private final boolean temporary;
  private final Type type;
  private final Span span;
  private final @Nullable Span declaration;
  private final int hash;

  /**
   * Creates a variable.
   *
   * @param id unique within the procedure, and small
   * @param name the local's name, {@code this}, or for a temporary a name that starts with {@code
   *     $}
   * @param span the assignment or parameter that binds it; for a temporary, the expression it holds
   * @param declaration the name in the declaration of the Java local; null for a temporary and this
   */
  public Var(int id, String name, Type type, Span span, @Nullable Span declaration) {
    this.id = id;
    this.name = name;
    this.temporary = name.startsWith("$");
    this.type = type;
    this.span = span;
    this.declaration = declaration;
    this.hash = 31 * span.start() + id;
  }

  public int id() {
    return id;
  }

  public String name() {
    return name;
  }

  @Override
  public Type type() {
    return type;
  }

  public Span span() {
    return span;
  }

  /** Equal for all the values of one Java local. */
  public @Nullable Span declaration() {
    return declaration;
  }

  public boolean isTemporary() {
    return temporary;
  }

  /** What the programmer calls this value. */
  public String displayName() {
    return isTemporary() ? span.excerpt() : name;
  }

  @Override
  public List<Expr> operands() {
    return List.of();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  /** The same in every run, so that hashed collections iterate alike. */
  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return name + "#" + id;
  }
}
