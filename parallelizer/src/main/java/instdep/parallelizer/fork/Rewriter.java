package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.expr.MethodCallExpr;
import instdep.api.Method;
import instdep.api.Operation;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.FreshNames;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Trees;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The edits of one run to all the files, and the names that they have used. */
final class Rewriter {
  final MethodFacts facts;
  final Settings settings;

  /** The name of the support class. */
  final String forks;

  private final Map<JavaFile, Edits> edits = new HashMap<>();
  private final IdentityHashMap<Node, Set<String>> declared = new IdentityHashMap<>();
  private final Map<Method, String> sequential = new HashMap<>();
  private final Set<String> methodNames = new HashSet<>();

  Rewriter(MethodFacts facts, Settings settings, String forks) {
    this.facts = facts;
    this.settings = settings;
    this.forks = forks;
  }

  Edits edits(JavaFile file) {
    return edits.computeIfAbsent(file, Edits::new);
  }

  /** The names that new locals of a member must avoid: its own, and those of its file's fields. */
  Set<String> namesIn(JavaFile file, Node member) {
    Set<String> names = new HashSet<>(facts.namesIn(member));
    names.addAll(file.fieldNames());
    names.addAll(declared.getOrDefault(member, Set.of()));
    return names;
  }

  /** Notes statements whose variables stay in scope for later regions of the member. */
  void declare(Node member, List<String> statements) {
    statements.forEach(
        text ->
            declared
                .computeIfAbsent(member, key -> new HashSet<>())
                .addAll(List.of(text.split("[^\\p{javaJavaIdentifierPart}]+"))));
  }

  /** A name for a copy of a method. One that is not private must override nothing. */
  String methodName(JavaFile file, MethodDeclaration original, String suffix, boolean isPrivate) {
    FreshNames names = new FreshNames(file.identifiers());
    String scope = isPrivate ? file.parsed().source().path() : "";
    String parameters = original.getSignature().getParameterTypes().toString();
    while (true) {
      String name = names.fresh(original.getNameAsString() + suffix);
      if (methodNames.add(scope + " " + name + parameters)) {
        return name;
      }
    }
  }

  /**
   * Sends the region's calls of its own method to a copy of it that never forks, so that the bulk
   * of a recursion runs as it did before.
   */
  Edits descend(ParallelRegion region) {
    Edits redirected = new Edits(region.file);
    List<MethodCallExpr> inside = selfCalls(region, region.operations(region.statements));
    MethodDeclaration original = facts.declaration(region.method).orElse(null);
    List<MethodCallExpr> all = selfCalls(region, facts.operations(region.method));
    boolean isPrivate = all.stream().allMatch(call -> Trees.isThis(call.getScope()));
    if (region.within != null
        || inside.isEmpty()
        || original == null
        || !(isPrivate || MethodCloner.canBeShared(original))) {
      return redirected;
    }
    String name =
        sequential.computeIfAbsent(
            region.method,
            key -> {
              String fresh = methodName(region.file, original, "Sequentially", isPrivate);
              Edits body = new Edits(region.file);
              all.forEach(call -> body.replace(call.getName(), fresh));
              MethodCloner.add(
                  edits(region.file),
                  region.file,
                  original,
                  body.replace(original.getName(), fresh),
                  isPrivate,
                  "never forks");
              return fresh;
            });
    inside.forEach(call -> redirected.replace(call.getName(), name));
    return redirected;
  }

  private List<MethodCallExpr> selfCalls(ParallelRegion region, List<Operation> operations) {
    return operations.stream()
        .filter(op -> op.targets().contains(region.method))
        .flatMap(op -> facts.directCall(op).stream())
        .toList();
  }
}
