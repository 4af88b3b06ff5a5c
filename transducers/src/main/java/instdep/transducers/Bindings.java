package instdep.transducers;

import instdep.automaton.ControlAutomaton;
import instdep.automaton.ControlWord;
import instdep.automaton.Elimination;
import instdep.automaton.Outline;
import instdep.automaton.Regex;
import instdep.automaton.Region;
import instdep.automaton.State;
import instdep.automaton.Transition;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.Scopes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The binding functions of a program, computed on demand. Safe to call from several threads. */
public final class Bindings {
  /** The most letters in one origin's expression by the matrix method. */
  static final int MAX_SIZE = 4 * Elimination.MAX_SIZE;

  /** The two ways to a binding function. They agree. */
  public enum Method {
    TRANSDUCER,
    MATRIX
  }

  /** Something that has a binding function: a variable or the cell of an access, at a state. */
  public record Subject(String name, boolean isCell, Span span, State state, Value value) {}

  private final ControlAutomaton automaton;
  private final Assignments assignments;
  private final CompactedTransducer compacted;
  private final Map<State, List<Var>> scopes = new ConcurrentHashMap<>();

  public Bindings(ControlAutomaton automaton) {
    this.automaton = automaton;
    this.assignments = new Assignments(automaton);
    this.compacted = new CompactedTransducer(assignments);
  }

  public Assignments assignments() {
    return assignments;
  }

  /** The integer and reference locals that have a value at a state. */
  public List<Var> scope(State state) {
    return scopes.computeIfAbsent(
        state, key -> locals(key).stream().filter(Bindings::carriesAddress).toList());
  }

  /** The value of an expression at a state, if it mentions only carriers and allocations. */
  public Value valueOf(State state, Expr expr) {
    AtomValues definitions = assignments.in(state.procedure());
    return CompactedTransducer.admit(definitions.valueOf(expr), definitions);
  }

  /** The same for the cell of an access. */
  public Value addressOf(State state, Location location) {
    AtomValues definitions = assignments.in(state.procedure());
    return CompactedTransducer.admit(definitions.addressOf(location), definitions);
  }

  /** A value at the end of a word, in terms of the parameters at its start. */
  public Value at(ControlWord word, Value value, Method method) {
    return method == Method.TRANSDUCER
        ? compacted.run(word, value)
        : MatrixMethod.evaluate(compacted, word, value);
  }

  /** The trimmed transducer of a value at a state of a region's goal; empty past the budget. */
  public Optional<Transducer<Value, Address>> transducer(Region region, State state, Value value) {
    return Transducer.build(
        region,
        new Transducer.Pair<>(state, value),
        (transition, variable) -> {
          Value.Product edge = compacted.into(transition, variable);
          return List.of(new Transducer.Source<>(edge.variable(), edge.increment()));
        });
  }

  /**
   * The binding function of a value at a state; empty if even its own procedure passes the budget.
   */
  public Optional<BindingFunction> function(State state, Value value, Method method) {
    return function(automaton.ancestry(state.procedure()), state, value, method)
        .or(() -> function(automaton.alone(state.procedure()), state, value, method));
  }

  private Optional<BindingFunction> function(
      Region region, State state, Value value, Method method) {
    Optional<Map<Value, Regex<BiLabel>>> byOrigin =
        method == Method.MATRIX
            ? region.wordsTo(state).flatMap(words -> MatrixMethod.evaluate(compacted, words, value))
            : transducer(region, state, value).flatMap(Bindings::expressions);
    return byOrigin.map(map -> new BindingFunction(map, region.isCut()));
  }

  private static Optional<Map<Value, Regex<BiLabel>>> expressions(
      Transducer<Value, Address> transducer) {
    Map<Value, Regex<BiLabel>> byOrigin = new LinkedHashMap<>();
    for (Value origin :
        transducer.starts().stream().map(Transducer.Pair::variable).distinct().toList()) {
      Optional<Regex<BiLabel>> words =
          transducer.paths(
              start ->
                  start.variable().equals(origin)
                      ? Regex.of(new BiLabel(Transition.start(start.control()), Address.NEUTRAL))
                      : Regex.none(),
              edge -> Regex.of(new BiLabel(edge.transition(), edge.output())));
      if (words.isEmpty()) {
        return Optional.empty();
      }
      byOrigin.put(origin, words.get());
    }
    return Optional.of(byOrigin);
  }

  /**
   * What a report on a procedure covers: the parameters of the procedure and its loops, the locals
   * that get one value which is neither a constant nor a new object, and the cells of the accesses
   * to arrays and objects.
   */
  public List<Subject> subjects(Procedure procedure) {
    Outline outline = automaton.outline(procedure);
    if (procedure.body().isEmpty()) {
      return List.of();
    }
    List<Subject> all = new ArrayList<>();
    Map<Span, Integer> assigned = new HashMap<>();
    procedure.parameters().forEach(parameter -> assigned.put(declarationOf(parameter), 1));
    Stmt.walk(
        procedure.body(),
        statement -> {
          if (statement instanceof Stmt.Let let) {
            assigned.merge(declarationOf(let.result()), 1, Integer::sum);
          }
        });
    procedure.parameters().forEach(parameter -> addVariable(parameter, outline.body(), all));
    Stmt.walk(
        procedure.body(),
        statement -> {
          State state = outline.nodeOf(statement);
          Location location = locationOf(statement);
          if (statement instanceof Stmt.Loop loop) {
            loop.parameters().forEach(parameter -> addVariable(parameter.variable(), state, all));
          } else if (statement instanceof Stmt.Let let) {
            if (assigned.getOrDefault(declarationOf(let.result()), 0) == 1
                && !(let.value() instanceof Expr.Int)
                && !assignments.in(procedure).isAllocation(let.result())) {
              addVariable(let.result(), state, all);
            }
          } else if (location instanceof Location.Element
              || (location instanceof Location.Member member && !member.field().isHidden())) {
            all.add(
                new Subject(
                    statement.span().excerpt(),
                    true,
                    statement.span(),
                    state,
                    addressOf(state, location)));
          }
        });
    Set<List<Object>> seen = new HashSet<>();
    return all.stream()
        .filter(subject -> seen.add(List.of(subject.name(), subject.state(), subject.value())))
        .toList();
  }

  /** The memory that a load or a store touches; null for any other statement. */
  public static @Nullable Location locationOf(Stmt statement) {
    if (statement instanceof Stmt.Load load) {
      return load.location();
    }
    return statement instanceof Stmt.Store store ? store.location() : null;
  }

  /** Where the Java local is declared; for {@code this} and a temporary, where it is bound. */
  public static Span declarationOf(Var variable) {
    return Objects.requireNonNullElse(variable.declaration(), variable.span());
  }

  private void addVariable(Var variable, State state, List<Subject> all) {
    if (!variable.isTemporary() && carriesAddress(variable)) {
      all.add(
          new Subject(
              variable.name(), false, declarationOf(variable), state, valueOf(state, variable)));
    }
  }

  private static boolean carriesAddress(Var variable) {
    return variable.type().isIntegral() || variable.type().isReference();
  }

  /** The Java locals that have a value before the state's first statement. */
  private static List<Var> locals(State state) {
    if (state.kind() == State.Kind.BODY) {
      return Scopes.atEntry(state.procedure());
    }
    return state.statements().isEmpty()
        ? Scopes.inside(state.procedure(), state.construct())
        : Scopes.before(state.procedure(), state.statements().get(0));
  }
}
