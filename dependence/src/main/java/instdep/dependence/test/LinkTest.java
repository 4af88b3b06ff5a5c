package instdep.dependence.test;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.PointsToSet;
import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Ref;
import instdep.automaton.Regex;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Decider;
import instdep.dependence.summary.Origin;
import instdep.dependence.summary.ReferencePaths;
import instdep.dependence.word.LinkTransducer;
import instdep.dependence.word.LinkTransducer.Link;
import instdep.dependence.word.Slot;
import instdep.dependence.word.WordAnalyses;
import instdep.model.Field;
import instdep.model.Type;
import instdep.solver.logic.Term;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The exact test for objects under recursion. A footprint folds all the steps of a recursion into
 * one star. The binding transducer of the reference keeps their order, through mutual recursion and
 * loops along links. Each side's words are put after the way to its argument from an object that
 * the two have in common, which makes up for different starts; in a tree, the sides meet just if
 * the two languages do.
 */
final class LinkTest implements DependenceTest {
  private final ForkContext forkContext;
  private final ProofBudget budget;

  /** The objects that are reached from a reference of the fork point's procedure by the words. */
  private record Way(Ref start, Regex<Link> words) {}

  LinkTest(ForkContext forkContext, ProofBudget budget) {
    this.forkContext = forkContext;
    this.budget = budget;
  }

  @Override
  public TestResult.@Nullable Independent refute(DependenceProblem problem) {
    Ref a = problem.accessPair().first().place().base();
    Ref b = problem.accessPair().second().place().base();
    if (a == null
        || b == null
        || a.root() != b.root()
        || problem.isThroughView()
        || !(isFolded(a) || isFolded(b))) {
      return null;
    }
    List<Way> firsts = ways(problem.accessPair().first());
    List<Way> seconds = firsts.isEmpty() ? firsts : ways(problem.accessPair().second());
    Set<Assumption> assumptions = new LinkedHashSet<>();
    for (Way first : firsts) {
      for (Way second : seconds) {
        if (!budget.spend(1) || !areApart(first, second, assumptions)) {
          return null;
        }
      }
    }
    boolean mayAssume =
        problem.options().stream()
            .anyMatch(option -> option.assumption() instanceof Assumption.Tree);
    return !seconds.isEmpty() && (assumptions.isEmpty() || mayAssume)
        ? new TestResult.Independent(Decider.PATHS, List.copyOf(assumptions))
        : null;
  }

  private static boolean isFolded(Ref reference) {
    return ReferencePaths.steps(reference).stream()
        .anyMatch(step -> step.shape() instanceof Ref.Reach);
  }

  /**
   * Whether the ways lead to different objects; adds the tree that this takes, unless it is proved.
   */
  private boolean areApart(Way first, Way second, Set<Assumption> assumptions) {
    Map<Ref, Regex<Link>> others = ancestors(second);
    for (Map.Entry<Ref, Regex<Link>> mine : ancestors(first).entrySet()) {
      Ref root = mine.getKey();
      Regex<Link> other = others.get(root);
      if (other == null || !forkContext.isFixed(root)) {
        continue;
      }
      Regex<Link> both = mine.getValue().or(other);
      if (forkContext.analyses().relations().analyses().links().meet(mine.getValue(), other)) {
        return false;
      }
      if (LinkTransducer.isTree(forkContext.analyses().heap(), both)) {
        return true;
      }
      Set<Field> letters = new LinkedHashSet<>();
      both.letters()
          .forEach(
              link ->
                  letters.add(Objects.requireNonNullElse(link.slot().field(), AccessPath.ELEMENT)));
      assumptions.add(new Assumption.Tree(Set.of(root), letters));
      return forkContext.names().hasName(root);
    }
    return false;
  }

  /** The start and the objects that it was loaded from, nearest first, with the words from each. */
  private Map<Ref, Regex<Link>> ancestors(Way way) {
    Map<Ref, Regex<Link>> all = new LinkedHashMap<>();
    Regex<Link> words = way.words();
    Ref at = way.start();
    all.put(at, words);
    for (Ref base = at.base();
        base != null && forkContext.isCurrent(at);
        at = base, base = at.base()) {
      words = step(at, base).then(words);
      all.put(base, words);
    }
    return all;
  }

  private Regex<Link> step(Ref reference, Ref base) {
    if (reference.shape() instanceof Ref.Reach reach) {
      return reach.words().stream()
          .map(word -> Regex.word(word.stream().map(field -> link(field, null, null)).toList()))
          .reduce(Regex.none(), Regex::or)
          .star();
    }
    AccessPath place = ReferencePaths.place(reference);
    return Regex.of(
        link(
            place.field(),
            base,
            place instanceof AccessPath.Element element ? element.index() : null));
  }

  private Link link(Field field, @Nullable Ref container, @Nullable Term index) {
    Heap heap = forkContext.analyses().heap();
    boolean element = field.equals(AccessPath.ELEMENT);
    PointsToSet containers = container == null ? heap.anything() : container.pointsToSet();
    return element
        ? new Link(
            new Slot(null, containers, Type.OBJECT, heap.ownsElements(containers)),
            index != null
                    && index.isConstant()
                    && container != null
                    && container.type() instanceof Type.Array
                ? Long.valueOf(index.constant())
                : null,
            containers)
        : Link.of(new Slot(field, PointsToSet.NONE, field.type(), heap.isOwning(field)), Term.ZERO);
  }

  /** All the ways to a side's objects; none if they are not known. */
  private List<Way> ways(AccessInstance side) {
    if (!(side.event().action() instanceof Event.Invoke invoke)) {
      return List.of(new Way(Objects.requireNonNull(side.place().base()), Regex.epsilon()));
    }
    if (!side.access().hasAllOrigins() || side.initializer() != null || invoke.foreign() != null) {
      return List.of();
    }
    LinkTransducer links = forkContext.analyses().relations().analyses().links();
    Set<Way> ways = new LinkedHashSet<>();
    for (Origin origin : side.access().origins()) {
      List<LinkTransducer.Descent> descents =
          links
              .descents(
                  forkContext.trace().procedure(),
                  invoke.call(),
                  origin.procedure(),
                  origin.statement())
              .orElse(List.of());
      if (descents.isEmpty()) {
        return List.of();
      }
      for (LinkTransducer.Descent descent : descents) {
        if (!(side.see(invoke.arguments().get(descent.argument())) instanceof Ref start)
            || descent.words().mentions(link -> isRelinked(side, link))) {
          return List.of();
        }
        ways.add(new Way(start, descent.words()));
      }
    }
    return List.copyOf(ways);
  }

  /** Whether the link may be written between the fork point and the side's call. */
  private boolean isRelinked(AccessInstance side, Link link) {
    WordAnalyses analyses = forkContext.analyses().relations().analyses();
    return forkContext.trace().events().stream()
        .filter(
            event ->
                event.time() >= forkContext.point().time() && event.time() < side.event().time())
        .anyMatch(
            event ->
                analyses.mayWrite(forkContext.trace().procedure(), event.statement(), link.slot()));
  }
}
