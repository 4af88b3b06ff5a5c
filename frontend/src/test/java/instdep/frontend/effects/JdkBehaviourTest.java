package instdep.frontend.effects;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the JDK's methods, and fails on an access or a callback that their entries leave out. */
class JdkBehaviourTest {
  private static final Effects EFFECTS = Effects.load(List.of());

  /** The names of the methods that have run in the subclasses below. */
  private static final List<String> CALLED = new ArrayList<>();

  @Test
  void callsDoNoMoreThanTheirEntriesSay() {
    Map<String, String> faults = new TreeMap<>();
    Set<String> checked = new HashSet<>();
    int walks = Integer.getInteger("instdep.walks", 2500);
    for (int seed = 0; seed < walks; seed++) {
      JdkWalk walk = new JdkWalk(seed, false);
      String steps = "seed " + seed + ": " + walk.history;
      walk.faults.forEach(fault -> faults.putIfAbsent(fault, steps));
      checked.addAll(walk.checked);
      if (walk.hasNumbers()) {
        List<String> scrambled = new JdkWalk(seed, true).results;
        if (!scrambled.equals(walk.results)
            && new JdkWalk(seed, false).results.equals(walk.results)) {
          walk.results.stream()
              .filter(line -> !scrambled.contains(line))
              .limit(1)
              .forEach(fault -> faults.putIfAbsent(fault, steps));
        }
      }
    }
    List<String> others =
        Catalog.JDK.sections().stream()
            .flatMap(section -> section.entries().stream())
            .map(Entry::origin)
            .filter(origin -> !checked.contains(origin))
            .toList();
    System.out.printf("%d entries held in %d walks; not %s%n", checked.size(), walks, others);
    assertThat(faults).isEmpty();
    assertThat(checked).hasSizeGreaterThan(2 * others.size());
  }

  @Test
  void inheritableEntriesCallNoOverrideThatTheyDoNotName(@TempDir Path directory) throws Exception {
    List<Class<?>> bases =
        Catalog.JDK.sections().stream()
            .filter(section -> section.is(Section.Modifier.INHERITABLE))
            .flatMap(section -> section.classes().stream())
            .distinct()
            .<Class<?>>flatMap(name -> Transcript.find(name).stream())
            .filter(type -> !Modifier.isAbstract(type.getModifiers()))
            .toList();
    Path source =
        Files.writeString(
            directory.resolve("Heirs.java"),
            bases.stream()
                .map(JdkBehaviourTest::heir)
                .collect(
                    Collectors.joining(
                        "",
                        "@SuppressWarnings({\"deprecation\", \"unchecked\"})\n"
                            + "public class Heirs { public static java.util.List<String> log;\n",
                        "}")));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", source.toString()))
        .isZero();
    Set<String> faults = new TreeSet<>();
    int checked = 0;
    try (URLClassLoader loader = new URLClassLoader(new URL[] {directory.toUri().toURL()})) {
      loader.loadClass("Heirs").getField("log").set(null, CALLED);
      for (Class<?> base : bases) {
        for (JdkCall call : JdkCall.all(base)) {
          checked += check(call, loader.loadClass("Heirs$" + base.getSimpleName()), faults) ? 1 : 0;
        }
      }
    }
    assertThat(faults).isEmpty();
    assertThat(checked).isGreaterThan(400);
  }

  /** A subclass with all the constructors, which records each call of a public method. */
  private static String heir(Class<?> base) {
    StringBuilder text =
        new StringBuilder(
            "public static class %s extends %s {\n"
                .formatted(base.getSimpleName(), base.getName()));
    for (Constructor<?> constructor : base.getConstructors()) {
      text.append(
          "public %s%s { super(%s); }\n"
              .formatted(base.getSimpleName(), header(constructor), names(constructor)));
    }
    for (Method method : base.getMethods()) {
      if ((method.getModifiers() & (Modifier.FINAL | Modifier.STATIC)) == 0
          && !method.isBridge()
          && !method.getName().equals("clone")) {
        text.append(
            "public %s %s%s { log.add(\"%2$s\"); %s super.%2$s(%s); }\n"
                .formatted(
                    method.getReturnType().getCanonicalName(),
                    method.getName(),
                    header(method),
                    method.getReturnType() == void.class ? "" : "return",
                    names(method)));
      }
    }
    return text + "}\n";
  }

  private static String header(Executable member) {
    return Stream.of(member.getParameters())
            .map(parameter -> parameter.getType().getCanonicalName() + " " + parameter.getName())
            .collect(Collectors.joining(", ", "(", ")"))
        + Stream.of(member.getExceptionTypes())
            .findAny()
            .map(e -> " throws " + e.getName())
            .orElse("");
  }

  private static String names(Executable member) {
    return Stream.of(member.getParameters())
        .map(java.lang.reflect.Parameter::getName)
        .collect(Collectors.joining(", "));
  }

  /** Returns whether the call has an inheritable entry and could be made. */
  private static boolean check(JdkCall call, Class<?> heir, Set<String> faults) {
    Executable target = call.target();
    if (EFFECTS
            .find(call.method())
            .filter(effect -> effect.isInheritable() && !effect.isCallback())
            .isEmpty()
        || target.getName().equals("printStackTrace")) {
      return false;
    }
    try {
      Constructor<?> constructor =
          target instanceof Constructor
              ? heir.getConstructor(target.getParameterTypes())
              : Stream.of(heir.getConstructors())
                  .min(Comparator.comparingInt(Executable::getParameterCount))
                  .orElseThrow();
      CALLED.clear();
      Object object = constructor.newInstance(arguments(constructor));
      if (target instanceof Method method) {
        CALLED.clear();
        method.invoke(object, arguments(method));
        CALLED.remove(method.getName());
      }
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      return false;
    }
    // What an override that the entry names goes on to call is that override's own code.
    for (String name : CALLED.stream().limit(1).toList()) {
      List<String> lines =
          call.expand(EFFECTS, call.operands(), new Transcript().overriding(List.of(name)));
      if (lines.stream()
          .noneMatch(line -> line.contains("call " + name) || line.contains("opaque("))) {
        faults.add(target + " calls " + name);
      }
    }
    return true;
  }

  private static Object[] arguments(Executable member) {
    Recorder recorder = new Recorder();
    return Stream.of(member.getParameterTypes())
        .map(
            type ->
                type.isPrimitive()
                    ? JdkSamples.primitive(type, 0)
                    : JdkCall.functionalMethod(type) != null
                        ? recorder.function(type, true)
                        : type == Object.class
                            ? new IllegalStateException()
                            : JdkSamples.object(type, List.of(), null, new Random(0)))
        .toArray();
  }
}
