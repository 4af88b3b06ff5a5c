package instdep.desugar;

import java.util.ArrayList;
import java.util.List;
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

/** Uses every kind of lambda, conversion and record component, and lists the results. */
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
  }

  @Override
  public List<Object> get() {
    captures(3L, 0.25);
    references();
    conversions();
    records();
    return results;
  }

  private void captures(long wide, double real) {
    Function<String, Supplier<String>> nested = text -> () -> text + wide + real + results.size();
    results.add(nested.apply("a").get());
    Named named = () -> "n";
    results.add(named.twice().get());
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
}
