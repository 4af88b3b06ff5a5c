package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.BooleanLiteralExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithBody;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.Statement;
import instdep.api.Method;
import instdep.api.Need;
import instdep.api.Operation;
import instdep.frontend.symbols.JType;
import instdep.parallelizer.syntax.FreshNames;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Guesses from the text how much work must be at hand before a fork can pay. */
final class CostModel {
  /** Simple operations that take some ten times as long as a fork and join. */
  private static final long FORK = 100_000;

  /** How many forks of that size it takes to save what a site's first one costs in the JVM. */
  private static final long FIRST_FORK = 1000;

  /** An iteration with fewer simple operations than this waits for memory, not for a core. */
  private static final long CHEAP = 16;

  /** Where the time is known to go, any iteration will do that is more than a copy. */
  private static final long COPY = 4;

  /** The share of a profile from which that is known. */
  private static final double HOT = 0.05;

  private static final long LIBRARY_CALL = 20;

  /** Elements below which a divide and conquer with linear steps is over before a fork starts. */
  private static final long SHORT_RANGE = 2048;

  private CostModel() {}

  /** The most iterations for which a loop never forks; refuses a loop that never would. */
  static long ofLoop(ParallelRegion region, Statement loop, ReachableCode work) {
    long weight = weigh(region, List.of(((NodeWithBody<?>) loop).getBody()), work);
    Refusal.unless(
        weight >= leastWeight(region, loop), "an iteration does too little to pay for a fork");
    long floor = Math.max(1, FORK / Math.max(weight, COPY));
    Refusal.unless(
        region.settings.eager() || CountedLoop.constantTrips(loop).orElse(Long.MAX_VALUE) > floor,
        "the loop is too short to pay for a fork");
    return floor;
  }

  private static long leastWeight(ParallelRegion region, Statement loop) {
    // A pass that sums up an array writes little, and so gains from a second core's reads.
    boolean reduces =
        region.site.needs().stream().anyMatch(need -> need.kind() == Need.Kind.REDUCTION);
    OptionalDouble share = region.site.share();
    if (share.isPresent() ? share.getAsDouble() >= HOT : isSweep(loop)) {
      return reduces ? 1 : COPY;
    }
    return reduces && Trees.loopsAround(loop).isEmpty() ? 1 : CHEAP;
  }

  /** The most runs of its innermost bodies for which a nest of loops never forks. */
  static long ofNest(ParallelRegion region, Statement loop, ReachableCode work) {
    return Math.max(1, FORK / weighNest(region, loop, work));
  }

  /** The simple operations in one run of a nest's innermost bodies. */
  static long weighNest(ParallelRegion region, Statement loop, ReachableCode work) {
    long weight = 1 + weigh(((NodeWithBody<?>) loop).getBody());
    for (Method method : work.methods()) {
      weight += region.facts.declaration(method).map(CostModel::weigh).orElse(LIBRARY_CALL);
    }
    return weight;
  }

  /** What the sizes of a loop whose work is known must add up to before it first forks. */
  static long untilFirst(long neverUpTo) {
    return FIRST_FORK * neverUpTo;
  }

  /** Refuses calls unless two of them may take long. */
  static void checkCalls(ParallelRegion region, List<ReachableCode> tasks) {
    Refusal.unless(
        tasks.stream().filter(task -> weigh(region, List.of(), task) >= FORK).count() > 1,
        "the calls do too little to pay for a fork");
  }

  /**
   * Whether the work recurses, and all its loops and recursions seem to follow links. It then waits
   * for memory just as the test of its shape does.
   */
  static boolean onlyFollowsLinks(ParallelRegion region, ReachableCode work, Set<String> links) {
    MethodFacts facts = region.facts;
    return work.methods().contains(region.method)
        && work.all().stream().allMatch(op -> isLight(facts, op, links))
        && work.methods().stream()
            .filter(method -> isRecursive(facts, method))
            .allMatch(
                method ->
                    facts.fieldsReached(method).stream().anyMatch(f -> links.contains(f.name())));
  }

  private static boolean isLight(MethodFacts facts, Operation op, Set<String> links) {
    JavaFile file = facts.file(op.range());
    if (op.kind() != Operation.Kind.LOOP) {
      boolean passesNumbers =
          op.container().filter(type -> Primitives.is(type.replace("[]", ""))).isPresent()
              && file.at(op.range(), MethodCallExpr.class).isPresent();
      return op.callback().isEmpty() && !passesNumbers;
    }
    Statement loop = file.at(op.range(), Statement.class).filter(Trees::isLoop).orElse(null);
    if (loop == null) {
      return false;
    }
    List<Node> header = loop.getChildNodes().stream().filter(Expression.class::isInstance).toList();
    boolean counts =
        loop.isForEachStmt()
            || header.stream()
                .anyMatch(
                    e ->
                        e instanceof BooleanLiteralExpr
                            || e.findFirst(
                                    BinaryExpr.class,
                                    b -> b.getOperator().asString().matches("[<>]=?"))
                                .isPresent());
    return !counts
        || CountedLoop.constantTrips(loop).orElse(FORK) <= CHEAP
        || header.stream().anyMatch(e -> !Collections.disjoint(FreshNames.in(e), links));
  }

  /** The simple operations in some work; as many as a fork is worth if the text sets no bound. */
  private static long weigh(ParallelRegion region, List<Node> own, ReachableCode work) {
    if (region.settings.eager()) {
      return FORK;
    }
    long weight = 1 + own.stream().mapToLong(CostModel::weigh).sum();
    long repeats = 1;
    for (Operation op : work.all()) {
      if (op.kind() == Operation.Kind.LOOP) {
        long trips =
            region
                .facts
                .file(op.range())
                .at(op.range(), ForStmt.class)
                .map(inner -> CountedLoop.maxTrips(inner).orElse(FORK))
                .orElse(FORK);
        repeats *= Math.max(1, Math.min(trips, FORK));
        if (repeats >= FORK) {
          return FORK;
        }
      }
    }
    for (Method method : work.methods()) {
      weight +=
          isRecursive(region.facts, method)
              ? FORK
              : region.facts.declaration(method).map(CostModel::weigh).orElse(LIBRARY_CALL);
    }
    return Math.min(FORK, weight * repeats);
  }

  private static boolean isRecursive(MethodFacts facts, Method method) {
    return facts.work(method, facts.operations(method)).methods().contains(method);
  }

  /**
   * Whether a loop around this one runs it again and again over the same range, as time steps do.
   * Its data is then likely to be large, and to stay in the cores' caches.
   */
  private static boolean isSweep(Statement loop) {
    CountedLoop header = CountedLoop.of(loop).orElse(null);
    List<Statement> around = Trees.loopsAround(loop);
    if (header == null || around.size() != 1) {
      return false;
    }
    Statement outer = around.get(0);
    Set<String> used = Snippets.names(header.start());
    used.addAll(Snippets.names(header.limit()));
    Set<String> varying = Trees.defined(outer);
    // Buffers may change roles between sweeps.
    varying.removeIf(
        name -> Trees.typing(loop).of(new NameExpr(name)).type() instanceof JType.ArrayOf);
    return Collections.disjoint(used, varying)
        && CountedLoop.of(outer)
            .filter(steps -> Snippets.names(loop).contains(steps.counter()))
            .isEmpty()
        && !outer.isForEachStmt();
  }

  private static long weigh(Node root) {
    long weight = 0;
    for (Node node : Trees.code(root)) {
      if (node instanceof MethodCallExpr call) {
        weight +=
            call.getNameAsString().matches("abs|min|max|size|length|charAt|([gs]et|is)([A-Z_].*)?")
                ? 1
                : LIBRARY_CALL;
      } else if (node instanceof BinaryExpr || node instanceof AssignExpr) {
        weight++;
      }
    }
    return weight;
  }

  /** The two parameters that bound a range which the calls divide among them, if there are such. */
  static List<String> range(ParallelRegion region, List<Operation> calls) {
    MethodDeclaration method = region.facts.declaration(region.method).orElse(null);
    List<MethodCallExpr> own =
        calls.stream()
            .filter(op -> op.targets().contains(region.method))
            .flatMap(op -> region.facts.directCall(op).stream())
            .toList();
    if (method == null
        || own.size() != calls.size()
        || method.isVariableArityMethod()
        || region.settings.eager()) {
      return List.of();
    }
    Set<String> operations =
        method.findAll(BinaryExpr.class).stream().map(Node::toString).collect(Collectors.toSet());
    for (int i = 0; i + 1 < method.getParameters().size(); i++) {
      String lo = method.getParameter(i).getNameAsString();
      String hi = method.getParameter(i + 1).getNameAsString();
      Set<String> kept = new HashSet<>();
      for (MethodCallExpr call : own) {
        kept.add(
            (call.getArgument(i).toString().equals(lo) ? "lo" : "")
                + (call.getArgument(i + 1).toString().equals(hi) ? "hi" : ""));
      }
      boolean ordered =
          Stream.of(
                      hi + " - " + lo,
                      lo + " + " + hi,
                      lo + " < " + hi,
                      lo + " >= " + hi,
                      hi + " <= " + lo,
                      hi + " > " + lo)
                  .anyMatch(operations::contains)
              && !operations.contains(lo + " - " + hi);
      boolean whole =
          Stream.of(i, i + 1)
              .allMatch(at -> method.getParameter(at).getTypeAsString().matches("int|long"));
      if (whole && ordered && kept.containsAll(Set.of("lo", "hi")) && !kept.contains("lohi")) {
        return List.of(lo, hi);
      }
    }
    return List.of();
  }

  /** The longest range for which a recursion never forks: none if one element may take long. */
  static long ofRange(ParallelRegion region, List<String> range) {
    if (range.isEmpty()) {
      return 1;
    }
    for (Operation op : region.facts.operations(region.method)) {
      ReachableCode callee = region.facts.work(region.method, List.of(op));
      boolean takesRange =
          region
              .file
              .at(op.range(), MethodCallExpr.class)
              .filter(
                  call ->
                      call.getArguments().stream().map(Node::toString).toList().containsAll(range))
              .isPresent();
      boolean isLong =
          callee.has(Operation.Kind.LOOP)
              || callee.methods().stream().anyMatch(m -> isRecursive(region.facts, m));
      if (op.kind() == Operation.Kind.CALL
          && !op.targets().contains(region.method)
          && isLong
          && !takesRange) {
        return 1;
      }
    }
    boolean nested =
        Trees.code(Trees.member(region.first())).stream()
            .filter(Trees::isLoop)
            .anyMatch(loop -> Trees.code(loop).stream().filter(Trees::isLoop).count() > 1);
    return nested ? 1 : SHORT_RANGE;
  }
}
