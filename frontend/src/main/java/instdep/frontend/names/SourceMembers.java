package instdep.frontend.names;

import com.github.javaparser.ast.body.AnnotationMemberDeclaration;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.CallableDeclaration;
import com.github.javaparser.ast.body.CompactConstructorDeclaration;
import com.github.javaparser.ast.body.EnumConstantDeclaration;
import com.github.javaparser.ast.body.EnumDeclaration;
import com.github.javaparser.ast.body.FieldDeclaration;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.body.RecordDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.Expression;
import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.FieldSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ArrayOf;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Variable;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.symbols.Types;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The fields, methods and constructors of a source class, the implicit ones too. */
public final class SourceMembers {
  private final SourceClass owner;
  private final Map<String, FieldSymbol> fields = new LinkedHashMap<>();
  private final Map<String, List<MethodSymbol>> methods = new LinkedHashMap<>();
  private final List<MethodSymbol> written = new ArrayList<>();
  private final List<MethodSymbol> implicit = new ArrayList<>();
  private final Map<MethodSymbol, FieldSymbol> accessors = new HashMap<>();

  SourceMembers(SourceClass owner, ClassSyntax syntax) {
    this.owner = owner;
    for (EnumConstantDeclaration constant : syntax.enumConstants()) {
      addField(
          constant.getNameAsString(),
          Modifier.PUBLIC | Modifier.STATIC | Modifier.FINAL,
          owner.rawType(),
          null);
    }
    List<JType> components = new ArrayList<>();
    boolean varargs = false;
    for (Parameter component : syntax.recordComponents()) {
      JType type = TypeNames.of(component, owner.scope());
      components.add(type);
      varargs = component.isVarArgs();
      addField(component.getNameAsString(), Modifier.PRIVATE | Modifier.FINAL, type, null);
    }
    for (BodyDeclaration<?> member : syntax.members()) {
      if (member instanceof FieldDeclaration field) {
        int flags =
            ClassSyntax.flags(field.getModifiers())
                | (owner.isInterface() ? Modifier.PUBLIC | Modifier.STATIC | Modifier.FINAL : 0);
        for (VariableDeclarator variable : field.getVariables()) {
          addField(
              variable.getNameAsString(),
              flags,
              TypeNames.resolve(variable.getType(), owner.scope()),
              variable.getInitializer().orElse(null));
        }
      } else if (member instanceof CallableDeclaration<?> callable) {
        written.add(declare(callable));
      } else if (member instanceof CompactConstructorDeclaration compact) {
        written.add(
            add(
                MethodSymbol.CONSTRUCTOR,
                ClassSyntax.flags(compact.getModifiers()),
                varargs,
                new MethodSymbol.Signature(List.of(), components, Primitive.VOID)));
      } else if (member instanceof AnnotationMemberDeclaration element) {
        add(
            element.getNameAsString(),
            Modifier.PUBLIC | Modifier.ABSTRACT,
            false,
            new MethodSymbol.Signature(
                List.of(), List.of(), TypeNames.resolve(element.getType(), owner.scope())));
      }
    }
    addImplicit(syntax, components, varargs);
  }

  private void addAccessor(String name, FieldSymbol field) {
    if (twins(name, List.of()) == 0) {
      imply(name, Modifier.PUBLIC, false, List.of(), field.type());
      accessors.put(implicit.get(implicit.size() - 1), field);
    }
  }

  private void addImplicit(ClassSyntax syntax, List<JType> components, boolean varargs) {
    ClassTable table = owner.scope().file().table();
    int access = owner.modifiers() & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.PRIVATE);
    if (syntax.node() instanceof RecordDeclaration) {
      imply(MethodSymbol.CONSTRUCTOR, access, varargs, components, Primitive.VOID);
      for (int i = 0; i < components.size(); i++) {
        addAccessor(
            owner.components().get(i),
            Objects.requireNonNull(fields.get(owner.components().get(i))));
      }
      imply("toString", Modifier.PUBLIC, false, List.of(), table.string());
      imply("hashCode", Modifier.PUBLIC, false, List.of(), Primitive.INT);
      imply("equals", Modifier.PUBLIC, false, List.of(table.object()), Primitive.BOOLEAN);
    } else if (syntax.node() instanceof TypeDeclaration
        && !owner.isInterface()
        && !methods.containsKey(MethodSymbol.CONSTRUCTOR)) {
      imply(
          MethodSymbol.CONSTRUCTOR,
          syntax.node() instanceof EnumDeclaration ? Modifier.PRIVATE : access,
          false,
          List.of(),
          Primitive.VOID);
    }
    if (syntax.node() instanceof EnumDeclaration) {
      imply(
          "values",
          Modifier.PUBLIC | Modifier.STATIC,
          false,
          List.of(),
          new ArrayOf(owner.rawType()));
      imply(
          "valueOf",
          Modifier.PUBLIC | Modifier.STATIC,
          false,
          List.of(table.string()),
          owner.rawType());
    }
  }

  private void imply(
      String name, int flags, boolean varargs, List<JType> parameters, JType result) {
    if (twins(name, parameters) == 0) {
      implicit.add(
          add(name, flags, varargs, new MethodSymbol.Signature(List.of(), parameters, result)));
    }
  }

  private void addField(String name, int flags, JType type, @Nullable Expression initializer) {
    Scope scope = owner.scope();
    Supplier<Optional<Object>> constant = Optional::empty;
    if (initializer != null && Modifier.isFinal(flags)) {
      constant = () -> scope.file().constants().evaluate(initializer, type, scope);
    }
    fields.put(name, new FieldSymbol(owner, name, flags, type, constant));
  }

  private MethodSymbol declare(CallableDeclaration<?> callable) {
    List<Variable> variables = TypeNames.declare(callable.getTypeParameters(), owner::scope);
    variables.forEach(Variable::bounds);
    Scope scope = owner.scope().withTypes(variables);
    List<JType> parameters = new ArrayList<>();
    boolean varargs = false;
    for (Parameter parameter : callable.getParameters()) {
      parameters.add(TypeNames.of(parameter, scope));
      varargs = parameter.isVarArgs();
    }
    int flags = ClassSyntax.flags(callable.getModifiers());
    if (!(callable instanceof MethodDeclaration method)) {
      return add(
          MethodSymbol.CONSTRUCTOR,
          flags | (owner.isEnum() ? Modifier.PRIVATE : 0),
          varargs,
          new MethodSymbol.Signature(variables, parameters, Primitive.VOID));
    }
    flags |= owner.isInterface() && !Modifier.isPrivate(flags) ? Modifier.PUBLIC : 0;
    flags =
        method.getBody().isPresent()
            ? flags & ~(Modifier.ABSTRACT | Modifier.NATIVE)
            : Modifier.isNative(flags) ? flags : flags | Modifier.ABSTRACT;
    return add(
        method.getNameAsString(),
        flags,
        varargs,
        new MethodSymbol.Signature(
            variables, parameters, TypeNames.resolve(method.getType(), scope)));
  }

  private MethodSymbol add(
      String name, int flags, boolean varargs, MethodSymbol.Signature signature) {
    int twins = twins(name, signature.parameters());
    MethodSymbol method =
        new MethodSymbol(
            owner, name, flags, varargs, () -> signature, twins == 0 ? "" : "#" + (twins + 1));
    methods.computeIfAbsent(name, key -> new ArrayList<>(1)).add(method);
    return method;
  }

  /** How many methods so far have this name and these erased parameters. */
  private int twins(String name, List<JType> parameters) {
    int count = 0;
    for (MethodSymbol method : methods.getOrDefault(name, List.of())) {
      if (method.parameters().size() == parameters.size()
          && method.erasedParameters().equals(Types.erasures(parameters))) {
        count++;
      }
    }
    return count;
  }

  Map<String, FieldSymbol> fields() {
    return fields;
  }

  Map<String, List<MethodSymbol>> methods() {
    return methods;
  }

  /** The methods and constructors of the text, in its order. */
  public List<MethodSymbol> written() {
    return written;
  }

  /** The field that an implicit method gets, if it is a record's accessor. */
  public @Nullable FieldSymbol accessed(MethodSymbol method) {
    return accessors.get(method);
  }

  /** Those that Java supplies. */
  public List<MethodSymbol> implicit() {
    return implicit;
  }
}
