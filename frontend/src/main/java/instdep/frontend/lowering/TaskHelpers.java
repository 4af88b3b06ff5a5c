package instdep.frontend.lowering;

import instdep.model.Concurrency;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.CountedLoops;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The static methods of the sources that do nothing but start a task, wait for some, or run a
 * parallel loop. A call of one is lowered as that construct, since only the caller knows the work.
 */
public final class TaskHelpers {
  public static final TaskHelpers NONE = new TaskHelpers(Map.of());

  /** What a helper does with its parameters, which are given by their positions. */
  sealed interface Helper {}

  /**
   * Starts a task, and returns its future.
   *
   * @param executor -1 if that is no parameter
   * @param pool the static field that holds the executor, if one does
   */
  record Submit(int task, int executor, @Nullable Field pool) implements Helper {}

  /** Waits for each future of an array or a list. */
  record WaitForAll(int futures) implements Helper {}

  /** Calls an {@code IntConsumer} on a range of integers in parallel, and waits for all. */
  record ParallelFor(int from, int to, int body) implements Helper {}

  private final Map<Procedure.Id, Helper> helpers;

  private TaskHelpers(Map<Procedure.Id, Helper> helpers) {
    this.helpers = helpers;
  }

  /** Finds them in a first serial elision of the program. */
  public static TaskHelpers in(List<Lowering.Outcome> outcomes) {
    Map<Procedure.Id, Lowering.Outcome> byId = new HashMap<>();
    outcomes.forEach(outcome -> byId.put(outcome.procedure().id(), outcome));
    Map<Procedure.Id, Helper> helpers = new HashMap<>();
    for (Lowering.Outcome outcome : outcomes) {
      Procedure method = outcome.procedure();
      if (method.isStatic()
          && method.kind() == Procedure.Kind.METHOD
          && outcome.marks().size() <= 1) {
        Concurrency.Mark mark = outcome.marks().stream().findFirst().orElse(null);
        Optional<Helper> found =
            mark instanceof Concurrency.Start start
                ? starting(method, start, byId)
                : mark instanceof Concurrency.Pipeline stream
                    ? loop(method, stream, method)
                    : mark == null ? waiting(method) : Optional.empty();
        found.ifPresent(helper -> helpers.put(method.id(), helper));
      }
    }
    return new TaskHelpers(helpers);
  }

  public boolean isEmpty() {
    return helpers.isEmpty();
  }

  Optional<Helper> of(Procedure.Id id) {
    return Optional.ofNullable(helpers.get(id));
  }

  /** The statements that a normal run may execute, with all that is nested in them. */
  private static List<Stmt> statements(List<Stmt> body) {
    List<Stmt> all = new ArrayList<>();
    for (Stmt statement : body) {
      all.add(statement);
      (statement instanceof Stmt.Try attempt ? List.of(attempt.body()) : statement.bodies())
          .forEach(inner -> all.addAll(statements(inner)));
    }
    return all;
  }

  /** Whether the method does nothing else, apart from making closures and keeping its pool. */
  private static boolean onlyDoes(Procedure method, List<Stmt> work) {
    List<Stmt> own = statements(work);
    return statements(method.body()).stream()
        .filter(statement -> own.stream().noneMatch(other -> other == statement))
        .noneMatch(
            statement ->
                (statement instanceof Stmt.Opaque opaque && !asksOnceIfEnded(method, opaque))
                    || statement instanceof Stmt.Lock
                    || (statement instanceof Stmt.Call call
                        && call.origin() != Stmt.Call.Origin.INITIALIZER)
                    || (statement instanceof Stmt.Store store
                        && !(store.location() instanceof Location.Member member
                            && member.field().isHidden()
                            && member.field().isFinal())
                        && !store.value().type().toString().startsWith("java.util.concurrent.")));
  }

  /** {@code isTerminated} has no entry since polling it is a wait. Outside loops it is none. */
  private static boolean asksOnceIfEnded(Procedure method, Stmt.Opaque call) {
    return call.cause().contains(".isTerminated,")
        && call.operands().size() == 1
        && call.operands().get(0).type().toString().startsWith("java.util.concurrent.")
        && statements(method.body()).stream().noneMatch(Stmt.Loop.class::isInstance);
  }

  private static List<Stmt.Call> calls(List<Stmt> body) {
    return statements(body).stream()
        .filter(Stmt.Call.class::isInstance)
        .map(Stmt.Call.class::cast)
        .toList();
  }

  private static boolean isWait(Stmt statement) {
    return statement instanceof Stmt.Load load
        && load.location() instanceof Location.Member member
        && member.field().equals(Concurrency.RESULT);
  }

  private static Optional<Helper> starting(
      Procedure method, Concurrency.Start start, Map<Procedure.Id, Lowering.Outcome> all) {
    List<Stmt.Call> calls = calls(start.task());
    if (calls.size() != 1 || !onlyDoes(method, start.task())) {
      return Optional.empty();
    }
    DefUse defUse = DefUse.of(method);
    List<Stmt> body = statements(method.body());
    int task = method.parameters().indexOf(defUse.resolve(calls.get(0).arguments().get(0)));
    if (task >= 0) {
      boolean handsOn =
          !defUse.returns().isEmpty()
              && defUse.returns().stream()
                  .allMatch(
                      exit ->
                          exit.value() != null
                              && defUse.resolve(exit.value()).equals(start.handle()))
              && body.stream()
                  .noneMatch(statement -> statement instanceof Stmt.Loop || isWait(statement));
      Expr executor = defUse.resolve(Objects.requireNonNullElse(start.executor(), new Expr.Null()));
      Field pool =
          defUse.binder(executor) instanceof Stmt.Load load
                  && load.location() instanceof Location.Static global
              ? global.field()
              : null;
      return handsOn
          ? Optional.of(new Submit(task, method.parameters().indexOf(executor), pool))
          : Optional.empty();
    }
    // A stream is submitted, and waited for at once, to make it run in a pool of the program's own.
    Lowering.Outcome lambda =
        calls.get(0).targets().size() == 1 ? all.get(calls.get(0).targets().get(0)) : null;
    return lambda != null
            && lambda.marks().size() == 1
            && lambda.marks().get(0) instanceof Concurrency.Pipeline stream
            && body.stream().anyMatch(TaskHelpers::isWait)
            && body.stream()
                .noneMatch(
                    statement -> statement instanceof Stmt.Loop || statement instanceof Stmt.If)
        ? loop(lambda.procedure(), stream, method)
        : Optional.empty();
  }

  private static Optional<Helper> loop(
      Procedure code, Concurrency.Pipeline stream, Procedure method) {
    List<Stmt> body = statements(code.body());
    List<Stmt.Loop> loops =
        body.stream().filter(Stmt.Loop.class::isInstance).map(Stmt.Loop.class::cast).toList();
    List<Stmt> work = stream.phases().get(0);
    if (stream.mode() != Concurrency.Mode.PARALLEL
        || stream.unseen() != null
        || !stream.ordered().isEmpty()
        || stream.phases().size() > 1
        || loops.size() != 1
        || !(work.size() == 1 && work.get(0) instanceof Stmt.Call call && call.result() == null)
        || body.stream().filter(Stmt.If.class::isInstance).count() != 1
        || !onlyDoes(code, work)) {
      return Optional.empty();
    }
    Stmt.Loop.Parameter counter = loops.get(0).parameters().get(0);
    if (!(loops.get(0).body().get(0) instanceof Stmt.If test
            && test.condition() instanceof Expr.Binary less)
        || !call.arguments().get(1).equals(counter.variable())) {
      return Optional.empty();
    }
    DefUse defUse = DefUse.of(code);
    List<Integer> positions =
        List.of(counter.initial(), less.right(), call.arguments().get(0)).stream()
            .map(value -> parameter(defUse.resolve(value), defUse, method))
            .toList();
    return positions.contains(-1)
            || !method
                .parameters()
                .get(positions.get(2))
                .type()
                .toString()
                .equals("java.util.function.IntConsumer")
        ? Optional.empty()
        : Optional.of(new ParallelFor(positions.get(0), positions.get(1), positions.get(2)));
  }

  /** The position of the parameter that a value is, or that a lambda has captured it from. */
  private static int parameter(Expr value, DefUse defUse, Procedure method) {
    Predicate<Var> isIt =
        defUse.binder(value) instanceof Stmt.Load load
                && load.location() instanceof Location.Member member
            ? parameter -> member.field().name().equals("$" + parameter.name())
            : value::equals;
    return method.parameters().stream()
        .filter(isIt)
        .findFirst()
        .map(method.parameters()::indexOf)
        .orElse(-1);
  }

  private static Optional<Helper> waiting(Procedure method) {
    List<Stmt> body = statements(method.body());
    List<Stmt> waits = body.stream().filter(TaskHelpers::isWait).toList();
    List<Stmt.Loop> loops =
        body.stream().filter(Stmt.Loop.class::isInstance).map(Stmt.Loop.class::cast).toList();
    if (waits.size() != 1
        || loops.size() != 1
        || body.stream().filter(Stmt.If.class::isInstance).count() != 1
        || body.stream()
            .anyMatch(
                statement ->
                    statement instanceof Stmt.Exit exit && exit.cause() == Stmt.Exit.Cause.JUMP)
        || !DefUse.of(method).returns().isEmpty()
        || !onlyDoes(method, List.of())) {
      return Optional.empty();
    }
    DefUse defUse = DefUse.of(method);
    return defUse.binder(defUse.resolve(waits.get(0).operands().get(0))) instanceof Stmt.Load load
            && load.location() instanceof Location.Element element
            && method.parameters().contains(defUse.resolve(element.container()))
            && CountedLoops.visitsAll(loops.get(0), element, defUse)
        ? Optional.of(
            new WaitForAll(method.parameters().indexOf(defUse.resolve(element.container()))))
        : Optional.empty();
  }
}
