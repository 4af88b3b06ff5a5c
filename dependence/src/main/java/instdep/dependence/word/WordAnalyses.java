package instdep.dependence.word;

import instdep.analysis.heap.Heap;
import instdep.automaton.ControlAutomaton;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What the evaluation of words needs to know of a program. Safe to call from several threads. */
public final class WordAnalyses {
  private final ControlAutomaton automaton;
  private final Heap heap;
  private final Map<Procedure, Nesting> nestings = new ConcurrentHashMap<>();
  private final LinkTransducer links = new LinkTransducer(this);
  private final Strides strides = new Strides(this);

  public WordAnalyses(ControlAutomaton automaton, Heap heap) {
    this.automaton = automaton;
    this.heap = heap;
  }

  public ControlAutomaton automaton() {
    return automaton;
  }

  public Heap heap() {
    return heap;
  }

  public LinkTransducer links() {
    return links;
  }

  public Strides strides() {
    return strides;
  }

  public Nesting nesting(Procedure procedure) {
    Nesting known = nestings.get(procedure);
    return known != null
        ? known
        : nestings.computeIfAbsent(procedure, key -> new Nesting(key, heap.defUse(key)));
  }

  /** Whether a statement may write the slot of an object that existed before it. */
  public boolean mayWrite(Procedure procedure, Stmt statement, Slot slot) {
    if (statement.bodies().isEmpty()
        && !(statement instanceof Stmt.Store
            || statement instanceof Stmt.Call
            || statement instanceof Stmt.Opaque)) {
      return false;
    }
    return slot.isWrittenBy(nesting(procedure).writes(statement, heap));
  }
}
