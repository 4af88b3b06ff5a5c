package instdep.dependence.cascade;

import instdep.dependence.footprint.Origin;
import instdep.dependence.footprint.Paths;
import instdep.dependence.result.Dependence;
import instdep.dependence.result.Site;
import instdep.invariants.logic.Formula;
import instdep.invariants.logic.Prover;
import instdep.invariants.logic.Symbol;
import instdep.invariants.logic.Term;
import instdep.invariants.symbolic.Arithmetic;
import instdep.invariants.symbolic.Determinacy;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Quantity;
import instdep.invariants.symbolic.Ref;
import instdep.invariants.symbolic.Relevance;
import instdep.invariants.symbolic.Trace;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Searches for two small instances that really touch one cell, and spells their control words. */
public final class Witnesses {
  private static final int FIRST_ATTEMPTS = 4;
  private static final int MAX_ATTEMPTS = 40;

  private final Cascade cascade;
  private final Junction junction;
  private final Sampler sampler;
  private final Scenes scenes;
  private final IdentityHashMap<Strand, Optional<Solo>> solos = new IdentityHashMap<>();
  private int effort;

  /** An instance of one access, found without regard to any other. */
  private record Solo(Sample sample, Scenes.Scene scene, Dependence.Witness witness) {}

  /** Two statements, and instances of them. */
  public record Found(Origin source, Origin sink, Dependence.Witness witness) {}

  public Witnesses(Cascade cascade) {
    this.cascade = cascade;
    this.junction = cascade.junction();
    this.sampler = new Sampler(junction);
    this.scenes = new Scenes(junction);
  }

  /**
   * What the searches have cost since this was last asked, in units like the following of an
   * access.
   */
  public int takeEffort() {
    int spent = 4 * effort;
    effort = 0;
    return spent;
  }

  /** A conflict between any of the statements behind the question; null if none is found. */
  public @Nullable Found find(Question question) {
    List<Origin> sources = question.first().access().origins();
    List<Origin> sinks = question.second().access().origins();
    Found near = find(question, sources, sinks, FIRST_ATTEMPTS);
    return near != null || !isPromising(question)
        ? near
        : find(
            question,
            sources,
            sinks,
            recurses(question.first()) || recurses(question.second())
                ? MAX_ATTEMPTS
                : MAX_ATTEMPTS / 4);
  }

  /**
   * A conflict between one of the sources and one of the sinks, with so many calls unfolded and
   * solved.
   */
  public @Nullable Found find(
      Question question, List<Origin> sources, List<Origin> sinks, int attempts) {
    effort += attempts;
    Ref base = question.first().place().base();
    // An object of unknown origin is a new unknown one in every sample, so none can be met twice.
    if (base != null
        && base.root().shape() == Ref.Plain.UNKNOWN
        && !junction.isFixed(base.root())) {
      return null;
    }
    List<Sample> firsts = sampler.samples(question.first(), sources, attempts);
    List<Sample> seconds =
        firsts.isEmpty() ? firsts : sampler.samples(question.second(), sinks, attempts);
    int left = attempts;
    for (int sum = 0; sum < firsts.size() + seconds.size() - 1; sum++) {
      for (int i = Math.max(0, sum - seconds.size() + 1);
          i <= Math.min(sum, firsts.size() - 1) && left > 0;
          i++) {
        Sample first = firsts.get(i);
        Sample second = seconds.get(sum - i);
        Formula ties = ties(first, second, question.order());
        if (!ties.isFalse()) {
          left--;
          Scenes.Scene scene = solve(first, second, ties);
          if (scene != null) {
            return new Found(first.origin(), second.origin(), spell(scene, first));
          }
        }
      }
    }
    return null;
  }

  private Scenes.@Nullable Scene solve(Sample first, Sample second, Formula ties) {
    return scenes.solve(
        new Scenes.Pair(
            first,
            second,
            ties.conjuncts(),
            Paths.subscripts(Objects.requireNonNull(first.place()))));
  }

  private Dependence.Witness spell(Scenes.Scene scene, Sample first) {
    return scenes.spell(scene, values -> address(Objects.requireNonNull(first.place()), values));
  }

  /**
   * A conflict between two strands to one place, from an instance of each that is found only once.
   * Null if the two do not fit into one run as they are.
   */
  public @Nullable Found findApart(Question question) {
    Solo first = solo(question.first());
    Solo second = first == null ? null : solo(question.second());
    if (first == null
        || second == null
        || !first.scene().agreesWith(second.scene(), junction.trace().procedure())) {
      return null;
    }
    return new Found(
        first.sample().origin(),
        second.sample().origin(),
        new Dependence.Witness(
            first.witness().source(), second.witness().source(), first.witness().address()));
  }

  private @Nullable Solo solo(Strand strand) {
    return solos.computeIfAbsent(strand, this::findSolo).orElse(null);
  }

  private Optional<Solo> findSolo(Strand strand) {
    int left = FIRST_ATTEMPTS / 2;
    for (Sample sample : sampler.samples(strand, strand.access().origins(), MAX_ATTEMPTS / 3)) {
      Formula ties =
          strand.place().equals(sample.place())
              ? ties(sample, sample, Formula.TRUE)
              : Formula.FALSE;
      Scenes.Scene scene = !ties.isFalse() && left-- > 0 ? solve(sample, sample, ties) : null;
      if (scene != null) {
        return Optional.of(new Solo(sample, scene, spell(scene, sample)));
      }
    }
    return Optional.empty();
  }

  private boolean recurses(Strand strand) {
    return strand.event().action() instanceof Event.Invoke invoke
        && invoke.targets().size() <= 4
        && invoke.targets().stream()
            .anyMatch(
                target ->
                    junction.analyses().footprints().of(target).traits().depth() == Site.RECURSIVE);
  }

  /** A deeper search pays only where both sides start from one object. */
  private static boolean isPromising(Question question) {
    Ref first = question.first().place().base();
    Ref second = question.second().place().base();
    return first == null
        || second == null
        || first.root() == second.root()
        || (first.since() == 0
            && second.since() == 0
            && first.base() == null
            && second.base() == null);
  }

  /** An instance of each of two events in one iteration of the loops around them. */
  public Dependence.Witness between(Event first, Event second, String address) {
    Trace trace = junction.trace();
    if (second.point().loop() == null && junction.analyses().program().isRoot(trace.procedure())) {
      return new Dependence.Witness(only(first), only(second), address);
    }
    return between(
        Sample.at(trace, first.statement(), first.point(), junction.view()),
        Sample.at(trace, second.statement(), second.point(), junction.view()),
        Formula.TRUE,
        address);
  }

  /** The one instance of an event that stands outside all loops in a root. */
  private Dependence.Instance only(Event event) {
    Sample.Step step =
        new Sample.Step(
            new Origin(junction.trace().procedure(), event.statement()),
            List.of(),
            List.of(),
            Map.of());
    return scenes.instance(new Sample(null, List.of(), List.of(step)), Map.of());
  }

  /** Two instances in the given order; the tests on the way are met if that is within reach. */
  public Dependence.Witness between(Sample first, Sample second, Formula order, String address) {
    Scenes.Scene scene =
        scenes.solve(
            new Scenes.Pair(first.linear(), second.linear(), order.conjuncts(), List.of()));
    if (scene == null) {
      Scenes.Pair loose =
          new Scenes.Pair(
              first.unconditional(), second.unconditional(), order.conjuncts(), List.of());
      scene = new Scenes.Scene(loose, Prover.model(loose.formulas()).orElse(Map.of()));
    }
    return scenes.spell(scene, values -> address);
  }

  /** When the places are certainly one cell; false if that cannot be said. */
  private Formula ties(Sample one, Sample other, Formula order) {
    Place a = Objects.requireNonNull(one.place());
    Place b = Objects.requireNonNull(other.place());
    Ref first = a.base();
    Ref second = b.base();
    Formula sameObject =
        first == null || second == null ? Formula.TRUE : cascade.paths().identity(first, second);
    if (sameObject == null || first == Ref.NULL || !a.field().equals(b.field())) {
      return Formula.FALSE;
    }
    List<Formula> ties = new ArrayList<>(sameObject.conjuncts());
    List<Term> tied = new ArrayList<>();
    if (a instanceof Place.Element x && b instanceof Place.Element y) {
      ties.add(
          Arithmetic.wraps(x.index()) || Arithmetic.wraps(y.index())
              ? Formula.FALSE
              : Formula.eq(x.index(), y.index()));
    }
    for (Formula tie : List.copyOf(ties)) {
      if (tie instanceof Formula.Atom atom) {
        ties.add(Determinacy.isExact(atom.term()) ? Formula.TRUE : Formula.FALSE);
        atom.term().forEachSymbol(symbol -> tied.add(Term.of(symbol)));
      }
    }
    if (!tied.isEmpty() && !ties.contains(Formula.FALSE)) {
      Set<Symbol> involved = new LinkedHashSet<>();
      tied.forEach(term -> term.forEachSymbol(involved::add));
      Relevance.slice(
              Stream.concat(one.condition().stream(), other.condition().stream()).toList(), tied)
          .forEach(fact -> fact.forEachSymbol(involved::add));
      involved.forEach(symbol -> ties.add(firstIterations(Term.of(symbol))));
    }
    ties.add(cascade.sameCell(a, b, List.of()));
    ties.add(order);
    Paths.subscripts(a).forEach(subscript -> ties.add(Formula.le(Term.ZERO, subscript)));
    return Formula.and(ties);
  }

  /** A loop's variable with no closed form is known exactly only in the first iteration. */
  private static Formula firstIterations(Term term) {
    List<Formula> pins = new ArrayList<>();
    term.forEachSymbol(
        symbol -> {
          Quantity quantity = Quantity.of(symbol);
          if (quantity.definition() instanceof Quantity.Carried carried
              && quantity.type().isIntegral()
              && Determinacy.isExact(carried.initial())) {
            pins.add(
                Formula.and(
                    Formula.eq(carried.counter(), Term.ZERO),
                    Formula.eq(Term.of(symbol), carried.initial()),
                    firstIterations(carried.initial())));
          }
          quantity.operands().forEach(operand -> pins.add(firstIterations(operand)));
        });
    return Formula.and(pins);
  }

  /** The place with numbers for its subscripts. */
  private String address(Place place, List<String> subscripts) {
    Ref base = place.base();
    if (base == null) {
      return place.toString();
    }
    boolean element = place instanceof Place.Element;
    List<String> outer = subscripts.subList(0, subscripts.size() - (element ? 1 : 0));

    String object =
        outer.isEmpty() && junction.names().hasName(base)
            ? junction.names().describe(base)
            : base.shape() instanceof Ref.Held held ? address(held.place(), outer) : base.name();
    if (element) {
      return object + "[" + subscripts.get(subscripts.size() - 1) + "]";
    }
    return place.field().owner().isEmpty()
        ? object
        : (object.equals("this") ? "" : object + ".") + place.field().name();
  }
}
