package instdep.api;

import static org.assertj.core.api.Assertions.assertThat;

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
}
