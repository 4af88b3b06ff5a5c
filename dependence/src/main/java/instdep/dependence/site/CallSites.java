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
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides the sites that one call forms with later ones. The code between two calls either runs
 * beside the first, or must follow it and then has to wait for the second too.
 */
final class CallSites {
  private final Junction junction;
  private final Trace trace;
  private final Sketches sketches;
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
  private final Map<Event, Draft> drafts = new LinkedHashMap<>();
  private final Chains chains;
  private final Followers walk;
  private @Nullable List<String> firstLines;
  private int allowance;

  /**
   * A first call, the later ones that may follow it, in order, and how many accesses may be
   * followed and compared for them all.
   */
  record Task(Sketches sketches, Event first, List<Event> seconds, int allowance) {}

  /**
   * With {@code lenient}, code that conflicts with the first call only if a need fails runs beside
   * it.
   */
  private CallSites(Analyses analyses, Task task, Ledger ledger, boolean lenient) {
    this.sketches = task.sketches();
    this.trace = sketches.trace();
    this.first = task.first();
    this.junction = new Junction(analyses, trace, first.statement(), first.point());
    this.seconds = new LinkedHashSet<>(task.seconds());
    this.ledger = ledger;
    this.lenient = lenient;
    this.allowance = task.allowance();
    this.cascade = new Cascade(junction);
    this.witnesses = new Witnesses(cascade);
    this.chains = new Chains(junction, first, ledger, witnesses, () -> allowance > 0);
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
    this.walk = new Followers(first, sketches::event, until, this::visit);
  }

  /** The sites of the first call with each of the seconds. */
  static List<Draft> decide(Analyses analyses, Task task, Ledger ledger) {
    CallSites lenient = new CallSites(analyses, task, ledger, true).sweep();
    if (!lenient.assumed.isEmpty()
        && lenient.drafts.values().stream().anyMatch(draft -> draft.ruling().isPositive())) {
      new CallSites(analyses, task, ledger, false)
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
            () -> chains.direct(Dependence.Kind.CONTROL, "", second));
        conclude(second, ruling);
      } else if (after.isSpared(first) || after.isSpared(second)) {
        Ruling ruling = new Ruling(junction, ledger);
        ruling.doubt(
            "a call on the way to an exception",
            "the call at line "
                + (after.isSpared(first) ? first : second).statement().span().line()
                + " only leads up to an exception",
            null);
        conclude(second, ruling);
      }
    }
    seconds.removeAll(drafts.keySet());
    if (!seconds.isEmpty()) {
      followers.put(first, null);
      skipped.add(first.statement());
      LoopRun loop = first.point().loop();
      walk.walk(loop == null ? trace.procedure().body() : loop.loop().body(), null);
    }
    return this;
  }

  private void conclude(Event second, Ruling ruling) {
    drafts.put(
        second,
        new Draft(
            ruling,
            new Site.Calls(
                (Stmt.Call) first.statement(), (Stmt.Call) second.statement(), List.of()),
            () -> "",
            List.of()));
  }

  /** The accesses of the first call, or of an event that follows it and so sees what it did. */
  private List<Strand> strands(Event follower) {
    List<Strand> known = strands.get(follower);
    if (known == null) {
      known =
          junction.strands(
              follower == first ? junction.collector(junction.view(), List.of(first)) : after,
              follower);
      strands.put(follower, known);
    }
    return known;
  }

  private Followers.@Nullable Cause visit(Event event, Followers.@Nullable Cause given) {
    if (followers.containsKey(event)) {
      return followers.get(event);
    }
    Followers.Cause cause = given == null ? examine(event) : given;
    if (given != null && seconds.contains(event)) {
      Ruling ruling = ruling(event);
      chains.follows(given, event, ruling);
      conclude(event, ruling);
    }
    allowance -= witnesses.takeEffort();
    passed.add(event);
    if (cause != null) {
      followers.put(event, cause);
      skipped.add(event.statement());
    }
    return cause;
  }

  /**
   * Compares an event that needs no value of the first call with all that must follow that call.
   */
  private Followers.@Nullable Cause examine(Event event) {
    Sketches.Sketch sketch = sketches.of(event);
    List<Event> rivals =
        followers.keySet().stream()
            .filter(other -> event.mayFollow(other) && sketch.mayConflict(sketches.of(other)))
            .toList();
    boolean isSecond = seconds.contains(event);
    int cost =
        sketch.size()
            + rivals.stream()
                .mapToInt(
                    other ->
                        sketches.of(other).size() * (strands.containsKey(other) ? 0 : 1)
                            + sketches.of(other).size() * sketch.size() / 32)
                .sum();
    // With an obstacle nothing can be proved, and only the calls themselves are worth a witness.
    boolean hopeless = !isSecond && (sketch.isOpaque() || sketches.of(first).isOpaque());
    if (!rivals.isEmpty() && (cost > allowance || hopeless)) {
      if (isSecond) {
        Ruling ruling = ruling(event);
        ruling.doubt(
            "the budget for pairs of calls",
            "the budget ran out for the calls at lines "
                + first.statement().span().line()
                + " and "
                + event.statement().span().line()
                + ": the method has too many, or they touch too much",
            null);
        conclude(event, ruling);
      }
      return new Followers.Touches(first, event, null, null);
    }
    // A call with no rival is followed only to describe it.
    boolean followed =
        !rivals.isEmpty() || (isSecond && 4 * (cost + sketches.of(first).size()) < allowance);
    Collector collector =
        junction.collector(
            beside,
            followed
                ? stretch.stream()
                    .filter(other -> other.time() <= event.time() && !followers.containsKey(other))
                    .toList()
                : List.of());
    List<Strand> own = followed ? junction.strands(collector, event) : List.of();
    allowance -= followed ? cost : 0;
    if (isSecond) {
      cascade.renew();
      drafts.put(event, judge(event, rivals, followed ? own : null, collector));
    }
    cascade.renew();
    return conflict(event, rivals, own);
  }

  /** Why the event must follow the first call, if its accesses say so. */
  private Followers.@Nullable Cause conflict(Event event, List<Event> rivals, List<Strand> own) {
    List<Assumption> assumptions = new ArrayList<>();
    for (Event other : rivals) {
      for (Question question : work(strands(other), own, after, event).questions()) {
        if (cascade.ask(question, assumptions::contains) instanceof Answer.Independent independent
            && (lenient || independent.assumptions().isEmpty())) {
          assumptions.addAll(independent.assumptions());
        } else {
          return new Followers.Touches(other, event, question, followers.get(other));
        }
      }
    }
    boolean readsFinal =
        event.action() instanceof Event.Touch touch
            && touch.stored() == null
            && touch.place().field().isFinal();
    if (sketches.of(event).isOpaque()
        || (!readsFinal
            && followers.keySet().stream()
                .anyMatch(other -> event.mayFollow(other) && sketches.of(other).isOpaque()))) {
      return new Followers.Touches(first, event, null, null);
    }
    if (!assumptions.isEmpty()) {
      assumed.put(event, assumptions);
    }
    return null;
  }

  private Conflicts.Work work(
      List<Strand> earlier, List<Strand> later, Collector collector, Event second) {
    return new Conflicts.Work(
        earlier,
        later,
        collector,
        Formula.TRUE,
        second.time(),
        question -> chains.fork(question.first().event(), question.second().event()));
  }

  private Site.Shape shape(Event second) {
    return new Site.Calls(
        (Stmt.Call) first.statement(), (Stmt.Call) second.statement(), walk.deferred());
  }

  private Ruling ruling(Event second) {
    Ruling ruling = new Ruling(junction, ledger);
    ruling.include(sketches.of(first).traits());
    ruling.include(sketches.of(second).traits());
    return ruling;
  }

  /** Rules on a second call; {@code own} is its accesses, or null if they were not needed. */
  private Draft judge(
      Event second, List<Event> rivals, @Nullable List<Strand> own, Collector collector) {
    Ruling ruling = ruling(second);
    ruling.include(
        passed.stream()
            .filter(second::mayFollow)
            .map(between -> sketches.of(between).traits())
            .reduce(Traits.NONE, Traits::union)
            .unnested());
    assumed.forEach(
        (event, assumptions) ->
            ruling.needs().assume(second.mayFollow(event) ? assumptions : List.of()));
    if (own == null) {
      return new Draft(
          ruling,
          shape(second),
          () -> "neither call writes a kind of storage that the other touches",
          List.of());
    }
    List<Strand> earlier = rivals.stream().flatMap(event -> strands(event).stream()).toList();
    Supplier<Stream<Strand>> between =
        () ->
            passed.stream()
                .filter(
                    event ->
                        second.mayFollow(event)
                            && Stream.of(first, second)
                                .anyMatch(
                                    call -> sketches.of(event).mayConflict(sketches.of(call))))
                .flatMap(event -> strands(event).stream());
    new Conflicts(ruling, cascade, witnesses, work(earlier, own, collector, second))
        .settle(between, event -> chains.isCertain(followers.get(event), ruling));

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
    boolean numbered = ruling.decider() == Decider.COUNTING || ruling.hasImplicitTree();
    return !numbered
        ? touched
        : touched
            + (ruling.decider() == Decider.COUNTING
                ? ", and their steps never lead to one cell"
                : ", in different subtrees of the tree that the subscripts number");
  }
}
