package instdep.analysis.heap;

import instdep.analysis.AnalysisBudgets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/**
 * Carries allocation sites along a graph of pointers that grows as they arrive. This is graph
 * reachability: each listener hears of each site once, and a pointer holds few sites, so the work
 * is linear in the size of the graph.
 */
final class Propagation {

  private final Deque<Runnable> tasks = new ArrayDeque<>();
  private final List<Pointer> watched = new ArrayList<>();
  private final Consumer<AllocationSite> onEscape;

  Propagation(Consumer<AllocationSite> onEscape) {
    this.onEscape = onEscape;
  }

  void add(Pointer pointer, AllocationSite site) {
    if ((pointer.outside && site.escaped) || pointer.sites.contains(site)) {
      return;
    }
    if (site.equals(AllocationSite.OUTSIDE)) {
      pointer.outside = true;
    } else if (pointer.sites.size() >= AnalysisBudgets.SITES) {
      escape(site);
      add(pointer, AllocationSite.OUTSIDE);
      return;
    }
    pointer.sites.add(site);
    tasks.add(() -> announce(pointer));
  }

  private static void announce(Pointer pointer) {
    AllocationSite site = pointer.sites.get(pointer.announced++);
    for (int i = 0, count = pointer.listeners.size(); i < count; i++) {
      pointer.listeners.get(i).accept(site);
    }
  }

  /** Tells the listener of every site that the pointer has or gets. */
  void forEach(Pointer pointer, Consumer<AllocationSite> listener) {
    if (pointer.listeners.isEmpty()) {
      watched.add(pointer);
    }
    pointer.listeners.add(listener);
    for (int i = 0; i < pointer.announced; i++) {
      listener.accept(pointer.sites.get(i));
    }
  }

  void connect(Pointer from, Pointer to) {
    forEach(from, site -> add(to, site));
  }

  /** Lets outside code have everything that the pointer points to. */
  void expose(Pointer pointer) {
    forEach(pointer, this::escape);
  }

  private void escape(AllocationSite site) {
    if (site.escaped || site.equals(AllocationSite.OUTSIDE)) {
      return;
    }
    site.escaped = true;
    tasks.add(
        () -> {
          for (Pointer slot : List.of(site.elements, site.source)) {
            add(slot, AllocationSite.OUTSIDE);
            expose(slot);
          }
          onEscape.accept(site);
        });
  }

  /** Queues a task, which keeps the stack shallow. */
  void later(Runnable task) {
    tasks.add(task);
  }

  void run() {
    while (!tasks.isEmpty()) {
      tasks.remove().run();
    }
  }

  /** Frees the edges, after which nothing propagates. */
  void finish() {
    watched.forEach(pointer -> pointer.listeners.clear());
  }
}
