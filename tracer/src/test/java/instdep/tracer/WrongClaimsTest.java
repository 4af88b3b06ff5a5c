package instdep.tracer;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.api.Input;
import instdep.api.Invariant;
import instdep.api.internal.Internals;
import instdep.dependence.result.Dependence;
import instdep.dependence.result.Findings;
import instdep.dependence.result.Need;
import instdep.dependence.result.Site;
import instdep.dependence.result.Verdict;
import instdep.model.Field;
import instdep.model.SourceFile;
import instdep.model.Span;
import instdep.model.Type;
import instdep.tracer.check.Assertion;
import instdep.tracer.check.Claims;
import instdep.tracer.check.InstanceClaims;
import instdep.tracer.check.Report;
import instdep.tracer.check.Report.Claim;
import instdep.tracer.run.Ending;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each kind of wrong claim is refuted, and the nearest right one is not. */
class WrongClaimsTest {
  private static final String RECURSION =
      """
      static void fill(int[] a, int k) {
        if (k == 3) return;
        for (int j = 0; j < 2; j++) a[k + j] += j;
        fill(a, k + 1);
      }
      static void work(int[] a, int[] b, int n) { fill(a, 0); }""";

  private static List<Claim> refuted(String members, UnaryOperator<Claims> forge) {
    String text =
        "class P { static int s; static P root = new P(); P left, right; int val;\n"
            + members
            + "\npublic static void main(String[] args) { root.left = root.right = new P(); int[] a = new int[9]; work(a, a, 4); } }";
    Report report =
        Trials.check(
                List.of(Input.ofText("P.java", text)),
                (codebase, i) -> forge.apply(Checker.claims(codebase, List.of(), false)))
            .get(0);
    assertThat(report.ending().kind()).isEqualTo(Ending.Kind.RETURNED);
    return report.contradictions().stream().map(Report.Contradiction::claim).distinct().toList();
  }

  private static Claims withFindings(
      Claims claims, List<Site> sites, List<Dependence> dependences) {
    return new Claims(
        Forgery.analysis(claims.analysis().codebase(), new Findings(sites, dependences)),
        claims.analysed(),
        claims.instances(),
        claims.invariants());
  }

  /**
   * Claims that the sites of {@code work} are proved, with needs that may name accesses by their
   * text.
   */
  private static List<Claim> refutedVerdict(
      String members, Function<Function<String, List<Span>>, List<Need>> needs) {
    return refuted(
        members,
        claims -> {
          SourceFile file = Internals.program(claims.analysis().codebase()).files().get(0);
          List<Need> claimed =
              needs.apply(
                  regex ->
                      Pattern.compile(regex)
                          .matcher(file.text())
                          .results()
                          .map(at -> new Span(file, at.start(), at.end()))
                          .toList());
          List<Site> sites =
              Forgery.findings(claims.analysis()).sites().stream()
                  .filter(site -> site.procedure().name().equals("P.work"))
                  .map(
                      site ->
                          new Site(
                              site.procedure(),
                              site.shape() instanceof Site.Iterations loop
                                  ? new Site.Iterations(
                                      loop.loop(), List.of(new Site.Induction("i", "1")))
                                  : site.shape(),
                              claimed.isEmpty() ? Verdict.PARALLEL : Verdict.CONDITIONAL,
                              claimed,
                              "",
                              "",
                              site.decider(),
                              List.of(),
                              List.of(),
                              false,
                              List.of(),
                              1,
                              false))
                  .toList();
          assertThat(sites).isNotEmpty();
          return withFindings(claims, sites, Forgery.findings(claims.analysis()).dependences());
        });
  }

  private static String work(String body) {
    return "static void set(int[] a, int k) { for (int j = 0; j < 1; j++) a[k]++; }\nstatic void work(int[] a, int[] b, int n) { "
        + body
        + " }";
  }

  private static String loop(String body) {
    return work(
        "int x = 0; int[] c = new int[9]; P[] ps = {root, root}; for (int i = 0; i < n; i++) { "
            + body
            + " }");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      for (int i = 0; i < n; i++) a[i] = b[i]; | false
      for (int i = 0; i < n; i++) a[i] = b[i + 1]; | true
      int x = 1; for (int i = 0; i < n; i++) { x = 2 * x; a[i] = x; } | true
      int x = 0; for (int i = 0; i < n; i++) { x = i; a[i] = x; } | false
      int x = 0; for (int i = 0; i < n; i++) x = a[i]; s = x; | true
      for (int i = 0; i < n; i++) i += i; | true
      for (int i = 0; i < n; i++) if (a[i] == i - 2) break; | true
      try { for (int i = 0; i < n; i++) a[4 * i] = 1; } catch (RuntimeException e) { s++; } | true
      for (int i = 0; i < n; i++) System.out.print(i); | true
      set(a, 0); set(b, 1); | false
      set(a, 0); set(b, 0); | true
      set(a, 0); a[1] = a[0]; set(b, 1); | true
      """)
  void aParallelVerdict(String body, boolean wrong) {
    assertThat(refutedVerdict(work(body), spans -> List.of()))
        .isEqualTo(wrong ? List.of(Claim.VERDICT) : List.of());
  }

  static Stream<Arguments> needs() {
    List<Field> links =
        Stream.of("left", "right")
            .map(name -> new Field("P", name, Type.OBJECT, false, false, false))
            .toList();
    return Stream.of(
        Arguments.of(new Need.Distinct("a", "b"), new Need.Distinct("a", "c")),
        Arguments.of(
            new Need.Range("n > 4"), new Need.Range("n == 4 && a.length > Math.max(n, s)")),
        Arguments.of(
            new Need.Tree(List.of("root"), links), new Need.Tree(List.of("root.left"), links)),
        Arguments.of(
            new Need.DistinctElements(List.of("ps"), List.of()),
            new Need.DistinctElements(List.of("root.left.left"), List.of("a"))),
        Arguments.of(
            new Need.IndexArray("c", Need.IndexArray.Property.INJECTIVE, "0", "n"),
            new Need.IndexArray("c", Need.IndexArray.Property.MONOTONE, "0", "n")));
  }

  @ParameterizedTest
  @MethodSource("needs")
  void aNeedExcusesOnlyTheRunsThatBreakIt(Need broken, Need met) {
    assertThat(refutedVerdict(loop("a[i] = b[i + 1];"), spans -> List.of(broken))).isEmpty();
    assertThat(refutedVerdict(loop("a[i] = b[i + 1];"), spans -> List.of(met)))
        .containsExactly(Claim.VERDICT);
  }

  @Test
  void aReductionExcusesOnlyItsOwnAccesses() {
    Function<Function<String, List<Span>>, List<Need>> sum =
        spans ->
            List.of(
                Need.Reduction.ofLocal(
                    "s",
                    Need.Reduction.Operator.SUM,
                    Type.Primitive.INT,
                    spans.apply("s(?= \\+=)"),
                    List.of(),
                    0));
    assertThat(refutedVerdict(loop("s += i;"), sum)).isEmpty();
    assertThat(refutedVerdict(loop("s += i; a[i] = s;"), sum)).containsExactly(Claim.VERDICT);
  }

  @Test
  void aPrivateCopyHandsNothingOn() {
    Function<Function<String, List<Span>>, List<Need>> copy =
        spans ->
            List.of(
                new Need.Privatize(
                    "c",
                    null,
                    true,
                    new Type.Array(Type.Primitive.INT),
                    spans.apply("c\\[0]"),
                    Need.Privatize.Outcome.DISCARDED,
                    0,
                    true,
                    true));
    assertThat(refutedVerdict(loop("c[0] = i; a[i] = c[0];"), copy)).isEmpty();
    assertThat(refutedVerdict(loop("a[i] = c[0]; c[0] = i;"), copy)).containsExactly(Claim.VERDICT);
    assertThat(refutedVerdict(loop("c[0] = i; a[i] = c[0]; } { s = c[n - n];"), copy))
        .containsExactly(Claim.VERDICT);
  }

  @Test
  void trueClaims() {
    assertThat(refuted(RECURSION, UnaryOperator.identity())).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"FLOW", "ANTI", "OUTPUT"})
  void aMissingDependence(Dependence.Kind kind) {
    assertThat(
            refuted(
                RECURSION,
                claims ->
                    withFindings(
                        claims,
                        List.of(),
                        Forgery.findings(claims.analysis()).dependences().stream()
                            .filter(d -> d.kind() != kind)
                            .toList())))
        .containsExactly(Claim.DEPENDENCE);
  }

  /** The true answers, but for one kind. */
  private record Distorted(InstanceClaims truth, Claim wrong) implements InstanceClaims {
    @Override
    public boolean accepts(String word) {
      return truth.accepts(word) && (wrong != Claim.WORD || word.split("\\.", -1).length < 6);
    }

    @Override
    public int compare(String first, String second) {
      return wrong == Claim.ORDER ? truth.compare(second, first) : truth.compare(first, second);
    }

    @Override
    public Map<String, Long> valuesAt(String word) {
      Map<String, Long> values = new HashMap<>(truth.valuesAt(word));
      values.computeIfPresent("k", (name, k) -> wrong == Claim.BINDING ? Math.min(k, 1) : k);
      return values;
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"WORD", "ORDER", "BINDING"})
  void aWrongAutomatonOrBinding(Claim wrong) {
    assertThat(
            refuted(
                RECURSION,
                claims ->
                    new Claims(
                        claims.analysis(),
                        claims.analysed(),
                        new Distorted(claims.instances(), wrong),
                        List.of())))
        .containsExactly(wrong);
  }

  @ParameterizedTest
  @CsvSource({
    "ENTRY, k < 3",
    "LOOP_HEAD, j < 2",
    "LOOP_BODY, j > 0",
    "ASSIGNMENT, j != 2",
    "RETURN, a.length == 8"
  })
  void aWrongInvariant(Invariant.Position position, String condition) {
    String place =
        switch (position) {
          case ENTRY, RETURN -> RECURSION.substring(0, RECURSION.indexOf("\nstatic void work"));
          case ASSIGNMENT -> "j++";
          default -> "for (int j";
        };
    assertThat(
            refuted(
                RECURSION,
                claims -> {
                  SourceFile file = Internals.program(claims.analysis().codebase()).files().get(0);
                  Span span =
                      new Span(
                          file,
                          file.text().indexOf(place),
                          file.text().indexOf(place) + place.length());
                  return new Claims(
                      claims.analysis(),
                      claims.analysed(),
                      claims.instances(),
                      List.of(new Assertion(position, span, false, condition, condition, null)));
                }))
        .containsExactly(Claim.INVARIANT);
  }
}
