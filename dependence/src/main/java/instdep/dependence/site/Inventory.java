package instdep.dependence.site;

import instdep.dependence.cascade.Analyses;
import instdep.dependence.cascade.Cascade;
import instdep.dependence.cascade.Junction;
import instdep.dependence.cascade.Question;
import instdep.dependence.cascade.Strand;
import instdep.dependence.cascade.Witnesses;
import instdep.dependence.footprint.Access;
import instdep.dependence.footprint.Collector;
import instdep.dependence.footprint.Origin;
import instdep.dependence.footprint.Traits;
import instdep.dependence.result.Dependence;
import instdep.invariants.logic.Formula;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.LoopRun;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Ref;
import instdep.invariants.symbolic.Renaming;
import instdep.invariants.symbolic.Trace;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** Lists every dependence of a procedure that cannot be ruled out, at every fork. */
final class Inventory {
  private static final int MAX_SEARCHES = 80;
  private static final int MAX_ENTRIES = 4000;
  private static final long MAX_PAIRS = 4_000_000;
  private static final int ATTEMPTS = 5;

  private final Analyses analyses;
  private final Trace trace;
  private final Ledger ledger;
  private final Map<Event, Boolean> opaque = new HashMap<>();
  private int searches;
  private int entries;
  private long pairs;

  Inventory(Analyses analyses, Trace trace, Ledger ledger) {
    this.analyses = analyses;
    this.trace = trace;
    this.ledger = ledger;
  }

  /** Whether the list has stopped at its limit, of entries or of pairs of accesses. */
  boolean isFull() {
    return entries >= MAX_ENTRIES || pairs > MAX_PAIRS;
  }

  /** Lists the dependences between the iterations of a loop. */
  void carried(LoopRun run) {
    if (isFull()) {
      return;
    }
    Junction junction = new Junction(analyses, trace, run.loop(), run.entry());
    Renaming later = new Renaming(junction.table(), run.start());
    List<Event> events =
        trace.events(run).stream()
            .filter(
                event ->
                    run.loop().kind() != Stmt.Loop.Kind.HIDDEN
                        || event.action() instanceof Event.Invoke)
            .toList();
    Collector collector = new Collector(analyses.footprints(), trace, junction.view(), null);
    List<Strand> strands =
        events.stream().flatMap(event -> strands(junction, collector, event).stream()).toList();
    Dependence.Fork fork = new Dependence.Carried(trace.procedure(), run.loop());
    Cascade cascade = new Cascade(junction);
    list(
        cascade,
        new Witnesses(cascade),
        new Conflicts.Work(
            strands,
            strands.stream().map(strand -> strand.renamed(later)).toList(),
            collector,
            Formula.lt(run.counter(), later.term(run.counter())),
            run.end(),
            question -> fork));
    for (Event source : events) {
      events.forEach(sink -> opaque(junction, collector, source, sink, fork));
    }
  }

  /** Lists the dependences between statements in one iteration of the loops around both. */
  void sequenced() {
    if (trace.events().isEmpty() || isFull()) {
      return;
    }
    Junction junction = new Junction(analyses, trace, trace.procedure().body().get(0), Trace.START);
    Collector collector = new Collector(analyses.footprints(), trace, junction.view(), null);
    Cascade cascade = new Cascade(junction);
    Witnesses witnesses = new Witnesses(cascade);
    Map<Event, List<Strand>> strands = new HashMap<>();
    trace.events().forEach(event -> strands.put(event, strands(junction, collector, event)));
    for (Event sink : trace.events()) {
      Map<LoopRun, List<Strand>> renamed = new HashMap<>();
      List<Strand> own = strands.getOrDefault(sink, List.of());
      for (Event source : trace.events()) {
        if (source.time() < sink.time()
            && sink.mayFollow(source)
            && source.statement().label() != sink.statement().label()
            && !isFull()) {
          // What the sink knows of a finished loop is about its last iteration, not the source's.
          List<Strand> later =
              source.point().loops().stream()
                  .filter(loop -> !loop.contains(sink.time()))
                  .findFirst()
                  .map(
                      finished ->
                          renamed.computeIfAbsent(
                              finished,
                              loop -> {
                                Renaming renaming = new Renaming(junction.table(), loop.start());
                                return own.stream()
                                    .map(strand -> strand.renamed(renaming))
                                    .toList();
                              }))
                  .orElse(own);
          Dependence.Fork fork =
              new Dependence.Sequenced(trace.procedure(), source.statement(), sink.statement());
          list(
              cascade,
              witnesses,
              new Conflicts.Work(
                  strands.getOrDefault(source, List.of()),
                  later,
                  collector,
                  Formula.TRUE,
                  sink.time(),
                  question -> fork));
          opaque(junction, collector, source, sink, fork);
        }
      }
    }
  }

  /** The event's accesses, also those to the objects that its callees allocate. */
  private List<Strand> strands(Junction junction, Collector collector, Event event) {
    List<Strand> strands = new ArrayList<>(junction.strands(collector, event));
    for (Procedure target :
        event.action() instanceof Event.Invoke invoke
                && invoke.call().origin() != Stmt.Call.Origin.INITIALIZER
            ? invoke.targets()
            : List.<Procedure>of()) {
      for (Access access : analyses.footprints().of(target).own()) {
        Ref base = Objects.requireNonNull(access.place().base());
        Ref fresh =
            junction
                .table()
                .reference(
                    Ref.Fresh.SOME, base.name(), base.type(), base.referents(), event.time());
        Place place =
            access.place() instanceof Place.Element element
                ? new Place.Element(
                    fresh, junction.table().exact("*", event.time()), element.container())
                : access.place().on(fresh);
        strands.add(new Strand(event, access.with(place, List.of()), junction.view(), null, null));
      }
    }
    return strands;
  }

  private void list(Cascade cascade, Witnesses witnesses, Conflicts.Work work) {
    pairs += (long) work.earlier().size() * work.later().size();
    for (Question question : isFull() ? List.<Question>of() : work.questions()) {
      if (isFull() || cascade.isIndependent(question)) {
        continue;
      }
      Dependence.Fork fork = work.fork().apply(question);
      for (Origin source : question.first().access().origins()) {
        for (Origin sink : question.second().access().origins()) {
          if (!ledger.has(Ledger.kind(question), fork, source, sink) && entries++ < MAX_ENTRIES) {
            Witnesses.Found found =
                searches++ < MAX_SEARCHES
                    ? witnesses.find(question, List.of(source), List.of(sink), ATTEMPTS)
                    : null;
            ledger.enter(
                Ledger.kind(question),
                cascade.junction().names().storage(question.first().place()),
                fork,
                source,
                sink,
                found == null ? null : found.witness());
          }
        }
      }
    }
  }

  /** Code that is not understood, or not given, may depend on anything. */
  private void opaque(
      Junction junction, Collector collector, Event source, Event sink, Dependence.Fork fork) {
    Predicate<Event> unknown =
        event -> {
          Traits traits = junction.traits(collector, event);
          return !traits.obstacles().isEmpty() || !traits.callbacks().isEmpty();
        };
    boolean writes = opaque.computeIfAbsent(source, unknown::test);
    if ((writes || opaque.computeIfAbsent(sink, unknown::test)) && entries++ < MAX_ENTRIES) {
      Dependence.Kind kind =
          source.statement() instanceof Stmt.Load
              ? Dependence.Kind.ANTI
              : sink.statement() instanceof Stmt.Store
                  ? Dependence.Kind.OUTPUT
                  : Dependence.Kind.FLOW;
      ledger.enter(
          kind,
          "what unknown code can reach",
          fork,
          new Origin(trace.procedure(), source.statement()),
          new Origin(trace.procedure(), sink.statement()),
          null);
    }
  }
}
