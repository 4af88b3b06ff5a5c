package instdep.frontend.attribution;

import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Wildcard;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.symbols.Types;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parameters and the result of a functional interface's method, as one type sees them. */
record Descriptor(List<JType> parameters, JType result) {
  static @Nullable Descriptor of(JType type) {
    MethodSymbol method =
        type instanceof ClassType target ? target.symbol().functionalMethod() : null;
    if (method == null) {
      return null;
    }
    ClassType target = (ClassType) type;
    List<JType> ground = new ArrayList<>();
    for (int i = 0; i < target.arguments().size() && !target.isRaw(); i++) {
      JType argument = target.arguments().get(i);
      if (argument instanceof Wildcard wildcard) {
        argument =
            wildcard.lower() != null
                ? wildcard.lower()
                : wildcard.upper() != null
                    ? wildcard.upper()
                    : Types.raw(target.symbol().typeParameters().get(i));
      }
      ground.add(argument);
    }
    ClassType instance = new ClassType(target.symbol(), ground);
    return new Descriptor(
        method.parameters().stream()
            .map(p -> Types.memberType(p, method.owner(), instance))
            .toList(),
        Types.memberType(method.result(), method.owner(), instance));
  }
}
