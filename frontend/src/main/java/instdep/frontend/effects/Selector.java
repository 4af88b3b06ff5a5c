package instdep.frontend.effects;

import instdep.model.Type;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The methods that an entry describes.
 *
 * @param name a method's name, {@code <init>}, or {@code *} for all methods
 * @param parameters null for every overload whose parameters are all immutable
 */
record Selector(String name, @Nullable List<Parameter> parameters) {
  static final String CONSTRUCTOR = "<init>";

  /** A parameter's name in the entry, and the type that it must have, with or without a package. */
  record Parameter(@Nullable String type, String name) {
    boolean accepts(Type actual) {
      String full = actual.toString();
      return type == null
          || full.equals(type)
          || full.endsWith("." + type)
          || full.endsWith("$" + type);
    }
  }

  boolean matches(LibraryMethod method, Predicate<Type> isImmutable) {
    if (!name.equals(method.name()) && (!name.equals("*") || method.name().equals(CONSTRUCTOR))) {
      return false;
    }
    List<Type> types = method.parameters();
    if (parameters != null && parameters.size() != types.size()) {
      return false;
    }
    for (int i = 0; i < types.size(); i++) {
      if (!(parameters == null
          ? isImmutable.test(types.get(i))
          : parameters.get(i).accepts(types.get(i)))) {
        return false;
      }
    }
    return true;
  }
}
