package instdep.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sources that declare classes of the JDK itself. */
class JdkSourcesTest {
  @ParameterizedTest
  @CsvSource({"System, PARALLEL", "ProcessImpl, UNKNOWN"})
  void noLoopStartsAClassThatTheJvmHasInitialized(String name, Verdict verdict) {
    String library =
        "package java.lang; public class %s { static { load(); } static native void load();"
            + " public static int twice(int x) { return 2 * x; } }";
    String user =
        "class User { void f(int[] a) { for (int i = 0; i < a.length; i++) a[i] = %s.twice(i); } }";
    Codebase code =
        Instdep.create()
            .read(
                Input.ofText(name + ".java", library.formatted(name)),
                Input.ofText("User.java", user.formatted(name)));
    assertThat(code.analyze().sites()).extracting(Site::verdict).containsExactly(verdict);
  }

  @ParameterizedTest
  @CsvSource({"public, PARALLEL", "'', UNKNOWN"})
  void aPublicMethodOfABoxKeepsItsEntry(String access, Verdict verdict) {
    String text =
        "package java.lang; class Cpu { static native int count(int x); } public final class Integer {"
            + " %s static int bitCount(int x) { return Cpu.count(x); }"
            + " static void f(int[] a) { for (int i = 0; i < a.length; i++) a[i] = bitCount(i); } }";
    Codebase code = Instdep.create().read(Input.ofText("Integer.java", text.formatted(access)));
    assertThat(code.analyze().sites()).extracting(Site::verdict).containsExactly(verdict);
  }

  /** The one loop of a user's class, beside sources of the JDK. */
  private static Site loop(String body, Input... library) {
    String user = "import java.util.*; public class User { static int n; %s }".formatted(body);
    Input[] all = Arrays.copyOf(library, library.length + 1);
    all[library.length] = Input.ofText("User.java", user);
    return Instdep.create().read(all).analyze().sites().stream()
        .filter(site -> site.method().toString().startsWith("User"))
        .findFirst()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "fill(a, i, i + 1, i); PARALLEL",
        "fill(a, i, a.length, i); SEQUENTIAL",
        "asList(a); UNKNOWN"
      })
  void aStaticHelperKeepsItsEntryUnlessItMakesAView(String call, Verdict verdict) {
    Input arrays =
        Input.ofText(
            "Arrays.java",
            """
            package java.util;
            public class Arrays {
              static native void intrinsic();
              public static void fill(Object[] a, int from, int to, Object x) { intrinsic(); }
              public static List<Object> asList(Object[] a) { intrinsic(); return null; }
            }
            """);
    String body = "public void f(Object[] a) { for (int i = 0; i < a.length; i++) Arrays.%s; }";
    assertThat(loop(body.formatted(call), arrays).verdict()).isEqualTo(verdict);
  }

  /** Collections that all end in native code, and one that counts its queries. */
  private static Input collections() {
    String version =
        """
        class C%d implements Collection<Object> {
          public Iterator<Object> iterator() { Os.ask(); return null; }
          public int size() { return Os.ask(); }
          public boolean add(Object x) { return Os.ask() > 0; }
        }
        """;
    return Input.ofText(
        "Collection.java",
        """
        package java.util;
        public interface Collection<E> extends Iterable<E> {
          Iterator<E> iterator();
          int size();
          boolean add(E x);
          class Counting extends C0 { int asked; public int size() { return asked = 2 * asked + 1; } }
        }
        class Os { static native int ask(); }
        """
            + IntStream.range(0, 10).mapToObj(version::formatted).collect(Collectors.joining()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "for (int i = 0; i < a.length; i++) a[i] = c.size(); # CONDITIONAL # Collection.size",
        "for (Object x : c) if (x == null) n++;              # CONDITIONAL # Collection.iterator",
        "for (int i = 0; i < a.length; i++) c.add(a);        # UNKNOWN     # ''",
        "for (Object x : c) c.add(x);                        # UNKNOWN     # ''",
        "c = new Collection.Counting(); for (int i = 0; i < a.length; i++) a[i] = c.size(); # SEQUENTIAL # ''"
      })
  void aQueryOfAnUnknownCollectionIsACallback(String code, Verdict verdict, String callback) {
    Site site =
        loop("public void f(int[] a, Collection<Object> c) { " + code + " }", collections());
    assertThat(site.verdict()).as(site.reason()).isEqualTo(verdict);
    assertThat(site.needs().toString()).contains(callback);
  }
}
