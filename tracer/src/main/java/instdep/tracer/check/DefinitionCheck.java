package instdep.tracer.check;

import instdep.api.Instance;
import instdep.api.Instances;
import instdep.api.InstdepException;
import instdep.api.Method;
import instdep.api.ReadInstance;
import instdep.api.SourceRange;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.tracer.run.Conflict;
import instdep.tracer.run.Observer;
import instdep.tracer.run.ProbePoint;
import instdep.tracer.run.RunNode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Tests that the write whose value a read really sees is among its reaching definitions, and that a
 * read which sees none may be initial. For each read and each write that it sees, the first few
 * instances are tested and then ever fewer.
 */
final class DefinitionCheck implements Observer {
  /** A test costs about as much as so many letters of the test of words. */
  private static final int LETTERS_PER_TEST = 20_000;

  /** So many instances are tested, however small the budget. */
  private static final int MIN_TESTS = 40;

  private record Pair(ProbePoint read, @Nullable ProbePoint write) {}

  private final Instances instances;
  private final Predicate<Method> analysed;
  private final Positions positions;
  private final Words words;
  private final Ledger ledger;
  private final long limit;
  private final Set<ProbePoint> abandoned = new HashSet<>();
  private final Map<Pair, Long> seen = new HashMap<>();

  /** The read whose last writer, if it has one, is reported next. */
  private @Nullable ProbePoint pending;

  private @Nullable RunNode pendingScope;
  long tested;

  DefinitionCheck(
      Instances instances,
      Predicate<Method> analysed,
      Positions positions,
      Words words,
      Ledger ledger,
      long letters) {
    this.limit = Math.max(MIN_TESTS, letters / LETTERS_PER_TEST);
    this.instances = instances;
    this.analysed = analysed;
    this.positions = positions;
    this.words = words;
    this.ledger = ledger;
  }

  @Override
  public void accessed(
      ProbePoint access, RunNode scope, @Nullable Object object, Object key, boolean write) {
    settle(null);
    if (!write && access.kind() != ProbePoint.Kind.LIBRARY_CALL) {
      pending = access;
      pendingScope = scope;
    }
  }

  @Override
  public void conflict(Conflict conflict) {
    if (conflict.direct()) {
      settle(conflict.source());
    }
  }

  /** Tests the last read, which saw the given write or else none. */
  void settle(Conflict.@Nullable Side writer) {
    ProbePoint read = pending;
    RunNode scope = pendingScope;
    pending = null;
    if (read == null || scope == null || tested >= limit || abandoned.contains(read)) {
      return;
    }
    Pair pair = new Pair(read, writer == null ? null : writer.access());
    if (!RelationCheck.isSample(seen.merge(pair, 1L, Long::sum))) {
      return;
    }
    List<Positions.Located> loads = positions.accesses(read, false);
    if (loads.size() != 1 || !analysed.test(positions.method(loads.get(0).procedure()))) {
      return;
    }
    Words.Word word = spell(loads.get(0), scope);
    Instance instance = word == null ? null : instance(word);
    if (word == null || instance == null) {
      return;
    }
    for (ReadInstance claim : instances.reads(instance)) {
      if (positions.span(claim.range()).equals(loads.get(0).statement().span())) {
        if (!claim.isComplete()) {
          // Such an answer claims nothing, and is the costliest.
          abandoned.add(read);
          continue;
        }
        tested++;
        String fault = fault(claim, word, writer);
        if (fault != null) {
          ledger.refute(
              Report.Claim.DEFINITION,
              pair,
              read.span(),
              () -> "at " + word.text() + ", " + Words.quote(read.span()) + " " + fault);
        }
      }
    }
  }

  private @Nullable String fault(
      ReadInstance claim, Words.Word read, Conflict.@Nullable Side writer) {
    if (!claim.isReached()) {
      return "ran, though no run is said to get there";
    }
    if (hasUnseenWrites(claim)) {
      return null;
    }
    if (writer == null || !isInside(writer.scope(), read.root())) {
      return claim.isInitial() ? null : "saw an initial value, but is said to have a definition";
    }
    List<Positions.Located> stores = positions.accesses(writer.access(), true);
    Words.Word write = stores.size() == 1 ? spell(stores.get(0), writer.scope()) : null;
    Instance instance = write == null || write.root() != read.root() ? null : instance(write);
    // Without a word from the same root, only the statement can be compared.
    boolean holds =
        instance != null
            ? claim.contains(instance)
            : (claim.isInitial() && isInInitializer(writer.scope()))
                || claim.writes().stream()
                    .anyMatch(
                        range -> Positions.overlap(positions.span(range), writer.access().span()));
    return holds
        ? null
        : "saw the value of "
            + Words.quote(writer.access().span())
            + (write == null ? "" : " at " + write.text())
            + ", which is not among its reaching definitions";
  }

  /** Whether a definition is code whose writes the probes may not record, or name otherwise. */
  private boolean hasUnseenWrites(ReadInstance claim) {
    for (SourceRange range : claim.writes()) {
      Span span = positions.span(range);
      boolean[] plain = {false};
      for (Procedure procedure : positions.around(span)) {
        Stmt.walk(
            procedure.body(),
            statement ->
                plain[0] |=
                    statement instanceof Stmt.Store store
                        && store.span().equals(span)
                        && !span.text().endsWith(")")
                        && procedure.kind() != Procedure.Kind.CLASS_INITIALIZER);
      }
      if (!plain[0]) {
        return true;
      }
    }
    return false;
  }

  private static boolean isInside(RunNode scope, RunNode root) {
    RunNode at = scope;
    while (at != null && at.depth() > root.depth()) {
      at = at.parent();
    }
    return at == root;
  }

  /** What a class initializer leaves in its own fields counts as their initial value. */
  private static boolean isInInitializer(RunNode scope) {
    for (RunNode at = scope; at != null; at = at.parent()) {
      if (at.point().kind() == ProbePoint.Kind.CLASS_INITIALIZER) {
        return true;
      }
    }
    return false;
  }

  private Words.@Nullable Word spell(Positions.Located statement, RunNode scope) {
    return words
        .spell(statement, scope)
        .filter(word -> word.letters() <= RelationCheck.MAX_LETTERS)
        .orElse(null);
  }

  /** Null for a word that the automaton rejects, which is a contradiction of another kind. */
  private @Nullable Instance instance(Words.Word word) {
    try {
      return instances.at(word.text());
    } catch (InstdepException e) {
      return null;
    }
  }
}
