package instdep.api;

import instdep.invariants.contents.ContentFact;
import instdep.invariants.ranges.RangeReport;
import instdep.model.Span;
import instdep.model.Var;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A fact that holds whenever a run gets to some place in a method. */
public final class Invariant {
  /** Where it holds, relative to its {@link #range}. */
  public enum Position {
    /** At the start of the method. */
    ENTRY,
    /** Just before the code. */
    BEFORE,
    /** At the start of each iteration of the loop, before any test. */
    LOOP_HEAD,
    /** At the start of the body of the loop. */
    LOOP_BODY,
    /** After the loop ends by its test or by a {@code break}. */
    AFTER_LOOP,
    /** Just after the assignment. */
    ASSIGNMENT,
    /** When the method returns. The variable {@code \result} is its result. */
    RETURN
  }

  /** What it is about. */
  public enum Topic {
    /** Constant bounds of an integer or of an array's length, or the value of a boolean. */
    RANGE,
    /** Whether a reference is null. */
    NULLNESS,
    /** A bound on the difference of two integers. */
    RELATION,
    /** Two references that reach no common object. */
    SEPARATION,
    /** The elements of slices of arrays. */
    CONTENTS
  }

  /** The runs in which it holds. */
  public enum Scope {
    /** Every run. Facts on contents also assume that no subscript or loop bound overflows. */
    ALL_RUNS,
    /** Those activations of the method that go on to return normally. */
    NORMAL_RETURN
  }

  /** The integers and arrays of one activation at one moment, by their names in the source. */
  public interface Values {
    /** The value of an integer local. */
    long integer(String variable);

    /** The length of an array of any type, or 0 if it is null. */
    int length(String array);

    /** The cells of an array of integers, or none if it is null. */
    long[] cells(String array);

    /** The cells that a parameter's array had when the method started. */
    long[] initialCells(String parameter);
  }

  private final Position position;
  private final SourceRange range;
  private final Topic topic;
  private final Scope scope;
  private final List<String> variables;
  private final String text;
  private final @Nullable String condition;
  private final @Nullable ContentFact content;

  Invariant(RangeReport.Fact fact) {
    position = Position.valueOf(fact.position().name());
    range = new SourceRange(fact.span());
    topic = Topic.valueOf(fact.topic().name());
    scope = fact.always() ? Scope.ALL_RUNS : Scope.NORMAL_RETURN;
    variables = fact.variables();
    text = fact.text();
    condition = fact.condition();
    content = null;
  }

  Invariant(Position position, Span span, ContentFact fact) {
    this.position = position;
    range = new SourceRange(span);
    topic = Topic.CONTENTS;
    scope = Scope.ALL_RUNS;
    variables = fact.variables().map(Var::name).distinct().toList();
    text = fact.toString();
    condition = null;
    content = fact;
  }

  /** Where it holds. */
  public Position position() {
    return position;
  }

  /** The method, loop, assignment or other code that its position refers to. */
  public SourceRange range() {
    return range;
  }

  /** What it is about. */
  public Topic topic() {
    return topic;
  }

  /** The runs in which it holds. */
  public Scope scope() {
    return scope;
  }

  /** The names of the locals and parameters that it speaks of. */
  public List<String> variables() {
    return variables;
  }

  /** The fact in Java-like terms, such as {@code 0 <= i <= 99} or {@code a[0..i) <= max}. */
  public String text() {
    return text;
  }

  /**
   * The fact as a Java expression, whose sums are meant without overflow. Empty for separation, for
   * contents, and for a local that may have no value yet.
   */
  public Optional<String> condition() {
    return Optional.ofNullable(condition);
  }

  /**
   * Evaluates a fact on contents, which has no {@link #condition}.
   *
   * @throws IllegalStateException if its topic is another
   */
  public boolean holdsFor(Values values) {
    if (content == null) {
      throw new IllegalStateException("`" + text + "` is not about the contents of arrays");
    }
    return content.holds(new ByName(values));
  }

  private record ByName(Values values) implements ContentFact.Valuation {
    @Override
    public long scalar(Var variable) {
      return values.integer(variable.name());
    }

    @Override
    public int length(Var array) {
      return values.length(array.name());
    }

    @Override
    public long[] cells(Var array) {
      return values.cells(array.name());
    }

    @Override
    public long[] initialCells(Var parameter) {
      return values.initialCells(parameter.name());
    }
  }

  @Override
  public String toString() {
    return range + ": " + text;
  }
}
