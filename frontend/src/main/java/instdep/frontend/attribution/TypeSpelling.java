package instdep.frontend.attribution;

import instdep.frontend.names.Scope;
import instdep.frontend.names.SourceClass;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ClassType;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Writes types as Java that means them in one scope. */
@SuppressWarnings("ReferenceEquality") // Symbols and type variables are compared by identity.
record TypeSpelling(Scope scope) {
  Optional<String> of(JType type) {
    if (type instanceof JType.Primitive primitive) {
      return Optional.of(primitive.erasure().toString());
    } else if (type instanceof JType.ArrayOf array) {
      return of(array.element()).map(element -> element + "[]");
    } else if (type instanceof JType.Variable variable) {
      return Optional.of(variable.name()).filter(name -> scope.type(name) == variable);
    } else if (type instanceof JType.Wildcard wildcard) {
      return wildcard.upper() != null
          ? of(wildcard.upper()).map(bound -> "? extends " + bound)
          : wildcard.lower() != null
              ? of(wildcard.lower()).map(bound -> "? super " + bound)
              : Optional.of("?");
    }
    return type instanceof ClassType named ? of(named) : Optional.empty();
  }

  private Optional<String> of(ClassType type) {
    ClassSymbol outer = type.symbol().isInnerMember() ? type.symbol().enclosing() : null;
    List<JType> all = type.arguments();
    int own =
        all.isEmpty() || outer == null ? all.size() : all.size() - outer.typeParameters().size();
    // The arguments of the outer class are implied only where they are its own parameters.
    if (own < all.size()
        && !(outer != null && all.subList(own, all.size()).equals(outer.typeParameters()))) {
      return Optional.empty();
    }
    List<Optional<String>> arguments = all.subList(0, own).stream().map(this::of).toList();
    return name(type.symbol())
        .filter(name -> arguments.stream().allMatch(Optional::isPresent))
        .map(
            name ->
                arguments.isEmpty()
                    ? name
                    : arguments.stream()
                        .map(Optional::orElseThrow)
                        .collect(Collectors.joining(", ", name + "<", ">")));
  }

  /** A name that neither another class hides nor a variable obscures. */
  Optional<String> name(ClassSymbol symbol) {
    ClassSymbol outer = symbol.enclosing();
    String simple =
        outer != null && symbol.name().startsWith(outer.name() + "$")
            ? symbol.name().substring(outer.name().length() + 1).replaceFirst("^\\d+", "")
            : symbol.name().substring(symbol.name().lastIndexOf('.') + 1);
    if (scope.type(simple) instanceof ClassType found
        && found.symbol() == symbol
        && scope.variable(simple) == null) {
      return Optional.of(simple);
    }
    if ((symbol instanceof SourceClass source && source.isLocal())
        || !isAccessible(symbol.modifiers(), symbol, scope.classes().get(0))) {
      return Optional.empty();
    }
    if (outer != null) {
      return name(outer).map(prefix -> prefix + "." + simple);
    }
    String root = symbol.packageName().replaceFirst("\\..*", "");
    return Optional.of(symbol.name())
        .filter(
            name -> !root.isEmpty() && scope.variable(root) == null && scope.type(root) == null);
  }

  /** Whether code in a class may use a member, other than as a subclass of its owner. */
  static boolean isAccessible(int modifiers, ClassSymbol owner, ClassSymbol from) {
    return Modifier.isPrivate(modifiers)
        ? owner.outermost() == from.outermost()
        : Modifier.isPublic(modifiers) || owner.packageName().equals(from.packageName());
  }
}
