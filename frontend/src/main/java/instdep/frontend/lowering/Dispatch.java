package instdep.frontend.lowering;

import instdep.frontend.effects.Effects;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.LambdaClass;
import instdep.frontend.symbols.Members;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.tree.Census;
import instdep.frontend.tree.Closure;
import instdep.frontend.tree.Routine;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Type;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Knows the whole program's classes, and remembers the targets of calls. Shared by all threads. */
public final class Dispatch {
  /** How a call selects its method. */
  enum Mode {
    /** It runs the method itself; the class, if any, is that of a source object. */
    DIRECT,
    /** By an object of the class or of any subclass. */
    VIRTUAL,
    /** By an object of just that class. */
    EXACT
  }

  private record Key(MethodSymbol method, @Nullable ClassSymbol receiver, Mode mode) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key
          && method == key.method
          && receiver == key.receiver
          && mode == key.mode;
    }

    @Override
    public int hashCode() {
      return 31 * method.hashCode() + Objects.hashCode(receiver);
    }
  }

  private static final Set<String> STATIC_HELPERS =
      Set.of("java.util.Arrays", "java.util.Objects", "java.lang.reflect.Array");

  final ClassTable table;
  final Effects effects;
  final Census census;

  /** The source classes with a supertype that was not found. */
  final List<ClassSymbol> incomplete = new ArrayList<>();

  private final Set<ClassSymbol> withInitializer = new HashSet<>();
  private final Map<ClassSymbol, Closure> closures = new HashMap<>();
  private final Map<Map.Entry<String, Set<String>>, List<Type>> calledKeys =
      new ConcurrentHashMap<>();
  private final Map<Key, Targets> known = new ConcurrentHashMap<>();
  private final Map<ClassSymbol, Set<String>> overriding = new ConcurrentHashMap<>();

  /** Creates the index of a table in which every class is declared. */
  public Dispatch(ClassTable table, Effects effects, List<Routine> routines, Census census) {
    this.table = table;
    this.effects = effects;
    this.census = census;
    for (Routine routine : routines) {
      closures.put(routine.closure().type(), routine.closure());
      if (routine.kind() == Procedure.Kind.CLASS_INITIALIZER) {
        withInitializer.add(routine.closure().type());
      }
    }
    for (ClassSymbol type : table.subclasses(table.object().symbol())) {
      if (!type.isComplete()) {
        incomplete.add(type);
      }
    }
  }

  boolean hasInitializer(ClassSymbol type) {
    return withInitializer.contains(type);
  }

  /** The instance fields that a source class declares, the hidden ones too. */
  List<Field> instanceFields(ClassSymbol type) {
    List<Field> fields =
        new ArrayList<>(
            closures.containsKey(type) ? closures.get(type).fields().values() : List.of());
    type.fields().values().stream()
        .filter(field -> !field.isStatic())
        .forEach(field -> fields.add(field.model()));
    return fields;
  }

  Targets targets(MethodSymbol method, @Nullable ClassSymbol receiver, Mode mode) {
    Mode needed = method.isOverridable() || !method.owner().isSource() ? mode : Mode.DIRECT;
    if (needed == Mode.DIRECT && method.hasBody() && !keepsEntry(method)) {
      return new Targets(List.of(method.id()), List.of());
    }
    return known.computeIfAbsent(
        new Key(method, receiver, needed),
        unused -> new TargetSearch(this, method).run(receiver, needed));
  }

  /**
   * Whether its entry holds even if the sources have the class, whose code leads into the JDK's one
   * great cycle of calls. That is so where no state is hidden, which the entry and the code would
   * name differently: for the public methods of String, Math and the boxes, and the static helpers
   * that make no view.
   */
  boolean keepsEntry(MethodSymbol method) {
    ClassSymbol owner = method.owner();
    if (!owner.name().startsWith("java.")
        || !Modifier.isPublic(method.modifiers())
        || method.isConstructor()) {
      return false;
    }
    if (STATIC_HELPERS.contains(owner.name())) {
      Type result = method.result().erasure();
      return result instanceof Type.Array
          || result.equals(Type.OBJECT)
          || effects.isImmutable(result);
    }
    return owner.name().startsWith("java.lang.")
        && Modifier.isFinal(owner.modifiers())
        && (effects.isImmutable(owner.erasure()) || owner.name().endsWith("Math"));
  }

  /** The key types of the calls that the sources make on a library class, sorted. */
  List<Type> calledKeys(String className, Set<String> methods) {
    return calledKeys.computeIfAbsent(
        Map.entry(className, methods),
        unused -> {
          ClassSymbol type = table.find(className);
          return census.calls().stream()
              .filter(call -> methods.isEmpty() || methods.contains(call.method()))
              .filter(call -> type != null && call.site().isSubclassOf(type))
              .map(Census.LibraryCall::key)
              .distinct()
              .sorted(Comparator.comparing(Type::toString))
              .toList();
        });
  }

  /** Whether Object declares the method, or one that it overrides. */
  boolean isObjectMethod(MethodSymbol method) {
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
  boolean overridesLibrary(ClassSymbol type) {
    return !overriddenBy(type).isEmpty();
  }

  /**
   * The names of the library methods, but for Object's, that a source class has its own code for.
   */
  Set<String> overriddenBy(ClassSymbol type) {
    return overriding.computeIfAbsent(
        type,
        unused ->
            type.ancestors().stream()
                .filter(ancestor -> !ancestor.isSource())
                .flatMap(ancestor -> ancestor.methods().values().stream())
                .flatMap(List::stream)
                .filter(
                    method ->
                        method.isOverridable()
                            && !isObjectMethod(method)
                            && ((type instanceof LambdaClass && method.isAbstract())
                                || Members.implementation(type, method).owner().isSource()))
                .map(MethodSymbol::name)
                .collect(Collectors.toUnmodifiableSet()));
  }
}
