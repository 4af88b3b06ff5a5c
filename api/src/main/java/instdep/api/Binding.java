package instdep.api;

import instdep.automaton.ControlAutomaton;
import instdep.automaton.Regex;
import instdep.automaton.Transition;
import instdep.transducers.Address;
import instdep.transducers.BiLabel;
import instdep.transducers.BindingFunction;
import instdep.transducers.Bindings;
import instdep.transducers.HeapPath;
import instdep.transducers.Indeterminate;
import instdep.transducers.Transducer;
import instdep.transducers.Value;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The binding function of a variable, or of the cell of an access: its value as a function of the
 * control word. It is computed on first need.
 */
public final class Binding {
  /** The words on which the value comes from one origin. */
  public static final class Case {
    private final Value origin;
    private final Optional<SourceRange> allocation;
    private final String expression;

    private Case(Value origin, Optional<SourceRange> allocation, String expression) {
      this.origin = origin;
      this.allocation = allocation;
      this.expression = expression;
    }

    /**
     * What the increments are applied to: {@code 0}, a root's parameter, a static field; else
     * {@code ?}.
     */
    public String origin() {
      return origin.toString();
    }

    /** Where the origin is made, if it is a new object. */
    public Optional<SourceRange> allocation() {
      return allocation;
    }

    /** What makes the value indeterminate on these words, if it is. */
    public Optional<String> cause() {
      return origin instanceof Indeterminate unknown
          ? Optional.of(unknown.cause())
          : Optional.empty();
    }

    /**
     * A regular expression over bi-labels {@code (labels | increment)}; if indeterminate, over
     * labels.
     */
    public String expression() {
      return expression;
    }
  }

  private final Bindings bindings;
  private final Bindings.Subject subject;
  private final Instances.Engine engine;
  private volatile @Nullable List<Case> cases;

  Binding(Bindings bindings, Bindings.Subject subject, Instances.Engine engine) {
    this.bindings = bindings;
    this.subject = subject;
    this.engine = engine;
  }

  /** The variable's name, or the access as written. */
  public String name() {
    return subject.name();
  }

  /** Whether it is of an access. */
  public boolean isCell() {
    return subject.isCell();
  }

  /** The name in the variable's declaration, or the access. */
  public SourceRange range() {
    return new SourceRange(subject.span());
  }

  /** Where its words end: at the body or the loop that has the variable, or at the statement. */
  public ControlNode node() {
    return new ControlNode(automaton(), subject.state());
  }

  /** The cases in the order of their origins' names; none if the function is too large to write. */
  public List<Case> cases() {
    List<Case> known = cases;
    if (known == null) {
      known =
          Instances.quickly(
              () ->
                  bindings
                      .function(subject.state(), subject.value(), engine.method())
                      .map(this::describe)
                      .orElse(List.of()));
      cases = known;
    }
    return known;
  }

  /** Its trimmed transducer; absent if that has too many states. */
  public Optional<BindingTransducer> transducer() {
    return trimmed().map(found -> BindingTransducer.of(automaton(), List.of(found), false));
  }

  /**
   * The compacted transducer of some bindings of one codebase: theirs, with one state a variable.
   */
  public static Optional<BindingTransducer> compacted(List<Binding> all) {
    return all.stream()
        .findFirst()
        .map(
            first ->
                BindingTransducer.of(
                    first.automaton(),
                    all.stream().flatMap(binding -> binding.trimmed().stream()).toList(),
                    true));
  }

  private Optional<Transducer<Value, Address>> trimmed() {
    return Instances.quickly(
        () ->
            bindings.transducer(
                automaton().ancestry(subject.state().procedure()),
                subject.state(),
                subject.value()));
  }

  private List<Case> describe(BindingFunction function) {
    Function<Regex<Transition>, Regex<String>> spelling =
        words -> automaton().spell(words, function.cut());
    List<Case> all = new ArrayList<>();
    function
        .byOrigin()
        .forEach(
            (origin, words) ->
                all.add(
                    new Case(
                        origin,
                        allocation(origin, words),
                        origin instanceof Indeterminate
                            ? spelling.apply(BiLabel.input(words)).toString()
                            : BiLabel.format(words, spelling))));
    all.sort(
        Comparator.comparing((Case each) -> each.cause().isPresent())
            .thenComparing(Case::origin)
            .thenComparing(Case::expression));
    return List.copyOf(all);
  }

  /** An origin that no start has as a parameter is an allocation. */
  private static Optional<SourceRange> allocation(Value origin, Regex<BiLabel> words) {
    return Optional.ofNullable(origin instanceof HeapPath path ? path.base() : null)
        .filter(
            base ->
                !words.mentions(
                    label -> label.transition().target().procedure().parameters().contains(base)))
        .map(base -> new SourceRange(base.span()));
  }

  private ControlAutomaton automaton() {
    return bindings.assignments().automaton();
  }

  @Override
  public String toString() {
    return name() + " at " + node();
  }
}
