package instdep.dependence.reaching;

import instdep.automaton.ControlWord;
import instdep.dependence.result.Dependence;
import instdep.dependence.word.Applications;
import instdep.dependence.word.Cell;
import instdep.dependence.word.Slot;
import instdep.dependence.word.TermText;
import instdep.dependence.word.WordValues;
import instdep.model.Field;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The writes whose value one instance of a read can see. Safe to call from several threads. */
public final class InstanceDefinitions {
  /**
   * Instances of one write.
   *
   * @param words a control word, or a regular expression of many
   */
  public record Definition(Dependence.End write, String words) {}

  private record Listed(List<Definition> definitions, boolean exact) {}

  private final ReachingDefinitions shared;
  private final Dependence.End read;
  private final Presburger logic;
  private final Cell cell;
  private final boolean reached;
  private final LastWriteSearch.Outcome outcome;
  private final List<Candidate> candidates;
  private @Nullable Listed listed;

  InstanceDefinitions(ReachingDefinitions shared, Dependence.End read, WordValues word) {
    this.shared = shared;
    this.read = read;
    Applications table = word.scope().table();
    logic = new Presburger(table, ReachingDefinitions.STEPS);
    List<Formula> facts = new ArrayList<>(word.facts());
    reached = !table.refutes(facts);
    cell = Cell.of(word.scope(), read.statement());
    LastWriteSearch search =
        shared.search(
            read,
            logic,
            ReachingDefinitions.anyOf(cell, table, facts),
            word.scope(),
            read.statement(),
            facts);
    outcome = reached ? search.run() : LastWriteSearch.Outcome.COVERED;
    candidates = search.candidates();
  }

  public Dependence.End read() {
    return read;
  }

  /** The cell, in the names of the method in which the word starts. */
  public synchronized String address() {
    Field field = Slot.of(cell.location(), logic.table().analyses().heap()).field();
    return cell.end() == null
        ? TermText.plain().cell(field, cell.object(), cell.index())
        : read.span().excerpt();
  }

  /** False if the tests on the word's way show that no run gets there. */
  public boolean isReached() {
    return reached;
  }

  /** Whether the value may be from before the run, or the one that its object was made with. */
  public boolean isInitial() {
    return outcome != LastWriteSearch.Outcome.COVERED;
  }

  /** False if the search gave up, so that any earlier write may be a definition too. */
  public boolean isComplete() {
    return outcome != LastWriteSearch.Outcome.CUT_SHORT;
  }

  /** Whether the instance of a write may be a definition. */
  public synchronized boolean contains(ControlWord write) {
    return !isComplete()
        || candidates.stream().anyMatch(candidate -> new WordFamily(candidate).contains(write));
  }

  /** The writes that have definitions among their instances. */
  public List<Dependence.End> writes() {
    return candidates.stream().map(Candidate::write).toList();
  }

  /** The latest first. */
  public List<Definition> definitions() {
    return list().definitions();
  }

  /** Whether each listed instance is the last write in some run, if unknown tests go either way. */
  public boolean isExact() {
    return list().exact();
  }

  private synchronized Listed list() {
    if (listed == null) {
      boolean exact = isComplete() && !logic.isLossy();
      List<Definition> all = new ArrayList<>();
      for (Candidate candidate : candidates) {
        // No question here is asked more often than there are letters and atoms.
        Presburger unlimited = new Presburger(logic.table(), Integer.MAX_VALUE);
        WordFamily.Listing listing = new WordFamily(candidate).list(unlimited, shared.patterns());
        exact &= listing.texts().isEmpty() || (listing.exact() && candidate.isDecided(unlimited));
        for (int i = listing.texts().size() - 1; i >= 0; i--) {
          all.add(new Definition(candidate.write(), listing.texts().get(i)));
        }
      }
      listed = new Listed(List.copyOf(all), exact);
    }
    return listed;
  }
}
