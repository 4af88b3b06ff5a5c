package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.SimpleName;
import instdep.api.Field;
import instdep.api.Method;
import instdep.api.Need;
import instdep.api.Operation;
import instdep.parallelizer.syntax.Edits;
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
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The copies of the methods that reach a field for which each task has its own variable. Where the
 * region's method calls itself, one more copy of it forks again, so that the tasks are many.
 */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
final class TaskCopies {
  private final ParallelRegion region;
  private final ReachableCode work;
  private final Map<Method, List<Field>> passed = new LinkedHashMap<>();
  private final Map<Method, String> names = new HashMap<>();

  /** The copy that forks again, and what it calls the variables of the task that it runs in. */
  private final @Nullable String forking;

  private final List<Redirect> outer = new ArrayList<>();

  /**
   * A field whose accesses go to a variable of the type.
   *
   * @param onThis whether it is the field of {@code this}; if not, all its accesses are to one cell
   * @param inCell whether the value is kept in an array of one, which a callee can assign
   */
  record Redirect(Field field, boolean onThis, String name, String type, boolean inCell) {
    String parameter() {
      return type + (inCell ? "[] " : " ") + name;
    }

    String use() {
      return inCell ? name + "[0]" : name;
    }
  }

  /** Writes the copies that never fork. */
  TaskCopies(
      ParallelRegion region, ReachableCode work, List<Redirect> own, Collection<Need> needs) {
    this.region = region;
    this.work = work;
    MethodFacts facts = region.facts;
    for (Method method : work.methods()) {
      List<Operation> reached = facts.work(region.method, facts.operations(method)).all();
      List<Field> used =
          own.stream()
              .map(Redirect::field)
              .filter(field -> TaskState.uses(reached, field))
              .toList();
      if (!used.isEmpty()) {
        MethodDeclaration declaration =
            facts
                .declaration(method)
                .filter(d -> method.owner().equals(region.method.owner()))
                .orElseThrow(
                    () ->
                        new Refusal(
                            used.get(0)
                                + " is also used by "
                                + method.name()
                                + ", which is no method of this class"));
        passed.put(method, used);
        names.put(method, region.rewriter.methodName(region.file, declaration, "InTask", true));
      }
    }
    passed
        .keySet()
        .forEach(
            method ->
                add(method, changes(method, Objects.requireNonNull(names.get(method)), own), ""));
    forking =
        mayForkAgain(own, needs)
            ? region.rewriter.methodName(
                region.file, facts.declaration(region.method).orElseThrow(), "InTasks", true)
            : null;
    own.forEach(
        r ->
            outer.add(
                new Redirect(
                    r.field,
                    r.onThis,
                    TaskState.unusedName(region, "outer", r.field),
                    r.type,
                    r.inCell)));
  }

  /**
   * The fork's own code is written for the fields. It fits a task's variables as it is if it only
   * takes the length of an array, which the task's copy shares.
   */
  private boolean mayForkAgain(List<Redirect> own, Collection<Need> needs) {
    Set<String> tested = new HashSet<>();
    needs.stream()
        .filter(RuntimeGuard::isTested)
        .flatMap(need -> RuntimeGuard.expressions(need).stream())
        .forEach(
            e -> e.findAll(SimpleName.class).forEach(name -> tested.add(name.getIdentifier())));
    return passed.containsKey(region.method)
        && own.stream().noneMatch(r -> tested.contains(r.field.name()))
        && passed.keySet().stream()
            .filter(method -> !method.equals(region.method))
            .flatMap(method -> region.facts.operations(method).stream())
            .noneMatch(op -> op.targets().contains(region.method))
        && region.operations(region.statements).stream()
            .filter(op -> !work.own().contains(op))
            .allMatch(
                op ->
                    Collections.disjoint(op.targets(), passed.keySet())
                        && (own.stream().noneMatch(r -> TaskState.uses(List.of(op), r.field))
                            || isLengthOf(op)));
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
    Map<Method, String> callees = new HashMap<>(names);
    if (forking != null) {
      callees.put(region.method, forking);
    }
    rewrite(work.own(), own, callees, edits);
  }

  /** What stands for a field in the copy that forks again. */
  String outer(Field field) {
    return outer.stream().filter(r -> r.field.equals(field)).findFirst().orElseThrow().use();
  }

  /**
   * Adds the copy that forks again, if there is one, with the region rewritten as in the original.
   */
  void forkAgain(Consumer<ParallelRegion> writer) {
    if (forking != null) {
      Edits changes = changes(region.method, forking, outer);
      ParallelRegion again = region.inCopy(this, changes);
      outer.forEach(r -> again.names.fresh(r.name));
      writer.accept(again);
      add(region.method, changes, ", and forks again");
    }
  }

  private Edits changes(Method method, String name, List<Redirect> versions) {
    MethodDeclaration original = region.facts.declaration(method).orElseThrow();
    Edits changes = new Edits(region.file).replace(original.getName(), name);
    MethodCloner.prepend(
        changes,
        region.file,
        original.getName(),
        original.getParameters(),
        join(used(method, versions), Redirect::parameter, ", "));
    rewrite(region.facts.operations(method), versions, names, changes);
    return changes;
  }

  private void add(Method method, Edits changes, String more) {
    MethodCloner.add(
        region.rewriter.edits(region.file),
        region.file,
        region.facts.declaration(method).orElseThrow(),
        changes,
        true,
        "uses a task's own "
            + Objects.requireNonNull(passed.get(method)).stream()
                .map(Field::name)
                .collect(Collectors.joining(" and "))
            + more);
  }

  private List<Redirect> used(Method method, List<Redirect> versions) {
    return versions.stream()
        .filter(r -> Objects.requireNonNull(passed.get(method)).contains(r.field))
        .toList();
  }

  private void rewrite(
      List<Operation> operations,
      List<Redirect> versions,
      Map<Method, String> callees,
      Edits changes) {
    for (Operation op : operations) {
      String obstacle =
          "a task's own variable cannot stand in for `"
              + op.range().excerpt()
              + "` at line "
              + op.range().line();
      for (Redirect redirect : versions) {
        if (TaskState.uses(List.of(op), redirect.field)) {
          Expression access =
              region.file.at(op.range(), Expression.class).map(Trees::bare).orElse(null);
          Refusal.unless(
              access instanceof NameExpr
                  || (access instanceof FieldAccessExpr a
                      && (redirect.onThis ? a.getScope().isThisExpr() : a.getScope().isNameExpr())),
              obstacle);
          changes.replace(op.range().start(), op.range().end(), redirect.use());
        }
      }
      for (Method target : op.targets()) {
        if (passed.containsKey(target)) {
          List<Redirect> used = used(target, versions);
          MethodCallExpr call =
              region.facts.directCall(op).orElseThrow(() -> new Refusal(obstacle));
          boolean onOwnClass =
              used.stream().noneMatch(Redirect::onThis)
                  && call.getScope().filter(scope -> isOwnClass(scope, call)).isPresent();
          Refusal.unless(Trees.isThis(call.getScope()) || onOwnClass, obstacle);
          changes.replace(call.getName(), Objects.requireNonNull(callees.get(target)));
          MethodCloner.prepend(
              changes,
              region.file,
              call.getName(),
              call.getArguments(),
              join(used, Redirect::name, ", "));
        }
      }
    }
  }

  /**
   * Whether a receiver is the region's class or has it as its type, and so has its private methods.
   */
  private boolean isOwnClass(Expression scope, Node at) {
    String type = region.facts.declarations().typeOf(scope, at).orElse(scope.toString());
    return region
        .facts
        .declarations()
        .type(type, at)
        .filter(t -> t == Trees.parent(Trees.member(region.first())))
        .isPresent();
  }

  private static String join(
      List<Redirect> used, Function<Redirect, String> part, String separator) {
    return used.stream().map(part).collect(Collectors.joining(separator));
  }
}
