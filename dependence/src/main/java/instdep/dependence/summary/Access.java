package instdep.dependence.summary;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.Translator;
import instdep.dependence.budget.Budgets;
import instdep.dependence.result.Need;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The cells that some statements read or write: the place, for all values of its inner symbols that
 * meet the condition.
 *
 * @param origins the statements; a list of {@link #MAX_ORIGINS} may have been cut short
 * @param update the operation, if each of the statements is only part of {@code x = x op e}
 * @param coarsenedBy the budget for which a path or a subscript was given up, if one was
 */
public record Access(
    AccessPath place,
    boolean write,
    List<Formula> condition,
    List<Origin> origins,
    Need.Reduction.@Nullable Operator update,
    Budgets.@Nullable Kind coarsenedBy) {
  public static final int MAX_ORIGINS = 256;

  public Access(
      AccessPath place,
      boolean write,
      List<Formula> condition,
      List<Origin> origins,
      Need.Reduction.@Nullable Operator update) {
    this(place, write, condition, origins, update, null);
  }

  /** The access to a place that stands for more cells, because of the budget. */
  Access coarsened(AccessPath wider, Budgets.Kind budget) {
    return new Access(wider, write, List.of(), origins, update, budget);
  }

  public Access with(AccessPath other, List<Formula> facts) {
    return new Access(other, write, facts, origins, update, coarsenedBy);
  }

  public Access translate(Translator translator) {
    return translate(translator, translator.place(place));
  }

  /** The access with its place already translated. The condition is, when it is first read. */
  Access translate(Translator translator, AccessPath image) {
    return with(
        image,
        condition instanceof DeferredList || !condition.isEmpty()
            ? new DeferredList<>(() -> translator.formulas(condition))
            : condition);
  }

  /** The same access with nothing left to compute, as other threads may read it. */
  Access settled() {
    return with(place, List.copyOf(condition));
  }

  /** Whether the list of origins is whole. */
  public boolean hasAllOrigins() {
    return origins.size() < MAX_ORIGINS;
  }

  /** The cells of the first access, as the statements of all touch them. */
  static Access merged(List<Access> accesses) {
    Access first = accesses.get(0);
    if (accesses.size() == 1) {
      return first;
    }
    Set<Origin> all = new LinkedHashSet<>();
    boolean alike = true;
    Budgets.Kind budget = null;
    // Accesses that come from one in a callee's footprint share its list.
    Set<List<Origin>> seen = Collections.newSetFromMap(new IdentityHashMap<>(4));
    seen.add(first.origins);
    for (Access access : accesses) {
      if (all.size() < MAX_ORIGINS && seen.add(access.origins)) {
        all.addAll(all.isEmpty() ? first.origins : List.of());
        all.addAll(access.origins);
      }
      alike &= access.update == first.update;
      budget = budget == null ? access.coarsenedBy : budget;
    }
    List<Origin> origins =
        all.size() <= first.origins.size()
            ? first.origins
            : all.stream().limit(MAX_ORIGINS).toList();
    return new Access(
        first.place, first.write, first.condition, origins, alike ? first.update : null, budget);
  }

  /** One access for each key, in the order of their first appearance. */
  static List<Access> mergedBy(List<Access> accesses, Function<Access, Object> key) {
    Map<Object, List<Access>> groups = new LinkedHashMap<>();
    for (Access access : accesses) {
      groups.computeIfAbsent(key.apply(access), unused -> new ArrayList<>(2)).add(access);
    }
    return groups.values().stream().map(Access::merged).toList();
  }

  /** The same cells, as the statements of both accesses touch them. */
  Access alsoFrom(Access other) {
    return merged(List.of(this, other));
  }

  /** Whether it may touch any object of some points-to set, whatever the procedure is given. */
  boolean isAnywhere() {
    return isAnywhere(place);
  }

  /** The same if it had the other place. */
  boolean isAnywhere(AccessPath other) {
    Ref base = other.base();
    return base != null
        && base.shape() == Ref.Plain.UNKNOWN
        && !(condition instanceof DeferredList)
        && condition.isEmpty()
        && (!(other instanceof AccessPath.Element element)
            || (element.index().asSymbol() != null && SymbolicValue.birth(element.index()) > 0));
  }

  /** Whether the object is allocated at or after the given time. */
  public boolean isFreshSince(int time) {
    Ref base = place.base();
    return base != null && base.root().isFresh() && base.root().birth() >= time;
  }
}
