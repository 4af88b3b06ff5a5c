package instdep.dependence.need;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.IterationRenaming;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.NewObjects;
import instdep.dependence.context.SiteWork;
import instdep.dependence.result.Need;
import instdep.dependence.result.Need.Reduction.Extent;
import instdep.dependence.result.Need.Reduction.Operator;
import instdep.dependence.summary.Origin;
import instdep.dependence.test.Assumption;
import instdep.dependence.test.Cascade;
import instdep.dependence.test.TestResult;
import instdep.model.Procedure;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The reductions in memory of one site. Updates by one operator can be put off until the tasks have
 * ended, whatever cells they go to, if no other access of the work touches those cells: not in
 * another task, and not in the same one either. The accumulator is the smallest that will do: a
 * cell, one array or library object, or whatever some statements update.
 */
public final class Reductions {
  /** A reduction, and what must hold for nothing else to touch its cells. */
  public record Found(Need.Reduction need, List<Assumption> assumptions) {}

  private final Cascade cascade;
  private final ForkContext forkContext;
  private final SiteWork work;
  private final Supplier<Stream<AccessInstance>> between;
  private final List<Predicate<AccessInstance>> accepted = new ArrayList<>();
  private final Set<Object> tried = new HashSet<>();

  /** {@code between} gives the accesses of the code between two calls. */
  public Reductions(Cascade cascade, SiteWork work, Supplier<Stream<AccessInstance>> between) {
    this.cascade = cascade;
    this.forkContext = cascade.forkContext();
    this.work = work;
    this.between = between;
  }

  /** Whether both accesses are updates by one operator. */
  public static boolean commute(AccessPair pair) {
    return pair.first().access().update() != null
        && pair.first().access().update() == pair.second().access().update();
  }

  /** Whether both accesses belong to one of the reductions found so far. */
  public boolean cover(AccessPair pair) {
    return !accepted.isEmpty()
        && accepted.stream().anyMatch(part -> part.test(pair.first()) && part.test(pair.second()));
  }

  /** A reduction that removes the conflict, and whose accumulator is one cell or library object. */
  public @Nullable Found inOnePlace(AccessPair pair, Predicate<Assumption> granted) {
    AccessPath place = pair.first().place();
    if (place.mayBeViewed()) {
      return isNamed(place.base())
          ? attempt(
              pair,
              Extent.OBJECT,
              other -> other.place().base() == place.base() && !appendsInLambda(other),
              granted)
          : null;
    }
    return place.birth() < forkContext.point().time()
        ? attempt(pair, Extent.CELL, other -> other.place().equals(place), granted)
        : null;
  }

  /** One whose accumulator is an array, or is in each of many objects. */
  public @Nullable Found anywhere(AccessPair pair, Predicate<Assumption> granted) {
    AccessPath place = pair.first().place();
    boolean isElement = place instanceof AccessPath.Element;
    if (place.mayBeViewed() || place.base() == null || pair.first().access().update() == null) {
      return null;
    }
    Found inArray =
        isElement && isNamed(place.base())
            ? attempt(pair, Extent.ARRAY, other -> other.place().base() == place.base(), granted)
            : null;
    if (inArray != null) {
      return inArray;
    }
    Set<Origin> statements =
        origins(
            all()
                .filter(other -> other.access().update() == pair.first().access().update())
                .filter(other -> forkContext.table().aliasing().mayOverlap(other.place(), place))
                .toList());
    return attempt(
        pair,
        isElement ? Extent.EVERY_ARRAY : Extent.EVERY_OBJECT,
        other -> statements.containsAll(other.access().origins()),
        granted);
  }

  /** A lambda holds the list that it was made with, so a task cannot put its own in that place. */
  private boolean appendsInLambda(AccessInstance instance) {
    return instance.access().update() == Operator.APPEND
        && instance.access().origins().stream()
            .map(Origin::procedure)
            .anyMatch(
                procedure ->
                    procedure.kind() == Procedure.Kind.LAMBDA
                        && !procedure.equals(forkContext.trace().procedure()));
  }

  private boolean isNamed(@Nullable Ref object) {
    return object != null && forkContext.isFixed(object) && forkContext.names().hasName(object);
  }

  /** The accesses of one iteration, or of both calls and the code between them. */
  private Stream<AccessInstance> all() {
    return Stream.concat(work.all(), between.get()).filter(access -> access.renaming() == null);
  }

  private static Set<Origin> origins(List<AccessInstance> accesses) {
    return accesses.stream()
        .flatMap(access -> access.access().origins().stream())
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private @Nullable Found attempt(
      AccessPair pair,
      Extent extent,
      Predicate<AccessInstance> where,
      Predicate<Assumption> granted) {
    Operator operator = pair.first().access().update();
    Predicate<AccessInstance> part =
        access ->
            access.access().update() == operator
                && access.initializer() == null
                && access.access().hasAllOrigins()
                && !access.access().isFreshSince(forkContext.point().time())
                && where.test(access);
    if (operator == null
        || !part.test(pair.first())
        || !part.test(pair.second())
        || !tried.add(List.of(extent, operator, pair.first().place()))) {
      return null;
    }
    List<AccessInstance> updates = all().filter(part).toList();
    List<AccessInstance> others = all().filter(part.negate()).toList();
    // Rather than ask that two objects differ, the updates of both are reduced together.
    boolean isShared =
        extent == Extent.CELL
            && pair.first().place() instanceof AccessPath.Member
            && others.stream()
                .anyMatch(
                    other ->
                        other.access().update() == operator
                            && other.initializer() == null
                            && forkContext
                                .table()
                                .aliasing()
                                .mayOverlap(other.place(), pair.first().place())
                            && !cascade.isIndependent(
                                new AccessPair(
                                    pair.first(), other.renamed(apart()), Formula.TRUE)));
    List<Assumption> assumptions = isShared ? null : keepApart(updates, others, granted);
    if (assumptions == null) {
      return null;
    }
    accepted.add(part);
    Set<Origin> statements = origins(updates);
    Set<Event> entries =
        updates.stream()
            .map(AccessInstance::event)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    boolean exclusive =
        Collections.disjoint(
                statements,
                origins(others.stream().filter(other -> entries.contains(other.event())).toList()))
            && !NewObjects.mayBeTouched(forkContext, work.collector(), entries, statements);
    AccessPath place = pair.first().place();
    return new Found(
        Need.Reduction.inMemory(
            variable(place, extent),
            place.field().isHidden() ? null : place.field(),
            operator,
            extent == Extent.OBJECT ? Objects.requireNonNull(place.base()).type() : place.type(),
            statements.stream().map(Origin::span).distinct().toList(),
            extent,
            entries.stream().map(event -> event.statement().span()).distinct().toList(),
            exclusive),
        assumptions);
  }

  /** With symbols of its own and no order, an access stands for that of any task, this one too. */
  private IterationRenaming apart() {
    return new IterationRenaming(forkContext.table(), forkContext.point().time());
  }

  /** What to assume for the others never to touch an updated cell; null if nothing would do. */
  private @Nullable List<Assumption> keepApart(
      List<AccessInstance> updates, List<AccessInstance> others, Predicate<Assumption> granted) {
    IterationRenaming apart = apart();
    List<Assumption> assumptions = new ArrayList<>();
    for (AccessInstance other : others) {
      for (AccessInstance update : updates) {
        if ((update.access().write() || other.access().write())
            && forkContext.table().aliasing().mayOverlap(update.place(), other.place())) {
          AccessPair pair = new AccessPair(update, other.renamed(apart), Formula.TRUE);
          if (!(cascade.test(pair, granted.or(assumptions::contains))
              instanceof TestResult.Independent independent)) {
            return null;
          }
          assumptions.addAll(independent.assumptions());
        }
      }
    }
    return assumptions;
  }

  private String variable(AccessPath place, Extent extent) {
    return switch (extent) {
      case LOCAL, CELL -> forkContext.names().describe(place);
      case ARRAY, OBJECT -> forkContext.names().describe(Objects.requireNonNull(place.base()));
      case EVERY_OBJECT -> place.field().displayName();
      case EVERY_ARRAY -> rows(Objects.requireNonNull(place.base()));
    };
  }

  /** Arrays by where they are kept: {@code m[]} for the rows of {@code m}, or a field. */
  private String rows(Ref array) {
    if (isNamed(array)) {
      return forkContext.names().describe(array);
    } else if (array.shape() instanceof Ref.Held held) {
      return held.place() instanceof AccessPath.Element row
          ? rows(row.base()) + "[]"
          : held.place().field().displayName();
    }
    return array.name();
  }
}
