package instdep.tracer.check;

import instdep.api.Codebase;
import instdep.api.Method;
import instdep.api.SourceRange;
import instdep.api.internal.Internals;
import instdep.model.Label;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.SourceFile;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.tracer.run.ProbePoint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds the statements of the model that the points of a run stand for. */
final class Positions {
  /** A statement, and the procedure that holds it. */
  record Located(Procedure procedure, Stmt statement) {}

  private final Program program;
  private final Map<String, SourceFile> files = new HashMap<>();
  private final Map<String, Method> methods = new HashMap<>();
  private final Map<Span, List<Procedure>> enclosing = new HashMap<>();
  private final Map<Span, List<Located>> near = new HashMap<>();

  private final Map<List<Object>, List<Located>> chains = new HashMap<>();

  Positions(Codebase codebase) {
    program = Internals.program(codebase);
    program.files().forEach(file -> files.put(file.path(), file));
    codebase.methods().forEach(method -> methods.put(method.id(), method));
  }

  Span span(SourceRange range) {
    return new Span(
        Objects.requireNonNull(files.get(range.file().path())), range.start(), range.end());
  }

  Method method(Procedure procedure) {
    return Objects.requireNonNull(methods.get(procedure.id().key()));
  }

  static boolean overlap(Span a, Span b) {
    return a.file().equals(b.file()) && a.start() < b.end() && b.start() < a.end();
  }

  /** Whether the point is that call. No two calls end at one offset. */
  static boolean isCall(ProbePoint point, Span call) {
    return call.end() == point.span().end() && overlap(call, point.span());
  }

  /** Whether the point makes the access that the model places at the span. */
  static boolean isAccess(ProbePoint point, Span span) {
    Span own = point.span();
    if (point.kind() == ProbePoint.Kind.LIBRARY_CALL) {
      return span.contains(own) || (overlap(span, own) && span.end() == own.end());
    }
    // The point of a field's initializer is its whole declaration.
    return span.equals(own)
        || (own.contains(span) && ";,".indexOf(own.file().text().charAt(own.end() - 1)) >= 0);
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

  private Stream<Located> near(ProbePoint point) {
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
  List<Located> accesses(ProbePoint point, boolean write) {
    return near(point)
        .filter(
            at ->
                (write ? at.statement() instanceof Stmt.Store : at.statement() instanceof Stmt.Load)
                    && isAccess(point, at.statement().span()))
        .toList();
  }

  /** Whether two accesses have one label, and so belong to one instance. */
  boolean shareLabel(ProbePoint first, ProbePoint second) {
    return !Collections.disjoint(labels(first), labels(second));
  }

  private List<Label> labels(ProbePoint access) {
    return Stream.concat(accesses(access, false).stream(), accesses(access, true).stream())
        .map(at -> ((Stmt.Leaf) at.statement()).label())
        .toList();
  }

  /** The statements that bind the local which the point assigns. */
  List<Located> assignments(ProbePoint point) {
    return near(point)
        .filter(
            at ->
                at.statement() instanceof Stmt.Let let
                    && let.result().name().equals(point.name())
                    && point.span().contains(let.result().span()))
        .toList();
  }

  /**
   * The calls by which a call of the text reaches the target, innermost first; empty if it does
   * not. There are several where a {@code new} reaches an initializer or a second constructor.
   */
  List<Located> calls(ProbePoint point, Procedure target) {
    return chains.computeIfAbsent(
        List.of(point, target),
        unused ->
            chain(
                near(point)
                    .filter(
                        at ->
                            at.statement() instanceof Stmt.Call call
                                && isCall(point, call.span())
                                && (call.origin() == Stmt.Call.Origin.WRITTEN
                                    || (point.kind() == ProbePoint.Kind.CALL
                                        && call.origin() == Stmt.Call.Origin.HIDDEN)))
                    .toList(),
                target));
  }

  private List<Located> chain(List<Located> calls, Procedure target) {
    for (Located at : calls) {
      List<Procedure.Id> callees = ((Stmt.Call) at.statement()).targets();
      if (callees.contains(target.id())) {
        return List.of(at);
      }
      for (Procedure.Id callee : callees) {
        List<Located> deeper = chain(constructing(program.procedure(callee)), target);
        if (!deeper.isEmpty()) {
          return Stream.concat(deeper.stream(), Stream.of(at)).toList();
        }
      }
    }
    return List.of();
  }

  /** The calls by which a constructor has the rest of its object built. */
  private List<Located> constructing(Procedure procedure) {
    List<Located> found = new ArrayList<>();
    if (procedure.kind() == Procedure.Kind.CONSTRUCTOR) {
      Stmt.walk(
          procedure.body(),
          statement -> {
            if (statement instanceof Stmt.Call call
                && call.targets().size() == 1
                && !call.arguments().isEmpty()
                && call.arguments().get(0).equals(procedure.parameters().get(0))
                && program.procedure(call.targets().get(0)).kind() != Procedure.Kind.METHOD) {
              found.add(new Located(procedure, call));
            }
          });
    }
    return found;
  }

  /** Whether the model says that it does not understand the code at the point. */
  boolean isOpaque(ProbePoint point) {
    return near(point)
        .anyMatch(
            at ->
                at.statement() instanceof Stmt.Opaque
                    && at.statement().span().contains(point.span()));
  }
}
