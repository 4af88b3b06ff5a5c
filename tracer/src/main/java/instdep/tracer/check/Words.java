package instdep.tracer.check;

import instdep.api.Codebase;
import instdep.api.Instances;
import instdep.api.InstdepException;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.tracer.run.Conflict;
import instdep.tracer.run.ProbePoint;
import instdep.tracer.run.RunNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Spells the control words of a run from its scopes. */
final class Words {
  /** A word has a letter for each iteration, and longer ones than this are not spelled. */
  private static final int MAX_LETTERS = 100_000;

  /** Longer words than this are left out of reports. */
  private static final int MAX_SHOWN = 2_000;

  /**
   * A control word.
   *
   * @param root the activation where it starts: the innermost one that no call of the text led to
   * @param letters about how long it is
   */
  record Word(String text, RunNode root, long letters) {}

  private final Positions positions;
  private final Instances instances;
  private final Letters letters;

  Words(Codebase codebase, Positions positions) {
    this.positions = positions;
    instances = codebase.instances();
    letters = new Letters(instances, positions);
  }

  /** The word of a statement that runs in the scope. */
  Optional<Word> spell(Positions.Located statement, RunNode scope) {
    return spell(statement, scope, Integer.MAX_VALUE);
  }

  /** The end of that word which lies in at most so many activations. */
  Optional<Word> spell(Positions.Located statement, RunNode scope, int depth) {
    Deque<String> frames = new ArrayDeque<>();
    Positions.Located position = statement;
    Procedure callee = null;
    RunNode inner = scope;
    long length = 0;
    while (true) {
      Map<Integer, Integer> finished = new HashMap<>();
      for (;
          inner.kind() != RunNode.Kind.ACTIVATION;
          inner = Objects.requireNonNull(inner.parent())) {
        if (inner.kind() == RunNode.Kind.ITERATION) {
          finished.put(inner.point().span().start(), inner.count());
          length += 1 + inner.count();
        }
      }
      if (++length > MAX_LETTERS) {
        return Optional.empty();
      }
      frames.addFirst(
          letters.spell(position, callee, loop -> finished.getOrDefault(loop.span().start(), 0)));
      callee = position.procedure();
      ProbePoint call = inner.call();
      List<Positions.Located> callers =
          call == null || frames.size() >= depth ? List.of() : positions.calls(call, callee);
      if (callers.isEmpty()) {
        return Optional.of(
            new Word(letters.handle(callee) + ":" + String.join(".", frames), inner, length));
      }
      for (Positions.Located link : callers.subList(0, callers.size() - 1)) {
        frames.addFirst(letters.spell(link, callee, loop -> 0));
        callee = link.procedure();
      }
      position = callers.get(callers.size() - 1);
      inner = Objects.requireNonNull(inner.parent());
    }
  }

  /** The word as other reports write it, which name its first method only where they must. */
  private String shortened(String word) {
    try {
      return instances.at(word).word();
    } catch (InstdepException e) {
      return word;
    }
  }

  /** A conflict as reports show it. */
  Report.Pair pair(Conflict conflict) {
    return new Report.Pair(
        conflict.kind().name().toLowerCase(Locale.ROOT),
        conflict.cell(),
        Report.Place.of(conflict.source().access().span()),
        shown(conflict.source(), conflict.kind() != Conflict.Kind.ANTI),
        Report.Place.of(conflict.sink().access().span()),
        shown(conflict.sink(), conflict.kind() != Conflict.Kind.FLOW));
  }

  private String shown(Conflict.Side side, boolean write) {
    return positions.accesses(side.access(), write).stream()
        .findFirst()
        .flatMap(at -> spell(at, side.scope()))
        .map(Word::text)
        .filter(text -> text.length() <= MAX_SHOWN)
        .map(this::shortened)
        .orElse("");
  }

  /** A conflict as a sentence. */
  static String describe(Conflict conflict) {
    String first = conflict.kind() == Conflict.Kind.ANTI ? " reads " : " writes ";
    String second = conflict.kind() == Conflict.Kind.FLOW ? " reads it" : " writes it";
    return quote(conflict.source().access().span())
        + first
        + conflict.cell()
        + ", then "
        + quote(conflict.sink().access().span())
        + second;
  }

  static String quote(Span span) {
    return "`" + span.excerpt() + "` (line " + span.line() + ")";
  }
}
