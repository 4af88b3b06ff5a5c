package instdep.frontend.lowering;

import instdep.frontend.tree.Tree;
import instdep.model.Concurrency;
import instdep.model.Expr;
import instdep.model.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells the executors with one thread from others, and marks work that has no serial elision. */
final class ExecutorElision {
  private static final String CONCURRENT = "java.util.concurrent.";

  private final Elision elision;

  ExecutorElision(Elision elision) {
    this.elision = elision;
  }

  /** A new executor that runs one task at a time; null if the call is not seen to make one. */
  @Nullable Expr singleThreaded(Tree.Callee callee, List<Tree> arguments, Span span) {
    String owner = callee.method().owner().name();
    String name = callee.method().name();
    boolean isSingle =
        owner.equals(CONCURRENT + "Executors")
            ? name.startsWith("newSingle")
                || (name.matches("new(Fixed|Scheduled)ThreadPool") && isOne(arguments.get(0)))
            : owner.equals(CONCURRENT + "ThreadPoolExecutor")
                && name.equals("<init>")
                && isOne(arguments.get(1));
    if (!isSingle) {
      return null;
    }
    arguments.forEach(elision::value);
    return elision.code.allocate(Concurrency.SINGLE_THREAD, span);
  }

  private static boolean isOne(Tree size) {
    return size instanceof Tree.Constant constant
        && constant.value() instanceof Number number
        && number.intValue() == 1;
  }

  /** Notes a call that starts tasks which are not followed. It stays an ordinary call. */
  void noteUnfollowed(Tree.Invoke call) {
    String name = call.callee().method().name();
    if ((name.equals("submit") && elision.isOf(call, CONCURRENT + "CompletionService"))
        || (name.equals("invokeAny") && elision.isOf(call, CONCURRENT + "Executor"))
        || (name.startsWith("schedule") && elision.isOf(call, CONCURRENT + "Executor"))
        || (name.equals("parallelPrefix") && elision.isOf(call, "java.util.Arrays"))) {
      elision.marks.add(
          new Concurrency.Unfollowed(
              elision.procedure(),
              call.callee().name(),
              false,
              "the tasks of " + call.callee().method().displayName() + " are not followed"));
    }
  }
}
