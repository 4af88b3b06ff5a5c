import java.util.*;

/** Names whose meaning depends on a fine point of scope. Only resolved, never run. */
public class Scopes<T extends Comparable<T>> {
  int x;
  static class Resource implements AutoCloseable { public void close() {} }
  static class Hidden { private int x; int y; }

  void afterLoop() {
    for (int x = 0; x < 1; x++) {}
    x = 2;
  }

  void inIterable() {
    for (int x :
        new int[x]) {}
  }

  void beforeDeclarator() {
    int y = x,
        x = 1;
  }

  void inSwitch(int n) {
    switch (n) {
      case 0: x = 2;
        int x;
      case 1: x = 3;
    }
    x = 4;
  }

  void afterResource() {
    try (var x = new Resource()) { x.close(); } finally { x = 2; }
  }

  void afterPattern(Object o) {
    if (o instanceof String x) { x.length(); } else { x = 1; }
    x = 2;
    if (!(o instanceof String x)) return;
    x.length();
  }

  void inherited(int y) {
    new Hidden() { int get() { return x + y; } };
  }

  class Cell { T value; }

  void generics(Scopes<String> other, Map<String, ? extends List<char[]>> map, List<Integer> list) {
    Scopes<String>.Cell cell = other.new Cell();
    System.out.println(cell.value);
    System.out.println(map.entrySet().iterator().next().getValue().get(0));
    list.remove(x);
    list.remove(list.get(0));
    var words = new ArrayList<>(map.keySet());
    words.sort(Comparator.comparing(String::length).thenComparing(String::trim).reversed());
    words.sort(Comparator.comparing(w -> w.charAt(0)));
    words.stream().map(w -> w.toCharArray()).forEach(System.out::println);
    System.out.println(Optional.of(words).map(List::size).orElse(0).longValue());
  }
}
