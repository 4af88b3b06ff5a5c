package instdep.cli.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.api.Codebase;
import instdep.api.Input;
import instdep.api.Instdep;
import instdep.api.Need;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** No verdict hangs on a name or a spelling: rewritten cases get the verdicts of the originals. */
class MetamorphicTest {
  private static final Map<String, Javac> ORIGINALS = new LinkedHashMap<>();
  private static final Map<String, List<String>> VERDICTS = new ConcurrentHashMap<>();

  @BeforeAll
  static void readCases() throws IOException {
    Map<String, String> texts = new LinkedHashMap<>();
    // A package for each lets javac take them all at once.
    Case.all().forEach(c -> texts.put(c.toString(), "package p" + texts.size() + "; " + c.text()));
    Iterator<Javac> units = Javac.check(texts).iterator();
    texts.keySet().forEach(name -> ORIGINALS.put(name, units.next()));
    texts.entrySet().parallelStream()
        .forEach(entry -> VERDICTS.put(entry.getKey(), verdicts(entry.getKey(), entry.getValue())));
  }

  static Stream<Arguments> rewrites() {
    return Stream.of(
        rewrite(
            "for to while",
            ForToWhile::new,
            "{ int i = 1; while (i < n) { a[i - 1] = 0; i++; } } }"),
        rewrite(
            "renamed",
            Rename::new,
            "for (int q997 = 1; q997 < q998; q997++) q999[q997 - 1] = 0; }"),
        rewrite(
            "mirrored comparisons",
            MirrorComparisons::new,
            "for (int i = 1; n > i; i++) a[i - 1] = 0; }"),
        rewrite("into a local", Extract::local, "int part0 = n + 1; a[part0] = 0;"),
        rewrite(
            "into a helper", Extract::helper, "private static int part0(int n) { return n + 1; }"));
  }

  private static Arguments rewrite(String name, Function<Javac, Rewrite> rewrite, String sample) {
    return Arguments.of(Named.of(name, rewrite), sample);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("rewrites")
  void rewritesAsItSays(Function<Javac, Rewrite> rewrite, String sample) throws IOException {
    String text =
        "class A { void f(int[] a, int n) { a[n + 1] = 0; for (int i = 1; i < n; i++) a[i - 1] = 0; } }";
    assertThat(rewrite.apply(Javac.check(Map.of("A.java", text)).get(0)).apply()).contains(sample);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("rewrites")
  void keepsTheVerdicts(Function<Javac, Rewrite> rewrite) throws IOException {
    Map<String, String> changed = new LinkedHashMap<>();
    ORIGINALS.forEach(
        (name, original) -> {
          String text = rewrite.apply(original).apply();
          if (!text.equals(original.text())) {
            changed.put(name, text);
          }
        });
    assertThat(changed).hasSizeGreaterThan(ORIGINALS.size() / 2);
    Javac.check(changed);
    List<String> differences =
        changed.entrySet().parallelStream()
            .flatMap(
                entry -> {
                  List<String> before = VERDICTS.get(entry.getKey());
                  List<String> after = verdicts(entry.getKey(), entry.getValue());
                  return before.equals(after)
                      ? Stream.empty()
                      : Stream.of(
                          "\n"
                              + entry.getKey()
                              + ": "
                              + without(before, after)
                              + " became "
                              + without(after, before));
                })
            .toList();
    assertThat(differences).isEmpty();
  }

  private static List<String> without(List<String> these, List<String> those) {
    return these.stream().filter(item -> !those.contains(item)).toList();
  }

  private static List<String> verdicts(String name, String text) {
    Codebase codebase = Instdep.create().read(Input.ofText(name, text));
    assertThat(codebase.hasErrors()).as(name).isFalse();
    return codebase.analyze().sites().stream()
        .map(
            site ->
                site.position().line()
                    + " "
                    + site.kind()
                    + " "
                    + site.verdict()
                    + " "
                    + site.needs().stream().map(Need::kind).distinct().sorted().toList())
        .sorted()
        .toList();
  }
}
