package instdep.frontend.lowering;

import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.Members;
import instdep.frontend.tree.Tree;
import instdep.model.Concurrency;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the start of a task to a call of its code, and a wait to a read of its result.
 *
 * <p>Tasks that are first gathered in a local array or list run where they are put there, as only
 * there is it known what each was given.
 */
final class TaskElision {
  private static final String CONCURRENT = "java.util.concurrent.";
  private static final String FORK_JOIN = CONCURRENT + "ForkJoinTask";
  private static final String FUTURE = CONCURRENT + "Future";
  private static final String COMPLETABLE = CONCURRENT + "CompletableFuture";
  private static final String THREAD = "java.lang.Thread";
  private static final String RUNNABLE = "java.lang.Runnable";

  /** Which method runs a task of two of these kinds depends on how it is started. */
  private static final List<String> KINDS =
      List.of(RUNNABLE, FORK_JOIN, CONCURRENT + "Callable", "java.util.function.Supplier");

  /** A start that the first run has met: of one task, or of all those in a container. */
  private record Seen(Span position, Expr operand, boolean isContainer) {}

  private final Elision elision;
  private final Code code;
  private final List<Seen> seen = new ArrayList<>();

  /** For the declaration of each local that gathers tasks, where they are started. */
  private final Map<Span, Span> containers;

  /** The starts whose tasks have run already, where they were gathered. */
  private final Set<Span> gathered = new HashSet<>();

  TaskElision(Elision elision, @Nullable TaskElision survey) {
    this.elision = elision;
    this.code = elision.code;
    this.containers = survey == null ? new HashMap<>() : survey.containers;
  }

  boolean isUsed() {
    return !containers.isEmpty();
  }

  /** A local gathers tasks if they are all started at one place: by a loop, or by one call. */
  void findContainers(Procedure procedure) {
    if (seen.isEmpty()) {
      return;
    }
    DefUse defUse = DefUse.of(procedure);
    Set<Span> piecemeal = new HashSet<>();
    for (Seen start : seen) {
      Location.Element element =
          defUse.binder(defUse.resolve(start.operand())) instanceof Stmt.Load load
                  && load.location() instanceof Location.Element cell
              ? cell
              : null;
      Expr container =
          start.isContainer() ? start.operand() : element == null ? null : element.container();
      Stmt made = container == null ? null : defUse.binder(defUse.resolve(container));
      if (container != null && (made instanceof Stmt.New || made instanceof Stmt.NewArray)) {
        for (Expr copy : defUse.trace(container)) {
          if (copy instanceof Var variable && variable.declaration() != null) {
            Span earlier = containers.putIfAbsent(variable.declaration(), start.position());
            if (!start.isContainer()
                && element != null
                && (defUse.resolve(element.index()) instanceof Expr.Int
                    || (earlier != null && !earlier.equals(start.position())))) {
              piecemeal.add(variable.declaration());
            }
          }
        }
      }
    }
    containers.keySet().removeAll(piecemeal);
  }

  /** Starts the task that was just put in the container, if that gathers tasks. */
  void stored(Tree container, Expr task, Span span) {
    Span position = startOf(container);
    if (position != null) {
      gathered.add(position);
      start(position, task, task, null, true, span);
    }
  }

  private @Nullable Span startOf(@Nullable Tree container) {
    return container instanceof Tree.Use use ? containers.get(use.local().declaration()) : null;
  }

  @Nullable Expr invoke(Tree.Invoke call) {
    String name = call.callee().method().name();
    List<Tree> arguments = call.arguments();
    Tree receiver = call.receiver();
    if (receiver == null) {
      if (name.equals("invokeAll") && elision.isOf(call, FORK_JOIN)) {
        return invokeAll(call, arguments, null);
      }
      return name.matches("runAsync|supplyAsync") && elision.isOf(call, COMPLETABLE)
          ? submit(call, null)
          : null;
    }
    if (elision.isOf(call, CONCURRENT + "Executor")) {
      return ofExecutor(call, name, receiver);
    }
    boolean isThread = elision.isOf(call, THREAD);
    if (arguments.isEmpty() && (isThread || elision.isOf(call, FUTURE))) {
      if (name.matches("fork|start")) {
        Expr task = elision.value(receiver);
        startOne(call, task, task, null);
        return isThread ? Values.NOTHING : task;
      } else if (name.matches("invoke|quietlyInvoke")) {
        return result(call, run(elision.value(receiver), call.span()));
      } else if (name.matches("join|quietlyJoin|get")) {
        return await(call, receiver);
      }
    }
    return ofContainer(call, name, receiver);
  }

  private @Nullable Expr ofExecutor(Tree.Invoke call, String name, Tree receiver) {
    return switch (name) {
      case "submit", "execute" -> submit(call, elision.value(receiver));
      case "invokeAll" -> {
        Expr executor = elision.value(receiver);
        call.arguments().stream().skip(1).forEach(elision::value);
        if (call.arguments().size() > 1) {
          elision.marks.add(new Concurrency.Timeout(elision.procedure(), call.callee().name()));
        }
        yield invokeAll(call, call.arguments().subList(0, 1), executor);
      }
      case "invoke" -> {
        elision.value(receiver);
        yield result(call, run(elision.value(call.arguments().get(0)), call.span()));
      }
      case "awaitTermination", "awaitQuiescence", "close" -> {
        waitFor(elision.value(receiver), call.span());
        call.arguments().forEach(elision::value);
        yield elision.unknown(call, List.of());
      }
      default -> null;
    };
  }

  /** {@code tasks.add(task)}, and {@code tasks.forEach} with a reference to a start or a wait. */
  private @Nullable Expr ofContainer(Tree.Invoke call, String name, Tree receiver) {
    if (call.arguments().size() != 1 || !elision.isOf(call, "java.lang.Iterable")) {
      return null;
    }
    Tree argument = call.arguments().get(0);
    if (name.equals("add") && startOf(receiver) != null) {
      Expr container = elision.value(receiver);
      Expr task = elision.value(argument);
      Expr added =
          elision.call("java.util.Collection", "add", List.of(container, task), call.span());
      stored(receiver, task, call.span());
      return added;
    }
    if (name.equals("forEach")
        && argument instanceof Tree.Allocate
        && refersToTasks(argument, "join|get")) {
      waitFor(elision.value(receiver), call.span());
      return Values.NOTHING;
    }
    return null;
  }

  private boolean refersToTasks(Tree function, String names) {
    return function.span().text().matches("(?s)[\\w.]+\\s*::\\s*(" + names + ")")
        && function.type() instanceof JType.ClassType consumer
        && consumer.arguments().size() == 1
        && elision.isA(consumer.arguments().get(0).erasure(), FUTURE);
  }

  private Expr submit(Tree.Invoke call, @Nullable Expr executor) {
    List<Expr> arguments = call.arguments().stream().map(elision::value).toList();
    boolean hasSecond = arguments.size() == 2;
    Expr handle =
        submit(call, arguments.get(0), executor == null && hasSecond ? arguments.get(1) : executor);
    // An executor's second argument is the result.
    if (executor != null && hasSecond && arguments.get(1).type().isReference()) {
      code.store(new Location.Member(handle, Concurrency.RESULT), arguments.get(1), call.span());
    }
    return handle;
  }

  Expr submit(Tree.Invoke call, Expr task, @Nullable Expr executor) {
    Type type = call.type().erasure();
    Expr handle =
        elision.isA(task.type(), FORK_JOIN) || type == Type.Primitive.VOID
            ? task
            : code.allocate(
                type.toString().equals(FUTURE) ? new Type.Named(CONCURRENT + "FutureTask") : type,
                call.span());
    startOne(call, task, handle, executor);
    return type == Type.Primitive.VOID ? Values.NOTHING : handle;
  }

  private void startOne(Tree.Invoke call, Expr task, Expr handle, @Nullable Expr executor) {
    Span position = call.callee().name();
    seen.add(new Seen(position, task, false));
    if (!gathered.contains(position)) {
      start(position, task, handle, executor, false, call.span());
    }
  }

  private Expr invokeAll(Tree.Invoke call, List<Tree> arguments, @Nullable Expr executor) {
    Span position = call.callee().name();
    List<Tree> listed = listed(arguments);
    if (listed != null) {
      List<Expr> tasks = listed.stream().map(elision::value).toList();
      tasks.forEach(task -> start(position, task, task, executor, false, call.span()));
      tasks.forEach(task -> waitFor(task, call.span()));
      return elision.unknown(call, tasks);
    }
    Expr container = elision.value(call.arguments().get(0));
    seen.add(new Seen(position, container, true));
    if (!gathered.contains(position)) {
      String cause =
          "the tasks in " + call.arguments().get(0).span().excerpt() + " are made elsewhere";
      elision.marks.add(new Concurrency.Unfollowed(elision.procedure(), position, false, cause));
      code.opaque(
          List.of(container),
          Type.Primitive.VOID,
          "the tasks of " + call.span().excerpt(),
          call.span());
    }
    waitFor(container, call.span());
    return elision.unknown(call, List.of(container));
  }

  /** The tasks, if the arguments name each: also as varargs, or in {@code List.of}. */
  private @Nullable List<Tree> listed(List<Tree> arguments) {
    if (arguments.size() != 1) {
      return arguments;
    }
    Tree only = arguments.get(0);
    if (only instanceof Tree.NewArray array
        && array.lengths().size() <= 1
        && !array.elements().isEmpty()) {
      return array.elements();
    }
    if (only instanceof Tree.Invoke list
        && list.callee().method().displayName().matches("List.of|Arrays.asList")
        && !list.callee().method().owner().isSource()) {
      return list.callee().method().isVarargs() ? listed(list.arguments()) : list.arguments();
    }
    return null;
  }

  private void start(
      Span position, Expr task, Expr handle, @Nullable Expr executor, boolean early, Span span) {
    List<Stmt> work =
        elision.recording(
            () -> {
              Expr result = run(task, span);
              code.store(
                  new Location.Member(handle, Concurrency.RESULT),
                  result.type().isReference() ? result : new Expr.Null(),
                  span);
            });
    elision.marks.add(
        new Concurrency.Start(elision.procedure(), position, work, handle, executor, early));
  }

  /** Calls the code of a task, by the kind of object that it is. */
  private Expr run(Expr task, Span span) {
    ClassSymbol exact = code.exactClass(task);
    Type type = exact != null ? exact.erasure() : task.type();
    if (KINDS.stream().filter(kind -> elision.isA(type, kind)).count() > 1) {
      return opaque(task, span);
    }
    for (String base : List.of("RecursiveAction", "RecursiveTask", "CountedCompleter")) {
      if (elision.isA(type, CONCURRENT + base)) {
        Expr typed = type.equals(task.type()) ? task : new Expr.Cast(task, type);
        return elision.call(CONCURRENT + base, "compute", List.of(typed), span);
      }
    }
    ClassSymbol thread = elision.isA(type, THREAD) ? elision.symbol(type) : null;
    if (thread != null && !overridesRun(thread)) {
      Expr target =
          code.load(new Location.Member(task, Field.SOURCE), new Type.Named(RUNNABLE), span);
      return exact == null && !elision.lowering.dispatch.table.subclasses(thread).isEmpty()
          ? opaque(task, span)
          : elision.call(RUNNABLE, "run", List.of(target), span);
    }
    if (elision.isA(type, CONCURRENT + "Callable")) {
      return elision.call(CONCURRENT + "Callable", "call", List.of(task), span);
    } else if (elision.isA(type, "java.util.function.Supplier")) {
      return elision.call("java.util.function.Supplier", "get", List.of(task), span);
    }
    return elision.isA(type, RUNNABLE)
        ? elision.call(RUNNABLE, "run", List.of(task), span)
        : opaque(task, span);
  }

  private boolean overridesRun(ClassSymbol thread) {
    return Members.implementation(
            thread, elision.lowering.dispatch.table.known(RUNNABLE).declared("run").get(0))
        .owner()
        .isSource();
  }

  private Expr opaque(Expr task, Span span) {
    return Objects.requireNonNull(
        code.opaque(List.of(task), Type.OBJECT, "a task whose class is not known", span));
  }

  private Expr await(Tree.Invoke call, Tree receiver) {
    if (receiver instanceof Tree.Invoke all
        && all.callee().method().name().equals("allOf")
        && elision.isOf(all, COMPLETABLE)) {
      Tree futures = all.arguments().get(0);
      List<Tree> listed = listed(all.arguments());
      Tree list =
          futures instanceof Tree.Invoke copy
                  && copy.callee().method().name().equals("toArray")
                  && !copy.callee().method().owner().isSource()
              ? Objects.requireNonNullElse(copy.receiver(), futures)
              : futures;
      (listed != null ? listed : List.of(list))
          .forEach(each -> waitFor(elision.value(each), call.span()));
      return new Expr.Null();
    }
    Expr handle = elision.value(receiver);
    Var result = waitFor(handle, call.span());
    // A future that other code has completed may hold anything.
    return elision.unknown(call, List.of(result));
  }

  Var waitFor(Expr handle, Span span) {
    return code.load(new Location.Member(handle, Concurrency.RESULT), Type.OBJECT, span);
  }

  private Expr result(Tree.Invoke call, Expr value) {
    Type type = call.type().erasure();
    if (type == Type.Primitive.VOID) {
      return Values.NOTHING;
    }
    return value.type().isReference() ? new Expr.Cast(value, type) : new Expr.Null();
  }
}
