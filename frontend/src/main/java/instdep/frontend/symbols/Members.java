package instdep.frontend.symbols;

import instdep.model.Type;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Inheritance and overriding. */
public final class Members {
  private Members() {}

  static List<MethodSymbol> collect(ClassSymbol type, String name) {
    List<MethodSymbol> visible = new ArrayList<>(type.declared(name));
    for (ClassSymbol ancestor : type.ancestors()) {
      for (MethodSymbol method :
          ancestor == type ? List.<MethodSymbol>of() : ancestor.declared(name)) {
        if (!method.isPrivate() && !(method.isStatic() && ancestor.isInterface())) {
          inherit(type, visible, method);
        }
      }
    }
    return visible;
  }

  private static void inherit(ClassSymbol type, List<MethodSymbol> visible, MethodSymbol method) {
    for (int i = 0; i < visible.size(); i++) {
      MethodSymbol seen = visible.get(i);
      if (seen.owner() != method.owner() && sameSignature(type, seen, method)) {
        boolean lower = method.owner().isSubclassOf(seen.owner());
        if (seen.owner().isInterface() ? lower : lower && type.isInterface()) {
          visible.set(i, method);
        }
        return;
      }
    }
    visible.add(method);
  }

  /** Whether two methods of one name have the same parameters as members of a class. */
  public static boolean sameSignature(ClassSymbol type, MethodSymbol a, MethodSymbol b) {
    if (a.parameters().size() != b.parameters().size()) {
      return false;
    }
    // An override stays one in a class that extends its owner raw.
    ClassSymbol site =
        a.owner().isSubclassOf(b.owner())
            ? a.owner()
            : b.owner().isSubclassOf(a.owner()) ? b.owner() : type;
    return a.erasedParameters().equals(b.erasedParameters())
        || parametersIn(site, a).equals(parametersIn(site, b));
  }

  private static List<Type> parametersIn(ClassSymbol type, MethodSymbol method) {
    JType self = type.thisType();
    List<Type> erased = new ArrayList<>();
    for (JType parameter : method.parameters()) {
      JType bounded =
          Types.substitute(
              parameter,
              v ->
                  method.typeParameters().contains(v) && !v.bounds().isEmpty()
                      ? v.bounds().get(0)
                      : null);
      erased.add(Types.memberType(bounded, method.owner(), self).erasure());
    }
    return erased;
  }

  /** The method that stands in a class for one of its supertypes'. */
  public static MethodSymbol implementation(ClassSymbol type, MethodSymbol method) {
    if (method.isOverridable()
        && (method.modifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) == 0) {
      List<MethodSymbol> chain = overriders(type, method);
      return chain.get(chain.size() - 1);
    }
    for (MethodSymbol candidate :
        method.isOverridable() ? type.visible(method.name()) : List.<MethodSymbol>of()) {
      if (candidate == method
          || (!candidate.isStatic()
              && !candidate.isPrivate()
              && sameSignature(type, candidate, method))) {
        return candidate;
      }
    }
    return method;
  }

  /**
   * A method of package access and those that override it, down to a class. From another package it
   * is overridden only by way of one that is public or protected (JLS 8.4.8.1).
   */
  private static List<MethodSymbol> overriders(ClassSymbol type, MethodSymbol method) {
    if (type == method.owner() || !type.isSubclassOf(method.owner())) {
      return new ArrayList<>(List.of(method));
    }
    List<MethodSymbol> chain = overriders(type.parents().get(0), method);
    for (MethodSymbol own : type.declared(method.name())) {
      if (!own.isStatic()
          && !own.isPrivate()
          && sameSignature(type, own, method)
          && chain.stream()
              .anyMatch(above -> isInherited(above.modifiers(), above.owner(), type))) {
        chain.add(own);
      }
    }
    return chain;
  }

  /** The field of that name that a class declares or inherits. */
  public static @Nullable FieldSymbol field(ClassSymbol type, String name) {
    FieldSymbol own = type.fields().get(name);
    if (own != null) {
      return own;
    }
    for (ClassSymbol parent : type.parents()) {
      FieldSymbol inherited = field(parent, name);
      if (inherited != null && isInherited(inherited.modifiers(), inherited.owner(), type)) {
        return inherited;
      }
    }
    return null;
  }

  /** The member class of that name that a class declares or inherits. */
  public static @Nullable ClassSymbol memberClass(ClassSymbol type, String name) {
    ClassSymbol own = type.memberClass(name);
    if (own != null) {
      return own;
    }
    for (ClassSymbol parent : type.parents()) {
      ClassSymbol inherited = memberClass(parent, name);
      if (inherited != null && isInherited(inherited.modifiers(), inherited, type)) {
        return inherited;
      }
    }
    return null;
  }

  /** Whether a subclass inherits a member with these modifiers. */
  public static boolean isInherited(int modifiers, ClassSymbol owner, ClassSymbol heir) {
    return (modifiers & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
        || (!Modifier.isPrivate(modifiers) && owner.packageName().equals(heir.packageName()));
  }

  /** Whether a class has a method of its ancestors: one of package access stays in its package. */
  public static boolean isMember(MethodSymbol method, ClassSymbol type) {
    return method.owner() == type
        || (isInherited(method.modifiers(), method.owner(), type)
            && type.parents().stream()
                .anyMatch(
                    parent -> parent.isSubclassOf(method.owner()) && isMember(method, parent)));
  }

  /**
   * Whether code in a class may call a method.
   *
   * @param receiver the static class of the object, or null for {@code super}. Outside its package,
   *     a protected method can be called only on objects of the caller's own kind (JLS 6.6.2).
   */
  public static boolean isAccessible(
      MethodSymbol method, ClassSymbol from, @Nullable ClassSymbol receiver) {
    if (method.isPrivate()) {
      return method.owner().outermost() == from.outermost();
    }
    if (Modifier.isPublic(method.modifiers())
        || method.owner().packageName().equals(from.packageName())) {
      return true;
    }
    for (ClassSymbol type = from;
        type != null && Modifier.isProtected(method.modifiers()) && !method.isConstructor();
        type = type.enclosing()) {
      if (type.isSubclassOf(method.owner())
          && (receiver == null || method.isStatic() || receiver.isSubclassOf(type))) {
        return true;
      }
    }
    return false;
  }

  /** The single abstract method of a functional interface. */
  static @Nullable MethodSymbol functionalMethod(ClassSymbol type) {
    if (!type.isInterface()) {
      return null;
    }
    ClassSymbol object = type.parents().get(0);
    MethodSymbol found = null;
    for (ClassSymbol ancestor : type.ancestors()) {
      for (List<MethodSymbol> overloads : ancestor.methods().values()) {
        for (MethodSymbol method : overloads) {
          if (method.isAbstract()
              && type.visible(method.name()).contains(method)
              && object.declared(method.name()).stream()
                  .noneMatch(
                      m -> Modifier.isPublic(m.modifiers()) && sameSignature(type, m, method))) {
            if (found != null) {
              return null;
            }
            found = method;
          }
        }
      }
    }
    return found;
  }
}
