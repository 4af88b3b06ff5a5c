package instdep.dependence.site;

import instdep.dependence.cascade.Cascade;
import instdep.dependence.cascade.Junction;
import instdep.dependence.cascade.Question;
import instdep.dependence.cascade.Strand;
import instdep.dependence.cascade.Witnesses;
import instdep.dependence.footprint.Collector;
import instdep.invariants.logic.Formula;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Ref;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the plainest conflicts between two events of a procedure: both reach the very same cell.
 * Each event is followed and solved for once, so a pair costs next to nothing, as it must in a
 * method with thousands.
 */
final class Clashes {
  private static final int MAX_TRIES = 4;

  private final Sketches sketches;
  private final Junction junction;
  private final Collector collector;
  private final Witnesses witnesses;
  private final Searches searches = new Searches();
  private final Map<Event, Map<Place, List<Strand>>> cells = new HashMap<>();

  /** A conflict, and the question that it answers. */
  record Clash(Question question, Witnesses.Found found) {}

  Clashes(Sketches sketches) {
    this.sketches = sketches;
    this.junction = sketches.junction();
    this.collector =
        new Collector(junction.analyses().footprints(), junction.trace(), junction.view(), null)
            .only(sketches::isContested);
    this.witnesses = new Witnesses(new Cascade(junction));
  }

  Sketches sketches() {
    return sketches;
  }

  Searches searches() {
    return searches;
  }

  @Nullable Clash between(Event first, Event second) {
    if (!sketches.of(first).mayConflict(sketches.of(second))) {
      return null;
    }
    Map<Place, List<Strand>> later = cells(second);
    List<Question> questions = new ArrayList<>();
    cells(first)
        .forEach(
            (place, strands) -> {
              for (Strand other : later.getOrDefault(place, List.of())) {
                strands.stream()
                    .filter(strand -> Question.arises(strand, other) && !commute(strand, other))
                    .forEach(strand -> questions.add(new Question(strand, other, Formula.TRUE)));
              }
            });
    questions.sort(Comparator.comparing(Ledger::kind));
    for (Question question : questions.subList(0, Math.min(questions.size(), MAX_TRIES))) {
      Witnesses.Found found = witnesses.findApart(question);
      if (found != null) {
        return new Clash(question, found);
      }
    }
    return null;
  }

  /** A reduction might remove such a conflict. */
  private static boolean commute(Strand a, Strand b) {
    return a.access().update() != null && a.access().update() == b.access().update();
  }

  /** The event's strands to cells that are known before it starts. */
  private Map<Place, List<Strand>> cells(Event event) {
    return cells.computeIfAbsent(
        event,
        key ->
            junction.strands(collector, event).stream()
                .filter(
                    strand ->
                        strand.initializer() == null
                            && strand.place().base() != Ref.NULL
                            && strand.place().birth() < event.time())
                .collect(
                    Collectors.groupingBy(Strand::place, LinkedHashMap::new, Collectors.toList())));
  }
}
