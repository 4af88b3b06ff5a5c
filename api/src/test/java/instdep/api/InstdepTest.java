package instdep.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import instdep.api.internal.Internals;
import java.lang.ref.WeakReference;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The facade, as a program that uses it sees it. */
class InstdepTest {
  private static final Path ROOT = Path.of(System.getProperty("instdep.root"));
  private static final Path SOURCES = ROOT.resolve("api/src/main/java/instdep/api");

  private static Codebase read(String members) {
    return Instdep.create().read(Input.ofText("A.java", "class A {\n" + members + "\n}"));
  }

  private static Codebase example(String name) {
    return Instdep.create().read(Input.of(ROOT.resolve("examples/" + name + ".java")));
  }

  @Test
  void aDependenceHasPositionsAForkAndAWitness() {
    Analysis analysis =
        read("void f(int[] a) {\n  for (int i = 1; i < a.length; i++)\n    a[i] = a[i - 1];\n}")
            .analyze();
    LoopSite loop = (LoopSite) analysis.sites().get(0);
    assertThat(loop).hasToString("A.java:3:3: loop in A.f: sequential");
    assertThat(loop.form()).isEqualTo(LoopSite.Form.FOR);
    Dependence flow = loop.dependences().get(0);
    assertThat(flow)
        .hasToString("flow a[i] -> a[i - 1]")
        .isSameAs(analysis.dependences().get(flow.id()));
    SourceRange read = flow.sink().range();
    assertThat(read.file().text().substring(read.start(), read.end())).isEqualTo("a[i - 1]");
    assertThat(List.of(read.line(), read.column(), read.endLine(), read.endColumn()))
        .containsExactly(4, 12, 4, 20);
    assertThat(flow.fork().isLoopCarried()).isTrue();
    assertThat(flow.fork().first()).isEqualTo(loop.position());
    assertThat(flow.witness().orElseThrow().address()).matches("a\\[\\d+\\]");
    assertThat(flow.relation().sink()).isNotEmpty();
  }

  @Test
  void needsCarryTheirDetails() {
    List<Need> needs = example("Queens").analyze().sites().get(0).needs();
    assertThat(needs)
        .hasSize(2)
        .anySatisfy(
            need ->
                assertThat(need)
                    .isInstanceOfSatisfying(
                        Need.Reduction.class,
                        sum -> {
                          assertThat(sum.operator()).isEqualTo(Need.Reduction.Operator.SUM);
                          assertThat(sum.field().orElseThrow()).hasToString("Queens.solutions");
                          assertThat(sum.changesRounding()).isFalse();
                        }))
        .anySatisfy(
            need ->
                assertThat(need)
                    .isInstanceOfSatisfying(
                        Need.Privatize.class,
                        copy -> {
                          assertThat(copy.isArray()).isTrue();
                          assertThat(copy.accesses())
                              .extracting(SourceRange::text)
                              .contains("board[j]", "board[k]");
                        }));
  }

  @Test
  void aCallsSiteNamesItsCallsInOrder() {
    Codebase code = example("Integrate");
    CallsSite site = (CallsSite) code.analyze().sites().get(0);
    assertThat(site.first().range().text()).isEqualTo("area(a, mid, tolerance / 2)");
    assertThat(site.second().targets()).isEqualTo(code.methods("Integrate.area"));
    assertThat(site.isRecursive()).isTrue();
  }

  @Test
  void badInputIsADiagnosticAndABadRequestAnException() {
    Codebase code =
        Instdep.create()
            .read(
                Input.ofText("Bad.java", "class Bad {"),
                Input.ofText("Good.java", "class Good { void f() {} }"));
    assertThat(code.hasErrors()).isTrue();
    assertThat(code.diagnostics()).extracting(Diagnostic::file).containsExactly("Bad.java");
    assertThat(code.files()).extracting(SourceText::path).containsExactly("Good.java");
    assertThatThrownBy(() -> code.withEntries(List.of("Good.g")))
        .isInstanceOf(InstdepException.class)
        .hasMessage("the sources have no method Good.g");
  }

  @Test
  void deepSourceNeedsNoDeepStackOfTheCaller() throws Exception {
    String members =
        "int f(int[] a, int x) {\n"
            + "if (x == 1) x = 2; else ".repeat(400)
            + "for (int i = 0; i < x; i++) a[i] = 0;\nreturn x; }";
    CompletableFuture<List<Site>> sites =
        CompletableFuture.supplyAsync(
            () -> read(members).analyze().sites(),
            work -> new Thread(null, work, "shallow", 160 << 10).start());
    assertThat(sites.get()).extracting(Site::verdict).containsExactly(Verdict.PARALLEL);
  }

  @Test
  void threadsThatShareACodebaseGetTheSameAnswers() {
    Codebase code = example("Queens");
    Supplier<String> answers =
        () ->
            code.analyze().sites().stream()
                .map(
                    site ->
                        site
                            + site.reason()
                            + site.dependences().parallelStream()
                                .map(d -> d.relation().constraint())
                                .toList())
                .toList()
                .toString();
    List<CompletableFuture<String>> runs =
        IntStream.range(0, 4)
            .mapToObj(i -> CompletableFuture.supplyAsync(answers, work -> new Thread(work).start()))
            .toList();
    assertThat(runs).extracting(CompletableFuture::join).containsOnly(answers.get());
  }

  @Test
  void theInterfaceShowsNothingInternalOrMutableAndCanGrow() throws Exception {
    List<Class<?>> types = new ArrayList<>();
    for (String file : SOURCES.toFile().list((directory, name) -> name.matches("\\w+\\.java"))) {
      types.addAll(
          List.of(Class.forName("instdep.api." + file.replace(".java", "")).getNestMembers()));
    }
    types.removeIf(
        type ->
            !Modifier.isPublic(type.getModifiers())
                || !Modifier.isPublic(type.getNestHost().getModifiers()));
    assertThat(types)
        .contains(Instdep.class, Need.Tree.class)
        .allSatisfy(
            type -> {
              assertThat(type.isRecord() || type.isSealed()).as("%s cannot grow", type).isFalse();
              assertThat(type.getFields()).allMatch(java.lang.reflect.Field::isEnumConstant);
              Stream<String> signatures =
                  Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getConstructors()))
                      .map(member -> member.toGenericString());
              assertThat(signatures)
                  .allSatisfy(
                      signature ->
                          assertThat(signature)
                              .doesNotContainPattern(
                                  "instdep\\.(?!api\\.[A-Z])|\\b(dk|com|org)\\."));
            });
  }

  @Test
  void listsThatAreElementsMustNotBeViewsOfOne() {
    Site loop =
        read("""
            void f(java.util.List<java.util.List<Integer>> rows) {
              for (java.util.List<Integer> row : rows) row.set(1, row.get(0) + 1);
            }""")
            .analyze()
            .sites()
            .get(0);
    assertThat(loop.needs())
        .singleElement()
        .extracting(Need::text)
        .asString()
        .contains("rows are all different objects", "no two are views of one collection");
  }

  /** Only counting shows that steps of 3 and 5 never lead to 7, so every test has had its turn. */
  private static WeakReference<Object> analyseAndDrop() {
    Codebase codebase =
        read(
            """
            private static void walk(int[] a, int k, int d) {
              a[k] = d;
              if (d > 0) { if (d % 2 == 0) walk(a, k + 3, d - 1); else walk(a, k + 5, d - 1); }
            }
            private static void mark(int[] a, int n) { for (int i = 0; i < n; i++) a[7] = a[7] * 3 + i; }
            static void run(int[] a, int d) { walk(a, 0, d); mark(a, d); }""");
    assertThat(codebase.analyze().sites())
        .extracting(Site::verdict)
        .containsExactly(Verdict.SEQUENTIAL, Verdict.PARALLEL);
    // Every position, and so every part of the model and of the findings, holds the file.
    return new WeakReference<>(Internals.program(codebase).files().get(0));
  }

  @Test
  void nothingOfAnAnalysisOutlivesIt() {
    List<WeakReference<Object>> files = Stream.generate(() -> analyseAndDrop()).limit(3).toList();
    for (int i = 0; i < 5 && files.stream().anyMatch(file -> file.get() != null); i++) {
      System.gc();
    }
    assertThat(files).allMatch(file -> file.get() == null);
  }
}
