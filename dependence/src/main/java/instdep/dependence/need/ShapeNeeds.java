package instdep.dependence.need;

import instdep.analysis.shape.PassedShapes;
import instdep.analysis.shape.PassedShapes.Demand;
import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.context.SourceNames;
import instdep.dependence.result.Need;
import instdep.dependence.summary.ReferencePaths;
import instdep.dependence.test.Assumption;
import instdep.model.Field;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between asking for a tree and asking only that the tasks share nothing. A tree is the
 * stronger, but a recursion need test it only once. It is asked for unless the code suggests that
 * the data are no tree: the work rewrites links, two links lead into one list, as a queue's head
 * and tail do, or a task looks at a neighbour of its own kind.
 */
final class ShapeNeeds {
  /** More pairs of paths than this are tested as one closure. */
  private static final int MAX_PATHS = 3;

  private final List<Assumption> trees = new ArrayList<>();
  private final List<Need> separations = new ArrayList<>();

  /** The containers whose elements reach nothing in common. */
  private final Set<Set<Ref>> separated = new HashSet<>();

  /** The pairs of references that reach nothing in common, and along which links. */
  private final Map<Set<Ref>, Set<Field>> separatedRoots = new HashMap<>();

  ShapeNeeds(Collection<Assumption> assumptions, SourceNames names) {
    Map<List<Object>, List<Assumption.Separate>> groups = new LinkedHashMap<>();
    for (Assumption assumption : assumptions) {
      if (assumption instanceof Assumption.Separate separate) {
        groups
            .computeIfAbsent(
                Arrays.asList(separate.parts(), separate.roots(), separate.next()),
                key -> new ArrayList<>())
            .add(separate);
      } else if (assumption instanceof Assumption.Tree) {
        trees.add(assumption);
      }
    }
    groups.values().forEach(group -> choose(group, names));
  }

  /** The trees to ask for. */
  List<Assumption> trees() {
    return trees;
  }

  /** The other needs on shape. */
  List<Need> separations() {
    return separations;
  }

  /** Whether the separations say that the elements differ. */
  boolean separateElements(Assumption.DistinctElements rows) {
    return rows.others().isEmpty() && separated.contains(rows.containers());
  }

  /** Whether the separations say that the two references differ. */
  boolean separate(Assumption.Distinct pair, SourceNames names) {
    // The need on two arrays may be there to say that neither is null.
    boolean areArrays = pair.first().type() instanceof Type.Array;
    return separatedRoots.entrySet().stream()
        .anyMatch(
            roots ->
                roots
                    .getKey()
                    .equals(
                        pair.references()
                            .map(
                                end ->
                                    areArrays
                                        ? end
                                        : start(end, roots.getKey(), roots.getValue(), names))
                            .collect(Collectors.toSet())));
  }

  /** Where the path to the reference leaves the links, or gets to one of the roots. */
  static Ref start(Ref reference, Set<Ref> roots, Set<Field> links, SourceNames names) {
    Ref at = reference;
    while (!roots.contains(at)
        && at.shape() instanceof Ref.Held held
        && held.place() instanceof AccessPath.Member link
        && links.contains(link.field())
        && names.isCurrent(at)) {
      at = link.base();
    }
    Ref end = at;
    return roots.contains(end)
        ? end
        : roots.stream()
            .filter(root -> names.linkBetween(root, end, links) != null)
            .findFirst()
            .orElse(end);
  }

  private void choose(List<Assumption.Separate> group, SourceNames names) {
    Assumption.Separate any = group.get(0);
    List<String> roots = any.roots().stream().map(names::describe).toList();
    Set<Field> links = new LinkedHashSet<>();
    Set<Field> repeated = new LinkedHashSet<>();
    Set<Set<List<Field>>> paths = new LinkedHashSet<>();
    for (Assumption.Separate separate : group) {
      links.addAll(separate.letters());
      repeated.addAll(separate.repeated());
      paths.add(separate.words());
    }
    links.remove(AccessPath.ELEMENT);
    boolean neighbours =
        any.parts() != Need.Separate.Parts.ROOTS
            && paths.size() <= MAX_PATHS
            && paths.stream().noneMatch(Set::isEmpty)
            && paths.stream().anyMatch(words -> words.size() > 1);
    if (neighbours) {
      // The nodes of a chain that has an end differ anyway.
      if (any.parts() == Need.Separate.Parts.CHAIN) {
        paths.remove(Set.of(List.<Field>of()));
      }
      for (Set<List<Field>> words : paths) {
        List<List<Field>> both = List.copyOf(words);
        separations.add(
            new Need.Separate(
                any.parts(), roots, any.next(), both.get(0), both.get(both.size() - 1), null));
      }
    } else if (group.stream().anyMatch(separate -> separate.tree() == null)
        || haveTwins(links, repeated)) {
      List<Field> along = List.copyOf(links);
      separations.add(
          new Need.Separate(
              any.parts(),
              roots,
              any.next(),
              along,
              null,
              demand(any.roots(), along, any.parts())));
      if (any.parts() == Need.Separate.Parts.ELEMENTS) {
        separated.add(any.roots());
      } else if (any.parts() == Need.Separate.Parts.ROOTS) {
        separatedRoots.put(any.roots(), links);
      }
    } else {
      group.forEach(separate -> trees.add(Objects.requireNonNull(separate.tree())));
    }
  }

  /**
   * A need in terms of a parameter; null unless fields lead from one to all the roots.
   *
   * @param parts what must be separate, or null for a tree
   */
  static @Nullable Demand demand(
      Set<Ref> roots, List<Field> links, Need.Separate.@Nullable Parts parts) {
    Ref start = roots.iterator().next().root();
    List<List<Field>> ways = new ArrayList<>();
    for (Ref root : roots) {
      List<Field> way = new ArrayList<>();
      for (Ref step : ReferencePaths.steps(root)) {
        if (!(step.shape() instanceof Ref.Held held
            && held.place() instanceof AccessPath.Member member)) {
          return null;
        }
        way.add(member.field());
      }
      if (parts == Need.Separate.Parts.ELEMENTS) {
        way.add(AccessPath.ELEMENT);
      }
      ways.add(way);
    }
    return start.shape() instanceof Ref.Parameter parameter
            && parts != Need.Separate.Parts.CHAIN
            && roots.stream().allMatch(root -> root.root().equals(start))
            && PassedShapes.areApart(ways)
        ? new Demand(parameter.index(), ways, links, parts != null)
        : null;
  }

  /** Whether one class has two links to one kind of node, and walks do not go on along both. */
  private static boolean haveTwins(Set<Field> links, Set<Field> repeated) {
    return links.stream()
        .filter(link -> !repeated.contains(link) && !(link.type() instanceof Type.Array))
        .anyMatch(
            link ->
                links.stream()
                    .anyMatch(
                        other ->
                            !other.equals(link)
                                && other.owner().equals(link.owner())
                                && other.type().equals(link.type())));
  }
}
