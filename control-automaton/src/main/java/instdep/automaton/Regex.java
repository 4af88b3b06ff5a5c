package instdep.automaton;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An immutable regular expression over letters of any type. Equal when written alike; {@link
 * PathLanguage} compares what they mean.
 */
public final class Regex<L> {
  /** The operator at the top. The empty word is a sequence of nothing, no word a choice of none. */
  public enum Kind {
    LETTER,
    SEQUENCE,
    CHOICE,
    STAR
  }

  private static final int HUGE = 1 << 30;

  private final Kind kind;
  private final @Nullable L letter;
  private final List<Regex<L>> parts;
  private final int size;
  private final int hash;

  private Regex(Kind kind, @Nullable L letter, List<Regex<L>> parts) {
    this.kind = kind;
    this.letter = letter;
    this.parts = List.copyOf(parts);
    long letters = kind == Kind.LETTER ? 1 : 0;
    for (Regex<L> part : parts) {
      letters += part.size;
    }
    this.size = (int) Math.min(letters, HUGE);
    this.hash = 31 * (31 * parts.hashCode() + Objects.hashCode(letter)) + kind.name().hashCode();
  }

  /** The language with no word. */
  public static <L> Regex<L> none() {
    return new Regex<>(Kind.CHOICE, null, List.of());
  }

  /** The language of the empty word. */
  public static <L> Regex<L> epsilon() {
    return new Regex<>(Kind.SEQUENCE, null, List.of());
  }

  public static <L> Regex<L> of(L letter) {
    return new Regex<>(Kind.LETTER, letter, List.of());
  }

  public static <L> Regex<L> word(List<L> letters) {
    List<Regex<L>> parts = new ArrayList<>();
    for (L letter : letters) {
      parts.add(of(letter));
    }
    return sequence(parts);
  }

  public static <L> Regex<L> sequence(List<Regex<L>> parts) {
    List<Regex<L>> flat = new ArrayList<>();
    for (Regex<L> part : parts) {
      if (part.isNone()) {
        return part;
      }
      if (part.kind == Kind.SEQUENCE) {
        flat.addAll(part.parts);
      } else {
        flat.add(part);
      }
    }
    return flat.size() == 1 ? flat.get(0) : new Regex<>(Kind.SEQUENCE, null, flat);
  }

  public Kind kind() {
    return kind;
  }

  public L letter() {
    return Objects.requireNonNull(letter);
  }

  /** The operands of the operator at the top. */
  public List<Regex<L>> parts() {
    return parts;
  }

  /** The number of letters as written. */
  public int size() {
    return size;
  }

  public boolean isNone() {
    return kind == Kind.CHOICE && parts.isEmpty();
  }

  public boolean isEpsilon() {
    return kind == Kind.SEQUENCE && parts.isEmpty();
  }

  public Regex<L> then(Regex<L> other) {
    return sequence(List.of(this, other));
  }

  /** The union. Alternatives that begin or end alike share that part. */
  public Regex<L> or(Regex<L> other) {
    List<Regex<L>> all = new ArrayList<>(alternatives());
    for (Regex<L> added : other.alternatives()) {
      if (!all.contains(added) && !mergeInto(all, added)) {
        all.add(added);
      }
    }
    return all.size() == 1 ? all.get(0) : new Regex<>(Kind.CHOICE, null, all);
  }

  private static <L> boolean mergeInto(List<Regex<L>> alternatives, Regex<L> added) {
    List<Regex<L>> b = added.factors();
    for (int i = 0; i < alternatives.size(); i++) {
      List<Regex<L>> a = alternatives.get(i).factors();
      int shorter = Math.min(a.size(), b.size());
      int head = 0;
      while (head < shorter && a.get(head).equals(b.get(head))) {
        head++;
      }
      int tail = 0;
      while (head + tail < shorter
          && a.get(a.size() - 1 - tail).equals(b.get(b.size() - 1 - tail))) {
        tail++;
      }
      if (head + tail > 0) {
        Regex<L> middle =
            sequence(a.subList(head, a.size() - tail))
                .or(sequence(b.subList(head, b.size() - tail)));
        alternatives.set(
            i,
            sequence(a.subList(0, head))
                .then(middle)
                .then(sequence(a.subList(a.size() - tail, a.size()))));
        return true;
      }
    }
    return false;
  }

  public Regex<L> star() {
    if (size == 0) {
      return epsilon();
    }
    return kind == Kind.STAR ? this : new Regex<>(Kind.STAR, null, List.of(this));
  }

  /** Replaces each letter by a language. */
  public <M> Regex<M> substitute(Function<L, Regex<M>> replacement) {
    List<Regex<M>> mapped = parts.stream().map(part -> part.substitute(replacement)).toList();
    return switch (kind) {
      case LETTER -> replacement.apply(letter());
      case SEQUENCE -> sequence(mapped);
      case STAR -> mapped.get(0).star();
      case CHOICE -> mapped.stream().reduce(none(), Regex::or);
    };
  }

  /** The letters, in the order in which they are first written. */
  public Set<L> letters() {
    Set<L> all = new LinkedHashSet<>();
    collect(all);
    return all;
  }

  private void collect(Set<L> all) {
    if (kind == Kind.LETTER) {
      all.add(letter());
    }
    parts.forEach(part -> part.collect(all));
  }

  /** Whether some letter passes the test. */
  public boolean mentions(Predicate<L> test) {
    for (Regex<L> part : parts) {
      if (part.mentions(test)) {
        return true;
      }
    }
    return kind == Kind.LETTER && test.test(letter());
  }

  /**
   * Writes the expression with spaces between factors, {@code +} for a choice, {@code *}, {@code ?}
   * for an optional part, {@code ()} for the empty word and {@code {}} for no word.
   */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    write(text);
    return text.toString();
  }

  private void write(StringBuilder text) {
    if (size == 0) {
      text.append(isNone() ? "{}" : "()");
      return;
    } else if (kind == Kind.LETTER) {
      text.append(letter);
      return;
    }
    List<Regex<L>> written = parts.stream().filter(part -> !part.isEpsilon()).toList();
    String suffix = kind == Kind.STAR ? "*" : isOptional() ? "?" : "";
    boolean grouped =
        !suffix.isEmpty() && (written.size() != 1 || written.get(0).kind != Kind.LETTER);
    text.append(grouped ? "(" : "");
    for (int i = 0; i < written.size(); i++) {
      Regex<L> part = written.get(i);
      boolean loose = kind == Kind.SEQUENCE && part.kind == Kind.CHOICE && !part.isOptional();
      text.append(i == 0 ? "" : kind == Kind.CHOICE ? " + " : " ").append(loose ? "(" : "");
      part.write(text);
      text.append(loose ? ")" : "");
    }
    text.append(grouped ? ")" : "").append(suffix);
  }

  private boolean isOptional() {
    return kind == Kind.CHOICE && parts.stream().anyMatch(Regex::isEpsilon);
  }

  private List<Regex<L>> factors() {
    return kind == Kind.SEQUENCE ? parts : List.of(this);
  }

  private List<Regex<L>> alternatives() {
    return kind == Kind.CHOICE ? parts : List.of(this);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Regex<?> r
            && hash == r.hash
            && kind == r.kind
            && Objects.equals(letter, r.letter)
            && parts.equals(r.parts));
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
