package instdep.dependence.word;

import instdep.automaton.ControlAutomaton;
import instdep.automaton.Outline;
import instdep.automaton.Regex;
import instdep.automaton.Region;
import instdep.automaton.State;
import instdep.automaton.Transition;
import instdep.dependence.result.Dependence;
import instdep.dependence.summary.Origin;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Writes the parts of the control automaton that lead to a fork point, and from there to an access.
 * Safe to call from several threads.
 */
public final class WordPatterns {
  /** The most letters in an expression that is written in full. */
  private static final int MAX_LETTERS = 60;

  /** The same in characters. */
  private static final int MAX_LENGTH = 400;

  /** The most calls and targets under one side of a fork point that are followed. */
  private static final int MAX_CALLS = 64;

  /**
   * A regular expression of words.
   *
   * @param letters those that it shows, in the order of its text
   * @param cut whether an ellipsis stands for some
   */
  public record Part(Regex<String> text, List<Transition> letters, boolean cut) {
    /** Whether all its words stay in one activation. */
    public boolean isLocal() {
      return !cut && letters.stream().noneMatch(letter -> letter.kind() == Transition.Kind.CALL);
    }
  }

  private final ControlAutomaton automaton;
  private final Map<List<Procedure>, Optional<Regex<Transition>>> ways = new ConcurrentHashMap<>();
  private final Map<Procedure, Optional<Set<Procedure>>> callees = new ConcurrentHashMap<>();
  private final Map<State, Part> prefixes = new ConcurrentHashMap<>();

  private final Map<Suffix, Part> suffixes = new ConcurrentHashMap<>();

  /** A call is a side of many pairs, and most of them end in the same few accesses. */
  private record Suffix(State fork, Origin side, Origin end) {}

  public WordPatterns(ControlAutomaton automaton) {
    this.automaton = automaton;
  }

  /** The state in which the words of a fork point part. */
  public State state(Dependence.Fork fork) {
    Outline outline = automaton.outline(fork.procedure());
    if (!(fork instanceof Dependence.Sequenced pair)) {
      return outline.nodeOf(((Dependence.Carried) fork).loop());
    }
    State state = outline.nodeAround(pair.first());
    while (!state.encloses(outline.nodeAround(pair.second()))) {
      state = state.parent();
    }
    return state;
  }

  /** The words that lead to a state. */
  public Part prefix(State fork) {
    return prefixes.computeIfAbsent(
        fork,
        key -> {
          Region region = automaton.ancestry(fork.procedure());
          return write(region.wordsTo(fork).orElseThrow(), region.isCut(), fork);
        });
  }

  /** The words from the fork point to the source. */
  public Part source(Dependence.Fork fork, Dependence.End end) {
    return suffix(
        state(fork),
        fork instanceof Dependence.Sequenced pair
            ? pair.first()
            : ((Dependence.Carried) fork).loop(),
        end);
  }

  /** The words from the fork point to the sink. */
  public Part sink(Dependence.Fork fork, Dependence.End end) {
    State state = state(fork);
    if (fork instanceof Dependence.Sequenced pair) {
      return suffix(state, pair.second(), end);
    }
    return later(state, source(fork, end));
  }

  /** The words from a loop to anything in a later iteration. */
  public Part later(Dependence.Fork fork) {
    return later(state(fork), new Part(Regex.of(ControlAutomaton.ELLIPSIS), List.of(), true));
  }

  private Part later(State state, Part rest) {
    Transition letter = Transition.next(state);
    Regex<String> next = Regex.of(automaton.spelling().letter(letter));
    return new Part(
        next.then(next.star()).then(rest.text()),
        Stream.concat(Stream.of(letter), rest.letters().stream()).toList(),
        rest.cut());
  }

  /** The words from a state, through one of its statements, to an end. */
  public Part suffix(State fork, Stmt side, Dependence.End end) {
    Suffix key =
        new Suffix(
            fork, new Origin(fork.procedure(), side), new Origin(end.procedure(), end.statement()));
    Part known = suffixes.get(key);
    if (known == null) {
      known = findSuffix(fork, side, end);
      suffixes.put(key, known);
    }
    return known;
  }

  private Part findSuffix(State fork, Stmt side, Dependence.End end) {
    Outline outline = automaton.outline(fork.procedure());
    State goal = automaton.outline(end.procedure()).nodeOf(end.statement());
    List<Stmt> inside = new ArrayList<>();
    Stmt.walk(List.of(side), inside::add);
    Regex<Transition> rest = Region.descent(automaton.body(end.procedure()), goal);
    Regex<Transition> words = Regex.none();
    int followed = 0;
    for (Stmt statement : inside) {
      if (statement == end.statement()) {
        words = words.or(Region.descent(fork, goal));
      }
      for (Procedure target :
          statement instanceof Stmt.Call call ? automaton.targets(call) : List.<Procedure>of()) {
        Optional<Regex<Transition>> way =
            ++followed > MAX_CALLS ? Optional.empty() : way(target, end.procedure());
        if (way.isEmpty() || way.get().size() + words.size() > MAX_LETTERS) {
          return shortened(goal);
        }
        State call = outline.nodeOf(statement);
        words =
            words.or(
                Region.descent(fork, call.parent())
                    .then(Regex.of(Transition.call(call, automaton.body(target))))
                    .then(way.get())
                    .then(rest));
      }
    }
    return write(words, false, goal);
  }

  private Part write(Regex<Transition> words, boolean cut, State last) {
    Regex<String> text =
        words.isNone() || words.size() > MAX_LETTERS ? null : automaton.spell(words, cut);
    return text == null || text.toString().length() > MAX_LENGTH
        ? shortened(last)
        : new Part(text, letters(words), cut);
  }

  private static List<Transition> letters(Regex<Transition> words) {
    return words.letters().stream()
        .filter(letter -> letter.kind() != Transition.Kind.START)
        .toList();
  }

  /** The words from one body to another; empty past a budget. */
  private Optional<Regex<Transition>> way(Procedure from, Procedure to) {
    Region above = automaton.ancestry(to);
    boolean known = !above.isCut() && automaton.isReached(from) == automaton.isReached(to);
    if (known && !above.contains(from)) {
      return Optional.of(Regex.none());
    }
    if (!known) {
      Optional<Set<Procedure>> below =
          callees.computeIfAbsent(from, key -> automaton.below(List.of(from), automaton::targets));
      if (below.isEmpty() || !below.get().contains(to)) {
        return below.map(others -> Regex.none());
      }
    }
    return ways.computeIfAbsent(
        List.of(from, to),
        key ->
            automaton
                .between(
                    List.of(from),
                    to,
                    call ->
                        known ? within(above, automaton.targets(call)) : automaton.targets(call))
                .flatMap(region -> region.wordsTo(automaton.body(to)))
                .map(
                    words ->
                        words.substitute(
                            letter ->
                                letter.kind() == Transition.Kind.START
                                    ? Regex.epsilon()
                                    : Regex.of(letter))));
  }

  private static List<Procedure> within(Region region, List<Procedure> procedures) {
    List<Procedure> kept = new ArrayList<>(procedures);
    kept.removeIf(procedure -> !region.contains(procedure));
    return kept;
  }

  private Part shortened(State node) {
    Regex<Transition> words = Region.descent(automaton.body(node.procedure()), node);
    return new Part(
        Regex.of(ControlAutomaton.ELLIPSIS).then(automaton.spell(words, false)),
        letters(words),
        true);
  }
}
