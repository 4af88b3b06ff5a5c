package instdep.invariants.contents;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.analysis.heap.Heap;
import instdep.frontend.Frontend;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** Holds every fact against concrete runs, at every line that they pass. */
class SoundnessTest {
  private static final int RUNS = 40;

  @Property(tries = 24, seed = "1", shrinking = ShrinkingMode.OFF)
  void factsHoldInRandomPrograms(@ForAll long seed, @ForAll boolean wraps) {
    String source = new ArrayPrograms(seed, wraps).program();
    assertThat(new Trial(source).run("Sample.run", seed, wraps).violations).as(source).isEmpty();
  }

  @Test
  void factsHoldInTheClassicPrograms() {
    Trial trial = new Trial(Samples.classics());
    for (String name :
        List.of(
            "partition",
            "dutchFlag",
            "insertionSort",
            "selectionSort",
            "bubbleSort",
            "successors",
            "positive",
            "swapByArithmetic")) {
      trial.run("Classics." + name, 1, true);
    }
    assertThat(trial.violations).isEmpty();
    assertThat(trial.checked).isGreaterThan(1000);
  }

  @Test
  void aFalseFactIsNoticed() {
    Trial trial = new Trial(Samples.classics());
    Procedure sort = Samples.procedure(trial.program, "Classics.insertionSort");
    Var array = sort.parameters().get(0);
    trial.facts.put(
        sort,
        List.of(
            new ContentFact.Distinct(
                new ContentFact.Slice(array, new Bound(null, 0), new Bound(null, 9)))));
    assertThat(trial.run("Classics.insertionSort", 1, false).violations)
        .containsExactly("exit of Classics.insertionSort: a[0..9) has no repeats");
  }

  /** Runs of one program. */
  static final class Trial implements Machine.Observer {
    final Set<String> violations = new TreeSet<>();
    int checked;
    private final Program program;
    private final ArrayContents contents;
    private final Map<Procedure, ProcedureContents> described = new HashMap<>();

    /** By statement, or by procedure for its exit. */
    private final Map<Object, List<ContentFact>> facts = new IdentityHashMap<>();

    private final Map<Procedure, Set<Stmt>> lineStarts = new HashMap<>();

    Trial(String source) {
      program = Frontend.lower("Sample.java", source);
      contents = ArrayContents.of(program, Heap.of(program));
    }

    Trial run(String name, long seed, boolean wraps) {
      Procedure root = Samples.procedure(program, name);
      Random random = new Random(seed);
      for (int run = 0; run < RUNS; run++) {
        int length = random.nextInt(8);
        long[] shared = cells(random, length, wraps);
        List<Object> arguments = new ArrayList<>();
        for (Var parameter : root.parameters()) {
          arguments.add(
              parameter.type() instanceof Type.Array
                  ? (random.nextBoolean() ? shared : cells(random, length, wraps))
                  : parameter.name().equals("x")
                      ? (Object) cells(random, 1, wraps)[0]
                      : (Object)
                          (parameter.name().equals("n")
                              ? length - (long) random.nextInt(3)
                              : random.nextInt(length + 2) - 1L));
        }
        new Machine(program, wraps, this).run(root, arguments);
      }
      return this;
    }

    private static long[] cells(Random random, int length, boolean wraps) {
      long[] choices = {
        0, 1, 2, 0, 1, 2, 3, -1, 4, Integer.MAX_VALUE, Integer.MIN_VALUE, Integer.MAX_VALUE - 1
      };
      return random
          .ints(length, 0, random.nextBoolean() ? 3 : wraps ? choices.length : 9)
          .mapToLong(i -> choices[i])
          .toArray();
    }

    @Override
    public void at(Procedure procedure, Stmt statement, ContentFact.Valuation values) {
      if (statement != null
          && !(statement instanceof Stmt.Loop)
          && !lineStarts.computeIfAbsent(procedure, Samples::lineStarts).contains(statement)) {
        return;
      }
      for (ContentFact fact :
          facts.computeIfAbsent(
              statement == null ? procedure : statement, key -> claims(procedure, statement))) {
        checked++;
        if (!fact.holds(values)) {
          violations.add(
              (statement == null
                      ? "exit of " + procedure.name()
                      : "line " + statement.span().line())
                  + ": "
                  + fact);
        }
      }
    }

    private List<ContentFact> claims(Procedure procedure, Stmt statement) {
      ProcedureContents all = described.computeIfAbsent(procedure, contents::describe);
      List<ContentFact> claims =
          new ArrayList<>(statement == null ? all.atExit() : all.before(statement));
      if (statement instanceof Stmt.Loop) {
        for (Var array : Samples.arrays(procedure)) {
          contents
              .before(procedure, statement, array)
              .forEach(fact -> claims.addAll(Samples.claims(array, fact)));
        }
      }
      return claims;
    }
  }
}
