package instdep.automaton;

import instdep.model.Procedure;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the control automaton on text, and says what is wrong where it stops. */
final class WordReader {
  private static final int MAX_SUGGESTIONS = 8;
  private static final int MAX_QUOTED = 60;

  private final ControlAutomaton automaton;
  private final Spelling spelling;

  WordReader(ControlAutomaton automaton) {
    this.automaton = automaton;
    this.spelling = automaton.spelling();
  }

  ControlWord read(String text) {
    String[] letters = text.split("\\.", -1);
    int colon = letters[0].indexOf(':');
    Procedure first = colon < 0 ? rootOf(letters[0]) : named(letters[0].substring(0, colon));
    letters[0] = letters[0].substring(colon + 1);
    Transition last = Transition.start(automaton.body(first));
    List<Transition> path = new ArrayList<>(List.of(last));
    int count = letters.length == 1 && letters[0].isEmpty() ? 0 : letters.length;
    for (int i = 0; i < count; i++) {
      boolean repeats = last.kind() == Transition.Kind.NEXT && letters[i].equals(letters[i - 1]);
      Transition next = repeats ? last : step(last.target(), letters[i]);
      if (next == null) {
        throw stuck(last, letters[i], i);
      }
      path.add(next);
      last = next;
    }
    return new ControlWord(path);
  }

  private @Nullable Transition step(State state, String letter) {
    if (state.kind() == State.Kind.LOOP && spelling.letter(Transition.next(state)).equals(letter)) {
      return Transition.next(state);
    }
    int at = letter.indexOf('@');
    State child = state.child(at < 0 ? letter : letter.substring(0, at));
    if (child != null) {
      for (Transition transition : automaton.through(child)) {
        if (spelling.letter(transition).equals(letter)) {
          return transition;
        }
      }
    }
    return null;
  }

  private Procedure rootOf(String letter) {
    int at = letter.indexOf('@');
    List<Procedure> roots = spelling.rootsStartingWith(at < 0 ? letter : letter.substring(0, at));
    if (roots.size() == 1) {
      return roots.get(0);
    }
    if (roots.isEmpty()) {
      String problem =
          letter.isEmpty() ? "the first label is missing" : "no root starts with " + quote(letter);
      throw new BadWordException(problem + "; " + expected(List.copyOf(spelling.firstLabels())));
    }
    List<String> qualified =
        roots.stream().map(root -> spelling.handle(root) + ":" + letter).toList();
    throw new BadWordException(
        "several roots start with " + quote(letter) + "; " + expected(qualified));
  }

  private Procedure named(String handle) {
    Procedure procedure = spelling.procedure(handle);
    if (procedure == null) {
      throw new BadWordException("no method is written " + quote(handle) + " in words");
    }
    return procedure;
  }

  private BadWordException stuck(Transition last, String letter, int index) {
    List<String> possible =
        automaton.outgoing(last.target()).stream().map(spelling::letter).toList();
    String place =
        index == 0
            ? "come first in " + last.target().name()
            : "follow " + quote(spelling.letter(last));
    String problem =
        letter.isEmpty() ? "is empty" : "is " + quote(letter) + ", which cannot " + place;
    return new BadWordException("label " + (index + 1) + " " + problem + "; " + expected(possible));
  }

  private static String expected(List<String> letters) {
    if (letters.isEmpty()) {
      return "no label can stand there";
    }
    String shown = String.join(", ", letters.subList(0, Math.min(letters.size(), MAX_SUGGESTIONS)));
    int more = letters.size() - MAX_SUGGESTIONS;
    return (letters.size() == 1 ? "expected " : "expected one of ")
        + shown
        + (more > 0 ? " and " + more + " more" : "");
  }

  private static String quote(String text) {
    String shown = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
  }
}
