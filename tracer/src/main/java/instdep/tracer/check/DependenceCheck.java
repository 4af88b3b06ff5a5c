package instdep.tracer.check;

import instdep.dependence.result.Dependence;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.tracer.run.Conflict;
import instdep.tracer.run.Observer;
import instdep.tracer.run.ProbePoint;
import instdep.tracer.run.RunNode;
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
  private record Key(
      ProbePoint fork,
      boolean carried,
      Conflict.Kind kind,
      ProbePoint source,
      @Nullable ProbePoint sourceCall,
      ProbePoint sink,
      @Nullable ProbePoint sinkCall) {}

  private final Positions positions;
  private final Predicate<Procedure> analysed;
  private final Ledger ledger;
  private final Map<Procedure, List<Dependence>> byFork;
  private final Set<Key> seen = new HashSet<>();

  DependenceCheck(
      List<Dependence> dependences,
      Predicate<Procedure> analysed,
      Positions positions,
      Ledger ledger) {
    this.positions = positions;
    this.analysed = analysed;
    this.ledger = ledger;
    byFork =
        dependences.stream()
            .filter(d -> d.kind() != Dependence.Kind.CONTROL)
            .collect(Collectors.groupingBy(d -> d.fork().procedure()));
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
            conflict.fork().point(),
            carried,
            conflict.kind(),
            source.access(),
            carried ? null : source.call(),
            sink.access(),
            carried ? null : sink.call());
    if (!seen.add(key)
        || (!carried
            && source.call() == null
            && sink.call() == null
            && positions.shareLabel(source.access(), sink.access()))) {
      return;
    }
    Span routine = conflict.fork().activation().point().span();
    List<Procedure> procedures = positions.around(routine);
    if (procedures.stream().noneMatch(p -> p.span().end() == routine.end() && analysed.test(p))) {
      return;
    }
    tested++;
    if (procedures.stream()
        .flatMap(p -> byFork.getOrDefault(p, List.of()).stream())
        .noneMatch(d -> holds(d, conflict))) {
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

  private static boolean holds(Dependence dependence, Conflict conflict) {
    boolean sameFork;
    if (dependence.fork() instanceof Dependence.Sequenced fork) {
      sameFork =
          !conflict.isCarried()
              && Positions.overlap(fork.first().span(), step(conflict.source()).span())
              && Positions.overlap(fork.second().span(), step(conflict.sink()).span());
    } else {
      sameFork =
          conflict.isCarried()
              && ((Dependence.Carried) dependence.fork()).loop().span().start()
                  == conflict.fork().point().span().start();
    }
    return sameFork
        && holds(dependence.source(), conflict.source())
        && holds(dependence.sink(), conflict.sink())
        && (dependence.kind().name().equals(conflict.kind().name())
            || isVague(dependence.source(), conflict.source())
            || isVague(dependence.sink(), conflict.sink()));
  }

  /** Whether the end is the access, or is opaque code or a call with the access inside. */
  private static boolean holds(Dependence.End end, Conflict.Side side) {
    if (!isCode(end)) {
      return Positions.isAccess(side.access(), end.span());
    }
    boolean inside = Positions.overlap(end.statement().span(), side.access().span());
    for (RunNode scope = side.scope(); scope != null && !inside; scope = scope.parent()) {
      ProbePoint call = scope.call();
      // Java starts a routine unasked from somewhere in the routine below it.
      inside =
          call != null
              ? Positions.overlap(end.statement().span(), call.span())
              : scope.kind() == RunNode.Kind.ACTIVATION
                  && scope.parent() != null
                  && scope.parent().activation().point().span().contains(end.statement().span());
    }
    return inside;
  }

  private static boolean isCode(Dependence.End end) {
    return end.statement() instanceof Stmt.Call || end.statement() instanceof Stmt.Opaque;
  }

  /** Whether one end may stand for both reading and writing. */
  private static boolean isVague(Dependence.End end, Conflict.Side side) {
    return isCode(end) || side.access().kind() == ProbePoint.Kind.LIBRARY_CALL;
  }
}
