package instdep.transducers;

import instdep.model.Field;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A reference or a cell, named by the way to it through the heap.
 *
 * @param base where the way starts; without one, the first step is a static field, and no step at
 *     all is the null reference
 */
public record HeapPath(@Nullable Var base, List<Step> steps) implements Value {
  static final HeapPath NULL = new HeapPath(null, List.of());

  /** To a field or to an element. */
  public sealed interface Step {}

  /** To a field. */
  public record Link(Field field) implements Step {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Link link && field.equals(link.field);
    }

    @Override
    public int hashCode() {
      return field.hashCode();
    }
  }

  /** To an element. */
  public record Index(Linear subscript) implements Step {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Index index && subscript.equals(index.subscript);
    }

    @Override
    public int hashCode() {
      return subscript.hashCode();
    }
  }

  /** The value of a field; the object of a static one is {@link #NULL}. */
  static Value field(Value object, Field field) {
    return extend(object, List.of(new Link(field)));
  }

  static Value element(Value container, Value subscript) {
    return subscript instanceof Linear linear
        ? extend(container, List.of(new Index(linear)))
        : Linear.ZERO.plus(1, subscript);
  }

  private static Value extend(Value start, List<Step> more) {
    if (!(start instanceof HeapPath path)) {
      return start instanceof Indeterminate
          ? start
          : new Indeterminate("the boxed number " + start);
    }
    List<Step> all = new ArrayList<>(path.steps);
    all.addAll(more);
    return new HeapPath(path.base, List.copyOf(all));
  }

  /** The last step, of which there must be one. */
  public Step last() {
    return steps.get(steps.size() - 1);
  }

  /** The path without its last step. */
  public HeapPath holder() {
    return new HeapPath(base, steps.subList(0, steps.size() - 1));
  }

  @Override
  public List<Var> variables() {
    List<Var> all = new ArrayList<>();
    if (base != null) {
      all.add(base);
    }
    for (Step step : steps) {
      if (step instanceof Index index) {
        all.addAll(index.subscript().variables());
      }
    }
    return all;
  }

  @Override
  public Value substitute(Function<Var, Value> replacement) {
    List<Step> replaced = new ArrayList<>();
    for (Step step : steps) {
      if (step instanceof Index index) {
        Value subscript = index.subscript().substitute(replacement);
        if (!(subscript instanceof Linear linear)) {
          return subscript;
        }
        replaced.add(new Index(linear));
      } else {
        replaced.add(step);
      }
    }
    return extend(base == null ? NULL : replacement.apply(base), replaced);
  }

  /**
   * Takes off the steps from the first field that only constants follow, and the constant parts of
   * the subscripts just before it: {@code a[i + 1].left[3]} is {@code a[i]} times {@code 1.left.3}.
   */
  @Override
  public Product split() {
    int cut = steps.size();
    for (int i = steps.size() - 1; i >= (base == null ? 1 : 0); i--) {
      if (steps.get(i) instanceof Index index && !index.subscript().isConstant()) {
        break;
      }
      cut = steps.get(i) instanceof Link ? i : cut;
    }
    int from = cut;
    while (from > 0 && steps.get(from - 1) instanceof Index) {
      from--;
    }
    List<Step> kept = new ArrayList<>(steps.subList(0, from));
    List<Address.Level> levels = new ArrayList<>();
    List<Long> vector = new ArrayList<>();
    for (int i = from; i < steps.size(); i++) {
      if (steps.get(i) instanceof Link link) {
        levels.add(new Address.Letter(link.field()));
      } else if (steps.get(i) instanceof Index index) {
        vector.add(index.subscript().constant());
        if (i < cut) {
          kept.add(new Index(index.subscript().withConstant(0)));
        }
        if (i + 1 == steps.size() || steps.get(i + 1) instanceof Link) {
          // After a field, a vector of zeros names an element. In front, it moves nothing.
          if (i >= cut || vector.stream().anyMatch(component -> component != 0)) {
            levels.add(new Address.Vector(List.copyOf(vector)));
          }
          vector.clear();
        }
      }
    }
    return new Product(new HeapPath(base, List.copyOf(kept)), new Address(List.copyOf(levels)));
  }

  @Override
  public HeapPath times(Address increment) {
    List<Step> all = new ArrayList<>(steps);
    boolean leading = true;
    for (Address.Level level : increment.levels()) {
      if (level instanceof Address.Letter letter) {
        all.add(new Link(letter.field()));
      } else if (level instanceof Address.Vector vector) {
        int at = all.size() - vector.components().size();
        for (long component : vector.components()) {
          if (leading) {
            all.set(at, new Index(((Index) all.get(at)).subscript().times(Address.of(component))));
            at++;
          } else {
            all.add(new Index(Linear.of(component)));
          }
        }
      }
      leading = false;
    }
    return new HeapPath(base, List.copyOf(all));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof HeapPath path
        && Objects.equals(base, path.base)
        && steps.equals(path.steps);
  }

  @Override
  public int hashCode() {
    return 31 * Objects.hashCode(base) + steps.hashCode();
  }

  /** As Java. */
  @Override
  public String toString() {
    String name = base != null ? base.displayName() : "";
    StringBuilder text =
        new StringBuilder(name.contains(" ") && !steps.isEmpty() ? "(" + name + ")" : name);
    for (Step step : steps) {
      if (step instanceof Link link && link.field().isStatic()) {
        text.append(link.field().displayName());
      } else {
        text.append(text.isEmpty() ? "null" : "");
        text.append(
            step instanceof Link link
                ? "." + link.field().name()
                : "[" + ((Index) step).subscript() + "]");
      }
    }
    return text.isEmpty() ? "null" : text.toString();
  }
}
