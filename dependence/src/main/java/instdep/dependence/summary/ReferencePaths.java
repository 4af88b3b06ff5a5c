package instdep.dependence.summary;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.LoadResolver;
import instdep.analysis.symbolic.MemoryVersion;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolTable;
import instdep.automaton.PathLanguage;
import instdep.model.Field;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** References as paths: a root, and the loads and walks that lead from it. */
public final class ReferencePaths {
  private ReferencePaths() {}

  /** The references on the way, after the root and up to the given one. */
  public static List<Ref> steps(Ref reference) {
    List<Ref> steps = new ArrayList<>();
    Ref at = reference;
    for (Ref base = at.base(); base != null; at = base, base = at.base()) {
      steps.add(0, at);
    }
    return steps;
  }

  /** The fields, and the letter for elements, that the steps follow. */
  public static Set<Field> letters(List<Ref> steps) {
    Set<Field> letters = new LinkedHashSet<>();
    for (Ref step : steps) {
      if (step.shape() instanceof Ref.Reach reach) {
        letters.addAll(reach.letters());
      } else {
        letters.add(place(step).field());
      }
    }
    return letters;
  }

  /** Where a step that is no walk is loaded from. */
  public static AccessPath place(Ref step) {
    return ((Ref.Held) step.shape()).place();
  }

  /** The subscripts on the way to a cell and of the cell itself, outermost first. */
  public static List<Term> subscripts(AccessPath place) {
    List<Term> subscripts = new ArrayList<>(2);
    if (place instanceof AccessPath.Element element) {
      subscripts.add(element.index());
    }
    for (Ref step = place.base(); step != null; step = step.base()) {
      if (step.shape() instanceof Ref.Held held
          && held.place() instanceof AccessPath.Element element) {
        subscripts.add(0, element.index());
      }
    }
    return subscripts;
  }

  static boolean hasSubscripts(AccessPath place) {
    for (Ref step = place.base(); step != null; step = step.base()) {
      if (step.shape() instanceof Ref.Held held && held.place() instanceof AccessPath.Element) {
        return true;
      }
    }
    return place instanceof AccessPath.Element;
  }

  /** The words of letters that the steps can spell. */
  public static PathLanguage<Field> language(List<Ref> steps) {
    PathLanguage<Field> language = PathLanguage.word(List.of());
    for (Ref step : steps) {
      language =
          language.concat(
              step.shape() instanceof Ref.Reach reach
                  ? reach.words().stream()
                      .map(PathLanguage::word)
                      .reduce(PathLanguage.none(), PathLanguage::union)
                      .star()
                  : PathLanguage.word(List.of(place(step).field())));
    }
    return language;
  }

  /** Equal for places that differ only in their subscripts. */
  static List<Object> shape(AccessPath place) {
    List<Object> shape = new ArrayList<>();
    shape.add(place instanceof AccessPath.Element element ? element.container() : place.field());
    for (Ref at = place.base(); at != null; at = at.base()) {
      if (at.shape() == Ref.Plain.UNKNOWN) {
        shape.add(at.pointsToSet());
        shape.add(at.type());
      } else if (at.base() == null) {
        shape.add(at);
      } else if (at.shape() instanceof Ref.Reach reach) {
        shape.add(reach.words());
        shape.add(at.pointsToSet());
        shape.add(at.type());
      } else {
        shape.add(place(at).field());
        shape.add(((Ref.Held) at.shape()).version());
      }
    }
    return List.copyOf(shape);
  }

  /** The same path in the heap at entry, with other subscripts. */
  static AccessPath withSubscripts(AccessPath place, Iterator<Term> subscripts, SymbolTable table) {
    Ref base = place.base();
    if (base == null) {
      return place;
    }
    Ref at = base.root();
    for (Ref step : steps(base)) {
      at = follow(at, step, subscripts, table);
    }
    return place instanceof AccessPath.Element element
        ? new AccessPath.Element(at, subscripts.next(), element.container())
        : place.on(at);
  }

  /** Takes the same step from another object, in the heap at entry. */
  static Ref follow(Ref from, Ref step, Iterator<Term> subscripts, SymbolTable table) {
    if (step.shape() instanceof Ref.Reach reach) {
      return table.reach(
          new Ref.Reach(from, reach.words(), reach.letters(), MemoryVersion.ENTRY, null), step, 1);
    }
    AccessPath place =
        place(step) instanceof AccessPath.Element element
            ? new AccessPath.Element(from, subscripts.next(), element.container())
            : place(step).on(from);
    return (Ref) new LoadResolver(table).load(place, MemoryVersion.ENTRY);
  }
}
