import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongUnaryOperator;

/** What generated code relies on. Each public method is one test. */
public class ForksChecks {
  /** Stands for the common pool of a machine with three cores. */
  static final ForkJoinPool POOL = new ForkJoinPool(2);

  /** While it is set, time passes only as a check says. */
  private static volatile AtomicLong clock;

  static long now() {
    AtomicLong set = clock;
    return set == null ? System.nanoTime() : set.get();
  }

  private static final class Node {
    Object left;
    Object right;

    Node(Object left, Object right) {
      this.left = left;
      this.right = right;
    }
  }

  private static final class Early {
    static final boolean FORKED = Forks.outsideInitializers();
  }

  public static void theEarliestExceptionComesOnceAllHaveEnded() {
    IOException expected = new IOException();
    CountDownLatch lastStarted = new CountDownLatch(1);
    CountDownLatch secondFailing = new CountDownLatch(1);
    AtomicBoolean lastEnded = new AtomicBoolean();
    Exception caught = null;
    try {
      new Forks(1, 0).all(
          () -> {
            assert secondFailing.await(60, TimeUnit.SECONDS);
            throw expected;
          },
          () -> {
            lastStarted.await(60, TimeUnit.SECONDS);
            secondFailing.countDown();
            throw new IllegalStateException();
          },
          () -> {
            lastStarted.countDown();
            Thread.sleep(50);
            lastEnded.set(true);
          });
    } catch (Exception e) {
      caught = e;
    }
    assert caught == expected && expected.getSuppressed().length == 0 && lastEnded.get();
  }

  public static void theCallerDoesAllTheWorkIfThePoolIsTaken() throws Exception {
    CountDownLatch done = takeThePool();
    List<Integer> order = new ArrayList<>();
    new Forks(1, 0).split(0, 6, 3, (from, to) -> order.add(from));
    done.countDown();
    assert order.equals(List.of(0, 2, 4)) : order;
  }

  /** Keeps all its threads waiting for the latch that is returned. */
  private static CountDownLatch takeThePool() throws Exception {
    CountDownLatch taken = new CountDownLatch(2);
    CountDownLatch done = new CountDownLatch(1);
    for (int i = 0; i < 2; i++) {
      POOL.submit(() -> {
        taken.countDown();
        return done.await(60, TimeUnit.SECONDS);
      });
    }
    assert taken.await(60, TimeUnit.SECONDS);
    return done;
  }

  /** Of at most 1,000 passes, how many ran before a pause, and how many of those ran alone. */
  private static int[] race(int maxSlices, long aloneMicros, LongUnaryOperator teamMicrosByPass) throws Exception {
    Forks place = new Forks(1, 0);
    CountDownLatch done = takeThePool();
    // So far back that a pause does not end while the check runs.
    clock = new AtomicLong(System.nanoTime() - TimeUnit.HOURS.toNanos(1));
    int[] passes = {0, 0};
    int[] sinceAlone = {0};
    try {
      for (; passes[0] < 1000 && place.pays(2); passes[0]++) {
        place.split(0, 2, maxSlices, (from, to) -> {
          boolean alone = to - from == 2;
          passes[1] += alone ? 1 : 0;
          sinceAlone[0] = alone ? 0 : sinceAlone[0] + from;
          clock.addAndGet(alone ? 1000 * aloneMicros : 500 * teamMicrosByPass.applyAsLong(sinceAlone[0]));
        });
      }
    } finally {
      clock = null;
      done.countDown();
    }
    return passes;
  }

  public static void shortForksThatLoseTheRacePause() throws Exception {
    assert race(99, 200, pass -> 300)[0] < 200;
  }

  public static void shortForksThatStartSlowlyWinTheRace() throws Exception {
    int[] passes = race(99, 200, pass -> pass < 15 ? 400 : 120);
    assert passes[0] == 1000 && 0 < passes[1] && passes[1] < 100 : passes[0] + " " + passes[1];
  }

  public static void longForksAreRacedOnlyIfTheyHaveLargeCopies() throws Exception {
    assert race(2, 20_000, pass -> 30_000)[0] < 5 && race(2, 20_000, pass -> 12_000)[0] == 1000;
    assert race(99, 20_000, pass -> 30_000)[1] == 0;
  }

  public static void helpersLeaveWhenTheWorkEndsAndAnInterruptIsKept() throws Exception {
    CountDownLatch started = new CountDownLatch(1);
    new Forks(1, 0).all(
        () -> {
          assert started.await(60, TimeUnit.SECONDS);
          Thread.currentThread().interrupt();
        },
        () -> {
          started.countDown();
          Thread.sleep(20);
        });
    assert Thread.interrupted();
    assert POOL.awaitQuiescence(60, TimeUnit.SECONDS);
  }

  public static void slicesCoverTheRangeOnce() {
    int[][] ranges = {{0, 0}, {5, 2}, {3, 4}, {-7, 1000}, {Integer.MIN_VALUE, Integer.MAX_VALUE}};
    for (int[] range : ranges) {
      AtomicLong size = new AtomicLong();
      AtomicLong squares = new AtomicLong();
      new Forks(1, 0).split(range[0], range[1], (from, to) -> {
        assert from < to;
        size.addAndGet((long) to - from);
        squares.addAndGet((long) to * to - (long) from * from);
      });
      long end = Math.max(range[0], range[1]);
      assert size.get() == end - range[0] && squares.get() == end * end - (long) range[0] * range[0];
    }
  }

  public static void aRecursionForksNearTheTopAndTestsOnce() {
    AtomicInteger tests = new AtomicInteger();
    AtomicInteger leaves = new AtomicInteger();
    descend(new Forks(1, 0), tests, leaves);
    assert tests.get() == 1 && leaves.get() == 256 : tests + " " + leaves;
  }

  private static void descend(Forks place, AtomicInteger tests, AtomicInteger leaves) {
    if (place.pays() && place.holdsOnce(() -> tests.incrementAndGet() > 0)) {
      place.all(() -> descend(place, tests, leaves), () -> descend(place, tests, leaves));
    } else {
      leaves.incrementAndGet();
    }
  }

  public static void noForkWhenSmallInitializingOrInAnotherPool() throws Exception {
    Forks place = new Forks(100, 0);
    assert !place.pays(100) && place.pays(101);
    assert !Early.FORKED && Forks.outsideInitializers();
    ForkJoinPool other = new ForkJoinPool(1);
    assert !java.util.concurrent.CompletableFuture.supplyAsync(() -> place.pays(101), other).get();
    other.shutdown();
  }

  public static void theFirstForkWaitsUntilTheSizesThatCouldForkAddUp() {
    Forks place = new Forks(100, 1000);
    assert !place.pays(100) && !place.pays(500) && !place.pays(499);
    assert place.pays(101) && place.pays(101) && new Forks(100, 1000).pays(1000);
  }

  public static void doubtedWorkForksOnceAnotherForkHasStartedThreads() throws Exception {
    Forks place = new Forks(100, 0);
    assert !place.paysInTime(100, 0) && place.paysInTime(1001, 1000);
    POOL.submit(() -> {}).get();
    assert place.paysInTime(101, 1000) && !place.paysInTime(100, 1000);
  }

  public static void aTestThatKeepsThrowingPausesForksOfThatSize() {
    Forks place = new Forks(1, 0);
    int tries = 0;
    while (tries < 10_000 && place.pays(50)) {
      assert !place.holds(() -> Integer.parseInt("") == 0);
      tries++;
    }
    assert tries < 10_000 && place.pays(101);
  }

  public static void emptyTasksPauseForks() {
    Forks place = new Forks(1, 0);
    int tries = 0;
    while (tries < 100_000 && place.pays()) {
      place.all(() -> {}, () -> {});
      tries++;
    }
    assert 0 < tries && tries < 100_000;
  }

  public static void tripsAreThoseOfTheLoop() {
    for (int start = -9; start < 9; start++) {
      for (int step = 1; step < 5; step++) {
        int trips = 0;
        for (int i = start; i < 4; i += step) {
          trips++;
        }
        assert Forks.trips(start, 4, step) == trips;
      }
    }
    assert Forks.trips(0, 9, 0) == 0 && Forks.trips(0, 9, -1) == 0;
    assert Forks.trips(0, 1L << 40, 1) == 0 && Forks.trips(Long.MIN_VALUE, Long.MAX_VALUE, 1) == 0;
  }

  public static void viewsAreNotDistinct() {
    List<Integer> list = new ArrayList<>(List.of(1, 2));
    assert Forks.distinct(list, new ArrayList<>(list)) && !Forks.distinct(list, list);
    assert !Forks.distinct(list, list.subList(0, 1)) && !Forks.distinct(list, null);
    int[] row = {};
    Object[] none = {};
    assert Forks.distinctElements(new Object[] {new int[][] {row, {}, null, null}}, none);
    assert !Forks.distinctElements(new Object[] {new int[][] {row}, List.of(row)}, none);
    assert !Forks.distinctElements(new Object[] {new int[][] {row}}, new Object[] {row});
  }

  public static void aRememberedTestSeesEveryChangeOfTheRows() {
    int[][] rows = new int[6][1];
    Object[] containers = {new int[3][1], rows};
    java.util.Random random = new java.util.Random(1);
    int passed = 0;
    for (int round = 0; round < 5000; round++) {
      int i = random.nextInt(6);
      int j = random.nextInt(6);
      int[] old = rows[i];
      int change = random.nextInt(8);
      rows[i] = change < 4 ? rows[j] : change == 4 ? null : new int[1];
      rows[j] = change < 3 ? old : rows[j];
      Object[] others = {random.nextInt(9) == 0 ? rows[j] : containers};
      boolean expected = Forks.distinctElements(containers, others);
      assert Forks.stillDistinct(containers, others) == expected : round;
      passed += expected ? 1 : 0;
    }
    assert 1000 < passed && passed < 4900 : passed;
  }

  public static void aRememberedTestSeesOneRowTooManyAmongAnyNumberOfMoves() {
    for (int moved = 2; moved < 70; moved++) {
      int[][] rows = new int[70][1];
      Object[] containers = {rows};
      assert Forks.stillDistinct(containers);
      java.util.Collections.rotate(java.util.Arrays.asList(rows).subList(0, moved), 1);
      assert Forks.stillDistinct(containers) : moved;
      java.util.Collections.rotate(java.util.Arrays.asList(rows).subList(0, moved), 1);
      rows[69] = rows[0];
      assert !Forks.stillDistinct(containers) && !Forks.stillDistinct(containers) : moved;
    }
  }

  public static void sharingAndCyclesMakeNoTree() {
    Node leaf = new Node(null, null);
    Node ring = new Node(null, null);
    ring.left = ring;
    int[] cells = {};
    assert isTree(new Node(leaf, List.of(new Node(cells, null))));
    assert !isTree(new Node(leaf, new Object[] {leaf})) && !isTree(new Node(cells, cells));
    assert !isTree(ring) && !isTree(leaf, new Node(leaf, null));
    Node chain = null;
    for (int i = 0; i < 100_000; i++) {
      chain = new Node(chain, null);
    }
    assert isTree(chain) && isTree(chain) : "a test must forget the one before";
    Node top = new Node(chain, null);
    Node bottom = chain;
    while (bottom.left != null) {
      bottom = (Node) bottom.left;
    }
    bottom.left = top;
    assert !isTree(top) : "the first object must be known after the tables have grown";
  }

  private static final Forks.Link LEFT = Forks.link(Node.class, n -> n.left);
  private static final Forks.Link RIGHT = Forks.link(Node.class, n -> n.right);

  private static boolean isTree(Object... roots) {
    return Forks.isTree(Forks.ALL_NODES, roots, LEFT, RIGHT);
  }

  private static Node[] heap(int size) {
    Node[] nodes = new Node[size];
    for (int i = size - 1; i >= 0; i--) {
      nodes[i] = new Node(2 * i + 1 < size ? nodes[2 * i + 1] : null, 2 * i + 2 < size ? nodes[2 * i + 2] : null);
    }
    return nodes;
  }

  public static void oneStrayLinkSpoilsATreeOfAnySize() {
    java.util.Random random = new java.util.Random(1);
    for (int size = 1; size < 60_000; size += 1 + size / 3) {
      Node[] nodes = heap(size);
      assert isTree(nodes[0]) : size;
      assert Forks.isTree(Forks.FEW_NODES, new Object[] {nodes[0]}, LEFT, RIGHT) == size <= 1 << 14 : size;
      for (int round = 0; round < 4; round++) {
        nodes[size - 1].right = nodes[random.nextInt(size)];
        assert !isTree(nodes[0]) : size;
      }
    }
  }

  public static void partsMayShareWithinButNotBetween() {
    Node[] first = heap(7);
    Node[] second = heap(7);
    Object[] parts = {first[0], second[0]};
    first[6].left = List.of(first[0], first[3]);
    assert Forks.areSeparate(Forks.ALL_NODES, parts, LEFT, RIGHT);
    second[6].left = new Object[] {first[5]};
    assert !Forks.areSeparate(Forks.ALL_NODES, parts, LEFT, RIGHT) && Forks.areSeparate(Forks.ALL_NODES, parts, LEFT);
  }

  public static void endsMeetOnlyIfTheyComeFromDifferentParts() {
    Node shared = new Node(null, null);
    Node a = new Node(new Object[] {shared}, null);
    Node b = new Node(List.of(shared), null);
    Object[] parts = {a, b};
    assert Forks.endApart(parts, 1, LEFT) && Forks.endApart(parts, 0, LEFT);
    assert Forks.endApart(parts, 1, LEFT, RIGHT) && !Forks.endApart(parts, 1, LEFT, LEFT);
    a.left = new Object[] {shared, a};
    assert Forks.endApart(parts, 1, LEFT);
    b.left = new Object[] {shared, a};
    assert !Forks.endApart(parts, 1, LEFT) && !Forks.endApart(parts, 0, LEFT);
    assert !Forks.endApart(new Object[] {a, a}, 1, LEFT);
  }

  public static void aTestIsKeptForItsOperandsItsThreadAndItsLoop() throws Exception {
    Forks place = new Forks(1, 0);
    Object[] root = {new Object()};
    assert place.stillHolds(() -> true, root) && !place.stillHolds(() -> false, root);
    place.keepTests();
    assert !place.stillHolds(() -> false, root) && !place.stillHolds(() -> false, root);
    assert place.stillHolds(() -> true, root) && place.stillHolds(() -> false, root.clone());
    assert !place.stillHolds(() -> false, new Object[] {new Object()});
    assert !java.util.concurrent.CompletableFuture.supplyAsync(
        () -> place.stillHolds(() -> false, root), task -> new Thread(task).start()).get();
    place.dropTests();
    assert !place.stillHolds(() -> false, root);
  }

  public static void aTableKeepsOneShareForEachObject() {
    Forks.Table<int[]> table = Forks.table(holder -> new int[1]);
    Node[] nodes = heap(9000);
    for (int i = 0; i < 3 * nodes.length; i++) {
      table.apply(nodes[i % nodes.length])[0]++;
    }
    AtomicInteger holders = new AtomicInteger();
    table.forEach((holder, share) -> holders.addAndGet(share[0] == 3 ? 1 : nodes.length));
    assert holders.get() == nodes.length;
  }

  public static void indexArraysAreTestedWithinTheirBounds() {
    int[] index = {7, -1, 3, 3, 7};
    assert Forks.isInjective(index, 0, 3) && !Forks.isInjective(index, 0, 4);
    assert Forks.neverDecreases(index, 1, 5) && !Forks.neverDecreases(index, 0, 2);
    assert index[0] == 7;
  }
}
