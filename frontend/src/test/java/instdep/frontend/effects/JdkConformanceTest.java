package instdep.frontend.effects;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Stack;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the bundled entries against the running JDK. */
class JdkConformanceTest {
  private static final Effects EFFECTS = Effects.load(List.of());
  private static final boolean HAS_SEQUENCED = Runtime.version().feature() >= 21;

  private static List<JdkCall> calls(Section section) {
    return section.classes().stream()
        .flatMap(name -> Transcript.find(name).stream())
        .flatMap(c -> JdkCall.all(c).stream())
        .toList();
  }

  @Test
  void everyClassExists() {
    assertThat(
            Catalog.JDK.sections().stream()
                .flatMap(s -> s.classes().stream())
                .filter(name -> Transcript.find(name).isEmpty())
                .distinct())
        .containsExactlyElementsOf(
            HAS_SEQUENCED ? List.of() : List.of("java.util.SequencedCollection"));
  }

  @Test
  void everySelectorNamesAMethod() {
    List<String> unmatched = new ArrayList<>();
    for (Section section : Catalog.JDK.sections()) {
      List<LibraryMethod> methods = calls(section).stream().map(JdkCall::method).toList();
      for (Entry entry : section.entries()) {
        for (Selector selector : entry.selectors()) {
          if (methods.stream()
              .noneMatch(method -> selector.matches(method, EFFECTS::isImmutable))) {
            unmatched.add(selector.name());
          }
        }
      }
    }
    assertThat(unmatched)
        .containsExactlyElementsOf(
            HAS_SEQUENCED ? List.of() : List.of("addFirst", "addLast", "reversed"));
  }

  @Test
  void everyEntryFitsAllThatItMatchesAndUsesEveryArgument() {
    List<String> faults = new ArrayList<>();
    int expanded = 0;
    for (Section section : Catalog.JDK.sections()) {
      for (JdkCall call : calls(section)) {
        if (EFFECTS.find(call.method()).isPresent()) {
          expanded++;
          String text = String.join("\n", call.expand(EFFECTS));
          for (char name = 'a'; name < 'a' + call.target().getParameterCount(); name++) {
            if (!Pattern.compile("\\b" + name + "\\b").matcher(text).find()) {
              faults.add(call.target() + " drops " + name);
            }
          }
          if (text.contains("does not fit")) {
            faults.add(call.target() + " does not fit");
          }
        }
      }
    }
    assertThat(faults).isEmpty();
    assertThat(expanded).isGreaterThan(3000);
  }

  static Stream<Supplier<Object>> receivers() {
    List<Integer> numbers = List.of(3, 1, 2, 0);
    Map<Integer, Integer> pairs = new TreeMap<>(Map.of(0, 1, 1, 2, 2, 3));
    return Stream.of(
        () -> new ArrayList<>(numbers),
        () -> new LinkedList<>(numbers),
        () -> new ArrayDeque<>(numbers),
        () -> new PriorityQueue<>(numbers),
        () -> new HashSet<>(numbers),
        () -> new TreeSet<>(numbers),
        () -> new LinkedHashSet<>(numbers),
        () -> new HashMap<>(pairs),
        () -> new TreeMap<>(pairs),
        () -> {
          Stack<Integer> stack = new Stack<>();
          stack.addAll(numbers);
          return stack;
        },
        () -> {
          Map<Integer, Integer> recent = new LinkedHashMap<>(4, 1, true);
          recent.putAll(pairs);
          return recent;
        },
        () -> new StringBuilder("text"),
        () -> new StringBuffer("text"),
        () -> new StringJoiner(",").add("x"),
        () -> BitSet.valueOf(new long[] {6}),
        () -> new AtomicInteger(1),
        () -> new AtomicLong(1),
        () -> "text",
        () -> new BigDecimal("1.5"),
        () -> BigInteger.TEN);
  }

  /** Calls every method that has an entry, and compares what changed with what the entry writes. */
  @ParameterizedTest
  @MethodSource("receivers")
  void whatARealCallChangesIsWritten(Supplier<Object> receivers) throws IllegalAccessException {
    assertThat(countCheckedCalls(receivers.get().getClass(), receivers)).isGreaterThan(3);
  }

  @Test
  void whatAStaticHelperChangesIsWritten() throws IllegalAccessException {
    assertThat(countCheckedCalls(Arrays.class, () -> "")).isGreaterThan(40);
    assertThat(countCheckedCalls(Collections.class, () -> "")).isGreaterThan(15);
  }

  private static int countCheckedCalls(Class<?> type, Supplier<Object> receivers)
      throws IllegalAccessException {
    int checked = 0;
    for (JdkCall call : JdkCall.all(type)) {
      Object receiver = receivers.get();
      Object[] arguments = samples(call.target().getParameterTypes());
      if (!(call.target() instanceof Method method)
          || !method.trySetAccessible()
          || EFFECTS.find(call.method()).isEmpty()
          || Arrays.asList(arguments).contains(null)) {
        continue;
      }
      List<String> before = snapshot(receiver, arguments);
      try {
        method.invoke(receiver, arguments);
      } catch (InvocationTargetException e) {
        continue;
      }
      List<String> after = snapshot(receiver, arguments);
      List<String> lines = call.expand(EFFECTS);
      for (int i = 0; i < before.size(); i++) {
        String name = i == 0 ? "this" : String.valueOf((char) ('a' + i - 1));
        if (!before.get(i).equals(after.get(i))) {
          assertThat(lines)
              .as("%s changes %s", method, name)
              .anyMatch(line -> line.matches(name + "[.\\[].* := .*"));
        }
      }
      checked++;
    }
    return checked;
  }

  private static List<String> snapshot(Object receiver, Object[] arguments) {
    return Stream.concat(Stream.of(receiver), Arrays.stream(arguments))
        .map(x -> Arrays.deepToString(new Object[] {x}))
        .toList();
  }

  /** Arguments of the given types, with null where there is no sample. Integers count up. */
  private static Object[] samples(Class<?>[] types) {
    List<Object> samples =
        List.of(
            1,
            "t",
            new int[] {3, 2, 1, 0},
            new char[] {'d', 'c', 'b', 'a'},
            new byte[] {3, 2, 1, 0},
            new Integer[] {3, 2, 1, 0, 9},
            new ArrayList<>(List.of(7, 1, 5)),
            new HashMap<>(Map.of(7, 7)),
            BitSet.valueOf(new long[] {3}),
            Comparator.reverseOrder(),
            new Random(1),
            BigInteger.TWO,
            BigDecimal.ONE,
            (Predicate<Object>) x -> true,
            (UnaryOperator<Object>) x -> 8,
            (BinaryOperator<Object>) (x, y) -> 8);
    Map<Class<?>, Object> primitives =
        Map.of(
            long.class,
            1L,
            char.class,
            'x',
            boolean.class,
            true,
            double.class,
            1.0,
            byte.class,
            (byte) 9);
    Object[] arguments = new Object[types.length];
    int next = 1;
    for (int i = 0; i < types.length; i++) {
      arguments[i] =
          types[i] == int.class
              ? Integer.valueOf(next++)
              : samples.stream()
                  .filter(types[i]::isInstance)
                  .findFirst()
                  .orElse(primitives.get(types[i]));
    }
    return arguments;
  }
}
