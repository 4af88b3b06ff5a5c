package instdep.frontend.effects;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement in an effects file. */
sealed interface Step {
  /** {@code name = value}. */
  record Bind(String name, Term value) implements Step {}

  /** {@code place = value}. */
  record Write(Term place, Term value) implements Step {}

  /** {@code change place}: reads it, and writes something that depends on what was read. */
  record Change(Term place) implements Step {}

  /** {@code read place}, or a call made for its effects. */
  record Evaluate(Term term) implements Step {}

  /** {@code return value}. */
  record Return(Term value) implements Step {}

  /** {@code lock monitor}. */
  record Lock(Term monitor) implements Step {}

  /** A statement of one word. */
  enum Word implements Step {
    PURE,
    OPAQUE,
    CALLBACK,
    INHERITED,
    NOTHING
  }

  /** {@code repeat { body }}. */
  record Repeat(List<Step> body) implements Step {}

  /** {@code repeat name in from : to { body }}. */
  record Count(String name, Term from, Term to, List<Step> body) implements Step {}

  /** {@code each name in stream { body }}, or with {@code some} if it may stop before the end. */
  record Each(String name, Term stream, boolean mayStop, List<Step> body) implements Step {}

  /** {@code yield value}: runs the body of the {@code each} that goes through this stream. */
  record Yield(Term value) implements Step {}

  /** {@code when condition { body }}, which the analysed program decides as it runs. */
  record When(Term condition, List<Step> body) implements Step {}

  /** {@code if test(subject, names) { body }}, which is decided when a call is expanded. */
  record If(Test test, @Nullable Term subject, List<String> names, List<Step> body)
      implements Step {}

  /** The tests; docs/effects.md says what each means. */
  enum Test {
    MUTABLE(true, 0),
    ARRAY(true, 0),
    SUBCLASSED(true, 0),
    IS(true, 1),
    MAY(true, 1),
    EXTENDED(false, 1),
    CONSTRUCTED(true, 2),
    WITHIN(true, 1),
    OVERRIDES(true, 0),
    CALLS(false, 1),
    KEYED(true, 1);

    final boolean hasSubject;

    /** How many class names and numbers must follow the subject. */
    final int names;

    Test(boolean hasSubject, int names) {
      this.hasSubject = hasSubject;
      this.names = names;
    }

    /** Whether names of methods may follow those. */
    boolean takesMethods() {
      return this == SUBCLASSED || this == OVERRIDES || this == CALLS || this == KEYED;
    }
  }
}
