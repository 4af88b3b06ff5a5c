package instdep.dependence.witness;

import instdep.dependence.witness.concrete.CodeIndex;
import instdep.dependence.witness.concrete.RunLimits;
import instdep.model.Procedure;
import instdep.model.derived.CallSite;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds the ways from roots to a procedure, along which runs are started. */
final class Routes {
  private Routes() {}

  /** A root, and the calls that lead from it to the procedure. */
  record Route(Procedure root, List<CallSite> calls) {}

  /**
   * The nearest root; then a {@code main}, which builds data as the program has them; then the next
   * nearest. Code that only a library calls, such as a lambda given to it, stands in for a root.
   */
  static List<Route> to(Procedure procedure, CodeIndex code) {
    List<Route> queue = new ArrayList<>(List.of(new Route(procedure, List.of())));
    Set<Procedure> seen = new HashSet<>(Set.of(procedure));
    for (int i = 0; i < queue.size() && queue.size() < RunLimits.CALLERS; i++) {
      Route route = queue.get(i);
      for (CallSite site : code.heap().callers(route.root())) {
        if (seen.add(site.caller())) {
          List<CallSite> calls = new ArrayList<>(List.of(site));
          calls.addAll(route.calls());
          queue.add(new Route(site.caller(), calls));
        }
      }
    }
    // What a closure captures is up to the code that makes it.
    List<Route> rooted =
        queue.stream()
            .filter(r -> code.program().isRoot(r.root()) && !code.hasCaptured(r.root()))
            .toList();
    List<Route> routes =
        new ArrayList<>(
            rooted.isEmpty()
                ? queue.stream().filter(route -> code.heap().isOpen(route.root())).toList()
                : rooted);
    for (int i = 2; i < routes.size() && !CodeIndex.isMain(routes.get(1).root()); i++) {
      if (CodeIndex.isMain(routes.get(i).root())) {
        routes.add(1, routes.remove(i));
      }
    }
    return List.copyOf(routes.subList(0, Math.min(routes.size(), RunLimits.ROUTES)));
  }

  /** How many procedures a root reaches. */
  static int reach(Procedure root, CodeIndex code) {
    List<Procedure> queue = new ArrayList<>(List.of(root));
    Set<Procedure> seen = new HashSet<>(queue);
    for (int i = 0; i < queue.size(); i++) {
      code.heap().callees(queue.get(i)).stream().filter(seen::add).forEach(queue::add);
    }
    return queue.size();
  }
}
