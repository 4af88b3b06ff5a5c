package instdep.cli.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.Tree;
import com.sun.source.util.TreeScanner;
import instdep.api.AnalysisOptions;
import instdep.api.CallsSite;
import instdep.api.Codebase;
import instdep.api.Input;
import instdep.api.Instdep;
import instdep.api.Need;
import instdep.api.Site;
import instdep.api.Verdict;
import instdep.cli.Run;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** Code that was not written for instdep, from source jars that the build fetches. */
class LibrariesTest {
  private static final Path LIBRARIES = Run.ROOT.resolve("target/libraries");
  private static final Set<Tree.Kind> LOOPS =
      Set.of(
          Tree.Kind.FOR_LOOP,
          Tree.Kind.ENHANCED_FOR_LOOP,
          Tree.Kind.WHILE_LOOP,
          Tree.Kind.DO_WHILE_LOOP);

  @Test
  void everyLoopThatJavacFindsInJamaHasAVerdict() throws IOException {
    Path jar = LIBRARIES.resolve("jama-1.0.3-sources.jar");
    List<String> loops = new ArrayList<>();
    for (Javac source : Javac.check(sources(jar, ".java"))) {
      new TreeScanner<Void, Void>() {
        @Override
        public Void scan(Tree tree, Void unused) {
          if (tree != null && LOOPS.contains(tree.getKind())) {
            loops.add(
                place(
                    source.unit().getSourceFile().getName(),
                    source.unit().getLineMap().getLineNumber(source.start(tree))));
          }
          return super.scan(tree, null);
        }
      }.scan(source.unit(), null);
    }
    Run run = Run.of(jar, "--format=json");
    assertThat(run.status()).as(run.err()).isZero();
    List<String> sites =
        run.json()
            .get("sites")
            .valueStream()
            .filter(site -> site.get("kind").asText().equals("loop") && site.hasNonNull("verdict"))
            .map(site -> place(site.get("file").asText(), site.get("line").asLong()))
            .toList();
    assertThat(loops).hasSizeGreaterThan(200);
    assertThat(sites).containsExactlyInAnyOrderElementsOf(loops);
  }

  @Test
  void theRecursiveCallsOfFastutilsSortsAreProved() throws IOException {
    Map<String, String> texts =
        sources(LIBRARIES.resolve("fastutil-core-8.5.18-sources.jar"), "/ints/IntArrays.java");
    Codebase code =
        Instdep.create()
            .read(
                texts.entrySet().stream()
                    .map(entry -> Input.ofText(entry.getKey(), entry.getValue()))
                    .toList());
    List<String> headers =
        List.of(
            "void quickSort(final int[] x, final int from, final int to) {",
            "void mergeSort(final int a[], final int from, final int to, int supp[]) {");
    List<Site> sites =
        code.analyze(
                AnalysisOptions.defaults()
                    .withMethods(
                        method -> headers.stream().anyMatch(method.range().text()::contains)))
            .sites();
    assertThat(sites)
        .filteredOn(
            site ->
                site instanceof CallsSite calls
                    && calls.first().targets().contains(site.method())
                    && calls.second().targets().contains(site.method()))
        .hasSize(2)
        .allSatisfy(
            site -> {
              assertThat(site.verdict())
                  .as("%s: %s", site, site.reason())
                  .isIn(Verdict.PARALLEL, Verdict.CONDITIONAL);
              assertThat(site.needs()).allMatch(need -> need.kind() == Need.Kind.DISTINCT);
            });
  }

  private static String place(String path, long line) {
    return path.substring(path.lastIndexOf('/') + 1) + ":" + line;
  }

  private static Map<String, String> sources(Path jar, String suffix) throws IOException {
    Map<String, String> texts = new TreeMap<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().endsWith(suffix)) {
          texts.put(
              entry.getName(),
              new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.ISO_8859_1));
        }
      }
    }
    return texts;
  }
}
