package instdep.frontend.names;

import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.type.ArrayType;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import com.github.javaparser.ast.type.IntersectionType;
import com.github.javaparser.ast.type.PrimitiveType;
import com.github.javaparser.ast.type.TypeParameter;
import com.github.javaparser.ast.type.VoidType;
import com.github.javaparser.ast.type.WildcardType;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ArrayOf;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Intersection;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.JType.Variable;
import instdep.frontend.symbols.JType.Wildcard;
import instdep.frontend.symbols.Members;
import instdep.frontend.symbols.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/** Resolves the types that the text names. What is not found is {@code UNKNOWN}. */
public final class TypeNames {
  private TypeNames() {}

  public static JType resolve(com.github.javaparser.ast.type.Type written, Scope scope) {
    if (written instanceof PrimitiveType primitive) {
      return Primitive.valueOf(primitive.getType().name());
    } else if (written instanceof ClassOrInterfaceType named) {
      return parameterize(named, head(named, scope), scope);
    } else if (written instanceof ArrayType array) {
      return new ArrayOf(resolve(array.getComponentType(), scope));
    } else if (written instanceof WildcardType wildcard) {
      return new Wildcard(
          wildcard.getExtendedType().map(t -> resolve(t, scope)).orElse(null),
          wildcard.getSuperType().map(t -> resolve(t, scope)).orElse(null));
    } else if (written instanceof IntersectionType both) {
      return new Intersection(resolve(both.getElements(), scope));
    }
    return written instanceof VoidType ? Primitive.VOID : Special.UNKNOWN;
  }

  public static List<JType> resolve(
      List<? extends com.github.javaparser.ast.type.Type> written, Scope scope) {
    List<JType> types = new ArrayList<>(written.size());
    written.forEach(type -> types.add(resolve(type, scope)));
    return types;
  }

  /** The type of a parameter; an array if it takes any number of arguments. */
  public static JType of(Parameter parameter, Scope scope) {
    JType type = resolve(parameter.getType(), scope);
    return parameter.isVarArgs() ? new ArrayOf(type) : type;
  }

  /** The type variable or raw class that a name stands for, without looking at its arguments. */
  static JType head(ClassOrInterfaceType written, Scope scope) {
    String name = written.getNameAsString();
    ClassOrInterfaceType qualifier = written.getScope().orElse(null);
    if (qualifier == null) {
      return Objects.requireNonNullElse(scope.type(name), Special.UNKNOWN);
    }
    ClassSymbol found =
        head(qualifier, scope) instanceof ClassType outer
            ? Members.memberClass(outer.symbol(), name)
            : scope.file().table().find(written.getNameWithScope());
    return found == null ? Special.UNKNOWN : found.rawType();
  }

  /** Gives a class the arguments that are written, and those of the class around it. */
  public static JType parameterize(ClassOrInterfaceType written, JType head, Scope scope) {
    if (!(head instanceof ClassType raw) || raw.symbol().typeParameters().isEmpty()) {
      return head;
    }
    ClassSymbol type = raw.symbol();
    List<JType> arguments =
        resolve(
            written
                .getTypeArguments()
                .<List<com.github.javaparser.ast.type.Type>>map(list -> list)
                .orElse(List.of()),
            scope);
    ClassSymbol outer = type.enclosing();
    if (outer != null && type.isInnerMember()) {
      ClassOrInterfaceType qualifier = written.getScope().orElse(null);
      JType around =
          qualifier != null
              ? resolve(qualifier, scope)
              : scope.classes().stream()
                  .filter(c -> c.isSubclassOf(outer))
                  .<JType>map(ClassSymbol::thisType)
                  .findFirst()
                  .orElse(Special.UNKNOWN);
      ClassType instance = Types.asSuper(around, outer);
      arguments.addAll(instance == null ? List.of() : instance.arguments());
    }
    return arguments.size() == type.typeParameters().size() ? new ClassType(type, arguments) : raw;
  }

  /** New variables, whose bounds are resolved on first use in the scope that then holds them. */
  static List<Variable> declare(List<TypeParameter> written, Supplier<Scope> around) {
    List<Variable> variables = new ArrayList<>();
    for (TypeParameter parameter : written) {
      int index = variables.size();
      variables.add(
          new Variable(
              parameter.getNameAsString(),
              () ->
                  isCyclic(written, index)
                      ? List.of(Special.UNKNOWN)
                      : resolve(parameter.getTypeBound(), around.get().withTypes(variables)),
              null));
    }
    return variables;
  }

  /** Whether the bounds go round, as in {@code <A extends B, B extends A>}, which Java forbids. */
  private static boolean isCyclic(List<TypeParameter> parameters, int index) {
    Optional<TypeParameter> at = Optional.of(parameters.get(index));
    for (int steps = 0; steps <= parameters.size() && at.isPresent(); steps++) {
      List<ClassOrInterfaceType> bounds = at.get().getTypeBound();
      at =
          parameters.stream()
              .filter(
                  p ->
                      bounds.stream()
                          .anyMatch(b -> b.getNameWithScope().equals(p.getNameAsString())))
              .findFirst();
    }
    return at.isPresent();
  }
}
