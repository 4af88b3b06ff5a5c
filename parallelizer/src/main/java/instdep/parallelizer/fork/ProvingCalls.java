package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.stmt.Statement;
import instdep.api.Method;
import instdep.api.Need;
import instdep.api.Operation;
import instdep.api.SourceRange;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The calls that lead to a region, are proved to meet its needs on shape, and can say so. */
final class ProvingCalls {
  private final ParallelRegion region;
  private final Set<Need> met = new HashSet<>();
  private final List<Bracket> brackets = new ArrayList<>();
  private final boolean areAll;

  ProvingCalls(ParallelRegion region, Collection<Need> needs) {
    this.region = region;
    List<CallerIndex.Call> proving = List.of();
    for (Need need : region.within == null ? needs : List.<Need>of()) {
      List<SourceRange> calls = region.facts.analysis().callsThatMeet(region.site, need);
      if (!calls.isEmpty()) {
        proving =
            (met.isEmpty() ? region.facts.callers().leadingTo(region.method) : proving)
                .stream().filter(call -> calls.contains(call.range())).distinct().toList();
        met.add(need);
      }
    }
    Set<CallerIndex.Call> bracketed = new HashSet<>();
    for (CallerIndex.Call call : proving) {
      bracket(call)
          .ifPresent(
              bracket -> {
                brackets.add(bracket);
                bracketed.add(call);
              });
    }
    areAll = !brackets.isEmpty() && isReachedOnlyBy(bracketed, region.method, new HashSet<>());
  }

  private boolean isReachedOnlyBy(Set<CallerIndex.Call> calls, Method method, Set<Method> seen) {
    List<CallerIndex.Call> callers = region.facts.callers().of(method);
    return !seen.add(method)
        || (!callers.isEmpty()
            && callers.stream()
                .allMatch(
                    call -> calls.contains(call) || isReachedOnlyBy(calls, call.caller(), seen)));
  }

  List<Bracket> brackets() {
    return brackets;
  }

  /** Whether the need holds within the brackets. */
  boolean meet(Need need) {
    return !brackets.isEmpty() && met.contains(need);
  }

  /** Whether the sources have no other way to the method. */
  boolean areAll() {
    return areAll;
  }

  /** The simple statement around a call, if nothing else in it leads to the region. */
  private Optional<Bracket> bracket(CallerIndex.Call call) {
    MethodFacts facts = region.facts;
    JavaFile file = facts.file(call.range());
    Node node = file.at(call.range(), MethodCallExpr.class).orElse(null);
    while (node != null && !(node instanceof Statement)) {
      node = node.getParentNode().orElse(null);
    }
    if (!(node instanceof Statement statement)
        || !canBeWrapped(statement, file)
        || !SupportHost.place(statement, file)
            .equals(SupportHost.place(region.first(), region.file))) {
      return Optional.empty();
    }
    List<Operation> leading =
        facts.operations(call.caller(), List.of(statement)).stream()
            .filter(op -> facts.work(call.caller(), List.of(op)).methods().contains(region.method))
            .toList();
    return leading.size() == 1 && leading.get(0).targets().size() == 1
        ? Optional.of(new Bracket(file, statement, Bracket.Kind.PROVES))
        : Optional.empty();
  }

  private static boolean canBeWrapped(Statement statement, JavaFile file) {
    List<VariableDeclarator> declared = Trees.declared(statement);
    return (statement.isExpressionStmt() || statement.isReturnStmt())
        && Bracket.fits(statement)
        && declared.size() <= 1
        && declared.stream().allMatch(variable -> canBeAssignedLater(variable, file));
  }

  /** Whether the declaration is {@code Type name = value}, with nothing else around the sign. */
  private static boolean canBeAssignedLater(VariableDeclarator variable, JavaFile file) {
    Expression value = variable.getInitializer().orElse(null);
    return value != null
        && !value.isArrayInitializerExpr()
        && !variable.getType().isVarType()
        && file.text()
            .substring(file.end(variable.getName()), file.start(value))
            .strip()
            .equals("=");
  }
}
