package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.CallableDeclaration;
import com.github.javaparser.ast.stmt.TryStmt;
import instdep.api.Method;
import instdep.api.Operation;
import instdep.api.SourceRange;
import instdep.model.Expr;
import instdep.model.Hierarchy;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.derived.ThrownExceptions;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Keeps exceptions precise. When a task throws, later ones may have run, so a region is refused if
 * a {@code catch} or {@code finally} around it, in any caller, can read what the work writes and is
 * meant for an exception of the work: one that the work throws explicitly, or that the handler
 * names.
 */
final class ExceptionHandlers {
  private final ParallelRegion region;
  private final MethodFacts facts;
  private final ReachableCode work;

  private ExceptionHandlers(ParallelRegion region, ReachableCode work) {
    this.region = region;
    this.work = work;
    facts = region.facts;
  }

  /** Refuses, or returns a remark for the user if only a catch-all can see how far the work got. */
  static Optional<String> check(ParallelRegion region, ReachableCode work) {
    return new ExceptionHandlers(region, work).check();
  }

  private Optional<String> check() {
    List<Stmt> code =
        new ArrayList<>(
            facts.statements(region.method).stream()
                .filter(s -> region.file.start(region.first()) <= s.span().start())
                .filter(s -> s.span().end() <= region.file.end(region.last()))
                .toList());
    Set<Span> unseen = new HashSet<>(localWrites(region.method));
    for (Method method : work.methods()) {
      code.addAll(facts.statements(method));
      unseen.addAll(localWrites(method));
    }
    List<Operation> writes =
        work.all().stream()
            .filter(op -> op.kind() == Operation.Kind.WRITE || op.kind() == Operation.Kind.OPAQUE)
            .filter(op -> !unseen.contains(facts.span(op.range())))
            .toList();
    if (writes.isEmpty()) {
      return Optional.empty();
    }
    ThrownExceptions thrown = new ThrownExceptions(code, facts.program().hierarchy());
    boolean declaresChecked =
        !(Trees.member(region.first()) instanceof CallableDeclaration<?> callable)
            || region.method.kind() == Method.Kind.LAMBDA
            || callable.getThrownExceptions().isNonEmpty();
    ReachableCode progress = new ReachableCode(writes, Set.of(), writes);
    List<CallerIndex.Call> calls =
        new ArrayList<>(List.of(new CallerIndex.Call(region.method, work.own().get(0).range())));
    calls.addAll(facts.callers().leadingTo(region.method));
    String remark = null;
    for (CallerIndex.Call call : calls) {
      for (Stmt.Try attempt : around(call)) {
        for (Stmt.Try.Handler handler : attempt.handlers()) {
          boolean isMeant =
              handler.caught().stream().anyMatch(type -> thrown.isMeant(type, declaresChecked));
          boolean isCatchAll = handler.caught().stream().anyMatch(ThrownExceptions::isCatchAll);
          if ((isMeant || (isCatchAll && remark == null))
              && sees(call, attempt, handler, progress)) {
            String name = describe(call.caller(), attempt, handler);
            Refusal.unless(!isMeant, name + " can see how far the work got");
            remark = "if it throws, " + name + " may see work done out of turn";
          }
        }
      }
    }
    return Optional.ofNullable(remark);
  }

  private List<Stmt.Try> around(CallerIndex.Call call) {
    Span span = facts.span(call.range());
    List<Stmt.Try> found = new ArrayList<>();
    for (Stmt statement : facts.statements(call.caller())) {
      if (statement instanceof Stmt.Try attempt && attempt.span().contains(span)) {
        boolean[] guards = {false};
        Stmt.walk(attempt.body(), inner -> guards[0] |= inner.span().contains(span));
        if (guards[0]) {
          found.add(attempt);
        }
      }
    }
    return found;
  }

  private static String describe(Method method, Stmt.Try attempt, Stmt.Try.Handler handler) {
    return (handler.rethrows() ? "the finally" : "the catch")
        + " of the try at line "
        + attempt.span().line()
        + " in "
        + method.name();
  }

  /** Whether code that runs because of the handler may read what the work writes. */
  private boolean sees(
      CallerIndex.Call call, Stmt.Try attempt, Stmt.Try.Handler handler, ReachableCode progress) {
    Method method = call.caller();
    JavaFile file = facts.file(call.range());
    TryStmt syntax = file.at(attempt.span(), TryStmt.class).orElse(null);
    if (syntax == null) {
      return true;
    }
    Predicate<SourceRange> runs;
    if (handler.rethrows() && syntax.getFinallyBlock().flatMap(Trees::escape).isEmpty()) {
      runs = range -> file.covers(syntax, range) && !file.covers(syntax.getTryBlock(), range);
    } else if (isMain(method)) {
      int from = isInLoop(syntax) ? 0 : file.end(syntax.getTryBlock());
      runs = range -> range.start() >= from;
    } else {
      // The program goes on, perhaps in callers that are not in the sources.
      return true;
    }
    List<Operation> own =
        facts.operations(method).stream()
            .filter(op -> runs.test(op.range()))
            .filter(
                op -> op.container().filter(type -> isThrowable(new Type.Named(type))).isEmpty())
            .toList();
    ReachableCode after = facts.work(method, own);
    List<Stmt> statements = new ArrayList<>();
    own.forEach(
        op ->
            facts.statements(method).stream()
                .filter(s -> s.span().equals(facts.span(op.range())))
                .forEach(statements::add));
    after.methods().forEach(callee -> statements.addAll(facts.statements(callee)));
    return after.mayRead(progress)
        || statements.stream().anyMatch(s -> s instanceof Stmt.Opaque && handsOutObjects(s));
  }

  private boolean isMain(Method method) {
    return method.isStatic()
        && method.name().endsWith(".main")
        && facts.callers().leadingTo(method).isEmpty();
  }

  private static boolean isInLoop(Node node) {
    return node.getParentNode().filter(p -> Trees.isLoop(p) || isInLoop(p)).isPresent();
  }

  private boolean handsOutObjects(Stmt opaque) {
    return opaque.operands().stream()
        .map(Expr::type)
        .anyMatch(type -> type.isReference() && !type.equals(Type.STRING) && !isThrowable(type));
  }

  private boolean isThrowable(Type type) {
    Hierarchy classes = facts.program().hierarchy();
    // What is unresolved may be a subtype of anything.
    return classes.maybeSubtype(type, new Type.Named("java.lang.Throwable"))
        && !classes.maybeSubtype(type, Type.STRING);
  }

  /**
   * The stores that an exception takes with it: a constructor's to its own object, and those to an
   * object that the method made and gives to no one before it returns.
   */
  private List<Span> localWrites(Method method) {
    Procedure procedure = facts.procedure(method);
    List<Stmt> statements = facts.statements(method);
    List<Span> spans = new ArrayList<>();
    if (statements.stream().anyMatch(Stmt.Try.class::isInstance)) {
      return spans;
    }
    Set<Expr> local = new HashSet<>();
    if (method.kind() == Method.Kind.CONSTRUCTOR && !method.equals(region.method)) {
      local.add(procedure.parameters().get(0));
    }
    for (Stmt statement : statements) {
      if (statement instanceof Stmt.NewArray || statement instanceof Stmt.New) {
        Set<Expr> names = new HashSet<>();
        names.add(((Stmt.Leaf) statement).result());
        for (Stmt other : statements) {
          if (other instanceof Stmt.Let let && names.contains(let.value())) {
            names.add(let.result());
          }
        }
        if (statements.stream().noneMatch(other -> publishes(other, names))) {
          local.addAll(names);
        }
      }
    }
    for (Stmt statement : statements) {
      if (statement instanceof Stmt.Store store
          && !(store.location() instanceof Location.Static)
          && local.contains(store.location().operands().get(0))) {
        spans.add(store.span());
      }
    }
    return spans;
  }

  private static boolean publishes(Stmt statement, Set<Expr> names) {
    List<Expr> values =
        statement instanceof Stmt.Store store
            ? List.of(store.value())
            : statement instanceof Stmt.Load
                    || statement instanceof Stmt.Return
                    || (statement instanceof Stmt.Throw thrown
                        && names.contains(thrown.exception()))
                    || (statement instanceof Stmt.Let let && names.contains(let.value()))
                ? List.of()
                : statement.operands();
    boolean[] found = {false};
    values.stream()
        .filter(value -> value.type().isReference())
        .forEach(value -> value.forEachVar(variable -> found[0] |= names.contains(variable)));
    return found[0];
  }
}
