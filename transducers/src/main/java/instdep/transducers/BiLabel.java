package instdep.transducers;

import instdep.automaton.Regex;
import instdep.automaton.Transition;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A letter of a control word with what it adds to a value. Words of them multiply side by side. */
public record BiLabel(Transition transition, Address increment) {
  /**
   * Writes a rational set of bi-labels as the paper does: each stretch whose words all add the same
   * becomes one {@code (labels | increment)}.
   */
  public static String format(
      Regex<BiLabel> words, Function<Regex<Transition>, Regex<String>> spelling) {
    return gather(words, spelling).toString();
  }

  /** The control words alone. */
  public static Regex<Transition> input(Regex<BiLabel> words) {
    return words.substitute(label -> Regex.of(label.transition()));
  }

  private static Regex<String> gather(
      Regex<BiLabel> words, Function<Regex<Transition>, Regex<String>> spelling) {
    Address same = commonIncrement(words);
    if (same != null) {
      Regex<String> labels = spelling.apply(input(words));
      return labels.isEpsilon() && same.isNeutral()
          ? labels
          : Regex.of("(" + labels + " | " + same + ")");
    }
    if (words.kind() == Regex.Kind.STAR) {
      return gather(words.parts().get(0), spelling).star();
    }
    if (words.kind() == Regex.Kind.CHOICE) {
      return words.parts().stream()
          .map(part -> gather(part, spelling))
          .reduce(Regex.none(), Regex::or);
    }
    Regex<String> text = Regex.epsilon();
    Regex<BiLabel> stretch = Regex.epsilon();
    for (Regex<BiLabel> part : words.parts()) {
      if (commonIncrement(part) != null) {
        stretch = stretch.then(part);
      } else {
        text = text.then(gather(stretch, spelling)).then(gather(part, spelling));
        stretch = Regex.epsilon();
      }
    }
    return text.then(gather(stretch, spelling));
  }

  /** What every word of the set adds, if that is plainly the same. */
  private static @Nullable Address commonIncrement(Regex<BiLabel> words) {
    List<Address> parts = new ArrayList<>();
    for (Regex<BiLabel> part : words.parts()) {
      Address increment = commonIncrement(part);
      if (increment == null) {
        return null;
      }
      parts.add(increment);
    }
    return switch (words.kind()) {
      case LETTER -> words.letter().increment();
      case SEQUENCE -> Address.product(parts);
      case CHOICE -> Set.copyOf(parts).size() == 1 ? parts.get(0) : null;
      case STAR -> parts.get(0).isNeutral() ? Address.NEUTRAL : null;
    };
  }
}
