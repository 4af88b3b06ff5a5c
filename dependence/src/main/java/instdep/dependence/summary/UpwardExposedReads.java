package instdep.dependence.summary;

import instdep.analysis.AnalysisBudgets;
import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.MemoryVersion;
import instdep.analysis.symbolic.Ref;
import instdep.model.Procedure;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Value-based flow for one field, or for array elements: the reads that can see a value from before
 * some point, because no write since then is certain to have covered their cell.
 */
public final class UpwardExposedReads {
  private static final int MAX_PROCEDURES = 64;

  private final Footprints footprints;
  private final AccessPath storage;
  private final Map<Procedure, List<Access>> known = new HashMap<>();

  /** Follows the reads that may touch the same storage as the place, whatever the subscript. */
  public UpwardExposedReads(Footprints footprints, AccessPath storage) {
    this.footprints = footprints;
    this.storage = storage;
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
    List<Access> exposed = new ArrayList<>();
    for (Access access : collector.accesses(event, callees)) {
      if (!access.write() && concerns(access)) {
        List<Formula> condition = new ArrayList<>(access.condition());
        for (MemoryVersion at = event.point().memory();
            at != MemoryVersion.ENTRY && at.time() >= since;
            at = at.previous()) {
          condition.addAll(
              covered(access.place(), at.change(), collector.view()).not().conjuncts());
        }
        if (!ConeOfInfluence.refutes(condition)) {
          exposed.add(access.with(access.place(), condition));
        }
      }
    }
    return exposed;
  }

  /** When the change certainly writes the cell. */
  private static Formula covered(AccessPath cell, MemoryVersion.Change change, HeapView view) {
    AccessPath changed =
        change instanceof MemoryVersion.Stored stored
            ? stored.place()
            : change instanceof MemoryVersion.Filled filled ? filled.from() : null;
    AccessPath written =
        changed == null || !changed.field().equals(cell.field()) ? null : view.place(changed);
    if (written == null || written.base() != cell.base() || written.mayBeViewed()) {
      return Formula.FALSE;
    }
    if (!(written instanceof AccessPath.Element first && cell instanceof AccessPath.Element read)) {
      return Formula.TRUE;
    }
    if (change instanceof MemoryVersion.Filled filled) {
      // A library method that writes "the elements", with no bound, may write only some.
      return filled.to().equals(Term.of(Integer.MAX_VALUE))
          ? Formula.FALSE
          : Formula.and(
              Formula.le(first.index(), read.index()),
              Formula.lt(read.index(), view.term(filled.to())));
    }
    return Formula.eq(first.index(), read.index());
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
