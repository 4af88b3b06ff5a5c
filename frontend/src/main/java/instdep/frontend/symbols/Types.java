package instdep.frontend.symbols;

import instdep.frontend.symbols.JType.ArrayOf;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Intersection;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.JType.Variable;
import instdep.frontend.symbols.JType.Wildcard;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Substitution, capture and supertypes. */
public final class Types {
  private static final Map<String, Primitive> UNBOXED = new HashMap<>();

  static {
    for (Primitive primitive : Primitive.values()) {
      if (primitive != Primitive.VOID) {
        UNBOXED.put(primitive.box(), primitive);
      }
    }
  }

  private Types() {}

  public static List<Type> erasures(List<JType> types) {
    List<Type> erased = new ArrayList<>(types.size());
    for (JType type : types) {
      erased.add(type.erasure());
    }
    return erased;
  }

  static boolean isArrayInterface(Type type) {
    return type instanceof Type.Named named
        && (named.name().equals("java.lang.Cloneable")
            || named.name().equals("java.io.Serializable"));
  }

  public static boolean isString(JType type) {
    return type.erasure().equals(Type.STRING);
  }

  /** The type itself if it is primitive, or the one that it wraps. */
  public static @Nullable Primitive unboxed(JType type) {
    if (type instanceof Primitive primitive) {
      return primitive;
    }
    return type.erasure() instanceof Type.Named named ? UNBOXED.get(named.name()) : null;
  }

  public static JType boxed(JType type, ClassTable table) {
    return type instanceof Primitive primitive ? table.known(primitive.box()).rawType() : type;
  }

  /** The erasure, as a raw type. */
  public static JType raw(JType type) {
    if (type instanceof ClassType generic) {
      return generic.symbol().rawType();
    } else if (type instanceof ArrayOf array) {
      return new ArrayOf(raw(array.element()));
    } else if (type instanceof Variable variable) {
      return variable.bounds().isEmpty() ? Special.FREE : raw(variable.bounds().get(0));
    }
    return type instanceof Intersection both ? raw(both.parts().get(0)) : type;
  }

  /** The class, array and special types that bound a type from above; none stands for Object. */
  public static List<JType> bounds(JType type) {
    List<JType> direct;
    if (type instanceof Variable variable) {
      direct = variable.bounds();
    } else if (type instanceof Intersection both) {
      direct = both.parts();
    } else if (type instanceof Wildcard wildcard) {
      direct = wildcard.upper() == null ? List.of() : List.of(wildcard.upper());
    } else {
      return type == Special.FREE ? List.of() : List.of(type);
    }
    List<JType> all = new ArrayList<>();
    direct.forEach(bound -> all.addAll(bounds(bound)));
    return all;
  }

  /** The element type if values of the type are arrays. */
  public static @Nullable JType element(JType type) {
    for (JType bound : bounds(type)) {
      if (bound instanceof ArrayOf array) {
        return array.element();
      }
    }
    return null;
  }

  /** Replaces each variable for which the function has a type. */
  public static JType substitute(JType type, Function<Variable, @Nullable JType> values) {
    if (type instanceof Variable variable) {
      JType value = values.apply(variable);
      return value == null ? type : value;
    } else if (type instanceof ClassType generic && !generic.arguments().isEmpty()) {
      return new ClassType(generic.symbol(), substitute(generic.arguments(), values));
    } else if (type instanceof ArrayOf array) {
      return new ArrayOf(substitute(array.element(), values));
    } else if (type instanceof Wildcard wildcard) {
      JType upper = wildcard.upper() == null ? null : substitute(wildcard.upper(), values);
      JType lower = wildcard.lower() == null ? null : substitute(wildcard.lower(), values);
      return new Wildcard(
          upper instanceof Wildcard inner ? inner.upper() : upper,
          lower instanceof Wildcard inner ? inner.lower() : lower);
    }
    return type instanceof Intersection both
        ? new Intersection(substitute(both.parts(), values))
        : type;
  }

  public static List<JType> substitute(
      List<JType> types, Function<Variable, @Nullable JType> values) {
    List<JType> all = new ArrayList<>(types.size());
    for (JType type : types) {
      all.add(substitute(type, values));
    }
    return all;
  }

  /** Whether the type holds a variable that passes the test. */
  public static boolean mentions(JType type, Predicate<Variable> test) {
    boolean[] found = {false};
    substitute(
        type,
        variable -> {
          found[0] |= test.test(variable);
          return variable;
        });
    return found[0];
  }

  /** What a type that is written inside a class means in one of its instances. */
  public static JType within(JType type, ClassType instance) {
    List<Variable> parameters = instance.symbol().typeParameters();
    if (parameters.isEmpty()) {
      return type;
    }
    if (instance.isRaw()) {
      return raw(type);
    }
    return substitute(
        type,
        variable -> {
          int index = parameters.indexOf(variable);
          return index < 0 ? null : instance.arguments().get(index);
        });
  }

  /** The supertype that is an instance of the class, if there is one. */
  public static @Nullable ClassType asSuper(JType type, ClassSymbol wanted) {
    for (JType bound : bounds(type)) {
      if (bound instanceof ClassType instance && instance.symbol().isSubclassOf(wanted)) {
        if (instance.symbol() == wanted) {
          return instance;
        }
        if (!wanted.typeParameters().isEmpty()) {
          for (ClassType parent : instance.symbol().supertypes()) {
            if (parent.symbol().isSubclassOf(wanted)) {
              return asSuper(within(parent, instance), wanted);
            }
          }
        }
        return wanted.rawType();
      }
    }
    return null;
  }

  /** The type of a member of {@code owner}, as seen on a value of the receiver's type. */
  public static JType memberType(JType declared, ClassSymbol owner, JType receiver) {
    if (declared instanceof Primitive || owner.typeParameters().isEmpty()) {
      return declared;
    }
    ClassType instance = asSuper(receiver, owner);
    return within(declared, instance == null ? owner.rawType() : capture(instance));
  }

  /** Replaces wildcard arguments by new variables. */
  public static ClassType capture(ClassType type) {
    List<JType> captured = null;
    for (int i = 0; i < type.arguments().size() && !type.isRaw(); i++) {
      if (type.arguments().get(i) instanceof Wildcard wildcard) {
        List<JType> bounds = new ArrayList<>();
        if (wildcard.upper() != null) {
          bounds.add(wildcard.upper());
        }
        for (JType declared : type.symbol().typeParameters().get(i).bounds()) {
          bounds.add(within(declared, type));
        }
        captured = captured == null ? new ArrayList<>(type.arguments()) : captured;
        captured.set(i, new Variable("?", () -> bounds, wildcard.lower()));
      }
    }
    return captured == null ? type : new ClassType(type.symbol(), captured);
  }

  /** A least common supertype of two reference types. Arguments that differ become wildcards. */
  public static JType join(JType a, JType b, ClassTable table) {
    return join(a, b, table, true);
  }

  private static JType join(JType a, JType b, ClassTable table, boolean deep) {
    if (a == Special.UNKNOWN || b == Special.UNKNOWN) {
      return Special.UNKNOWN;
    } else if (a.equals(b) || b instanceof Special) {
      return a;
    } else if (a instanceof Special || (b instanceof Variable && Subtyping.of(a, b) == Fit.YES)) {
      return b;
    } else if (a instanceof Variable && Subtyping.of(b, a) == Fit.YES) {
      return a;
    }
    JType left = element(a);
    JType right = element(b);
    if (left != null && right != null) {
      return left instanceof Primitive || right instanceof Primitive
          ? (left == right ? a : table.object())
          : new ArrayOf(join(left, right, table, deep));
    }
    List<JType> parts = new ArrayList<>();
    for (ClassSymbol common : leastCommonClasses(a, b)) {
      ClassType x = Objects.requireNonNull(asSuper(a, common));
      ClassType y = Objects.requireNonNull(asSuper(b, common));
      List<JType> arguments = new ArrayList<>();
      for (int i = 0; !x.isRaw() && !y.isRaw() && i < x.arguments().size(); i++) {
        JType p = x.arguments().get(i);
        JType q = y.arguments().get(i);
        arguments.add(
            p.equals(q) || q == Special.FREE
                ? p
                : p == Special.FREE
                    ? q
                    : new Wildcard(deep ? join(p, q, table, false) : null, null));
      }
      parts.add(new ClassType(common, arguments));
    }
    return parts.isEmpty()
        ? table.object()
        : parts.size() == 1 ? parts.get(0) : new Intersection(parts);
  }

  private static List<ClassSymbol> leastCommonClasses(JType a, JType b) {
    Set<ClassSymbol> common = new LinkedHashSet<>();
    for (JType bound : bounds(a)) {
      if (bound instanceof ClassType type) {
        common.addAll(type.symbol().ancestors());
      }
    }
    common.removeIf(candidate -> asSuper(b, candidate) == null);
    return common.stream()
        .filter(c -> common.stream().noneMatch(other -> other != c && other.isSubclassOf(c)))
        .toList();
  }
}
