package instdep.api;

import instdep.model.Procedure;
import org.jspecify.annotations.Nullable;

/** A method, constructor, initializer or lambda body of the sources. */
public final class Method {
  /** What the code is in the source. */
  public enum Kind {
    METHOD,
    CONSTRUCTOR,
    INSTANCE_INITIALIZER,
    CLASS_INITIALIZER,
    LAMBDA
  }

  private final Procedure procedure;

  Method(Procedure procedure) {
    this.procedure = procedure;
  }

  Procedure procedure() {
    return procedure;
  }

  /** The class without its package, and the method: {@code Queens.queens}, {@code Node.Node}. */
  public String name() {
    return procedure.name();
  }

  /** A text that tells it from every other method of the codebase, overloads included. */
  public String id() {
    return procedure.id().key();
  }

  /** The binary name of the declaring class. */
  public String owner() {
    return procedure.owner().name();
  }

  /** What it is in the source. */
  public Kind kind() {
    return Kind.valueOf(procedure.kind().name());
  }

  /** Whether it has no {@code this}. */
  public boolean isStatic() {
    return procedure.isStatic();
  }

  /** Whether only the calls in the sources can reach it. */
  public boolean isPrivate() {
    return procedure.isPrivate();
  }

  /** Its declaration. */
  public SourceRange range() {
    return new SourceRange(procedure.span());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Method that && procedure.equals(that.procedure);
  }

  @Override
  public int hashCode() {
    return procedure.hashCode();
  }

  @Override
  public String toString() {
    return name();
  }
}
