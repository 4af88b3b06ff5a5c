package instdep.tracer.check;

import instdep.api.Analysis;
import instdep.api.Dependence;
import instdep.api.Instances;
import instdep.api.InstdepException;
import instdep.api.Witness;
import instdep.tracer.run.Conflict;
import instdep.tracer.run.ProbePoint;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tests that the witness of each dependence, and the conflicts that a run shows, are pairs of its
 * relation. Of the conflicts between two accesses at one fork point, the first few are tested and
 * then ever fewer.
 */
final class RelationCheck {
  /** A test takes time for every letter, so longer words than this are passed over. */
  static final int MAX_LETTERS = 1000;

  private final Instances instances;
  private final Positions positions;
  private final Words words;
  private final Ledger ledger;
  private final Map<Object, Long> seen = new HashMap<>();
  long tested;

  RelationCheck(Analysis analysis, Positions positions, Words words, Ledger ledger) {
    this.instances = analysis.codebase().instances();
    this.positions = positions;
    this.words = words;
    this.ledger = ledger;
    analysis.dependences().forEach(this::testWitness);
  }

  private void testWitness(Dependence dependence) {
    Witness witness = dependence.witness().orElse(null);
    if (witness != null && !contains(dependence, witness.source().word(), witness.sink().word())) {
      ledger.refute(
          Report.Claim.RELATION,
          dependence.id(),
          positions.span(dependence.sink().range()),
          () ->
              "the relation of the "
                  + dependence
                  + " does not hold its own witness "
                  + witness.source().word()
                  + ", "
                  + witness.sink().word());
    }
  }

  private boolean contains(Dependence dependence, String source, String sink) {
    try {
      return dependence.relation().contains(instances.at(source), instances.at(sink));
    } catch (InstdepException e) {
      // A word that the automaton rejects is a contradiction of another kind.
      return true;
    }
  }

  /** Whether the occurrence with that number is tested: the second, and each power of four. */
  static boolean isSample(long number) {
    return number == 2
        || (Long.bitCount(number) == 1 && Long.numberOfTrailingZeros(number) % 2 == 0);
  }

  /** Whether the next conflict of its kind is one to test. */
  boolean wants(Object kind) {
    return isSample(seen.merge(kind, 1L, Long::sum));
  }

  /** Tests a conflict against the dependences between its two accesses at its fork point. */
  void test(Object kind, Conflict conflict, List<Dependence> dependences) {
    Words.Word source = spell(conflict.source(), conflict.kind() != Conflict.Kind.ANTI);
    Words.Word sink = spell(conflict.sink(), conflict.kind() != Conflict.Kind.FLOW);
    if (source == null || sink == null || source.root() != sink.root()) {
      return;
    }
    tested++;
    if (dependences.stream().noneMatch(each -> contains(each, source.text(), sink.text()))) {
      ledger.refute(
          Report.Claim.RELATION,
          kind,
          conflict.sink().access().span(),
          () ->
              "the relation of its dependence does not hold this conflict: "
                  + Words.describe(conflict)
                  + ", at "
                  + source.text()
                  + " and "
                  + sink.text());
    }
  }

  private Words.@Nullable Word spell(Conflict.Side side, boolean write) {
    List<Positions.Located> statements = positions.accesses(side.access(), write);
    return statements.size() != 1 || side.access().kind() == ProbePoint.Kind.LIBRARY_CALL
        ? null
        : words
            .spell(statements.get(0), side.scope())
            .filter(word -> word.letters() <= MAX_LETTERS)
            .orElse(null);
  }
}
