package instdep.invariants.contents;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * A mutable matrix of upper bounds on {@code u - v}, whose variables are scalars and summaries of
 * fragments.
 *
 * <p>An entry holds for every choice of one value for u and one for v, so it says nothing if either
 * is empty, and the diagonal bounds the spread of a fragment's values. Paths may therefore pass
 * only through variables that are known to be non-empty, called solid.
 */
final class Zone {
  /** No bound. */
  static final long INF = Long.MAX_VALUE;

  /** The bound between two variables that are never both non-empty. */
  static final long NEVER = Long.MIN_VALUE;

  /** Finite bounds stay below this in magnitude, so that a few can be added without overflow. */
  static final long LIMIT = 1L << 60;

  private final List<Object> variables;
  private final IdentityHashMap<Object, Integer> indices;
  private final BitSet solid;
  private long[] bounds;
  private int stride;
  private boolean unreachable;

  Zone(int capacity) {
    variables = new ArrayList<>();
    indices = new IdentityHashMap<>(capacity);
    solid = new BitSet();
    stride = capacity + 1;
    bounds = new long[stride * stride];
    index(Scalar.ZERO);
  }

  Zone(Zone other) {
    variables = new ArrayList<>(other.variables);
    indices = new IdentityHashMap<>(other.indices);
    solid = (BitSet) other.solid.clone();
    stride = other.stride;
    bounds = other.bounds.clone();
    unreachable = other.unreachable;
  }

  static long sum(long a, long b) {
    if (a == NEVER || b == NEVER) {
      return NEVER;
    }
    return a == INF || b == INF || a + b >= LIMIT ? INF : Math.max(a + b, -LIMIT);
  }

  /** Multiplies a bound by a positive factor. */
  static long scale(long bound, long factor) {
    if (bound == INF || bound == NEVER || factor == 1) {
      return bound;
    }
    return Math.abs(bound) < LIMIT / factor || bound == 0
        ? bound * factor
        : bound > 0 ? INF : -LIMIT;
  }

  int size() {
    return variables.size();
  }

  Object variable(int index) {
    return variables.get(index);
  }

  List<OffsetScalar> scalars() {
    return variables.stream()
        .filter(Scalar.class::isInstance)
        .map(scalar -> OffsetScalar.of((Scalar) scalar))
        .toList();
  }

  boolean isUnreachable() {
    return unreachable;
  }

  boolean isSolid(int index) {
    return solid.get(index);
  }

  /** The variable's place, until one is removed. A new variable is added, unconstrained. */
  int index(Object variable) {
    Integer known = indices.get(variable);
    if (known != null) {
      return known;
    }
    int added = size();
    if (added == stride) {
      grow();
    }
    variables.add(variable);
    indices.put(variable, added);
    for (int i = 0; i <= added; i++) {
      set(added, i, INF);
      set(i, added, INF);
    }
    solid.set(added, variable instanceof Scalar);
    set(added, added, variable instanceof Scalar ? 0 : INF);
    return added;
  }

  private void grow() {
    int wider = stride + stride / 2 + 4;
    long[] larger = new long[wider * wider];
    for (int i = 0; i < stride; i++) {
      System.arraycopy(bounds, i * stride, larger, i * wider, stride);
    }
    bounds = larger;
    stride = wider;
  }

  void remove(Object variable) {
    int hole = index(variable);
    int last = size() - 1;
    System.arraycopy(bounds, last * stride, bounds, hole * stride, last + 1);
    for (int i = 0; i < last; i++) {
      set(i, hole, get(i, last));
    }
    solid.set(hole, solid.get(last));
    solid.clear(last);
    variables.set(hole, variables.get(last));
    indices.put(variables.remove(last), hole);
    indices.remove(variable);
  }

  long get(int u, int v) {
    return bounds[u * stride + v];
  }

  /** Overwrites an entry, and draws no consequence. */
  void set(int u, int v, long bound) {
    bounds[u * stride + v] = bound;
  }

  /** Lowers an entry, and draws no consequence. */
  void lower(int u, int v, long bound) {
    set(u, v, Math.min(get(u, v), bound));
  }

  /** An upper bound of {@code a - b}. */
  long difference(OffsetScalar a, OffsetScalar b) {
    long shift = a.offset() - b.offset();
    return a.scalar().equals(b.scalar())
        ? shift
        : sum(get(index(a.scalar()), index(b.scalar())), shift);
  }

  boolean atMost(OffsetScalar a, OffsetScalar b) {
    return difference(a, b) <= 0;
  }

  boolean below(OffsetScalar a, OffsetScalar b) {
    return difference(a, b) < 0;
  }

  boolean same(OffsetScalar a, OffsetScalar b) {
    return atMost(a, b) && atMost(b, a);
  }

  /** The values of {@code u - v}. */
  Interval between(int u, int v) {
    return Interval.of(get(u, v), get(v, u));
  }

  void requireAtMost(OffsetScalar a, OffsetScalar b) {
    constrain(index(a.scalar()), index(b.scalar()), sum(b.offset(), -a.offset()));
  }

  void requireWithin(OffsetScalar point, Interval values) {
    constrain(index(point.scalar()), 0, sum(values.max(), -point.offset()));
    constrain(0, index(point.scalar()), sum(Interval.negate(values.min()), point.offset()));
  }

  void requireBetween(int u, int v, Interval values) {
    constrain(u, v, values.max());
    constrain(v, u, Interval.negate(values.min()));
  }

  /** Adds {@code u - v <= bound} with its consequences. */
  void constrain(int u, int v, long bound) {
    if (bound >= get(u, v)) {
      return;
    }
    int size = size();
    long[] onward = new long[size];
    for (int y = 0; y < size; y++) {
      onward[y] = y == v ? bound : solid.get(v) && get(v, y) != INF ? sum(bound, get(v, y)) : INF;
    }
    for (int x = 0; x < size; x++) {
      relaxRow(x, x == u ? 0 : solid.get(u) ? get(x, u) : INF, onward, 0);
    }
    checkDiagonal();
  }

  private void relaxRow(int x, long first, long[] onward, int start) {
    if (first == INF) {
      return;
    }
    for (int y = 0, size = size(), at = x * stride; y < size; y++, at++) {
      long second = onward[start + y];
      if (second != INF) {
        bounds[at] = Math.min(bounds[at], sum(first, second));
      }
    }
  }

  private void checkDiagonal() {
    for (int i = solid.nextSetBit(0); i >= 0; i = solid.nextSetBit(i + 1)) {
      unreachable |= get(i, i) < 0;
    }
  }

  /** Records that a variable is not empty, and shortens the paths through it. */
  void solidify(int pivot) {
    solid.set(pivot);
    for (int x = 0; x < size(); x++) {
      relaxRow(x, get(x, pivot), bounds, pivot * stride);
    }
    checkDiagonal();
  }

  /** Draws the consequences of new entries in one variable's row and column. */
  void close(int changed) {
    for (int p = solid.nextSetBit(0); p >= 0; p = solid.nextSetBit(p + 1)) {
      relaxRow(changed, get(changed, p), bounds, p * stride);
      long last = get(p, changed);
      for (int x = 0; last != INF && x < size(); x++) {
        if (get(x, p) != INF) {
          lower(x, changed, sum(get(x, p), last));
        }
      }
    }
    if (solid.get(changed)) {
      solidify(changed);
    }
  }

  /** Draws all consequences. */
  void close() {
    for (int p = solid.nextSetBit(0); p >= 0; p = solid.nextSetBit(p + 1)) {
      solidify(p);
    }
  }

  /** Says that every value of {@code target} is one of {@code source}, plus an offset. */
  void inherit(int target, int source, long offset) {
    for (int y = 0; y < size(); y++) {
      if (y != target) {
        lower(target, y, sum(get(source, y), offset));
        lower(y, target, sum(get(y, source), -offset));
      }
    }
    lower(target, target, get(source, source));
  }

  /** Lets {@code target} also have the values of {@code source}: a weak assignment. */
  void absorb(int target, int source) {
    long spread =
        Math.max(
            Math.max(get(target, target), get(source, source)),
            Math.max(get(target, source), get(source, target)));
    for (int y = 0; y < size(); y++) {
      set(target, y, Math.max(get(target, y), get(source, y)));
      set(y, target, Math.max(get(y, target), get(y, source)));
    }
    set(target, target, spread);
  }

  /** Makes a variable whose values contradict each other satisfy everything, as it is empty. */
  void noteIfEmpty(int index) {
    for (int y = 0; get(index, index) < 0 && y < size(); y++) {
      set(index, y, NEVER);
      set(y, index, NEVER);
    }
  }
}
