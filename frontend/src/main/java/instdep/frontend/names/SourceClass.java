package instdep.frontend.names;

import com.github.javaparser.ast.body.AnnotationDeclaration;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.FieldSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Variable;
import instdep.frontend.symbols.Lazy;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.tree.Closure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A class of the sources. Its parts are resolved on first use, and once {@link #complete} has run
 * it holds no syntax tree. One thread must ask for the parents of all classes before others start.
 */
public final class SourceClass extends ClassSymbol {
  private final @Nullable SourceClass enclosing;
  private final boolean local;
  private final Closure closure;
  private final Scope header;
  private final Scope body;
  private final List<Variable> typeParameters;
  private final Map<String, SourceClass> memberClasses = new LinkedHashMap<>();
  private final Lazy<Parents> parents;
  private final Lazy<List<ClassType>> supertypes;
  private final Lazy<SourceMembers> members;
  private final List<String> components = new ArrayList<>();
  private final Lazy<Optional<Processors.Generator>> generator;
  private boolean readingParents;
  private volatile boolean lacksMember;

  private record Parents(List<ClassSymbol> found, boolean lacksSuperclass, boolean lacksAny) {}

  /** Declares a top-level class, and its member classes. */
  public static SourceClass topLevel(TypeDeclaration<?> declaration, FileScope file) {
    return new SourceClass(
        file.packagePrefix() + declaration.getNameAsString(),
        ClassSyntax.of(declaration),
        new Scope(file),
        false,
        null);
  }

  /** Declares a class in a block; {@code base} is what it extends if it is anonymous. */
  public static SourceClass local(
      String binaryName, ClassSyntax syntax, Scope scope, @Nullable JType base) {
    return new SourceClass(binaryName, syntax, scope, true, base);
  }

  private SourceClass(
      String binaryName, ClassSyntax syntax, Scope around, boolean local, @Nullable JType base) {
    super(
        binaryName,
        syntax.modifiers(
            !local && !around.classes().isEmpty() && around.classes().get(0).isInterface()));
    this.local = local;
    enclosing = around.classes().isEmpty() ? null : around.classes().get(0);
    SourceClass outer = isInnerMember() ? enclosing : null;
    closure = new Closure(this, outer == null ? null : outer.closure);
    Scope outside =
        local && syntax.node() instanceof TypeDeclaration<?> named
            ? around.withType(named.getNameAsString(), rawType())
            : around;
    Scope inside = outside.inside(this);
    typeParameters = TypeNames.declare(syntax.typeParameters(), () -> inside);
    header = outside.withTypes(typeParameters);
    body = inside.withTypes(typeParameters);
    if (outer != null && !outer.typeParameters.isEmpty()) {
      typeParameters.addAll(outer.typeParameters);
    }
    parents = new Lazy<>(() -> readParents(syntax, base));
    supertypes = new Lazy<>(() -> readSupertypes(syntax, base));
    members = new Lazy<>(() -> new SourceMembers(this, syntax));
    generator = new Lazy<>(() -> Processors.of(syntax, header));
    syntax.recordComponents().forEach(component -> components.add(component.getNameAsString()));
    syntax.enumConstants().forEach(constant -> components.add(constant.getNameAsString()));
    around.file().table().declare(this);
    for (BodyDeclaration<?> member : syntax.members()) {
      if (member instanceof TypeDeclaration<?> type) {
        memberClasses.computeIfAbsent(
            type.getNameAsString(),
            name ->
                new SourceClass(binaryName + "$" + name, ClassSyntax.of(type), body, false, null));
      }
    }
  }

  private Parents readParents(ClassSyntax syntax, @Nullable JType base) {
    readingParents = true;
    ClassTable table = header.file().table();
    ClassOrInterfaceType extended = syntax.superclass();
    List<JType> written = new ArrayList<>();
    if (extended != null) {
      written.add(TypeNames.head(extended, header));
    } else if (base != null) {
      written.add(base);
    }
    boolean lacksSuperclass = !written.isEmpty() && !isUsable(written.get(0));
    syntax.interfaces().forEach(type -> written.add(TypeNames.head(type, header)));
    List<ClassSymbol> found = new ArrayList<>();
    written.stream().filter(this::isUsable).forEach(type -> found.add(((ClassType) type).symbol()));
    boolean lacksAny = found.size() < written.size();
    if ((found.isEmpty() || found.get(0).isInterface()) && !name().equals("java.lang.Object")) {
      found.add(0, table.known(syntax.impliedSuperclass()));
    }
    if (syntax.node() instanceof AnnotationDeclaration) {
      found.add(table.known("java.lang.annotation.Annotation"));
    }
    readingParents = false;
    return new Parents(found, lacksSuperclass, lacksAny);
  }

  /** Whether a written supertype was found, and does not close a cycle. */
  private boolean isUsable(JType parent) {
    return parent instanceof ClassType type && !isReachedFrom(type.symbol());
  }

  private boolean isReachedFrom(ClassSymbol type) {
    return type == this
        || (type.isSource() && type.parents().stream().anyMatch(this::isReachedFrom));
  }

  private List<ClassType> readSupertypes(ClassSyntax syntax, @Nullable JType base) {
    List<JType> written = TypeNames.resolve(syntax.interfaces(), header);
    ClassOrInterfaceType extended = syntax.superclass();
    written.add(
        extended != null
            ? TypeNames.resolve(extended, header)
            : base != null
                ? base
                : new ClassType(header.file().table().known("java.lang.Enum"), List.of(rawType())));
    List<ClassType> all = new ArrayList<>();
    for (ClassSymbol parent : parents()) {
      all.add(
          written.stream()
              .filter(t -> t instanceof ClassType type && type.symbol() == parent)
              .map(ClassType.class::cast)
              .findFirst()
              .orElse(parent.rawType()));
    }
    return all;
  }

  /** Resolves the parents of the class and of its member classes. */
  public void resolveParents() {
    parents.get();
    memberClasses.values().forEach(SourceClass::resolveParents);
  }

  /** Resolves all that is left of the declaration. */
  public void complete() {
    supertypes.get();
    generator.get();
    typeParameters.forEach(Variable::bounds);
    fields().values().forEach(FieldSymbol::constant);
  }

  public Closure closure() {
    return closure;
  }

  /** The scope of its members. */
  public Scope scope() {
    return body;
  }

  /** Whether it is local or anonymous. */
  public boolean isLocal() {
    return local;
  }

  /** Whether it extends a class that was not found. */
  public boolean lacksSuperclass() {
    return parents.get().lacksSuperclass();
  }

  /** The annotation that may make a compiler plug-in add code to it. */
  public Optional<Processors.Generator> generator() {
    return generator.get();
  }

  /** Notes that code uses a member which it should have and does not. */
  public void noteMissingMember() {
    lacksMember = true;
  }

  @Override
  public boolean hasUnseenMembers() {
    return lacksMember || generator().filter(g -> g.kind() != Processors.Kind.SUBCLASS).isPresent();
  }

  /** Whether a plug-in may add so much, to it or to a class that it extends. */
  public boolean inherits(Processors.Kind atLeast) {
    for (ClassSymbol ancestor : ancestors()) {
      if (ancestor instanceof SourceClass source
          && source.generator().filter(g -> g.kind().compareTo(atLeast) >= 0).isPresent()) {
        return true;
      }
    }
    return false;
  }

  public SourceMembers members() {
    return members.get();
  }

  @Override
  public boolean isInnerMember() {
    return !local && super.isInnerMember();
  }

  @Override
  public boolean isSource() {
    return true;
  }

  @Override
  public @Nullable SourceClass enclosing() {
    return enclosing;
  }

  @Override
  public List<Variable> typeParameters() {
    return typeParameters;
  }

  @Override
  public List<ClassSymbol> parents() {
    return readingParents ? List.of() : parents.get().found();
  }

  @Override
  public List<ClassType> supertypes() {
    return supertypes.get();
  }

  @Override
  protected boolean hasGaps() {
    return parents.get().lacksAny();
  }

  @Override
  public @Nullable SourceClass memberClass(String name) {
    return memberClasses.get(name);
  }

  @Override
  public Map<String, FieldSymbol> fields() {
    return members.get().fields();
  }

  @Override
  public Map<String, List<MethodSymbol>> methods() {
    return members.get().methods();
  }

  @Override
  public List<String> components() {
    return components;
  }
}
