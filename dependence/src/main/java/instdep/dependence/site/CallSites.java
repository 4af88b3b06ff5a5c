package instdep.dependence.site;

import instdep.dependence.cascade.Analyses;
import instdep.dependence.cascade.Answer;
import instdep.dependence.cascade.Assumption;
import instdep.dependence.cascade.Cascade;
import instdep.dependence.cascade.Junction;
import instdep.dependence.cascade.Question;
import instdep.dependence.cascade.Strand;
import instdep.dependence.cascade.Witnesses;
import instdep.dependence.footprint.Collector;
import instdep.dependence.footprint.Origin;
import instdep.dependence.footprint.Traits;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Dependence;
import instdep.dependence.result.Site;
import instdep.invariants.logic.Formula;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.LoopRun;
import instdep.invariants.symbolic.Quantity;
import instdep.invariants.symbolic.Trace;
import instdep.invariants.symbolic.View;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides the sites that one call forms with later ones. The code between two calls either runs
 * beside the first, or must follow it and then has to wait for the second too.
 */
final class CallSites {
  private static final int MAX_EFFORT = 4000;
  private static final int MIN_EFFORT = 200;

  private final Junction junction;
  private final Trace trace;
  private final Event first;
  private final Set<Event> seconds;
  private final Ledger ledger;
  private final boolean lenient;
  private final Cascade cascade;
  private final Witnesses witnesses;
  private final Set<Stmt> skipped = Collections.newSetFromMap(new IdentityHashMap<>());
  private final View beside;
  private final List<Event> stretch;
  private final Collector after;
  private final List<Event> passed = new ArrayList<>();
  private final Map<Event, Followers.@Nullable Cause> followers = new LinkedHashMap<>();
  private final Map<Event, List<Assumption>> assumed = new LinkedHashMap<>();
  private final Map<Event, List<Strand>> strands = new HashMap<>();
  private final Map<Event, Traits> traits = new HashMap<>();
  private final Map<Event, Draft> drafts = new LinkedHashMap<>();
  private final Map<Followers.Touches, Optional<Witnesses.Found>> confirmed =
      new IdentityHashMap<>();
  private final Followers walk;
  private @Nullable List<String> firstLines;
  private final int allowance;
  private int effort;

  /**
   * With {@code lenient}, code that conflicts with the first call only if a need fails runs beside
   * it.
   */
  private CallSites(
      Analyses analyses,
      Trace trace,
      Map<Stmt, Event> events,
      Event first,
      List<Event> seconds,
      Ledger ledger,
      boolean lenient) {
    this.junction = new Junction(analyses, trace, first.statement(), first.point());
    this.trace = trace;
    this.first = first;
    this.seconds = new LinkedHashSet<>(seconds);
    this.ledger = ledger;
    this.lenient = lenient;
    // A long procedure has many first calls, and each gets less.
    this.allowance = Math.max(MIN_EFFORT, MAX_EFFORT * 100 / Math.max(100, trace.events().size()));
    this.cascade = new Cascade(junction);
    this.witnesses = new Witnesses(cascade);
    int until =
        seconds.stream()
            .filter(second -> !second.point().caught())
            .mapToInt(Event::time)
            .max()
            .orElse(0);
    this.beside = new View(junction.table(), change -> skipped.contains(change.cause()));
    this.stretch =
        trace.events().stream()
            .filter(event -> event.time() >= first.time() && event.time() <= until)
            .toList();
    this.after = junction.collector(junction.view(), stretch);
    this.walk = new Followers(first, events, until, this::visit);
  }

  /** The sites of the first call with each of the seconds, which are in order and may follow it. */
  static List<Draft> decide(
      Analyses analyses,
      Trace trace,
      Map<Stmt, Event> events,
      Event first,
      List<Event> seconds,
      Ledger ledger) {
    CallSites lenient =
        new CallSites(analyses, trace, events, first, seconds, ledger, true).sweep();
    if (!lenient.assumed.isEmpty()
        && lenient.drafts.values().stream().anyMatch(draft -> draft.ruling().isPositive())) {
      new CallSites(analyses, trace, events, first, seconds, ledger, false)
          .sweep()
          .drafts
          .forEach(
              (second, strict) ->
                  lenient.drafts.merge(
                      second,
                      strict,
                      (a, b) -> b.ruling().isPositive() && b.rank() < a.rank() ? b : a));
    }
    return List.copyOf(lenient.drafts.values());
  }

  private CallSites sweep() {
    for (Event second : seconds) {
      if (first.point().caught() || second.point().caught()) {
        Ruling ruling = new Ruling(junction, ledger);
        int line = (first.point().caught() ? first : second).statement().span().line();
        ruling.order(
            Decider.CONTROL,
            "the method catches what the call at line "
                + line
                + " may throw, and can then see how far the other one got",
            () -> direct(Dependence.Kind.CONTROL, "", second));
        drafts.put(second, new Draft(ruling, shape(second), () -> "", List.of()));
      }
    }
    seconds.removeAll(drafts.keySet());
    if (seconds.isEmpty()) {
      return this;
    }
    strands.put(
        first, junction.strands(junction.collector(junction.view(), List.of(first)), first));
    followers.put(first, null);
    skipped.add(first.statement());
    LoopRun loop = first.point().loop();
    walk.walk(loop == null ? trace.procedure().body() : loop.loop().body(), null);
    return this;
  }

  private Traits traits(Event event) {
    return traits.computeIfAbsent(event, key -> junction.traits(after, key));
  }

  /** The accesses of an event that follows the first call, and so sees what that did. */
  private List<Strand> strands(Event follower) {
    List<Strand> known = strands.get(follower);
    if (known == null) {
      known = junction.strands(after, follower);
      strands.put(follower, known);
      effort += known.size();
    }
    return known;
  }

  private Followers.@Nullable Cause visit(Event event, Followers.@Nullable Cause given) {
    if (followers.containsKey(event)) {
      return followers.get(event);
    }
    cascade.renew();
    Followers.Cause cause = given;
    if (given == null && effort > allowance) {
      cause = new Followers.Touches(first, event, null, null);
      if (seconds.contains(event)) {
        Ruling ruling = ruling(event);
        ruling.doubt(
            "the budget for the code between two calls",
            "there is too much code to compare between the calls at lines "
                + first.statement().span().line()
                + " and "
                + event.statement().span().line(),
            null);
        drafts.put(event, new Draft(ruling, shape(event), () -> "", List.of()));
      }
    } else if (given == null) {
      List<Event> region =
          stretch.stream()
              .filter(other -> other.time() <= event.time() && !followers.containsKey(other))
              .toList();
      Collector collector = junction.collector(beside, region);
      List<Strand> own = junction.strands(collector, event);
      effort += own.size();
      if (seconds.contains(event)) {
        drafts.put(event, judge(event, own, collector));
        cascade.renew();
      }
      cause = conflict(event, own);
    } else if (seconds.contains(event)) {
      Ruling ruling = ruling(event);
      follows(given, event, ruling);
      drafts.put(event, new Draft(ruling, shape(event), () -> "", List.of()));
    }
    passed.add(event);
    if (cause != null) {
      followers.put(event, cause);
      skipped.add(event.statement());
    }
    return cause;
  }

  /** Why the event must follow the first call, if its accesses say so. */
  private Followers.@Nullable Cause conflict(Event event, List<Strand> own) {
    List<Assumption> assumptions = new ArrayList<>();
    boolean opaque = !traits(event).obstacles().isEmpty();
    Followers.Cause possible = null;
    for (Map.Entry<Event, Followers.@Nullable Cause> follower : followers.entrySet()) {
      Event other = follower.getKey();
      if (event.mayFollow(other)) {
        for (Question question :
            own.isEmpty()
                ? List.<Question>of()
                : work(strands(other), own, after, event).questions()) {
          effort++;
          if (cascade.ask(question, assumptions::contains) instanceof Answer.Independent independent
              && (lenient || independent.assumptions().isEmpty())) {
            assumptions.addAll(independent.assumptions());
          } else {
            return new Followers.Touches(other, event, question, follower.getValue());
          }
        }
        if (possible == null
            && (opaque
                || (!own.isEmpty()
                    && !traits(other).obstacles().isEmpty()
                    && own.stream().anyMatch(strand -> !strand.place().field().isFinal())))) {
          possible = new Followers.Touches(other, event, null, follower.getValue());
        }
      }
    }
    if (possible == null && !assumptions.isEmpty()) {
      assumed.put(event, assumptions);
    }
    return possible;
  }

  private Conflicts.Work work(
      List<Strand> earlier, List<Strand> later, Collector collector, Event second) {
    return new Conflicts.Work(
        earlier,
        later,
        collector,
        Formula.TRUE,
        second.time(),
        question -> fork(question.first().event(), question.second().event()));
  }

  private Dependence.Fork fork(Event source, Event sink) {
    return new Dependence.Sequenced(trace.procedure(), source.statement(), sink.statement());
  }

  private Site.Shape shape(Event second) {
    return new Site.Calls(
        (Stmt.Call) first.statement(), (Stmt.Call) second.statement(), walk.deferred());
  }

  private Ruling ruling(Event second) {
    Ruling ruling = new Ruling(junction, ledger);
    ruling.include(traits(first));
    ruling.include(traits(second));
    return ruling;
  }

  private Draft judge(Event second, List<Strand> own, Collector collector) {
    Ruling ruling = ruling(second);
    passed.stream()
        .filter(second::mayFollow)
        .forEach(between -> ruling.include(traits(between).unnested()));
    assumed.forEach(
        (event, assumptions) ->
            ruling.needs().assume(second.mayFollow(event) ? assumptions : List.of()));
    List<Event> waiting = followers.keySet().stream().filter(second::mayFollow).toList();
    List<Strand> earlier = waiting.stream().flatMap(event -> strands(event).stream()).toList();
    Supplier<Stream<Strand>> between =
        () -> passed.stream().filter(second::mayFollow).flatMap(event -> strands(event).stream());
    new Conflicts(ruling, cascade, witnesses, work(earlier, own, collector, second))
        .settle(between, event -> isCertain(followers.get(event), ruling));

    Extents extents =
        new Extents(
            junction,
            Map.of(),
            symbol ->
                !junction.isFixed(symbol)
                    && (Quantity.of(symbol).operands().isEmpty()
                        || Quantity.of(symbol).birth() == first.time()
                        || Quantity.of(symbol).birth() >= second.time()));
    firstLines = firstLines == null ? extents.lines("the first call", strands(first)) : firstLines;
    List<String> lines = new ArrayList<>(firstLines);
    lines.addAll(extents.lines("the second call", own));
    return new Draft(ruling, shape(second), () -> proof(ruling, extents, own), lines);
  }

  private String proof(Ruling ruling, Extents extents, List<Strand> own) {
    List<String> firsts = extents.ranges(strands(first), true);
    List<String> others = extents.ranges(own, true);
    if (firsts.isEmpty() || others.isEmpty()) {
      return firsts.isEmpty() && others.isEmpty()
          ? "neither call writes memory that the other can reach"
          : "only the "
              + (others.isEmpty() ? "first" : "second")
              + " call writes, to "
              + Phrases.list(others.isEmpty() ? firsts : others)
              + ", which the other does not touch";
    }
    String touched =
        "the first call touches " + Phrases.list(firsts) + ", the second " + Phrases.list(others);
    boolean numbered = ruling.decider() == Decider.COUNTING || (ruling.hasImplicitTree());
    return !numbered
        ? touched
        : touched
            + (ruling.decider() == Decider.COUNTING
                ? ", and their steps never lead to one cell"
                : ", in different subtrees of the tree that the subscripts number");
  }

  /** Rules on a second call that uses, or is governed by, what follows the first. */
  private void follows(Followers.Cause cause, Event second, Ruling ruling) {
    int line = second.statement().span().line();
    if (!isCertain(cause, ruling)) {
      ruling.doubt(
          "code between the calls",
          "the call at line " + line + " needs code that may have to follow the first call",
          null);
      return;
    }
    Stmt source =
        cause instanceof Followers.Governed governed ? governed.branch() : first.statement();
    String reason =
        cause instanceof Followers.Governed
            ? "the test at line "
                + source.span().line()
                + " needs what the first call gives, and decides whether the second runs"
            : cause instanceof Followers.Uses uses && uses.earlier() == null
                ? "the second call needs the result of the first"
                : "the second call needs a value that can be computed only after the first";
    Dependence.Kind kind =
        cause instanceof Followers.Governed ? Dependence.Kind.CONTROL : Dependence.Kind.FLOW;
    String storage =
        kind == Dependence.Kind.CONTROL
            ? ""
            : "the result of " + ((Stmt.Call) first.statement()).span().excerpt();
    ruling.order(
        kind == Dependence.Kind.CONTROL ? Decider.CONTROL : Decider.WITNESS,
        reason,
        () -> direct(kind, storage, second));
  }

  /** A dependence of the second call itself on the first. */
  private Dependence direct(Dependence.Kind kind, String storage, Event second) {
    return ledger.enter(
        kind,
        storage,
        fork(first, second),
        new Origin(trace.procedure(), first.statement()),
        new Origin(trace.procedure(), second.statement()),
        witnesses.between(first, second, storage));
  }

  /**
   * Whether every link from the first call to the follower is real; those in memory become
   * evidence.
   */
  private boolean isCertain(Followers.@Nullable Cause cause, Ruling ruling) {
    for (Followers.Cause link = cause; link != null; link = link.earlier()) {
      if (link instanceof Followers.Touches touches) {
        Question question = touches.question();
        Witnesses.Found found =
            question == null
                ? null
                : confirmed
                    .computeIfAbsent(touches, key -> Optional.ofNullable(witnesses.find(question)))
                    .orElse(null);
        if (question == null || found == null) {
          return false;
        }
        ruling.cite(
            () ->
                ledger.enter(
                    Ledger.kind(question),
                    junction.names().storage(question.first().place()),
                    fork(touches.other(), touches.event()),
                    found.source(),
                    found.sink(),
                    found.witness()));
      }
    }
    return true;
  }
}
