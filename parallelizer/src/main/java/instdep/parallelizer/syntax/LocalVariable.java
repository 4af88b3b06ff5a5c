package instdep.parallelizer.syntax;

import com.github.javaparser.ast.DataKey;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.CompactConstructorDeclaration;
import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.body.RecordDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.TypePatternExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithParameters;
import com.github.javaparser.ast.nodeTypes.NodeWithSimpleName;
import com.github.javaparser.ast.nodeTypes.NodeWithStatements;
import com.github.javaparser.ast.nodeTypes.SwitchNode;
import com.github.javaparser.ast.stmt.CatchClause;
import com.github.javaparser.ast.stmt.ForEachStmt;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.Statement;
import com.github.javaparser.ast.stmt.SwitchEntry;
import com.github.javaparser.ast.stmt.TryStmt;
import com.github.javaparser.ast.type.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A local variable or parameter.
 *
 * @param type the declared type; {@code var} if the source gives none
 * @param isAssigned whether it may be assigned after its declaration, so that no lambda can use it
 */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
public record LocalVariable(String name, String type, boolean isAssigned) {
  private static final DataKey<Set<String>> ASSIGNED = new DataKey<>() {};

  /** The locals of its method that are in scope where a node starts, by name. */
  public static Map<String, LocalVariable> inScope(Node node) {
    Map<String, LocalVariable> locals = new LinkedHashMap<>();
    for (Node at = node; !Trees.isMember(at); at = Trees.parent(at)) {
      Node parent = Trees.parent(at);
      Node scope = parent instanceof SwitchEntry ? Trees.parent(parent) : parent;
      List<Node> declarations = declarations(parent, at);
      Set<String> assigned = declarations.isEmpty() ? Set.of() : assignedIn(scope);
      for (Node declaration : declarations) {
        String name = ((NodeWithSimpleName<?>) declaration).getNameAsString();
        locals.putIfAbsent(
            name, new LocalVariable(name, typeOf(declaration), assigned.contains(name)));
      }
    }
    Node member = Trees.member(node);
    for (TypePatternExpr pattern : member.findAll(TypePatternExpr.class)) {
      String name = pattern.getNameAsString();
      Refusal.unless(
          !assignedIn(member).contains(name), "the pattern variable " + name + " may be assigned");
    }
    return locals;
  }

  /** A long method is asked about once for each name at each of its sites. */
  private static Set<String> assignedIn(Node scope) {
    if (!scope.containsData(ASSIGNED)) {
      scope.setData(ASSIGNED, Trees.assigned(scope));
    }
    return scope.getData(ASSIGNED);
  }

  /** What the parent declares for one of its children. */
  private static List<Node> declarations(Node parent, Node child) {
    List<Node> found = new ArrayList<>();
    if (parent instanceof NodeWithParameters<?> callable) {
      found.addAll(callable.getParameters());
    } else if (parent instanceof CompactConstructorDeclaration) {
      found.addAll(((RecordDeclaration) Trees.parent(parent)).getParameters());
    } else if (parent instanceof CatchClause clause) {
      found.add(clause.getParameter());
    } else if (parent instanceof ForEachStmt loop && child == loop.getBody()) {
      found.add(loop.getVariableDeclarator());
    } else if (parent instanceof ForStmt loop && !Trees.has(loop.getInitialization(), child)) {
      loop.getInitialization().forEach(e -> found.addAll(Trees.declared(e)));
    } else if (parent instanceof TryStmt attempt && child == attempt.getTryBlock()) {
      attempt.getResources().forEach(e -> found.addAll(Trees.declared(e)));
    } else if (parent instanceof NodeWithStatements<?> block && child instanceof Statement) {
      block.getStatements().stream()
          .takeWhile(s -> s != child)
          .forEach(s -> found.addAll(Trees.declared(s)));
    } else if (parent instanceof SwitchNode choice && child instanceof SwitchEntry) {
      choice.getEntries().stream()
          .takeWhile(entry -> entry != child)
          .flatMap(entry -> entry.getStatements().stream())
          .forEach(s -> found.addAll(Trees.declared(s)));
    }
    return found;
  }

  private static String typeOf(Node declaration) {
    if (declaration instanceof Parameter parameter) {
      Type type = parameter.getType();
      return type.isUnknownType() || type.isUnionType()
          ? "var"
          : type.asString() + (parameter.isVarArgs() ? "[]" : "");
    }
    return ((VariableDeclarator) declaration).getType().asString();
  }
}
