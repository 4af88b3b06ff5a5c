package instdep.parallelizer.fork;

import com.github.javaparser.ast.body.TypeDeclaration;
import instdep.api.LoopSite;
import instdep.api.Method;
import instdep.api.Need;
import instdep.parallelizer.fork.ForkPlanner.Choice;
import instdep.parallelizer.syntax.Trees;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds a chosen recursion or loop that has made enough tasks whenever another choice runs. */
@SuppressWarnings("ReferenceEquality") // Choices are compared by identity.
final class Enclosure {
  private final MethodFacts facts;
  private final Choice inner;
  private final List<Choice> outers;
  private final Map<Method, Optional<Choice>> known = new HashMap<>();

  Enclosure(MethodFacts facts, List<Choice> chosen, Choice inner) {
    this.facts = facts;
    this.inner = inner;
    outers = chosen.stream().filter(this::mayEnclose).toList();
  }

  /**
   * A loop may have few iterations, so a recursion within it stays. Real data often fail a test of
   * shape, so a choice that has one stands only for others that do, or for those of its own method.
   */
  private boolean mayEnclose(Choice outer) {
    boolean isOwn = outer.method().equals(inner.method());
    return outer != inner
        && (inner.isRecursive()
            ? outer.isRecursive() && !inner.work().methods().contains(outer.method())
            : outer.isRecursive() || outer.sites().get(0) instanceof LoopSite)
        && (isOwn || !testsShape(outer) || testsShape(inner) || inner.method().isPrivate());
  }

  private static boolean testsShape(Choice choice) {
    return choice.sites().stream()
        .flatMap(site -> site.needs().stream())
        .anyMatch(need -> need.kind() == Need.Kind.TREE);
  }

  Optional<Choice> find() {
    return outers.stream()
        .filter(outer -> outer.isRecursive() && outer.method().equals(inner.method()))
        .findFirst()
        .or(() -> aroundAllCalls(inner.method()));
  }

  private Optional<Choice> aroundAllCalls(Method method) {
    if (known.containsKey(method) || hasUnseenCallers(method)) {
      return known.getOrDefault(method, Optional.empty());
    }
    known.put(method, Optional.empty());
    Optional<Choice> found = Optional.empty();
    for (CallerIndex.Call call : facts.callers().of(method)) {
      if (!call.caller().equals(method)) {
        found =
            outers.stream()
                .filter(outer -> covers(outer, call, method))
                .findFirst()
                .or(() -> aroundAllCalls(call.caller()));
        if (found.isEmpty()) {
          break;
        }
      }
    }
    known.put(method, found);
    return found;
  }

  private boolean covers(Choice outer, CallerIndex.Call call, Method callee) {
    if (outer.method().equals(call.caller())) {
      boolean inTasks = outer.work().own().stream().anyMatch(op -> op.range().equals(call.range()));
      // After its join, a recursion's top levels leave cores to another one, as to a merge.
      return inTasks || (outer.isRecursive() && (!inner.isRecursive() || testsShape(inner)));
    }
    // A call that may as well start the recursion gets here only if the whole is one leaf.
    return outer.isRecursive()
        && outer.work().methods().contains(callee)
        && facts.operations(call.caller()).stream()
            .anyMatch(
                op -> op.range().equals(call.range()) && op.targets().contains(outer.method()));
  }

  /**
   * Whether another package may call the method. With a profile, only the calls that it saw matter.
   */
  private boolean hasUnseenCallers(Method method) {
    return !method.isPrivate()
        && inner.sites().get(0).share().isEmpty()
        && facts
            .declaration(method)
            .filter(
                declaration ->
                    Trees.packageOf(declaration).isEmpty()
                        || (Trees.parent(declaration) instanceof TypeDeclaration<?> type
                            && !(type.isPublic()
                                && (declaration.isPublic() || declaration.isProtected()))))
            .isEmpty();
  }
}
