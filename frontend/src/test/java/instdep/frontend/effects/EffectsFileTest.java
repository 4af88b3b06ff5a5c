package instdep.frontend.effects;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import instdep.model.Type;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Effects files of users. */
class EffectsFileTest {
  @TempDir Path directory;

  private Effects load(String text) throws IOException {
    return Effects.load(List.of(Files.writeString(directory.resolve("my.effects"), text)));
  }

  private static List<String> expandSin(Effects effects) {
    return JdkCall.of(Math.class, "sin", double.class).expand(effects);
  }

  @Test
  void addsAClassAndMayUseTheBundledDefinitions() throws IOException {
    Effects effects =
        load(
            "effects 1\nclass java.lang.Thread\n  join(millis):\n    append(this, millis)  # comment\n    output()\n");
    assertThat(JdkCall.of(Thread.class, "join", long.class).expand(effects))
        .contains("this[*] := a", "t1 = $world");
  }

  @Test
  void aFileMayUseNamesThatTheFormatHasTakenSince() throws IOException {
    Effects effects =
        load(
            """
            effects 1
            define invoke(defer): return defer
            define mapped(each): some = each; return invoke(some)
            define yield(x): nothing
            class java.lang.Math
              sin(another): yield(another); return mapped(another)
            """);
    assertThat(expandSin(effects)).containsExactly("return a");
  }

  @Test
  void takesPrecedence() throws IOException {
    Effects effects = load("effects 1\nclass java.lang.Math\n  sin(x): return x\n");
    assertThat(expandSin(effects)).containsExactly("return a");
    assertThat(JdkCall.of(Math.class, "cos", double.class).expand(effects))
        .containsExactly("return Math.cos(a)");
  }

  @Test
  void mayComeFromWindows() throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("w.effects"),
            "effects 1\r\nimmutable class a.Money\r\n\t*: pure\r\n",
            UTF_16);
    assertThat(Effects.load(List.of(file)).isImmutable(new Type.Named("a.Money"))).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"read x[0]", "read this.state", "repeat { lock x }"})
  void anEntryThatDoesNotFitIsOpaque(String steps) throws IOException {
    assertThat(expandSin(load("effects 1\nclass java.lang.Math\n  sin(x): " + steps)))
        .anyMatch(line -> line.contains("opaque(a)") && line.endsWith("my.effects:3 does not fit"));
  }

  @Test
  void definitionsCannotGrowWithoutBound() throws IOException {
    StringBuilder text = new StringBuilder("effects 1\ndefine d0(): nothing\n");
    for (int i = 1; i <= 60; i++) {
      text.append("define d%d(): d%d(); d%<d()\n".formatted(i, i - 1));
    }
    assertThat(expandSin(load(text + "class java.lang.Math\n  sin(x): d60()")).get(0))
        .endsWith("does not fit");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      ""                                          | 1:1: an effects file starts with the line 'effects 1'
      effects 2                                   | 1:1: the format's version is 2, but this instdep reads version 1
      effects 1/f(x): pure                        | 2:1: expected 'class' or 'define' (entries are indented), found 'f'
      effects 1/class A B                         | 2:9: expected the end of the entry, found 'B'
      effects 1/class A/ f(x) pure                | 3:7: expected ':', found 'pure'
      effects 1/class A/ f(x):                    | 3:7: expected a statement, such as 'nothing', found the end of the entry
      effects 1/class A/ f(x): read y[0]          | 3:13: unknown name 'y'
      effects 1/class A/ f(x), g(y): return x     | 3:21: unknown name 'x'
      effects 1/class A/ f(x): read x             | 3:13: expected a place, such as x.state, a[i], a[*] or world
      effects 1/class A/ f(x): read x.size        | 3:15: expected 'state', 'source' or a call, found 'size'
      effects 1/class A/ f(x): hash(x, x)         | 3:8: 'hash' takes 1 argument
      effects 1/class A/ f(x): maybe { return x } | 3:16: 'return' cannot stand in 'repeat', 'maybe' or 'when'
      effects 1/class A/ f(x): repeat { nothing   | 3:24: expected '}', found the end of the entry
      effects 1/class A/ f(x): return x % 2       | 3:17: unexpected character '%'
      effects 1/define f(x): f(x)                 | 2:14: 'f' is not defined above
      effects 1/define f(): pure/define f(): pure | 3:8: 'f' is already defined
      effects 1/define length(x): nothing         | 2:8: 'length' is already defined
      effects 1/class A/ f(x): return defer g(x)  | 3:21: 'g' is not defined above
      effects 1/class A/ f(x): each x in x { }    | 3:13: 'x' already has a value
      """)
  void aFaultIsNamedWithItsPosition(String text, String message) {
    assertThatThrownBy(() -> load(text.replace('/', '\n')))
        .hasMessageEndingWith("my.effects:" + message);
  }

  @Test
  void aMissingFileIsNamed() {
    assertThatThrownBy(() -> Effects.load(List.of(Path.of("absent.effects"))))
        .hasMessage("absent.effects: no such file");
  }
}
