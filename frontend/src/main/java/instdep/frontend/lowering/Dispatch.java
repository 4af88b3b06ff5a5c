package instdep.frontend.lowering;

import instdep.frontend.effects.Effect;
import instdep.frontend.effects.Effects;
import instdep.frontend.effects.LibraryMethod;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.LambdaClass;
import instdep.frontend.symbols.Members;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.tree.Routine;
import instdep.model.Procedure;
import instdep.model.Type;
import java.lang.reflect.Modifier;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the code that a call may run. Shared by all threads, once every class is declared. */
public final class Dispatch {
  /**
   * All that may run.
   *
   * @param effects the library methods that have an entry
   * @param unknown the cause, if code may run that is not understood
   */
  record Targets(
      List<Procedure.Id> procedures,
      @Nullable String foreign,
      List<Effect> effects,
      @Nullable String unknown) {}

  private record Key(MethodSymbol method, @Nullable ClassSymbol receiver, boolean isVirtual) {}

  private final ClassTable table;
  private final Effects effects;
  private final Set<ClassSymbol> withInitializer = new HashSet<>();
  private final List<ClassSymbol> incomplete;
  private final Map<Key, Targets> known = new ConcurrentHashMap<>();
  private final Map<ClassSymbol, Boolean> overriding = new ConcurrentHashMap<>();

  public Dispatch(ClassTable table, Effects effects, List<Routine> routines) {
    this.table = table;
    this.effects = effects;
    routines.stream()
        .filter(r -> r.kind() == Procedure.Kind.CLASS_INITIALIZER)
        .forEach(r -> withInitializer.add(r.closure().type()));
    incomplete =
        table.subclasses(table.object().symbol()).stream()
            .filter(type -> !type.isComplete())
            .toList();
  }

  ClassTable table() {
    return table;
  }

  boolean hasInitializer(ClassSymbol type) {
    return withInitializer.contains(type);
  }

  /** The targets of a call on a receiver of the given class. */
  Targets virtual(MethodSymbol method, ClassSymbol receiver) {
    return find(new Key(method, receiver, method.isOverridable()));
  }

  /**
   * The method itself; {@code receiver} is the source class that calls it through super, if any.
   */
  Targets direct(MethodSymbol method, @Nullable ClassSymbol receiver) {
    return find(new Key(method, receiver, false));
  }

  private Targets find(Key key) {
    if (!key.isVirtual() && key.method().hasBody()) {
      return new Targets(List.of(key.method().id()), null, List.of(), null);
    }
    return known.computeIfAbsent(key, unused -> new Search(key).run());
  }

  /** The method that stands in a class for one of its supertypes'. */
  static MethodSymbol implementation(ClassSymbol type, MethodSymbol method) {
    for (MethodSymbol candidate : type.visible(method.name())) {
      if (candidate == method
          || (candidate.isOverridable() == method.isOverridable()
                  || !candidate.isStatic() && !candidate.isPrivate())
              && Members.sameSignature(type, candidate, method)) {
        return candidate;
      }
    }
    return method;
  }

  /** Whether Object declares the method, or one that it overrides. */
  private boolean isObjectMethod(MethodSymbol method) {
    return table.object().symbol().declared(method.name()).stream()
        .anyMatch(m -> m.erasedParameters().equals(method.erasedParameters()));
  }

  /** Whether a constructor makes a value, which needs no identity. */
  boolean makesValue(MethodSymbol method) {
    return method.isConstructor()
        && !method.owner().isSource()
        && effects.isImmutable(method.owner().erasure());
  }

  /** Whether library code can call back into a source class, by other methods than Object's. */
  private boolean overridesLibrary(ClassSymbol type) {
    return overriding.computeIfAbsent(
        type,
        unused -> {
          for (ClassSymbol ancestor : type.ancestors()) {
            for (List<MethodSymbol> overloads :
                ancestor.isSource() ? List.<List<MethodSymbol>>of() : ancestor.methods().values()) {
              for (MethodSymbol method : overloads) {
                if (method.isOverridable()
                    && !isObjectMethod(method)
                    && (type instanceof LambdaClass
                        || implementation(type, method).owner().isSource())) {
                  return true;
                }
              }
            }
          }
          return false;
        });
  }

  /** The gathering of one call's targets. */
  private final class Search {
    private final Key key;
    private final MethodSymbol method;
    private final Set<Procedure.Id> procedures = new LinkedHashSet<>();
    private final Set<Effect> found = new LinkedHashSet<>();
    private @Nullable String foreign;
    private @Nullable String unknown;

    Search(Key key) {
      this.key = key;
      this.method = key.method();
    }

    Targets run() {
      ClassSymbol receiver = key.receiver();
      if (receiver == null || !key.isVirtual()) {
        Effect effect = add(method, method.owner(), true);
        for (ClassSymbol heir :
            receiver == null ? List.<ClassSymbol>of() : table.subclasses(receiver)) {
          inherit(effect, heir);
        }
      } else {
        Effect shared = receiver.isSource() ? null : add(method, receiver, false);
        table.subclasses(receiver).forEach(heir -> subclass(heir, shared));
        incomplete.forEach(type -> possibleSubclass(type, receiver));
        if (procedures.isEmpty() && found.isEmpty() && foreign == null && unknown == null) {
          if (method.isAbstract()) {
            foreign = method.displayName();
          } else {
            add(method, method.owner(), true);
          }
        }
      }
      return new Targets(List.copyOf(procedures), foreign, List.copyOf(found), unknown);
    }

    /** Adds what runs on a source class; {@code shared} already stands for the library's code. */
    private void subclass(ClassSymbol heir, @Nullable Effect shared) {
      MethodSymbol own = implementation(heir, method);
      boolean concrete = !Modifier.isAbstract(heir.modifiers());
      if (heir instanceof LambdaClass lambda && own.isAbstract() && !isObjectMethod(own)) {
        if (lambda.arity() == method.parameters().size()) {
          procedures.add(lambda.body());
        } else {
          foreign = method.displayName();
        }
      } else if (concrete
          && !heir.isComplete()
          && !(heir instanceof LambdaClass)
          && (!own.hasBody() || own.owner().isInterface())) {
        unknown =
            "the call to "
                + method.displayName()
                + ", which "
                + heir.displayName()
                + " may inherit from an unresolved class";
      } else if (own.owner().isSource() && !own.isAbstract()) {
        add(own, own.owner(), true);
        if (!Members.isInherited(method.modifiers(), method.owner(), own.owner())
            && !method.isAbstract()) {
          // A method of another package hides a package-private one without overriding it.
          heir.ancestors()
              .forEach(
                  type ->
                      type.declared(method.name()).stream()
                          .filter(
                              m ->
                                  m.hasBody()
                                      && !m.isStatic()
                                      && Members.sameSignature(heir, m, method))
                          .forEach(m -> procedures.add(m.id())));
        }
      } else if (concrete && !own.isAbstract()) {
        inherit(
            Objects.requireNonNull(key.receiver()).isSource()
                ? add(own, libraryBase(heir, own), true)
                : shared,
            heir);
      }
    }

    /** The nearest library class from which a source class has the method. */
    private ClassSymbol libraryBase(ClassSymbol heir, MethodSymbol inherited) {
      return heir.ancestors().stream()
          .filter(type -> !type.isSource() && type.isSubclassOf(inherited.owner()))
          .findFirst()
          .orElse(inherited.owner());
    }

    /** Adds what may run on a class whose supertypes are not all known. */
    private void possibleSubclass(ClassSymbol type, ClassSymbol receiver) {
      if (type instanceof LambdaClass lambda) {
        if (receiver.isSource()
            && receiver.functionalMethod() == method
            && (lambda.arity() < 0 || lambda.arity() == method.parameters().size())) {
          foreign = method.displayName();
        }
      } else if (!receiver.isSource() && !Modifier.isFinal(receiver.modifiers())) {
        for (MethodSymbol candidate : type.visible(method.name())) {
          if (candidate.hasBody()
              && !candidate.isStatic()
              && !candidate.isPrivate()
              && mayOverride(candidate)) {
            procedures.add(candidate.id());
          }
        }
      }
    }

    private boolean mayOverride(MethodSymbol candidate) {
      List<Type> own = candidate.erasedParameters();
      List<Type> wanted = method.erasedParameters();
      return own.size() == wanted.size()
          && IntStream.range(0, own.size())
              .allMatch(i -> table.maybeSubtype(own.get(i), wanted.get(i)));
    }

    private void inherit(@Nullable Effect effect, ClassSymbol heir) {
      if (effect != null && !effect.isInheritable() && overridesLibrary(heir)) {
        unknown =
            "the call to "
                + method.displayName()
                + ", which may call methods of "
                + heir.displayName();
      }
    }

    /** Adds a method as a class has it; {@code exact} if no library subclass can override it. */
    private @Nullable Effect add(MethodSymbol target, ClassSymbol holder, boolean exact) {
      if (target.hasBody()) {
        procedures.add(target.id());
        return null;
      }
      List<String> owners =
          holder.ancestors().stream()
              .sorted(Comparator.comparingInt(type -> -type.ancestors().size()))
              .map(ClassSymbol::name)
              .toList();
      boolean isStatic = target.isStatic() || (makesValue(target) && key.receiver() == null);
      Effect effect =
          effects
              .find(
                  new LibraryMethod(
                      target.isConstructor() || target.isStatic() ? List.of(holder.name()) : owners,
                      target.name(),
                      target.erasedParameters(),
                      isStatic))
              .orElse(null);
      if (effect == null) {
        unknown =
            target.owner().isSource()
                ? "the native method " + target.displayName()
                : "the call to " + target.displayName() + ", whose effects are not known";
      } else if (effect.isCallback() && !(exact && target.owner().parents().isEmpty())) {
        foreign = target.displayName();
        return null;
      } else {
        found.add(effect);
      }
      return effect;
    }
  }
}
