package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.TypePatternExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithSimpleName;
import instdep.api.Field;
import instdep.api.Need;
import instdep.parallelizer.syntax.Declarations;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The condition under which a region forks: that it pays, and that its needs are met. */
final class RuntimeGuard {
  private final ParallelRegion region;
  private final CapturedLocals captures;
  private final List<String> cheap = new ArrayList<>();
  private final List<String> once = new ArrayList<>();
  private final List<String> always = new ArrayList<>();
  private boolean checksStack;

  RuntimeGuard(ParallelRegion region, CapturedLocals captures) {
    this.region = region;
    this.captures = captures;
  }

  /** Whether a need is met by a test at run time. */
  static boolean isTested(Need need) {
    return !Set.of(Need.Kind.PURE, Need.Kind.REDUCTION, Need.Kind.PRIVATIZE).contains(need.kind());
  }

  /** The expressions of a need that is tested. */
  static List<Expression> expressions(Need need) {
    List<String> texts = new ArrayList<>();
    if (need instanceof Need.Distinct n) {
      texts.addAll(List.of(n.first(), n.second()));
    } else if (need instanceof Need.DistinctElements n) {
      texts.addAll(n.containers());
      texts.addAll(n.others());
    } else if (need instanceof Need.Tree n) {
      texts.addAll(n.roots());
    } else if (need instanceof Need.IndexArray n) {
      texts.addAll(List.of(n.array(), n.from(), n.to()));
    } else if (need instanceof Need.Range n) {
      texts.add(n.predicate());
    }
    return texts.stream().map(Snippets::parse).toList();
  }

  /** Adds the tests of the needs, and refuses those that can be neither tested nor carried out. */
  void require(Collection<Need> needs, ReachableCode work) {
    for (Need need : needs) {
      boolean rounds = need instanceof Need.Reduction reduction && reduction.changesRounding();
      if (need.kind() == Need.Kind.PURE || rounds) {
        Refusal.unless(
            region.settings.assumed().contains(need.kind()),
            "it takes --assume " + need.kind() + ": " + need.text());
      } else if (isTested(need)) {
        List<Expression> operands = expressions(need);
        operands.forEach(this::validate);
        if (need instanceof Need.Range && operands.stream().allMatch(Trees::isQuiet)) {
          cheap.add(test(need, operands, operands.stream().map(Expression::toString).toList()));
        } else {
          (NeedInvariance.holds(region, need, work) ? once : always)
              .add(test(need, operands, operands.stream().map(captures::read).toList()));
        }
      }
    }
  }

  /** Adds a condition, which may throw, on which the generated code itself relies. */
  void require(String condition) {
    Expression parsed = Snippets.parse(condition);
    (Trees.isQuiet(parsed) ? cheap : always)
        .add(Trees.isQuiet(parsed) ? condition : captures.read(parsed));
  }

  /** Adds the test that the thread is not running a class initializer. */
  void requireOutsideInitializers() {
    checksStack = true;
  }

  private String test(Need need, List<Expression> operands, List<String> texts) {
    String forks = region.forks;
    if (need instanceof Need.Distinct) {
      return forks + ".distinct(" + String.join(", ", texts) + ")";
    } else if (need instanceof Need.DistinctElements n) {
      int split = n.containers().size();
      return forks
          + ".distinctElements("
          + array(texts.subList(0, split))
          + ", "
          + array(texts.subList(split, texts.size()))
          + ")";
    } else if (need instanceof Need.Tree n) {
      String node = region.names.fresh("it");
      return forks
          + ".isTree("
          + array(texts)
          + n.links().stream()
              .map(
                  link ->
                      ",\n"
                          + region.file.indentUnit().repeat(2)
                          + forks
                          + ".link("
                          + owner(link)
                          + ".class, "
                          + node
                          + " -> "
                          + node
                          + "."
                          + link.name()
                          + ")")
              .collect(Collectors.joining())
          + ")";
    } else if (need instanceof Need.IndexArray n) {
      List<String> types = operands.stream().map(e -> region.typeOf(e, region.first())).toList();
      Refusal.unless(
          types.equals(List.of("int[]", "int", "int")),
          "only an int[] with int bounds can be tested for: " + need.text());
      return forks
          + (n.property() == Need.IndexArray.Property.INJECTIVE
              ? ".isInjective("
              : ".neverDecreases(")
          + String.join(", ", texts)
          + ")";
    }
    return texts.get(0).matches(".*(\\|\\||\\?).*") ? "(" + texts.get(0) + ")" : texts.get(0);
  }

  private static String array(List<String> elements) {
    return "new Object[] {" + String.join(", ", elements) + "}";
  }

  private String owner(Field link) {
    Declarations declarations = region.facts.declarations();
    Node here = region.first();
    TypeDeclaration<?> type =
        declarations
            .type(link.owner(), here)
            .filter(
                t -> t.getFullyQualifiedName().equals(Optional.of(link.owner().replace('$', '.'))))
            .filter(
                t ->
                    !link.isStatic()
                        && declarations
                            .field(t, link.name())
                            .filter(f -> Declarations.isVisible(f, here))
                            .isPresent())
            .orElseThrow(
                () ->
                    new Refusal(
                        "testing for a tree takes the field "
                            + link
                            + ", which is not visible here"));
    boolean isNear = Trees.within(here, Trees.parent(type));
    return isNear ? type.getNameAsString() : link.owner().replace('$', '.');
  }

  /** Refuses an expression that might not compile before the region, or might change something. */
  void validate(Expression e) {
    String problem = "`" + e + "` cannot be written before the site";
    if (e instanceof NameExpr || e instanceof FieldAccessExpr) {
      boolean isLimit = e.toString().matches("(Integer|Long)\\.M(IN|AX)_VALUE");
      Refusal.unless(
          isLimit
              || region.facts.declarations().typeOf(e, region.first()).isPresent()
              || isWrittenInRegion(e),
          problem);
      if (e instanceof FieldAccessExpr access
          && !Character.isUpperCase(access.toString().charAt(0))) {
        validate(access.getScope());
      }
    } else if (e instanceof MethodCallExpr call) {
      boolean isMath = call.toString().matches("Math\\.(min|max|abs|floorDiv|floorMod)\\(.*");
      Refusal.unless(
          isMath
              || isWrittenInRegion(e)
              || (call.getNameAsString().matches("size|get")
                  && call.hasScope()
                  && isCollection(call.getScope().orElseThrow())),
          problem);
      call.getScope().filter(scope -> !isMath).ifPresent(this::validate);
      call.getArguments().forEach(this::validate);
    } else {
      Refusal.unless(
          Trees.target(e).isEmpty()
              && !(e.isObjectCreationExpr() || e.isLambdaExpr() || e.isArrayCreationExpr()),
          problem);
      e.getChildNodes().stream()
          .filter(Expression.class::isInstance)
          .forEach(child -> validate((Expression) child));
    }
  }

  private boolean isCollection(Expression e) {
    return region.typeOf(e, region.first()).matches("(java\\.util\\.)?(Array)?List<.*");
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

  /** Whether anything but the size is tested. */
  boolean testsNeeds() {
    return !(cheap.isEmpty() && once.isEmpty() && always.isEmpty());
  }

  /** The conditions, cheapest first. The size is an empty text if it is not known. */
  List<String> conditions(String size) {
    List<String> all = new ArrayList<>(new LinkedHashSet<>(cheap));
    all.add(region.policy + ".pays(" + size + ")");
    if (checksStack) {
      all.add(region.policy + ".holdsOnce(() -> " + region.forks + ".outsideInitializers())");
    }
    once.stream()
        .distinct()
        .forEach(test -> all.add(region.policy + ".holdsOnce(() -> " + test + ")"));
    always.stream()
        .distinct()
        .forEach(test -> all.add(region.policy + ".holds(() -> " + test + ")"));
    return all;
  }
}
