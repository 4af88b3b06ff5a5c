package instdep.parallelizer.syntax;

import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.AnnotationExpr;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.CastExpr;
import com.github.javaparser.ast.expr.EnclosedExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.LambdaExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.SimpleName;
import com.github.javaparser.ast.expr.SwitchExpr;
import com.github.javaparser.ast.expr.ThisExpr;
import com.github.javaparser.ast.expr.TypeExpr;
import com.github.javaparser.ast.expr.TypePatternExpr;
import com.github.javaparser.ast.expr.UnaryExpr;
import com.github.javaparser.ast.expr.VariableDeclarationExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithOptionalLabel;
import com.github.javaparser.ast.stmt.BreakStmt;
import com.github.javaparser.ast.stmt.ContinueStmt;
import com.github.javaparser.ast.stmt.DoStmt;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.ForEachStmt;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.LabeledStmt;
import com.github.javaparser.ast.stmt.ReturnStmt;
import com.github.javaparser.ast.stmt.Statement;
import com.github.javaparser.ast.stmt.SwitchEntry;
import com.github.javaparser.ast.stmt.SwitchStmt;
import com.github.javaparser.ast.stmt.WhileStmt;
import com.github.javaparser.ast.stmt.YieldStmt;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import instdep.frontend.attribution.Typing;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Questions about syntax trees. Nodes are compared by identity throughout. */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
public final class Trees {
  private Trees() {}

  public static Node parent(Node node) {
    return node.getParentNode().orElseThrow();
  }

  /** The names and types where a statement or expression starts, or a refusal. */
  public static Typing typing(Node node) {
    return Typing.at(node).orElseThrow(() -> new Refusal("the code here is not understood"));
  }

  /** The package of a node, or an empty text. */
  public static String packageOf(Node node) {
    return ((CompilationUnit) node.findRootNode())
        .getPackageDeclaration()
        .map(p -> p.getNameAsString())
        .orElse("");
  }

  /** Whether this very node is among the others. */
  public static boolean has(Collection<? extends Node> nodes, Node node) {
    return nodes.stream().anyMatch(other -> other == node);
  }

  /** Whether the inner node is the outer one, or lies under it. */
  public static boolean within(Node inner, Node outer) {
    return inner == outer || outer.isAncestorOf(inner);
  }

  /** Whether a node is a method, constructor, initializer or field. */
  static boolean isMember(Node node) {
    return node instanceof BodyDeclaration<?>;
  }

  /** The nearest member around a node. */
  public static Node member(Node node) {
    return isMember(node) ? node : member(parent(node));
  }

  /** The top-level type around a node. */
  public static TypeDeclaration<?> topLevel(Node node) {
    return parent(node) instanceof CompilationUnit
        ? (TypeDeclaration<?>) node
        : topLevel(parent(node));
  }

  /** An expression without its parentheses. */
  public static Expression bare(Expression e) {
    return e instanceof EnclosedExpr enclosed ? bare(enclosed.getInner()) : e;
  }

  /** A statement with the labels before it. */
  public static Statement labelled(Statement statement) {
    return parent(statement) instanceof LabeledStmt label ? labelled(label) : statement;
  }

  /** A statement without the labels before it. */
  public static Statement unlabelled(Statement statement) {
    return statement instanceof LabeledStmt label ? unlabelled(label.getStatement()) : statement;
  }

  /** Whether a node is one of the four loops. */
  public static boolean isLoop(Node node) {
    return node instanceof ForStmt
        || node instanceof ForEachStmt
        || node instanceof WhileStmt
        || node instanceof DoStmt;
  }

  /** The loops of its own method or lambda around a node, innermost first. */
  public static List<Statement> loopsAround(Node node) {
    List<Statement> loops = new ArrayList<>();
    for (Node at = parent(node); !(isMember(at) || at instanceof LambdaExpr); at = parent(at)) {
      if (isLoop(at)) {
        loops.add((Statement) at);
      }
    }
    return loops;
  }

  /** The nodes that run as part of a node, in source order: not those in lambdas and classes. */
  public static List<Node> code(Node root) {
    List<Node> all = new ArrayList<>();
    collect(root, all);
    all.sort(Node.NODE_BY_BEGIN_POSITION);
    return all;
  }

  private static void collect(Node node, List<Node> all) {
    all.add(node);
    for (Node child : node.getChildNodes()) {
      if (!(child instanceof LambdaExpr || isMember(child) || child instanceof AnnotationExpr)) {
        collect(child, all);
      }
    }
  }

  /** The variables that a statement or expression itself declares. */
  public static List<VariableDeclarator> declared(Node node) {
    Node inner = node instanceof ExpressionStmt statement ? statement.getExpression() : node;
    return inner instanceof VariableDeclarationExpr declaration
        ? declaration.getVariables()
        : List.of();
  }

  /** What an assignment, increment or decrement changes. */
  public static Optional<Expression> target(Node node) {
    if (node instanceof AssignExpr assignment) {
      return Optional.of(bare(assignment.getTarget()));
    }
    return node instanceof UnaryExpr unary && unary.getOperator().asString().length() == 2
        ? Optional.of(bare(unary.getExpression()))
        : Optional.empty();
  }

  /** The simple names that are assigned under a node. */
  public static Set<String> assigned(Node root) {
    Set<String> names = new LinkedHashSet<>();
    root.walk(
        node ->
            target(node)
                .filter(Expression::isNameExpr)
                .ifPresent(name -> names.add(name.asNameExpr().getNameAsString())));
    return names;
  }

  /** The names that a node declares or assigns. */
  public static Set<String> defined(Node root) {
    Set<String> names = assigned(root);
    root.findAll(VariableDeclarator.class).forEach(v -> names.add(v.getNameAsString()));
    root.findAll(TypePatternExpr.class).forEach(v -> names.add(v.getNameAsString()));
    return names;
  }

  /** The simple names in a node's own code that may stand for variables, in source order. */
  public static List<SimpleName> uses(Node root) {
    List<SimpleName> uses = new ArrayList<>();
    for (Node node : code(root)) {
      if (node instanceof NameExpr name
          && !(name.getParentNode().orElse(null) instanceof SwitchEntry entry
              && has(entry.getLabels(), name))) {
        uses.add(name.getName());
      } else if (node instanceof TypeExpr scope
          && scope.getType() instanceof ClassOrInterfaceType type) {
        // The parser takes the x of x::method for a type.
        uses.add(outermost(type).getName());
      }
    }
    return uses;
  }

  private static ClassOrInterfaceType outermost(ClassOrInterfaceType type) {
    return type.getScope().map(Trees::outermost).orElse(type);
  }

  /** Whether an expression is {@code this}, or absent. */
  public static boolean isThis(Optional<Expression> scope) {
    return scope.isEmpty()
        || (bare(scope.get()) instanceof ThisExpr self && self.getTypeName().isEmpty());
  }

  /**
   * Whether an expression surely changes nothing and throws nothing: it is made of names, literals,
   * and operators that cannot fail on values that are not boxed.
   */
  public static boolean isQuiet(Expression e) {
    return isQuiet(e, access -> false);
  }

  /** The same, where the predicate says which field accesses are known not to fail. */
  public static boolean isQuiet(Expression e, Predicate<FieldAccessExpr> safe) {
    if (e instanceof MethodCallExpr call) {
      return call.toString().matches("(?s)Math\\.(min|max|abs)\\(.*")
          && call.getScope().filter(Expression::isNameExpr).isPresent()
          && call.getArguments().stream().allMatch(argument -> isQuiet(argument, safe));
    } else if (e instanceof BinaryExpr binary) {
      boolean divides =
          binary.getOperator() == BinaryExpr.Operator.DIVIDE
              || binary.getOperator() == BinaryExpr.Operator.REMAINDER;
      return isQuiet(binary.getLeft(), safe)
          && (divides
              ? bare(binary.getRight()).toString().matches("[1-9]\\d*")
              : isQuiet(binary.getRight(), safe));
    } else if (e instanceof UnaryExpr unary) {
      return target(unary).isEmpty() && isQuiet(unary.getExpression(), safe);
    } else if (e instanceof CastExpr cast) {
      return cast.getType().isPrimitiveType() && isQuiet(cast.getExpression(), safe);
    } else if (e instanceof EnclosedExpr enclosed) {
      return isQuiet(enclosed.getInner(), safe);
    }
    return e.isNameExpr()
        || e.isLiteralExpr()
        || e.isThisExpr()
        || (e instanceof FieldAccessExpr access
            && (access.getScope().isThisExpr() || safe.test(access)));
  }

  /** The first jump that leaves a node, other than by throwing. */
  public static Optional<Node> escape(Node root) {
    return code(root).stream().filter(node -> leaves(node, root)).findFirst();
  }

  private static boolean leaves(Node jump, Node root) {
    if (!(jump instanceof ReturnStmt
        || jump instanceof BreakStmt
        || jump instanceof ContinueStmt
        || jump instanceof YieldStmt)) {
      return false;
    }
    for (Node at = jump; at != root; ) {
      at = parent(at);
      if (ends(jump, at)) {
        // To break out of the loop that is being split is to leave it.
        return jump instanceof BreakStmt
            && at instanceof Statement target
            && root instanceof Statement whole
            && isLoop(unlabelled(whole))
            && unlabelled(target) == unlabelled(whole);
      }
    }
    return true;
  }

  private static boolean ends(Node jump, Node target) {
    if (jump instanceof NodeWithOptionalLabel<?> named && named.getLabel().isPresent()) {
      return target instanceof LabeledStmt label && label.getLabel().equals(named.getLabel().get());
    } else if (jump instanceof BreakStmt broken) {
      return broken
          .getLabel()
          .map(name -> target instanceof LabeledStmt label && label.getLabel().equals(name))
          .orElse(isLoop(target) || target instanceof SwitchStmt);
    }
    return jump instanceof ContinueStmt
        ? isLoop(target)
        : jump instanceof YieldStmt && target instanceof SwitchExpr;
  }

  /** The text of an expression, in parentheses unless it binds as tightly as a name. */
  public static String operand(String text) {
    return text.matches("[\\w$.]+(\\([\\w$]*\\)|\\[\\w+])?") ? text : "(" + text + ")";
  }
}
