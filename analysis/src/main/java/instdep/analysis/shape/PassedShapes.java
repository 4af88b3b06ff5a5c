package instdep.analysis.shape;

import instdep.analysis.AnalysisBudgets;
import instdep.analysis.heap.Heap;
import instdep.analysis.shape.Homes.Home;
import instdep.analysis.symbolic.AccessPath;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Hierarchy;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.CallSite;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the calls of a procedure under which a need on shape holds, each time that its site is
 * reached. It goes by the code that runs before one call, so it also serves a public method, whose
 * other callers may pass anything.
 *
 * <p>The caller must have {@link BuiltTrees built a tree}, which may come through wrappers. The
 * procedure must then either get to its site with the tree as it was, at every level of its
 * recursion, or keep its parts in {@link Homes regions} of their own. In that case it may also have
 * run before.
 */
public final class PassedShapes {
  /**
   * A need on the data below one parameter.
   *
   * @param roots the ways from the parameter to the need's roots; none starts another
   * @param partsOnly whether it only asks that the ends of those ways reach nothing in common; the
   *     way to all the elements of an array ends in {@link AccessPath#ELEMENT}
   */
  public record Demand(
      int parameter, List<List<Field>> roots, List<Field> links, boolean partsOnly) {}

  private final Heap heap;
  private final Procedure procedure;
  private final Stmt site;
  private final Demand demand;
  private final Var root;
  private final CodeRegion work;
  private final LinkCells links;
  private final Set<Field> spine = new HashSet<>();
  private final Map<Procedure, DefUse> definitions = new HashMap<>();

  private PassedShapes(
      Heap heap, Hierarchy hierarchy, Procedure procedure, Stmt site, Demand demand) {
    this.heap = heap;
    this.procedure = procedure;
    this.site = site;
    this.demand = demand;
    root = procedure.parameters().get(demand.parameter);
    work = new CodeRegion(heap, procedure, procedure.body());
    demand.roots.forEach(spine::addAll);
    work.callsOf(procedure).forEach(call -> spine.addAll(way(call, demand.parameter)));
    links = new LinkCells(hierarchy).with(demand.links, root.type()).with(spine, root.type());
  }

  /** The calls from other procedures that meet the demand of a loop, or of calls from the first. */
  public static List<CallSite> calls(
      Heap heap, Hierarchy hierarchy, Procedure procedure, Stmt site, Demand demand) {
    return new PassedShapes(heap, hierarchy, procedure, site, demand).calls();
  }

  private List<CallSite> calls() {
    if (!work.isUnderstood()
        || work.callsOf(procedure).stream()
            .anyMatch(call -> way(call, demand.parameter).isEmpty())) {
      return List.of();
    }
    Homes homes =
        new Homes(
            heap,
            this::definitions,
            procedure,
            work,
            links,
            new Homes.Spine(spine, Set.of(root), descents()));
    boolean nests = demand.partsOnly && nestsRegions(homes);
    boolean findsTree = findsTreeAsPassed(homes);
    if (!nests && !findsTree) {
      return List.of();
    }
    BuiltTrees trees = new BuiltTrees(heap, this::definitions, links, demand.parameter);
    return heap.callers(procedure).stream()
        .filter(call -> !call.caller().equals(procedure))
        .flatMap(
            call ->
                (findsTree && trees.isBuiltFor(call))
                        || (nests && trees.isBuiltForRepeated(call, procedure))
                    ? Stream.of(call)
                    : throughWrapper(call, demand.parameter, links, List.of(procedure)))
        .toList();
  }

  /**
   * The calls that build a tree for a wrapper, which hands it or a subtree on by the given call.
   *
   * @param inner the procedure and the wrappers that the call leads to
   */
  private Stream<CallSite> throughWrapper(
      CallSite call, int parameter, LinkCells cells, List<Procedure> inner) {
    Procedure wrapper = call.caller();
    Way way = Way.to(call.call().arguments().get(parameter), definitions(wrapper));
    int position = way.start() instanceof Var start ? wrapper.parameters().indexOf(start) : -1;
    if (position < 0 || inner.size() > AnalysisBudgets.SHAPE_WRAPPERS || inner.contains(wrapper)) {
      return Stream.empty();
    }
    LinkCells wider = cells.with(way.steps(), way.start().type());
    CodeRegion all = new CodeRegion(heap, wrapper, wrapper.body());
    if (!all.isUnderstood()
        || !all.callsOf(wrapper).isEmpty()
        || !inner.stream().allMatch(callee -> isEnteredByOneCall(all, callee))
        || !wider.areLeftBy(
            new CodeRegion(heap, wrapper, CodeRegion.before(wrapper.body(), call.call())))) {
      return Stream.empty();
    }
    BuiltTrees trees = new BuiltTrees(heap, this::definitions, wider, position);
    List<Procedure> chain = Stream.concat(inner.stream(), Stream.of(wrapper)).toList();
    return heap.callers(wrapper).stream()
        .filter(outer -> calls(outer.call(), wrapper))
        .flatMap(
            outer ->
                trees.isBuiltFor(outer)
                    ? Stream.of(outer)
                    : throughWrapper(outer, position, wider, chain));
  }

  private static boolean isEnteredByOneCall(CodeRegion code, Procedure callee) {
    return code.callsOf(callee).stream().filter(call -> !call.caller().equals(callee)).count() == 1;
  }

  private DefUse definitions(Procedure of) {
    return definitions.computeIfAbsent(of, DefUse::of);
  }

  /** The loads that lead from the root to an argument; empty if it is not got so. */
  private List<Field> way(CallSite call, int position) {
    Way way = Way.to(call.call().arguments().get(position), definitions(call.caller()));
    return way.start().equals(root) ? way.steps() : List.of();
  }

  /** The procedure's calls of itself, and those others that are given a node of the spine. */
  private Map<CallSite, Integer> descents() {
    Map<CallSite, Integer> descents = new HashMap<>();
    for (Stmt.Call call : heap.calls().callsIn(procedure).toList()) {
      CallSite at = new CallSite(procedure, call);
      IntStream.range(0, call.arguments().size())
          .filter(i -> links.isNode(call.arguments().get(i).type()))
          .filter(i -> !way(at, i).isEmpty() && spine.containsAll(way(at, i)))
          .findFirst()
          .ifPresent(i -> descents.put(at, i));
    }
    work.callsOf(procedure).forEach(call -> descents.put(call, demand.parameter));
    return descents;
  }

  /** Whether the work keeps all links leading inwards, and the spine as it is. */
  private boolean nestsRegions(Homes homes) {
    List<CodeRegion.Put> puts = links.putsOf(work);
    return links.isNode(root.type())
        && work.callsOf(procedure).stream()
            .allMatch(call -> links.isNode(call.call().arguments().get(demand.parameter).type()))
        && puts.stream()
            .noneMatch(
                put -> put.location() instanceof Location.Member m && spine.contains(m.field()))
        && homes.ofHolders(puts) == Home.OWN
        && homes.ofValues(puts) != Home.FOREIGN;
  }

  /**
   * Whether no link has changed below the root when the site is reached. In a recursion that
   * changes links, each call must keep to a subtree that no other is given.
   */
  private boolean findsTreeAsPassed(Homes homes) {
    List<CodeRegion.Put> puts = links.putsOf(work);
    List<CallSite> recursion = work.callsOf(procedure);
    if (puts.isEmpty() || !leavesLinks(procedure, CodeRegion.before(procedure.body(), site))) {
      return puts.isEmpty();
    }
    return recursion.isEmpty()
        || (recursion.stream().allMatch(this::isPrecededOnlyByRecursion)
            && descendApart(recursion)
            && homes.ofHolders(puts) != Home.FOREIGN
            && homes.ofValues(puts) != Home.FOREIGN);
  }

  private boolean leavesLinks(Procedure owner, List<Stmt> statements) {
    return links.areLeftBy(new CodeRegion(heap, owner, statements));
  }

  private boolean isPrecededOnlyByRecursion(CallSite call) {
    List<Stmt> others = new ArrayList<>();
    Stmt.walk(
        CodeRegion.before(procedure.body(), call.call()),
        statement -> {
          if (statement instanceof Stmt.Leaf && !calls(statement, procedure)) {
            others.add(statement);
          }
        });
    return leavesLinks(procedure, others);
  }

  private boolean calls(Stmt statement, Procedure target) {
    return statement instanceof Stmt.Call call && heap.targets(call).equals(List.of(target));
  }

  /** Whether no two calls, nor two iterations of the site, descend to one subtree. */
  private boolean descendApart(List<CallSite> recursion) {
    List<Stmt.Loop> loops = new ArrayList<>();
    Stmt.walk(
        procedure.body(),
        statement -> {
          if (statement instanceof Stmt.Loop loop
              && recursion.stream()
                  .anyMatch(call -> CodeRegion.indexOf(loop.body(), call.call()) >= 0)) {
            loops.add(loop);
          }
        });
    boolean isEachOnce =
        loops.isEmpty()
            || (loops.equals(List.of(site))
                && recursion.stream().allMatch(call -> goesByCounter(call, loops.get(0))));
    return isEachOnce
        && areApart(recursion.stream().map(call -> way(call, demand.parameter)).toList());
  }

  /** Whether the call's node is an element whose subscript moves on in each iteration. */
  private boolean goesByCounter(CallSite call, Stmt.Loop loop) {
    DefUse local = definitions(procedure);
    return local.binder(local.resolve(call.call().arguments().get(demand.parameter)))
            instanceof Stmt.Load load
        && load.location() instanceof Location.Element element
        && loop.parameters().stream()
            .anyMatch(
                counter ->
                    counter.variable().equals(local.resolve(element.index()))
                        && local.resolve(counter.next()) instanceof Expr.Binary step
                        && (step.op() == Expr.Binary.Op.ADD || step.op() == Expr.Binary.Op.SUB)
                        && local.resolve(step.left()).equals(counter.variable())
                        && step.right() instanceof Expr.Int amount
                        && amount.value() != 0);
  }

  /** Whether no way starts another, so that they end in different subtrees. */
  public static boolean areApart(List<List<Field>> ways) {
    return ways.stream()
        .allMatch(
            way ->
                ways.stream()
                        .filter(w -> w.size() >= way.size() && w.subList(0, way.size()).equals(way))
                        .count()
                    == 1);
  }
}
