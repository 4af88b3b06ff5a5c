package instdep.tracer.check;

import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.tracer.run.Point;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the statements of the model that the points of a run stand for. */
final class Positions {
  /** A statement, and the procedure that holds it. */
  record Located(Procedure procedure, Stmt statement) {}

  private final Program program;
  private final Map<Span, List<Procedure>> enclosing = new HashMap<>();
  private final Map<Span, List<Located>> near = new HashMap<>();

  Positions(Program program) {
    this.program = program;
  }

  static boolean overlap(Span a, Span b) {
    return a.file().equals(b.file()) && a.start() < b.end() && b.start() < a.end();
  }

  /** Whether the point is that call. No two calls end at one offset. */
  static boolean isCall(Point point, Stmt.Call call) {
    return call.span().end() == point.span().end() && overlap(call.span(), point.span());
  }

  /** Whether the point makes the access that the model places at the span. */
  static boolean isAccess(Point point, Span span) {
    boolean exact =
        point.kind() != Point.Kind.LIBRARY_CALL
            && !point.span().text().endsWith(";")
            && !point.span().text().endsWith(",");
    return exact ? span.equals(point.span()) : overlap(span, point.span());
  }

  /** The procedures whose text holds some of the span. */
  List<Procedure> around(Span span) {
    return enclosing.computeIfAbsent(
        span,
        unused ->
            program.procedures().stream()
                .filter(p -> overlap(p.span(), span) || isInitializer(p, span))
                .toList());
  }

  /** An initializer is made of pieces that may lie anywhere in its class. */
  private static boolean isInitializer(Procedure procedure, Span span) {
    return procedure.span().file().equals(span.file())
        && (procedure.kind() == Procedure.Kind.CLASS_INITIALIZER
            || procedure.kind() == Procedure.Kind.INSTANCE_INITIALIZER);
  }

  private Stream<Located> near(Point point) {
    return near
        .computeIfAbsent(
            point.span(),
            span -> {
              List<Located> found = new ArrayList<>();
              for (Procedure procedure : around(span)) {
                Stmt.walk(
                    procedure.body(),
                    statement -> {
                      if (statement instanceof Stmt.Leaf && overlap(statement.span(), span)) {
                        found.add(new Located(procedure, statement));
                      }
                    });
              }
              return found;
            })
        .stream();
  }

  /** The loads or stores of an access. */
  List<Located> accesses(Point point, boolean write) {
    return near(point)
        .filter(
            at ->
                (write ? at.statement() instanceof Stmt.Store : at.statement() instanceof Stmt.Load)
                    && isAccess(point, at.statement().span()))
        .toList();
  }

  /** The statements that bind the local which the point assigns. */
  List<Located> assignments(Point point) {
    return near(point)
        .filter(
            at ->
                at.statement() instanceof Stmt.Let let
                    && let.result().name().equals(point.name())
                    && point.span().contains(let.result().span()))
        .toList();
  }

  /** The call of the text, if it has the target. */
  Optional<Located> call(Point point, Procedure target) {
    return near(point)
        .filter(
            at ->
                at.statement() instanceof Stmt.Call call
                    && call.origin() == Stmt.Call.Origin.WRITTEN
                    && isCall(point, call)
                    && call.targets().contains(target.id()))
        .findFirst();
  }

  /** Whether the model says that it does not understand the code at the point. */
  boolean isOpaque(Point point) {
    return near(point)
        .anyMatch(
            at ->
                at.statement() instanceof Stmt.Opaque
                    && at.statement().span().contains(point.span()));
  }
}
