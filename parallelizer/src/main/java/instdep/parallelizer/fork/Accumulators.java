package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.ArrayAccessExpr;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.SimpleName;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import instdep.api.Field;
import instdep.api.Need;
import instdep.api.Need.Reduction.Operator;
import instdep.api.Need.Reduction.Ties;
import instdep.api.Operation;
import instdep.api.SourceRange;
import instdep.parallelizer.syntax.FreshNames;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * Carries out one reduction. Each task starts a share from the identity and makes the listed
 * updates to that; after the join the shares are folded into the accumulator, in the original
 * order. Memory whose share is still the identity is not written, as another task further out may
 * own it.
 */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
final class Accumulators {
  static final String ATOMICS = "java.util.concurrent.atomic.";

  private final TaskState state;
  private final ParallelRegion region;
  private final Need.Reduction need;
  private final Monoid monoid;
  private final String type;
  private final Set<SourceRange> listed;

  Accumulators(TaskState state, Need.Reduction need) {
    this.state = state;
    this.need = need;
    region = state.region;
    monoid = new Monoid(need);
    type = need.type();
    listed = Set.copyOf(need.accesses());
  }

  void plan() {
    boolean isLocal = need.extent() == Need.Reduction.Extent.LOCAL;
    if (type.startsWith(ATOMICS)
        && !(need.isExclusive()
            && listed.stream().allMatch(range -> state.isIn(state.taskCode, range))
            && state.work.methods().stream().noneMatch(region.method::equals))) {
      // The tasks can share an atomic. One for each only spares them the contention.
      return;
    }
    if (isFlagSetInConstructor()) {
      // No constructor can be given a share. The tasks all store one value, and none reads it.
      return;
    }
    if (!isLocal) {
      state.requireInTasks(need.variable(), need.accesses());
      requireOrderKept();
      if (joinsEarlier()) {
        return;
      }
    }
    switch (need.extent()) {
      case LOCAL -> local();
      case CELL -> cell(variable());
      case ARRAY -> array(variable());
      case OBJECT -> object(variable());
      case EVERY_OBJECT -> everyObject(need.field().orElseThrow());
      case EVERY_ARRAY -> everyArray();
    }
  }

  private boolean isFlagSetInConstructor() {
    return type.equals("boolean")
        && need.extent() == Need.Reduction.Extent.CELL
        && need.operator() != Operator.XOR
        && region.within == null
        && region.work(region.statements).all().stream()
            .filter(this::isUpdate)
            .allMatch(op -> op.kind() == Operation.Kind.WRITE)
        && state.work.methods().stream()
            .filter(method -> region.facts.declaration(method).isEmpty())
            .anyMatch(method -> region.facts.operations(method).stream().anyMatch(this::isUpdate));
  }

  /**
   * Adds the updates to those of the same accumulator, if another pair of calls has named it.
   * Refuses if one of them already goes to another.
   */
  private boolean joinsEarlier() {
    int same = -1;
    for (int i = 0; i < state.redirects.size(); i++) {
      Redirect other = state.redirects.get(i);
      if (other.need().equals(need)) {
        same = i;
      } else {
        List<Operation> shared =
            state.work.own().stream().filter(other.entries().and(this::isEntry)).toList();
        Refusal.unless(
            region.facts.work(region.method, shared).all().stream()
                .noneMatch(other.accesses().and(this::isUpdate)),
            "one update may go to both " + other.stem() + " and " + need.variable());
      }
    }
    if (same >= 0) {
      Redirect other = state.redirects.get(same);
      Refusal.unless(
          !Primitives.is(other.type()), need.variable() + " is updated beside the calls");
      state.redirects.set(same, other.alsoFor(this::isEntry, this::isUpdate));
    }
    return same >= 0;
  }

  /** The accumulator, which must be the same one after the join. */
  private Expression variable() {
    Expression variable = state.variable(need.variable());
    Set<String> names =
        FreshNames.in(
            need.field().isPresent() && variable instanceof FieldAccessExpr member
                ? member.getScope()
                : variable);
    Refusal.unless(
        Collections.disjoint(Snippets.names(variable), state.captures.assignedIn(region.statements))
            && !region
                .work(region.statements)
                .writes(
                    op ->
                        !op.field().equals(need.field())
                            && op.field().filter(f -> names.contains(f.name())).isPresent()),
        "the work may change what " + need.variable() + " stands for");
    return variable;
  }

  private boolean isEntry(Operation op) {
    return need.entries().contains(op.range());
  }

  private boolean isUpdate(Operation op) {
    return (op.kind() == Operation.Kind.READ || op.kind() == Operation.Kind.WRITE)
        && listed.contains(op.range())
        && switch (need.extent()) {
          case OBJECT -> op.kind() == Operation.Kind.WRITE && op.field().isPresent();
          default -> op.field().equals(need.field());
        };
  }

  /** Code around the tasks runs before or after them all, which only commuting updates allow. */
  private void requireOrderKept() {
    if (need.operator() == Operator.APPEND || need.ties() != Ties.ANY) {
      List<Operation> around = new ArrayList<>(region.operations(region.statements));
      around.removeAll(state.work.own());
      Refusal.unless(
          region.facts.work(region.method, around).all().stream().noneMatch(this::isUpdate),
          need.variable() + " is also updated around the tasks");
    }
  }

  private void local() {
    String name = need.variable();
    Refusal.unless(state.captures.isLocal(name), name + " is declared in the loop's header");
    String declared = state.captures.typeOf(name);
    String own = state.captures.own(name);
    state.owned.add(name);
    String identity =
        Primitives.is(type)
            ? region.qualify(monoid.identity())
            : monoid.identity().replace(type, declared);
    state.prologue.add(declared + " " + own + " = " + identity + ";");
    if (!Primitives.is(type)) {
      // Adding zero would raise a negative scale.
      state.guard.require(type.endsWith("BigDecimal") ? name + ".scale() >= 0" : name + " != null");
    }
    if (need.companions().isEmpty()) {
      String share = region.names.fresh("share");
      collect(name, declared, own, share, List.of(combine(name, share)));
    } else {
      selection(name, own);
    }
  }

  /** A share is the best value with its companions, and wins by the program's own test. */
  private void selection(String name, String own) {
    String share = region.names.fresh("share");
    String best = "(" + type + ") " + share + "[0]";
    List<String> values = new ArrayList<>(List.of(own));
    List<String> taken = new ArrayList<>(List.of(name + " = " + best + ";"));
    for (String companion : need.companions()) {
      Refusal.unless(
          state.captures.isLocal(companion), companion + " is declared in the loop's header");
      taken.add(
          companion
              + " = ("
              + state.captures.typeOf(companion)
              + ") "
              + share
              + "["
              + values.size()
              + "];");
      values.add(state.captures.own(companion));
    }
    String tuple = region.javaName("java.lang.Object") + "[]";
    String value = "new " + tuple + " {" + String.join(", ", values) + "}";
    collect(
        name,
        tuple,
        value,
        share,
        block("if (" + monoid.beats(name, best).orElseThrow() + ")", taken));
    if (need.ties() == Ties.LAST) {
      // A task that has found nothing must not tie with one that has found the identity.
      String found = region.names.fresh("found");
      state.prologue.add("boolean " + found + " = false;");
      flagAssignments(need.companions().get(0), found);
      var put = state.endings.remove(state.endings.size() - 1);
      state.endings.add(rank -> lines(block("if (" + found + ")", List.of(put.apply(rank)))));
    }
  }

  private void flagAssignments(String companion, String flag) {
    for (Node code : state.taskCode) {
      for (SimpleName use : Trees.uses(code)) {
        if (use.getIdentifier().equals(companion)) {
          Node target = Trees.parent(use);
          if (!(Trees.parent(target) instanceof AssignExpr assignment
              && assignment.getTarget() == target
              && Trees.parent(assignment) instanceof ExpressionStmt statement
              && Trees.parent(statement) instanceof BlockStmt)) {
            throw new Refusal(companion + " is used inside an expression");
          }
          state.edits.insert(region.file.end(statement), " " + flag + " = true;");
        }
      }
    }
  }

  private void cell(Expression variable) {
    String stem = TaskState.stem(variable);
    String own = TaskState.unusedName(region, "own", stem);
    // A callee can assign the share only if it is kept in an array of one.
    boolean isPassed =
        state.work.methods().stream()
            .anyMatch(m -> region.facts.operations(m).stream().anyMatch(this::isUpdate));
    String suffix = isPassed ? "[0]" : "";
    String identity = region.qualify(monoid.identity());
    state.prologue.add(
        isPassed
            ? type + "[] " + own + " = {" + identity + "};"
            : type + " " + own + " = " + identity + ";");
    redirect(stem, own, isPassed ? type + "[]" : type, UpdateRewrites.cell(suffix));
    if (variable instanceof ArrayAccessExpr element) {
      String index = Trees.operand(element.getIndex().toString());
      require(
          (index.matches("\\d+") ? "" : index + " >= 0 && ")
              + index
              + " < "
              + element.getName()
              + ".length");
    } else if (variable instanceof FieldAccessExpr member
        && !need.field().orElseThrow().isStatic()
        && !member.getScope().isThisExpr()) {
      require(member.getScope() + " != null");
    }
    String share = region.names.fresh("share");
    TaskCopies around = region.within;
    collect(
        stem,
        type,
        own + suffix,
        share,
        around == null
            ? unlessIdentity(variable.toString(), share)
            : List.of(combine(around.outer(need) + suffix, share)));
  }

  private void array(Expression variable) {
    String stem = TaskState.stem(variable);
    String own = TaskState.unusedName(region, "own", stem);
    TaskCopies around = region.within;
    String total = around == null ? variable.toString() : around.outer(need);
    state.prologue.add(
        type
            + "[] "
            + own
            + " = new "
            + type
            + "["
            + state.captures.read(Snippets.parse(total))
            + ".length];");
    if (!monoid.startsAtZero()) {
      state.prologue.add(fill(own));
    }
    redirect(stem, own, type + "[]", UpdateRewrites.element());
    boolean recurs = state.work.methods().contains(region.method);
    require(region.forks + ".hasRoomFor(" + (recurs ? "64L * " : "") + total + ".length)");
    state.cells.add("(long) " + total + ".length");
    String share = region.names.fresh("share");
    collect(stem, type + "[]", own, share, elementwise(total, share));
  }

  private String fill(String array) {
    String cast =
        Set.of("byte", "short", "char").contains(type) && monoid.identity().matches("-?1")
            ? "(" + type + ") "
            : "";
    return region.javaName("java.util.Arrays")
        + ".fill("
        + array
        + ", "
        + cast
        + region.qualify(monoid.identity())
        + ");";
  }

  private List<String> elementwise(String total, String share) {
    String at = region.names.fresh("at");
    return block(
        "for (int " + at + " = 0; " + at + " < " + share + ".length; " + at + "++)",
        unlessIdentity(total + "[" + at + "]", share + "[" + at + "]"));
  }

  private void object(Expression variable) {
    String stem = TaskState.stem(variable);
    String own = TaskState.unusedName(region, "own", stem);
    TaskCopies around = region.within;
    String total = around == null ? variable.toString() : around.outer(need);
    String share = region.names.fresh("share");
    boolean isList = need.operator() == Operator.APPEND && !type.startsWith("java.lang.");
    String made =
        isList
            ? "java.util.ArrayList"
            : type.startsWith(ATOMICS) ? type : "java.lang.StringBuilder";
    String declared =
        region.javaName(made) + (isList ? "<" + region.javaName("java.lang.Object") + ">" : "");
    // A subclass in the sources would have its own method run after the join, and not in the task.
    Refusal.unless(
        state.work.all().stream()
            .noneMatch(op -> op.kind() == Operation.Kind.CALL && listed.contains(op.range())),
        need.variable() + " may be of a class in the sources");
    state.prologue.add("var " + own + " = new " + declared + "();");
    redirect(
        stem, own, made + (isList ? "<java.lang.Object>" : ""), UpdateRewrites.receiver(isList));
    require(total + " != null");
    String merge =
        isList
            ? region.forks + ".appendAll(" + total + ", " + share + ");"
            : !type.startsWith(ATOMICS)
                ? total + ".append(" + share + ");"
                : total
                    + (type.endsWith("Adder")
                        ? ".add(" + share + ".sum());"
                        : ".addAndGet(" + share + ".get());");
    collect(stem, declared, own, share, List.of(merge));
  }

  private void everyObject(Field field) {
    String owner = region.javaName(field.owner());
    String holder = region.names.fresh("it");
    String cell = region.names.fresh("cell");
    state.guard.validate(Snippets.parse("((" + owner + ") null)." + field.name()));
    TaskCopies around = region.within;
    if (monoid.startsAtZero()
        && listed.stream().anyMatch(range -> Sweep.of(state, range).isPresent())) {
      String index = region.names.fresh("k");
      String element = region.forks + ".holder(" + holder + ", " + index + ")";
      String target =
          around == null
              ? "((" + owner + ") " + element + ")." + field.name()
              : around.outer(need) + ".apply(" + holder + ")[" + index + "]";
      table(
          field.name(),
          holder + " -> new " + type + "[" + region.forks + ".holders(" + holder + ")]",
          UpdateRewrites.fieldOfElement(state, UpdateRewrites.fieldOfAnyObject(field)),
          holder,
          cell,
          block(
              "for (int %s = 0; %s < %s.length; %s++)".formatted(index, index, cell, index),
              unlessIdentity(target, cell + "[" + index + "]")));
      return;
    }
    String total =
        around == null
            ? "((" + owner + ") " + holder + ")." + field.name()
            : around.outer(need) + ".apply(" + holder + ")[0]";
    table(
        field.name(),
        holder + " -> new " + type + "[] {" + region.qualify(monoid.identity()) + "}",
        UpdateRewrites.fieldOfAnyObject(field),
        holder,
        cell,
        unlessIdentity(total, cell + "[0]"));
  }

  private void everyArray() {
    String row = region.names.fresh("row");
    String cells = region.names.fresh("cells");
    String array = "((" + type + "[]) " + row + ")";
    String made = "new " + type + "[" + array + ".length]";
    TaskCopies around = region.within;
    table(
        need.variable()
                .replaceAll("\\[.*", "")
                .replaceAll(".*\\.", "")
                .replaceAll("[^\\p{javaJavaIdentifierPart}]", "")
            + "Rows",
        row
            + " -> "
            + (monoid.startsAtZero()
                ? made
                : "{ var "
                    + cells
                    + " = "
                    + made
                    + "; "
                    + fill(cells)
                    + " return "
                    + cells
                    + "; }"),
        UpdateRewrites.elementOfAnyArray(),
        row,
        cells,
        elementwise(around == null ? array : around.outer(need) + ".apply(" + row + ")", cells));
  }

  /** A task keeps a share for each object or array that it gets to, in a table by identity. */
  private void table(
      String stem,
      String fresh,
      Redirect.Rewrite rewrite,
      String holder,
      String cells,
      List<String> merge) {
    String own = TaskState.unusedName(region, "own", stem);
    String table = region.forks + ".Table<" + type + "[]>";
    state.prologue.add("var " + own + " = " + region.forks + ".table(" + fresh + ");");
    redirect(stem, own, "java.util.function.Function<java.lang.Object, " + type + "[]>", rewrite);
    String share = region.names.fresh("share");
    List<String> each = block(share + ".forEach((" + holder + ", " + cells + ") ->", merge);
    each.set(each.size() - 1, "});");
    collect(stem, table, own, share, each);
    // The tables of several fields hold the same objects, and count once.
    if (!state.cells.contains(region.forks + ".tableSize()")) {
      state.cells.add(region.forks + ".tableSize()");
    }
  }

  private void redirect(String stem, String own, String parameterType, Redirect.Rewrite rewrite) {
    state.redirects.add(
        new Redirect(
            need, stem, own, parameterType, false, this::isEntry, this::isUpdate, rewrite));
  }

  /** A condition on the accumulator itself; within a task, that task's share stands for it. */
  private void require(String condition) {
    if (region.within == null) {
      state.guard.require(condition);
    }
  }

  private String combine(String total, String share) {
    return region.qualify(monoid.combine(total, share));
  }

  private List<String> unlessIdentity(String total, String share) {
    String identity = monoid.startsAtZero() ? "0" : region.qualify(monoid.identity());
    String test =
        type.equals("boolean")
            ? (monoid.startsAtZero() ? share : "!" + share)
            : share + " != " + identity;
    return block("if (" + test + ")", List.of(combine(total, share)));
  }

  /** Has each task hand in its share, and runs the statements on each after the join. */
  private void collect(
      String stem, String shareType, String value, String share, List<String> merge) {
    String all = region.names.fresh(stem + "Shares");
    String boxed =
        Primitives.is(shareType)
            ? region.javaName("java.lang." + Primitives.box(shareType))
            : shareType;
    state.setup.add("var " + all + " = " + region.forks + ".<" + boxed + ">shares();");
    state.endings.add(rank -> all + ".put(" + rank + ", " + value + ");");
    state.merges.add(
        lines(block("for (" + shareType + " " + share + " : " + all + ".values())", merge)));
  }

  private List<String> block(String head, List<String> body) {
    List<String> lines = new ArrayList<>(List.of(head + " {"));
    body.forEach(line -> lines.add(region.file.indentUnit() + line));
    lines.add("}");
    return lines;
  }

  private String lines(List<String> lines) {
    return String.join("\n" + region.file.indentOf(region.first()), lines);
  }
}
