package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.TypePatternExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithSimpleName;
import instdep.api.Field;
import instdep.frontend.attribution.TypedExpression;
import instdep.frontend.attribution.Typing;
import instdep.frontend.symbols.FieldSymbol;
import instdep.frontend.symbols.JType;
import instdep.model.Type;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Spells the expression of a need or a step for the place where it is put. The analysis may have
 * met a field in a callee, where its name meant something else than it does at the site. So each
 * name is bound to the field that the code really accesses, and resolved again once it is written.
 */
final class NameBinder {
  private final ParallelRegion region;
  private final Typing typing;

  /** Binds names for the place where a node starts. */
  NameBinder(ParallelRegion region, Node at) {
    this.region = region;
    typing = Trees.typing(at);
  }

  /** An expression that compiles there, means what was meant and changes nothing; or a refusal. */
  Expression bind(Expression e) {
    if (e instanceof NameExpr name) {
      TypedExpression meaning = typing.of(e);
      return meaning.isValue() && meaning.field() == null
          ? e.clone()
          : field(e, null, name.getNameAsString());
    } else if (e instanceof FieldAccessExpr access) {
      return select(access);
    } else if (e instanceof MethodCallExpr call) {
      return call(call);
    }
    require(
        Trees.target(e).isEmpty()
            && !(e.isObjectCreationExpr() || e.isLambdaExpr() || e.isArrayCreationExpr()),
        e);
    Expression copy = e.clone();
    for (Node child : List.copyOf(copy.getChildNodes())) {
      if (child instanceof Expression operand) {
        operand.replace(bind(operand));
      }
    }
    return copy;
  }

  private Expression select(FieldAccessExpr access) {
    List<Field> statics = accessed(f -> f.isStatic() && f.toString().equals(access.toString()));
    if (!statics.isEmpty()) {
      require(statics.size() == 1, access);
      return isBound(access, statics.get(0)) ? access.clone() : spell(access, null, statics.get(0));
    }
    TypedExpression qualifier = typing.of(access.getScope());
    if (!qualifier.isValue() && qualifier.type() instanceof JType.ClassType) {
      require(isAccessible(access), access);
      return access.clone();
    }
    Expression holder = bind(access.getScope());
    Expression selected = new FieldAccessExpr(holder, access.getNameAsString());
    return typing.of(holder).type() instanceof JType.ArrayOf
        ? selected
        : field(selected, holder, access.getNameAsString());
  }

  /** Binds a field of a holder, or with null one that is named alone. */
  private Expression field(Expression e, @Nullable Expression holder, String name) {
    Type type =
        holder == null ? typing.currentClass().erasure() : typing.of(holder).type().erasure();
    List<Field> meant =
        accessed(
            f ->
                f.name().equals(name)
                    && (f.isStatic()
                        ? holder == null && f.owner().equals(region.method.owner())
                        : region
                            .facts
                            .program()
                            .hierarchy()
                            .mayOverlap(type, new Type.Named(f.owner()))));
    if (meant.isEmpty() || type == Type.Special.UNRESOLVED) {
      require(isAccessible(e) || isWrittenInRegion(e), e);
      return e.clone();
    }
    Refusal.unless(meant.size() == 1, "`" + e + "` may be one of several fields of that name");
    return isBound(e, meant.get(0)) ? e.clone() : spell(e, holder, meant.get(0));
  }

  private List<Field> accessed(Predicate<Field> accepted) {
    return region.facts.fieldsReached(region.method).stream().filter(accepted).toList();
  }

  /** Names the field through its own class. */
  private Expression spell(Expression e, @Nullable Expression holder, Field field) {
    String owner = typing.spell(field.owner()).orElse("");
    require(!owner.isEmpty(), e);
    int parameters = typing.find(field.owner()).orElseThrow().typeParameters().size();
    String wildcards = parameters == 0 ? "" : "<?" + ", ?".repeat(parameters - 1) + ">";
    Expression spelled =
        Snippets.parse(
            (field.isStatic()
                    ? owner
                    : "((" + owner + wildcards + ") " + (holder == null ? "this" : holder) + ")")
                + "."
                + field.name());
    require(isBound(spelled, field), e);
    return spelled;
  }

  private boolean isBound(Expression e, Field field) {
    FieldSymbol found = typing.of(e).field();
    return found != null && found.owner().name().equals(field.owner()) && isAccessible(e);
  }

  private boolean isAccessible(Expression e) {
    FieldSymbol found = typing.of(e).field();
    return found != null
        && typing.canAccess(
            found, e instanceof FieldAccessExpr a ? typing.of(a.getScope()).type() : null);
  }

  private Expression call(MethodCallExpr call) {
    MethodCallExpr copy = call.clone();
    copy.getArguments().replaceAll(this::bind);
    String name = call.getNameAsString();
    Expression scope = call.getScope().orElse(null);
    if (scope != null
        && scope.toString().matches("Math|Long")
        && name.matches("min|max|abs|floorDiv|floorMod|compare")) {
      return copy.setScope(Snippets.parse(region.javaName("java.lang." + scope)));
    } else if (isWrittenInRegion(call)) {
      return call.clone();
    }
    require(scope != null, call);
    Expression holder = bind(call.getScope().orElseThrow());
    JType type = typing.of(holder).type();
    require(
        name.equals("get")
            ? typing.isSubtype(type, "java.util.List")
            : name.equals("size") && typing.isSubtype(type, "java.util.Collection"),
        call);
    return copy.setScope(holder);
  }

  /** Whether the statements hold the same expression, with names that they do not declare. */
  private boolean isWrittenInRegion(Expression e) {
    Set<String> names = Snippets.names(e);
    List<Node> code = region.statements.stream().flatMap(s -> Trees.code(s).stream()).toList();
    return code.stream()
            .noneMatch(
                node ->
                    (node instanceof VariableDeclarator
                            || node instanceof TypePatternExpr
                            || node instanceof Parameter)
                        && names.contains(((NodeWithSimpleName<?>) node).getNameAsString()))
        && code.stream().anyMatch(node -> node.equals(e) && region.isRepeatable((Expression) node));
  }

  private static void require(boolean condition, Expression e) {
    Refusal.unless(condition, "`" + e + "` cannot be written before the site");
  }
}
