package instdep.dependence.summary;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolTable;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.budget.Budgets;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Keeps lists of accesses short, giving up as little as it can. */
final class AccessCompaction {

  private AccessCompaction() {}

  /** The accesses by type, points-to set and field alone, as the budget asks. */
  static List<Access> coarse(List<Access> accesses, SymbolTable table, Budgets.Kind budget) {
    List<Access> widened = new ArrayList<>();
    for (Access access : accesses) {
      Ref base = access.place().base();
      AccessPath place = access.place();
      if (base != null) {
        Ref anywhere =
            table.reference(Ref.Plain.UNKNOWN, base.name(), base.type(), base.pointsToSet(), 1);
        place =
            place instanceof AccessPath.Element element
                ? new AccessPath.Element(anywhere, table.exact("*", 1), element.container())
                : place.on(anywhere);
      }
      widened.add(
          hasPath(access) ? access.coarsened(place, budget) : access.with(place, List.of()));
    }
    return Access.mergedBy(widened, AccessCompaction::shape);
  }

  private static Object shape(Access access) {
    return List.of(access.write(), ReferencePaths.shape(access.place()));
  }

  private static boolean hasPath(Access access) {
    Ref base = access.place().base();
    return base != null && base.root().shape() != Ref.Plain.UNKNOWN;
  }

  static Map<Object, List<Access>> byShape(List<Access> accesses) {
    Map<Object, List<Access>> groups = new LinkedHashMap<>();
    for (Access access : accesses) {
      groups.computeIfAbsent(shape(access), shape -> new ArrayList<>(2)).add(access);
    }
    return groups;
  }

  /** Merges the accesses of one shape where they have no subscripts, or are too many. */
  static List<Access> compact(List<Access> accesses, Trace trace, SymbolTable table) {
    List<Access> compacted = new ArrayList<>();
    for (List<Access> shaped : byShape(accesses).values()) {
      Access symbolicPath = shaped.get(0);
      int subscripts = ReferencePaths.subscripts(symbolicPath.place()).size();
      Ref base = symbolicPath.place().base();
      boolean rough = subscripts == 0 || (base != null && base.root().shape() == Ref.Plain.UNKNOWN);
      if (shaped.size() > (rough ? Budgets.ROUGH_VARIANTS : 8 * Budgets.VARIANTS)) {
        Iterator<Term> any = Stream.generate(() -> table.exact("*", 1)).iterator();
        Access all = Access.merged(shaped);
        AccessPath place =
            subscripts == 0
                ? symbolicPath.place()
                : ReferencePaths.withSubscripts(symbolicPath.place(), any, table);
        compacted.add(
            rough ? all.with(place, List.of()) : all.coarsened(place, Budgets.Kind.FOOTPRINTS));
        continue;
      }
      List<Access> group =
          shaped.stream()
              .map(Access::settled)
              .filter(access -> !access.condition().contains(Formula.FALSE))
              .toList();
      if (group.isEmpty()) {
        continue;
      }
      if (subscripts == 0) {
        List<Formula> common = new ArrayList<>(group.get(0).condition());
        common.removeIf(
            fact ->
                SymbolicValue.birth(fact) > 0
                    || !group.stream().allMatch(access -> access.condition().contains(fact)));
        compacted.add(Access.merged(group).with(group.get(0).place(), common));
        continue;
      }
      List<Access> variants = group.size() == 1 ? group : AccessCollector.distinct(group);
      boolean isFlattened =
          ReferencePaths.subscripts(group.get(0).place()).get(subscripts - 1).degree() > 1;
      if (variants.size() <= (isFlattened ? Budgets.FLATTENED_VARIANTS : Budgets.VARIANTS)) {
        compacted.addAll(variants);
      } else {
        compacted.add(
            RegularSection.tidy(
                new RegularSection(variants, trace, trace.hypothesis(), table)
                    .cover(variants, null)));
      }
    }
    return compacted;
  }
}
