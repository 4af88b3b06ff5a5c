package instdep.parallelizer.syntax;

import com.github.javaparser.Position;
import com.github.javaparser.ast.DataKey;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.TypePatternExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithSimpleName;
import com.github.javaparser.ast.nodeTypes.NodeWithType;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.SwitchEntry;
import com.github.javaparser.ast.type.Type;
import instdep.frontend.attribution.Typing;
import instdep.frontend.tree.Local;
import instdep.model.Span;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A local variable or parameter.
 *
 * @param type Java for its type; {@code var} if that has no name
 * @param isAssigned whether it may be assigned after its declaration, so that no lambda can use it
 * @param initializer the value in its declaration
 */
public record LocalVariable(
    String name, String type, boolean isAssigned, Optional<Expression> initializer) {
  private static final DataKey<Set<String>> ASSIGNED = new DataKey<>() {};
  private static final DataKey<Map<Position, Node>> DECLARATIONS = new DataKey<>() {};

  /** The locals that are in scope where a node starts, by name. */
  public static Map<String, LocalVariable> inScope(Node node) {
    Typing typing = Trees.typing(node);
    Map<Position, Node> declarations = declarations(node.findRootNode());
    Map<String, LocalVariable> locals = new LinkedHashMap<>();
    for (Local local : typing.locals()) {
      Span name = local.declaration();
      Node declaration =
          name == null ? null : declarations.get(new Position(name.line(), name.column()));
      if (declaration != null) {
        Type written = ((NodeWithType<?, ?>) declaration).getType();
        String type =
            written.isVarType() || written.isUnknownType() || written.isUnionType()
                ? typing.spell(local.type()).orElse("var")
                : written.asString()
                    + (declaration instanceof Parameter p && p.isVarArgs() ? "[]" : "");
        boolean isAssigned = assignedIn(extent(declaration)).contains(local.name());
        Optional<Expression> value =
            declaration instanceof VariableDeclarator v ? v.getInitializer() : Optional.empty();
        locals.put(local.name(), new LocalVariable(local.name(), type, isAssigned, value));
      }
    }
    return locals;
  }

  /** The declarations of a file, by the position of their names. */
  private static Map<Position, Node> declarations(Node unit) {
    if (!unit.containsData(DECLARATIONS)) {
      Map<Position, Node> all = new HashMap<>();
      unit.walk(
          node -> {
            if (node instanceof Parameter
                || node instanceof VariableDeclarator
                || node instanceof TypePatternExpr) {
              ((NodeWithSimpleName<?>) node)
                  .getName()
                  .getBegin()
                  .ifPresent(at -> all.put(at, node));
            }
          });
      unit.setData(DECLARATIONS, all);
    }
    return unit.getData(DECLARATIONS);
  }

  /** A node that holds the whole scope of a declaration. */
  private static Node extent(Node declaration) {
    if (!(declaration instanceof VariableDeclarator)) {
      return declaration instanceof Parameter
          ? Trees.parent(declaration)
          : Trees.member(declaration);
    }
    Node statement = Trees.parent(Trees.parent(declaration));
    Node around = statement instanceof ExpressionStmt ? Trees.parent(statement) : statement;
    return around instanceof SwitchEntry ? Trees.parent(around) : around;
  }

  /** A long method is asked about once for each name at each of its sites. */
  private static Set<String> assignedIn(Node scope) {
    if (!scope.containsData(ASSIGNED)) {
      scope.setData(ASSIGNED, Trees.assigned(scope));
    }
    return scope.getData(ASSIGNED);
  }
}
