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
import instdep.invariants.symbolic.Trace;
import instdep.invariants.symbolic.View;
import instdep.model.Field;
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
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides the sites that one call forms with later ones. The code between two calls either runs
 * beside the first, or must follow it and then has to wait for the second too.
 */
final class CallSites {
  /** With a smaller allowance, accesses to what the procedure never writes are not followed. */
  private static final int AMPLE = 2000;

  private static final int MAX_RIVALS = 256;
  private static final int MAX_CLASHES = 3;

  private final Junction junction;
  private final Trace trace;
  private final Sketches sketches;
  private final Event first;
  private final Set<Event> seconds;
  private final Ledger ledger;
  private final boolean lenient;
  private final boolean whole;
  private final Cascade cascade;
  private final Witnesses witnesses;
  private final Set<Stmt> skipped = Collections.newSetFromMap(new IdentityHashMap<>());
  private final View beside;
  private final List<Event> stretch;
  private final Collector after;
  private final Rivals passed;
  private final Rivals followers;
  private final Map<Event, List<Assumption>> assumed = new LinkedHashMap<>();
  private final Map<Event, List<Strand>> strands = new HashMap<>();
  private final Map<Event, Draft> drafts = new LinkedHashMap<>();
  private final Clashes clashes;
  private final Chains chains;
  private final Followers walk;
  private @Nullable List<String> firstLines;
  private int allowance;

  /**
   * A first call, the later ones that may follow it, in order, and how many accesses may be
   * followed and compared for them all.
   */
  record Task(Clashes clashes, Event first, List<Event> seconds, int allowance) {
    Sketches sketches() {
      return clashes.sketches();
    }
  }

  /** The accesses of a second call, and the collector that found them. */
  private record Followed(List<Strand> strands, Collector collector) {}

  /**
   * With {@code lenient}, code that conflicts with the first call only if a need fails runs beside
   * it.
   */
  private CallSites(Analyses analyses, Task task, Ledger ledger, boolean lenient) {
    this.sketches = task.sketches();
    this.trace = sketches.trace();
    this.clashes = task.clashes();
    this.first = task.first();
    this.junction = new Junction(analyses, trace, first.statement(), first.point());
    this.seconds = new LinkedHashSet<>(task.seconds());
    this.ledger = ledger;
    this.lenient = lenient;
    this.allowance = task.allowance();
    this.whole = allowance >= AMPLE;
    this.passed = new Rivals(sketches);
    this.followers = new Rivals(sketches);
    this.cascade = new Cascade(junction);
    this.witnesses = new Witnesses(cascade);
    this.chains = new Chains(junction, first, ledger, witnesses, clashes, () -> allowance > 0);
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
    this.after = collector(junction.view(), stretch);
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
      }
    }
    seconds.removeAll(drafts.keySet());
    if (!seconds.isEmpty()) {
      followers.add(first, null);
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
          strands(follower == first ? collector(junction.view(), List.of(first)) : after, follower);
      strands.put(follower, known);
    }
    return known;
  }

  private List<Strand> strands(Collector collector, Event event) {
    return sketches.masks().without(junction.strands(collector, event));
  }

  private Collector collector(View view, List<Event> region) {
    Collector collector = junction.collector(view, region);
    return whole ? collector : collector.only(sketches::isContested);
  }

  private Followers.@Nullable Cause visit(Event event, Followers.@Nullable Cause given) {
    if (followers.contains(event)) {
      return followers.cause(event);
    }
    Followers.Cause cause = given == null ? examine(event) : given;
    if (given != null && seconds.contains(event)) {
      Ruling ruling = ruling(event);
      chains.follows(given, event, ruling);
      conclude(event, ruling);
    }
    allowance -= witnesses.takeEffort();
    passed.add(event, null);
    if (cause != null) {
      followers.add(event, cause);
      skipped.add(event.statement());
    }
    return cause;
  }

  /**
   * Compares an event that needs no value of the first call with all that must follow that call.
   */
  private Followers.@Nullable Cause examine(Event event) {
    Sketches.Sketch sketch = sketches.of(event);
    boolean isSecond = seconds.contains(event);
    // With an obstacle nothing can be proved, and only the calls themselves are worth a witness.
    boolean hopeless = !isSecond && (sketch.isOpaque() || sketches.of(first).isOpaque());
    List<Event> rivals =
        followers
            .before(event, sketch::mayConflict)
            .limit(hopeless || allowance <= 0 ? MAX_CLASHES : MAX_RIVALS + 1)
            .toList();
    if (!whole && !hopeless && rivals.contains(first) && clashes.between(first, event) != null) {
      return glance(event, List.of(first));
    }
    int cost = sketch.size(whole);
    for (Event other : rivals) {
      int size = sketches.of(other).size(whole);
      cost += (strands.containsKey(other) ? 0 : size) + size * sketch.size(whole) / 32;
    }
    if (!rivals.isEmpty() && (cost > allowance || hopeless || rivals.size() > MAX_RIVALS)) {
      return glance(event, rivals);
    }
    // A call with no rival is followed only to describe it.
    boolean followed =
        !rivals.isEmpty()
            || (isSecond && whole && 4 * (cost + sketches.of(first).size(true)) < allowance);
    if (!followed) {
      if (isSecond) {
        drafts.put(event, judge(event, rivals, null));
      }
      return conflict(event, rivals, List.of());
    }
    Collector collector =
        collector(
            beside,
            stretch.stream()
                .filter(other -> other.time() <= event.time() && !followers.contains(other))
                .toList());
    List<Strand> own = strands(collector, event);
    allowance -= cost;
    if (isSecond) {
      cascade.renew();
      drafts.put(event, judge(event, rivals, new Followed(own, collector)));
    }
    cascade.renew();
    return conflict(event, rivals, own);
  }

  /**
   * Takes an event that is too costly to compare to follow the first call, and looks for a clash.
   */
  private Followers.Cause glance(Event event, List<Event> rivals) {
    List<Followers.Touches> links =
        rivals.stream()
            .limit(MAX_CLASHES)
            .map(other -> new Followers.Touches(other, event, null, followers.cause(other)))
            .toList();
    if (!seconds.contains(event)) {
      return links.get(0);
    }
    Ruling ruling = ruling(event);
    Optional<Followers.Touches> certain =
        links.stream().filter(link -> chains.orders(link, ruling)).findFirst();
    if (certain.isEmpty()) {
      ruling.doubt(
          "the budget for pairs of calls",
          "the budget ran out for the calls at lines "
              + first.statement().span().line()
              + " and "
              + event.statement().span().line()
              + ": the method has too many, or they touch too much",
          null);
    }
    conclude(event, ruling);
    return certain.orElse(links.get(0));
  }

  /** Why the event must follow the first call, if its accesses say so. */
  private Followers.@Nullable Cause conflict(Event event, List<Event> rivals, List<Strand> own) {
    Set<Assumption> assumptions = new LinkedHashSet<>();
    for (Event other : rivals) {
      for (Question question : work(strands(other), own, after, event).questions()) {
        if (cascade.ask(question, assumptions::contains) instanceof Answer.Independent independent
            && (lenient || independent.assumptions().isEmpty())) {
          assumptions.addAll(independent.assumptions());
        } else {
          return new Followers.Touches(other, event, question, followers.cause(other));
        }
      }
    }
    boolean readsFinal =
        event.action() instanceof Event.Touch touch
            && touch.stored() == null
            && touch.place().field().isFinal();
    if (sketches.of(event).isOpaque()
        || (!readsFinal
            && followers.before(event, Sketches.Sketch::isOpaque).findAny().isPresent())) {
      return new Followers.Touches(first, event, null, null);
    }
    if (!assumptions.isEmpty()) {
      assumed.put(event, List.copyOf(assumptions));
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
    for (Event call : List.of(first, second)) {
      if (after.isSpared(call)) {
        ruling.doubt(
            "a call on the way to an exception",
            "the call at line " + call.statement().span().line() + " only leads up to an exception",
            null);
      }
      ruling.include(sketches.of(call).traits());
    }
    return ruling;
  }

  /** Rules on a second call; {@code followed} is null if its accesses were not needed. */
  private Draft judge(Event second, List<Event> rivals, @Nullable Followed followed) {
    Ruling ruling = ruling(second);
    ruling.include(
        passed
            .sketchesBefore(second)
            .map(Sketches.Sketch::traits)
            .reduce(Traits.NONE, Traits::union)
            .unnested());
    assumed.forEach(
        (event, assumptions) ->
            ruling.needs().assume(second.mayFollow(event) ? assumptions : List.of()));
    List<String> masks = splitMasks(second, ruling);
    String apart = masks.isEmpty() ? "" : "but for bits of " + Phrases.list(masks) + ", ";
    if (followed == null) {
      return new Draft(
          ruling,
          shape(second),
          () -> apart + "neither call writes a kind of storage that the other touches",
          List.of());
    }
    List<Strand> own = followed.strands();
    List<Strand> earlier = rivals.stream().flatMap(event -> strands(event).stream()).toList();
    Supplier<Stream<Strand>> between =
        () ->
            passed
                .before(
                    second,
                    sketch ->
                        sketch.mayConflict(sketches.of(first))
                            || sketch.mayConflict(sketches.of(second)))
                .flatMap(event -> strands(event).stream());
    new Conflicts(ruling, cascade, chains::search, work(earlier, own, followed.collector(), second))
        .settle(between, event -> chains.isCertain(followers.cause(event), ruling));

    PairWords words = new PairWords(junction, first, second, strands(first), own);
    firstLines = firstLines == null ? words.firstLines() : firstLines;
    List<String> lines = new ArrayList<>(firstLines);
    lines.addAll(words.secondLines());
    return new Draft(ruling, shape(second), () -> apart + words.proof(ruling), lines);
  }

  /**
   * Needs each mask that is updated both by what follows the first call and by what runs beside it,
   * and names those that either call updates.
   */
  private List<String> splitMasks(Event second, Ruling ruling) {
    List<String> names = new ArrayList<>();
    for (Field mask : sketches.masks().fields()) {
      Predicate<Sketches.Sketch> updates = sketch -> sketch.masks().contains(mask);
      if (followers.before(second, updates).findAny().isPresent()
          && (updates.test(sketches.of(second))
              || !passed.before(second, updates).allMatch(followers::contains))) {
        ruling.needs().add(sketches.masks().need(mask));
      }
      if (updates.test(sketches.of(first)) || updates.test(sketches.of(second))) {
        names.add(sketches.masks().need(mask).variable());
      }
    }
    return names;
  }
}
