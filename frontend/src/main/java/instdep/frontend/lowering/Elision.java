package instdep.frontend.lowering;

import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Tree;
import instdep.model.Concurrency;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the parallel constructs of one procedure to their serial elision, and marks them.
 *
 * <p>What a call stands for can depend on later code, as when a stream is made parallel further
 * down. So a procedure with such constructs is lowered twice, and the first run only learns.
 */
final class Elision {
  final Lowering lowering;
  final Code code;
  final List<Concurrency.Mark> marks = new ArrayList<>();

  /** How many branches and loops of the source are open. */
  int depth;

  private final List<Span> sections = new ArrayList<>();
  private final TaskHelpers helpers;
  private final StreamElision streams;
  private final TaskElision tasks;
  private final LockElision locks;
  private final ExecutorElision executors = new ExecutorElision(this);

  /** {@code survey} is the first run, or null if this is it. */
  Elision(Lowering lowering, Code code, Lowering.Elide elide, @Nullable Elision survey) {
    this.lowering = lowering;
    this.code = code;
    helpers = elide.helpers();
    streams = new StreamElision(this, elide.allStreams(), survey == null ? null : survey.streams);
    tasks = new TaskElision(this, survey == null ? null : survey.tasks);
    locks = new LockElision(this, survey == null ? null : survey.locks);
  }

  /** Ends the first run, and tells whether there must be a second. */
  boolean learnFrom(Procedure procedure) {
    tasks.findContainers(procedure);
    return streams.isUsed() || tasks.isUsed() || locks.isUsed();
  }

  List<Concurrency.Mark> marks() {
    marks.addAll(streams.unfollowed());
    return List.copyOf(marks);
  }

  /** The value of a call that stands for a parallel construct; null if it is an ordinary one. */
  @Nullable Expr invoke(Tree.Invoke call) {
    if (call.callee().method().owner().isSource()) {
      return helpers
          .of(call.callee().method().id())
          .map(helper -> through(helper, call))
          .orElse(null);
    }
    executors.noteUnfollowed(call);
    Expr value = streams.invoke(call);
    value =
        value != null
            ? value
            : executors.singleThreaded(call.callee(), call.arguments(), call.span());
    value = value != null ? value : tasks.invoke(call);
    value = value != null ? value : locks.invoke(call);
    return value != null ? value : new KeyedValues(this, code).invoke(call);
  }

  /** The same for a {@code new}. */
  @Nullable Expr construct(Tree.Construct creation) {
    return creation.self() != null
        ? null
        : executors.singleThreaded(creation.callee(), creation.arguments(), creation.span());
  }

  /** Lowers the {@code return} of a stream, and tells whether it is one. */
  boolean returns(Tree result, Span span) {
    return streams.returns(result, span);
  }

  /** Emits the steps of a library method. */
  Expr libraryCall(CallLowering.Site site, Supplier<Expr> steps) {
    List<Expr> value = new ArrayList<>();
    locks.noteAccesses(site, recording(() -> value.add(steps.get())));
    return value.get(0);
  }

  List<Stmt> ownAccesses() {
    return locks.ownAccesses;
  }

  private Expr through(TaskHelpers.Helper helper, Tree.Invoke call) {
    List<Expr> arguments = call.arguments().stream().map(this::value).toList();
    if (helper instanceof TaskHelpers.Submit submit) {
      Field pool = submit.pool();
      Expr executor =
          submit.executor() >= 0
              ? arguments.get(submit.executor())
              : pool == null
                  ? null
                  : code.load(new Location.Static(pool), pool.type(), call.span());
      return tasks.submit(call, arguments.get(submit.task()), executor);
    } else if (helper instanceof TaskHelpers.WaitForAll all) {
      tasks.waitFor(arguments.get(all.futures()), call.span());
    } else if (helper instanceof TaskHelpers.ParallelFor loop) {
      new StreamLoop(this, call.callee().name(), Concurrency.Mode.PARALLEL)
          .forEachIndex(
              arguments.get(loop.from()),
              arguments.get(loop.to()),
              arguments.get(loop.body()),
              call.span());
    }
    return unknown(call, List.of());
  }

  /** Hears that a value has been stored in an element of an array. */
  void stored(Tree array, Expr value, Span span) {
    tasks.stored(array, value, span);
  }

  /** Hears that a local has been given a value. */
  void assigned(Local local, Expr value) {
    streams.assigned(local, value);
  }

  /** What {@code synchronized} takes. For a {@code Lock} that is not what {@code lock} does. */
  Expr intrinsicMonitor(Expr object, Span span) {
    return isA(object.type(), "java.util.concurrent.locks.Lock")
        ? code.load(new Location.Member(object, Field.SOURCE), Type.OBJECT, span)
        : object;
  }

  /** Hears that a monitor has been taken. */
  void locked(Expr monitor, Span span) {
    sections.add(span);
    code.load(new Location.Member(monitor, Concurrency.MONITOR), Concurrency.MONITOR.type(), span);
  }

  /** Whether the procedure holds a monitor or a lock at the span. */
  boolean isLocked(Span span) {
    return sections.stream().anyMatch(section -> section.contains(span));
  }

  Procedure.Id procedure() {
    return lowering.routine.id();
  }

  Expr value(Tree tree) {
    return code.stable(lowering.values.of(tree), tree.span());
  }

  /** Whether the type is the named class, or extends it. */
  boolean isA(Type type, String className) {
    ClassSymbol sub = symbol(type);
    return sub != null && sub.isSubclassOf(lowering.dispatch.table.known(className));
  }

  @Nullable ClassSymbol symbol(Type type) {
    return type instanceof Type.Named named ? lowering.dispatch.table.find(named.name()) : null;
  }

  /** Whether the class that declares the called method is the named one, or extends it. */
  boolean isOf(Tree.Invoke call, String className) {
    return isA(call.callee().method().owner().erasure(), className);
  }

  /** Emits a virtual call, and returns its value. */
  Expr call(String owner, String method, List<Expr> operands, Span span) {
    Expr value =
        new LibraryEmitter(lowering, code, span, 0, false)
            .call(new Type.Named(owner), method, operands);
    return value == null ? Values.NOTHING : value;
  }

  /** Runs some lowering, and returns the statements that it has appended. */
  List<Stmt> recording(Runnable work) {
    Code.Arm arm = code.aside(work);
    code.splice(arm);
    return List.copyOf(arm.body());
  }

  /** The value of a call whose result is made from the operands in a way that is not followed. */
  Expr unknown(Tree.Invoke call, List<Expr> operands) {
    Type type = call.type().erasure();
    return type == Type.Primitive.VOID
        ? Values.NOTHING
        : code.let(new Expr.Unknown(operands, type), call.span());
  }
}
