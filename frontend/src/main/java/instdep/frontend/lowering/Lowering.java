package instdep.frontend.lowering;

import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Routine;
import instdep.model.Concurrency;
import instdep.model.Diagnostic;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The lowering of one procedure, and the parts that do the work. */
public final class Lowering {
  final Routine routine;
  final Dispatch dispatch;
  final Values values;
  final Conditions conditions;
  final CallLowering calls;
  final Steps steps;
  final LoopLowering loops;
  final Jumps jumps;

  /** What lowers parallel constructs to their serial elision, if that is asked for. */
  final @Nullable Elision elision;

  private final Code code;

  /** Asks for the serial elision of parallel work, and with {@code allStreams} of every stream. */
  public record Elide(boolean allStreams, TaskHelpers helpers) {}

  private Lowering(
      Routine routine, Dispatch dispatch, @Nullable Elide elide, @Nullable Elision survey) {
    this.routine = routine;
    this.dispatch = dispatch;
    code = new Code(new Labels(routine.labels()), routine.span());
    values = new Values(this, code);
    conditions = new Conditions(this, code);
    calls = new CallLowering(this, code, dispatch);
    steps = new Steps(this, code);
    loops = new LoopLowering(this, code);
    jumps = new Jumps(this, code);
    elision = elide == null ? null : new Elision(this, code, elide, survey);
  }

  /** A procedure, and the error if its code had to be replaced by an opaque statement. */
  public record Outcome(
      Procedure procedure,
      Optional<Diagnostic> failure,
      List<Concurrency.Mark> marks,
      List<Stmt> ownAccesses) {}

  /** Lowers a procedure. A failure costs only its own code. */
  public static Outcome lower(Routine routine, Dispatch dispatch) {
    return lower(routine, dispatch, null);
  }

  /** The same, with parallel constructs as their serial elision. */
  public static Outcome lower(Routine routine, Dispatch dispatch, @Nullable Elide elide) {
    try {
      Lowering lowering = new Lowering(routine, dispatch, elide, null);
      Procedure procedure = lowering.run();
      if (lowering.elision != null && lowering.elision.learnFrom(procedure)) {
        lowering = new Lowering(routine, dispatch, elide, lowering.elision);
        procedure = lowering.run();
      }
      return new Outcome(
          procedure,
          Optional.empty(),
          lowering.elision == null ? List.of() : lowering.elision.marks(),
          lowering.elision == null ? List.of() : lowering.elision.ownAccesses());
    } catch (RuntimeException e) {
      Span span = routine.span();
      String cause = "an internal error in reading " + routine.name();
      return new Outcome(
          new Lowering(routine.opaque(cause), dispatch, null, null).run(),
          Optional.of(
              new Diagnostic(
                  Diagnostic.Severity.ERROR,
                  span.file().path(),
                  span.line(),
                  span.column(),
                  cause + ", whose loops and calls are left out: " + e)),
          List.of(),
          List.of());
    }
  }

  private Procedure run() {
    ClassSymbol owner = routine.closure().type();
    List<Var> parameters = new ArrayList<>();
    for (Local local :
        routine.isStatic()
            ? routine.parameters()
            : Stream.concat(Stream.of(routine.closure().self()), routine.parameters().stream())
                .toList()) {
      Var parameter =
          code.variable(local, Objects.requireNonNullElse(local.declaration(), routine.span()));
      parameters.add(parameter);
      code.set(local, parameter);
    }
    if (routine.kind() == Procedure.Kind.CLASS_INITIALIZER) {
      calls.initializeParents(owner, routine.span());
    }
    steps.of(routine.body());
    return new Procedure(
        routine.id(),
        routine.name(),
        owner.erasure(),
        routine.kind(),
        routine.isStatic(),
        routine.isPrivate(),
        List.copyOf(parameters),
        routine.result().erasure(),
        code.statements(),
        code.variableCount(),
        routine.span());
  }
}
