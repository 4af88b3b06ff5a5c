package instdep.tracer.check;

import instdep.api.Analysis;
import instdep.api.Codebase;
import instdep.api.Dependence;
import instdep.api.Fork;
import instdep.api.Method;
import instdep.api.Operation;
import instdep.api.SourceRange;
import instdep.model.Span;
import instdep.tracer.run.Conflict;
import instdep.tracer.run.Observer;
import instdep.tracer.run.ProbePoint;
import instdep.tracer.run.RunNode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tests that each conflict lies inside a reported dependence. One on an object that the source's
 * side made is left out: what ties the two sides there is the handing over of the reference.
 */
final class DependenceCheck implements Observer {
  private static final Set<Operation.Kind> CODE =
      Set.of(
          Operation.Kind.CALL,
          Operation.Kind.HIDDEN_CALL,
          Operation.Kind.INITIALIZE,
          Operation.Kind.OPAQUE);

  /** A kind of conflict, by the numbers of its points; -1 stands for no call. */
  private record Key(
      int fork,
      boolean carried,
      Conflict.Kind kind,
      int source,
      int sourceCall,
      int sink,
      int sinkCall) {}

  private final Positions positions;
  private final Predicate<Method> analysed;
  private final Ledger ledger;
  private final Map<Method, List<Dependence>> byFork;
  private final Codebase codebase;

  /** The calls and the opaque code of each method. */
  private final Map<Method, Set<SourceRange>> code = new HashMap<>();

  private final Set<Key> seen = new HashSet<>();

  /** The dependences that hold a kind of conflict, where both their ends are accesses. */
  private final Map<Key, List<Dependence>> holders = new HashMap<>();

  private final RelationCheck relations;

  DependenceCheck(
      Analysis analysis,
      Predicate<Method> analysed,
      Positions positions,
      RelationCheck relations,
      Ledger ledger) {
    this.relations = relations;
    this.positions = positions;
    this.analysed = analysed;
    this.ledger = ledger;
    codebase = analysis.codebase();
    byFork =
        analysis.dependences().stream()
            .filter(d -> d.kind() != Dependence.Kind.CONTROL)
            .collect(Collectors.groupingBy(d -> d.fork().method()));
  }

  private int tested;

  int conflicts() {
    return tested;
  }

  @Override
  public void conflict(Conflict conflict) {
    Conflict.Side source = conflict.source();
    Conflict.Side sink = conflict.sink();
    boolean carried = conflict.isCarried();
    if (conflict.fresh() || (!carried && !areTwoStatements(conflict))) {
      return;
    }
    Key key =
        new Key(
            conflict.fork().point().id(),
            carried,
            conflict.kind(),
            source.access().id(),
            carried ? -1 : id(source.call()),
            sink.access().id(),
            carried ? -1 : id(sink.call()));
    if (seen.add(key)) {
      testFirst(key, conflict);
    }
    List<Dependence> holding = holders.get(key);
    if (holding != null && relations.wants(key)) {
      relations.test(key, conflict, holding);
    }
  }

  private static int id(@Nullable ProbePoint call) {
    return call == null ? -1 : call.id();
  }

  private void testFirst(Key key, Conflict conflict) {
    Conflict.Side source = conflict.source();
    Conflict.Side sink = conflict.sink();
    boolean carried = conflict.isCarried();
    if (!carried
        && source.call() == null
        && sink.call() == null
        && positions.shareLabel(source.access(), sink.access())) {
      return;
    }
    Span routine = conflict.fork().activation().point().span();
    List<Method> methods = positions.around(routine).stream().map(positions::method).toList();
    if (methods.stream().noneMatch(m -> m.range().end() == routine.end() && analysed.test(m))) {
      return;
    }
    tested++;
    List<Dependence> holding =
        methods.stream()
            .flatMap(method -> byFork.getOrDefault(method, List.of()).stream())
            .filter(d -> holds(d, conflict))
            .toList();
    if (!holding.isEmpty()
        && holding.stream().noneMatch(d -> isCode(d.source()) || isCode(d.sink()))) {
      holders.put(key, holding);
    }
    if (holding.isEmpty()) {
      String fork =
          carried
              ? "in a later iteration of the loop at line " + conflict.fork().point().span().line()
              : "from "
                  + Words.quote(step(source).span())
                  + " to "
                  + Words.quote(step(sink).span());
      ledger.refute(
          Report.Claim.DEPENDENCE,
          key,
          sink.access().span(),
          () ->
              "no reported dependence holds this conflict: "
                  + Words.describe(conflict)
                  + ", "
                  + fork);
    }
  }

  /** The call or access by which a side leaves the fork. */
  static ProbePoint step(Conflict.Side side) {
    return side.call() == null ? side.access() : side.call();
  }

  /** Whether the sides are two different things that the text of the fork's routine does. */
  private static boolean areTwoStatements(Conflict conflict) {
    RunNode activation = conflict.fork().activation();
    Predicate<Conflict.Side> written =
        side -> side.call() != null || side.scope().activation() == activation;
    return written.test(conflict.source())
        && written.test(conflict.sink())
        && !step(conflict.source()).equals(step(conflict.sink()));
  }

  private boolean holds(Dependence dependence, Conflict conflict) {
    Fork fork = dependence.fork();
    boolean sameFork =
        fork.isLoopCarried()
            ? conflict.isCarried() && fork.first().start() == conflict.fork().point().span().start()
            : !conflict.isCarried()
                && Positions.overlap(positions.span(fork.first()), step(conflict.source()).span())
                && Positions.overlap(positions.span(fork.second()), step(conflict.sink()).span());
    return sameFork
        && holds(dependence.source(), conflict.source())
        && holds(dependence.sink(), conflict.sink())
        && (dependence.kind().name().equals(conflict.kind().name())
            || isVague(dependence.source(), conflict.source())
            || isVague(dependence.sink(), conflict.sink()));
  }

  /** Whether the end is the access, or is opaque code or a call with the access inside. */
  private boolean holds(Dependence.Access end, Conflict.Side side) {
    Span span = positions.span(end.range());
    if (!isCode(end)) {
      return Positions.isAccess(side.access(), span);
    }
    boolean inside = Positions.overlap(span, side.access().span());
    for (RunNode scope = side.scope(); scope != null && !inside; scope = scope.parent()) {
      ProbePoint call = scope.call();
      // Java starts a routine unasked from somewhere in the routine below it.
      inside =
          call != null
              ? Positions.overlap(span, call.span())
              : scope.kind() == RunNode.Kind.ACTIVATION
                  && scope.parent() != null
                  && scope.parent().activation().point().span().contains(span);
    }
    return inside;
  }

  private boolean isCode(Dependence.Access end) {
    return code.computeIfAbsent(
            end.method(),
            method ->
                codebase.operations(method).stream()
                    .filter(operation -> CODE.contains(operation.kind()))
                    .map(Operation::range)
                    .collect(Collectors.toSet()))
        .contains(end.range());
  }

  /** Whether one end may stand for both reading and writing. */
  private boolean isVague(Dependence.Access end, Conflict.Side side) {
    return isCode(end) || side.access().kind() == ProbePoint.Kind.LIBRARY_CALL;
  }
}
