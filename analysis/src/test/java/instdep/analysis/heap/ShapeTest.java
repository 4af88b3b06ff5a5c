package instdep.analysis.heap;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.model.Field;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which links form trees, and which rows are distinct. */
class ShapeTest {
  private static final String NODE =
      "private T left, right; private T() {} private T(T l, T r) { left = l; right = r; } ";

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      a recursive builder     # true  # true  # static T b(int d) { return d == 0 ? null : new T(b(d - 1), b(d - 1)); }
      one child twice         # false # true  # static T b(int d) { T c = d == 0 ? null : b(d - 1); return new T(c, c); }
      one child or the other  # true  # true  # static T b(int d) { T c = new T(); if (d > 0) return new T(c, null); return new T(null, c); }
      a list built in a loop  # true  # true  # static T b(int n) { T l = null; while (n-- > 0) l = new T(l, new T()); return l; }
      made outside the loop   # false # true  # static T b(int n) { T l = null, c = new T(); while (n-- > 0) l = new T(l, c); return l; }
      stored and returned     # false # true  # private static T c() { T c = new T(); new T(c, null); return c; } static T b() { return new T(c(), null); }
      a root's parameter      # false # true  # static T b(T given) { return new T(given, null); }
      a child that is reused  # false # true  # T b() { return new T(left, new T()); }
      retried in a handler    # false # true  # static T b() { T c = new T(); try { return new T(c, null); } catch (Error e) { return new T(null, c); } }
      two that hold each other # true # false # static T b() { T x = new T(); T y = new T(x, null); x.left = y; return null; }
      """)
  void constructed(String name, boolean owning, boolean acyclic, String builder) {
    check(name, owning, acyclic, NODE + builder);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      a recursive constructor # true  # true  # private T left, right; T(int d) { if (d > 0) { left = new T(d - 1); right = new T(d - 1); } }
      children added later    # true  # true  # private T left, right; void grow() { left = new T(); right = new T(); }
      a link to the parent    # true  # true  # private T left, right, up; private T(T p) { up = p; } static void f() { T t = new T(null); t.left = new T(t); t.right = new T(t); }
      a rotation              # false # false # private T left, right; void turn() { T t = left; left = right; right = t; }
      open fields             # false # false # T left, right; void grow() { left = new T(); right = new T(); }
      a public constructor    # false # true  # final T left, right; T(T l, T r) { left = l; right = r; }
      a loop to itself        # false # false # private final T left = this, right = new T();
      a class that clones     # false # true  # static class N implements Cloneable { private N left, right; void grow() { left = new N(); right = new N(); } }
      a subclass that clones  # false # true  # private T left, right; void grow() { left = new T(); right = new T(); } static class S extends T implements Cloneable {}
      an unresolved bystander # true  # true  # private T left, right; void grow() { left = new T(); right = new T(); } static class S extends missing.Base {}
      a cycle through a list  # true  # false # private final List<T> left = new ArrayList<>(), right = new ArrayList<>(); void add() { left.add(this); }
      """)
  void linked(String name, boolean owning, boolean acyclic, String members) {
    check(name, owning, acyclic, members);
  }

  private static void check(String name, boolean owning, boolean acyclic, String members) {
    HeapFixture symbolicPath = new HeapFixture(members);
    Set<Field> links = Set.of(symbolicPath.field("left"), symbolicPath.field("right"));
    assertThat(links.stream().allMatch(symbolicPath.heap::isOwning))
        .as(name + " owns")
        .isEqualTo(owning);
    assertThat(symbolicPath.heap.isAcyclic(links)).as(name + " is acyclic").isEqualTo(acyclic);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      born with rows       # true  # false # int[][] m = new int[n][n];
      filled in a loop     # true  # false # int[][] m = new int[n][]; for (int i = 0; i < n; i++) m[i] = new int[i];
      filled with copies   # true  # false # int[][] m = new int[n][]; for (int i = 0; i < n; i++) m[i] = given.clone();
      listed               # true  # false # int[][] m = {{1}, {2}};
      listed twice         # false # true  # int[] row = {1}; int[][] m = {row, row};
      one row copied       # false # true  # int[][] m = new int[6][n]; m[4] = m[1];
      one row in a loop    # false # true  # int[][] m = new int[n][]; int[] row = {}; for (int i = 0; i < n; i++) m[i] = row;
      filled by the library # false # true # int[][] m = new int[n][]; Arrays.fill(m, new int[n]);
      rows swapped         # false # false # int[][] m = new int[n][n]; int[] t = m[0]; m[0] = m[1]; m[1] = t;
      a caller's row       # false # false # int[][] m = {given, {2}};
      escaped              # false # false # int[][] m = new int[n][n]; leak = m;
      """)
  void rows(String name, boolean owned, boolean shared, String statements) {
    HeapFixture symbolicPath =
        new HeapFixture("Object leak; void f(int n, int[] given) { " + statements + " }");
    assertThat(symbolicPath.heap.ownsElements(symbolicPath.pointsToSet("m")))
        .as(name + " owns")
        .isEqualTo(owned);
    assertThat(symbolicPath.heap.sharesElements(symbolicPath.pointsToSet("m")))
        .as(name + " shares")
        .isEqualTo(shared);
  }
}
