package instdep.frontend.symbols;

import instdep.frontend.symbols.JType.ClassType;
import instdep.model.Type;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A class or interface. Compared by identity, and safe to read from several threads. */
@SuppressWarnings("this-escape") // A Lazy runs nothing until it is first read.
public abstract class ClassSymbol {
  private final Type.Named erasure;
  private final int modifiers;
  private final Lazy<Set<ClassSymbol>> ancestors = new Lazy<>(this::findAncestors);
  private final Lazy<Boolean> complete =
      new Lazy<>(() -> ancestors().stream().noneMatch(ClassSymbol::hasGaps));
  private final Lazy<Optional<MethodSymbol>> functionalMethod =
      new Lazy<>(() -> Optional.ofNullable(Members.functionalMethod(this)));
  private final Map<String, List<MethodSymbol>> visibleMethods = new ConcurrentHashMap<>();

  /** Creates a class with the flags of {@link Modifier}, the implied ones too. */
  protected ClassSymbol(String binaryName, int modifiers) {
    this.erasure = new Type.Named(binaryName);
    this.modifiers = modifiers;
  }

  /** Whether the analysed sources declare it. */
  public abstract boolean isSource();

  /** The class whose declaration holds this one. */
  public abstract @Nullable ClassSymbol enclosing();

  /** Its own type parameters, then those of the enclosing class if it is an inner member. */
  public abstract List<JType.Variable> typeParameters();

  /** The direct supertypes that were found, a class first. That of an interface is Object. */
  public abstract List<ClassSymbol> parents();

  /** The parents with their type arguments. */
  public abstract List<ClassType> supertypes();

  /** Whether a direct supertype or a member's signature was not found. */
  protected abstract boolean hasGaps();

  /** The member class of that name that it declares. */
  public abstract @Nullable ClassSymbol memberClass(String name);

  /** The fields that it declares, in order. */
  public abstract Map<String, FieldSymbol> fields();

  /** The methods and constructors that it declares, by name. */
  public abstract Map<String, List<MethodSymbol>> methods();

  /** The names of a record's components, or of an enum's constants. */
  public abstract List<String> components();

  /**
   * Whether a class of the sources may have generated members, which can use its private ones. Ask
   * only once all code is attributed, since a call that finds no method tells of them.
   */
  public boolean hasUnseenMembers() {
    return false;
  }

  public String name() {
    return erasure.name();
  }

  public Type.Named erasure() {
    return erasure;
  }

  public int modifiers() {
    return modifiers;
  }

  public boolean isInterface() {
    return Modifier.isInterface(modifiers);
  }

  public boolean isEnum() {
    return !parents().isEmpty() && parents().get(0).name().equals("java.lang.Enum");
  }

  /** Whether it is a member class whose objects have an outer object. */
  public boolean isInnerMember() {
    return enclosing() != null && !Modifier.isStatic(modifiers);
  }

  public String packageName() {
    return name().substring(0, Math.max(0, name().lastIndexOf('.')));
  }

  /** The name without its package, such as {@code Outer.Inner}. */
  public String displayName() {
    return name().substring(name().lastIndexOf('.') + 1).replace('$', '.');
  }

  public ClassSymbol outermost() {
    ClassSymbol outer = enclosing();
    return outer == null ? this : outer.outermost();
  }

  public ClassType rawType() {
    return new ClassType(this, List.of());
  }

  /** The type of {@code this}. */
  public ClassType thisType() {
    return new ClassType(this, List.copyOf(typeParameters()));
  }

  /** The class itself, its superclasses from the nearest, then its interfaces. */
  public Set<ClassSymbol> ancestors() {
    return ancestors.get();
  }

  public boolean isSubclassOf(ClassSymbol other) {
    return this == other || ancestors().contains(other);
  }

  /** Whether all that it inherits is known. */
  public boolean isComplete() {
    return complete.get();
  }

  /** The single abstract method, if it is a functional interface. */
  public @Nullable MethodSymbol functionalMethod() {
    return functionalMethod.get().orElse(null);
  }

  public List<MethodSymbol> declared(String name) {
    return methods().getOrDefault(name, List.of());
  }

  /** The methods of that name that it declares or inherits, without the overridden ones. */
  public List<MethodSymbol> visible(String name) {
    List<MethodSymbol> found = visibleMethods.get(name);
    if (found == null) {
      found = Members.collect(this, name);
      visibleMethods.put(name, found);
    }
    return found;
  }

  private Set<ClassSymbol> findAncestors() {
    Set<ClassSymbol> all = new LinkedHashSet<>();
    all.add(this);
    for (ClassSymbol parent : parents()) {
      all.addAll(parent.ancestors());
    }
    return all;
  }

  /** Groups methods by name, keeping their order. */
  protected static Map<String, List<MethodSymbol>> byName(List<MethodSymbol> methods) {
    Map<String, List<MethodSymbol>> groups = new LinkedHashMap<>();
    for (MethodSymbol method : methods) {
      groups.computeIfAbsent(method.name(), name -> new ArrayList<>(1)).add(method);
    }
    return groups;
  }

  @Override
  public String toString() {
    return name();
  }
}
