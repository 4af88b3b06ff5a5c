package instdep.dependence.site;

import instdep.dependence.cascade.Answer;
import instdep.dependence.cascade.Assumption;
import instdep.dependence.cascade.Cascade;
import instdep.dependence.cascade.Junction;
import instdep.dependence.cascade.Question;
import instdep.dependence.cascade.RangeNeeds;
import instdep.dependence.cascade.Strand;
import instdep.dependence.cascade.Witnesses;
import instdep.dependence.footprint.Collector;
import instdep.dependence.footprint.Origin;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Dependence;
import instdep.dependence.result.Need;
import instdep.invariants.logic.Formula;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Ref;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Settles the questions between the two sides of a site: by proof, by a need, or by a witness. */
final class Conflicts {
  private static final int MAX_ASSUMPTIONS = 40;
  private static final int MAX_SEARCHES = 6;

  private final Ruling ruling;
  private final Junction junction;
  private final Cascade cascade;
  private final Function<Question, Witnesses.@Nullable Found> search;
  private final Work work;
  private final Set<Object> owned = new HashSet<>();
  private final Set<Object> unreduced = new HashSet<>();
  private final Set<Object> refused = new HashSet<>();
  private Supplier<Stream<Strand>> between = Stream::empty;
  private Predicate<Event> isCertain = event -> true;
  private int searches;

  /**
   * The work at a site.
   *
   * @param earlier the accesses of the side that runs first
   * @param later those of the other side, with the collector that found them
   * @param end the time at which the work is over
   */
  record Work(
      List<Strand> earlier,
      List<Strand> later,
      Collector collector,
      Formula order,
      int end,
      Function<Question, Dependence.Fork> fork) {
    Stream<Strand> all() {
      return Stream.concat(earlier.stream(), later.stream());
    }

    /** The questions that arise, those about one object first. */
    List<Question> questions() {
      Map<Field, List<Strand>> all =
          later.stream().collect(Collectors.groupingBy(strand -> strand.place().field()));
      Map<Field, List<Strand>> writes =
          later.stream()
              .filter(strand -> strand.access().write())
              .collect(Collectors.groupingBy(strand -> strand.place().field()));
      List<Question> questions = new ArrayList<>();
      List<Question> others = new ArrayList<>();
      for (Strand first : earlier) {
        for (Strand second :
            (first.access().write() ? all : writes)
                .getOrDefault(first.place().field(), List.of())) {
          if (Question.arises(first, second)) {
            (first.place().base() == second.place().base() ? questions : others)
                .add(new Question(first, second, order));
          }
        }
      }
      questions.sort(Comparator.comparing(Ledger::kind));
      questions.addAll(others);
      return questions;
    }
  }

  Conflicts(
      Ruling ruling,
      Cascade cascade,
      Function<Question, Witnesses.@Nullable Found> search,
      Work work) {
    this.ruling = ruling;
    this.junction = ruling.junction();
    this.cascade = cascade;
    this.search = search;
    this.work = work;
  }

  /**
   * Goes through the questions until one has a witness that no need removes.
   *
   * @param codeBetween the accesses of the code between two calls
   * @param certainlyFirst whether an event of the earlier side really belongs to it
   */
  void settle(Supplier<Stream<Strand>> codeBetween, Predicate<Event> certainlyFirst) {
    between = codeBetween;
    isCertain = certainlyFirst;
    for (Question question : work.questions()) {
      if (!ruling.isDoubted() && ruling.needs().count() > MAX_ASSUMPTIONS) {
        ruling.tooManyNeeds();
      }
      if (ruling.isSequential()
          || searches
              >= (ruling.traits().obstacles().isEmpty() ? MAX_SEARCHES : MAX_SEARCHES / 3)) {
        return;
      }
      // Once nothing can be proved, only conflicts that may have a witness are of interest.
      if (!owned.contains(storage(question.first().place())) || !question.sameObject()) {
        if (!ruling.isDoubted() || mayBeWitnessed(question)) {
          settle(question);
        }
      }
    }
  }

  private static boolean mayBeWitnessed(Question question) {
    Ref first = question.first().place().base();
    Ref second = question.second().place().base();
    return first == null || second == null || first.root() == second.root();
  }

  private static Object storage(Place place) {
    return List.of(place.field(), Objects.requireNonNullElse(place.base(), Ref.NULL));
  }

  private void settle(Question question) {
    Needs needs = ruling.needs();
    if (new RangeNeeds(cascade).areApart(question, needs.assumptions())) {
      ruling.proved(Decider.BOUNDS);
      return;
    }
    Answer answer = cascade.ask(question, needs::grants);
    if (answer instanceof Answer.Independent independent) {
      ruling.proved(independent.decider());
      if (independent.decider() == Decider.PATHS && question.sameObject()) {
        ruling.provedByImplicitTree();
      }
      if (needs.assume(independent.assumptions())) {
        ruling.removed(() -> dependence(question, null));
      }
      return;
    }
    Answer.Open open = (Answer.Open) answer;
    if (question.sameObject() && reduce(question)) {
      return;
    }
    List<Assumption> range = new RangeNeeds(cascade).close(question, open, needs.assumptions());
    if (!range.isEmpty()) {
      ruling.proved(Decider.BOUNDS);
      needs.assume(open.assumptions());
      if (needs.assume(range)) {
        ruling.removed(() -> dependence(question, null));
      }
    } else if (!question.sameObject() || !privatize(question)) {
      witness(question);
    }
  }

  /** The accesses of the work that may touch the storage of a fixed place. */
  private List<Strand> touching(Place place) {
    return Stream.concat(work.all(), between.get())
        .filter(strand -> junction.table().aliasing().mayOverlap(strand.place(), place))
        .toList();
  }

  private static List<Span> spans(List<Strand> strands) {
    return strands.stream()
        .flatMap(strand -> strand.access().origins().stream())
        .map(Origin::span)
        .distinct()
        .toList();
  }

  private boolean reduce(Question question) {
    Place place = question.first().place();
    Need.Reduction.Operator operator = question.first().access().update();
    if (operator == null
        || place.birth() >= junction.point().time()
        || !unreduced.add(storage(place))) {
      return false;
    }
    List<Strand> strands =
        touching(place).stream().filter(strand -> strand.place().base() == place.base()).toList();
    if (!strands.stream()
            .allMatch(
                strand -> strand.access().update() == operator && strand.access().hasAllOrigins())
        || !separate(place)) {
      return false;
    }
    own(
        question,
        new Need.Reduction(
            junction.names().describe(place),
            place.field(),
            operator,
            place.type(),
            spans(strands)));
    return true;
  }

  private boolean privatize(Question question) {
    Place place = question.first().place();
    Ref base = place.base();
    if (!ruling.traits().obstacles().isEmpty()
        || (base != null && !junction.isFixed(base))
        || !refused.add(storage(place))) {
      return false;
    }
    List<Strand> strands =
        touching(place).stream().filter(strand -> strand.place().base() == base).toList();
    if (!strands.stream()
            .allMatch(strand -> strand.access().hasAllOrigins() && strand.initializer() == null)
        || between
            .get()
            .anyMatch(strand -> junction.table().aliasing().mayOverlap(strand.place(), place))
        || !new Privatization(cascade, work, place).applies()
        || !separate(place)) {
      return false;
    }
    boolean array = place instanceof Place.Element && base != null;
    Field field =
        !array
            ? place.field()
            : Objects.requireNonNull(base).shape() instanceof Ref.Held held
                    && !(held.place() instanceof Place.Element)
                ? held.place().field()
                : null;
    own(
        question,
        new Need.Privatize(
            array
                ? junction.names().describe(Objects.requireNonNull(base))
                : junction.names().describe(place),
            field,
            array,
            place instanceof Place.Element element ? element.container() : place.type(),
            spans(strands)));
    return true;
  }

  /** Sees to it that no other reference of the work leads to the place's object, if it can. */
  private boolean separate(Place place) {
    List<Assumption> assumptions = new ArrayList<>();
    for (Strand strand : touching(place)) {
      Ref mine = place.base();
      Ref other = strand.place().base();
      if (mine != null && other != null && mine != other) {
        Optional<List<Assumption>> apart = cascade.separate(mine, other);
        if (apart.isEmpty()) {
          return false;
        }
        assumptions.addAll(apart.get());
      }
    }
    ruling.needs().assume(assumptions);
    return true;
  }

  private void own(Question question, Need need) {
    owned.add(storage(question.first().place()));
    ruling.needs().add(need);
    ruling.removed(() -> dependence(question, search.apply(question)));
  }

  private void witness(Question question) {
    searches++;
    Witnesses.Found found = search.apply(question);
    Procedure procedure = junction.trace().procedure();
    if (found != null && isCertain.test(question.first().event())) {
      Dependence dependence = dependence(question, found);
      ruling.order(Decider.WITNESS, Phrases.conflict(dependence, procedure), () -> dependence);
      return;
    }
    Phrases.Doubt doubt = Phrases.doubt(question, junction, cascade.isExhausted());
    ruling.doubt(doubt.kind(), doubt.reason(), () -> dependence(question, null));
  }

  private Dependence dependence(Question question, Witnesses.@Nullable Found found) {
    return ruling
        .ledger()
        .enter(
            Ledger.kind(question),
            junction.names().storage(question.first().place()),
            work.fork().apply(question),
            found == null ? question.first().access().origins().get(0) : found.source(),
            found == null ? question.second().access().origins().get(0) : found.sink(),
            found == null ? null : found.witness());
  }
}
