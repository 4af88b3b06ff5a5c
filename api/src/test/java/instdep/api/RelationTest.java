package instdep.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RelationTest {
  private static final Path ROOT = Path.of(System.getProperty("instdep.root"));

  private Instances instances;

  private List<Dependence> analyze(Input input) {
    Codebase codebase = Instdep.create().read(input);
    instances = codebase.instances();
    return codebase.analyze(AnalysisOptions.defaults().withAllDependences(true)).dependences();
  }

  private List<Dependence> resource(String name) {
    return analyze(Input.of(ROOT.resolve("api/src/test/resources/relations/" + name + ".java")));
  }

  private List<Dependence> members(String text) {
    return analyze(Input.ofText("A.java", "class A { " + text + " }"));
  }

  /** Whether some relation holds the pair, by its text as well as by its evaluation. */
  private boolean holds(List<Dependence> dependences, String source, String sink) {
    boolean any = false;
    for (Dependence dependence : dependences) {
      boolean contains = dependence.relation().contains(instances.at(source), instances.at(sink));
      assertThat(new PrintedRelation(dependence.relation()).contains(source, sink))
          .isEqualTo(contains);
      any |= contains;
    }
    return any;
  }

  @ParameterizedTest
  @ValueSource(strings = {"CapturedIndex", "CarriedIndex", "GuardedPair", "SwappedIndices"})
  void anExactRelationHoldsItsWitness(String name) {
    List<Dependence> dependences = resource(name);
    assertThat(dependences)
        .allMatch(Dependence::isExact)
        .anyMatch(each -> each.witness().isPresent());
    for (Dependence dependence : dependences) {
      dependence
          .witness()
          .ifPresent(
              witness ->
                  assertThat(
                          holds(
                              List.of(dependence), witness.source().word(), witness.sink().word()))
                      .isTrue());
    }
  }

  @Test
  void aParameterMayCaptureALoopVariable() {
    List<Dependence> dependences = resource("CapturedIndex");
    assertThat(holds(dependences, "R.T.F.s", "R.T.F.f.s")).isTrue();
    assertThat(holds(dependences, "R.T.F.s", "R.T.F.f.Q.T.F.s")).isFalse();
  }

  @Test
  void aLoopVariableMayBeCarriedThroughACall() {
    List<Dependence> dependences = resource("CarriedIndex");
    assertThat(holds(dependences, "R.T.F.Q.T.F.s", "R.T.F.f.s")).isTrue();
    assertThat(holds(dependences, "R.T.F.Q.T.F.Q.T.F.s", "R.T.F.f.s")).isFalse();
  }

  @Test
  void guardsLeaveOnePair() {
    List<Dependence> dependences = resource("GuardedPair");
    assertThat(dependences).hasSize(1);
    assertThat(dependences.get(0).relation().summary())
        .isEqualTo("each write with i = 0, and each later read with i' = 5");
    assertThat(holds(dependences, "F.T.w", "F.f.f.f.f.f.U.r")).isTrue();
    assertThat(holds(dependences, "F.T.w", "F.f.f.f.f.U.r")).isFalse();
    assertThat(holds(dependences, "F.f.T.w", "F.f.f.f.f.f.U.r")).isFalse();
  }

  @Test
  void swappedVariablesAreToldByWhatEachCallSets() {
    List<Dependence> dependences = resource("SwappedIndices");
    assertThat(dependences.get(0).relation().rules()).contains("R sets n = 5, i = 0, j = 10");
    assertThat(holds(dependences, "R.T.s", "R.T.B.T.B.T.s")).isTrue();
    assertThat(holds(dependences, "R.T.s", "R.T.A.T.B.T.s")).isFalse();
  }

  @Test
  void queensIsToldByDepthAndCarriesNoValueAcrossItsLoop() {
    List<Dependence> flows =
        analyze(Input.of(ROOT.resolve("examples/Queens.java"))).stream()
            .filter(each -> each.kind() == Dependence.Kind.FLOW && each.storage().endsWith("board"))
            .toList();
    assertThat(flows).hasSize(2).allMatch(Dependence::isExact);
    for (Dependence flow : flows) {
      assertThat(flow.relation().summary())
          .isEqualTo("the write at depth k, and each later read with j = k");
      assertThat(flow.isValueBased()).isEqualTo(!flow.fork().isLoopCarried());
    }
  }

  @Test
  void anUnknownThatCancelsLeavesTheRelationExact() {
    assertThat(
            members(
                "static void f(int[] a, int[] b) { int at = b[0]; for (int i = at; i < 99; i++) a[i] = a[i - 1]; }"))
        .filteredOn(each -> each.fork().isLoopCarried())
        .isNotEmpty()
        .allMatch(Dependence::isExact);
  }

  @Test
  void midpointsIndexArraysAndAliasesMakeItInexact() {
    for (String text :
        List.of(
            "static int[] a; static void f(int lo, int hi) { a[lo] = 1; f(lo, (lo + hi) / 2); f((lo + hi) / 2, hi); }",
            "static void f(long[] a, int[] at) { for (int i = 0; i < 9; i++) a[at[i]] = i; }",
            "static void f(int[] a, int[] b) { for (int i = 0; i < 9; i++) a[i] = b[i + 1]; }")) {
      assertThat(members(text)).isNotEmpty().noneMatch(Dependence::isExact);
    }
  }

  @Test
  void aRelationThatIsCutShortIsInexactButCanStillBeAsked() {
    List<Dependence> dependences =
        members(
            "static int[] a; private static void g(int k) { s: a[k] = 1; }"
                + " static void f() { F: for (int i = 0; i < 9; i++) { c: g(i); d: g(i + 1); "
                + "g(-1); ".repeat(70)
                + "} }");
    Relation carried =
        dependences.stream()
            .filter(each -> each.fork().isLoopCarried())
            .findFirst()
            .orElseThrow()
            .relation();
    assertThat(carried.source()).isEqualTo("... s");
    assertThat(carried.isExact()).isFalse();
    assertThat(carried.contains(instances.at("F.d.s"), instances.at("F.f.c.s"))).isTrue();
    assertThat(carried.contains(instances.at("F.c.s"), instances.at("F.f.c.s"))).isFalse();
  }
}
