package instdep.dependence.test;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.ModSet;
import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Provenance;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Need;
import instdep.dependence.summary.ReferencePaths;
import instdep.model.Field;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares two references as paths in the heap at a fork point. */
public final class PathTest implements DependenceTest {

  private final ForkContext forkContext;
  private final Heap heap;
  private final ReferenceIdentity identity;
  private final Map<References, Formula> equalities = new HashMap<>();
  private final Map<References, List<Option>> helpful = new HashMap<>();
  private @Nullable Provenance history;
  private @Nullable ModSet writes;

  /** Under the assumption, the references are one object only if the formula holds. */
  record Option(Assumption assumption, Formula residue) {}

  /** All the pairs of accesses to two objects ask the same about them. */
  private record References(Ref first, Ref second) {}

  /** A root, and the steps from it that the heap at the fork point has. */
  private record Path(Ref root, List<Ref> steps) {
    Path from(int step) {
      return new Path(step == 0 ? root : steps.get(step - 1), steps.subList(step, steps.size()));
    }
  }

  PathTest(ForkContext forkContext) {
    this.forkContext = forkContext;
    this.heap = forkContext.analyses().heap();
    this.identity = new ReferenceIdentity(forkContext);
  }

  /** When the references are certainly one object; null if that cannot be said. */
  public @Nullable Formula identity(Ref a, Ref b) {
    return identity.of(a, b);
  }

  @Override
  public TestResult.@Nullable Independent refute(DependenceProblem problem) {
    if (problem.sameObject().isFalse()) {
      return TestResult.by(Decider.PATHS);
    }
    for (Option option : problem.options()) {
      if (option.residue().isFalse() && problem.isGranted(option.assumption())) {
        return new TestResult.Independent(Decider.PATHS, List.of(option.assumption()));
      }
    }
    return null;
  }

  /**
   * What must hold, in any heap that the sources can build, for the references to be one object.
   */
  Formula equality(Ref a, Ref b) {
    if (a == b) {
      return Formula.TRUE;
    }
    References key = new References(a, b);
    Formula known = equalities.get(key);
    if (known == null) {
      known = findEquality(a, b);
      equalities.put(key, known);
    }
    return known;
  }

  private Formula findEquality(Ref a, Ref b) {
    if (!forkContext.table().aliasing().mayAlias(a, b) || isNewerThan(a, b) || isNewerThan(b, a)) {
      return Formula.FALSE;
    }
    if (a.shape() instanceof Ref.Held x
        && b.shape() instanceof Ref.Held y
        && x.place().base() != null
        && y.place().base() != null
        && ((isOwned(x.place()) && isOwned(y.place()))
            || (a.matrix() != null && a.matrix() == b.matrix()))) {
      return x.place().field().equals(y.place().field())
          ? Formula.and(
              PathWords.sameIndex(x.place(), y.place()),
              equality(
                  Objects.requireNonNull(x.place().base()),
                  Objects.requireNonNull(y.place().base())))
          : Formula.FALSE;
    }
    if (a.root() == b.root() && a.base() != null && b.base() != null) {
      Path[] paths = diverge(path(a), path(b));
      if (paths[0].root() == paths[1].root() && isTree(paths[0], paths[1])) {
        return PathWords.sameWord(paths[0].steps(), paths[1].steps());
      }
    }
    return forkContext.isFixed(a) && forkContext.isFixed(b)
        ? Formula.eq(forkContext.table().address(a), forkContext.table().address(b))
        : Formula.TRUE;
  }

  /** Whether the procedure has allocated the first object, and was given the second. */
  private boolean isNewerThan(Ref a, Ref b) {
    if (a.since() == 0
        || b.since() > 0
        || !forkContext
            .analyses()
            .evaluation()
            .callbacks(forkContext.trace(), forkContext.point().horizon())
            .isEmpty()) {
      return false;
    }
    if (history == null) {
      history =
          forkContext
              .analyses()
              .evaluation()
              .provenance(forkContext.view(), Trace.START, forkContext.trace().events());
    }
    return history.of(a).stream().allMatch(Ref::isFresh);
  }

  private boolean isOwned(AccessPath place) {
    return place instanceof AccessPath.Element element
        ? heap.ownsElements(element.base().pointsToSet())
        : heap.isOwning(place.field());
  }

  /** Whether the sources can only build trees along the links of these paths. */
  private boolean isTree(Path a, Path b) {
    Set<Field> fields = new LinkedHashSet<>(ReferencePaths.letters(a.steps()));
    fields.addAll(ReferencePaths.letters(b.steps()));
    boolean elements = fields.remove(AccessPath.ELEMENT);
    if (!fields.stream().allMatch(heap::isOwning) || fields.isEmpty() || !heap.isAcyclic(fields)) {
      return false;
    }
    Predicate<Ref> ownsCells =
        step ->
            !(step.shape() instanceof Ref.Held held && held.place() instanceof AccessPath.Element)
                || isOwned(held.place());
    return !elements
        || (Stream.concat(a.steps().stream(), b.steps().stream()).allMatch(ownsCells)
            && fields.stream()
                .allMatch(
                    field ->
                        heap.elements(heap.contents(field)).isEmpty()
                            || heap.ownsElements(heap.contents(field)))
            && (heap.elements(a.root().pointsToSet()).isEmpty()
                || heap.ownsElements(a.root().pointsToSet())));
  }

  /**
   * The assumptions about the heap that would help to tell the references apart, the weakest first.
   */
  List<Option> options(Ref a, Ref b) {
    return helpful.computeIfAbsent(new References(a, b), key -> findOptions(a, b));
  }

  private List<Option> findOptions(Ref a, Ref b) {
    List<Option> options = new ArrayList<>();
    Ref first = container(a);
    Ref second = container(b);
    boolean fixed = forkContext.isFixed(a) && forkContext.isFixed(b);
    boolean collections = Assumption.isCollection(a) || Assumption.isCollection(b);
    boolean sameContainer = first != null && first == second;
    if (a == b || (fixed && identity.isShownEqual(a, b))) {
      return options;
    }
    if (first != null
        && second != null
        && (sameContainer || !fixed)
        && !heap.sharesElements(first.pointsToSet())
        && !heap.sharesElements(second.pointsToSet())
        && (sameContainer || !identity.isShownEqual(first, second))) {
      options.add(
          new Option(
              new Assumption.DistinctElements(setOf(first, second), Set.of(), collections),
              sameContainer
                  ? PathWords.sameIndex(ReferencePaths.place(a), ReferencePaths.place(b))
                  : Formula.FALSE));
    } else if ((first == null) != (second == null)
        && !fixed
        && forkContext.isFixed(first == null ? a : b)) {
      options.add(
          new Option(
              new Assumption.DistinctElements(
                  setOf(Objects.requireNonNull(first == null ? second : first)),
                  setOf(first == null ? a : b),
                  collections),
              Formula.FALSE));
    } else if (!fixed && (first == null || second == null)) {
      tree(a, b, options);
    }
    if (fixed
        && !(sameContainer && heap.sharesElements(Objects.requireNonNull(first).pointsToSet()))) {
      options.add(new Option(new Assumption.Distinct(a, b), Formula.FALSE));
    }
    options.removeIf(
        option -> !option.assumption().references().allMatch(forkContext.names()::hasName));
    return options;
  }

  private static Set<Ref> setOf(Ref... references) {
    return new LinkedHashSet<>(List.of(references));
  }

  /** The fixed container that the reference is an element of, if it is one. */
  private @Nullable Ref container(Ref reference) {
    return reference.shape() instanceof Ref.Held held
            && held.place() instanceof AccessPath.Element element
            && forkContext.isFixed(element.base())
            && forkContext.isCurrent(reference)
        ? element.base()
        : null;
  }

  private void tree(Ref a, Ref b, List<Option> options) {
    Path[] paths = diverge(path(a), path(b));
    Ref first = paths[0].root();
    Ref second = paths[1].root();
    if (forkContext.isFixed(first)
        && forkContext.isFixed(second)
        && (first == second || !identity.isShownEqual(first, second))) {
      Set<Field> letters = new LinkedHashSet<>(ReferencePaths.letters(paths[0].steps()));
      letters.addAll(ReferencePaths.letters(paths[1].steps()));
      if (letters.contains(Field.SOURCE)) {
        return;
      }
      for (int k = 0; k < 2 && first != second; k++) {
        Field link = forkContext.names().linkBetween(paths[k].root(), paths[1 - k].root(), letters);
        if (link != null) {
          // The one root is a child of the other, so the two are neither separate nor two trees.
          if (paths[k].steps().stream().limit(1).allMatch(step -> avoids(step, link))) {
            options.add(
                new Option(new Assumption.Tree(Set.of(paths[k].root()), letters), Formula.FALSE));
          }
          return;
        }
      }
      Assumption.Tree tree =
          Stream.of(paths).flatMap(path -> path.steps().stream()).anyMatch(this::isSharedElement)
              ? null
              : new Assumption.Tree(setOf(first, second), letters);
      TaskParts parts =
          TaskParts.of(forkContext, first, paths[0].steps(), second, paths[1].steps());
      if (parts != null
          && parts.roots().stream().allMatch(forkContext.names()::hasName)
          && !(parts.parts() == Need.Separate.Parts.ELEMENTS
              && isSharedElement(paths[0].steps().get(0)))) {
        boolean relinked = letters.stream().anyMatch(writes()::mayWrite);
        options.add(new Option(separate(parts, relinked ? null : tree), parts.samePart()));
      }
      if (tree != null) {
        options.add(
            new Option(
                tree,
                first == second
                    ? PathWords.sameWord(paths[0].steps(), paths[1].steps())
                    : Formula.FALSE));
      }
    }
  }

  private static boolean avoids(Ref step, Field link) {
    return step.shape() instanceof Ref.Held held && !held.place().field().equals(link);
  }

  private boolean isSharedElement(Ref step) {
    return step.shape() instanceof Ref.Held held
        && held.place() instanceof AccessPath.Element element
        && heap.sharesElements(element.base().pointsToSet());
  }

  /** What the loop, or else the whole procedure, may write. */
  private ModSet writes() {
    if (writes == null) {
      writes =
          heap.writes(
              forkContext.statement() instanceof Stmt.Loop loop
                  ? List.<Stmt>of(loop)
                  : forkContext.trace().procedure().body());
    }
    return writes;
  }

  private static Assumption separate(TaskParts parts, Assumption.@Nullable Tree tree) {
    List<Ref> steps = Stream.concat(parts.first().stream(), parts.second().stream()).toList();
    List<Field> first = TaskParts.word(parts.first());
    List<Field> second = TaskParts.word(parts.second());
    return new Assumption.Separate(
        parts.parts(),
        parts.roots(),
        parts.next(),
        ReferencePaths.letters(steps),
        ReferencePaths.letters(
            steps.stream().filter(step -> step.shape() instanceof Ref.Reach).toList()),
        first == null || second == null ? Set.of() : new LinkedHashSet<>(List.of(first, second)),
        tree);
  }

  private Path path(Ref reference) {
    List<Ref> steps = new ArrayList<>();
    Ref at = reference;
    for (Ref base = at.base();
        base != null && forkContext.isCurrent(at);
        at = base, base = at.base()) {
      steps.add(0, at);
    }
    return new Path(at, steps);
  }

  /**
   * The paths from the last object that they share. Paths that share none, or part at an object of
   * another kind than they end in, start at their last fixed objects.
   */
  private Path[] diverge(Path a, Path b) {
    int common = 0;
    while (a.root() == b.root()
        && common < Math.min(a.steps().size(), b.steps().size())
        && a.steps().get(common) == b.steps().get(common)
        && forkContext.isFixed(a.steps().get(common))) {
      common++;
    }
    return a.root() == b.root()
        ? new Path[] {a.from(common), b.from(common)}
        : new Path[] {lastFixed(a), lastFixed(b)};
  }

  private Path lastFixed(Path path) {
    return path.from((int) path.steps().stream().takeWhile(forkContext::isFixed).count());
  }
}
