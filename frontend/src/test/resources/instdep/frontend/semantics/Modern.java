import module java.base;

/** Syntax newer than the build's compiler; the test holds the results that Java 25 gives. */
public class Modern {
  sealed interface Shape permits Dot, Box, Both {}
  record Dot() implements Shape {}
  record Box(int width, int height) implements Shape {}
  record Both<T extends Shape>(T first, Shape second) implements Shape {}

  private static int area(Shape shape) {
    return switch (shape) {
      case null -> -1;
      case Dot _ -> 0;
      case Box(int w, int h) when w == h -> 1000 + w;
      case Box(var w, _) -> w;
      case Both(Box(var w, var h), Dot()) -> w * h;
      case Both<?>(var first, var second) -> area(first) + area(second);
    };
  }

  static long patterns(int n) {
    Shape[] shapes = {null, new Dot(), new Box(n, 2), new Box(n, 2), new Both<>(new Box(n, 3), new Dot()),
        new Both<>(new Box(n, n), null)};
    IntUnaryOperator same = _ -> n;
    return area(shapes[same.applyAsInt(0)]);
  }

  static class Base { final int seen; Base() { seen = peek(); } int peek() { return 0; } }

  static class Early extends Base {
    final int value;
    int late = 7;
    Early(int n) {
      int doubled = 2 * n;
      value = doubled;
      super();
    }
    int peek() { return value + late; }
  }

  static long prologue(int n) {
    enum Local { A, B }
    return new Early(n).seen + switch (Local.values()[n % 2]) { case A -> 100; case B -> 200; };
  }
}
