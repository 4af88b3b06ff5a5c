package instdep.frontend.attribution;

import com.github.javaparser.JavaParser;
import com.github.javaparser.Range;
import com.github.javaparser.ast.DataKey;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
import instdep.frontend.effects.Effects;
import instdep.frontend.names.Scope;
import instdep.frontend.source.ParsedFile;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.FieldSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.Members;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Tree;
import instdep.model.SourceFile;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The names and types at one place of a syntax tree, for tools that write code there. The trees
 * must have been attributed with a {@link #recorder}.
 */
public final class Typing {
  /** A node by its place, since a file with generated members is attributed as a copy. */
  private record Extent(Optional<Range> range, Class<?> kind) {
    Extent(Node node) {
      this(node.getRange(), node.getClass());
    }
  }

  private static final DataKey<Map<Extent, Scope>> SCOPES = new DataKey<>() {};
  private static final DataKey<SourceFile> SOURCE = new DataKey<>() {};

  private final Scope scope;

  private Typing(Scope scope) {
    this.scope = scope;
  }

  /** An observer of attribution that keeps the scopes in the files' trees. */
  public static BiConsumer<Node, Scope> recorder(List<ParsedFile> files) {
    Map<String, Map<Extent, Scope>> byClass = new HashMap<>();
    for (ParsedFile file : files) {
      Map<Extent, Scope> scopes = new HashMap<>();
      file.unit().setData(SOURCE, file.source());
      file.unit().setData(SCOPES, scopes);
      file.unit()
          .getTypes()
          .forEach(type -> byClass.put(type.getFullyQualifiedName().orElse(""), scopes));
    }
    return (node, scope) -> {
      Map<Extent, Scope> scopes = byClass.get(scope.classes().get(0).outermost().name());
      if (scopes != null) {
        scopes.put(new Extent(node), scope);
      }
    };
  }

  private static Map<Extent, Scope> scopes(Node node) {
    Node root = node.findRootNode();
    return root.containsData(SCOPES) ? root.getData(SCOPES) : new HashMap<>();
  }

  /** The place where a statement or expression starts; empty if it is not in attributed code. */
  public static Optional<Typing> at(Node node) {
    Map<Extent, Scope> scopes = scopes(node);
    for (Node at = node; at != null; at = at.getParentNode().orElse(null)) {
      Scope found = scopes.get(new Extent(at));
      if (found != null) {
        return Optional.of(new Typing(found));
      }
    }
    return Optional.empty();
  }

  /** The locals and parameters that a simple name can stand for, innermost first. */
  public List<Local> locals() {
    return scope.locals();
  }

  /** Whether a simple name stands for no variable and no type. */
  public boolean isFree(String name) {
    return scope.variable(name) == null && scope.type(name) == null;
  }

  /** The innermost class. */
  public ClassSymbol currentClass() {
    return scope.classes().get(0);
  }

  /** What an expression, of a file or of none, would mean here. */
  public TypedExpression of(Expression written) {
    Node root = written.findRootNode();
    if (root.containsData(SOURCE)) {
      return attribute(Lambdas.bare(written), root.getData(SOURCE));
    }
    String text = written.toString();
    return new JavaParser()
        .parseExpression(text)
        .getResult()
        .map(parsed -> attribute(Lambdas.bare(parsed), new SourceFile("", text)))
        .orElse(new TypedExpression(false, Special.UNKNOWN, null, null, null, true));
  }

  private TypedExpression attribute(Expression e, SourceFile source) {
    FileContext file = new FileContext(source, scope.file().table(), Effects.load(List.of()));
    Body body = new Body(file, scope, "", Special.UNKNOWN);
    if (e.isLambdaExpr() || e.isMethodReferenceExpr()) {
      return new TypedExpression(true, Special.UNKNOWN, null, null, null, true);
    }
    NameResolution.Meaning meaning = body.names.meaning(e);
    file.discardSince(0);
    if (!(meaning instanceof NameResolution.Value value)) {
      JType type = meaning instanceof NameResolution.TypeName name ? name.type() : Special.UNKNOWN;
      return new TypedExpression(false, type, null, null, null, false);
    }
    Tree tree = value.tree();
    while (tree instanceof Tree.Sequence sequence) {
      tree = sequence.value();
    }
    MethodSymbol method = tree instanceof Tree.Invoke call ? call.callee().method() : null;
    boolean isName = e.isNameExpr() || e.isFieldAccessExpr();
    return new TypedExpression(
        !(isName && tree instanceof Tree.Opaque),
        value.tree().type(),
        value.tree() instanceof Tree.Constant constant ? constant.value() : null,
        field(e),
        method,
        dependsOnTarget(e, tree.type(), method));
  }

  private @Nullable FieldSymbol field(Expression e) {
    if (e instanceof NameExpr name) {
      return scope.variable(name.getNameAsString()) instanceof Scope.FieldBinding found
          ? found.field()
          : null;
    } else if (e instanceof FieldAccessExpr access) {
      for (JType bound : Types.bounds(of(access.getScope()).type())) {
        FieldSymbol field =
            bound instanceof ClassType type
                ? Members.field(type.symbol(), access.getNameAsString())
                : null;
        if (field != null) {
          return field;
        }
      }
    }
    return null;
  }

  /** The poly expressions of the language, and calls that are not resolved. */
  private static boolean dependsOnTarget(Expression e, JType type, @Nullable MethodSymbol method) {
    if (e instanceof ObjectCreationExpr creation) {
      return creation.getType().isUsingDiamondOperator();
    } else if (e instanceof MethodCallExpr call) {
      return call.getTypeArguments().isEmpty()
          && (method == null
              ? !(type instanceof JType.Primitive)
              : Types.mentions(method.result(), method.typeParameters()::contains));
    }
    return e.isSwitchExpr() || (e.isConditionalExpr() && !(type instanceof JType.Primitive));
  }

  /** The class with a binary name, if there is one. */
  public Optional<ClassSymbol> find(String binaryName) {
    return Optional.ofNullable(scope.file().table().find(binaryName));
  }

  /** Whether a type is surely a subtype of the class with a binary name. */
  public boolean isSubtype(JType type, String binaryName) {
    return find(binaryName).map(wanted -> Types.asSuper(type, wanted)).isPresent();
  }

  /**
   * Whether code here may name a field.
   *
   * @param holder the type of the object that it is selected from; null if it is a simple name
   */
  public boolean canAccess(FieldSymbol field, @Nullable JType holder) {
    if (TypeSpelling.isAccessible(field.modifiers(), field.owner(), currentClass())) {
      // A private field is no member of a subclass, nor of a type variable.
      return !Modifier.isPrivate(field.modifiers())
          || holder == null
          || (holder instanceof ClassType type && type.symbol() == field.owner());
    }
    return Modifier.isProtected(field.modifiers())
        && scope.classes().stream()
            .anyMatch(
                around ->
                    around.isSubclassOf(field.owner())
                        && (holder == null
                            || field.isStatic()
                            || Types.asSuper(holder, around) != null));
  }

  /** The shortest Java for a type here; empty if it has no name, or none that may be used. */
  public Optional<String> spell(JType type) {
    return new TypeSpelling(scope).of(type);
  }

  /** The same for the raw class with a binary name, as it can stand before a dot. */
  public Optional<String> spell(String binaryName) {
    return find(binaryName).flatMap(new TypeSpelling(scope)::name);
  }
}
