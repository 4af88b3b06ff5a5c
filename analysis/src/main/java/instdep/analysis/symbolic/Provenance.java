package instdep.analysis.symbolic;

import instdep.analysis.AnalysisBudgets;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Traces references back to the heap as it was at the start of a region. The region may rewrite
 * links, so a load may give the old value of its place or anything that the region stores there.
 */
public final class Provenance {
  private static final Ref.Shape ANY_LATER = new Ref.Fresh(Ref.Fresh.Count.ANY_LATER, List.of());

  private final HeapView view;
  private final ProgramPoint start;
  private final List<Event> region;
  private final Function<Procedure, ProcedureSummary> outcomes;
  private final Map<Ref, List<Ref>> known = new HashMap<>();
  private final Set<Ref> open = new HashSet<>();
  private final Map<Field, List<Link>> stored = new HashMap<>();
  private final Map<Event, Instantiation> instantiations;
  private final Map<Field, CallStores> callStores;
  private final Map<Ref, List<Ref>> alternatives = new HashMap<>();
  private final boolean throwing;
  private @Nullable Provenance withThrows;
  private @Nullable List<Event> counted;

  /**
   * A reference that may be stored, and the place if it is the region's own statement that does.
   */
  record Link(Ref value, @Nullable AccessPath place) {}

  /**
   * What calls may store under one letter. That depends on the view and the start, but not on the
   * region's other events.
   *
   * @param any stands for whatever the letter may lead to
   */
  private record CallStores(Ref any, Map<Event, List<Link>> byCall) {}

  /**
   * With {@code throwing}, what is stored on the way to an exception that leaves the region counts.
   */
  Provenance(
      HeapView view,
      ProgramPoint start,
      List<Event> region,
      Function<Procedure, ProcedureSummary> outcomes,
      boolean throwing) {
    this.throwing = throwing;
    this.view = view;
    this.start = start;
    this.region = region;
    this.outcomes = outcomes;
    this.instantiations = new HashMap<>();
    this.callStores = new HashMap<>();
  }

  private Provenance(Provenance other, List<Event> region) {
    this.throwing = other.throwing;
    this.view = other.view;
    this.start = other.start;
    this.region = region;
    this.outcomes = other.outcomes;
    this.instantiations = other.instantiations;
    this.callStores = other.callStores;
  }

  /** The provenance for another region from the same start, which follows no call a second time. */
  public Provenance over(List<Event> other) {
    return new Provenance(this, other);
  }

  /** The provenance for code that may run after such stores: that which itself leads to a throw. */
  public Provenance withThrows() {
    if (withThrows == null) {
      withThrows = throwing ? this : new Provenance(view, start, region, outcomes, true);
    }
    return withThrows;
  }

  /** The events whose stores count. */
  List<Event> events() {
    if (counted == null) {
      counted =
          throwing
              ? region
              : region.stream()
                  .filter(event -> !event.point().isBoundToThrow() || event.point().unwinds())
                  .toList();
    }
    return counted;
  }

  StoredReferences links(Event call, Procedure target) {
    ProcedureSummary outcome = outcomes.apply(target);
    return throwing
            || call.point().unwinds()
            || view.table().aliasing().catches(call.point(), outcome.raised())
        ? outcome.links()
        : outcome.linksOnReturn();
  }

  /**
   * The objects that a reference, as the view sees it, may be. Each is a path in the heap at the
   * start, or fresh, or unknown. A fresh one stands for all that the region allocates.
   */
  public List<Ref> of(Ref reference) {
    if (reference == Ref.NULL) {
      return List.of();
    }
    if (isSettled(reference) || reference.isFresh() || reference.shape() == Ref.Plain.UNKNOWN) {
      return List.of(reference);
    }
    if (reference.matrix() != null) {
      return List.of(like(reference, true));
    }
    List<Ref> sources = known.get(reference);
    if (sources == null) {
      sources = exactly(reference);
      if (sources == null) {
        sources = closure(reference);
      }
      if (sources.stream()
          .noneMatch(
              source ->
                  source.shape() instanceof Ref.Fresh fresh
                      && fresh.count() == Ref.Fresh.Count.ANY_LATER)) {
        sources = new ArrayList<>(sources);
        sources.add(like(reference, true));
      }
      sources = List.copyOf(sources);
      known.put(reference, sources);
    }
    return sources;
  }

  /** Whether the reference is a path in the heap at the start. */
  public boolean isSettled(Ref reference) {
    return reference.since() < start.time();
  }

  /** Follows the reference load by load; null where that goes in circles or fans out. */
  private @Nullable List<Ref> exactly(Ref reference) {
    if (reference == Ref.NULL
        || isSettled(reference)
        || reference.isFresh()
        || reference.matrix() != null
        || reference.shape() == Ref.Plain.UNKNOWN) {
      return of(reference);
    }
    if (open.size() > AnalysisBudgets.PROVENANCE || !open.add(reference)) {
      return null;
    }
    try {
      // Without repeats, and too short to be worth hashing.
      List<Ref> sources = new ArrayList<>();
      List<Ref> others = alternatives(reference);
      for (Ref alternative : others) {
        List<Ref> more = exactly(alternative);
        if (more == null) {
          return null;
        }
        for (Ref source : more) {
          // An unknown object covers all the others.
          if (isLost(source)) {
            return List.of(like(reference, false));
          }
          addNew(source, sources);
        }
      }
      Ref base = reference.base();
      if (base != null) {
        List<Ref> bases =
            reference.shape() instanceof Ref.Reach && !others.isEmpty() ? null : exactly(base);
        if (bases == null) {
          return null;
        }
        for (Ref source : bases) {
          addNew(step(reference, source), sources);
        }
      } else if (reference.shape() instanceof Ref.Held held) {
        addNew((Ref) view.loader().load(held.place(), start.memory()), sources);
      }
      if (sources.stream().anyMatch(this::isLost)) {
        return List.of(like(reference, false));
      }
      if (sources.size() > AnalysisBudgets.PROVENANCE
          && sources.removeIf(source -> source.isFresh() && !isSettled(source))) {
        sources.add(like(reference, true));
      }
      return sources.size() > AnalysisBudgets.PROVENANCE
              || sources.stream().anyMatch(this::isPending)
          ? null
          : sources;
    } finally {
      open.remove(reference);
    }
  }

  private static void addNew(Ref source, List<Ref> sources) {
    if (source != Ref.NULL && !sources.contains(source)) {
      sources.add(source);
    }
  }

  private boolean isLost(Ref source) {
    return source.shape() == Ref.Plain.UNKNOWN && !isSettled(source);
  }

  private boolean isPending(Ref source) {
    return !isSettled(source) && !source.isFresh() && source.shape() != Ref.Plain.UNKNOWN;
  }

  /** The reference's last load, made from another base in the heap at the start. */
  private Ref step(Ref reference, Ref base) {
    if (!isSettled(base)) {
      return like(reference, base.isFresh());
    }
    if (reference.shape() instanceof Ref.Reach reach) {
      return walk(base, reach.words(), reach.letters(), reference);
    }
    return (Ref)
        view.loader().load(((Ref.Held) reference.shape()).place().on(base), start.memory());
  }

  private Ref walk(Ref base, List<List<Field>> words, Set<Field> letters, Ref like) {
    return view.table()
        .reach(
            new Ref.Reach(
                base, words, letters, view.loader().version(base, letters, start.memory()), null),
            like,
            like.birth());
  }

  private Ref like(Ref reference, boolean fresh) {
    Ref.Shape shape = fresh ? ANY_LATER : Ref.Plain.UNKNOWN;
    return view.table()
        .reference(
            shape,
            reference.name(),
            reference.type(),
            reference.pointsToSet(),
            fresh ? start.time() : Integer.MAX_VALUE / 8);
  }

  /** All that is reachable from whatever takes part in making the reference. */
  private List<Ref> closure(Ref reference) {
    Set<Ref> roots = new LinkedHashSet<>();
    Set<Field> letters = new LinkedHashSet<>();
    List<Ref> work = new ArrayList<>(List.of(reference));
    Set<Ref> seen = new HashSet<>(work);
    Consumer<Ref> reach =
        other -> {
          if ((!other.isFresh() || isSettled(other)) && seen.add(other)) {
            work.add(other);
          }
        };
    for (int i = 0; i < work.size(); i++) {
      Ref next = work.get(i);
      if (next == Ref.NULL || (next.isFresh() && !isSettled(next))) {
        continue;
      }
      if (isSettled(next)) {
        roots.add(next);
        continue;
      }
      if (next.shape() == Ref.Plain.UNKNOWN || work.size() > AnalysisBudgets.CLOSURE) {
        return List.of(like(reference, false));
      }
      alternatives(next).forEach(reach);
      Ref base = next.base();
      if (base != null) {
        letters.addAll(letters(next));
        reach.accept(base);
      } else if (next.shape() instanceof Ref.Held held) {
        reach.accept((Ref) view.loader().load(held.place(), start.memory()));
      }
    }
    if (roots.size() > AnalysisBudgets.PROVENANCE) {
      return List.of(like(reference, false));
    }
    List<List<Field>> words = letters.stream().map(List::of).toList();
    return roots.stream().map(root -> walk(root, words, letters, reference)).toList();
  }

  private static Set<Field> letters(Ref loaded) {
    return loaded.shape() instanceof Ref.Reach reach
        ? reach.letters()
        : Set.of(((Ref.Held) loaded.shape()).place().field());
  }

  /** The references that this one may equal, besides the old value of the place that it is from. */
  private List<Ref> alternatives(Ref reference) {
    return alternatives.computeIfAbsent(reference, this::findAlternatives);
  }

  private List<Ref> findAlternatives(Ref reference) {
    if (reference.shape() instanceof Ref.Choice choice) {
      return choice.options().stream().map(view::ref).toList();
    }
    if (reference.shape() instanceof Ref.Carried carried) {
      return List.of(
          view.ref(carried.initial()),
          view.ref(Objects.requireNonNullElse(reference.next(), Ref.NULL)));
    }
    List<Ref> values = new ArrayList<>();
    for (Field letter : letters(reference)) {
      for (Link link : stored(letter)) {
        if (!(reference.shape() instanceof Ref.Held held)
            || (mayBeOne(link.value(), reference) && mayBeOne(link.place(), held.place()))) {
          values.add(link.value());
        }
      }
    }
    return values;
  }

  /** Unlike the test by age, this also holds between different iterations of a loop. */
  private boolean mayBeOne(Ref a, Ref b) {
    return view.table().heap().mayAlias(a.pointsToSet(), b.pointsToSet())
        && view.table().aliasing().mayOverlap(a.type(), b.type());
  }

  private boolean mayBeOne(@Nullable AccessPath written, AccessPath read) {
    Ref first = written == null || written.mayBeViewed() ? null : written.base();
    Ref second = read.mayBeViewed() ? null : read.base();
    if (written instanceof AccessPath.Element a
        && read instanceof AccessPath.Element b
        && !view.table().aliasing().mayShareCells(a.container(), b.container())) {
      return false;
    }
    return first == null || second == null || mayBeOne(first, second);
  }

  /**
   * Whether a store into a new object is replaced before anything can load it, as a {@code clone}
   * replaces the arrays that it has copied: with no call and no other store of a link between.
   */
  private boolean isOverwritten(Event store, AccessPath place) {
    if (!(place instanceof AccessPath.Member member
        && member.base().shape() instanceof Ref.Fresh fresh
        && fresh.unique())) {
      return false;
    }
    for (int i = region.size() - 1; i >= 0 && region.get(i).time() > member.base().birth(); i--) {
      if (region.get(i).time() < store.time() && mayPublish(region.get(i), member.base())) {
        return false;
      }
    }
    for (Event event : region.subList(region.indexOf(store) + 1, region.size())) {
      if (mayPublish(event, member.base())
          || !event.point().facts().guards().equals(store.point().facts().guards())
          || !Objects.equals(event.point().loop(), store.point().loop())
          || !event.mayFollow(store)) {
        return false;
      }
      Event.Touch touch = (Event.Touch) event.action();
      if (touch.place().field().equals(place.field())
          && view.table().aliasing().mayOverlap(touch.place(), place)) {
        return touch.stored() != null && touch.place().equals(place);
      }
    }
    return false;
  }

  private boolean mayPublish(Event event, Ref object) {
    return !(event.action() instanceof Event.Touch touch)
        || (touch.stored() instanceof Ref value && view.table().aliasing().mayAlias(value, object));
  }

  /**
   * The references, other than those to its own objects, that the region may store under a letter.
   */
  List<Link> stored(Field letter) {
    List<Link> values = stored.get(letter);
    if (values != null) {
      return values;
    }
    values = findStored(letter);
    stored.put(letter, values);
    return values;
  }

  private List<Link> findStored(Field letter) {
    Set<Link> found = new LinkedHashSet<>();
    CallStores calls =
        callStores.computeIfAbsent(letter, key -> new CallStores(any(letter), new HashMap<>()));
    Ref any = calls.any();
    Function<Event, List<Link>> storedBy = call -> storedBy(call, letter, any);
    Consumer<Link> add = found::add;
    for (Event event : events()) {
      if (event.action() instanceof Event.Touch touch
          && touch.stored() instanceof Ref value
          && touch.place().field().equals(letter)) {
        if (!isOverwritten(event, touch.place())) {
          addIfOld(view.ref(value), touch.place(), found);
        }
      } else if (event.action() instanceof Event.Invoke) {
        calls.byCall().computeIfAbsent(event, storedBy).forEach(add);
      } else if (event.statement() instanceof Stmt.Opaque) {
        found.add(new Link(any, null));
      }
      if (found.size() > AnalysisBudgets.CLOSURE) {
        return List.of(new Link(any, null));
      }
    }
    return List.copyOf(found);
  }

  private Ref any(Field letter) {
    return view.table()
        .reference(
            Ref.Plain.UNKNOWN,
            letter.name(),
            letter.type(),
            letter.equals(AccessPath.ELEMENT)
                ? view.table().heap().anything()
                : view.table().heap().contents(letter),
            start.time());
  }

  private List<Link> storedBy(Event call, Field letter, Ref any) {
    List<Link> found = new ArrayList<>();
    for (Procedure target : ((Event.Invoke) call.action()).targets()) {
      ReferenceSources referenceSources = links(call, target).of(letter);
      if (!referenceSources.equals(ReferenceSources.NONE)) {
        for (Ref value : instantiation(call).refs(referenceSources, any)) {
          addIfOld(value, null, found);
        }
      }
    }
    return List.copyOf(found);
  }

  private void addIfOld(Ref value, @Nullable AccessPath place, Collection<Link> into) {
    if (value != Ref.NULL && (!value.isFresh() || isSettled(value))) {
      into.add(new Link(value, place));
    }
  }

  private Instantiation instantiation(Event call) {
    return instantiations.computeIfAbsent(call, key -> new Instantiation(view, call));
  }
}
