package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithBody;
import com.github.javaparser.ast.stmt.ForEachStmt;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.Statement;
import instdep.api.Field;
import instdep.api.LoopSite;
import instdep.api.LoopSite.Induction;
import instdep.api.Need;
import instdep.api.Operation;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A loop along links, over a hand-written iterator or with a counter in a field. An inspector first
 * runs only its test and its steps, and notes what each iteration starts with. Slices of the
 * iterations then start from those notes, and the variables already have their final values.
 */
final class Walk {
  private final ParallelRegion region;
  private final LoopSite site;
  private final Statement loop;
  private final Statement body;
  private final @Nullable Expression test;
  private final List<Induction> stepped;
  private final IteratorCalls iterator;

  /** The statements before the inspector, those that note an iteration, and those that step. */
  private final List<String> declarations = new ArrayList<>();

  private final List<String> notes = new ArrayList<>();
  private final List<String> steps = new ArrayList<>();
  private final Set<String> locals = new HashSet<>();
  private String count = "";
  private String elements = "";

  Walk(ParallelRegion region, LoopSite site, Statement loop) {
    this.region = region;
    this.site = site;
    this.loop = loop;
    body = ((NodeWithBody<?>) loop).getBody();
    test =
        loop instanceof ForStmt f
            ? f.getCompare().orElseThrow(() -> new Refusal("the loop has no test"))
            : loop.isWhileStmt() ? loop.asWhileStmt().getCondition() : null;
    stepped =
        site.inductions().stream()
            .filter(induction -> isStepped(induction) && isDirect(induction))
            .toList();
    iterator =
        new IteratorCalls(
            region, site, loop, site.inductions().stream().filter(i -> !isDirect(i)).toList());
  }

  /** Whether the loop has an induction variable that arithmetic on locals does not give. */
  static boolean isNeeded(LoopSite site) {
    return site.inductions().stream().anyMatch(Walk::isStepped);
  }

  private static boolean isStepped(Induction induction) {
    return induction.kind() == Induction.Kind.LINKS || !induction.uses().isEmpty();
  }

  /** Whether only the loop's own text names the variable. */
  private static boolean isDirect(Induction induction) {
    return Set.copyOf(induction.uses()).equals(Set.copyOf(induction.accesses()));
  }

  /** Whether the inspector steps the variables itself, and so runs nothing that the tasks would. */
  boolean callsNoIterator() {
    return !loop.isForEachStmt() && site.inductions().stream().allMatch(Walk::isDirect);
  }

  /** The updates that the tasks still run. */
  List<Expression> taskUpdates(List<Expression> updates) {
    return updates.stream().filter(update -> !Trees.has(iterator.updates(), update)).toList();
  }

  /** The needs, but for that the list has no cycle: the inspector would not end if it had one. */
  List<Need> needs() {
    List<String> links =
        site.inductions().stream()
            .filter(induction -> induction.kind() == Induction.Kind.LINKS)
            .map(Induction::step)
            .toList();
    List<Need> needs =
        site.needs().stream()
            .filter(
                need ->
                    !(need instanceof Need.Tree tree
                        && tree.roots().equals(site.nullTerminatedList().stream().toList())
                        && links.equals(
                            tree.links().stream().map(link -> "." + link.name()).toList())
                        && links.size() == 1))
            .toList();
    List<Operation> header =
        region.operations(List.of(loop)).stream()
            .filter(op -> !region.file.covers(body, op.range()))
            .toList();
    Set<String> written =
        region.facts.work(region.method, header).all().stream()
            .filter(op -> op.kind() == Operation.Kind.WRITE)
            .flatMap(op -> op.field().stream())
            .map(Field::name)
            .collect(Collectors.toSet());
    Refusal.unless(
        needs.stream()
            .filter(RuntimeGuard::isTested)
            .flatMap(need -> RuntimeGuard.expressions(need).stream())
            .allMatch(e -> Collections.disjoint(List.of(e.toString().split("\\W+")), written)),
        "a need is about a field that the loop's header assigns");
    return needs;
  }

  /**
   * About how many iterations there are, as Java that is valid before the loop, if that is known.
   */
  Optional<String> size() {
    if (stepped.size() != 1
        || test == null
        || !(Trees.bare(test) instanceof BinaryExpr bound)
        || !bound.getOperator().name().startsWith("LESS")
        || stepped.get(0).uses().stream()
            .noneMatch(use -> region.file.matches(bound.getLeft(), use))) {
      return Optional.empty();
    }
    Expression start = bound.getLeft();
    for (Expression e : loop instanceof ForStmt f ? f.getInitialization() : List.<Expression>of()) {
      if (!(e instanceof AssignExpr assignment && assignment.getTarget().equals(bound.getLeft()))) {
        return Optional.empty();
      }
      start = assignment.getValue();
    }
    return region.isRepeatable(start)
            && region.isRepeatable(bound.getRight())
            && region.typeOf(bound.getRight(), loop).matches("int|long")
        ? Optional.of(
            start.toString().equals("0")
                ? bound.getRight().toString()
                : Trees.operand(bound.getRight().toString())
                    + " - "
                    + Trees.operand(start.toString()))
        : Optional.empty();
  }

  /**
   * Plans the inspector.
   *
   * @param prologue gets the statements with which a slice starts at iteration {@code from}
   * @param edits gets the changes that make the tasks use their own variables
   */
  void plan(
      InductionVariables counters,
      CapturedLocals captures,
      String from,
      String turn,
      List<String> prologue,
      Edits edits) {
    if (loop instanceof ForEachStmt each) {
      String name = each.getVariableDeclarator().getNameAsString();
      elements = note("items", region.typeOf(new NameExpr(name), body), name);
    }
    for (Induction induction : stepped) {
      boolean isLocal = induction.uses().isEmpty();
      String name = isLocal ? induction.variable() : fieldName(induction);
      Expression variable = Snippets.parse(name);
      String type = isLocal ? captures.typeOf(name) : region.typeOf(variable, body);
      Refusal.unless(!type.isEmpty(), "the type of " + name + " has no name");
      String simple = name.substring(name.lastIndexOf('.') + 1);
      String own = isLocal ? captures.own(name) : region.names.fresh("own", simple);
      String start;
      if (induction.kind() == Induction.Kind.LINKS) {
        start = note(simple + "s", type, name) + ".get(" + from + ")";
        steps.add(name + " = " + nextNode(induction, variable) + ";");
      } else {
        String first = region.names.fresh("first", simple);
        declarations.add(type + " " + first + " = " + name + ";");
        String step = counters.amount(induction, type).toString();
        if (!type.equals("int") || !step.matches("\\d+")) {
          String amount = step;
          step = region.names.fresh("step", simple);
          declarations.add(type + " " + step + " = " + amount + ";");
        }
        start = first + " + " + from + (step.equals("1") ? "" : " * " + step);
        steps.add(name + " += " + step + ";");
      }
      prologue.add(type + " " + own + " = " + start + ";");
      if (isLocal) {
        locals.add(name);
      }
      induction.uses().forEach(use -> edits.replace(use.start(), use.end(), own));
    }
    iterator
        .element()
        .ifPresent(
            call -> {
              Refusal.unless(elements.isEmpty(), "the loop runs over two things at once");
              String type = region.typeOf(call, body);
              String item = note("items", type, region.file.text(call)) + ".get(" + turn + ")";
              edits.replace(call, Primitives.is(type) ? "((" + type + ") " + item + ")" : item);
            });
    iterator.updates().forEach(update -> steps.add(region.file.text(update) + ";"));
    counters.steps().forEach((name, step) -> steps.add(name + " += " + step + ";"));
    if (count.isEmpty()) {
      String counted = region.names.fresh("count");
      declarations.add("int " + counted + " = 0;");
      notes.add(counted + "++;");
      count = counted;
    }
    Set<String> unknown = captures.assignedIn(taskCode());
    unknown.removeAll(locals);
    unknown.removeAll(counters.steps().keySet());
    Refusal.unless(
        test == null
            || (Trees.defined(test).isEmpty()
                && Collections.disjoint(Snippets.names(test), unknown)
                && Trees.code(test).stream()
                    .flatMap(node -> Trees.target(node).stream())
                    .findAny()
                    .isEmpty()),
        "the loop's test assigns, or reads what an iteration assigns");
  }

  private List<Node> taskCode() {
    List<Node> code = new ArrayList<>(loop instanceof ForStmt f ? f.getUpdate() : List.of());
    code.add(body);
    return code;
  }

  /** The field as one of its uses has it, which names nothing that the loop declares or assigns. */
  private String fieldName(Induction induction) {
    Set<String> inner =
        taskCode().stream()
            .flatMap(node -> Trees.defined(node).stream())
            .collect(Collectors.toSet());
    return induction.uses().stream()
        .flatMap(use -> region.file.at(use, Expression.class).stream())
        .filter(
            use ->
                use.isNameExpr()
                    || (Collections.disjoint(Snippets.names(use), inner)
                        && region.isQuiet(use.asFieldAccessExpr().getScope())))
        .map(Node::toString)
        .findFirst()
        .orElseThrow(() -> new Refusal(induction.variable() + " has no name before the loop"));
  }

  /**
   * The next node as the loop's one assignment computes it, which may call getters; or by the
   * links.
   */
  private String nextNode(Induction induction, Expression variable) {
    List<AssignExpr> assignments =
        taskCode().stream()
            .flatMap(node -> node.findAll(AssignExpr.class).stream())
            .filter(assignment -> isVariable(Trees.bare(assignment.getTarget()), induction))
            .toList();
    Expression value = assignments.size() == 1 ? assignments.get(0).getValue() : null;
    return value != null
            && Snippets.names(value).equals(Snippets.names(variable))
            && region.isRepeatable(value)
        ? region.file.text(value)
        : variable + induction.step();
  }

  /** A local goes by its name, and a field in any spelling. */
  private boolean isVariable(Expression e, Induction induction) {
    return induction.uses().isEmpty()
        ? e.toString().equals(induction.variable())
        : induction.uses().stream().anyMatch(use -> region.file.matches(e, use));
  }

  /**
   * Declares a list to which the inspector adds a value in each iteration, and returns its name.
   */
  private String note(String wanted, String type, String value) {
    Refusal.unless(!type.isEmpty(), "the type of `" + value + "` has no name");
    String list = region.names.fresh(wanted);
    String element =
        Primitives.is(type) ? region.javaName("java.lang." + Primitives.box(type)) : type;
    declarations.add("var " + list + " = " + region.policy + ".<" + element + ">notes();");
    notes.add(list + ".add(" + value + ");");
    count = list + ".size()";
    return list;
  }

  /** The locals along links, which the prologue declares. */
  Set<String> locals() {
    return locals;
  }

  /** The number of iterations, once the inspector has run. */
  String count() {
    return count;
  }

  /** The list of a for-each's elements. */
  String elements() {
    return elements;
  }

  /** The inspector. */
  List<String> lines() {
    List<String> lines = new ArrayList<>(declarations);
    lines.add(
        loop instanceof ForEachStmt each
            ? "for ("
                + region.file.text(each.getVariable())
                + " : "
                + region.file.text(each.getIterable())
                + ") {"
            : "while (" + region.file.text(Optional.ofNullable(test).orElseThrow()) + ") {");
    notes.forEach(line -> lines.add(region.file.indentUnit() + line));
    steps.forEach(line -> lines.add(region.file.indentUnit() + line));
    lines.add("}");
    return lines;
  }
}
