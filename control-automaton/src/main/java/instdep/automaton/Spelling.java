package instdep.automaton;

import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Writes control words. Safe to call from several threads; it looks at the program only on need.
 *
 * <p>A letter is the name of a label. The first is written {@code procedure:label} if two roots
 * have that label first, or if the word starts outside the roots. The letter of a call with several
 * targets is {@code label@procedure}.
 */
public final class Spelling {
  private final Program program;
  private final Map<Procedure, Outline> outlines = new ConcurrentHashMap<>();
  private final Lazy<Handles> handles;
  private final Lazy<Map<String, List<Procedure>>> rootsByFirstLabel = new Lazy<>(this::indexRoots);

  private Spelling(Program program) {
    this.program = program;
    this.handles = new Lazy<>(() -> new Handles(program.procedures()));
  }

  public static Spelling of(Program program) {
    return new Spelling(program);
  }

  /**
   * The control word of the innermost position of a stack, given outermost frame first. A loop as
   * the position gives the word of its first iteration.
   */
  public String word(List<Activation> stack) {
    List<Transition> letters = new ArrayList<>();
    for (int depth = 0; depth < stack.size(); depth++) {
      Activation frame = stack.get(depth);
      Outline outline = outline(frame.procedure());
      if (depth == 0) {
        letters.add(Transition.start(outline.body()));
      }
      for (State node : outline.nodeOf(frame.position()).pathFrom(outline.body())) {
        boolean calls = node.kind() == State.Kind.CALL && depth + 1 < stack.size();
        letters.add(
            calls
                ? Transition.call(node, outline(stack.get(depth + 1).procedure()).body())
                : Transition.open(node));
        if (node.construct() instanceof Stmt.Loop loop && loop != frame.position()) {
          long finished = frame.finishedIterations().applyAsLong(loop);
          letters.addAll(Collections.nCopies(Math.toIntExact(finished), Transition.next(node)));
        }
      }
    }
    return spell(letters);
  }

  /** Writes a path of the automaton that begins with a {@code START}. */
  public String spell(List<Transition> path) {
    if (path.isEmpty()) {
      return "";
    }
    Procedure first = path.get(0).target().procedure();
    boolean plain =
        program.isRoot(first)
            && (path.size() == 1 || rootsStartingWith(path.get(1).node().name()).size() == 1);
    StringJoiner text = new StringJoiner(".", plain ? "" : handle(first) + ":", "");
    for (Transition transition : path.subList(1, path.size())) {
      text.add(letter(transition));
    }
    return text.toString();
  }

  /**
   * The letter of a transition. For {@code START} it is what may stand before the first letter, and
   * is empty where no word needs it.
   */
  public String letter(Transition transition) {
    State node = transition.node();
    return switch (transition.kind()) {
      case START -> startsPlainly(node) ? "" : handle(node.procedure()) + ":";
      case OPEN -> node.name();
      case NEXT -> ((Stmt.Loop) node.construct()).next().name();
      case CALL ->
          ((Stmt.Call) node.construct()).targets().size() > 1
              ? node.name() + "@" + handle(transition.target().procedure())
              : node.name();
    };
  }

  /** A short name of the procedure that no other has, with no dot in it. */
  public String handle(Procedure procedure) {
    return handles.get().of(procedure);
  }

  public Outline outline(Procedure procedure) {
    Outline known = outlines.get(procedure);
    return known != null ? known : outlines.computeIfAbsent(procedure, Outline::new);
  }

  @Nullable Procedure procedure(String handle) {
    return handles.get().procedure(handle);
  }

  List<Procedure> rootsStartingWith(String label) {
    return rootsByFirstLabel.get().getOrDefault(label, List.of());
  }

  /** The labels that the words of the roots can have first. */
  Set<String> firstLabels() {
    return rootsByFirstLabel.get().keySet();
  }

  private boolean startsPlainly(State body) {
    if (!program.isRoot(body.procedure())) {
      return false;
    }
    for (State child : body.children()) {
      if (rootsStartingWith(child.name()).size() > 1) {
        return false;
      }
    }
    return true;
  }

  private Map<String, List<Procedure>> indexRoots() {
    Map<String, List<Procedure>> index = new LinkedHashMap<>();
    for (Procedure procedure : program.procedures()) {
      if (program.isRoot(procedure)) {
        Set<String> names = new LinkedHashSet<>();
        Outline.firstLabels(procedure.body(), names);
        for (String name : names) {
          index.computeIfAbsent(name, key -> new ArrayList<>()).add(procedure);
        }
      }
    }
    return index;
  }
}
