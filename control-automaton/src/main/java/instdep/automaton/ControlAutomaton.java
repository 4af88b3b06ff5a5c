package instdep.automaton;

import instdep.model.Label;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.derived.CallGraph;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * The deterministic automaton of a program's control words. Every state accepts. States are made
 * when a question reaches them. Safe to call from several threads.
 */
public final class ControlAutomaton {
  /** The most calls and starts in the region that leads to a procedure. */
  private static final int MAX_ENTRANCES = 64;

  /** The most procedures that a search below a call looks at. */
  private static final int MAX_CALLEES = 200;

  /** What stands in an expression for words that are left out. */
  public static final String ELLIPSIS = "...";

  private final Program program;
  private final Spelling spelling;
  private final Lazy<CallGraph> callGraph;
  private final Lazy<Set<Procedure>> reached;
  private final Map<Label, List<Procedure>> targets = new ConcurrentHashMap<>();
  private final Map<Procedure, Region> ancestries = new ConcurrentHashMap<>();

  public ControlAutomaton(Program program) {
    this.program = program;
    this.spelling = Spelling.of(program);
    this.callGraph = new Lazy<>(() -> CallGraph.byHierarchy(program));
    this.reached =
        new Lazy<>(
            () ->
                callGraph
                    .get()
                    .reachedFrom(
                        program.procedures().stream().filter(program::isRoot).toList(),
                        call -> true));
  }

  public Program program() {
    return program;
  }

  public Spelling spelling() {
    return spelling;
  }

  public Outline outline(Procedure procedure) {
    return spelling.outline(procedure);
  }

  public State body(Procedure procedure) {
    return outline(procedure).body();
  }

  /** Whether a root is the procedure or may call it, at any depth. */
  public boolean isReached(Procedure procedure) {
    return reached.get().contains(procedure);
  }

  /** Whether words start in the procedure: it is a root, or no root reaches it. */
  public boolean isStart(Procedure procedure) {
    return program.isRoot(procedure) || !isReached(procedure);
  }

  /** The procedures that a call may run. */
  public List<Procedure> targets(Stmt.Call call) {
    List<Procedure> known = targets.get(call.label());
    if (known == null) {
      known = call.targets().stream().map(program::procedure).toList();
      targets.put(call.label(), known);
    }
    return known;
  }

  /** The transitions that leave a state, in the order of execution. */
  public List<Transition> outgoing(State state) {
    List<Transition> all = new ArrayList<>();
    for (State child : state.children()) {
      all.addAll(through(child));
    }
    if (state.kind() == State.Kind.LOOP) {
      all.add(Transition.next(state));
    }
    return all;
  }

  /** The transitions that a node's label stands in. */
  List<Transition> through(State node) {
    List<Transition> all = new ArrayList<>();
    List<Procedure> targets =
        node.construct() instanceof Stmt.Call call ? targets(call) : List.of();
    if (targets.size() != 1) {
      all.add(Transition.open(node));
    }
    for (Procedure target : targets) {
      all.add(Transition.call(node, body(target)));
    }
    return all;
  }

  /**
   * Reads a word. With its procedure named, it may start in any.
   *
   * @throws BadWordException if no path spells it
   */
  public ControlWord parse(String text) {
    return new WordReader(this).read(text);
  }

  /** Whether the text is a control word. */
  public boolean accepts(String text) {
    try {
      return text.isEmpty() || isStart(parse(text).path().get(0).target().procedure());
    } catch (BadWordException e) {
      return false;
    }
  }

  /** The procedures that cannot finish, whichever way their tests go, in the program's order. */
  public List<Procedure> endless() {
    return Termination.endless(program, callGraph.get());
  }

  /** The expression of a node's control words. It begins with an ellipsis past the size budget. */
  public Regex<String> expression(State node) {
    Region region = ancestry(node.procedure());
    return spell(region.wordsTo(node).orElseThrow(), region.isCut());
  }

  /** Writes an expression in letters; with {@code cut}, its {@code START} as an ellipsis. */
  public Regex<String> spell(Regex<Transition> words, boolean cut) {
    return words.substitute(
        transition -> {
          String letter =
              cut && transition.kind() == Transition.Kind.START
                  ? ELLIPSIS
                  : spelling.letter(transition);
          return letter.isEmpty() ? Regex.epsilon() : Regex.of(letter);
        });
  }

  /** All that leads to a procedure, cut short where need be so that its words can be written. */
  public Region ancestry(Procedure goal) {
    return ancestries.computeIfAbsent(
        goal,
        key ->
            wholeAncestry(goal)
                .filter(region -> region.wordsTo(body(goal)).isPresent())
                .orElseGet(() -> alone(goal)));
  }

  private Optional<Region> wholeAncestry(Procedure goal) {
    Map<Procedure, List<Transition>> entrances = new LinkedHashMap<>();
    Deque<Procedure> pending = new ArrayDeque<>(List.of(goal));
    int count = 0;
    while (!pending.isEmpty()) {
      Procedure procedure = pending.remove();
      if (entrances.containsKey(procedure)) {
        continue;
      }
      List<Procedure> callers = callGraph.get().callers(procedure);
      if (count + callers.size() > MAX_ENTRANCES) {
        return Optional.empty();
      }
      List<Transition> into = new ArrayList<>();
      if (isStart(procedure)) {
        into.add(Transition.start(body(procedure)));
      }
      for (Procedure caller : callers) {
        if (isReached(caller) || !isReached(goal)) {
          into.addAll(calls(caller, procedure));
          pending.add(caller);
        }
      }
      entrances.put(procedure, into);
      count += into.size();
    }
    return count > MAX_ENTRANCES
        ? Optional.empty()
        : Optional.of(new Region(body(goal), entrances, false));
  }

  /** The cut region of a procedure: itself, with its calls of itself where they are few. */
  public Region alone(Procedure goal) {
    List<Transition> into = new ArrayList<>(List.of(Transition.start(body(goal))));
    List<Transition> own = calls(goal, goal);
    if (own.size() <= MAX_ENTRANCES) {
      into.addAll(own);
    }
    Region region = new Region(body(goal), Map.of(goal, into), true);
    return region.wordsTo(body(goal)).isPresent()
        ? region
        : new Region(body(goal), Map.of(goal, into.subList(0, 1)), true);
  }

  private List<Transition> calls(Procedure caller, Procedure callee) {
    List<Transition> all = new ArrayList<>();
    for (State node : outline(caller).calls()) {
      if (((Stmt.Call) node.construct()).targets().contains(callee.id())) {
        all.add(Transition.call(node, body(callee)));
      }
    }
    return all;
  }

  /** The procedures that the given ones may run, themselves included; empty past the budget. */
  public Optional<Set<Procedure>> below(
      List<Procedure> starts, Function<Stmt.Call, List<Procedure>> targets) {
    Set<Procedure> seen = new LinkedHashSet<>(starts);
    Deque<Procedure> pending = new ArrayDeque<>(seen);
    while (!pending.isEmpty()) {
      for (State node : outline(pending.remove()).calls()) {
        for (Procedure target : targets.apply((Stmt.Call) node.construct())) {
          if (seen.add(target)) {
            pending.add(target);
          }
        }
        if (seen.size() > MAX_CALLEES) {
          return Optional.empty();
        }
      }
    }
    return Optional.of(seen);
  }

  /** The paths from the bodies of some procedures to a goal; empty past the budget. */
  public Optional<Region> between(
      List<Procedure> starts, Procedure goal, Function<Stmt.Call, List<Procedure>> targets) {
    return below(starts, targets)
        .map(
            procedures -> {
              Map<Procedure, List<Transition>> all = new HashMap<>();
              for (Procedure start : starts) {
                all.put(start, new ArrayList<>(List.of(Transition.start(body(start)))));
              }
              for (Procedure caller : procedures) {
                for (State node : outline(caller).calls()) {
                  for (Procedure target : targets.apply((Stmt.Call) node.construct())) {
                    all.computeIfAbsent(target, key -> new ArrayList<>())
                        .add(Transition.call(node, body(target)));
                  }
                }
              }
              return trim(goal, all);
            });
  }

  private Region trim(Procedure goal, Map<Procedure, List<Transition>> entrances) {
    Map<Procedure, List<Transition>> kept = new LinkedHashMap<>();
    Deque<Procedure> pending = new ArrayDeque<>(List.of(goal));
    while (!pending.isEmpty()) {
      Procedure procedure = pending.remove();
      List<Transition> into = entrances.getOrDefault(procedure, List.of());
      if (kept.putIfAbsent(procedure, into) == null) {
        for (Transition transition : into) {
          pending.add(transition.node().procedure());
        }
      }
    }
    return new Region(body(goal), kept, false);
  }
}
