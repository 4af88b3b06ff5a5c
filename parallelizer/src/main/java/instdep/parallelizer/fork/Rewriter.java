package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.expr.MethodCallExpr;
import instdep.api.Method;
import instdep.api.Operation;
import instdep.frontend.attribution.Typing;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.MethodSymbol;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.FreshNames;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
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

  /** The methods that have got copies. */
  final List<Node> copied = new ArrayList<>();

  private final Map<JavaFile, Edits> edits = new HashMap<>();
  private final IdentityHashMap<Node, Set<String>> declared = new IdentityHashMap<>();
  private final Map<Method, String> sequential = new HashMap<>();
  private final Set<JavaFile> touched = new HashSet<>();
  private final Set<String> methodNames = new HashSet<>();

  Rewriter(MethodFacts facts, Settings settings) {
    this.facts = facts;
    this.settings = settings;
  }

  Edits edits(JavaFile file) {
    touched.add(file);
    return edits.computeIfAbsent(file, Edits::new);
  }

  /** The files that have edits. */
  List<JavaFile> files() {
    return List.copyOf(edits.keySet());
  }

  /** The files that were edited since the last call. */
  List<JavaFile> drainTouched() {
    List<JavaFile> files = List.copyOf(touched);
    touched.clear();
    return files;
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
    copied.add(original);
    FreshNames names = new FreshNames(file.identifiers());
    String scope = isPrivate ? file.parsed().source().path() : "";
    String parameters = original.getSignature().getParameterTypes().toString();
    while (true) {
      String name = names.fresh(original.getNameAsString() + suffix);
      if (!facts.isMentioned(name) && methodNames.add(scope + " " + name + parameters)) {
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
        || MethodCloner.declaresClass(original)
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
        .filter(call -> hasMembersOf(region.method.owner(), call))
        .toList();
  }

  /** Whether a call goes through a type that will have a copy which is visible in the package. */
  static boolean hasMembersOf(String owner, MethodCallExpr call) {
    Typing typing = Trees.typing(call);
    if (Trees.isThis(call.getScope())) {
      MethodSymbol named = typing.of(call).method();
      return named != null && named.owner().name().equals(owner);
    }
    return typing.of(call.getScope().orElseThrow()).type() instanceof JType.ClassType type
        && typing.isSubtype(type, owner)
        && type.symbol().ancestors().stream()
            .filter(between -> typing.isSubtype(between.rawType(), owner))
            .allMatch(between -> between.packageName().equals(Trees.packageOf(call)));
  }
}
