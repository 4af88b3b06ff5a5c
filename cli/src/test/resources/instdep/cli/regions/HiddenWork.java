import java.io.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.stream.*;

/** Work that a library runs later than it is written, or that a list gets on the side. */
class HiddenWork {
  private int count;
  private final Thread[] workers = new Thread[8];
  private final double[] parts = new double[8];

  List<String> innerStages(List<List<String>> texts) {
    return texts.parallelStream().flatMap(text -> text.stream().map(w -> w + count++)).toList(); // expect region: race
  }

  int innerSource(int[] a) {
    return IntStream.range(0, a.length).parallel().flatMap(i -> { a[i] = i; return Arrays.stream(a); }).sum(); // expect region: race
  }

  long flattened(List<List<String>> texts) {
    return texts.parallelStream().flatMap(List::stream).flatMap(w -> w.isEmpty() ? Stream.empty() : Stream.of(w)).count(); // expect region: safe
  }

  List<Integer> finisher(List<Integer> xs) {
    return xs.parallelStream().collect(Collectors.collectingAndThen(Collectors.toList(), all -> { count++; return all; })); // expect region: safe
  }

  void oneElement(int n) {
    IntStream.range(0, n).parallel().limit(1).forEach(i -> count = i); // expect region: safe
  }

  void perhapsSequential(List<Integer> xs) {
    Stream<Integer> stream = xs.parallelStream(); // expect region: unknown
    if (xs.size() > 1) stream = stream.sequential();
    stream.forEach(x -> count += x);
  }

  static void duplicatesDropped() {
    int[] one = new int[1];
    Stream.of(one, one).distinct().parallel().forEach(a -> a[0]++); // expect region: unknown
  }

  static int resultOfACollector(int n) {
    int[] cell = new int[1];
    int[] same = IntStream.range(0, n).parallel().collect(() -> cell, (a, i) -> {}, (a, b) -> {}); // expect region: safe
    CompletableFuture<Void> task = CompletableFuture.runAsync(() -> cell[0] = 1); // expect region: conditional distinct
    int seen = same[0];
    task.join();
    return seen;
  }

  void insertedInFront(ExecutorService pool) throws Exception {
    List<Callable<Integer>> tasks = new ArrayList<>();
    tasks.add(() -> count++);
    tasks.add(0, () -> count--);
    pool.invokeAll(tasks); // expect region: unknown
  }

  void addedByALambda(ExecutorService pool, List<Integer> xs) throws Exception {
    List<Callable<Integer>> tasks = new ArrayList<>();
    tasks.add(() -> 0);
    xs.forEach(x -> tasks.add(() -> count += x));
    pool.invokeAll(tasks); // expect region: unknown
  }

  void inTheInitializer() throws Exception {
    Thread[] threads = {new Thread(() -> count++), null};
    threads[1] = new Thread(() -> count++);
    for (Thread thread : threads) thread.start(); // expect region: unknown
    for (Thread thread : threads) thread.join();
  }

  void withATimeout(ExecutorService pool, int n) throws Exception {
    List<Callable<Integer>> racing = new ArrayList<>();
    for (int i = 0; i < n; i++) racing.add(() -> count++);
    pool.invokeAll(racing, 1, TimeUnit.SECONDS); // expect region: race
    pool.invokeAll(List.<Callable<Integer>>of(() -> count++), 1, TimeUnit.SECONDS); // expect region: unknown
  }

  void completionService(CompletionService<Integer> service) {
    service.submit(() -> count++); // expect region: unknown
  }

  void threadsInAField(int n) throws Exception {
    for (int i = 0; i < n; i++) {
      int k = i;
      workers[i] = new Thread(() -> parts[k]++);
      workers[i].start(); // expect region: safe
    }
    for (int i = 0; i < n; i++) workers[i].join();
  }

  static class TwoFaced implements Runnable, Callable<Integer> {
    static int runs;

    public void run() {
      runs++;
    }

    public Integer call() {
      return 0;
    }
  }

  static void runOrCall(ExecutorService pool) throws Exception {
    for (int i = 0; i < 2; i++) pool.execute(new TwoFaced()); // expect region: unknown
    pool.shutdown();
    pool.awaitTermination(1, TimeUnit.DAYS);
  }

  static void dataStream(DataOutputStream out, int n) {
    IntStream.range(0, n).parallel().forEach(i -> { try { out.writeLong(i); } catch (IOException e) { throw new UncheckedIOException(e); } }); // expect region: race
  }

  static class Buffers {
    private int[] spare = new int[4];

    synchronized int[] take() {
      int[] taken = spare;
      spare = null;
      return taken == null ? new int[4] : taken;
    }

    synchronized void give(int[] buffer) {
      spare = buffer;
    }
  }

  static void pooled(int n) {
    Buffers buffers = new Buffers();
    IntStream.range(0, n).parallel().forEach(i -> { int[] b = buffers.take(); b[0] = i; buffers.give(b); }); // expect region: unknown
  }

  static void startedOneByOne(int[] a) throws Exception {
    Thread[] threads = new Thread[2];
    threads[0] = new Thread(() -> a[0]++);
    threads[1] = new Thread(() -> a[1]++);
    threads[0].start(); // expect region: safe
    threads[1].start();
    for (Thread thread : threads) thread.join();
  }

  private final List<Integer> all = new ArrayList<>();

  private synchronized Stream<Integer> addAndList(int x) {
    all.add(x);
    return all.stream();
  }

  long runsOutsideTheMonitor(int n) {
    return IntStream.range(0, n).parallel().boxed().flatMap(this::addAndList).mapToInt(x -> x).sum(); // expect region: unknown
  }

  static long streamsFromElsewhere(List<Stream<Integer>> streams) {
    return streams.parallelStream().flatMap(java.util.function.Function.identity()).count(); // expect region: unknown
  }

  int alsoCombinesPartialResults(int n) {
    return IntStream.range(0, n).parallel().reduce(0, (a, b) -> { if (a > 0) count++; return a + b; }); // expect region: unknown
  }

  static String joinsBuilders(StringBuilder text, int n) {
    return IntStream.range(0, n).parallel().mapToObj(i -> { synchronized (text) { return text.append(i); } }).collect(Collectors.joining()); // expect region: race
  }

  static void givenResult(ExecutorService pool) throws Exception {
    int[] cell = new int[1];
    int[] same = pool.submit(() -> {}, cell).get(); // expect region: safe
    Future<?> task = pool.submit(() -> cell[0]++); // expect region: conditional distinct
    same[0]++;
    task.get();
  }
}
