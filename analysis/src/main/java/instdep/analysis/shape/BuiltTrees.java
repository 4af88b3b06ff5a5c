package instdep.analysis.shape;

import instdep.analysis.heap.FreshValues;
import instdep.analysis.heap.FreshValues.Flow;
import instdep.analysis.heap.Heap;
import instdep.analysis.shape.Homes.Home;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.derived.CallSite;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Tells whether a caller has <i>built a tree</i> for one argument: the root and all that is stored
 * into a link are new objects, each used once, and links are otherwise only {@link Exchanges
 * swapped}. Then no object has two links to it, and the root has none.
 */
final class BuiltTrees {
  private final Heap heap;
  private final Function<Procedure, DefUse> definitions;
  private final LinkCells links;
  private final int parameter;

  BuiltTrees(Heap heap, Function<Procedure, DefUse> definitions, LinkCells links, int parameter) {
    this.heap = heap;
    this.definitions = definitions;
    this.links = links;
    this.parameter = parameter;
  }

  boolean isBuiltFor(CallSite call) {
    return preludes(call).stream().anyMatch(prelude -> buildsTree(call, prelude));
  }

  /** The same, if the root may since have been given to the procedure that the call runs. */
  boolean isBuiltForRepeated(CallSite call, Procedure procedure) {
    return preludes(call).stream()
        .anyMatch(prelude -> buildsTreeAndRepeats(call, procedure, prelude));
  }

  /**
   * Stretches of the caller that end at the call, and are entered only at their start: from the
   * statement that makes the root, and from the start of its list.
   */
  private List<List<Stmt>> preludes(CallSite call) {
    DefUse local = definitions.apply(call.caller());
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
    return call.call().arguments().get(parameter);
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
          .computeIfAbsent(put.procedure(), p -> new Exchanges(p, definitions.apply(p), links))
          .contains(put.at())) {
        swaps.add(put);
      } else {
        stores.add(new Flow(put.procedure(), put.at(), false, put.position(), put.value()));
      }
    }
    FreshValues values =
        new FreshValues(
            heap.calls(),
            definitions,
            callee -> Optional.of(code.callsOf(callee)).filter(all -> !callee.equals(caller)),
            binder ->
                code.contains(binder) && !(binder instanceof Stmt.New n && !links.isPlain(n)));
    return values.areUnshared(
            stores, new Flow(caller, call.call(), false, parameter, argument(call)))
        && new Homes(heap, definitions, caller, code, links, Homes.Spine.NONE).ofHolders(swaps)
            != Home.FOREIGN;
  }

  /** Whether the prelude builds a tree, and then changes links only by such calls on its root. */
  private boolean buildsTreeAndRepeats(CallSite call, Procedure procedure, List<Stmt> prelude) {
    Procedure caller = call.caller();
    DefUse local = definitions.apply(caller);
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
                  && heap.targets(earlier).equals(List.of(procedure))
                  && local
                      .resolve(earlier.arguments().get(parameter))
                      .equals(local.resolve(argument(call)));
          if (statement instanceof Stmt.Leaf && !repeats) {
            others.add(statement);
          }
        });
    return links.areLeftBy(new CodeRegion(heap, caller, others)) && buildsTree(call, building);
  }
}
