package instdep.tracer.run;

import instdep.model.Span;
import org.jspecify.annotations.Nullable;

/**
 * A place in the source that reports to the {@link Probe}. Equal when the ids are.
 *
 * @param id its index among all the points of the instrumented sources
 * @param span the construct itself
 * @param name of the field, local or method; empty for an array element and for a statement
 * @param owner the binary name of the class that declares the field or method, else empty
 * @param extent for a local, from its name in the declaration to the end of its scope; else the
 *     span
 */
public record ProbePoint(int id, Kind kind, Span span, String name, String owner, Span extent) {
  /** The name of the routine that a lambda is. */
  public static final String LAMBDA = "->";

  /** What happens at a point. */
  public enum Kind {
    /** A method, constructor, lambda or instance initializer starts. */
    ROUTINE,
    /** A piece of the owner's class initializer starts. */
    CLASS_INITIALIZER,
    STATEMENT,
    LOOP,
    /** A {@code break}, {@code continue}, {@code yield} or {@code return} that leaves a loop. */
    JUMP,
    /** A call of a method or constructor that the sources declare. */
    CALL,
    /** A call of one that they do not declare, or a conversion to a string. */
    LIBRARY_CALL,
    READ,
    WRITE,
    /** A read and then a write of one cell or local, as in {@code a[i] += x}. */
    UPDATE
  }

  public boolean isLambda() {
    return name.equals(LAMBDA);
  }

  /** Whether it gives a local its first value, in its declaration. */
  public boolean isDeclaration() {
    return owner.isEmpty()
        && !name.isEmpty()
        && kind == Kind.WRITE
        && span.start() == extent.start();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ProbePoint point && id == point.id;
  }

  @Override
  public int hashCode() {
    return id;
  }
}
