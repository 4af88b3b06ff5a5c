package instdep.parallelizer.fork;

import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.SimpleName;
import instdep.api.Method;
import instdep.api.Need;
import instdep.api.Operation;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The copies of the methods that reach memory for which each task has its own variable. Where the
 * region's method calls itself, one more copy of it forks again, so that the tasks are many.
 */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
final class TaskCopies {
  /** The copy of a method, and the needs whose variables it takes. */
  private record Copy(
      MethodDeclaration original, String name, boolean isPrivate, List<Need> needs) {}

  private final ParallelRegion region;
  private final MethodFacts facts;
  private final ReachableCode work;
  private final Map<Method, Copy> copies = new LinkedHashMap<>();

  /** The copy that forks again, and what it calls the variables of the task that it runs in. */
  private final @Nullable String forking;

  private final List<Redirect> outer = new ArrayList<>();

  /** Writes the copies that never fork. */
  TaskCopies(
      ParallelRegion region, ReachableCode work, List<Redirect> own, Collection<Need> needs) {
    this.region = region;
    this.work = work;
    facts = region.facts;
    Map<Method, List<Redirect>> wanted = new LinkedHashMap<>();
    for (Redirect redirect : own) {
      for (Method method : facts.work(region.method, entries(redirect)).methods()) {
        if (redirect.isAmong(facts.work(region.method, facts.operations(method)).all())) {
          wanted.computeIfAbsent(method, key -> new ArrayList<>()).add(redirect);
        }
      }
    }
    List<Operation> rewritten =
        Stream.concat(
                own.stream().flatMap(redirect -> entries(redirect).stream()),
                wanted.keySet().stream().flatMap(method -> facts.operations(method).stream()))
            .toList();
    wanted.forEach((method, used) -> copies.put(method, plan(method, used, rewritten)));
    copies.forEach((method, copy) -> add(method, changes(method, copy.name, own), own, ""));
    forking =
        mayForkAgain(own, needs)
            ? name(region.method, "InTasks", copy(region.method).isPrivate)
            : null;
    own.forEach(r -> outer.add(r.named(TaskState.unusedName(region, "outer", r.stem()))));
  }

  private List<Operation> entries(Redirect redirect) {
    return work.own().stream().filter(redirect.entries()).toList();
  }

  private Copy plan(Method method, List<Redirect> used, List<Operation> rewritten) {
    String refusal = used.get(0).stem() + " is also used by " + method.name();
    MethodDeclaration original =
        facts
            .declaration(method)
            .orElseThrow(() -> new Refusal(refusal + ", which is no ordinary method"));
    List<MethodCallExpr> calls =
        rewritten.stream()
            .filter(op -> op.targets().contains(method))
            .map(op -> facts.directCall(op).orElseThrow(() -> Redirect.refusal(op)))
            .toList();
    boolean isPrivate = calls.stream().allMatch(call -> seesPrivateMembers(call, original));
    Refusal.unless(
        isPrivate
            || (MethodCloner.canBeShared(original)
                && calls.stream()
                    .allMatch(
                        call ->
                            Trees.packageOf(call).equals(Trees.packageOf(original))
                                && seesMembers(call, method, original))),
        refusal + ", whose copy could not be called");
    return new Copy(
        original,
        name(method, "InTask", isPrivate),
        isPrivate,
        used.stream().map(Redirect::need).toList());
  }

  /** Whether the call is in the method's own class, and on {@code this} or on no object. */
  private static boolean seesPrivateMembers(MethodCallExpr call, MethodDeclaration method) {
    return Trees.isThis(call.getScope())
        && Trees.parent(Trees.member(call)) == Trees.parent(method);
  }

  private static boolean seesMembers(
      MethodCallExpr call, Method method, MethodDeclaration original) {
    boolean onClass =
        original.isStatic()
            && call.getScope().filter(scope -> !Trees.typing(call).of(scope).isValue()).isPresent();
    return onClass || Rewriter.hasMembersOf(method.owner(), call);
  }

  private String name(Method method, String suffix, boolean isPrivate) {
    return region.rewriter.methodName(
        facts.file(method.range()), facts.declaration(method).orElseThrow(), suffix, isPrivate);
  }

  private Copy copy(Method method) {
    return Objects.requireNonNull(copies.get(method));
  }

  /**
   * The fork's own code is written for the original storage. It fits a task's variables as it is if
   * it only takes the length of an array, which the task's copy shares.
   */
  private boolean mayForkAgain(List<Redirect> own, Collection<Need> needs) {
    Set<String> tested = new HashSet<>();
    needs.stream()
        .filter(RuntimeGuard::isTested)
        .flatMap(need -> RuntimeGuard.expressions(need).stream())
        .forEach(
            e -> e.findAll(SimpleName.class).forEach(name -> tested.add(name.getIdentifier())));
    return copies.containsKey(region.method)
        && copy(region.method).needs.size() == own.size()
        && own.stream()
            .noneMatch(
                r ->
                    r.isAmong(
                        facts
                            .work(
                                region.method,
                                work.own().stream().filter(r.entries().negate()).toList())
                            .all()))
        && own.stream()
            .noneMatch(r -> r.need() instanceof Need.Privatize && tested.contains(r.stem()))
        && copies.keySet().stream()
            .filter(method -> !method.equals(region.method))
            .flatMap(method -> facts.operations(method).stream())
            .noneMatch(op -> op.targets().contains(region.method))
        && region.operations(region.statements).stream()
            .filter(op -> !work.own().contains(op))
            .allMatch(
                op ->
                    Collections.disjoint(op.targets(), copies.keySet())
                        && (own.stream().noneMatch(r -> r.accesses().test(op)) || isLengthOf(op)));
  }

  private boolean isLengthOf(Operation load) {
    return region
        .file
        .at(load.range(), Expression.class)
        .filter(
            e ->
                Trees.parent(e) instanceof FieldAccessExpr access
                    && access.getNameAsString().equals("length")
                    && region.typeOf(e, region.first()).endsWith("[]"))
        .isPresent();
  }

  /** Makes the tasks' code use their own variables, and call the copies. */
  void enter(List<Redirect> own, Edits edits) {
    Map<Method, String> callees = new HashMap<>();
    if (forking != null) {
      callees.put(region.method, forking);
    }
    Set<List<Object>> done = new HashSet<>();
    for (Operation op : work.own()) {
      rewrite(
          op,
          own.stream().filter(r -> r.entries().test(op)).toList(),
          callees,
          region.file,
          edits,
          done);
    }
  }

  /** The variable that stands for a need's storage in the copy that forks again. */
  String outer(Need need) {
    return outer.stream().filter(r -> r.need().equals(need)).findFirst().orElseThrow().name();
  }

  /**
   * Adds the copy that forks again, if there is one, with the region rewritten as in the original.
   */
  void forkAgain(Consumer<ParallelRegion> writer) {
    if (forking != null) {
      Edits changes = changes(region.method, forking, outer);
      ParallelRegion again = region.inCopy(this, changes);
      outer.forEach(r -> again.names.fresh(r.name()));
      writer.accept(again);
      add(region.method, changes, outer, ", and forks again");
    }
  }

  private Edits changes(Method method, String name, List<Redirect> versions) {
    MethodDeclaration original = copy(method).original;
    JavaFile file = facts.file(method.range());
    Edits changes = new Edits(file).replace(original.getName(), name);
    MethodCloner.prepend(
        changes,
        file,
        original.getName(),
        original.getParameters(),
        join(used(method, versions), r -> spell(r.type(), original) + " " + r.name(), ", "));
    Set<List<Object>> done = new HashSet<>();
    facts
        .operations(method)
        .forEach(op -> rewrite(op, used(method, versions), Map.of(), file, changes, done));
    return changes;
  }

  /** A type with the shortest names that the method has for the JDK's classes. */
  private static String spell(String type, MethodDeclaration method) {
    return Pattern.compile("java[\\w.]+")
        .matcher(type)
        .replaceAll(
            name ->
                Trees.typing(method.getBody().orElseThrow())
                    .spell(name.group())
                    .orElse(name.group()));
  }

  private void add(Method method, Edits changes, List<Redirect> versions, String more) {
    JavaFile file = facts.file(method.range());
    MethodCloner.add(
        region.rewriter.edits(file),
        file,
        copy(method).original,
        changes,
        copy(method).isPrivate,
        "uses a task's own " + join(used(method, versions), Redirect::stem, " and ") + more);
  }

  private List<Redirect> used(Method method, List<Redirect> versions) {
    return versions.stream().filter(r -> copy(method).needs.contains(r.need())).toList();
  }

  /**
   * Makes an operation use the given variables.
   *
   * @param callees the methods whose calls do not go to their plain copies
   * @param done what is rewritten already: the load and the store of an update are one text
   */
  private void rewrite(
      Operation op,
      List<Redirect> versions,
      Map<Method, String> callees,
      JavaFile file,
      Edits changes,
      Set<List<Object>> done) {
    for (Redirect redirect : versions) {
      if (redirect.accesses().test(op) && done.add(List.of(redirect.name(), op.range()))) {
        redirect.rewrite().apply(redirect.name(), op, file, changes);
      }
    }
    for (Method target : op.targets()) {
      List<Redirect> used = copies.containsKey(target) ? used(target, versions) : List.of();
      if (!used.isEmpty()) {
        MethodCallExpr call = facts.directCall(op).orElseThrow(() -> Redirect.refusal(op));
        Redirect.require(
            used.size() == copy(target).needs.size()
                && (used.stream().noneMatch(Redirect::onThis)
                    || seesPrivateMembers(call, copy(target).original)),
            op);
        changes.replace(call.getName(), callees.getOrDefault(target, copy(target).name));
        MethodCloner.prepend(
            changes, file, call.getName(), call.getArguments(), join(used, Redirect::name, ", "));
      }
    }
  }

  private static String join(
      List<Redirect> used, Function<Redirect, String> part, String separator) {
    return used.stream().map(part).collect(Collectors.joining(separator));
  }
}
