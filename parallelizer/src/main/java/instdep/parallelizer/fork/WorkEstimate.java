package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.ArrayAccessExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.LambdaExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithBody;
import com.github.javaparser.ast.stmt.ForEachStmt;
import com.github.javaparser.ast.stmt.Statement;
import com.github.javaparser.ast.stmt.ThrowStmt;
import instdep.api.Method;
import instdep.api.Operation;
import instdep.parallelizer.syntax.LocalVariable;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates, as Java that is valid before a nest of counted loops and cannot throw, how often its
 * innermost bodies run. It errs upwards. A small nest then never forks even on trial, which would
 * also leave its sequential code compiled worse.
 */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
final class WorkEstimate {
  private static final int MAX_DEPTH = 3;
  private static final int MAX_TERMS = 3;
  private static final int MAX_STEPS = 2000;

  private final ParallelRegion region;
  private final Statement loop;
  private final Set<Node> counted = Collections.newSetFromMap(new IdentityHashMap<>());
  private int steps;

  /** A method of the nest, and for a helper the call that leads to it. */
  private record Frame(
      Method method, Node code, @Nullable Frame caller, Map<String, Expression> arguments) {}

  private WorkEstimate(ParallelRegion region, Statement loop) {
    this.region = region;
    this.loop = loop;
  }

  /**
   * The estimate for a loop with so many trips; empty if it has no inner loop, or one that is not
   * understood.
   */
  static Optional<String> of(
      ParallelRegion region, Statement loop, String trips, ReachableCode work) {
    WorkEstimate volume = new WorkEstimate(region, loop);
    try {
      List<List<String>> nests = volume.innerNests();
      List<String> terms =
          nests.stream()
              .filter(
                  nest ->
                      nests.stream()
                          .noneMatch(
                              other -> other.size() > nest.size() && other.containsAll(nest)))
              .map(nest -> nest.stream().map(Trees::operand).collect(Collectors.joining(" * ")))
              .distinct()
              .toList();
      boolean whole =
          volume.counted.size()
              == work.all().stream().filter(op -> op.kind() == Operation.Kind.LOOP).count();
      if (!whole
          || terms.isEmpty()
          || terms.size() > MAX_TERMS
          || nests.stream().anyMatch(nest -> nest.size() > MAX_DEPTH)) {
        return Optional.empty();
      }
      return Optional.of(
          "(long) "
              + Trees.operand(trips)
              + " * "
              + (terms.size() == 1
                  ? terms.get(0)
                  : terms.stream()
                      .map(term -> "(long) " + term)
                      .collect(Collectors.joining(" + ", "(", ")"))));
    } catch (Refusal unknown) {
      return Optional.empty();
    }
  }

  /** Whether a loop has no inner one, and calls nothing whose cost the text does not show. */
  static boolean isFlat(ParallelRegion region, Statement loop, ReachableCode work) {
    try {
      return !work.has(Operation.Kind.LOOP)
          && new WorkEstimate(region, loop).innerNests().isEmpty();
    } catch (Refusal unknown) {
      return false;
    }
  }

  private List<List<String>> innerNests() {
    return nests(
        ((NodeWithBody<?>) loop).getBody(), new Frame(region.method, loop, null, Map.of()));
  }

  private void require(boolean understood) {
    Refusal.unless(understood && ++steps < MAX_STEPS, "the size of the work is not known");
  }

  /** The trips of the loops on each way from the node to an innermost body. */
  private List<List<String>> nests(Node node, Frame frame) {
    List<List<String>> nests = new ArrayList<>();
    if (Trees.isLoop(node)) {
      counted.add(node);
      String trips = trips(node, frame);
      List<List<String>> inner = nests(((NodeWithBody<?>) node).getBody(), frame);
      for (List<String> nest : inner.isEmpty() ? List.of(List.<String>of()) : inner) {
        nests.add(Stream.concat(Stream.of(trips), nest.stream()).toList());
      }
      return nests;
    }
    require(!(node instanceof LambdaExpr || node instanceof ObjectCreationExpr));
    if (node instanceof MethodCallExpr call && !call.toString().matches("(?s)(Strict)?Math\\..*")) {
      Frame callee = enter(call, frame);
      nests.addAll(nests(callee.code(), callee));
    }
    for (Node child : node instanceof ThrowStmt ? List.<Node>of() : node.getChildNodes()) {
      nests.addAll(nests(child, frame));
    }
    return nests;
  }

  private Frame enter(MethodCallExpr call, Frame frame) {
    List<Operation> calls =
        region.facts.operations(frame.method()).stream()
            .filter(op -> region.facts.directCall(op).orElse(null) == call)
            .toList();
    require(calls.size() == 1);
    Method target = calls.get(0).targets().get(0);
    MethodDeclaration declaration = region.facts.declaration(target).orElseThrow();
    require(declaration.getBody().isPresent() && !declaration.isVariableArityMethod());
    Map<String, Expression> arguments = new HashMap<>();
    for (int i = 0; i < call.getArguments().size(); i++) {
      arguments.put(declaration.getParameter(i).getNameAsString(), call.getArgument(i));
    }
    return new Frame(target, declaration.getBody().orElseThrow(), frame, arguments);
  }

  private String trips(Node inner, Frame frame) {
    return inner instanceof ForEachStmt each
        ? length(each.getIterable(), frame)
        : value(limit(inner), frame) + skipped(inner, frame);
  }

  /** Subtracts the start of a loop that counts up, if it is the same throughout the nest. */
  private String skipped(Node inner, Frame frame) {
    CountedLoop counting = CountedLoop.of(inner).orElseThrow();
    Expression start = counting.start();
    Set<String> names = Snippets.names(start);
    boolean isFixed =
        counting.up()
            && frame.caller() == null
            && !names.isEmpty()
            && region.locals.keySet().containsAll(names)
            && Collections.disjoint(names, Trees.defined(loop))
            && region.isQuietPrimitive(start)
            && region.typeOf(start, loop).equals("int");
    return isFixed ? " - " + Trees.operand(start.toString()) : "";
  }

  /**
   * The greater end of a loop that counts by one, up from a start that is no negative number, or
   * down.
   */
  private Expression limit(Node node) {
    CountedLoop counting = CountedLoop.of(node).orElse(null);
    require(counting != null);
    boolean up = Objects.requireNonNull(counting).up();
    require(!(up ? counting.start() : counting.limit()).isUnaryExpr());
    return up ? counting.limit() : counting.start();
  }

  /** About the greatest value that an integer expression takes. */
  private String value(Expression expression, Frame frame) {
    Expression e = Trees.bare(expression);
    OptionalLong constant = region.constant(e, e);
    if (constant.isPresent() && (frame.caller() != null || !e.isNameExpr())) {
      require(constant.getAsLong() == (int) constant.getAsLong());
      return Long.toString(constant.getAsLong());
    } else if (e instanceof FieldAccessExpr access && access.getNameAsString().equals("length")) {
      return length(access.getScope(), frame);
    } else if (e instanceof BinaryExpr binary) {
      String operator = binary.getOperator().asString();
      require(operator.matches("[-+*/]|>>>?"));
      String left = value(binary.getLeft(), frame);
      return operator.matches("[+*]")
          ? Trees.operand(left)
              + " "
              + operator
              + " "
              + Trees.operand(value(binary.getRight(), frame))
          : left;
    }
    return resolve(
        e,
        frame,
        this::value,
        (name, type) -> {
          require(type.equals("int"));
          return name;
        });
  }

  private String length(Expression array, Frame frame) {
    if (Trees.bare(array) instanceof ArrayAccessExpr row) {
      return rowLength(row.getName(), frame);
    }
    for (Node around = array; around != frame.code(); ) {
      around = Trees.parent(around);
      if (around instanceof ForEachStmt each
          && each.getVariableDeclarator().getNameAsString().equals(array.toString())) {
        require(!Trees.within(array, each.getIterable()));
        return rowLength(each.getIterable(), frame);
      }
    }
    return resolve(
        Trees.bare(array),
        frame,
        this::length,
        (name, type) -> {
          require(type.endsWith("[]"));
          return region.forks + ".length(" + name + ")";
        });
  }

  private String rowLength(Expression matrix, Frame frame) {
    return resolve(
        Trees.bare(matrix),
        frame,
        this::rowLength,
        (name, type) -> {
          require(type.endsWith("[][]"));
          return region.forks + ".rowLength(" + name + ")";
        });
  }

  /**
   * Follows a name to what defines it: a loop, an initializer or an argument. One that means the
   * same before the nest goes to {@code known}, with its type.
   */
  private String resolve(
      Expression e,
      Frame frame,
      BiFunction<Expression, Frame, String> onward,
      BinaryOperator<String> known) {
    require(e.isNameExpr());
    String name = e.toString();
    for (Node around = e; around != frame.code(); ) {
      around = Trees.parent(around);
      if (CountedLoop.of(around).filter(counting -> counting.counter().equals(name)).isPresent()) {
        require(!Trees.within(e, limit(around)));
        return onward.apply(limit(around), frame);
      }
    }
    require(!Trees.assigned(frame.code()).contains(name));
    Frame caller = frame.caller();
    if (caller != null && frame.arguments().containsKey(name)) {
      return onward.apply(frame.arguments().get(name), caller);
    }
    if (Trees.defined(frame.code()).contains(name)) {
      List<VariableDeclarator> all =
          frame.code().findAll(VariableDeclarator.class, v -> v.getNameAsString().equals(name));
      require(
          all.size() == 1
              && all.get(0).getInitializer().isPresent()
              && LocalVariable.inScope(e).containsKey(name));
      return onward.apply(all.get(0).getInitializer().orElseThrow(), frame);
    }
    require(caller == null);
    return known.apply(name, region.typeOf(e, loop));
  }
}
