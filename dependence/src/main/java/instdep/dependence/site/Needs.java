package instdep.dependence.site;

import instdep.dependence.cascade.Assumption;
import instdep.dependence.cascade.Names;
import instdep.dependence.result.Need;
import instdep.invariants.logic.Formula;
import instdep.invariants.symbolic.Candidates;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Ref;
import instdep.model.Field;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The needs of one site so far. */
final class Needs {
  private static final int MAX_NEEDS = 12;

  private final Names names;
  private final Set<Assumption> assumptions = new LinkedHashSet<>();
  private final Set<Need> others = new LinkedHashSet<>();

  Needs(Names names) {
    this.names = names;
  }

  List<Assumption> assumptions() {
    return List.copyOf(assumptions);
  }

  int count() {
    return assumptions.size();
  }

  /** Adds assumptions, and tells whether any is new. */
  boolean assume(List<Assumption> more) {
    return !more.isEmpty()
        && assumptions.addAll(more.stream().filter(assumption -> !grants(assumption)).toList());
  }

  boolean add(Need need) {
    return others.add(need);
  }

  boolean grants(Assumption assumption) {
    return assumptions.contains(assumption)
        || (assumption instanceof Assumption.Distinct pair
            && assumptions.contains(pair.mirrored()));
  }

  /** Whether there are more needs than anybody would check. */
  boolean areTooMany() {
    return list().size() > MAX_NEEDS;
  }

  /** The needs in the programmer's names, without those that others imply. */
  List<Need> list() {
    Map<Set<Ref>, Set<Field>> trees = new LinkedHashMap<>();
    for (Assumption assumption : assumptions) {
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
            needs.add(
                new Need.Tree(
                    describe(roots),
                    letters.stream().filter(letter -> !letter.equals(Place.ELEMENT)).toList()));
          }
        });
    List<Formula> predicates = new ArrayList<>();
    for (Assumption assumption : assumptions) {
      if (assumption instanceof Assumption.Distinct pair) {
        if (trees.entrySet().stream()
            .noneMatch(
                tree ->
                    covers(tree.getKey(), tree.getValue(), List.of(pair.first(), pair.second())))) {
          needs.add(
              new Need.Distinct(
                  names.describe(pair.first()),
                  names.describe(pair.second()),
                  pair.references().anyMatch(Needs::isCollection)));
        }
      } else if (assumption instanceof Assumption.DistinctElements rows) {
        List<Ref> all = rows.references().toList();
        boolean inTree =
            trees.entrySet().stream()
                .anyMatch(
                    tree ->
                        tree.getValue().contains(Place.ELEMENT)
                            && rows.others().isEmpty()
                            && covers(tree.getKey(), tree.getValue(), all));
        if (!inTree
            && assumptions.stream()
                .noneMatch(
                    other ->
                        other != rows
                            && other instanceof Assumption.DistinctElements wider
                            && wider.containers().containsAll(rows.containers())
                            && wider.others().containsAll(rows.others()))) {
          needs.add(
              new Need.DistinctElements(describe(rows.containers()), describe(rows.others())));
        }
      } else if (assumption instanceof Assumption.IndexArray index) {
        String array = names.describe(index.array());
        needs.add(new Need.IndexArray(array, index.property(), "0", array + ".length"));
      } else if (assumption instanceof Assumption.Range range) {
        predicates.add(range.predicate());
      }
    }
    Candidates.irredundant(predicates)
        .forEach(
            predicate ->
                needs.add(
                    new Need.Range(
                        Objects.requireNonNullElse(
                            names.java(predicate), "it holds that " + predicate))));
    needs.addAll(others);
    return List.copyOf(needs);
  }

  private static boolean isCollection(Ref reference) {
    return reference.type() instanceof Type.Named type && type.name().startsWith("java.util.");
  }

  private List<String> describe(Set<Ref> references) {
    return references.stream().map(names::describe).toList();
  }

  /** Whether the references lie in the trees, at the ends of different sequences of fields. */
  private boolean covers(Set<Ref> roots, Set<Field> letters, Collection<Ref> references) {
    return references.stream()
        .allMatch(
            reference -> {
              Ref at = reference;
              while (!roots.contains(at)
                  && at.shape() instanceof Ref.Held held
                  && held.place() instanceof Place.Member link
                  && letters.contains(link.field())
                  && names.isCurrent(at)) {
                at = link.base();
              }
              return roots.contains(at);
            });
  }
}
