package instdep.tracer.check;

import instdep.api.Field;
import instdep.api.Need;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides on the program's real data whether a need is met. */
final class Needs {
  private final Evaluator at;
  private final UnaryOperator<Object> storage;

  /** {@code storage} finds the object that holds the cells of a view. */
  Needs(Evaluator at, UnaryOperator<Object> storage) {
    this.at = at;
    this.storage = storage;
  }

  /**
   * Tests a need. Those that a transformation meets, and {@code pure}, always pass.
   *
   * @throws Evaluator.UnknownValue if the test cannot be made
   */
  boolean isMet(Need need) {
    try {
      if (need instanceof Need.Distinct distinct) {
        List<?> both =
            Stream.of(distinct.first(), distinct.second())
                .map(at::value)
                .filter(Objects::nonNull)
                .toList();
        return both.size() == 2 && areDifferent(both.stream());
      } else if (need instanceof Need.DistinctElements distinct) {
        return areDistinctElements(distinct);
      } else if (need instanceof Need.Tree tree) {
        return isTree(tree);
      } else if (need instanceof Need.Separate separate) {
        return areSeparate(separate);
      } else if (need instanceof Need.IndexArray index) {
        return hasProperty(index);
      }
      return !(need instanceof Need.Range range) || at.holds(range.predicate());
    } catch (Evaluator.Undefined e) {
      return false;
    }
  }

  private boolean areDifferent(Stream<?> objects) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    return objects.filter(Objects::nonNull).map(storage).allMatch(seen::add);
  }

  private List<?> elements(String container) {
    Object value = at.value(container);
    return value == null ? List.of() : Reflection.elements(value);
  }

  private boolean areDistinctElements(Need.DistinctElements need) {
    Supplier<Stream<?>> elements =
        () -> need.containers().stream().flatMap(container -> elements(container).stream());
    return areDifferent(elements.get())
        && need.others().stream()
            .allMatch(
                other ->
                    areDifferent(
                        Stream.concat(elements.get(), Stream.ofNullable(at.value(other)))));
  }

  private boolean isTree(Need.Tree need) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    List<@Nullable Object> pending = new ArrayList<>();
    need.roots().forEach(root -> pending.add(at.value(root)));
    while (!pending.isEmpty()) {
      Object object = pending.remove(pending.size() - 1);
      if (object == null || object instanceof Number || object instanceof String) {
        continue;
      }
      if (!seen.add(object)) {
        return false;
      }
      if (!Reflection.isContainer(object)) {
        need.links()
            .forEach(link -> pending.add(Reflection.link(object, link.owner(), link.name())));
      } else if (object instanceof Object[] || !object.getClass().isArray()) {
        pending.addAll(Reflection.elements(object));
      }
    }
    return true;
  }

  private boolean areSeparate(Need.Separate need) {
    List<@Nullable Object> parts = new ArrayList<>();
    need.roots()
        .forEach(
            root ->
                parts.addAll(
                    need.isOverElements()
                        ? elements(root)
                        : Collections.singleton(at.value(root))));
    Set<Object> chain = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int i = 0; need.next().isPresent() && parts.get(i) != null; i++) {
      Object node = Objects.requireNonNull(parts.get(i));
      if (!chain.add(node)) {
        return false;
      }
      parts.add(Reflection.link(node, need.next().get().owner(), need.next().get().name()));
    }
    boolean repeats = need.otherPath().isEmpty();
    IdentityHashMap<Object, Set<Integer>> owners = new IdentityHashMap<>();
    for (int i = 0; i < parts.size(); i++) {
      for (Object end : ends(parts.get(i), need.links(), repeats)) {
        owners.computeIfAbsent(storage.apply(end), key -> new HashSet<>()).add(i);
      }
    }
    for (int i = 0; i < parts.size(); i++) {
      for (Object end : ends(parts.get(i), need.otherPath().orElse(need.links()), repeats)) {
        if (!Set.of(i).containsAll(owners.getOrDefault(storage.apply(end), Set.of()))) {
          return false;
        }
      }
    }
    return true;
  }

  /** The objects that the links lead to: in any order and number, or else in theirs. */
  private static Set<Object> ends(@Nullable Object part, List<Field> links, boolean repeats) {
    Set<Object> reached = closure(Collections.singletonList(part), repeats ? links : List.of());
    for (Field link : repeats ? List.<Field>of() : links) {
      List<@Nullable Object> next = new ArrayList<>();
      reached.forEach(object -> next.add(Reflection.link(object, link.owner(), link.name())));
      reached = closure(next, List.of());
    }
    return reached;
  }

  private static Set<Object> closure(List<@Nullable Object> start, List<Field> links) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    List<@Nullable Object> pending = new ArrayList<>(start);
    while (!pending.isEmpty()) {
      Object object = pending.remove(pending.size() - 1);
      boolean value =
          object instanceof String
              || object instanceof Integer
              || object instanceof Long
              || object instanceof Double;
      if (object != null && !value && seen.add(object)) {
        links.forEach(link -> pending.add(Reflection.link(object, link.owner(), link.name())));
        if (object instanceof Object[]
            || (Reflection.isContainer(object) && !object.getClass().isArray())) {
          pending.addAll(Reflection.elements(object));
        }
      }
    }
    return seen;
  }

  private boolean hasProperty(Need.IndexArray need) {
    List<?> cells = elements(need.array());
    long from = Math.max(0, at.integer(need.from()));
    long to = Math.min(cells.size(), at.integer(need.to()));
    List<Long> values =
        from >= to
            ? List.of()
            : cells.subList((int) from, (int) to).stream().map(Evaluator::number).toList();
    return need.property() == Need.IndexArray.Property.INJECTIVE
        ? new HashSet<>(values).size() == values.size()
        : values.equals(values.stream().sorted().toList());
  }
}
