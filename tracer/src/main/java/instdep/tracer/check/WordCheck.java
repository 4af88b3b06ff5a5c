package instdep.tracer.check;

import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.tracer.run.Observer;
import instdep.tracer.run.ProbePoint;
import instdep.tracer.run.RunNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tests the control automaton, the order of words and the binding functions.
 *
 * <p>A word grows with the iterations before it, so testing them all takes quadratic time. All are
 * tested until a budget of letters is spent, and from then on the first few at each step from one
 * point to the next.
 */
final class WordCheck implements Observer {
  private static final int SAMPLES = 3;

  private record Instance(ProbePoint point, Positions.Located position, RunNode scope) {}

  private record Access(ProbePoint point, boolean write) {}

  private final Positions positions;
  private final Words words;
  private final InstanceClaims claims;
  private final Ledger ledger;
  private final Map<Access, List<Positions.Located>> statements = new HashMap<>();
  private final Map<Long, Integer> steps = new HashMap<>();
  private final IdentityHashMap<Stmt, Boolean> opensLabel = new IdentityHashMap<>();
  private @Nullable Instance previous;
  private long budget;
  long instances;
  long tested;
  long bindings;

  WordCheck(Positions positions, Words words, InstanceClaims claims, Ledger ledger, long budget) {
    this.positions = positions;
    this.words = words;
    this.claims = claims;
    this.ledger = ledger;
    this.budget = budget;
  }

  @Override
  public void assigns(ProbePoint assignment, RunNode scope) {
    arrive(
        assignment,
        statements.computeIfAbsent(
            new Access(assignment, true), unused -> positions.assignments(assignment)),
        scope);
  }

  @Override
  public void accessed(
      ProbePoint access, RunNode scope, @Nullable Object object, Object key, boolean write) {
    if (access.kind() != ProbePoint.Kind.LIBRARY_CALL) {
      arrive(
          access,
          statements.computeIfAbsent(new Access(access, write), unused -> locate(access, write)),
          scope);
    }
  }

  private List<Positions.Located> locate(ProbePoint access, boolean write) {
    List<Positions.Located> found = positions.accesses(access, write);
    if (found.isEmpty()
        && !positions.isOpaque(access)
        && positions.around(access.span()).stream().noneMatch(WordCheck::isWhollyOpaque)) {
      ledger.refute(
          Report.Claim.WORD,
          access,
          access.span(),
          () ->
              "the control automaton has no statement that "
                  + (write ? "writes " : "reads ")
                  + Words.quote(access.span()));
    }
    return found;
  }

  private static boolean isWhollyOpaque(Procedure procedure) {
    return !procedure.body().isEmpty()
        && procedure.body().get(0) instanceof Stmt.Opaque opaque
        && opaque.span().equals(procedure.span());
  }

  private void arrive(ProbePoint point, List<Positions.Located> candidates, RunNode scope) {
    if (candidates.size() != 1) {
      return;
    }
    instances++;
    Instance instance = new Instance(point, candidates.get(0), scope);
    Instance before = previous;
    previous = instance;
    long step = ((long) (before == null ? -1 : before.point().id()) << Integer.SIZE) + point.id();
    if (steps.merge(step, 1, (a, b) -> Math.min(a + b, SAMPLES + 1)) > SAMPLES && budget <= 0) {
      return;
    }
    words
        .spell(instance.position(), scope)
        .ifPresentOrElse(word -> test(instance, word, before), () -> budget = 0);
  }

  private void test(Instance instance, Words.Word word, @Nullable Instance before) {
    tested++;
    budget -= word.letters();
    Span span = instance.point().span();
    testTarget(word.root(), instance);
    if (!claims.accepts(word.text())) {
      ledger.refute(
          Report.Claim.WORD,
          instance.point(),
          span,
          () ->
              "the control automaton rejects "
                  + word.text()
                  + ", at which "
                  + Words.quote(span)
                  + " ran");
      return;
    }
    if (before != null) {
      words
          .spell(before.position(), before.scope())
          .filter(
              earlier ->
                  earlier.root() == word.root()
                      && claims.accepts(earlier.text())
                      && claims.compare(earlier.text(), word.text()) > 0)
          .ifPresent(
              earlier ->
                  ledger.refute(
                      Report.Claim.ORDER,
                      instance.point(),
                      span,
                      () ->
                          earlier.text()
                              + " ran before "
                              + word.text()
                              + ", but is the later word"));
    }
    if (opensLabel.computeIfAbsent(
        instance.position().statement(), unused -> opensLabel(instance.position()))) {
      claims
          .valuesAt(word.text())
          .forEach((name, value) -> testBinding(instance, word, name, value));
    }
  }

  /** A word that starts at a method which the text calls by name has lost that call. */
  private void testTarget(RunNode root, Instance instance) {
    ProbePoint call = root.call();
    if (call != null
        && call.kind() == ProbePoint.Kind.CALL
        && call.name().equals(root.point().name())
        && !positions.isOpaque(call)
        && positions.around(root.point().span()).stream()
            .allMatch(target -> positions.calls(call, target).isEmpty())) {
      ledger.refute(
          Report.Claim.WORD,
          call,
          call.span(),
          () ->
              "the control automaton has no way from "
                  + Words.quote(call.span())
                  + " to "
                  + Words.quote(instance.point().span()));
    }
  }

  /** Whether the locals still are, at the statement, what they were when its label began. */
  private static boolean opensLabel(Positions.Located position) {
    Stmt.Leaf leaf = (Stmt.Leaf) position.statement();
    List<Stmt.Leaf> sharing = new ArrayList<>();
    Stmt.walk(
        position.procedure().body(),
        statement -> {
          if (statement instanceof Stmt.Leaf other && other.label().equals(leaf.label())) {
            sharing.add(other);
          }
        });
    return sharing.stream()
        .takeWhile(
            other -> !other.span().equals(leaf.span()) || other.getClass() != leaf.getClass())
        .map(Stmt.Leaf::result)
        .allMatch(result -> result == null || result.declaration() == null);
  }

  private void testBinding(Instance instance, Words.Word word, String name, long claimed) {
    Span span = instance.point().span();
    RunNode.Local local = instance.scope().local(name);
    if (local != null
        && local.assignment().extent().contains(span)
        && Evaluator.widen(local.value()) instanceof Long real) {
      bindings++;
      if (real != claimed) {
        ledger.refute(
            Report.Claim.BINDING,
            local.assignment().extent(),
            span,
            () ->
                "at "
                    + word.text()
                    + " the binding function gives "
                    + name
                    + " = "
                    + claimed
                    + ", but it was "
                    + real);
      }
    }
  }
}
