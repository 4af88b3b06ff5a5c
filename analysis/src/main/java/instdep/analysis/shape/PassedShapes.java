package instdep.analysis.shape;

import instdep.analysis.heap.FreshValues;
import instdep.analysis.heap.FreshValues.Flow;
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
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the calls of a procedure under which a need on shape holds, each time that its site is
 * reached. It goes by the code that runs before one call, so it also serves a public method, whose
 * other callers may pass anything.
 *
 * <p>The caller must have <i>built a tree</i>: the root and all that is stored into a link are new
 * objects, each used once, and links are otherwise only {@link Exchanges swapped}. Then no object
 * has two links to it, and the root has none. The procedure must then either get to its site with
 * the tree as it was, at every level of its recursion, or keep its parts in {@link Homes regions}
 * of their own. In that case it may also have run before.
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
    Set<Field> fields = new HashSet<>(demand.links);
    fields.addAll(spine);
    fields.remove(AccessPath.ELEMENT);
    links = new LinkCells(hierarchy, fields, root.type());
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
    return heap.callers(procedure).stream()
        .filter(call -> !call.caller().equals(procedure) && (nests || findsTree))
        .filter(
            call ->
                preludes(call).stream()
                    .anyMatch(
                        prelude ->
                            (findsTree && buildsTree(call, prelude))
                                || (nests && buildsTreeAndRepeats(call, prelude))))
        .toList();
  }

  private DefUse definitions(Procedure of) {
    return definitions.computeIfAbsent(of, DefUse::of);
  }

  /** The loads that lead from the root to an argument; empty if it is not got so. */
  private List<Field> way(CallSite call, int position) {
    DefUse local = definitions(call.caller());
    List<Field> steps = new ArrayList<>();
    Expr at = local.resolve(call.call().arguments().get(position));
    while (local.binder(at) instanceof Stmt.Load load
        && !(load.location() instanceof Location.Static)) {
      steps.add(0, load.location() instanceof Location.Member m ? m.field() : AccessPath.ELEMENT);
      at = local.resolve(load.location().operands().get(0));
    }
    return at.equals(root) && steps.stream().noneMatch(PassedShapes::isLibraryState)
        ? steps
        : List.of();
  }

  private static boolean isLibraryState(Field step) {
    return step.isHidden() && !step.equals(AccessPath.ELEMENT);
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
    CodeRegion code = new CodeRegion(heap, owner, statements);
    return code.isUnderstood() && links.putsOf(code).isEmpty();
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
    return local.binder(local.resolve(argument(call))) instanceof Stmt.Load load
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

  /**
   * Stretches of the caller that end at the call, and are entered only at their start: from the
   * statement that makes the root, and from the start of its list.
   */
  private List<List<Stmt>> preludes(CallSite call) {
    DefUse local = definitions(call.caller());
    List<Expr> origins = local.origins(argument(call));
    Stmt binder = origins.isEmpty() ? null : local.binder(origins.get(0));
    if (binder == null) {
      return List.of();
    }
    List<Stmt> list = call.caller().body();
    for (List<Stmt> inner = list; inner != null; ) {
      list = inner;
      inner =
          list.get(CodeRegion.indexOf(list, binder)).bodies().stream()
              .filter(
                  b ->
                      CodeRegion.indexOf(b, binder) >= 0 && CodeRegion.indexOf(b, call.call()) >= 0)
              .findFirst()
              .orElse(null);
    }
    return Stream.of(list.subList(CodeRegion.indexOf(list, binder), list.size()), list)
        .filter(stretch -> CodeRegion.indexOf(stretch, call.call()) >= 0)
        .map(stretch -> CodeRegion.before(stretch, call.call()))
        .toList();
  }

  private Expr argument(CallSite call) {
    return call.call().arguments().get(demand.parameter);
  }

  private boolean buildsTree(CallSite call, List<Stmt> prelude) {
    Procedure caller = call.caller();
    CodeRegion code = new CodeRegion(heap, caller, prelude);
    if (!code.isUnderstood() || !code.callsOf(caller).isEmpty()) {
      return false;
    }
    Map<Procedure, Exchanges> exchanges = new HashMap<>();
    List<CodeRegion.Put> swaps = new ArrayList<>();
    List<Flow> stores = new ArrayList<>();
    for (CodeRegion.Put put : links.putsOf(code)) {
      if (put.location() instanceof Location.Slice && !DefUse.alternatives(put.value()).isEmpty()) {
        return false;
      } else if (exchanges
          .computeIfAbsent(put.procedure(), p -> new Exchanges(p, definitions(p), links))
          .contains(put.at())) {
        swaps.add(put);
      } else {
        stores.add(new Flow(put.procedure(), put.at(), false, put.position(), put.value()));
      }
    }
    FreshValues values =
        new FreshValues(
            heap.calls(),
            this::definitions,
            callee -> Optional.of(code.callsOf(callee)).filter(all -> !callee.equals(caller)),
            binder ->
                code.contains(binder) && !(binder instanceof Stmt.New n && !links.isPlain(n)));
    return values.areUnshared(
            stores, new Flow(caller, call.call(), false, demand.parameter, argument(call)))
        && new Homes(heap, this::definitions, caller, code, links, Homes.Spine.NONE)
                .ofHolders(swaps)
            != Home.FOREIGN;
  }

  /** Whether the prelude builds a tree, and then changes links only by such calls on its root. */
  private boolean buildsTreeAndRepeats(CallSite call, List<Stmt> prelude) {
    Procedure caller = call.caller();
    DefUse local = definitions(caller);
    List<Stmt> building =
        prelude.stream()
            .takeWhile(s -> new CodeRegion(heap, caller, List.of(s)).callsOf(procedure).isEmpty())
            .toList();
    List<Stmt> others = new ArrayList<>();
    Stmt.walk(
        prelude.subList(building.size(), prelude.size()),
        statement -> {
          boolean repeats =
              statement instanceof Stmt.Call earlier
                  && calls(earlier, procedure)
                  && local
                      .resolve(earlier.arguments().get(demand.parameter))
                      .equals(local.resolve(argument(call)));
          if (statement instanceof Stmt.Leaf && !repeats) {
            others.add(statement);
          }
        });
    return leavesLinks(caller, others) && buildsTree(call, building);
  }
}
