package instdep.frontend.names;

import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.ImportDeclaration;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.expr.Expression;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.Members;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The names that a file's package and imports supply. Safe to use from several threads. */
public final class FileScope {
  /** Finds the value of a constant variable from its initializer. */
  public interface Constants {
    Optional<Object> evaluate(Expression initializer, JType type, Scope scope);
  }

  private final ClassTable table;
  private final Constants constants;
  private final String packagePrefix;
  private final Map<String, String> singleTypes = new HashMap<>();
  private final Map<String, List<String>> singleStatics = new HashMap<>();
  private final List<String> onDemand = new ArrayList<>();
  private final List<String> staticsOnDemand = new ArrayList<>();
  private final List<String> modulePackages = new ArrayList<>();
  private final Map<String, Optional<ClassSymbol>> found = new ConcurrentHashMap<>();

  public FileScope(CompilationUnit unit, ClassTable table, Constants constants) {
    this.table = table;
    this.constants = constants;
    packagePrefix = unit.getPackageDeclaration().map(p -> p.getNameAsString() + ".").orElse("");
    onDemand.add("java.lang");
    for (ImportDeclaration declaration : unit.getImports()) {
      String name = declaration.getNameAsString();
      int dot = name.lastIndexOf('.');
      if (declaration.isModule()) {
        importModule(name);
      } else if (declaration.isAsterisk()) {
        (declaration.isStatic() ? staticsOnDemand : onDemand).add(name);
      } else if (declaration.isStatic() && dot > 0) {
        singleStatics
            .computeIfAbsent(name.substring(dot + 1), key -> new ArrayList<>())
            .add(name.substring(0, dot));
      } else {
        singleTypes.put(name.substring(dot + 1), name);
      }
    }
    if (unit.getTypes().stream()
        .anyMatch(t -> t instanceof ClassOrInterfaceDeclaration type && type.isCompact())) {
      importModule("java.base");
    }
  }

  private void importModule(String name) {
    ModuleLayer.boot()
        .findModule(name)
        .map(Module::getDescriptor)
        .ifPresent(
            module -> {
              module.exports().stream()
                  .filter(e -> !e.isQualified())
                  .map(e -> e.source())
                  .sorted()
                  .forEach(modulePackages::add);
              module.requires().stream()
                  .filter(
                      r ->
                          r.modifiers()
                              .contains(
                                  java.lang.module.ModuleDescriptor.Requires.Modifier.TRANSITIVE))
                  .map(r -> r.name())
                  .sorted()
                  .forEach(this::importModule);
            });
  }

  public ClassTable table() {
    return table;
  }

  Constants constants() {
    return constants;
  }

  /** The package's name and a dot, or nothing. */
  public String packagePrefix() {
    return packagePrefix;
  }

  /** The class that a simple name stands for, outside all classes. */
  @Nullable ClassSymbol type(String name) {
    Optional<ClassSymbol> known = found.get(name);
    if (known == null) {
      known = Optional.ofNullable(search(name));
      // A search during the reading of supertypes may miss an inherited member, so misses of
      // explicit imports are tried again.
      if (known.isPresent() || !singleTypes.containsKey(name)) {
        found.put(name, known);
      }
    }
    return known.orElse(null);
  }

  /** The qualified names that a class which was not found may have by the imports. */
  List<String> origins(String name) {
    String imported = singleTypes.get(name);
    return imported != null
        ? List.of(imported)
        : onDemand.stream()
            .filter(container -> !container.startsWith("java."))
            .map(container -> container + "." + name)
            .toList();
  }

  /** Whether a class that was not found may supply a static member of that name. */
  public boolean mayLackStatic(String name) {
    return Stream.concat(
            singleStatics.getOrDefault(name, List.of()).stream(), staticsOnDemand.stream())
        .anyMatch(owner -> canonical(owner) == null);
  }

  private @Nullable ClassSymbol search(String name) {
    String imported = singleTypes.get(name);
    if (imported != null) {
      return canonical(imported);
    }
    ClassSymbol type = first(singleStatics.getOrDefault(name, List.of()), name);
    type = type != null ? type : table.find(packagePrefix + name);
    type = type != null ? type : first(onDemand, name);
    type = type != null ? type : first(staticsOnDemand, name);
    return type != null ? type : first(modulePackages, name);
  }

  private @Nullable ClassSymbol first(List<String> containers, String name) {
    for (String container : containers) {
      ClassSymbol type = canonical(container + "." + name);
      if (type != null
          && (Modifier.isPublic(type.modifiers())
              || Modifier.isProtected(type.modifiers())
              || type.name().startsWith(packagePrefix))) {
        return type;
      }
    }
    return null;
  }

  /** The class with a fully qualified name. */
  private @Nullable ClassSymbol canonical(String name) {
    ClassSymbol type = table.find(name);
    int dot = name.lastIndexOf('.');
    if (type != null || dot < 0) {
      return type;
    }
    ClassSymbol outer = canonical(name.substring(0, dot));
    return outer == null ? null : Members.memberClass(outer, name.substring(dot + 1));
  }

  /**
   * The classes from which static imports may supply a name: those that name it if {@code single}.
   */
  public List<ClassSymbol> staticImports(String name, boolean single) {
    List<ClassSymbol> owners = new ArrayList<>();
    for (String owner : single ? singleStatics.getOrDefault(name, List.of()) : staticsOnDemand) {
      ClassSymbol type = canonical(owner);
      if (type != null) {
        owners.add(type);
      }
    }
    return owners;
  }
}
