package instdep.frontend.effects;

import instdep.model.Expr;
import instdep.model.Hierarchy;
import instdep.model.Location;
import instdep.model.Span;
import instdep.model.Type;
import instdep.model.Var;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Appends model statements, all with the span of the library call, to the body being lowered. */
public interface Emitter {
  /** The library call, or the header of the for-each. */
  Span span();

  Hierarchy hierarchy();

  /**
   * Whether a subtype in the sources overrides a library method that is not one of {@code
   * Object}'s, and whose name is not ignored.
   */
  boolean overrides(Type type, Set<String> ignored);

  /**
   * Whether the sources call a constructor of the class with that many arguments or more, for an
   * object whose first type argument may be {@code key} or a subtype.
   */
  boolean isConstructed(Type.Named type, int arguments, Type key);

  /** Whether a subtype in the sources overrides a library method with one of the names. */
  boolean overridesAny(Type type, List<String> names);

  /**
   * The first type arguments of the objects on which the sources call a library method with one of
   * the names, or any if there are none, through the class or a subtype. A constructor is "new".
   */
  List<Type> calledKeys(Type.Named type, Set<String> names);

  /** The name of the single abstract method, if the type is a functional interface. */
  @Nullable String functionalMethod(Type type);

  /** Allocates a library object, of which {@link #deferred} will tell the steps. */
  Var defer(Type.Named type, Deferred steps);

  /** The steps of an object, if it is certainly one that {@link #defer} made in this procedure. */
  @Nullable Deferred deferred(Expr object);

  /** Binds a temporary to the value. */
  Var let(Expr value);

  /** Reads a location into a temporary of the given type. */
  Var load(Location location, Type type);

  /** Writes a location. */
  void store(Location location, Expr value);

  /** Allocates a library object; no constructor runs. */
  Var allocate(Type.Named type);

  /** Allocates an array of one dimension. */
  Var allocateArray(Type.Array type, Expr length);

  /** Emits code that is not understood, and returns its result unless the type is {@code void}. */
  @Nullable Var opaque(List<Expr> operands, Type result, String cause);

  /**
   * Emits a hidden virtual call as if it were written, so that the static type of the receiver
   * narrows its targets and may select a library entry.
   *
   * @param owner a class or interface in which the name and the number of arguments find one method
   * @param operands the receiver, then the arguments
   * @return the result, or null if the method has none
   */
  @Nullable Expr call(Type.Named owner, String name, List<Expr> operands);

  /** Emits a hidden loop, which runs what {@code body} emits any number of times. */
  void repeat(Runnable body);

  /** Emits a hidden loop over a range without its end, which {@code mayStop} at any iteration. */
  void count(Expr from, Expr to, boolean mayStop, Consumer<Expr> body);

  /** Emits a branch that runs what {@code body} emits when the condition holds. */
  void when(Expr condition, Runnable body);

  /** Marks that the monitor is taken. */
  void lock(Expr monitor);
}
