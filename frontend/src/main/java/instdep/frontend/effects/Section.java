package instdep.frontend.effects;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A {@code class} line and the entries under it, which are parsed when first needed. */
final class Section {
  /** The words that may precede {@code class}; docs/effects.md says what each means. */
  enum Modifier {
    IMMUTABLE,
    INHERITABLE,
    SYNCHRONIZED
  }

  private final Set<Modifier> modifiers = EnumSet.noneOf(Modifier.class);
  private final List<String> classes = new ArrayList<>();
  private final Supplier<Tokens> body;
  private final Map<String, Term.Definition> definitions;
  private volatile @Nullable List<Entry> entries;

  Section(Tokens header, Supplier<Tokens> body, Map<String, Term.Definition> definitions) {
    this.body = body;
    this.definitions = definitions;
    while (!header.accept("class")) {
      Modifier modifier = TermParser.keyword(Modifier.values(), header.peek());
      if (modifier == null) {
        throw header.expected(
            modifiers.isEmpty() ? "'class' or 'define' (entries are indented)" : "'class'");
      }
      modifiers.add(modifier);
      header.name();
    }
    do {
      classes.add(header.qualifiedName());
    } while (header.accept(","));
    header.expect(Tokens.END);
  }

  boolean is(Modifier modifier) {
    return modifiers.contains(modifier);
  }

  List<String> classes() {
    return classes;
  }

  List<Entry> entries() {
    List<Entry> parsed = entries;
    if (parsed == null) {
      parsed = new ArrayList<>();
      Tokens in = body.get();
      while (!in.isDone()) {
        parsed.add(new EntryParser(in, definitions).entry());
      }
      entries = parsed;
    }
    return parsed;
  }
}
