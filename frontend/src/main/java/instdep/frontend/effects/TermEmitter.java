package instdep.frontend.effects;

import instdep.model.Expr;
import instdep.model.Expr.Binary.Op;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Type;
import instdep.model.Type.Primitive;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the terms of an entry into expressions of the model, emitting their loads and calls. */
final class TermEmitter {
  private static final Set<String> OBJECT_METHODS = Set.of("equals", "hashCode", "toString");

  /** Definitions that use each other can multiply the size of an entry. */
  private static final int MAX_TERMS = 10_000;

  /** Runs the steps of a definition. */
  interface Runner {
    @Nullable TypedExpr run(List<Step> steps, Map<String, TypedExpr> scope, @Nullable Type wanted);
  }

  /** A location, with the static types of which its content has one. */
  record Place(Location location, Type type, List<Type> possible) {}

  private final Match match;
  private final List<Expr> arguments;
  private final Type result;
  private final Emitter out;
  private final Runner runner;
  private final CallInputs inputs;
  private int budget = MAX_TERMS;

  TermEmitter(
      Match match,
      List<Expr> arguments,
      CallInputs inputs,
      Type result,
      Emitter out,
      Runner runner) {
    this.inputs = inputs;
    this.match = match;
    this.arguments = arguments;
    this.result = result;
    this.out = out;
    this.runner = runner;
  }

  static Expr convert(Expr value, Type type) {
    Misfit.unless(
        (value.type() == Primitive.BOOLEAN) == (type == Primitive.BOOLEAN)
            || value.type().isReference()
            || type.isReference());
    boolean same = value.type().equals(type) || (type.isReference() && value instanceof Expr.Null);
    return same ? value : new Expr.Cast(value, type);
  }

  /** Evaluates a term; {@code wanted} types it where nothing else does. */
  TypedExpr value(Term term, Map<String, TypedExpr> scope, @Nullable Type wanted) {
    Misfit.unless(--budget > 0);
    if (term instanceof Term.Constant t) {
      return TypedExpr.of(t.value());
    } else if (term instanceof Term.Name t) {
      TypedExpr value = scope.get(t.name());
      if (value == null) {
        throw new Misfit();
      }
      inputs.use(value.expr());
      return value;
    } else if (term instanceof Term.Binary t) {
      return TypedExpr.of(binary(t, scope));
    } else if (term instanceof Term.New t) {
      return TypedExpr.of(out.allocate(t.type()));
    } else if (term instanceof Term.As t) {
      TypedExpr value = value(t.value(), scope, t.type());
      if (!value.expr().type().isReference() || !t.type().isReference()) {
        return TypedExpr.of(convert(value.expr(), t.type()));
      }
      return new TypedExpr(value.expr(), t.type(), value.possible(), value.contents());
    } else if (term instanceof Term.Call t) {
      return call(t, scope);
    } else if (term instanceof Term.Use t) {
      Map<String, TypedExpr> inner = new HashMap<>();
      for (int i = 0; i < t.arguments().size(); i++) {
        inner.put(t.definition().parameters().get(i), value(t.arguments().get(i), scope, null));
      }
      TypedExpr returned = runner.run(t.definition().body(), inner, wanted);
      return returned == null ? TypedExpr.of(new Expr.Null()) : returned;
    } else if (term instanceof Term.Defer t) {
      return defer(t, scope, wanted);
    } else if (term instanceof Term.Builtin t) {
      return builtin(t, scope, wanted);
    }
    return load(place(term, scope), wanted);
  }

  TypedExpr reference(Term term, Map<String, TypedExpr> scope) {
    TypedExpr value = value(term, scope, null);
    Misfit.unless(value.expr().type().isReference());
    return value;
  }

  Expr integer(Term term, Map<String, TypedExpr> scope) {
    Expr value = value(term, scope, Primitive.INT).expr();
    Misfit.unless(value.type().isIntegral());
    return value;
  }

  Place place(Term term, Map<String, TypedExpr> scope) {
    if (term instanceof Term.Member t) {
      return new Place(
          new Location.Member(reference(t.object(), scope).expr(), t.field()),
          t.field().type(),
          List.of());
    } else if (term instanceof Term.Element t) {
      TypedExpr container = reference(t.container(), scope);
      return in(container, new Location.Element(typed(container), integer(t.index(), scope)));
    } else if (term instanceof Term.Slice t) {
      TypedExpr container = reference(t.container(), scope);
      return in(
          container,
          new Location.Slice(typed(container), integer(t.from(), scope), integer(t.to(), scope)));
    }
    return new Place(new Location.Static(Field.WORLD), Field.WORLD.type(), List.of());
  }

  /** The container, with the type that {@code as} has given to one of no particular type. */
  private static Expr typed(TypedExpr container) {
    return container.expr().type().equals(Type.OBJECT)
            && container.type() instanceof Type.Named named
            && !named.equals(Type.OBJECT)
        ? new Expr.Cast(container.expr(), named)
        : container.expr();
  }

  private static Place in(TypedExpr container, Location location) {
    List<Type> types = container.elementTypes();
    Type type =
        types.size() == 1 && types.get(0) instanceof Type.Named ? types.get(0) : Type.OBJECT;
    if (container.type() instanceof Type.Array array && !array.element().equals(Type.OBJECT)) {
      type = array.element();
    }
    return new Place(location, type, types);
  }

  TypedExpr load(Place place, @Nullable Type wanted) {
    Var loaded =
        out.load(
            place.location(),
            place.type().equals(Type.OBJECT) && wanted != null ? wanted : place.type());
    inputs.see(loaded);
    return place.possible().isEmpty()
        ? TypedExpr.of(loaded)
        : new TypedExpr(loaded, loaded.type(), place.possible(), List.of());
  }

  private Expr binary(Term.Binary term, Map<String, TypedExpr> scope) {
    Expr left = value(term.left(), scope, null).expr();
    Expr right = value(term.right(), scope, left.type()).expr();
    boolean equality = term.op() == Op.EQ || term.op() == Op.NE;
    if (equality && left.type().isReference() && right.type().isReference()) {
      return new Expr.Binary(term.op(), left, right, Primitive.BOOLEAN, out.span());
    }
    Primitive type = promote(left.type(), right.type());
    return new Expr.Binary(
        term.op(),
        type.isFloating() ? convert(left, type) : left,
        type.isFloating() ? convert(right, type) : right,
        equality || term.op() == Op.LT ? Primitive.BOOLEAN : type,
        out.span());
  }

  private static Primitive promote(Type left, Type right) {
    Misfit.unless(
        (left.isIntegral() || left.isFloating()) && (right.isIntegral() || right.isFloating()));
    for (Primitive wide : List.of(Primitive.DOUBLE, Primitive.FLOAT, Primitive.LONG)) {
      if (left == wide || right == wide) {
        return wide;
      }
    }
    return Primitive.INT;
  }

  /** The object refers to what it keeps, so that code which is not understood can reach that. */
  private TypedExpr defer(Term.Defer term, Map<String, TypedExpr> scope, @Nullable Type wanted) {
    if (!(wanted instanceof Type.Named type)) {
      throw new Misfit();
    }
    List<TypedExpr> kept = values(term.arguments(), scope);
    Var object = out.defer(type, new Deferred(match, term.definition(), kept));
    List<Expr> numbers = new ArrayList<>();
    for (TypedExpr value : kept) {
      if (value.expr().type().isReference()) {
        out.store(new Location.Member(object, Field.SOURCE), value.expr());
      } else {
        numbers.add(value.expr());
      }
    }
    if (!numbers.isEmpty()) {
      out.let(new Expr.Unknown(List.copyOf(numbers), Primitive.INT));
    }
    return TypedExpr.of(object);
  }

  /** Runs the steps of a deferred object, or else calls the method of a functional interface. */
  private TypedExpr invoke(TypedExpr function, List<TypedExpr> operands, @Nullable Type wanted) {
    Deferred deferred = out.deferred(function.expr());
    if (deferred != null) {
      inputs.recall(deferred);
      TypedExpr returned = runner.run(deferred.body(), deferred.scope(operands), wanted);
      return returned == null ? TypedExpr.of(new Expr.Null()) : returned;
    }
    String method = out.functionalMethod(function.declared());
    if (method == null) {
      return TypedExpr.of(
          Objects.requireNonNull(
              out.opaque(List.copyOf(inputs.all()), Type.OBJECT, madeElsewhere(function))));
    }
    TypedExpr returned = call(function, method, operands);
    // In the JDK's functional interfaces, a generic result is the last type argument.
    List<Type> generic = function.contents();
    return generic.isEmpty() || !function.declared().toString().startsWith("java.util.function.")
        ? returned
        : returned.narrowed(generic.get(generic.size() - 1));
  }

  /** The cause where a deferred object's steps are not known. */
  String madeElsewhere(TypedExpr object) {
    String name = object.declared().toString();
    return "a call to "
        + match.displayName()
        + " with a "
        + name.substring(name.lastIndexOf('.') + 1)
        + " whose making is not seen in this method";
  }

  private TypedExpr call(Term.Call term, Map<String, TypedExpr> scope) {
    TypedExpr receiver = reference(term.receiver(), scope);
    List<TypedExpr> operands = values(term.arguments(), scope);
    return out.deferred(receiver.expr()) != null
            && term.method().equals(out.functionalMethod(receiver.declared()))
        ? invoke(receiver, operands, null)
        : call(receiver, term.method(), operands);
  }

  private TypedExpr call(TypedExpr receiver, String method, List<TypedExpr> values) {
    List<Expr> operands = new ArrayList<>(List.of(receiver.expr()));
    values.forEach(value -> operands.add(value.expr()));
    if (receiver.expr().type().equals(Type.OBJECT)) {
      // The static type narrows the targets. Of several, the immutable ones have none.
      List<Type> mutable =
          receiver.possible().stream()
              .filter(type -> !match.effects().isImmutable(type))
              .distinct()
              .toList();
      if (mutable.size() == 1 && !mutable.get(0).equals(Type.OBJECT)) {
        operands.set(
            0,
            out.let(
                receiver.possible().size() == 1
                    ? new Expr.Cast(receiver.expr(), mutable.get(0))
                    : new Expr.Unknown(List.of(receiver.expr()), mutable.get(0))));
      }
    }
    Type owner = OBJECT_METHODS.contains(method) ? Type.OBJECT : receiver.declared();
    if (!(owner instanceof Type.Named named)) {
      throw new Misfit();
    }
    // A null receiver throws, so nothing runs.
    Expr returned =
        receiver.expr() instanceof Expr.Null
            ? null
            : out.call(named, method, List.copyOf(operands));
    if (returned == null) {
      return TypedExpr.of(new Expr.Null());
    }
    inputs.see(returned);
    return TypedExpr.of(returned);
  }

  private List<TypedExpr> values(List<Term> terms, Map<String, TypedExpr> scope) {
    return terms.stream().map(term -> value(term, scope, null)).toList();
  }

  private List<Expr> expressions(List<Term> terms, Map<String, TypedExpr> scope) {
    return values(terms, scope).stream().map(TypedExpr::expr).toList();
  }

  private TypedExpr builtin(
      Term.Builtin term, Map<String, TypedExpr> scope, @Nullable Type wanted) {
    List<Term> terms = term.arguments();
    Type type = wanted == null ? Primitive.INT : wanted;
    return switch (term.kind()) {
      case UNKNOWN -> TypedExpr.of(out.let(inputs.unknown(expressions(terms, scope), type)));
      case FUNCTION -> TypedExpr.of(inputs.function(expressions(terms, scope), type));
      case KEYS -> {
        TypedExpr map = reference(terms.get(0), scope);
        TypedExpr keys = map.holding(map.contents().stream().limit(1).toList());
        yield load(in(keys, Location.Slice.all(map.expr())), null);
      }
      case INVOKE -> {
        Misfit.unless(!terms.isEmpty());
        yield invoke(
            reference(terms.get(0), scope), values(terms.subList(1, terms.size()), scope), wanted);
      }
      case ANOTHER -> {
        TypedExpr sample = value(terms.get(0), scope, null);
        Type own = sample.expr().type() == Type.Special.NULL ? Type.OBJECT : sample.expr().type();
        Expr other = out.let(inputs.unknown(List.of(sample.expr()), own));
        inputs.see(other);
        yield new TypedExpr(other, sample.declared(), sample.possible(), sample.contents());
      }
      case LEAVES -> leaves(reference(terms.get(0), scope));
      case ARRAY -> TypedExpr.of(out.allocateArray(arrayType(), integer(terms.get(0), scope)));
      case LENGTH -> {
        TypedExpr array = reference(terms.get(0), scope);
        Misfit.unless(array.type() instanceof Type.Array);
        yield TypedExpr.of(new Expr.Length(convert(array.expr(), array.type()), out.span()));
      }
      case ABS -> {
        Expr operand = value(terms.get(0), scope, wanted).expr();
        yield TypedExpr.of(
            new Expr.Unary(Expr.Unary.Op.ABS, operand, promote(operand.type(), operand.type())));
      }
      case EITHER -> {
        Expr first = value(terms.get(0), scope, wanted).expr();
        Expr second = value(terms.get(1), scope, wanted).expr();
        Type both =
            wanted != null ? wanted : first.type().isReference() ? Type.OBJECT : first.type();
        yield TypedExpr.of(
            out.let(
                new Expr.Select(
                    out.let(inputs.dependent(Primitive.BOOLEAN)),
                    convert(first, both),
                    convert(second, both),
                    both)));
      }
    };
  }

  /**
   * The type of a new array: the call's own, or else that of an operand, which it copies, or else
   * any.
   */
  private Type.Array arrayType() {
    if (result instanceof Type.Array array) {
      return array;
    }
    for (Expr argument : arguments) {
      if (argument.type() instanceof Type.Array array) {
        return array;
      }
    }
    return new Type.Array(Type.Special.UNRESOLVED);
  }

  /** Reads an array of arrays to any depth, and returns an innermost element. */
  private TypedExpr leaves(TypedExpr array) {
    TypedExpr value = array;
    while (value.type() instanceof Type.Array) {
      value = load(in(value, Location.Slice.all(value.expr())), null);
    }
    if (value.isMutable(match.effects())
        && out.hierarchy().mayOverlap(value.type(), new Type.Array(Type.OBJECT))) {
      Var inner = out.let(new Expr.Unknown(List.of(value.expr()), Type.OBJECT));
      inputs.see(out.load(Location.Slice.all(inner), Type.OBJECT));
      return TypedExpr.of(inner);
    }
    return value;
  }
}
