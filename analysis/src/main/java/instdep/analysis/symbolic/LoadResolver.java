package instdep.analysis.symbolic;

import instdep.analysis.AnalysisBudgets;
import instdep.analysis.heap.ModSet;
import instdep.model.Field;
import instdep.model.Type;
import instdep.solver.logic.Term;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads a place from a version of memory, by going back to the last change that may write it. */
public final class LoadResolver {

  private final SymbolTable table;
  private final Predicate<MemoryVersion> ignored;
  private final @Nullable Translator view;

  /** A loader that passes over the ignored changes, and sees the others through the view. */
  LoadResolver(SymbolTable table, Predicate<MemoryVersion> ignored, @Nullable Translator view) {
    this.table = table;
    this.ignored = ignored;
    this.view = view;
  }

  public LoadResolver(SymbolTable table) {
    this(table, change -> false, null);
  }

  public Value load(AccessPath place, MemoryVersion memory) {
    Ref base = place.base();
    int since = base == null ? 0 : base.since();
    MemoryVersion at = memory;
    for (int steps = 0;
        at != MemoryVersion.ENTRY && at.time() >= since && steps < AnalysisBudgets.LOAD_STEPS;
        steps++) {
      if (isStepped(at, place)) {
        return view == null ? table.contents(place, at) : view.value(table.contents(place, at));
      }
      if (mayWrite(at, place)) {
        Value value =
            at.change() instanceof MemoryVersion.Stored stored
                    && isSame(seen(stored.place()), place)
                ? stored.value()
                : null;
        if (value != null && (value instanceof Ref) == place.type().isReference()) {
          return view == null ? value : view.value(value);
        }
        break;
      }
      at = at.previous();
    }
    return table.contents(place, at);
  }

  /** Whether this is the head of a loop that gives the place a closed form. */
  private static boolean isStepped(MemoryVersion version, AccessPath place) {
    if (!version.hasSteps()) {
      return false;
    }
    for (LoopSummary.Cell cell : version.steps().cells()) {
      if (cell.place().equals(place)) {
        return cell.isInduction();
      }
    }
    return false;
  }

  /** Whether a change from some time on, up to a version, may write the place. */
  boolean isWritten(AccessPath place, MemoryVersion memory, int since) {
    for (MemoryVersion at = memory; at.time() >= since; at = at.previous()) {
      if (mayWrite(at, place)) {
        return true;
      }
    }
    return false;
  }

  /** The oldest version in which all walks from the base along the letters are as in this one. */
  public MemoryVersion version(Ref base, Set<Field> letters, MemoryVersion memory) {
    MemoryVersion at = memory;
    boolean passedFresh = false;
    while (at != MemoryVersion.ENTRY && at.time() >= base.since()) {
      List<MemoryVersion> parts =
          at.change() instanceof MemoryVersion.Merged merged ? merged.changes() : null;
      for (int i = 0; i < (parts == null ? 1 : parts.size()); i++) {
        MemoryVersion change = parts == null ? at : parts.get(i);
        if (!ignored.test(change) && mayRelink(change.change(), letters)) {
          Ref target = target(change.change(), letters);
          if (target == null || !target.isFresh() || target.birth() <= base.since()) {
            // This change may have linked in a new object whose later changes were passed over.
            return passedFresh ? memory : at;
          }
          passedFresh = true;
        }
      }
      at = at.previous();
    }
    return at;
  }

  private boolean mayRelink(MemoryVersion.Change change, Set<Field> letters) {
    if (change instanceof MemoryVersion.Clobbered clobbered) {
      return clobbered.constructed() != null || mayRelink(clobbered.writes(), letters);
    }
    AccessPath place = written(change);
    return place.type().isReference() && letters.contains(place.field());
  }

  private boolean mayRelink(ModSet writes, Set<Field> letters) {
    for (Field letter : letters) {
      if (letter.equals(AccessPath.ELEMENT)
          ? writes.mayWriteElements(table.heap().anything(), new Type.Array(Type.OBJECT))
          : writes.mayWrite(letter)) {
        return true;
      }
    }
    return false;
  }

  /** The only object whose links the change may write, if there is just one. */
  private @Nullable Ref target(MemoryVersion.Change change, Set<Field> letters) {
    if (change instanceof MemoryVersion.Clobbered clobbered) {
      return mayRelink(clobbered.writes(), letters) ? null : clobbered.constructed();
    }
    return written(change).base();
  }

  private static AccessPath written(MemoryVersion.Change change) {
    return change instanceof MemoryVersion.Filled filled
        ? filled.from()
        : ((MemoryVersion.Stored) change).place();
  }

  private boolean mayWrite(MemoryVersion memory, AccessPath place) {
    MemoryVersion.Change change = memory.change();
    if (memory.hasSteps()) {
      for (LoopSummary.Cell cell : memory.steps().cells()) {
        // No view leaves these out: the tasks of a loop each start at their own value.
        if (table.aliasing().mayOverlap(cell.place(), place)) {
          return true;
        }
      }
      if (memory.steps().only().contains(place.field())) {
        return false;
      }
    }
    if (ignored.test(memory)) {
      return false;
    }
    if (change instanceof MemoryVersion.Merged merged) {
      List<MemoryVersion> parts = merged.changes();
      for (int i = 0, count = parts.size(); i < count; i++) {
        if (mayWrite(parts.get(i), place)) {
          return true;
        }
      }
      return false;
    }
    if (change instanceof MemoryVersion.Clobbered clobbered) {
      if (place instanceof AccessPath.Element element) {
        return clobbered
            .writes()
            .mayWriteElements(element.base().pointsToSet(), element.container());
      }
      Ref constructed = clobbered.constructed();
      Ref base = place.base();
      return clobbered.writes().mayWrite(place.field())
          || (constructed != null && base != null && table.aliasing().mayAlias(constructed, base));
    }
    if (!written(change).field().equals(place.field())) {
      return false;
    }
    AccessPath written = seen(written(change));
    if (change instanceof MemoryVersion.Stored
        && written instanceof AccessPath.Element a
        && place instanceof AccessPath.Element b
        && a.base() == b.base()) {
      Term distance = a.index().minus(b.index());
      return !distance.isConstant() || distance.constant() == 0;
    }
    if (change instanceof MemoryVersion.Filled filled
        && place instanceof AccessPath.Element cell
        && written.base() == cell.base()
        && !place.mayBeViewed()) {
      Term to = view == null ? filled.to() : view.term(filled.to());
      Term beyond = cell.index().minus(to);
      // An empty range stands for a change to cells that are not known.
      return !beyond.isConstant() || beyond.constant() < 0 || to.equals(Term.ZERO);
    }
    return table.aliasing().mayOverlap(written, place);
  }

  private AccessPath seen(AccessPath place) {
    return view == null ? place : view.place(place);
  }

  private static boolean isSame(AccessPath a, AccessPath b) {
    return a.base() == b.base()
        && (!(a instanceof AccessPath.Element x && b instanceof AccessPath.Element y)
            || x.index().equals(y.index()));
  }
}
