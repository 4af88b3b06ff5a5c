package instdep.tracer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import instdep.model.SourceFile;
import instdep.testkit.random.RandomProgram;
import instdep.tracer.instrument.CompileException;
import instdep.tracer.instrument.Instrumented;
import instdep.tracer.run.Conflict;
import instdep.tracer.run.Ending;
import instdep.tracer.run.Execution;
import instdep.tracer.run.Limits;
import instdep.tracer.run.Observer;
import instdep.tracer.run.ProbePoint;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Probes leave a program's behaviour alone, and show each conflict at its fork. */
class InstrumenterTest {
  private static SourceFile program(String members, String main) {
    return new SourceFile(
        "P.java",
        "import java.util.*; class P { "
            + members
            + "\npublic static void main(String[] args) throws Exception { int[] a = args.length > 0 ? null : new int[600]; "
            + main
            + " } }");
  }

  private static Execution.Outcome run(
      String members, String main, Observer observer, Limits limits) {
    return Instrumented.of(Trials.JAVAC, List.of(program(members, main)))
        .run("P", List.of(), List.of(observer), limits);
  }

  @Test
  void programsPrintTheSameWithProbes() throws IOException {
    List<SourceFile> files = new ArrayList<>();
    for (Path path : Trials.sources("tracer/src/test/resources/programs")) {
      files.add(new SourceFile(path.toString(), Files.readString(path)));
    }
    LongStream.range(0, 20)
        .mapToObj(RandomProgram::of)
        .forEach(program -> files.add(new SourceFile(program.fileName(), program.source())));
    ClassLoader plain = Trials.JAVAC.compile(files);
    Instrumented probed = Instrumented.of(Trials.JAVAC, files);
    assertThat(probed.mainClasses()).hasSameSizeAs(files);
    for (String name : probed.mainClasses()) {
      ByteArrayOutputStream expected = new ByteArrayOutputStream();
      ByteArrayOutputStream actual = new ByteArrayOutputStream();
      Trials.printingTo(expected, () -> runPlain(plain, name));
      Trials.printingTo(actual, () -> probed.run(name, List.of(), List.of(), Trials.LIMITS));
      assertThat(actual.toString()).as(name).isNotEmpty().isEqualTo(expected.toString());
    }
  }

  @Test
  void valuesOfClassesThatAFileCannotNameGetProbes() {
    SourceFile library =
        new SourceFile(
            "Open.java",
            """
            package lib;
            class Base { int n = 1; }
            public class Open extends Base {
              public static Base kept;
              public static Base make() { return new Open(); }
              public static int take(Base b) { return b.n++; }
            }
            """);
    SourceFile user =
        program(
            "static lib.Open open = new lib.Open();",
            """
            lib.Open.kept = open;
            System.out.print(lib.Open.take(open) + " " + lib.Open.take(lib.Open.make()));
            System.out.print(" " + lib.Open.take(a.length > 0 ? lib.Open.kept : open));
            """);
    Instrumented probed = Instrumented.of(Trials.JAVAC, List.of(library, user));
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    Trials.printingTo(output, () -> probed.run("P", List.of(), List.of(), Trials.LIMITS));
    assertThat(output.toString()).isEqualTo("1 1 2");
  }

  private static Object runPlain(ClassLoader loader, String name) {
    try {
      return loader
          .loadClass(name)
          .getMethod("main", String[].class)
          .invoke(null, (Object) new String[0]);
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(name, e);
    }
  }

  /** Each row gives the conflicts as {@code fork kind}, where a fork is a loop or two calls. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      '' | for (int i = 0; i < 3; i++) a[i] = a[i] + 1; | ''
      '' | for (int i = 0; i < 3; i++) a[i + 1] = a[i]; | for FLOW
      '' | int[] b = a; int i = 0; while (i < 3) b[i] = a[++i]; | while ANTI
      '' | for (int i = 0; i < 2; i++) { int[] own = {0}; own[0]++; } | ''
      '' | int i = 0; do { for (int j = 0; j < 2; j++) a[j] = 1; } while (++i < 2); | do OUTPUT
      '' | for (int i = 0; i < 2; i++) Arrays.fill(a, 256 * i, 256 * i + 256, 1); | ''
      '' | for (int i = 0; i < 2; i++) if (i == 0) Arrays.fill(a, 1); else Math.abs(a[300]); | for FLOW
      '' | for (int i = 0; i < 2; i++) System.arraycopy(a, 2 * i, a, 2 * i + 1, 2); | for FLOW
      '' | var l = new ArrayList<>(List.of(1, 2, 3)); var v = l.subList(1, 3); for (int i = 0; i < 2; i++) l.set(i, v.get(i)); | for ANTI
      '' | var r = new Random(); for (int i = 0; i < 2; i++) r.nextInt(); | for OUTPUT
      static void f(int[] a) { a[0] = 1; } static void g(int[] a) { a[0] = 2; } static void h(int[] a) { int x = a[0]; } | f(a); g(a); h(a); | f-g OUTPUT, f-h FLOW, g-h FLOW
      static void f(int[] a) { a[0] = 1; throw new Error(); } static void g(int[] a) { a[0] = 2; } | try { f(a); } catch (Error e) { g(a); } | f-g OUTPUT
      static class T { static int[] t = new int[1]; static { t[0] = 1; } } | for (int i = 0; i < 2; i++) a[i] = T.t[0]; | ''
      static int s; static class T { static int t = s++; } | for (int i = 0; i < 2; i++) a[i] = T.t + s; | for FLOW
      """)
  void attributesConflictsToForks(String members, String main, String expected) {
    Set<String> seen = new TreeSet<>();
    run(
        members,
        main,
        new Observer() {
          @Override
          public void conflict(Conflict conflict) {
            if (conflict.isCarried()) {
              seen.add(
                  conflict.fork().point().span().text().split(" ", 2)[0] + " " + conflict.kind());
            } else if (conflict.source().call() != null && conflict.sink().call() != null) {
              seen.add(
                  conflict.source().call().name()
                      + "-"
                      + conflict.sink().call().name()
                      + " "
                      + conflict.kind());
            }
          }
        },
        Trials.LIMITS);
    assertThat(String.join(", ", seen)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a[600] = 1; | THREW | ArrayIndexOutOfBoundsException: Index 600 out of bounds for length 600 at P.java:2
      try { System.exit(3); } catch (Throwable t) { a[600] = 1; } | EXITED | exit(3)
      while (true) try { a[0]++; } catch (Throwable t) {} | ACCESS_LIMIT | 1000 accesses
      main(new String[1]); | OUT_OF_SPACE | nested more than
      """)
  void tellsHowTheRunEnded(String main, Ending.Kind kind, String text) {
    Ending ending =
        run("", main, new Observer() {}, new Limits(Duration.ofMinutes(5), 1000)).ending();
    assertThat(ending.kind()).isEqualTo(kind);
    assertThat(ending.text()).contains(text);
  }

  @ParameterizedTest
  @CsvSource({"while (true) {}", "Thread.sleep(Long.MAX_VALUE);"})
  void stopsAProgramThatNeverEnds(String main) {
    assertThat(
            run("", main, new Observer() {}, new Limits(Duration.ofMillis(100), 1000))
                .ending()
                .kind())
        .isEqualTo(Ending.Kind.TIMEOUT);
  }

  @Test
  void saysWhatItCannotSee() {
    Execution.Outcome outcome =
        run(
            "",
            "java.nio.IntBuffer.wrap(a).put(1); Thread t = new Thread(() -> a[0]++); t.start(); t.join();",
            new Observer() {},
            Trials.LIMITS);
    assertThat(outcome.unseen()).extracting(ProbePoint::name).contains("wrap", "put");
    assertThat(outcome.otherThreads()).isTrue();
  }

  @Test
  void workOnOneCellDoesNotGrowWithItsHistory() {
    long[] conflicts = {0};
    run(
        "static void f(int[] a) { a[0]++; }",
        "for (int i = 0; i < 5000; i++) f(a);",
        new Observer() {
          @Override
          public void conflict(Conflict conflict) {
            conflicts[0]++;
          }
        },
        Trials.LIMITS);
    assertThat(conflicts[0]).isBetween(5000L, 6 * 5000L);
  }

  @Test
  void namesTheErrorInSourcesThatDoNotCompile() {
    assertThatThrownBy(() -> run("", "missing();", new Observer() {}, Trials.LIMITS))
        .isInstanceOf(CompileException.class)
        .hasMessageStartingWith("P.java:2:")
        .hasMessageContaining("missing()");
  }
}
