package instdep.dependence.need;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Houdini;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.SourceNames;
import instdep.dependence.result.Need;
import instdep.dependence.test.Assumption;
import instdep.model.Field;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The needs of one site so far. */
public final class NeedSet {

  private final SourceNames names;
  private final Set<Assumption> assumptions = new LinkedHashSet<>();

  /** Without repeats. No hash set, as thousands of sites may share a need with long lists in it. */
  private final List<Need> others = new ArrayList<>();

  /** The assumptions, with one entry for those that will be merged. */
  private final Set<Object> kinds = new HashSet<>();

  /** By identity: all the pairs of accesses to two objects ask for one, which is slow to hash. */
  private final Set<Assumption> granted = Collections.newSetFromMap(new IdentityHashMap<>(2));

  private List<Assumption> listed = List.of();

  /** The result of {@link #list}, until something is added. */
  private @Nullable List<Need> merged;

  public NeedSet(SourceNames names) {
    this.names = names;
  }

  public List<Assumption> assumptions() {
    // It is asked for at every pair of accesses, of which few add to it.
    if (listed.size() < assumptions.size()) {
      listed = List.copyOf(assumptions);
    }
    return listed;
  }

  /** How many assumptions there are, of those that will not be merged. */
  public int count() {
    return kinds.size();
  }

  /** Adds assumptions, and tells whether any is new. */
  public boolean assume(List<Assumption> more) {
    if (more.isEmpty()) {
      return false;
    }
    merged = null;
    boolean isNew = false;
    for (Assumption assumption : more.stream().filter(each -> !grants(each)).toList()) {
      isNew |= assumptions.add(assumption);
      kinds.add(
          assumption instanceof Assumption.Separate separate
              ? List.of(separate.roots(), separate.letters())
              : assumption);
    }
    return isNew;
  }

  public boolean add(Need need) {
    merged = null;
    return !others.contains(need) && others.add(need);
  }

  public boolean grants(Assumption assumption) {
    if (granted.contains(assumption)) {
      return true;
    }
    return (assumptions.contains(assumption)
            || (assumption instanceof Assumption.Distinct pair
                && assumptions.contains(pair.mirrored())))
        && granted.add(assumption);
  }

  /** Whether there are more needs than anybody would check. */
  public boolean areTooMany() {
    return list().size() > Budgets.NEEDS;
  }

  /** The needs in the programmer's names, without those that others imply. */
  public List<Need> list() {
    if (merged == null) {
      merged = assumptions.isEmpty() ? List.copyOf(others) : merge();
    }
    return merged;
  }

  private List<Need> merge() {
    Map<Set<Ref>, Set<Field>> trees = new LinkedHashMap<>();
    ShapeNeeds shapes = new ShapeNeeds(assumptions, names);
    for (Assumption assumption : shapes.trees()) {
      if (assumption instanceof Assumption.Tree tree) {
        trees.computeIfAbsent(tree.roots(), roots -> new LinkedHashSet<>()).addAll(tree.letters());
      }
    }
    Set<Need> needs = new LinkedHashSet<>();
    trees.forEach(
        (roots, letters) -> {
          if (trees.entrySet().stream()
              .noneMatch(
                  other ->
                      other.getKey() != roots
                          && !covers(roots, letters, other.getKey())
                          && other.getValue().containsAll(letters)
                          && covers(other.getKey(), other.getValue(), roots))) {
            List<Field> links =
                letters.stream().filter(letter -> !letter.equals(AccessPath.ELEMENT)).toList();
            needs.add(new Need.Tree(describe(roots), links, ShapeNeeds.demand(roots, links, null)));
          }
        });
    needs.addAll(shapes.separations());
    List<Formula> predicates = new ArrayList<>();
    for (Assumption assumption : assumptions) {
      if (assumption instanceof Assumption.Distinct pair) {
        if (!shapes.separate(pair, names)
            && trees.entrySet().stream()
                .noneMatch(
                    tree ->
                        covers(
                            tree.getKey(),
                            tree.getValue(),
                            List.of(pair.first(), pair.second())))) {
          needs.add(
              new Need.Distinct(
                  names.describe(pair.first()),
                  names.describe(pair.second()),
                  pair.references().anyMatch(Assumption::isCollection)));
        }
      } else if (assumption instanceof Assumption.DistinctElements rows) {
        List<Ref> all = rows.references().toList();
        boolean inTree =
            trees.entrySet().stream()
                .anyMatch(
                    tree ->
                        tree.getValue().contains(AccessPath.ELEMENT)
                            && rows.others().isEmpty()
                            && covers(tree.getKey(), tree.getValue(), all));
        if (!inTree
            && !shapes.separateElements(rows)
            && assumptions.stream()
                .noneMatch(
                    other ->
                        other != rows
                            && other instanceof Assumption.DistinctElements wider
                            && wider.containers().containsAll(rows.containers())
                            && wider.others().containsAll(rows.others())
                            && (wider.collections() || !rows.collections()))) {
          needs.add(
              new Need.DistinctElements(
                  describe(rows.containers()), describe(rows.others()), rows.collections()));
        }
      } else if (assumption instanceof Assumption.IndexArray index) {
        String array = names.describe(index.array());
        needs.add(new Need.IndexArray(array, index.property(), "0", array + ".length"));
      } else if (assumption instanceof Assumption.Range range) {
        predicates.add(range.predicate());
      }
    }
    Houdini.irredundant(predicates)
        .forEach(
            predicate ->
                needs.add(
                    new Need.Range(
                        Objects.requireNonNullElse(
                            names.java(predicate), "it holds that " + predicate))));
    needs.addAll(others);
    return List.copyOf(needs);
  }

  private List<String> describe(Set<Ref> references) {
    return references.stream().map(names::describe).toList();
  }

  /** Whether the references lie in the trees, at the ends of different sequences of fields. */
  private boolean covers(Set<Ref> roots, Set<Field> letters, Collection<Ref> references) {
    return references.stream()
        .allMatch(reference -> roots.contains(ShapeNeeds.start(reference, roots, letters, names)));
  }
}
