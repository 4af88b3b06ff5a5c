package instdep.desugar;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.RandomAccess;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Uses every kind of lambda, conversion, record, pipeline and list, and lists the results. */
public final class Sugared implements Supplier<List<Object>> {
  private final List<Object> results = new ArrayList<>();

  private record Empty() {}

  private record Mixed(
      boolean z, char c, byte b, short s, int i, long j, float f, double d, String text) {
    static Mixed of(int i, double d, String text) {
      return new Mixed(true, 'c', (byte) -1, (short) 2, i, 1L << 40, 0.5f, d, text);
    }
  }

  private interface Named {
    String name();

    default Supplier<String> twice() {
      return () -> name() + name();
    }

    default boolean isAmong(List<String> names) {
      return names.stream().anyMatch(name()::equals);
    }
  }

  @Override
  public List<Object> get() {
    captures(3L, 0.25);
    references();
    conversions();
    records();
    for (List<String> words : lists()) {
      pipelines(words);
      pipelines(new TreeSet<>(words));
      pipelinesThatStay(words);
      reads(words);
    }
    refusals();
    return results;
  }

  private void captures(long wide, double real) {
    Function<String, Supplier<String>> nested = text -> () -> text + wide + real + results.size();
    results.add(nested.apply("a").get());
    Named named = () -> "n";
    results.add(named.twice().get());
    results.add(named.isAmong(List.of("m", "n")));
  }

  private void references() {
    Supplier<Empty> privateConstructor = Empty::new;
    Function<String, StringBuilder> constructor = StringBuilder::new;
    IntFunction<String[]> array = String[]::new;
    BiFunction<List<String>, Integer, String> unbound = List::get;
    Predicate<String> bound = "abc"::startsWith;
    Consumer<Object> dropsResult = results::add;
    LongConsumer dropsWideResult = this::note;
    dropsResult.accept(privateConstructor.get().toString());
    dropsWideResult.accept(7);
    results.add(constructor.apply("b").toString());
    results.add(array.apply(2).length);
    results.add(unbound.apply(List.of("x", "y"), 1));
    results.add(bound.test("ab"));
  }

  private long note(long value) {
    results.add(value);
    return value;
  }

  private void conversions() {
    Function<String, Object> boxes = String::length;
    IntToDoubleFunction widens = Math::sqrt;
    ToLongFunction<Character> unboxesAndWidens = this::note;
    ToDoubleFunction<String> widensBoxedResult = Integer::valueOf;
    ToIntFunction<List<Integer>> unboxesErasedResult = Sugared::first;
    LongSupplier widensResult = "abc"::length;
    results.add(boxes.apply("four"));
    results.add(widens.applyAsDouble(2));
    results.add(unboxesAndWidens.applyAsLong('a'));
    results.add(widensBoxedResult.applyAsDouble("5"));
    results.add(unboxesErasedResult.applyAsInt(List.of(6)));
    results.add(widensResult.getAsLong());
  }

  private static <T> T first(List<T> list) {
    return list.get(0);
  }

  private void records() {
    List<Supplier<Object>> makers =
        List.of(
            Empty::new,
            () -> Mixed.of(1, 0.0, "t"),
            () -> Mixed.of(1, -0.0, "t"),
            () -> Mixed.of(1, Double.NaN, "t"),
            () -> Mixed.of(2, 0.0, "t"),
            () -> Mixed.of(1, 0.0, null));
    for (Supplier<Object> maker : makers) {
      results.add(maker.get().hashCode());
      makers.forEach(other -> results.add(maker.get().equals(other.get())));
    }
  }

  private static List<List<String>> lists() {
    return List.of(
        List.of(),
        List.of("a"),
        List.of("bb", "a"),
        List.of("bb", "", "bb"),
        List.of("a", "bb", "a", "ccc", "dddd"),
        List.of(new String[] {"bb", "a"}),
        List.copyOf(new ArrayList<>()),
        List.copyOf(new TreeSet<>(List.of("ccc", "a"))),
        new ArrayList<>(List.of("bb", "a")));
  }

  /** Notes each call, so that the results show their order, and where a pipeline stopped. */
  private boolean isLong(String word) {
    results.add("tested " + word);
    return word.length() > 1;
  }

  private void pipelines(Collection<String> words) {
    results.add(words.stream().anyMatch(this::isLong));
    results.add(words.stream().allMatch(this::isLong));
    results.add(words.stream().map(word -> word + word).noneMatch(this::isLong));
    results.add(words.stream().filter(this::isLong).findFirst());
    results.add(words.stream().filter(Predicate.not(this::isLong)).findAny());
    results.add(7L + words.stream().filter(this::isLong).count());
    results.add(words.stream().toList());
    results.add(words.stream().map(word -> isLong(word) ? null : word).toList().indexOf(null));
    words.stream().filter(this::isLong).map(String::length).forEach(results::add);
    results.add(
        words.stream()
            .filter(words.stream().filter(this::isLong).toList()::contains)
            .map(word -> words.stream().filter(word::equals).count())
            .toList());
  }

  private void pipelinesThatStay(List<String> words) {
    Stream<String> kept = words.stream().filter(this::isLong);
    results.add(kept.toList());
    results.add(words.stream().filter(this::isLong).distinct().toList());
    results.add(words.stream().anyMatch(words.size() > 2 ? this::isLong : String::isEmpty));
    results.add((words.size() > 2 ? words.stream() : Stream.of("x")).toList());
    results.add(Stream.concat(words.stream(), words.stream().filter(this::isLong)).count());
  }

  private void reads(List<String> words) {
    for (String word : words) {
      results.add(words.get(words.indexOf(word)) + words.lastIndexOf(word));
    }
    words.forEach(results::add);
    results.add(List.of(words.size(), words.isEmpty(), words.contains("a"), words.hashCode()));
    results.add(words.toString());
    results.add(List.of(words instanceof Serializable, words instanceof RandomAccess));
    results.add(words.subList(words.size() / 2, words.size()));
    results.add(new ArrayList<>(words));
    lists().forEach(other -> results.add(words.equals(other)));
  }

  private void refusals() {
    String[] source = {"a"};
    List<String> copy = List.of(source);
    source[0] = null;
    copy.toArray()[0] = "changed";
    results.add(copy);
    List<Runnable> faults =
        List.of(
            () -> copy.add("b"),
            () -> copy.set(0, "b"),
            () -> copy.stream().toList().remove(0),
            () -> results.add(List.of(source)),
            () -> results.add(List.of("a", source[0])),
            () -> results.add(List.copyOf(Arrays.asList(source))),
            () -> results.add(List.of().iterator().next()));
    for (Runnable fault : faults) {
      try {
        fault.run();
      } catch (RuntimeException e) {
        results.add(e.getClass());
      }
    }
  }
}
