package instdep.dependence.relation;

import instdep.automaton.ControlAutomaton;
import instdep.automaton.State;
import instdep.automaton.Transition;
import instdep.dependence.result.Dependence;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.transducers.Assignments;
import instdep.transducers.AtomValues;
import instdep.transducers.Bindings;
import instdep.transducers.HeapPath;
import instdep.transducers.Indeterminate;
import instdep.transducers.Linear;
import instdep.transducers.Value;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Puts in words when two accesses touch one cell, in terms of the letters of their control words.
 */
final class RelationConstraints {
  private final ControlAutomaton automaton;
  private final Bindings bindings;
  private final Map<Var, InductionSummary> inductionSummaries = new ConcurrentHashMap<>();

  RelationConstraints(ControlAutomaton automaton) {
    this.automaton = automaton;
    this.bindings = new Bindings(automaton);
  }

  boolean isDeterminate(Dependence.End end) {
    Location location = Bindings.locationOf(end.statement());
    if (location == null) {
      return !(end.statement() instanceof Stmt.Opaque || end.statement() instanceof Stmt.Call);
    }
    State state = stateOf(end);
    for (Expr operand : location.operands()) {
      Value value = bindings.valueOf(state, operand);
      if (value instanceof Indeterminate
          || !value.variables().stream()
              .allMatch(atom -> inductionSummary(atom, state).determinate())) {
        return false;
      }
    }
    return true;
  }

  /** Such as {@code #Q in the source = #g in the sink}; empty where any two instances will do. */
  String describe(Dependence.End source, Dependence.End sink) {
    Location from = Bindings.locationOf(source.statement());
    Location to = Bindings.locationOf(sink.statement());
    if (from == null || to == null || from instanceof Location.Static) {
      return "";
    }
    Value first = definitions(stateOf(source)).addressOf(from);
    Value second = definitions(stateOf(sink)).addressOf(to);
    if (from instanceof Location.Slice
        || to instanceof Location.Slice
        || !(first instanceof HeapPath a)
        || !(second instanceof HeapPath b)) {
      return source.span().excerpt()
          + " in the source and "
          + sink.span().excerpt()
          + " in the sink share a cell";
    }
    List<String> clauses = new ArrayList<>();
    Set<String> notes = new LinkedHashSet<>();
    int count = a.steps().size();
    boolean alike =
        hasOneShape(a, b)
            && (a.base() == null || inductionSummary(a.base(), stateOf(source)).fixed());
    if (!alike) {
      clauses.add(
          holder(a, stateOf(source), notes)
              + " in the source is "
              + holder(b, stateOf(sink), notes)
              + " in the sink");
    }
    for (int back = alike ? count : 1; back > 0; back--) {
      if (a.steps().get(count - back) instanceof HeapPath.Index i
          && b.steps().get(b.steps().size() - back) instanceof HeapPath.Index j
          && !(i.subscript().isConstant() && i.equals(j))) {
        clauses.add(
            counts(i.subscript(), stateOf(source), notes)
                + " in the source = "
                + counts(j.subscript(), stateOf(sink), notes)
                + " in the sink");
      }
    }
    return String.join(" and ", clauses)
        + (notes.isEmpty() ? "" : ", where " + String.join(", ", notes));
  }

  private static boolean hasOneShape(HeapPath a, HeapPath b) {
    return Objects.equals(a.base(), b.base())
        && a.steps().size() == b.steps().size()
        && IntStream.range(0, a.steps().size())
            .allMatch(
                i ->
                    a.steps().get(i).equals(b.steps().get(i))
                        || (a.steps().get(i) instanceof HeapPath.Index
                            && b.steps().get(i) instanceof HeapPath.Index));
  }

  /** The object or array that holds a cell. */
  private HeapPath holder(HeapPath cell, State state, Set<String> notes) {
    Var base = cell.base();
    if (base != null) {
      inductionSummary(base, state)
          .steps()
          .forEach(
              (letter, increment) ->
                  notes.add(letter + " moves " + base.displayName() + " by " + increment));
    }
    return cell.holder();
  }

  /** An integer with each variable that counts letters replaced by those counts. */
  private Value counts(Value value, State state, Set<String> notes) {
    AtomValues definitions = definitions(state);
    return value.substitute(
        atom -> {
          State home = definitions.homeOf(atom);
          if (!definitions.isCarrier(atom)) {
            return Value.of(atom);
          }
          if (home.kind() == State.Kind.BODY) {
            return inductionSummary(atom, state).counts(atom, notes);
          }
          Value first =
              definitions.valueOf(
                  Objects.requireNonNull(Assignments.assigned(Transition.open(home), atom)));
          Value next =
              definitions.valueOf(
                  Objects.requireNonNull(Assignments.assigned(Transition.next(home), atom)));
          if (next instanceof Linear step
              && step.withConstant(0).equals(Linear.of(atom))
              && counts(first, state, notes) instanceof Linear start) {
            String letter = automaton.spelling().letter(Transition.next(home));
            notes.add(InductionSummary.since(letter, List.of(home.name())));
            return start.plus(step.constant(), InductionSummary.named("#" + letter, atom));
          }
          return Value.of(atom);
        });
  }

  private InductionSummary inductionSummary(Var atom, State state) {
    AtomValues definitions = definitions(state);
    if (!definitions.isCarrier(atom)) {
      return new InductionSummary(
          definitions.isAllocation(atom), false, Map.of(), OptionalLong.empty(), List.of());
    }
    return inductionSummaries.computeIfAbsent(
        atom, key -> InductionSummary.of(bindings, definitions.homeOf(atom), atom));
  }

  private State stateOf(Dependence.End end) {
    return automaton.outline(end.procedure()).nodeOf(end.statement());
  }

  private AtomValues definitions(State state) {
    return bindings.assignments().in(state.procedure());
  }
}
