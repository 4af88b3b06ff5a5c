package instdep.frontend.effects;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Type;
import java.util.List;

/** An expression in an effects file. */
sealed interface Term {
  /** Whether it names memory, so that it can be assigned. */
  default boolean isPlace() {
    return this instanceof World
        || this instanceof Member
        || this instanceof Element
        || this instanceof Slice;
  }

  /** An integer, {@code true}, {@code false} or {@code null}. */
  record Constant(Expr value) implements Term {}

  /** {@code this}, a parameter or a local. */
  record Name(String name) implements Term {}

  /** {@code world}. */
  record World() implements Term {}

  /** {@code x.state} or {@code x.source}. */
  record Member(Term object, Field field) implements Term {}

  /** {@code a[i]}. */
  record Element(Term container, Term index) implements Term {}

  /** {@code a[from:to]}, or {@code a[*]}. */
  record Slice(Term container, Term from, Term to) implements Term {}

  /** Arithmetic or a comparison. */
  record Binary(Expr.Binary.Op op, Term left, Term right) implements Term {}

  /** {@code new C}. */
  record New(Type.Named type) implements Term {}

  /** {@code (x as C)}, which tells in which type to look for a method, or converts a number. */
  record As(Term value, Type type) implements Term {}

  /** {@code x.method(arguments)}. */
  record Call(Term receiver, String method, List<Term> arguments) implements Term {}

  /** A use of a {@code define}. */
  record Use(Definition definition, List<Term> arguments) implements Term {}

  /** {@code defer name(arguments)}, with the first arguments of a {@code define}. */
  record Defer(Definition definition, List<Term> arguments) implements Term {}

  /** The named steps that a {@code define} declares. */
  record Definition(List<String> parameters, List<Step> body) {}

  /** A use of a function that the format itself provides. */
  record Builtin(Kind kind, List<Term> arguments) implements Term {
    /** The functions; docs/effects.md says what each means. */
    enum Kind {
      ABS(1),
      LENGTH(1),
      ARRAY(1),
      LEAVES(1),
      KEYS(1),
      EITHER(2),
      ANOTHER(1),
      INVOKE(-1),
      UNKNOWN(-1),
      FUNCTION(-1);

      /** The number of arguments, negative if any will do. */
      final int arity;

      Kind(int arity) {
        this.arity = arity;
      }
    }
  }
}
