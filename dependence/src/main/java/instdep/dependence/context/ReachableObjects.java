package instdep.dependence.context;

import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.summary.FollowedLinks;
import instdep.model.Field;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives paths back to the accesses of a task whose footprint has lost them, as that of code which
 * splices lists does. Whatever the task does to links, the old objects that it gets to were
 * reachable at the fork point from those that it hands to its calls or stores (see {@link
 * FollowedLinks}). It is then enough that two tasks start from separate parts of the heap.
 */
public final class ReachableObjects {
  private final ForkContext forkContext;
  private final HeapView view;
  private final FollowedLinks links;
  private final boolean isIteration;
  private final Set<Ref> roots = new LinkedHashSet<>();
  private final Set<Ref> covered = new HashSet<>();
  private final Map<List<Object>, Optional<List<Ref>>> walks = new HashMap<>();

  private ReachableObjects(
      ForkContext forkContext, HeapView view, FollowedLinks links, boolean isIteration) {
    this.forkContext = forkContext;
    this.view = view;
    this.links = links;
    this.isIteration = isIteration;
  }

  /** The accesses of an iteration with these events, with paths wherever it has its own roots. */
  public static List<AccessInstance> inIteration(
      ForkContext forkContext, List<Event> events, List<AccessInstance> accesses) {
    return locate(forkContext, events, accesses, true);
  }

  /** The same for one call, before which nothing since the fork point has stored a link. */
  public static List<AccessInstance> inCall(
      ForkContext forkContext, Event call, List<AccessInstance> accesses) {
    return locate(forkContext, List.of(call), accesses, false);
  }

  /** Whether the access has no path from the heap at the fork point. */
  public static boolean isLost(AccessInstance access, ForkContext forkContext) {
    Ref base = access.place().base();
    return base != null
        && base.root().shape() == Ref.Plain.UNKNOWN
        && !forkContext.isFixed(base.root());
  }

  private static List<AccessInstance> locate(
      ForkContext forkContext, List<Event> events, List<AccessInstance> all, boolean isIteration) {
    if (!hasLostConflict(forkContext, all)
        || all.stream().anyMatch(access -> access.initializer() != null && access.access().write())
        || events.stream().anyMatch(event -> event.statement() instanceof Stmt.Opaque)) {
      return all;
    }
    FollowedLinks links =
        FollowedLinks.of(
            forkContext.analyses().footprints(),
            events.stream()
                .map(Event::action)
                .filter(Event.Invoke.class::isInstance)
                .map(Event.Invoke.class::cast)
                .toList());
    if (links == null) {
      return all;
    }
    ReachableObjects objects =
        new ReachableObjects(forkContext, all.get(0).view(), links, isIteration);
    if (!objects.findRoots(events)) {
      return all;
    }
    List<AccessInstance> located = new ArrayList<>();
    for (AccessInstance access : all) {
      List<Ref> bases = events.contains(access.event()) ? objects.bases(access) : null;
      if (bases == null) {
        located.add(access);
      } else {
        bases.stream()
            .map(base -> access.access().with(access.place().on(base), access.access().condition()))
            .forEach(moved -> located.add(access.with(moved)));
      }
    }
    return located;
  }

  /** Mere updates are left to be a reduction, as they often go to objects that all tasks share. */
  private static boolean hasLostConflict(ForkContext forkContext, List<AccessInstance> all) {
    Set<Field> lost = new HashSet<>();
    all.stream()
        .filter(access -> isLost(access, forkContext) && access.access().update() == null)
        .forEach(access -> lost.add(access.place().field()));
    return !lost.isEmpty()
        && all.stream()
            .anyMatch(access -> access.access().write() && lost.contains(access.place().field()));
  }

  /** False if the task's own code comes by a reference in a way that is not followed. */
  private boolean findRoots(List<Event> events) {
    List<Ref> handed = new ArrayList<>();
    for (Event event : events) {
      if (event.action() instanceof Event.Invoke call) {
        call.arguments().stream()
            .filter(Ref.class::isInstance)
            .forEach(argument -> handed.add((Ref) argument));
        Var result = call.call().result();
        if (result != null
            && forkContext.trace().value(result) instanceof Ref returned
            && returned.birth() >= event.time()) {
          covered.add(view.ref(returned));
        }
      } else if (event.action() instanceof Event.Touch touch) {
        Ref base = touch.place().base();
        if (touch.stored() instanceof Ref stored) {
          handed.add(stored);
        }
        if (base != null && view.ref(base).since() >= forkContext.point().time()) {
          handed.add(base);
        }
      }
    }
    return handed.stream().allMatch(this::trace);
  }

  private boolean trace(Ref given) {
    Ref reference = view.ref(given);
    int start = forkContext.point().time();
    if (reference == Ref.NULL) {
      return true;
    } else if (reference.since() < start) {
      roots.add(reference);
      return true;
    } else if (!isIteration) {
      // What the code between two calls makes may be known to both.
      return false;
    } else if (reference.isFresh() || !covered.add(reference)) {
      return true;
    } else if (reference.shape() instanceof Ref.Choice choice) {
      return choice.options().stream().allMatch(this::trace);
    } else if (reference.shape() instanceof Ref.Carried carried) {
      Ref next = reference.next();
      return reference.birth() > start && next != null && trace(carried.initial()) && trace(next);
    }
    Ref base = reference.base();
    if (base == null || !(reference.shape() instanceof Ref.Held held)) {
      return false;
    }
    links.add(base, held.place().field(), reference);
    return trace(base);
  }

  /** The walks from the roots that cover the access's object; null to leave it as it is. */
  private @Nullable List<Ref> bases(AccessInstance access) {
    Ref base = access.place().base();
    if (base == null
        || !isLost(access, forkContext)
        || access.initializer() != null
        || access.place().mayBeViewed()) {
      return null;
    }
    return walks
        .computeIfAbsent(List.of(base.type(), base.pointsToSet()), key -> walks(base))
        .orElse(null);
  }

  private Optional<List<Ref>> walks(Ref lost) {
    FollowedLinks.Approach approach = links.to(lost);
    if (approach == null) {
      return Optional.empty();
    }
    List<List<Field>> words =
        approach.letters().stream()
            .sorted(Comparator.comparing(Field::displayName))
            .map(List::of)
            .toList();
    List<Ref> found = new ArrayList<>();
    for (Ref root : roots.stream().filter(approach::mayStartAt).toList()) {
      // All iterations would share what such a root leads to.
      if (isIteration && forkContext.isFixed(root)) {
        return Optional.empty();
      }
      Ref.Reach walk =
          new Ref.Reach(
              root,
              words,
              forkContext
                  .view()
                  .loader()
                  .version(root, approach.letters(), forkContext.point().memory()),
              null);
      found.add(view.table().reach(walk, lost, forkContext.point().time() + 1));
    }
    return Optional.of(found);
  }
}
