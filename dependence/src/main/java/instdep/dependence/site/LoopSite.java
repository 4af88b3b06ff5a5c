package instdep.dependence.site;

import instdep.dependence.cascade.Analyses;
import instdep.dependence.cascade.Cascade;
import instdep.dependence.cascade.Junction;
import instdep.dependence.cascade.Sample;
import instdep.dependence.cascade.Strand;
import instdep.dependence.cascade.Witnesses;
import instdep.dependence.footprint.Accumulation;
import instdep.dependence.footprint.Collector;
import instdep.dependence.footprint.Origin;
import instdep.dependence.footprint.Traits;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Dependence;
import instdep.dependence.result.Need;
import instdep.dependence.result.Site;
import instdep.invariants.logic.Formula;
import instdep.invariants.logic.Term;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.LoopRun;
import instdep.invariants.symbolic.Point;
import instdep.invariants.symbolic.Quantity;
import instdep.invariants.symbolic.Ref;
import instdep.invariants.symbolic.Renaming;
import instdep.invariants.symbolic.Trace;
import instdep.invariants.symbolic.Value;
import instdep.invariants.symbolic.View;
import instdep.model.Field;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides whether the iterations of one loop can run side by side. */
final class LoopSite {
  private final Junction junction;
  private final Trace trace;
  private final LoopRun run;
  private final Locals locals;
  private final Ruling ruling;
  private final Cascade cascade;
  private final Witnesses witnesses;
  private final View view;
  private final Renaming later;
  private final Dependence.Fork fork;
  private final List<Event> events;
  private final Collector collector;

  LoopSite(Analyses analyses, Trace trace, LoopRun run, Locals locals, Ledger ledger) {
    this.junction = new Junction(analyses, trace, run.loop(), run.entry());
    this.trace = trace;
    this.run = run;
    this.locals = locals;
    this.ruling = new Ruling(junction, ledger);
    this.cascade = new Cascade(junction);
    this.witnesses = new Witnesses(cascade);
    this.view =
        new View(
            junction.table(),
            change -> change.cause() == run.loop() && change.time() == run.start());
    this.later = new Renaming(junction.table(), run.start());
    this.fork = new Dependence.Carried(trace.procedure(), run.loop());
    this.events = trace.events(run);
    this.collector = junction.collector(view, events).withoutFresh(run.start());
  }

  Draft decide() {
    int outer = run.entry().loops().size();
    Traits traits = Traits.NONE.nested(1);
    for (Event event : events) {
      Traits own = junction.traits(collector, event);
      traits =
          traits.union(own.depth() == 0 ? own : own.nested(event.point().loops().size() - outer));
    }
    for (LoopRun inner : trace.loops()) {
      traits =
          traits.union(
              Traits.NONE.nested(
                  run.contains(inner.start()) && inner.loop().kind() != Stmt.Loop.Kind.HIDDEN
                      ? inner.entry().loops().size() - outer + 1
                      : 0));
    }
    ruling.include(traits);
    if (run.entry().facts().isDead()) {
      ruling.doubt(
          "a loop that never runs",
          "the loop at line " + run.loop().span().line() + " cannot be reached",
          null);
    }
    run.variables().forEach(this::variable);
    run.jumps().stream().filter(jump -> !jump.isLoopTest()).forEach(this::jump);
    List<Strand> strands = List.of();
    if (!ruling.isSequential()) {
      strands = withoutMasks(strands());
      List<Strand> next = strands.stream().map(strand -> strand.renamed(later)).toList();
      new Conflicts(
              ruling,
              cascade,
              witnesses::find,
              new Conflicts.Work(
                  strands,
                  next,
                  collector,
                  Formula.lt(run.counter(), later.term(run.counter())),
                  run.end(),
                  question -> fork))
          .settle(Stream::empty, event -> true);
    }
    if (!ruling.isSequential()) {
      tests();
    }
    if (run.entry().caught() && !events.isEmpty()) {
      Event risky = events.get(0);
      ruling.order(
          Decider.CONTROL,
          "the method catches what an iteration may throw, which decides whether later ones run",
          () ->
              carried(
                  Dependence.Kind.CONTROL,
                  "",
                  risky.statement(),
                  risky.statement(),
                  risky.point()));
    } else if (run.entry().caught()) {
      ruling.doubt(
          "an exception that the method catches",
          "the method catches what the loop at line "
              + run.loop().span().line()
              + " may throw, and can see how far it got",
          null);
    }
    Map<String, Term> variables = new LinkedHashMap<>();
    List<Site.Induction> inductions = inductions(variables);
    Extents extents = new Extents(junction, variables, symbol -> isInner(Quantity.of(symbol)));
    List<Strand> shown = strands;
    return new Draft(
        ruling,
        new Site.Iterations(run.loop(), inductions),
        () -> proof(extents, shown),
        ruling.isSequential() && strands.isEmpty()
            ? List.of()
            : extents.lines("an iteration", strands));
  }

  /** The accesses of one iteration that another can see, those that cover the same cells once. */
  private List<Strand> strands() {
    Map<Object, Strand> distinct = new LinkedHashMap<>();
    for (Event event : events) {
      for (Strand strand : junction.strands(collector, event)) {
        if (!strand.access().isFreshSince(run.start())) {
          // Reads of one fixed field are alike wherever they stand, but for their part in an
          // update.
          boolean plain =
              !strand.access().write()
                  && strand.place().birth() < run.start()
                  && strand.place().field().isFinal();
          distinct.putIfAbsent(plain ? strand.place() : distinct.size(), strand);
        }
      }
    }
    return List.copyOf(distinct.values());
  }

  private List<Strand> withoutMasks(List<Strand> strands) {
    Masks masks = new Masks(junction, collector, events);
    for (Field mask : masks.fields()) {
      if (strands.stream().anyMatch(strand -> strand.place().field().equals(mask))) {
        ruling.needs().add(masks.need(mask));
      }
    }
    return masks.without(strands);
  }

  /** Whether the quantity takes several values within one iteration. */
  private boolean isInner(Quantity quantity) {
    if (quantity.birth() <= run.start()) {
      return false;
    }
    return quantity.operands().isEmpty()
        || quantity.operands().stream()
            .anyMatch(operand -> operand.mentions(symbol -> isInner(Quantity.of(symbol))));
  }

  private String proof(Extents extents, List<Strand> strands) {
    List<String> written = extents.ranges(strands, false);
    List<String> shared =
        ruling.needs().list().stream()
            .map(
                need ->
                    need instanceof Need.Reduction reduction
                        ? reduction.variable()
                        : need instanceof Need.Privatize copy ? copy.variable() : "")
            .filter(name -> !name.isEmpty())
            .toList();
    if (!shared.isEmpty()) {
      return "the iterations share nothing that they write but " + Phrases.list(shared);
    }
    if (written.isEmpty()) {
      return "no iteration writes memory that another can reach";
    }
    return "an iteration writes "
        + Phrases.list(written)
        + (ruling.needs().list().isEmpty()
            ? ", which no other iteration touches"
            : ", which no other iteration touches once the needs are met");
  }

  private List<Site.Induction> inductions(Map<String, Term> values) {
    List<Site.Induction> inductions = new ArrayList<>();
    for (LoopRun.Variable variable : run.variables()) {
      Var name = variable.parameter().variable();
      if (variable.isInduction() && variable.current() instanceof Value.Scalar current) {
        Term step =
            junction.view().term(((Value.Scalar) variable.next()).term().minus(current.term()));
        values.put(
            name.isTemporary() ? "index" : name.name(), junction.view().term(current.term()));
        if (!name.isTemporary()) {
          inductions.add(
              new Site.Induction(
                  name.name(),
                  Objects.requireNonNullElse(junction.names().java(step), "the amount " + step)));
        }
      } else if (variable.isInduction() && !name.isTemporary()) {
        List<Field> links =
            Objects.requireNonNull(((Ref) variable.current()).closedForm()).shape()
                        instanceof Ref.Reach walk
                    && run.counter().equals(walk.count())
                ? walk.words().get(0)
                : List.of();
        inductions.add(
            new Site.Induction(
                name.name(),
                links.stream().map(link -> "." + link.name()).collect(Collectors.joining())));
      }
    }
    return inductions;
  }

  /**
   * A local that is neither an induction variable, nor dead, nor an accumulator orders the loop.
   */
  private void variable(LoopRun.Variable variable) {
    Var local = variable.parameter().variable();
    if (variable.isInduction() || !locals.isLive(local, run)) {
      return;
    }
    Stmt writer = Locals.writer(run.loop(), local);
    Stmt reader = Locals.reader(run.loop(), local);
    Supplier<Dependence> dependence =
        () ->
            carried(
                reader == null ? Dependence.Kind.OUTPUT : Dependence.Kind.FLOW,
                local.displayName(),
                writer,
                reader == null ? writer : reader,
                Objects.requireNonNull(run.backEdge()));
    Accumulation chain = Accumulation.ofLocal(trace, run.loop(), variable.parameter());
    Need.Reduction.Operator operator = chain.operator();
    if (operator != null && !local.type().isReference()) {
      ruling
          .needs()
          .add(new Need.Reduction(local.name(), null, operator, local.type(), chain.spans()));
      ruling.removed(dependence);
    } else if (reader == null) {
      ruling.order(
          Decider.WITNESS,
          "iterations assign "
              + local.displayName()
              + " at line "
              + writer.span().line()
              + ", and its last value is used after the loop",
          dependence);
    } else {
      ruling.order(
          Decider.WITNESS,
          "one iteration assigns "
              + local.displayName()
              + " at line "
              + writer.span().line()
              + ", and the next reads it at line "
              + reader.span().line(),
          dependence);
    }
  }

  /**
   * A dependence from a statement of one iteration, which gets to the point, to one of the next.
   */
  private Dependence carried(
      Dependence.Kind kind, String storage, Stmt source, Stmt sink, Point reached) {
    Sample first = Sample.inside(trace, source, run, reached, junction.view());
    Sample second = Sample.inside(trace, sink, run, null, junction.view()).translate(later);
    Dependence.Witness witness =
        witnesses.between(
            first, second, Formula.eq(run.counter().plus(1), later.term(run.counter())), storage);
    return ruling
        .ledger()
        .enter(
            kind,
            storage,
            fork,
            new Origin(trace.procedure(), source),
            new Origin(trace.procedure(), sink),
            witness);
  }

  private Dependence control(LoopRun.Jump jump) {
    Stmt[] first = {run.loop()};
    Stmt.walk(
        run.loop().body(),
        statement ->
            first[0] =
                first[0] == run.loop() && statement instanceof Stmt.Leaf ? statement : first[0]);
    return carried(Dependence.Kind.CONTROL, "", jump.statement(), first[0], jump.point());
  }

  private void jump(LoopRun.Jump jump) {
    if (!jump.point().facts().isDead()) {
      String text = jump.statement().span().text();
      String kind =
          jump.statement() instanceof Stmt.Return
              ? "return"
              : Stream.of("break", "continue", "return", "yield")
                  .filter(text::startsWith)
                  .findFirst()
                  .orElse("jump");
      ruling.order(
          Decider.CONTROL,
          "the "
              + kind
              + " at line "
              + jump.statement().span().line()
              + " decides whether later iterations run",
          () -> control(jump));
    }
  }

  /** The number of iterations must be known without running them. */
  private void tests() {
    TripCount count = new TripCount(junction, run, events, collector);
    boolean counts = false;
    for (LoopRun.Jump jump : run.jumps()) {
      Formula test = view.formula(jump.test());
      if (jump.isLoopTest() && test.mentions(symbol -> !count.isCounted(Quantity.of(symbol)))) {
        if (ruling.traits().obstacles().isEmpty()) {
          ruling.order(
              Decider.CONTROL,
              "the test at line "
                  + jump.statement().span().line()
                  + " depends on what each iteration finds, so it decides whether later ones run",
              () -> control(jump));
        }
        return;
      }
      counts |=
          jump.isLoopTest() && (Quantity.birth(test) >= run.start() || run.backEdge() == null);
    }
    if (!counts) {
      ruling.doubt(
          "a loop that does not count",
          "nothing that the loop at line " + run.loop().span().line() + " changes ends it",
          null);
    }
    if (count.callsMethod()
        && ruling.needs().list().stream()
            .anyMatch(
                need ->
                    need instanceof Need.Privatize
                        || (need instanceof Need.Reduction reduction
                            && reduction.field() != null))) {
      ruling.doubt(
          "a loop that does not count",
          "the test of the loop at line "
              + run.loop().span().line()
              + " may read what the iterations write",
          null);
    }
  }
}
