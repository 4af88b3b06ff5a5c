import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Where a stream comes from, what its stages do, and how it ends. */
public class StreamShapes {
  static final class Particle {
    double x;
    double speed;
  }

  private int seen;

  static void madeSequential(List<String> words, List<String> out) {
    words.parallelStream().sequential().forEach(out::add); // expect region: safe
  }

  void inALocal(int n, boolean wide) {
    IntStream all = IntStream.range(0, n);
    if (wide) all = all.parallel(); // expect region: race
    all.forEach(i -> seen++);
  }

  void byAFlag(List<String> words, boolean wide) {
    (wide ? words.parallelStream() : words.stream()).forEach(word -> seen++); // expect region: race
  }

  static Stream<String> handedOn(List<String> words) {
    return words.parallelStream().map(String::trim); // expect region: unknown
  }

  static void rows(double[] m, int n) {
    IntStream.range(0, n).parallel().forEach(i -> { // expect region: safe
      for (int j = 0; j < n; j++) m[i * n + j] *= 2;
    });
  }

  static void rowsTooLong(double[] m, int n) {
    IntStream.range(0, n).parallel().forEach(i -> { // expect region: race
      for (int j = 0; j <= n; j++) m[i * n + j] *= 2;
    });
  }

  static void mapped(int[] a, int n) {
    IntStream.range(0, n).parallel().map(i -> 2 * i).forEach(k -> a[k] = a[k + 1]); // expect region: safe
  }

  static void closed(int[] a, int n) {
    IntStream.rangeClosed(1, n).parallel().forEach(i -> a[i] = i); // expect region: safe
  }

  static long longs(long n) {
    return LongStream.range(0, n).parallel().filter(i -> i % 3 == 0).map(i -> i * i).sum(); // expect region: safe
  }

  static void moves(List<Particle> all) {
    all.parallelStream().forEach(p -> p.x += p.speed); // expect region: conditional distinct-elements
  }

  static int[] histogram(int[] keys) {
    int[] counts = new int[16];
    Arrays.stream(keys).parallel().forEach(k -> counts[k]++); // expect region: race
    return counts;
  }

  static void members(Set<Integer> keys, int[] counts) {
    keys.parallelStream().forEach(k -> counts[k]++); // expect region: unknown
  }

  static BitSet evens(int n) {
    BitSet bits = new BitSet();
    IntStream.range(0, n).parallel().forEach(i -> bits.set(2 * i)); // expect region: race
    return bits;
  }

  static String joined(List<String> words) {
    StringBuilder text = new StringBuilder();
    words.parallelStream().peek(text::append).toList(); // expect region: race
    return text.toString();
  }

  static void scratch(double[] out) {
    double[] work = new double[2];
    Arrays.parallelSetAll(out, i -> { // expect region: race
      work[0] = i;
      return work[0] * work[0];
    });
  }

  static void neighbours(int[] a) {
    Arrays.parallelSetAll(a, i -> i == 0 ? 1 : a[i - 1] + 1); // expect region: race
  }

  static Map<Integer, List<String>> grouped(List<String> words) {
    return words.parallelStream().collect(Collectors.groupingBy(String::length)); // expect region: safe
  }

  Map<String, Integer> numbered(List<String> words) {
    return words.parallelStream().collect(Collectors.toMap(w -> w, w -> seen++)); // expect region: race
  }

  static List<String> ownParts(List<String> words) {
    return words.parallelStream().collect(ArrayList::new, ArrayList::add, ArrayList::addAll); // expect region: safe
  }

  static Map<Integer, Integer> squares(int n) {
    Map<Integer, Integer> map = new HashMap<>();
    IntStream.range(0, n).parallel().forEach(i -> map.put(i, i * i)); // expect region: race
    return map;
  }

  static void prints(List<String> words) {
    words.parallelStream().forEach(System.out::println); // expect region: unordered
  }
}
