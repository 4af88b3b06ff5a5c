package instdep.dependence.region;

import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.result.Dependence;
import instdep.dependence.summary.Origin;
import java.util.ArrayList;
import java.util.List;

/** The volatile fields that one piece of work sets and another reads, which orders other data. */
final class Signals {
  private record Signal(AccessInstance write, AccessInstance read) {}

  private final List<Signal> signals = new ArrayList<>();

  /** Notes two accesses to one volatile field. */
  void add(AccessPair pair) {
    if (pair.kind() == Dependence.Kind.FLOW) {
      signals.add(new Signal(pair.first(), pair.second()));
    } else if (pair.kind() == Dependence.Kind.ANTI) {
      signals.add(new Signal(pair.second(), pair.first()));
    }
  }

  /** Whether one statement precedes the write of a signal, and the other follows its read. */
  boolean mayOrder(Origin a, Origin b) {
    return !a.procedure().equals(b.procedure()) && (publishes(a, b) || publishes(b, a));
  }

  private boolean publishes(Origin sent, Origin received) {
    return signals.stream()
        .anyMatch(
            signal ->
                signal.write.access().origins().stream().anyMatch(write -> precedes(sent, write))
                    && signal.read.access().origins().stream()
                        .anyMatch(read -> precedes(read, received)));
  }

  private static boolean precedes(Origin a, Origin b) {
    return a.procedure().equals(b.procedure()) && a.span().start() < b.span().start();
  }
}
