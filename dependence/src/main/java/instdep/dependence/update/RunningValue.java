package instdep.dependence.update;

import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Value;
import instdep.dependence.result.Need.Reduction.Operator;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Follows the running value of an accumulator along def-use chains, in the order of the text, to
 * see whether it is only ever updated. Every other use, by a value that is live or by a branch that
 * does more than choose, leaves no operator.
 */
final class RunningValue {
  /** Where the value comes from, and where it must end up. */
  sealed interface Source {}

  /**
   * A variable of a loop, which each iteration hands to the next.
   *
   * @param companions other variables of the loop that are replaced along with it
   * @param flag what is taken to hold throughout the loop, if anything is
   */
  record Iteration(Stmt.Loop loop, Var variable, List<Var> companions, @Nullable FixedFlag flag)
      implements Source {}

  /** A load, whose value is stored back. */
  record Cell(Stmt.Load load) implements Source {}

  /** A parameter, which is returned; {@code calling} are the parameters that lead to it. */
  record Argument(Var parameter, Set<Var> calling) implements Source {}

  final Outline outline;
  final Type type;
  final TaintedVariables tainted;

  /** The statements that take part, and the live variables that change with the comparisons. */
  final List<Stmt> statements = new ArrayList<>();

  final List<Var> sideEffects = new ArrayList<>();

  private final Updates updates;
  private final Source source;
  private final Algebra algebra;
  private final TreeMap<Integer, Runnable> agenda = new TreeMap<>();
  private final Map<Integer, List<List<Selection.Result>>> arrivals = new HashMap<>();
  private final List<Stmt> regions = new ArrayList<>();
  private final List<Stmt> closed = new ArrayList<>();
  private Candidates candidates = Candidates.ALL;

  RunningValue(Updates updates, Outline outline, Type type, Source source) {
    this.tainted = new TaintedVariables(outline.defUse);
    this.updates = updates;
    this.outline = outline;
    this.type = type;
    this.source = source;
    this.algebra = new Algebra(this);
    if (source instanceof Iteration iteration && iteration.flag() != null) {
      regions.addAll(iteration.flag().rulesOut(iteration.loop()));
    }
  }

  /** The operators that explain all that happens to the value. */
  Candidates follow() {
    Selection.Result unchanged = new Selection.Updated(Candidates.ALL);
    if (source instanceof Iteration iteration) {
      bind(iteration.variable(), unchanged);
      iteration.companions().forEach(seed -> bind(seed, new Selection.Follows(seed)));
      agenda.put(outline.position(iteration.loop()).leave(), () -> repeat(iteration.loop()));
    } else if (source instanceof Cell cell) {
      bind(cell.load().result(), unchanged);
    } else {
      bind(((Argument) source).parameter(), unchanged);
      outline.defUse.returns().forEach(this::schedule);
    }
    while (!agenda.isEmpty() && !candidates.isEmpty()) {
      Objects.requireNonNull(agenda.pollFirstEntry()).getValue().run();
    }
    return candidates;
  }

  /** An upper bound of a value that is never negative; -1 if it may be. */
  long bound(Expr value) {
    return algebra.bound(value, 0);
  }

  private void require(boolean condition) {
    candidates = condition ? candidates : Candidates.NONE;
  }

  private void bind(Var variable, Selection.Result result) {
    if (result instanceof Selection.Independent) {
      return;
    }
    if (result instanceof Selection.Updated updated) {
      if (updated.candidates().isEmpty()
          || !Widths.fits(type, variable.type())
          || type.isIntegral() != variable.type().isIntegral()) {
        spoil(variable);
        return;
      }
      tainted.carried.put(variable, updated.candidates());
    } else {
      tainted.following.put(variable, ((Selection.Follows) result).seed());
    }
    // An older value under another name could part the accumulator from its companions.
    if (source instanceof Iteration iteration && hasCompanions() && !variable.isTemporary()) {
      require(isVersion(variable, tainted.following.getOrDefault(variable, iteration.variable())));
    }
    outline.uses(variable).forEach(this::schedule);
  }

  /** Notes a variable that depends on the running value in some other way. */
  private void spoil(Var variable) {
    if (outline.isLive(variable)) {
      sideEffects.add(variable);
    }
  }

  private static boolean isVersion(Var variable, Var local) {
    return Objects.equals(variable.declaration(), local.declaration());
  }

  private void schedule(Stmt statement) {
    if (!(source instanceof Iteration iteration)
        || (statement != iteration.loop() && outline.contains(iteration.loop(), statement))) {
      agenda.put(outline.position(statement).enter(), () -> visit(statement));
      if (statement instanceof Stmt.Loop loop) {
        agenda.put(outline.position(loop).leave(), () -> repeat(loop));
      } else if (statement instanceof Stmt.Try attempt) {
        // A candidate of a merge is bound inside the body, before any handler starts.
        List<Stmt> handler = attempt.bodies().stream().skip(1).flatMap(List::stream).toList();
        int time =
            handler.isEmpty()
                ? outline.position(attempt).leave()
                : outline.position(handler.get(0)).enter() - 1;
        agenda.put(time, () -> recover(attempt));
      }
    }
  }

  /** Whether the statement was accounted for with a branch that controls it, or cannot run. */
  private boolean isCovered(Stmt statement) {
    for (Stmt branch : regions) {
      if (outline.contains(branch, statement)) {
        return true;
      }
    }
    for (Stmt branch : closed) {
      if (outline.dominates(branch, statement)) {
        return true;
      }
    }
    return false;
  }

  private void visit(Stmt statement) {
    if (isCovered(statement) || statement instanceof Stmt.Try) {
      return;
    } else if (statement instanceof Stmt.Let let) {
      let(let);
    } else if (statement instanceof Stmt.If branch) {
      branch(branch);
    } else if (statement instanceof Stmt.Exit exit) {
      arrive(outline.block(exit));
    } else if (statement instanceof Stmt.Loop loop) {
      loop.parameters().stream()
          .filter(parameter -> !tainted.taints(parameter.variable()))
          .forEach(parameter -> bind(parameter.variable(), result(parameter.initial(), loop)));
    } else if (statement instanceof Stmt.Call call) {
      call(call);
    } else if (statement instanceof Stmt.Store store) {
      require(writesBack(store) && store.location().operands().stream().noneMatch(tainted::taints));
      candidates = candidates.and(algebra.of(store.value(), store));
      statements.add(store);
    } else if (statement instanceof Stmt.Return exit && source instanceof Argument) {
      require(exit.value() != null);
      exit.operands()
          .forEach(
              value ->
                  candidates =
                      candidates.and(merged(List.of(result(value, exit)), List.of(value))));
    } else {
      require(false);
    }
  }

  private Selection.Result result(Expr value, Stmt at) {
    if (!tainted.taints(value)) {
      return new Selection.Independent();
    } else if (value instanceof Var variable && tainted.following.containsKey(variable)) {
      return new Selection.Follows(tainted.following.get(variable));
    }
    return new Selection.Updated(
        hasCompanions() && !(value instanceof Var) ? Candidates.NONE : algebra.of(value, at));
  }

  private void let(Stmt.Let let) {
    Selection.Result result = result(let.value(), let);
    if (result instanceof Selection.Updated updated
        && (updated.candidates().isEmpty() || !Widths.fits(type, let.result().type()))) {
      // It may yet turn out to be the test of a selection, or be unused.
      require(!Hazard.isIn(let.value()));
      tainted.derived.put(let.result(), let.value());
      outline.uses(let.result()).forEach(this::schedule);
    } else {
      bind(let.result(), result);
      statements.add(let);
    }
  }

  private void branch(Stmt.If branch) {
    Selection.Region region =
        Selection.of(this, branch, source instanceof Iteration iteration ? iteration.loop() : null);
    require(region != null);
    if (region == null) {
      return;
    }
    (region.end() != null || region.returns() ? closed : regions).add(branch);
    statements.add(branch);
    statements.addAll(region.accesses());
    if (region.accesses().stream().anyMatch(Stmt.Store.class::isInstance)) {
      candidates = candidates.and(region.cell());
    }
    if (region.end() != null) {
      arrivals.computeIfAbsent(region.end().id(), id -> new ArrayList<>()).add(region.results());
      arrive(region.end());
    } else if (region.returns() && source instanceof Argument) {
      candidates = candidates.and(merged(region.results(), List.of()));
    } else {
      require(region.results().stream().allMatch(Selection.Independent.class::isInstance));
    }
  }

  private void arrive(Stmt.Block block) {
    if (source instanceof Iteration iteration && !outline.contains(iteration.loop(), block)) {
      leave(iteration, block);
    } else {
      agenda.put(outline.position(block).leave(), () -> merge(block));
    }
  }

  /** What an exit takes out of the loop goes to the accumulator's own local, or is dead. */
  private void leave(Iteration iteration, Stmt.Block block) {
    for (Stmt.Exit exit : outline.defUse.exits(block)) {
      for (int i = 0; i < block.results().size(); i++) {
        Expr value = exit.operands().get(i);
        Var result = block.results().get(i);
        require(
            !tainted.taints(value)
                || !outline.isLive(result)
                || isVersion(result, tainted.following.getOrDefault(value, iteration.variable())));
      }
    }
  }

  private void merge(Stmt.Block block) {
    List<Stmt.Exit> exits =
        outline.defUse.exits(block).stream().filter(exit -> !isCovered(exit)).toList();
    for (int i = 0; i < block.results().size(); i++) {
      List<Selection.Result> results = new ArrayList<>();
      List<Expr> values = new ArrayList<>();
      for (Stmt.Exit exit : exits) {
        values.add(exit.operands().get(i));
        results.add(result(exit.operands().get(i), exit));
      }
      for (List<Selection.Result> arrival : arrivals.getOrDefault(block.id(), List.of())) {
        results.add(arrival.get(i));
      }
      merge(block.results().get(i), results, values);
    }
  }

  private void recover(Stmt.Try attempt) {
    for (Stmt.Try.Merge merge : attempt.merges()) {
      merge(
          merge.variable(),
          merge.candidates().stream().map(value -> result(value, attempt)).toList(),
          merge.candidates());
    }
  }

  private void merge(Var variable, List<Selection.Result> results, List<Expr> values) {
    boolean alike = results.stream().distinct().count() <= 1;
    if (!results.isEmpty()) {
      bind(variable, alike ? results.get(0) : new Selection.Updated(merged(results, values)));
    }
  }

  /** The operators that explain each of some results, the first of which have the given values. */
  private Candidates merged(List<Selection.Result> results, List<Expr> values) {
    Candidates all = Candidates.ALL;
    for (int i = 0; i < results.size(); i++) {
      if (results.get(i) instanceof Selection.Updated updated) {
        all = all.and(updated.candidates());
      } else if (type == Type.Primitive.BOOLEAN
          && i < values.size()
          && outline.definition(values.get(i)) instanceof Expr.Bool flag) {
        all = all.and(Candidates.of(flag.value() ? Operator.OR : Operator.AND));
      } else {
        return Candidates.NONE;
      }
    }
    return all;
  }

  /** Each variable of a loop stays what it was: the running value, a companion, or neither. */
  private void repeat(Stmt.Loop loop) {
    for (Stmt.Loop.Parameter parameter : loop.parameters()) {
      Var variable = parameter.variable();
      Selection.Result next = result(parameter.next(), loop);
      if (tainted.carried.containsKey(variable)) {
        candidates = candidates.and(merged(List.of(next), List.of(parameter.next())));
      } else if (tainted.following.containsKey(variable)) {
        require(next.equals(new Selection.Follows(tainted.following.get(variable))));
      } else if (tainted.taints(parameter.next())) {
        spoil(variable);
      }
    }
  }

  /** A callee may take the running value if it returns it, updated. */
  private void call(Stmt.Call call) {
    List<Expr> passed = call.arguments().stream().filter(tainted::taints).toList();
    List<Procedure> targets = outline.trace.table().heap().targets(call);
    Set<Var> calling = source instanceof Argument argument ? argument.calling() : Set.of();
    require(passed.size() == 1 && !targets.isEmpty() && call.foreign() == null && !hasCompanions());
    if (!candidates.isEmpty()) {
      Candidates all = algebra.of(passed.get(0), call);
      int position = call.arguments().indexOf(passed.get(0));
      for (Procedure target : targets) {
        all = all.and(updates.ofArgument(target, position, type, calling));
      }
      require(!all.isEmpty());
      statements.add(call);
      if (call.result() != null) {
        bind(call.result(), new Selection.Updated(all));
      }
    }
  }

  /** The outcome of a test that the fixed flag decides; null for any other. */
  @Nullable Boolean outcome(Expr test) {
    FixedFlag flag = source instanceof Iteration iteration ? iteration.flag() : null;
    return flag == null ? null : flag.decides(test);
  }

  List<Var> companions() {
    return source instanceof Iteration iteration ? iteration.companions() : List.of();
  }

  boolean hasCompanions() {
    return !companions().isEmpty();
  }

  boolean writesBack(Stmt.Store store) {
    return source instanceof Cell cell && CellUpdates.isUnchanged(outline, cell.load(), store);
  }

  /** Whether a load gets the given version of the running value once more. */
  boolean reloads(Stmt.Load load, Var root) {
    return source instanceof Cell cell
        && root.equals(cell.load().result())
        && CellUpdates.isUnchanged(outline, cell.load(), load);
  }

  boolean isRepeatable(Stmt.Call call) {
    return call.origin() == Stmt.Call.Origin.INITIALIZER || updates.onlyReads(call);
  }

  boolean isInBounds(Event event, Var root) {
    return outline.trace.value(root) instanceof Value.Scalar scalar
        && Hazard.isInBounds(
            event, outline, symbol -> scalar.term().mentions(own -> own == symbol));
  }
}
