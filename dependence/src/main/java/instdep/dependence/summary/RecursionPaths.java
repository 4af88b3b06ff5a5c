package instdep.dependence.summary;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.MemoryVersion;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolTable;
import instdep.dependence.budget.Budgets;
import instdep.model.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The paths by which the calls of a recursion descend from their parameters, such as {@code left}.
 */
final class RecursionPaths {

  private final Set<List<Field>> descents = new LinkedHashSet<>();

  /** Notes an argument of a recursive call, as a path in the heap at entry. */
  void add(Ref argument) {
    List<Ref> steps = ReferencePaths.steps(argument);
    if (steps.stream().anyMatch(step -> step.shape() instanceof Ref.Reach)) {
      ReferencePaths.letters(steps).forEach(letter -> descents.add(List.of(letter)));
    } else if (!steps.isEmpty()) {
      descents.add(steps.stream().map(step -> ReferencePaths.place(step).field()).toList());
    }
  }

  /** Replaces the start of a path, as far as it is made of descents, by any number of those. */
  AccessPath fold(AccessPath place, SymbolTable table) {
    Ref base = place.base();
    if (base == null) {
      return place;
    }
    List<Ref> steps = ReferencePaths.steps(base);
    int folded = foldable(steps);
    Set<List<Field>> words = new LinkedHashSet<>(descents);
    if (steps.size() - folded > Budgets.PATH_STEPS
        || steps.subList(folded, steps.size()).stream()
                .filter(step -> step.shape() instanceof Ref.Reach)
                .count()
            > 1) {
      folded = steps.size();
      words = new LinkedHashSet<>();
      for (Field letter :
          ReferencePaths.letters(steps).stream()
              .sorted(Comparator.comparing(Field::displayName))
              .toList()) {
        words.add(List.of(letter));
      }
    }
    if (folded == 0) {
      return place;
    }
    Ref at =
        table.reach(
            new Ref.Reach(base.root(), List.copyOf(words), MemoryVersion.ENTRY, null),
            steps.get(folded - 1),
            1);
    for (Ref step : steps.subList(folded, steps.size())) {
      at =
          ReferencePaths.follow(
              at,
              step,
              step.shape() instanceof Ref.Held held
                      && held.place() instanceof AccessPath.Element element
                  ? List.of(element.index()).iterator()
                  : Collections.emptyIterator(),
              table);
    }
    return place.on(at);
  }

  /** The number of first steps that spell a sequence of descents. */
  private int foldable(List<Ref> steps) {
    int folded = 0;
    List<Field> pending = new ArrayList<>();
    for (int i = 0; i < steps.size(); i++) {
      if (steps.get(i).shape() instanceof Ref.Reach reach) {
        if (!pending.isEmpty() || !descents.containsAll(reach.words())) {
          break;
        }
      } else {
        pending.add(ReferencePaths.place(steps.get(i)).field());
      }
      if (pending.isEmpty() || descents.contains(pending)) {
        pending = new ArrayList<>();
        folded = i + 1;
      }
    }
    return folded;
  }
}
