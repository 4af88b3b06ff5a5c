package instdep.tracer.check;

import instdep.api.Analysis;
import instdep.api.Codebase;
import instdep.api.Dependence;
import instdep.api.Method;
import instdep.api.Operation;
import instdep.api.Site;
import instdep.api.SourceRange;
import instdep.api.Verdict;
import instdep.api.Witness;
import instdep.api.internal.Internals;
import instdep.model.Program;
import instdep.model.Span;
import instdep.model.derived.CallGraph;
import instdep.tracer.run.Conflict;
import instdep.tracer.run.Observer;
import instdep.tracer.run.ProbePoint;
import instdep.tracer.run.RunNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Looks in a run for the witnesses of the {@code sequential} sites: the two control words, from one
 * activation of the method in which they start, touching one cell. If the run is the only one that
 * the program has, a witness that is not in it is false.
 *
 * <p>Of a witness on a local, it only asks that the local carries a value between some two
 * iterations. A witness is passed over if the probes cannot show it: one on a decision, on a last
 * value or a call's result, in a class initializer, or with a call of a library or a method
 * reference on the way.
 */
public final class WitnessReplay implements Observer {
  /** One of the two instances of a witness. */
  private record End(Replay replay, Span access, boolean write, Witness.Instance instance) {}

  /** A local that is said to carry a value between iterations of the loop. */
  private record Carrier(Replay replay, Span loop, String name) {}

  /** A cell that a source touched, and the activation where its word started. */
  private record Touch(RunNode root, @Nullable Object object, Object key) {
    boolean isSameAs(Touch other) {
      return root == other.root && object == other.object && key.equals(other.key);
    }
  }

  /** What the run has shown of one witness. */
  private static final class Replay {
    final Site site;
    final Witness witness;
    final List<Touch> sources = new ArrayList<>();
    boolean sinkRan;
    boolean found;

    Replay(Site site, Witness witness) {
      this.site = site;
      this.witness = witness;
    }
  }

  private final Codebase codebase;
  private final Positions positions;
  private final Words words;
  private final List<Replay> replays = new ArrayList<>();
  private final List<End> sources = new ArrayList<>();
  private final List<End> sinks = new ArrayList<>();
  private final List<Carrier> locals = new ArrayList<>();
  private final Map<ProbePoint, Boolean> watched = new HashMap<>();
  private int passedOver;

  public WitnessReplay(Analysis analysis) {
    codebase = analysis.codebase();
    positions = new Positions(codebase);
    words = new Words(codebase, positions);
    Set<String> reached = reached(Internals.program(codebase));
    for (Site site : analysis.sites()) {
      if (site.verdict() == Verdict.SEQUENTIAL && reached.contains(site.method().id())) {
        site.dependences().forEach(each -> each.witness().ifPresent(it -> add(site, each, it)));
      }
    }
  }

  /** A method that no root reaches is judged as a root itself, so no run has its witnesses. */
  private static Set<String> reached(Program program) {
    return CallGraph.byHierarchy(program)
        .reachedFrom(program.procedures().stream().filter(program::isRoot).toList(), call -> true)
        .stream()
        .map(procedure -> procedure.id().key())
        .collect(Collectors.toSet());
  }

  private void add(Site site, Dependence dependence, Witness witness) {
    Dependence.Kind kind = dependence.kind();
    if (isCarriedByLocal(site, dependence)) {
      Replay replay = new Replay(site, witness);
      replays.add(replay);
      locals.add(new Carrier(replay, positions.span(site.position()), dependence.storage()));
      return;
    }
    if (kind == Dependence.Kind.CONTROL
        || !isVisible(dependence.source(), witness.source())
        || !isVisible(dependence.sink(), witness.sink())) {
      passedOver++;
      return;
    }
    Replay replay = new Replay(site, witness);
    replays.add(replay);
    Span source = positions.span(dependence.source().range());
    Span sink = positions.span(dependence.sink().range());
    sources.add(new End(replay, source, kind != Dependence.Kind.ANTI, witness.source()));
    sinks.add(new End(replay, sink, kind != Dependence.Kind.FLOW, witness.sink()));
  }

  private boolean isCarriedByLocal(Site site, Dependence dependence) {
    SourceRange read = dependence.sink().range();
    return dependence.kind() == Dependence.Kind.FLOW
        && dependence.fork().isLoopCarried()
        && dependence.fork().first().start() == site.position().start()
        && site.position().contains(read)
        && read.text().equals(dependence.storage())
        && codebase.operations(site.method()).stream()
            .noneMatch(operation -> operation.range().equals(read));
  }

  @Override
  public void carried(Conflict conflict) {
    for (Carrier local : locals) {
      Span loop = conflict.fork().point().span();
      if (local.name().equals(conflict.key().toString())
          && loop.start() == local.loop().start()
          && loop.file().equals(local.loop().file())) {
        local.replay().found = true;
      }
    }
  }

  private boolean isVisible(Dependence.Access access, Witness.Instance instance) {
    List<Witness.Frame> frames = instance.frames();
    // Only an access of the text ends in a name or a bracket and is itself a read or write.
    return !access.range().text().endsWith(")")
        && codebase.operations(access.method()).stream()
            .filter(operation -> operation.range().equals(access.range()))
            .anyMatch(
                operation ->
                    operation
                            .field()
                            .filter(field -> !field.isHidden() && !field.isFinal())
                            .isPresent()
                        || operation.container().filter(type -> type.endsWith("[]")).isPresent())
        && frames.stream().allMatch(frame -> frame.method().kind() != Method.Kind.CLASS_INITIALIZER)
        && frames.subList(0, frames.size() - 1).stream().allMatch(this::makesWrittenCall);
  }

  private boolean makesWrittenCall(Witness.Frame frame) {
    // A method reference makes its call where no probe can stand.
    return !frame.position().text().matches("(?s).*::\\s*\\w+")
        && codebase.operations(frame.method()).stream()
            .anyMatch(
                operation ->
                    operation.kind() == Operation.Kind.CALL
                        && operation.range().equals(frame.position()));
  }

  @Override
  public void accessed(
      ProbePoint access, RunNode scope, @Nullable Object object, Object key, boolean write) {
    if (!watched.computeIfAbsent(
        access, unused -> makesAny(access, sources) || makesAny(access, sinks))) {
      return;
    }
    for (End sink : sinks) {
      RunNode root = rootOf(sink, access, scope, write);
      if (root != null) {
        Touch touch = new Touch(root, object, key);
        sink.replay().sinkRan = true;
        sink.replay().found = sink.replay().sources.stream().anyMatch(touch::isSameAs);
      }
    }
    for (End source : sources) {
      RunNode root = rootOf(source, access, scope, write);
      if (root != null) {
        source.replay().sources.add(new Touch(root, object, key));
      }
    }
  }

  private static boolean makesAny(ProbePoint access, List<End> ends) {
    return ends.stream().anyMatch(end -> Positions.isAccess(access, end.access()));
  }

  /** The activation from which the access has the end's word; null if it is not that instance. */
  private @Nullable RunNode rootOf(End end, ProbePoint access, RunNode scope, boolean write) {
    if (end.replay().found || end.write() != write || !Positions.isAccess(access, end.access())) {
      return null;
    }
    List<Witness.Frame> frames = end.instance().frames();
    String wanted = end.instance().word();
    String letters = wanted.substring(wanted.indexOf(':') + 1);
    Span first = positions.span(frames.get(0).method().range());
    return positions.accesses(access, write).stream()
        .flatMap(at -> words.spell(at, scope, frames.size()).stream())
        .filter(word -> word.text().endsWith(":" + letters))
        .map(Words.Word::root)
        .filter(root -> Positions.overlap(root.point().span(), first))
        .findFirst()
        .orElse(null);
  }

  /** How many witnesses the run had. */
  public long found() {
    return replays.stream().filter(replay -> replay.found).count();
  }

  /** How many witnesses the probes cannot show. */
  public int passedOver() {
    return passedOver;
  }

  /** Each witness that the run did not have, in words. */
  public List<String> missing() {
    return replays.stream()
        .filter(replay -> !replay.found)
        .map(
            replay ->
                replay.site
                    + ", by "
                    + replay.witness.source()
                    + " and "
                    + replay.witness.sink()
                    + " at "
                    + replay.witness.address()
                    + ", but "
                    + why(replay))
        .toList();
  }

  private String why(Replay replay) {
    if (locals.stream().anyMatch(local -> local.replay() == replay)) {
      return "no iteration read what an earlier one left there";
    } else if (replay.sources.isEmpty()) {
      return "the first never ran";
    }
    return replay.sinkRan ? "they touch different cells" : "the second never ran";
  }
}
