package instdep.analysis.shape;

import instdep.analysis.heap.Heap;
import instdep.analysis.symbolic.AccessPath;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.CallSite;
import instdep.model.derived.DefUse;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Region inference over a tree. Each step along the <i>spine</i> leads into a region that is nested
 * in the one before; other links stay in their region. A <i>descent</i> is a call that is given a
 * node of the spine, and works in that node's region, where it also allocates.
 *
 * <p>If code writes only links of its own region, and stores nothing foreign, all links lead
 * inwards. Two regions side by side then never reach one object.
 */
final class Homes {
  /** Where an object may lie, seen from the region that is being worked in. */
  enum Home {
    OWN,
    /** There, or in a region within it. */
    BELOW,
    FOREIGN
  }

  /** An expression of a procedure. */
  record Value(Procedure procedure, Expr expression) {}

  /**
   * The spine, and how the code gets onto it.
   *
   * @param root a parameter, which is the first node
   * @param descents the calls, each with the position of its node among the arguments
   */
  record Spine(Set<Field> steps, Set<Var> root, Map<CallSite, Integer> descents) {
    static final Spine NONE = new Spine(Set.of(), Set.of(), Map.of());
  }

  private final Heap heap;
  private final Function<Procedure, DefUse> definitions;
  private final Procedure start;
  private final CodeRegion code;
  private final LinkCells links;
  private final Spine spine;

  /** The code is that of {@code start}, whose other parameters are foreign. */
  Homes(
      Heap heap,
      Function<Procedure, DefUse> definitions,
      Procedure start,
      CodeRegion code,
      LinkCells links,
      Spine spine) {
    this.heap = heap;
    this.definitions = definitions;
    this.start = start;
    this.code = code;
    this.links = links;
    this.spine = spine;
  }

  /** The farthest home of the objects that are stored into. */
  Home ofHolders(List<CodeRegion.Put> puts) {
    return farthest(puts.stream().map(put -> new Value(put.procedure(), put.holder())).toList());
  }

  /** The farthest home of the objects that are stored. */
  Home ofValues(List<CodeRegion.Put> puts) {
    return farthest(puts.stream().map(put -> new Value(put.procedure(), put.value())).toList());
  }

  /** A value is as far as the farthest that it is derived from, so one search finds it. */
  private Home farthest(List<Value> values) {
    Deque<Value> pending = new ArrayDeque<>(values);
    Set<Var> seen = new HashSet<>();
    Home farthest = Home.OWN;
    while (farthest != Home.FOREIGN && !pending.isEmpty()) {
      Value value = pending.remove();
      for (Expr option : DefUse.alternatives(value.expression)) {
        Home home =
            option instanceof Var variable
                ? seen.add(variable) ? derive(value.procedure, variable, pending) : Home.OWN
                : Home.FOREIGN;
        farthest = home.compareTo(farthest) > 0 ? home : farthest;
      }
    }
    return farthest;
  }

  /** Queues what a variable is derived from, and returns how far its own binding leads. */
  private Home derive(Procedure procedure, Var variable, Deque<Value> pending) {
    DefUse local = definitions.apply(procedure);
    Stmt binder = local.binder(variable);
    if (binder == null) {
      return pass(procedure, variable, pending);
    } else if (!code.contains(binder) || binder instanceof Stmt.Opaque) {
      return Home.FOREIGN;
    } else if (binder instanceof Stmt.New allocation) {
      return links.isPlain(allocation) ? Home.OWN : Home.FOREIGN;
    } else if (binder instanceof Stmt.Load load) {
      return load(procedure, load.location(), pending);
    } else if (binder instanceof Stmt.Call call) {
      for (Procedure target : heap.targets(call)) {
        for (Stmt.Return exit : definitions.apply(target).returns()) {
          exit.operands().forEach(result -> pending.add(new Value(target, result)));
        }
      }
      return spine.descents.containsKey(new CallSite(procedure, call)) ? Home.BELOW : Home.OWN;
    }
    local.copies(variable).stream()
        .filter(copy -> code.contains(copy.at()))
        .forEach(copy -> pending.add(new Value(procedure, copy.value())));
    return Home.OWN;
  }

  private Home pass(Procedure procedure, Var variable, Deque<Value> pending) {
    int position = procedure.parameters().indexOf(variable);
    if (position < 0 || (procedure.equals(start) && !spine.root.contains(variable))) {
      return Home.FOREIGN;
    }
    for (CallSite site : code.callsOf(procedure)) {
      Integer node = spine.descents.get(site);
      if (node == null) {
        pending.add(new Value(site.caller(), site.call().arguments().get(position)));
      } else if (node != position) {
        return Home.FOREIGN;
      }
    }
    return Home.OWN;
  }

  /** A cell holds what the tree had there, or what the code stores into such cells. */
  private Home load(Procedure procedure, Location location, Deque<Value> pending) {
    Field step = location instanceof Location.Member member ? member.field() : AccessPath.ELEMENT;
    boolean isElement = step.equals(AccessPath.ELEMENT);
    if (location instanceof Location.Static
        || !(isElement ? holder(location).type() instanceof Type.Array : links.has(step))) {
      return Home.FOREIGN;
    }
    pending.add(new Value(procedure, holder(location)));
    for (CodeRegion.Put put : code.puts()) {
      if (put.location() instanceof Location.Member member
          ? member.field().equals(step)
          : isElement && links.mayShare(holder(location).type(), put.holder().type())) {
        pending.add(new Value(put.procedure(), put.value()));
      }
    }
    return spine.steps.contains(step) ? Home.BELOW : Home.OWN;
  }

  private static Expr holder(Location location) {
    return location.operands().get(0);
  }
}
