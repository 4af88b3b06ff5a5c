package instdep.frontend.symbols;

import instdep.frontend.symbols.JType.ArrayOf;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Intersection;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.JType.Variable;
import instdep.frontend.symbols.JType.Wildcard;

/** The subtype relation, as far as choosing among overloads needs it. */
public final class Subtyping {
  private Subtyping() {}

  /**
   * Whether {@code sub} is a subtype of {@code sup}. Type arguments count where they clearly clash.
   */
  public static Fit of(JType sub, JType sup) {
    if (sub == Special.UNKNOWN || sup == Special.UNKNOWN) {
      return Fit.MAYBE;
    }
    if (sub instanceof Primitive || sup instanceof Primitive) {
      return Fit.of(sub instanceof Primitive a && sup instanceof Primitive b && a.widensTo(b));
    }
    if (sub == sup || sub instanceof Special || sup == Special.FREE) {
      return Fit.YES;
    }
    if (sup instanceof Intersection both) {
      return both.parts().stream().map(part -> of(sub, part)).reduce(Fit.YES, Fit::and);
    }
    if (sup instanceof ClassType type && type.symbol().parents().isEmpty()) {
      return Fit.YES;
    }
    Fit fit =
        sup instanceof Variable variable && variable.lower() != null
            ? of(sub, variable.lower())
            : Fit.NO;
    if (sub instanceof ClassType lower) {
      return sup instanceof ClassType upper ? classes(lower, upper) : fit;
    }
    if (sub instanceof ArrayOf array) {
      return sup instanceof ArrayOf other
          ? elements(array.element(), other.element())
          : fit.or(Fit.of(sup instanceof ClassType && Types.isArrayInterface(sup.erasure())));
    }
    for (JType bound : sub instanceof Variable variable ? variable.bounds() : Types.bounds(sub)) {
      fit = fit.or(of(bound, sup));
    }
    return fit;
  }

  /** Whether a value converts to a type by subtyping, after boxing or unboxing if need be. */
  public static Fit loosely(JType value, JType target, ClassTable table) {
    if (target instanceof Primitive) {
      Primitive unboxed = Types.unboxed(value);
      return value == Special.FREE ? Fit.YES : of(unboxed == null ? value : unboxed, target);
    }
    return of(Types.boxed(value, table), target);
  }

  private static Fit elements(JType sub, JType sup) {
    return sub instanceof Primitive && sup instanceof Primitive ? Fit.of(sub == sup) : of(sub, sup);
  }

  private static Fit classes(ClassType sub, ClassType sup) {
    ClassType instance = Types.asSuper(sub, sup.symbol());
    if (instance == null) {
      return sub.symbol().isComplete() ? Fit.NO : Fit.MAYBE;
    }
    for (int i = 0; !instance.isRaw() && !sup.isRaw() && i < sup.arguments().size(); i++) {
      if (clash(instance.arguments().get(i), sup.arguments().get(i))) {
        return Fit.NO;
      }
    }
    return Fit.YES;
  }

  private static boolean clash(JType actual, JType wanted) {
    if (!(actual instanceof ClassType || actual instanceof ArrayOf)) {
      return false;
    }
    if (wanted instanceof Wildcard wildcard) {
      return (wildcard.upper() != null
              && of(Types.raw(actual), Types.raw(wildcard.upper())) == Fit.NO)
          || (wildcard.lower() instanceof ClassType lower
              && of(Types.raw(lower), Types.raw(actual)) == Fit.NO);
    }
    return wanted instanceof ClassType && !actual.erasure().equals(wanted.erasure());
  }
}
