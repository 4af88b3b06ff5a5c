package instdep.invariants.contents;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.analysis.heap.Heap;
import instdep.frontend.Frontend;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What the dependence test is told of index arrays. The table is in the comments of Indices.java.
 */
class IndexArraysTest {
  private static final String SOURCE = Samples.resource("Indices.java");
  private static final Program PROGRAM = Frontend.lower("Indices.java", SOURCE);
  private static final Heap HEAP = Heap.of(PROGRAM);
  private static final ArrayContents CONTENTS = ArrayContents.of(PROGRAM, HEAP);
  private static final Pattern EXPECTATION = Pattern.compile("// (\\w+): (.*)");

  static Stream<Arguments> loops() {
    List<String> lines = SOURCE.lines().toList();
    return PROGRAM.procedures().stream()
        .flatMap(
            procedure ->
                Samples.statements(procedure).stream()
                    .filter(Stmt.Loop.class::isInstance)
                    .flatMap(
                        loop -> {
                          Matcher comment = EXPECTATION.matcher(lines.get(loop.span().line() - 1));
                          return comment.find()
                              ? Stream.of(
                                  Arguments.of(
                                      procedure,
                                      comment.group(1),
                                      List.of(comment.group(2).split("; ")),
                                      loop))
                              : Stream.empty();
                        }));
  }

  @ParameterizedTest(name = "{0}: {1} {2}")
  @MethodSource("loops")
  void knows(Procedure procedure, String array, List<String> expected, Stmt loop) {
    Map<String, Set<String>> known =
        properties(CONTENTS.before(procedure, loop, variable(procedure, loop, array)));
    boolean positive = !expected.get(0).startsWith("not ");
    Set<String> found = known.getOrDefault(positive ? expected.get(0) : "all", Set.of());
    for (String property : expected.subList(positive ? 1 : 0, expected.size())) {
      if (property.startsWith("not ")) {
        assertThat(found).as(procedure.name()).doesNotContain(property.substring(4));
      } else {
        assertThat(found).as("%s knows %s", procedure.name(), known).contains(property);
      }
    }
  }

  @Test
  void aSpentBudgetCostsOnlyFacts() {
    Procedure procedure = Samples.procedure(PROGRAM, "Indices.downwards");
    Stmt loop =
        Samples.statements(procedure).stream()
            .filter(Stmt.Loop.class::isInstance)
            .reduce((first, last) -> last)
            .orElseThrow();
    Var array = variable(procedure, loop, "p");
    assertThat(CONTENTS.before(procedure, loop, array)).isNotEmpty();
    assertThat(
            new ArrayContents(PROGRAM, HEAP, new Settings(false, true, 200))
                .before(procedure, loop, array))
        .isEmpty();
  }

  @Test
  void threadsGetTheSameFacts() {
    ArrayContents shared = ArrayContents.of(PROGRAM, HEAP);
    List<Object[]> queries = loops().map(Arguments::get).toList();
    BiFunction<ArrayContents, Object[], List<SliceFact>> ask =
        (contents, query) ->
            contents.before(
                (Procedure) query[0],
                (Stmt) query[3],
                variable((Procedure) query[0], (Stmt) query[3], (String) query[1]));
    assertThat(queries.parallelStream().map(query -> ask.apply(shared, query)).toList())
        .isEqualTo(queries.stream().map(query -> ask.apply(CONTENTS, query)).toList());
  }

  /** The local of that name, or the variable into which the loop loads the field. */
  private static Var variable(Procedure procedure, Stmt loop, String name) {
    List<Var> loaded = new ArrayList<>();
    Stmt.walk(
        List.of(loop),
        statement -> {
          if (statement instanceof Stmt.Load load && load.result().displayName().equals(name)) {
            loaded.add(load.result());
          }
        });
    return Stream.concat(
            Samples.arrays(procedure).stream().filter(array -> array.name().equals(name)),
            loaded.stream())
        .findFirst()
        .orElseThrow();
  }

  /** The facts in the words of the comments, by slice. */
  private static Map<String, Set<String>> properties(List<SliceFact> facts) {
    Map<String, Set<String>> known = new TreeMap<>();
    for (SliceFact fact : facts) {
      boolean whole =
          fact.from().equals(new Bound(null, 0))
              && (fact.to().equals(new Bound(null, Integer.MAX_VALUE))
                  || (fact.to().base() instanceof Expr.Length && fact.to().offset() == 0));
      Set<String> words =
          known.computeIfAbsent(
              whole ? "all" : fact.from() + ".." + fact.to(), slice -> new TreeSet<>());
      Optional.ofNullable(fact.min()).ifPresent(min -> words.add(">= " + min));
      Optional.ofNullable(fact.max()).ifPresent(max -> words.add("<= " + max));
      fact.minStep()
          .ifPresent(
              step ->
                  words.add((fact.minStep().equals(fact.maxStep()) ? "step " : "step >= ") + step));
      if (fact.injective()) {
        words.add("injective");
      }
    }
    return known;
  }
}
