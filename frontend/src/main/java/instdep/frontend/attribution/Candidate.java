package instdep.frontend.attribution;

import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ArrayOf;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Intersection;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.JType.Variable;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.symbols.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A method as one call sees it.
 *
 * @param site the class in which it was found
 * @param variables the type variables to infer, which are new for each call
 */
record Candidate(
    MethodSymbol method,
    ClassSymbol site,
    List<Variable> variables,
    List<JType> parameters,
    JType result) {
  /** A method of a receiver, or a static one; {@code written} are the explicit type arguments. */
  static Candidate of(MethodSymbol method, ClassType receiver, List<JType> written) {
    ClassType instance =
        method.isStatic() || method.owner().typeParameters().isEmpty()
            ? null
            : Types.asSuper(receiver, method.owner());
    JType result = method.isConstructor() ? receiver : method.result();
    if (instance != null && instance.isRaw()) {
      return new Candidate(
          method,
          receiver.symbol(),
          List.of(),
          method.parameters().stream().map(Types::raw).toList(),
          Types.raw(result));
    }
    Map<Variable, JType> values = new HashMap<>();
    List<JType> arguments = instance == null ? List.of() : Types.capture(instance).arguments();
    for (int i = 0; i < arguments.size(); i++) {
      values.put(method.owner().typeParameters().get(i), arguments.get(i));
    }
    boolean explicit = written.size() == method.typeParameters().size();
    for (int i = 0; explicit && i < written.size(); i++) {
      values.put(method.typeParameters().get(i), written.get(i));
    }
    List<Variable> variables = rename(explicit ? List.of() : method.typeParameters(), values);
    if (values.isEmpty()) {
      return new Candidate(method, receiver.symbol(), variables, method.parameters(), result);
    }
    return new Candidate(
        method,
        receiver.symbol(),
        variables,
        Types.substitute(method.parameters(), values::get),
        method.isConstructor() ? result : Types.substitute(result, values::get));
  }

  /** A constructor whose class's type arguments are to be inferred. */
  static Candidate diamond(MethodSymbol constructor) {
    List<Variable> open = new ArrayList<>(constructor.owner().typeParameters());
    open.addAll(constructor.typeParameters());
    Map<Variable, JType> values = new HashMap<>();
    List<Variable> variables = rename(open, values);
    return new Candidate(
        constructor,
        constructor.owner(),
        variables,
        Types.substitute(constructor.parameters(), values::get),
        Types.substitute(constructor.owner().thisType(), values::get));
  }

  private static List<Variable> rename(List<Variable> declared, Map<Variable, JType> values) {
    List<Variable> renamed = new ArrayList<>();
    for (Variable variable : declared) {
      Variable fresh =
          new Variable(
              variable.name(), () -> Types.substitute(variable.bounds(), values::get), null);
      values.put(variable, fresh);
      renamed.add(fresh);
    }
    return renamed;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Candidate that && method == that.method && site == that.site;
  }

  @Override
  public int hashCode() {
    return method.hashCode();
  }

  /** The type that receives an argument; {@code spread} if the last ones are packed in an array. */
  JType parameter(int index, boolean spread) {
    int last = parameters.size() - 1;
    return spread && index >= last && parameters.get(last) instanceof ArrayOf array
        ? array.element()
        : parameters.get(index);
  }

  /** A parameter's type with each variable to infer replaced by all that it could be. */
  JType widest(JType type) {
    if (variables.isEmpty()) {
      return type;
    } else if (type instanceof Variable variable && variables.contains(variable)) {
      List<JType> bounds = variable.bounds().stream().map(this::widest).toList();
      return bounds.isEmpty()
          ? Special.FREE
          : bounds.size() == 1 ? bounds.get(0) : new Intersection(bounds);
    }
    return type instanceof ArrayOf array
        ? new ArrayOf(widest(array.element()))
        : Types.substitute(type, v -> variables.contains(v) ? Special.FREE : null);
  }
}
