package instdep.frontend.effects;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.model.Expr;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.Vector;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What calls to the JDK expand into. */
class EffectsTest {
  private static final Effects EFFECTS = Effects.load(List.of());

  private static List<String> expand(Class<?> receiver, String name, Class<?>... parameters) {
    return JdkCall.of(receiver, name, parameters).expand(EFFECTS);
  }

  private static Operand operand(String name, Class<?> type, Class<?>... contents) {
    return new Operand(
        Transcript.variable(name, Transcript.type(type)),
        Arrays.stream(contents).map(Transcript::type).toList());
  }

  private static List<String> mapGetBeside(Class<?> constructed, int arguments) {
    JdkCall get = JdkCall.of(Map.class, "get", Object.class);
    return get.expand(
        EFFECTS, get.operands(), new Transcript().constructing(constructed, arguments));
  }

  @Test
  void arithmeticKeepsItsMeaning() {
    assertThat(expand(Math.class, "min", int.class, int.class)).containsExactly("return MIN(a, b)");
    assertThat(expand(Math.class, "abs", long.class)).containsExactly("return ABS(a)");
    assertThat(expand(Math.class, "sin", double.class)).containsExactly("return Math.sin(a)");
    assertThat(expand(Integer.class, "valueOf", int.class)).containsExactly("return Cast(a)");
    assertThat(expand(Integer.class, "valueOf", String.class))
        .containsExactly("return Integer.valueOf(a)");
  }

  @Test
  void whatLooksPureButIsNotTouchesTheWorld() {
    assertThat(expand(Math.class, "random")).contains("$world := Unknown(t0)");
    assertThat(expand(Integer.class, "getInteger", String.class)).contains("t0 = $world");
    assertThat(expand(Collections.class, "shuffle", List.class))
        .anyMatch(line -> line.startsWith("$world :="));
  }

  @Test
  void aMutableResultIsNeverAFunction() {
    assertThat(expand(String.class, "lines").get(0)).contains("opaque(this)");
  }

  @Test
  void arrayHelpersTouchExactSlices() {
    assertThat(
            expand(
                System.class,
                "arraycopy",
                Object.class,
                int.class,
                Object.class,
                int.class,
                int.class))
        .containsExactly("t0 = a[b:ADD(b, e)]", "c[d:ADD(d, e)] := t0");
    assertThat(expand(Arrays.class, "fill", int[].class, int.class, int.class, int.class))
        .containsExactly("a[b:c] := d");
    assertThat(expand(Arrays.class, "sort", int[].class, int.class, int.class))
        .allMatch(line -> line.contains("a[b:c]"))
        .last()
        .isEqualTo("a[b:c] := t2");
    assertThat(expand(Arrays.class, "copyOfRange", int[].class, int.class, int.class))
        .containsExactly(
            "t0 = new int[SUB(c, b)]",
            "t1 = a[b:c]",
            "t0[0:SUB(MIN(c, Length(a)), b)] := t1",
            "return t0");
  }

  @Test
  void anArrayClonesIntoANewOne() {
    Transcript out = new Transcript();
    EFFECTS
        .find(new LibraryMethod(List.of("java.lang.Object"), "clone", List.of(), false))
        .orElseThrow()
        .expand(List.of(operand("a", int[].class)), Transcript.type(int[].class), out);
    assertThat(out.lines()).containsExactly("t0 = a[*]", "t1 = new int[Length(a)]", "t1[*] := t0");
  }

  @Test
  void deepMethodsReadEveryDimension() {
    assertThat(
            JdkCall.of(Arrays.class, "deepHashCode", Object[].class)
                .expand(EFFECTS, List.of(operand("a", int[][].class)), new Transcript()))
        .containsExactly("t0 = a[*]", "t1 = t0[*]", "t2 = Unknown(a, t0, t1)", "return t2");
  }

  @Test
  void listCellsAreIndexed() {
    assertThat(expand(ArrayList.class, "get", int.class))
        .containsExactly("t0 = this.$state", "t1 = this[a]", "return t1");
    assertThat(expand(ArrayList.class, "set", int.class, Object.class))
        .containsExactly("t0 = this.$state", "t1 = this[a]", "this[a] := b", "return t1");
    assertThat(expand(List.class, "add", Object.class))
        .containsExactly(
            "t0 = this.$state", "this.$state := ADD(t0, 1)", "this[*] := a", "return true");
  }

  @Test
  void aViewMayAliasButIsNotTheSameValue() {
    assertThat(expand(List.class, "subList", int.class, int.class))
        .endsWith("t1 = Unknown(this, a, b, t0)", "return t1");
    assertThat(expand(Arrays.class, "asList", Object[].class))
        .containsExactly("t0 = Unknown(a)", "return t0");
  }

  @Test
  void anEntryLeadsBackToItsMap() {
    assertThat(expand(HashMap.class, "new"))
        .containsExactly("t0 = new java.util.Map$Entry", "t0.$source := this", "this[*] := t0");
    assertThat(expand(Map.Entry.class, "setValue", Object.class))
        .containsExactly("t0 = this.$source", "t1 = t0[*]", "t0[*] := a", "return t1");
  }

  @Test
  void keysAreCalledUnlessImmutable() {
    JdkCall get = JdkCall.of(HashMap.class, "get", Object.class);
    assertThat(get.expand(EFFECTS))
        .anyMatch(line -> line.endsWith("call hashCode(a)"))
        .anyMatch(line -> line.contains("call equals(a, "))
        .anyMatch(line -> line.contains("call compareTo(a, "));
    assertThat(expand(Map.class, "get", Object.class))
        .anyMatch(line -> line.contains("call compareTo(a, "));
    assertThat(
            get.expand(
                EFFECTS,
                List.of(operand("this", HashMap.class), operand("a", String.class)),
                new Transcript()))
        .noneMatch(line -> line.contains("call"));
  }

  @Test
  void aResultDependsOnTheHiddenCalls() {
    assertThat(expand(Objects.class, "hashCode", Object.class))
        .containsExactly(
            "t0 = new java.lang.Object",
            "repeat {",
            "t1 = call hashCode(a)",
            "t0.$carried := Unknown(t1)",
            "}",
            "t2 = t0.$carried",
            "t3 = Unknown(a, t2)",
            "return t3");
  }

  @Test
  void typeArgumentsTellWhetherElementsAreCalled() {
    JdkCall sort = JdkCall.of(Collections.class, "sort", List.class);
    assertThat(
            sort.expand(
                EFFECTS, List.of(operand("a", List.class, Integer.class)), new Transcript()))
        .noneMatch(line -> line.contains("call"));
    assertThat(sort.expand(EFFECTS)).anyMatch(line -> line.contains("call compareTo"));
  }

  @ParameterizedTest
  @CsvSource({
    "java.util.LinkedHashMap, 2, false",
    "java.util.LinkedHashMap, 3, true",
    "java.util.WeakHashMap, 0, true"
  })
  void aLookUpWritesWhereTheProgramMakesAMapThatItChanges(
      Class<?> map, int arguments, boolean writes) {
    assertThat(
            mapGetBeside(map, arguments).stream()
                .anyMatch(line -> line.startsWith("this.$state :=")))
        .isEqualTo(writes);
  }

  @Test
  void aSortedMapCallsItsComparator() {
    assertThat(mapGetBeside(TreeMap.class, 0)).noneMatch(line -> line.contains("call compare("));
    assertThat(mapGetBeside(TreeMap.class, 1)).anyMatch(line -> line.contains("call compare("));
  }

  @Test
  void anArgumentOfTheProgramsOwnClassMayRunAnything() {
    JdkCall copy = JdkCall.of(HashSet.class, "new", Collection.class);
    assertThat(copy.expand(EFFECTS)).noneMatch(line -> line.contains("opaque"));
    assertThat(copy.expand(EFFECTS, copy.operands(), new Transcript("java.util.Collection")))
        .anyMatch(line -> line.contains("opaque"));
    JdkCall print = JdkCall.of(PrintStream.class, "println", int.class);
    assertThat(print.expand(EFFECTS, print.operands(), new Transcript("java.io.OutputStream")))
        .anyMatch(line -> line.contains("opaque"));
  }

  @Test
  void onlySelfContainedMethodsHoldForSubclasses() {
    assertThat(
            EFFECTS
                .find(JdkCall.of(ArrayList.class, "get", int.class).method())
                .orElseThrow()
                .isInheritable())
        .isTrue();
    assertThat(
            EFFECTS
                .find(JdkCall.of(ArrayList.class, "contains", Object.class).method())
                .orElseThrow()
                .isInheritable())
        .isFalse();
    assertThat(
            EFFECTS
                .find(JdkCall.of(List.class, "get", int.class).method())
                .orElseThrow()
                .isInheritable())
        .isFalse();
  }

  @Test
  void aPipelineRunsAsOneLoopAtItsEnd() {
    Transcript out = new Transcript();
    Operand stream = call(out, "range", Operand.of(Expr.Int.of(2)), operand("n", int.class));
    stream = call(out, "filter", stream, operand("p", IntPredicate.class));
    assertThat(out.lines()).noneMatch(line -> line.contains("call"));
    call(out, "forEach", stream, operand("f", IntConsumer.class));
    assertThat(String.join(" ", out.lines()))
        .containsPattern(
            "each (t\\d+) in 2:n \\{ (t\\d+) = call test\\(p, \\1\\) .*when \\2 \\{ t\\d+ = call accept\\(f, \\1\\)");
    call(out, "anyMatch", stream, operand("q", IntPredicate.class));
    assertThat(out.lines()).anyMatch(line -> line.matches("some t\\d+ in 2:n \\{"));
    call(out, "sum", operand("elsewhere", IntStream.class));
    assertThat(out.lines()).anyMatch(line -> line.contains("opaque(elsewhere)"));
  }

  private static Operand call(Transcript out, String name, Operand... operands) {
    Method method =
        Arrays.stream(IntStream.class.getMethods())
            .filter(m -> m.getName().equals(name))
            .findFirst()
            .orElseThrow();
    return Operand.of(
        EFFECTS
            .find(new JdkCall(IntStream.class, method).method())
            .orElseThrow()
            .expand(List.of(operands), Transcript.type(method.getReturnType()), out));
  }

  @Test
  void synchronizedClassesLock() {
    assertThat(expand(Vector.class, "get", int.class)).startsWith("lock this");
  }

  @Test
  void callbacksAndMissingEntriesAreTold() {
    assertThat(
            EFFECTS
                .find(JdkCall.of(Comparator.class, "compare", Object.class, Object.class).method())
                .orElseThrow()
                .isCallback())
        .isTrue();
    assertThat(
            EFFECTS.find(JdkCall.of(String.class, "hashCode").method()).orElseThrow().isCallback())
        .isFalse();
    assertThat(EFFECTS.find(JdkCall.of(Thread.class, "start").method())).isEmpty();
    assertThat(EFFECTS.find(JdkCall.of(Thread.class, "new").method())).isEmpty();
  }
}
