package instdep.dependence.summary;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.PointsToSet;
import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.AliasTest;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.budget.Budgets;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The loads by which some code and its callees come by references. Every object that the code uses
 * is one that it is given, one that it allocates, or one that these links led to from the former
 * when it started. That holds however it rewrites links, since it can store only what it has.
 */
public final class FollowedLinks {
  private final Footprints footprints;
  private final Heap heap;
  private final Set<Link> links = new LinkedHashSet<>();
  private final List<Procedure> callees = new ArrayList<>();

  /** The objects that a reference may be. */
  private record Kind(Type type, PointsToSet objects) {
    static Kind of(Ref reference) {
      return new Kind(reference.type(), reference.pointsToSet());
    }
  }

  /** A load of a reference; a static field has no holder. */
  private record Link(@Nullable Kind holder, Field letter, Kind value) {}

  /** The ways to some kind of object. */
  public final class Approach {
    private final Set<Field> letters = new LinkedHashSet<>();
    private final List<Kind> kinds = new ArrayList<>();

    /** The links that can lie on such a way. */
    public Set<Field> letters() {
      return letters;
    }

    /** Whether a way can start at the reference. */
    public boolean mayStartAt(Ref reference) {
      return kinds.stream().anyMatch(kind -> mayMeet(kind, Kind.of(reference)));
    }
  }

  private FollowedLinks(Footprints footprints) {
    this.footprints = footprints;
    this.heap = footprints.evaluation().heap();
  }

  /** The links that the calls follow; null if they can come by a reference in any other way. */
  public static @Nullable FollowedLinks of(Footprints footprints, List<Event.Invoke> calls) {
    FollowedLinks found = new FollowedLinks(footprints);
    if (!calls.stream().allMatch(found::enter)) {
      return null;
    }
    for (int i = 0; i < found.callees.size(); i++) {
      Trace trace = footprints.evaluation().trace(found.callees.get(i));
      if (trace == null || !found.scan(trace)) {
        return null;
      }
    }
    return found;
  }

  /** Adds a load of the caller's own. */
  public void add(Ref base, Field letter, Ref value) {
    links.add(new Link(Kind.of(base), letter, Kind.of(value)));
  }

  private boolean enter(Event.Invoke call) {
    Var result = call.call().result();
    if (call.call().origin() != Stmt.Call.Origin.INITIALIZER) {
      call.targets().stream().filter(target -> !callees.contains(target)).forEach(callees::add);
    }
    return callees.size() <= Budgets.LINK_CALLEES
        && (call.foreign() == null || (result != null && !result.type().isReference()));
  }

  private boolean scan(Trace trace) {
    Set<Expr> used = new HashSet<>();
    Stmt.walk(trace.procedure().body(), each -> each.operands().forEach(e -> uses(e, used)));
    if (used.stream().anyMatch(Expr.Unknown.class::isInstance)) {
      return false;
    }
    for (Event event : trace.events()) {
      if (footprints.isElided(event, trace.procedure())) {
        continue;
      }
      if (event.statement() instanceof Stmt.Opaque
          || (event.action() instanceof Event.Invoke call && !enter(call))) {
        return false;
      }
      if (event.statement() instanceof Stmt.Load load && used.contains(load.result())) {
        AccessPath place = ((Event.Touch) event.action()).place();
        List<Expr> operands = load.location().operands();
        links.add(
            new Link(
                operands.isEmpty() ? null : kind(operands.get(0)),
                place.field(),
                kind(load.result())));
      }
    }
    return true;
  }

  private Kind kind(Expr reference) {
    return new Kind(reference.type(), heap.pointsToSet(reference));
  }

  /** Collects the references in a value, but for strings and those that are only compared. */
  private static void uses(Expr value, Set<Expr> used) {
    if ((value instanceof Var || value instanceof Expr.Unknown)
        && value.type().isReference()
        && !value.type().equals(Type.STRING)) {
      used.add(value);
    }
    for (Expr operand : value.operands()) {
      if (!(value instanceof Expr.Binary && operand instanceof Var)) {
        uses(operand, used);
      }
    }
  }

  /** The ways to the objects that a reference may be; null if one starts at a static field. */
  public @Nullable Approach to(Ref target) {
    Approach approach = new Approach();
    approach.kinds.add(Kind.of(target));
    for (int i = 0; i < approach.kinds.size(); i++) {
      for (Link link : links) {
        if (mayMeet(link.value(), approach.kinds.get(i))) {
          Kind holder = link.holder();
          if (holder == null) {
            return null;
          }
          approach.letters.add(link.letter());
          if (!approach.kinds.contains(holder)) {
            approach.kinds.add(holder);
          }
        }
      }
    }
    return approach;
  }

  private boolean mayMeet(Kind a, Kind b) {
    AliasTest aliasing = footprints.evaluation().aliasing();
    return heap.mayAlias(a.objects(), b.objects()) && aliasing.mayOverlap(a.type(), b.type());
  }
}
