import java.util.*;
import java.util.function.*;
import java.util.stream.*;

/** A pipeline's stages run where it ends, on the cells of its source, and touch nothing else. */
public class Pipelines {
  private record Item(int weight, String name) {}

  private static int seen;

  private static int noted(int x) {
    seen = seen * 31 + x;
    return x;
  }

  private static void rows(double[] flat, int n) {
    for (int i = 0; i < n; i++) { // expect loop: parallel
      int row = i;
      IntStream.range(0, n).forEach(j -> flat[row * n + j] = row + j);
    }
  }

  private static void overlap(int[] a) {
    for (int i = 0; i + 2 <= a.length; i++) { // expect loop: dependent
      IntStream.range(i, i + 2).forEach(j -> a[j] = a[j] * 2 + 1);
    }
  }

  private static void prefixes(int[] a) {
    for (int i = 1; i < a.length; i++) { // expect loop: dependent
      a[i] = Arrays.stream(a, 0, i).sum();
    }
  }

  private static void late(int[] out) {
    for (int i = 0; i < out.length; i++) { // expect loop: dependent
      IntStream stage = IntStream.of(i).map(Pipelines::noted);
      out[i] = stage.sum();
    }
  }

  private static int total(IntStream numbers) {
    return numbers.sum();
  }

  private static void handedOn(int[] out) {
    for (int i = 0; i < out.length; i++) { // expect loop: dependent
      out[i] = total(IntStream.of(i).map(Pipelines::noted));
    }
  }

  private static int[] collected(List<Item> items, int n) {
    int[] out = new int[n];
    for (int i = 0; i < n; i++) { // expect loop: parallel
      int least = i;
      out[i] = items.stream().filter(item -> item.weight() >= least).map(Item::name)
          .collect(Collectors.toList()).size();
    }
    for (int i = 0; i < n; i++) { // expect loop: parallel
      int modulus = i + 1;
      out[i] += items.stream()
          .collect(Collectors.groupingBy(item -> item.weight() % modulus, Collectors.counting())).size();
    }
    for (int i = 0; i < n; i++) { // expect loop: dependent
      out[i] += items.stream().collect(Collectors.summingInt(item -> noted(item.weight())));
    }
    return out;
  }

  private static String[] ordered(List<Item> items, int n) {
    String[] out = new String[n];
    for (int i = 0; i < n; i++) { // expect loop: parallel
      int target = i;
      out[i] = items.stream()
          .min(Comparator.comparingInt((Item item) -> Math.abs(item.weight() - target))
              .thenComparing(Item::name).reversed())
          .map(Item::name).orElse("");
    }
    for (int i = 0; i < n; i++) { // expect loop: dependent
      List<Item> copy = new ArrayList<>(items);
      copy.sort(Comparator.comparing(Item::name).thenComparingInt(item -> noted(item.weight())));
    }
    for (int i = 0; i < n; i++) { // expect loop: dependent
      out[i] += Optional.of(i).filter(k -> k > 1).orElseGet(() -> noted(7));
    }
    return out;
  }

  private static void composed(int[] out) {
    Function<Integer, Integer> twice = x -> 2 * x;
    Function<Integer, Integer> quiet = twice.andThen(x -> x + 1);
    Function<Integer, Integer> noisy = twice.compose(Pipelines::noted);
    for (int i = 0; i < out.length; i++) { // expect loop: parallel
      out[i] = quiet.apply(i);
    }
    for (int i = 0; i < out.length; i++) { // expect loop: dependent
      out[i] = noisy.apply(i);
    }
  }

  public static void main(String[] args) {
    double[] flat = new double[16];
    int[] a = {1, 2, 3, 4};
    List<Item> items = List.of(new Item(1, "a"), new Item(3, "b"), new Item(2, "a"));
    rows(flat, 4);
    overlap(a);
    prefixes(a);
    late(a);
    handedOn(a);
    composed(a);
    System.out.println(Arrays.toString(flat) + Arrays.toString(a) + Arrays.toString(collected(items, 3))
        + Arrays.toString(ordered(items, 3)) + seen);
  }
}
