package instdep.frontend.attribution;

import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.Fit;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ArrayOf;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.JType.Variable;
import instdep.frontend.symbols.JType.Wildcard;
import instdep.frontend.symbols.Subtyping;
import instdep.frontend.symbols.Types;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Infers the type arguments of one call. It keeps one bound of each kind for a variable, which is
 * enough for the erased types of results and lambda parameters.
 */
final class Inference {
  private final List<Variable> variables;
  private final ClassTable table;
  private final Map<Variable, JType> exact = new HashMap<>();
  private final Map<Variable, JType> lower = new HashMap<>();
  private final Map<Variable, JType> upper = new HashMap<>();

  Inference(List<Variable> variables, ClassTable table) {
    this.variables = variables;
    this.table = table;
  }

  boolean isOpen(JType type) {
    return Types.mentions(type, variables::contains);
  }

  /** Whether every variable in the type has some bound by now. */
  boolean isReady(JType type) {
    return !Types.mentions(type, v -> variables.contains(v) && known(v) == null);
  }

  /** Notes that a value of type {@code actual} is passed as a {@code formal}. */
  void accept(JType formal, JType actual) {
    if (actual == Special.FREE
        || actual == Special.NULL
        || actual == Primitive.VOID
        || !isOpen(formal)) {
      return;
    }
    if (formal instanceof Variable variable) {
      boolean first = !lower.containsKey(variable);
      JType value = Types.boxed(actual, table);
      lower.merge(variable, value, (a, b) -> Types.join(a, b, table));
      if (first) {
        variable.bounds().forEach(bound -> accept(bound, value));
      }
    } else if (actual == Special.UNKNOWN) {
      variables.stream()
          .filter(v -> Types.mentions(formal, v::equals))
          .forEach(v -> lower.put(v, actual));
    } else if (formal instanceof ArrayOf array) {
      accept(array.element(), Objects.requireNonNullElse(Types.element(actual), Special.UNKNOWN));
    } else if (formal instanceof ClassType generic) {
      ClassType instance = Types.asSuper(Types.boxed(actual, table), generic.symbol());
      if (instance == null) {
        accept(formal, Special.UNKNOWN);
      } else if (!instance.isRaw() && !generic.isRaw()) {
        List<JType> arguments = Types.capture(instance).arguments();
        for (int i = 0; i < arguments.size(); i++) {
          contain(generic.arguments().get(i), arguments.get(i));
        }
      }
    }
  }

  private void contain(JType formal, JType actual) {
    if (!(formal instanceof Wildcard wildcard)) {
      equate(formal, actual);
    } else if (wildcard.upper() != null) {
      accept(wildcard.upper(), actual);
    } else if (wildcard.lower() != null) {
      expect(
          wildcard.lower(),
          actual instanceof Variable captured && captured.lower() != null
              ? captured.lower()
              : actual);
    }
  }

  /** Notes that a value of type {@code formal} goes where a {@code target} is expected. */
  void expect(JType formal, JType target) {
    if (target instanceof Special || target == Primitive.VOID || !isOpen(formal)) {
      return;
    }
    if (formal instanceof Variable variable) {
      if (upper.putIfAbsent(variable, Types.boxed(target, table)) == null) {
        variable.bounds().forEach(bound -> expect(bound, target));
      }
    } else if (formal instanceof ArrayOf array && target instanceof ArrayOf wanted) {
      expect(array.element(), wanted.element());
    } else if (target instanceof ClassType wanted && !wanted.isRaw()) {
      ClassType instance = Types.asSuper(formal, wanted.symbol());
      for (int i = 0;
          instance != null && !instance.isRaw() && i < instance.arguments().size();
          i++) {
        JType own = instance.arguments().get(i);
        if (!(wanted.arguments().get(i) instanceof Wildcard wildcard)) {
          equate(own, wanted.arguments().get(i));
        } else if (wildcard.upper() != null) {
          expect(own, wildcard.upper());
        } else if (wildcard.lower() != null) {
          accept(own, wildcard.lower());
        }
      }
    }
  }

  void equate(JType formal, JType actual) {
    if (actual == Special.FREE) {
      return;
    }
    if (formal instanceof Variable variable && variables.contains(variable)) {
      if (exact.putIfAbsent(variable, actual) == null) {
        variable.bounds().forEach(bound -> accept(bound, actual));
      }
    } else if (actual == Special.UNKNOWN) {
      accept(formal, actual);
    } else if (formal instanceof ArrayOf a && actual instanceof ArrayOf b) {
      equate(a.element(), b.element());
    } else if (formal instanceof ClassType a
        && actual instanceof ClassType b
        && a.arguments().size() == b.arguments().size()) {
      for (int i = 0; i < a.arguments().size(); i++) {
        equate(a.arguments().get(i), b.arguments().get(i));
      }
    } else if (formal instanceof Wildcard a && actual instanceof Wildcard b) {
      if (a.upper() != null && b.upper() != null) {
        equate(a.upper(), b.upper());
      } else if (a.lower() != null && b.lower() != null) {
        equate(a.lower(), b.lower());
      }
    }
  }

  private @Nullable JType known(Variable variable) {
    JType value = exact.getOrDefault(variable, lower.get(variable));
    JType above = upper.get(variable);
    if (value != null || above == null) {
      return value;
    }
    // An upper bound says nothing if the declared one is tighter.
    return !variable.bounds().isEmpty() && Subtyping.of(Types.raw(variable), above) == Fit.YES
        ? null
        : above;
  }

  /** The type with each variable replaced by its best value so far. */
  JType solve(JType type) {
    return Types.substitute(
        type,
        v ->
            variables.contains(v) ? Objects.requireNonNullElseGet(known(v), () -> bound(v)) : null);
  }

  private JType bound(Variable variable) {
    JType first = variable.bounds().isEmpty() ? Special.FREE : variable.bounds().get(0);
    return Types.substitute(
        first,
        v -> variables.contains(v) ? Objects.requireNonNullElse(known(v), Special.FREE) : null);
  }

  /** The type with the variables that have no bound yet left free, to guide an inner inference. */
  JType hint(JType type) {
    return Types.substitute(
        type,
        v -> variables.contains(v) ? Objects.requireNonNullElse(known(v), Special.FREE) : null);
  }

  /** The type with only the variables that are settled replaced, and the others left free. */
  JType settled(JType type) {
    return Types.substitute(
        type, v -> variables.contains(v) ? exact.getOrDefault(v, Special.FREE) : null);
  }
}
