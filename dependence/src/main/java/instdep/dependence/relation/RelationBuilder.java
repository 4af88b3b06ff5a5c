package instdep.dependence.relation;

import instdep.automaton.ControlAutomaton;
import instdep.automaton.Outline;
import instdep.automaton.Regex;
import instdep.automaton.Region;
import instdep.automaton.State;
import instdep.automaton.Transition;
import instdep.dependence.result.Dependence;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Describes the pairs of instances in a dependence. What is costly is kept by procedure or by
 * variable, so that a description is cheap. Safe to call from several threads.
 */
public final class RelationBuilder {
  /** The most letters in an expression that is written in full. */
  private static final int MAX_LETTERS = 40;

  /** The same in characters. */
  private static final int MAX_LENGTH = 200;

  /** The most calls and targets under one side of a fork that are followed. */
  private static final int MAX_CALLS = 64;

  private final ControlAutomaton automaton;
  private final RelationConstraints constraints;
  private final Map<List<Procedure>, Optional<Regex<Transition>>> ways = new ConcurrentHashMap<>();

  private final Map<State, String> prefixes = new ConcurrentHashMap<>();

  private RelationBuilder(ControlAutomaton automaton) {
    this.automaton = automaton;
    constraints = new RelationConstraints(automaton);
  }

  public static RelationBuilder of(ControlAutomaton automaton) {
    return new RelationBuilder(automaton);
  }

  /**
   * The relation. Words that are too many to write are left out, and an ellipsis stands for them.
   */
  public Dependence.Relation describe(
      Dependence.Fork fork, Dependence.End source, Dependence.End sink) {
    Outline outline = automaton.outline(fork.procedure());
    String constraint = constraints.describe(source, sink);
    if (fork instanceof Dependence.Sequenced pair) {
      State state = outline.nodeAround(pair.first());
      while (!state.encloses(outline.nodeAround(pair.second()))) {
        state = state.parent();
      }
      return new Dependence.Relation(
          prefix(state),
          suffix(state, pair.first(), source).toString(),
          suffix(state, pair.second(), sink).toString(),
          constraint);
    }
    Stmt.Loop loop = ((Dependence.Carried) fork).loop();
    State state = outline.nodeOf(loop);
    Regex<String> next = Regex.of(loop.next().name());
    return new Dependence.Relation(
        prefix(state),
        suffix(state, loop, source).toString(),
        next.then(next.star()).then(suffix(state, loop, sink)).toString(),
        constraint);
  }

  /** Whether the control word determines both addresses. */
  public boolean isExact(Dependence.Fork fork, Dependence.End source, Dependence.End sink) {
    return constraints.isDeterminate(source) && constraints.isDeterminate(sink);
  }

  private String prefix(State fork) {
    return prefixes.computeIfAbsent(
        fork,
        key -> {
          Region region = automaton.ancestry(fork.procedure());
          return write(region.wordsTo(fork).orElseThrow(), region.isCut(), fork).toString();
        });
  }

  /** The words from the fork's state, through one of its statements, to the end. */
  private Regex<String> suffix(State fork, Stmt side, Dependence.End end) {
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

  private Regex<String> write(Regex<Transition> words, boolean cut, State last) {
    Regex<String> text =
        words.isNone() || words.size() > MAX_LETTERS ? null : automaton.spell(words, cut);
    return text == null || text.toString().length() > MAX_LENGTH ? shortened(last) : text;
  }

  /** The words from one body to another; empty past a budget. */
  private Optional<Regex<Transition>> way(Procedure from, Procedure to) {
    Region above = automaton.ancestry(to);
    boolean known = !above.isCut() && automaton.isReached(from) == automaton.isReached(to);
    if (known && !above.contains(from)) {
      return Optional.of(Regex.none());
    }
    return ways.computeIfAbsent(
        List.of(from, to),
        key ->
            automaton
                .between(
                    List.of(from),
                    to,
                    call ->
                        automaton.targets(call).stream()
                            .filter(target -> !known || above.contains(target))
                            .toList())
                .flatMap(region -> region.wordsTo(automaton.body(to)))
                .map(
                    words ->
                        words.substitute(
                            letter ->
                                letter.kind() == Transition.Kind.START
                                    ? Regex.epsilon()
                                    : Regex.of(letter))));
  }

  private Regex<String> shortened(State node) {
    return Regex.of(ControlAutomaton.ELLIPSIS)
        .then(automaton.spell(Region.descent(automaton.body(node.procedure()), node), false));
  }
}
