package instdep.parallelizer.fork;

import com.github.javaparser.ast.expr.ArrayAccessExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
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
final class Accumulators {
  static final String ATOMICS = "java.util.concurrent.atomic.";

  private final TaskState state;
  private final ParallelRegion region;
  private final Need.Reduction need;
  private final Monoid monoid;
  private final ShareCode code;
  private final String type;
  private final Set<SourceRange> listed;

  Accumulators(TaskState state, Need.Reduction need) {
    this.state = state;
    this.need = need;
    region = state.region;
    monoid = new Monoid(need);
    type = need.type();
    code = new ShareCode(state, monoid, type);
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
      case LOCAL -> new LocalShares(state, need, code).plan();
      case CELL -> cell(variable());
      case ARRAY -> array(variable());
      case OBJECT -> object(variable());
      case EVERY_OBJECT -> tables().everyObject(need.field().orElseThrow());
      case EVERY_ARRAY -> tables().everyArray();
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
    code.collect(
        stem,
        type,
        own + suffix,
        share,
        around == null
            ? code.unlessIdentity(variable.toString(), share)
            : List.of(code.combine(around.outer(need) + suffix, share)));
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
      state.prologue.add(code.fill(own));
    }
    redirect(stem, own, type + "[]", UpdateRewrites.element());
    boolean recurs = state.work.methods().contains(region.method);
    require(region.forks + ".hasRoomFor(" + (recurs ? "64L * " : "") + total + ".length)");
    state.cells.add("(long) " + total + ".length");
    String share = region.names.fresh("share");
    code.collect(stem, type + "[]", own, share, code.elementwise(total, share));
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
    code.collect(stem, declared, own, share, List.of(merge));
  }

  private TableShares tables() {
    return new TableShares(state, need, code, this::redirect);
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
}
