package instdep.automaton;

import dk.brics.automaton.Automaton;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An immutable regular language over letters of any type, which are compared with {@code equals}.
 *
 * <p>Building one only writes an expression down. A question numbers the letters that it meets and
 * makes its own BRICS automata, so that none is shared, hashed or minimized. Equal when written
 * alike.
 */
public final class PathLanguage<L> {
  /** The most letters, as written, in the two sides of a question; well below BRICS's 65,536. */
  private static final int MAX_SIZE = 2000;

  private final Regex<L> expression;

  private PathLanguage(Regex<L> expression) {
    this.expression = expression;
  }

  public static <L> PathLanguage<L> of(Regex<L> expression) {
    return new PathLanguage<>(expression);
  }

  /** The language with no word. */
  public static <L> PathLanguage<L> none() {
    return of(Regex.none());
  }

  public static <L> PathLanguage<L> word(List<L> letters) {
    return of(Regex.word(letters));
  }

  public PathLanguage<L> concat(PathLanguage<L> other) {
    return of(expression.then(other.expression));
  }

  public PathLanguage<L> union(PathLanguage<L> other) {
    return of(expression.or(other.expression));
  }

  public PathLanguage<L> star() {
    return of(expression.star());
  }

  /** Whether a word may be in both: exact, but true past the size budget. */
  public boolean intersects(PathLanguage<L> other) {
    return isTooLarge(other) || shortestCommon(other).isPresent();
  }

  /** The shortest word in both, the same in every run; empty if none, or past the size budget. */
  public Optional<List<L>> shortestCommon(PathLanguage<L> other) {
    if (isTooLarge(other)) {
      return Optional.empty();
    }
    Map<L, Character> numbers = new LinkedHashMap<>();
    Automaton both = compile(expression, numbers).intersection(compile(other.expression, numbers));
    String example = both.getShortestExample(true);
    if (example == null) {
      return Optional.empty();
    }
    List<L> letters = new ArrayList<>(numbers.keySet());
    return Optional.of(example.chars().mapToObj(letters::get).toList());
  }

  /** Whether every word is known to be in the other: exact, but false past the size budget. */
  public boolean isSubsetOf(PathLanguage<L> other) {
    if (isTooLarge(other)) {
      return false;
    }
    Map<L, Character> numbers = new LinkedHashMap<>();
    return compile(expression, numbers).subsetOf(compile(other.expression, numbers));
  }

  private boolean isTooLarge(PathLanguage<L> other) {
    return expression.size() > MAX_SIZE - other.expression.size();
  }

  private static <L> Automaton compile(Regex<L> regex, Map<L, Character> numbers) {
    List<Automaton> parts = new ArrayList<>();
    for (Regex<L> part : regex.parts()) {
      parts.add(compile(part, numbers));
    }
    return switch (regex.kind()) {
      case LETTER ->
          Automaton.makeChar(numbers.computeIfAbsent(regex.letter(), key -> (char) numbers.size()));
      case SEQUENCE -> Automaton.concatenate(parts);
      case CHOICE -> Automaton.union(parts);
      case STAR -> parts.get(0).repeat();
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PathLanguage<?> language && expression.equals(language.expression);
  }

  @Override
  public int hashCode() {
    return expression.hashCode();
  }

  @Override
  public String toString() {
    return expression.toString();
  }
}
