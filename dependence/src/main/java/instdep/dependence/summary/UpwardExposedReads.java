package instdep.dependence.summary;

import instdep.analysis.AnalysisBudgets;
import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.ProgramPoint;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.model.Procedure;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Value-based flow for one field, or for array elements: the reads that can see a value from before
 * some point, because no write since then is certain to have covered their cell.
 */
public final class UpwardExposedReads {
  private static final int MAX_PROCEDURES = 64;

  private final Footprints footprints;
  private final AccessPath storage;
  private final MustWrites mustWrites;
  private final Map<Procedure, List<Access>> known = new HashMap<>();

  /** Follows the reads that may touch the same storage as the place, whatever the subscript. */
  public UpwardExposedReads(Footprints footprints, AccessPath storage) {
    this.footprints = footprints;
    this.storage = storage;
    this.mustWrites = new MustWrites(footprints.evaluation(), this::concerns, this::isWrittenBy);
  }

  /** Whether an access of any procedure may touch the storage. */
  public boolean concerns(Access access) {
    return concerns(access.place());
  }

  public boolean concerns(AccessPath place) {
    Ref base = place.base();
    Ref mine = storage.base();
    return place.field().equals(storage.field())
        && (base == null
            || mine == null
            || footprints.evaluation().heap().mayAlias(base.pointsToSet(), mine.pointsToSet()));
  }

  /** The reads of an event that can see what memory held at the given time. */
  public List<Access> reads(AccessCollector collector, Event event, int since) {
    return reads(collector, event, since, this::of);
  }

  private List<Access> reads(
      AccessCollector collector,
      Event event,
      int since,
      Function<Procedure, List<Access>> callees) {
    List<Access> reads =
        collector.accesses(event, callees).stream()
            .filter(access -> !access.write() && concerns(access))
            .toList();
    return uncovered(reads, collector, event.point(), since);
  }

  /** The parts of the accesses whose cells may not be written from some time up to the point. */
  public List<Access> uncovered(
      List<Access> accesses, AccessCollector collector, ProgramPoint point, int since) {
    if (accesses.isEmpty()) {
      return accesses;
    }
    HeapView view = collector.view();
    List<WrittenSection> written = mustWrites.before(collector.trace(), view, point, since);
    List<Access> left = new ArrayList<>();
    for (Access access : accesses) {
      Set<Formula> condition = new LinkedHashSet<>(access.condition());
      for (WrittenSection section : written) {
        condition.addAll(section.contains(access.place(), view.table()).not().conjuncts());
      }
      List<Formula> facts = new ArrayList<>(condition);
      if (access.place() instanceof AccessPath.Element cell
          && !cell.mayBeViewed()
          && !TermArithmetic.wraps(cell.index())) {
        facts.add(Formula.le(Term.ZERO, cell.index()));
        facts.add(Formula.lt(cell.index(), view.table().length(cell.base())));
      }
      if (!ConeOfInfluence.refutes(facts)) {
        left.add(access.with(access.place(), List.copyOf(condition)));
      }
    }
    return left;
  }

  private boolean isWrittenBy(Procedure procedure) {
    return footprints.of(procedure).accesses().stream()
        .anyMatch(access -> access.write() && concerns(access));
  }

  /** The reads of a procedure that can see what memory held when it started. */
  public List<Access> of(Procedure procedure) {
    List<Access> exposed = known.get(procedure);
    if (exposed != null) {
      return exposed;
    }
    List<Access> all =
        footprints.of(procedure).accesses().stream()
            .filter(access -> !access.write() && concerns(access))
            .toList();
    List<Procedure> component = footprints.component(procedure);
    if (all.isEmpty()
        || known.size() > MAX_PROCEDURES
        || component.size() > AnalysisBudgets.CYCLE) {
      return all;
    }
    footprints
        .summarize(
            component,
            new FootprintBuilder.Source() {
              @Override
              public List<Access> accesses(
                  AccessCollector collector,
                  Event event,
                  Function<Procedure, List<Access>> callees) {
                return reads(collector, event, 0, callees);
              }

              @Override
              public List<Access> of(Procedure callee) {
                return UpwardExposedReads.this.of(callee);
              }
            })
        .forEach(
            (member, footprint) ->
                known.put(
                    member,
                    footprint.sideEffects().unknownEffects().isEmpty()
                        ? footprint.accesses()
                        : footprints.of(member).accesses().stream()
                            .filter(access -> !access.write() && concerns(access))
                            .toList()));
    return of(procedure);
  }
}
