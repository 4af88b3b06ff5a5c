package instdep.frontend.symbols;

import instdep.model.Field;
import instdep.model.Hierarchy;
import instdep.model.Type;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Finds classes by binary name: among the sources first, then in the JDK and on the class path. */
public final class ClassTable implements Hierarchy {
  private final ClassLoader loader;
  private final Map<String, Throwable> failures = new ConcurrentHashMap<>();
  private final Map<String, ClassSymbol> sources = new ConcurrentHashMap<>();
  private final Map<String, Optional<ClassSymbol>> libraries = new ConcurrentHashMap<>();

  private final Lazy<Map<ClassSymbol, List<ClassSymbol>>> subclasses =
      new Lazy<>(this::indexSubclasses);

  /** Creates a table that loads library classes without initializing them. */
  public ClassTable(ClassLoader loader) {
    this.loader = loader;
  }

  public void declare(ClassSymbol source) {
    sources.put(source.name(), source);
  }

  public void forget(ClassSymbol source) {
    sources.remove(source.name());
  }

  public @Nullable ClassSymbol source(String binaryName) {
    return sources.get(binaryName);
  }

  public @Nullable ClassSymbol find(String binaryName) {
    ClassSymbol source = sources.get(binaryName);
    if (source != null) {
      return source;
    }
    Optional<ClassSymbol> known = libraries.get(binaryName);
    return (known != null ? known : libraries.computeIfAbsent(binaryName, this::load)).orElse(null);
  }

  /** A class that every JDK has. */
  public ClassSymbol known(String binaryName) {
    return Objects.requireNonNull(find(binaryName), binaryName);
  }

  public JType.ClassType object() {
    return known("java.lang.Object").rawType();
  }

  public JType.ClassType string() {
    return known("java.lang.String").rawType();
  }

  private Optional<ClassSymbol> load(String binaryName) {
    try {
      return Optional.of(new LibraryClass(Class.forName(binaryName, false, loader), this));
    } catch (ClassNotFoundException e) {
      return Optional.empty();
    } catch (LinkageError | SecurityException e) {
      noteFailure(binaryName, e);
      return Optional.empty();
    }
  }

  void noteFailure(String binaryName, Throwable cause) {
    // Threads meet the failures of one class in any order.
    failures.merge(binaryName, cause, (a, b) -> a.toString().compareTo(b.toString()) <= 0 ? a : b);
  }

  /** The library classes that were found but could not be read in full, with the cause. */
  public SortedMap<String, Throwable> failures() {
    return new TreeMap<>(failures);
  }

  @Override
  public boolean isDeclared(Type type) {
    return type instanceof Type.Named named && sources.containsKey(named.name());
  }

  @Override
  public boolean hides(Type type, Field field) {
    ClassSymbol start = type instanceof Type.Named named ? source(named.name()) : null;
    ClassSymbol owner = start == null ? null : source(field.owner());
    return start != null
        && owner != null
        && start.ancestors().stream()
            .anyMatch(
                between ->
                    between != owner
                        && between.isSubclassOf(owner)
                        && between.fields().containsKey(field.name()));
  }

  @Override
  public boolean maybeSubtype(Type sub, Type sup) {
    if (sub.equals(sup) || sub == Type.Special.UNRESOLVED || sup == Type.Special.UNRESOLVED) {
      return true;
    }
    if (!sub.isReference() || !sup.isReference()) {
      return false;
    }
    if (sub == Type.Special.NULL || sup.equals(Type.OBJECT)) {
      return true;
    }
    if (sub instanceof Type.Array array) {
      return sup instanceof Type.Array other
          ? maybeSubtype(array.element(), other.element())
          : Types.isArrayInterface(sup);
    }
    if (!(sub instanceof Type.Named lower && sup instanceof Type.Named upper)) {
      return false;
    }
    ClassSymbol a = find(lower.name());
    ClassSymbol b = find(upper.name());
    return a == null || b == null || a.isSubclassOf(b) || !a.isComplete();
  }

  @Override
  public boolean mayOverlap(Type a, Type b) {
    if (a == Type.Special.NULL || b == Type.Special.NULL) {
      return false;
    }
    if (a instanceof Type.Array x && b instanceof Type.Array y) {
      return mayOverlap(x.element(), y.element());
    }
    if (a instanceof Type.Primitive && b instanceof Type.Primitive) {
      return a == b;
    }
    if (maybeSubtype(a, b) || maybeSubtype(b, a)) {
      return true;
    }
    if (!(a instanceof Type.Named x && b instanceof Type.Named y)) {
      return false;
    }
    ClassSymbol first = known(x.name());
    ClassSymbol second = known(y.name());
    if (!first.isInterface() && !second.isInterface()) {
      return false;
    }
    if (first.isSource() || second.isSource()) {
      ClassSymbol closed = first.isSource() ? first : second;
      Type other = first.isSource() ? b : a;
      return subclasses(closed).stream().anyMatch(c -> maybeSubtype(c.erasure(), other));
    }
    return !Modifier.isFinal(first.modifiers() | second.modifiers());
  }

  /** The source classes that are or extend a class, by name. Ask only once all are declared. */
  public List<ClassSymbol> subclasses(ClassSymbol type) {
    return subclasses.get().getOrDefault(type, List.of());
  }

  private Map<ClassSymbol, List<ClassSymbol>> indexSubclasses() {
    Map<ClassSymbol, List<ClassSymbol>> index = new HashMap<>();
    for (ClassSymbol source : new TreeMap<>(sources).values()) {
      for (ClassSymbol ancestor : source.ancestors()) {
        index.computeIfAbsent(ancestor, key -> new ArrayList<>()).add(source);
      }
    }
    return index;
  }
}
