package instdep.parallelizer.syntax;

import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.Modifier;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.FieldDeclaration;
import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.body.RecordDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.ArrayAccessExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.IntegerLiteralExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithModifiers;
import com.github.javaparser.ast.nodeTypes.NodeWithSimpleName;
import com.github.javaparser.ast.nodeTypes.NodeWithType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The named classes of the sources and their fields, found by simple name where that is unique. */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
public final class Declarations {
  private final Map<String, List<TypeDeclaration<?>>> types = new HashMap<>();

  /** Indexes the files. */
  public Declarations(List<JavaFile> files) {
    files.forEach(file -> file.parsed().unit().getTypes().forEach(this::index));
  }

  private void index(TypeDeclaration<?> type) {
    types.computeIfAbsent(type.getNameAsString(), name -> new ArrayList<>()).add(type);
    for (BodyDeclaration<?> member : type.getMembers()) {
      if (member instanceof TypeDeclaration<?> nested) {
        index(nested);
      }
    }
  }

  /** The simple names of all the classes. */
  public Set<String> names() {
    return types.keySet();
  }

  /** The class that a type's text or binary name ends in, preferring those in the place's file. */
  public Optional<TypeDeclaration<?>> type(String name, Node place) {
    String simple = name.replaceAll("<.*>", "").replaceAll(".*[.$]", "");
    List<TypeDeclaration<?>> all = types.getOrDefault(simple, List.of());
    List<TypeDeclaration<?>> near =
        all.stream().filter(t -> t.findRootNode() == place.findRootNode()).toList();
    List<TypeDeclaration<?>> best = near.isEmpty() ? all : near;
    return best.size() == 1 ? Optional.of(best.get(0)) : Optional.empty();
  }

  /** The declarator or record component of a class's field, which may be inherited. */
  public Optional<Node> field(TypeDeclaration<?> type, String name) {
    List<TypeDeclaration<?>> seen = new ArrayList<>();
    for (TypeDeclaration<?> at = type; at != null && !Trees.has(seen, at); at = superclass(at)) {
      seen.add(at);
      List<Node> fields = new ArrayList<>();
      at.getFields().forEach(field -> fields.addAll(field.getVariables()));
      if (at instanceof RecordDeclaration components) {
        fields.addAll(components.getParameters());
      }
      for (Node field : fields) {
        if (((NodeWithSimpleName<?>) field).getNameAsString().equals(name)) {
          return at == type || !isPrivate(field) ? Optional.of(field) : Optional.empty();
        }
      }
    }
    return Optional.empty();
  }

  private @Nullable TypeDeclaration<?> superclass(TypeDeclaration<?> type) {
    return type instanceof ClassOrInterfaceDeclaration c && c.getExtendedTypes().isNonEmpty()
        ? type(c.getExtendedTypes(0).asString(), type).orElse(null)
        : null;
  }

  /** The field that a simple name stands for at a place, if no local does. */
  public Optional<Node> fieldAt(Node place, String name) {
    for (Node at = place; at != null; at = at.getParentNode().orElse(null)) {
      Optional<Node> field =
          at instanceof TypeDeclaration<?> type ? field(type, name) : Optional.empty();
      if (field.isPresent()) {
        return field;
      }
    }
    return Optional.empty();
  }

  /** The declared type of a variable, field or array element, if code at the place can use it. */
  public Optional<String> typeOf(Expression expression, Node place) {
    Expression e = Trees.bare(expression);
    if (e instanceof NameExpr name) {
      LocalVariable local = LocalVariable.inScope(place).get(name.getNameAsString());
      return local != null
          ? Optional.of(local.type())
          : fieldAt(place, name.getNameAsString()).map(Declarations::declaredType);
    } else if (e instanceof ArrayAccessExpr access) {
      return typeOf(access.getName(), place)
          .filter(t -> t.endsWith("[]"))
          .map(t -> t.substring(0, t.length() - 2));
    } else if (!(e instanceof FieldAccessExpr access)) {
      return Optional.empty();
    } else if (access.getScope().isThisExpr()) {
      return fieldAt(place, access.getNameAsString()).map(Declarations::declaredType);
    } else {
      String scope = typeOf(access.getScope(), place).orElse(access.getScope().toString());
      return scope.endsWith("[]")
          ? Optional.of("int")
          : type(scope, place)
              .flatMap(t -> field(t, access.getNameAsString()))
              .filter(f -> isVisible(f, place))
              .map(Declarations::declaredType);
    }
  }

  /** The value of a decimal literal, or of a final field that one initializes. */
  public OptionalLong constant(Expression expression, Node place) {
    Expression e = Trees.bare(expression);
    if (e instanceof NameExpr name
        && !LocalVariable.inScope(place).containsKey(name.getNameAsString())
        && fieldAt(place, name.getNameAsString()).orElse(null) instanceof VariableDeclarator field
        && ((FieldDeclaration) Trees.parent(field)).isFinal()) {
      e = field.getInitializer().orElse(e);
    }
    return e instanceof IntegerLiteralExpr literal
        ? OptionalLong.of(literal.asNumber().longValue())
        : OptionalLong.empty();
  }

  private static String declaredType(Node field) {
    return ((NodeWithType<?, ?>) field).getType().asString();
  }

  private static boolean isPrivate(Node member) {
    return has(member, Modifier.Keyword.PRIVATE) || member instanceof Parameter;
  }

  private static boolean has(Node member, Modifier.Keyword keyword) {
    Node declaration = member instanceof VariableDeclarator ? Trees.parent(member) : member;
    return ((NodeWithModifiers<?>) declaration).hasModifier(keyword);
  }

  /** Whether code at a place may name a field or class, and all the classes around that. */
  public static boolean isVisible(Node member, Node place) {
    if (Trees.topLevel(member) == Trees.topLevel(place)) {
      return true;
    }
    boolean near = packageOf(member).equals(packageOf(place));
    for (Node at = member; !(at instanceof CompilationUnit); at = Trees.parent(at)) {
      if (isPrivate(at) || !(near || has(at, Modifier.Keyword.PUBLIC))) {
        return false;
      }
    }
    return true;
  }

  /** The package of a node, or an empty text. */
  public static String packageOf(Node node) {
    return ((CompilationUnit) node.findRootNode())
        .getPackageDeclaration()
        .map(p -> p.getNameAsString())
        .orElse("");
  }
}
