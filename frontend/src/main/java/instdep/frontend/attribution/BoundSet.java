package instdep.frontend.attribution;

import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.Fit;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ArrayOf;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Intersection;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.JType.Variable;
import instdep.frontend.symbols.JType.Wildcard;
import instdep.frontend.symbols.Subtyping;
import instdep.frontend.symbols.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Decides whether the arguments of one call fit one method, by reducing their constraints to bounds
 * on the method's type variables and incorporating those (JLS 18.2 and 18.3).
 *
 * <p>The answer is YES or NO only where the types settle it. An unresolved type, one that {@link
 * Inference} only approximates, and a spent budget all give MAYBE.
 */
final class BoundSet {
  /** Expansive types such as {@code C<T> extends D<C<C<T>>>} yield bounds without end. */
  private static final int MAX_STEPS = 4_000;

  private record Bounds(List<JType> equal, List<JType> lower, List<JType> upper) {
    List<JType> all() {
      return Stream.of(equal, lower, upper).flatMap(List::stream).toList();
    }
  }

  private final ClassTable table;
  private final boolean erased;
  private final Map<Variable, Bounds> open = new HashMap<>();
  private Fit fit = Fit.YES;
  private int steps;
  private int uncheckedConversions;

  /** With {@code erased}, type arguments are not compared, and count as doubtful. */
  BoundSet(ClassTable table, boolean erased) {
    this.table = table;
    this.erased = erased;
  }

  /** Whether all the constraints so far can hold together. */
  Fit fit() {
    return fit;
  }

  /**
   * The same, once all constraints are in. A variable that has only upper bounds becomes their
   * greatest lower bound, which need not meet a bound that mentions the variable again.
   */
  Fit resolve() {
    for (Bounds bounds : open.values()) {
      List<JType> upper = bounds.upper().stream().filter(t -> !open.containsKey(t)).toList();
      if (bounds.all().size() > 1
          && upper.stream().anyMatch(this::isOpen)
          && bounds.lower().stream().allMatch(open::containsKey)
          && bounds.equal().stream().allMatch(open::containsKey)) {
        require(Fit.MAYBE);
      }
    }
    return fit;
  }

  void require(Fit condition) {
    fit = fit.and(condition);
  }

  /** How often a raw type has been passed for a parameterized one. */
  int uncheckedConversions() {
    return uncheckedConversions;
  }

  /** Makes inference variables of some type parameters. */
  void declare(List<Variable> variables) {
    variables.forEach(
        v -> open.put(v, new Bounds(new ArrayList<>(), new ArrayList<>(), new ArrayList<>())));
    variables.forEach(v -> v.bounds().forEach(bound -> subtype(v, bound, true)));
  }

  /** Whether the type holds an inference variable. */
  boolean isOpen(JType type) {
    return Types.mentions(type, open::containsKey);
  }

  /** A value is passed as a {@code target}; with {@code loose}, it may be boxed or unboxed. */
  void compatible(JType value, JType target, boolean loose) {
    if (value == Special.UNKNOWN || target == Special.UNKNOWN) {
      require(Fit.MAYBE);
    } else if (value == Primitive.VOID) {
      require(Fit.NO);
    } else if (target instanceof Primitive wanted) {
      if (loose && open.containsKey(value)) {
        unbox(open.get(value), value, wanted);
      } else {
        require(loose ? Subtyping.loosely(value, target, table) : Subtyping.of(value, target));
      }
    } else {
      subtype(loose ? Types.boxed(value, table) : value, target, false);
    }
  }

  /** A generic method's result is unboxed from the wrapper that bounds it, or else the target's. */
  private void unbox(Bounds bounds, JType variable, Primitive target) {
    for (JType bound : bounds.all()) {
      Primitive unboxed = open.containsKey(bound) ? null : Types.unboxed(bound);
      if (unboxed != null) {
        same(variable, Types.boxed(unboxed, table));
        require(Fit.of(unboxed.widensTo(target)));
        return;
      }
    }
    subtype(variable, Types.boxed(target, table), true);
  }

  void subtype(JType sub, JType sup) {
    subtype(sub, sup, true);
  }

  /** Unless {@code checked}, a raw type is a subtype of each of its parameterizations. */
  private void subtype(JType sub, JType sup, boolean checked) {
    if (isSpent() || (sub.equals(sup) && sub != Special.UNKNOWN)) {
      return;
    }
    if (sub instanceof Primitive || sup instanceof Primitive) {
      require(Subtyping.of(sub, sup));
    } else if (sub == Special.NULL || sup == Special.FREE || isObject(sup)) {
      return;
    } else if (sub instanceof Wildcard wildcard) {
      subtype(wildcard.upper() == null ? table.object() : wildcard.upper(), sup, checked);
    } else if (sub instanceof Special || sup instanceof Special || sup instanceof Wildcard) {
      require(Fit.MAYBE);
    } else if (open.containsKey(sub) || open.containsKey(sup)) {
      addLower(sup, sub);
      addUpper(sub, sup);
    } else if (sup instanceof Intersection both) {
      both.parts().forEach(part -> subtype(sub, part, checked));
    } else if (sup instanceof Variable variable) {
      if (!reaches(sub, variable)) {
        below(sub, variable);
      }
    } else if (sup instanceof ArrayOf array) {
      arrays(sub, array, checked);
    } else {
      classes(sub, (ClassType) sup, checked);
    }
  }

  private void below(JType sub, Variable variable) {
    JType lower = variable.lower();
    if (lower != null) {
      subtype(sub, lower, true);
    } else {
      require(erased || Types.bounds(sub).contains(Special.UNKNOWN) ? Fit.MAYBE : Fit.NO);
    }
  }

  private static boolean reaches(JType sub, Variable variable) {
    List<JType> above =
        sub instanceof Variable own
            ? own.bounds()
            : sub instanceof Intersection both ? both.parts() : List.of();
    return sub.equals(variable) || above.stream().anyMatch(bound -> reaches(bound, variable));
  }

  private void arrays(JType sub, ArrayOf sup, boolean checked) {
    JType element = Types.element(sub);
    if (element == null) {
      require(Types.bounds(sub).contains(Special.UNKNOWN) ? Fit.MAYBE : Fit.NO);
    } else if (element instanceof Primitive || sup.element() instanceof Primitive) {
      same(element, sup.element());
    } else {
      subtype(element, sup.element(), checked);
    }
  }

  private void classes(JType sub, ClassType sup, boolean checked) {
    ClassType instance =
        Types.asSuper(sub instanceof ClassType type ? Types.capture(type) : sub, sup.symbol());
    if (instance == null) {
      require(Subtyping.of(sub, sup.symbol().rawType()));
    } else if (sup.isRaw() || sup.arguments().isEmpty()) {
      return;
    } else if (erased) {
      require(Fit.MAYBE);
    } else if (instance.isRaw()) {
      boolean unbounded = sup.arguments().stream().allMatch(new Wildcard(null, null)::equals);
      uncheckedConversions += unbounded ? 0 : 1;
      require(checked && !unbounded ? Fit.MAYBE : Fit.YES);
    } else {
      List<JType> arguments = Types.capture(instance).arguments();
      for (int i = 0; i < arguments.size(); i++) {
        contain(arguments.get(i), sup.arguments().get(i));
      }
    }
  }

  private void contain(JType argument, JType wanted) {
    if (!(wanted instanceof Wildcard wildcard)) {
      same(argument, wanted);
    } else if (wildcard.upper() != null) {
      subtype(argument, wildcard.upper(), true);
    } else if (wildcard.lower() != null) {
      subtype(wildcard.lower(), argument, true);
    }
  }

  void same(JType a, JType b) {
    if (isSpent() || (a.equals(b) && !(a instanceof Special))) {
      return;
    }
    if (a == Special.UNKNOWN || b == Special.UNKNOWN) {
      require(Fit.MAYBE);
    } else if (a instanceof Primitive || b instanceof Primitive) {
      require(Fit.NO);
    } else if (a instanceof Wildcard x && b instanceof Wildcard y) {
      wildcards(x, y);
    } else if (a instanceof Wildcard || b instanceof Wildcard) {
      require(a instanceof Special || b instanceof Special ? Fit.MAYBE : Fit.NO);
    } else if (open.containsKey(a) || open.containsKey(b)) {
      addEqual(a, b);
      addEqual(b, a);
    } else if (a instanceof ArrayOf x && b instanceof ArrayOf y) {
      same(x.element(), y.element());
    } else if (a instanceof ClassType x && b instanceof ClassType y && x.symbol() == y.symbol()) {
      require(x.isRaw() == y.isRaw() ? Fit.YES : Fit.MAYBE);
      for (int i = 0; !x.isRaw() && !y.isRaw() && i < x.arguments().size(); i++) {
        same(x.arguments().get(i), y.arguments().get(i));
      }
    } else {
      require(erased || isApproximate(a) || isApproximate(b) ? Fit.MAYBE : Fit.NO);
    }
  }

  private void wildcards(Wildcard a, Wildcard b) {
    if (a.lower() != null && b.lower() != null) {
      same(a.lower(), b.lower());
    } else if (a.lower() != null || b.lower() != null) {
      require(Fit.NO);
    } else {
      same(
          Objects.requireNonNullElse(a.upper(), table.object()),
          Objects.requireNonNullElse(b.upper(), table.object()));
    }
  }

  private static boolean isApproximate(JType type) {
    return type instanceof Special || type instanceof Intersection;
  }

  private static boolean isObject(JType type) {
    return type instanceof ClassType named && named.symbol().parents().isEmpty();
  }

  private boolean isSpent() {
    require(++steps > MAX_STEPS ? Fit.MAYBE : Fit.YES);
    return fit == Fit.NO || steps > MAX_STEPS;
  }

  private void addEqual(JType variable, JType type) {
    Bounds bounds = open.get(variable);
    if (bounds != null && !bounds.equal().contains(type)) {
      List<JType> others = List.copyOf(bounds.equal());
      bounds.equal().add(type);
      others.forEach(other -> same(other, type));
      List.copyOf(bounds.lower()).forEach(lower -> subtype(lower, type, true));
      List.copyOf(bounds.upper()).forEach(upper -> subtype(type, upper, false));
    }
  }

  private void addLower(JType variable, JType type) {
    Bounds bounds = open.get(variable);
    if (bounds != null && !bounds.lower().contains(type)) {
      bounds.lower().add(type);
      List.copyOf(bounds.equal()).forEach(equal -> subtype(type, equal, true));
      List.copyOf(bounds.upper()).forEach(upper -> subtype(type, upper, false));
    }
  }

  private void addUpper(JType variable, JType type) {
    Bounds bounds = open.get(variable);
    if (bounds != null && !bounds.upper().contains(type)) {
      List<JType> others = List.copyOf(bounds.upper());
      bounds.upper().add(type);
      others.forEach(other -> meet(other, type));
      List.copyOf(bounds.equal()).forEach(equal -> subtype(equal, type, false));
      List.copyOf(bounds.lower()).forEach(lower -> subtype(lower, type, false));
    }
  }

  /**
   * One type must lie below both: so they are not two unrelated classes, nor differ in a parent.
   */
  private void meet(JType a, JType b) {
    if (open.containsKey(a) || open.containsKey(b)) {
      return;
    }
    if (!isInterface(a)
        && !isInterface(b)
        && Subtyping.of(Types.raw(a), Types.raw(b)) != Fit.YES
        && Subtyping.of(Types.raw(b), Types.raw(a)) != Fit.YES) {
      require(Fit.MAYBE);
    }
    if ((a instanceof Variable
            || b instanceof Variable
            || a instanceof ArrayOf != b instanceof ArrayOf)
        && Subtyping.of(a, b) != Fit.YES
        && Subtyping.of(b, a) != Fit.YES) {
      require(Fit.MAYBE);
    }
    for (ClassSymbol parent :
        a instanceof ClassType type ? type.symbol().ancestors() : Set.<ClassSymbol>of()) {
      ClassType x = parent.typeParameters().isEmpty() ? null : Types.asSuper(a, parent);
      ClassType y = x == null ? null : Types.asSuper(b, parent);
      if (x != null && y != null && !x.isRaw() && !y.isRaw()) {
        for (int i = 0; i < x.arguments().size(); i++) {
          if (!(x.arguments().get(i) instanceof Wildcard
              || y.arguments().get(i) instanceof Wildcard)) {
            same(x.arguments().get(i), y.arguments().get(i));
          }
        }
      }
    }
  }

  private static boolean isInterface(JType type) {
    return type instanceof ClassType named && named.symbol().isInterface();
  }
}
