package instdep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import instdep.testkit.random.RandomRegion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * No verdict of {@code verify} contradicts what is known of a random region. The system properties
 * {@code instdep.programs} and {@code instdep.seed} ask for more regions, and for others.
 */
class RandomRegionsTest {
  private static final int BATCH = 40;
  private static final int TOTAL = Integer.getInteger("instdep.programs", BATCH);
  private static final int FIRST_SEED = Integer.getInteger("instdep.seed", 0);
  private static final List<String> VERDICTS =
      List.of("safe", "unordered", "conditional", "unknown", "race");
  private static final String DATA =
      "int n = %d; int[] a = new int[80]; int[] b = %s; Box box = new Box(); int[] p = {%s};";
  private static final String POOL =
      "var pool = java.util.concurrent.Executors.newFixedThreadPool(2);";
  private static final List<String> LOOPS =
      List.of(
          "java.util.stream.IntStream.range(1, n).parallel().forEach(i -> { %s });",
          "java.util.stream.IntStream.rangeClosed(0, n - 2).parallel().map(k -> k + 1).boxed().forEach(k -> { int i = k; %s });",
          POOL
              + " var all = new java.util.ArrayList<java.util.concurrent.Future<?>>();"
              + " for (int k = 1; k < n; k++) { int i = k; all.add(pool.submit(() -> { %s })); } for (var f : all) f.get();",
          POOL
              + " for (int k = 1; k < n; k++) { int i = k; pool.execute(() -> { %s }); }"
              + " pool.shutdown(); pool.awaitTermination(1, java.util.concurrent.TimeUnit.DAYS);",
          "Thread[] all = new Thread[n - 1]; for (int k = 1; k < n; k++) { int i = k; all[k - 1] = new Thread(() -> { %s }); }"
              + " for (Thread t : all) t.start(); for (Thread t : all) t.join();");
  private static final String TASK =
      "private static final class T%d extends java.util.concurrent.RecursiveAction { final int[] a, b, p; final Box box; final int lo, hi;"
          + " T%1$d(int[] a, int[] b, int[] p, Box box, int lo, int hi) { this.a = a; this.b = b; this.p = p; this.box = box; this.lo = lo; this.hi = hi; }"
          + " protected void compute() { if (hi - lo < 3) { for (int i = lo; i %s hi; i++) { %s } return; } int mid = (lo + hi) / 2;"
          + " T%1$d x = new T%1$d(a, b, p, box, lo, mid); T%1$d y = new T%1$d(a, b, p, box, %s, hi); %s } }";

  @TempDir Path scratch;
  private Random random;

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String cell() {
    return pick("a", "a", "b")
        + "["
        + pick(
            "i",
            "i",
            "i",
            "i - 1",
            "i + 1",
            "2 * i",
            "2 * i + 1",
            "i / 2",
            "9 - i",
            "i + 20",
            "p[i]",
            "3")
        + "]";
  }

  private String statement() {
    return switch (random.nextInt(9)) {
      case 0 -> "if (i " + pick("> 4", "% 2 == 0", "== 2") + ") " + cell() + " = i;";
      case 1 -> "for (int j = 0; j " + pick("<", "<", "<=") + " 4; j++) a[4 * i + j + 30]++;";
      case 2 ->
          pick("box.count++;", "{ Box own = new Box(); own.count = i; }", "a[i] = box.count;");
      case 3 -> "touch(" + pick("a", "b") + ", " + pick("i", "i + 1", "i % 3") + ");";
      case 4, 5 -> cell() + "++;";
      default -> cell() + " = " + cell() + " + i;";
    };
  }

  /** The sequential form and the parallel one, each on one line. */
  private List<String> kernel(int seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    String body = statement() + (random.nextBoolean() ? " " + statement() : "");
    String data =
        DATA.formatted(
            3 + random.nextInt(6),
            pick("new int[80]", "new int[80]", "a"),
            pick("0, 1, 2, 3, 4, 5, 6, 7, 8, 9", "0, 1, 1, 2, 2, 3, 3, 4, 4, 5"));
    String head = "static void k" + seed + "() throws Exception { " + data + " ";
    if (random.nextInt(3) > 0) {
      return List.of(
          head + "for (int i = 1; i < n; i++) { " + body + " } }",
          head + LOOPS.get(random.nextInt(LOOPS.size())).formatted(body) + " }");
    }
    String test = pick("<", "<=");
    String second = pick("mid", "mid + 1");
    String start = head + "new T" + seed + "(a, b, p, box, 1, n).compute(); } ";
    String forks =
        pick(
            "invokeAll(x, y);",
            "x.fork(); y.compute(); x.join();",
            "x.fork(); y.fork(); y.join(); x.join();");
    return List.of(
        start + TASK.formatted(seed, test, body, second, "x.compute(); y.compute();"),
        start + TASK.formatted(seed, test, body, second, forks));
  }

  private Path write(String folder, List<String> kernels, int first) throws IOException {
    StringBuilder main = new StringBuilder();
    for (int i = 0; i < kernels.size(); i++) {
      main.append("k").append(first + i).append("(); ");
    }
    return Files.writeString(
        Files.createDirectories(scratch.resolve(folder)).resolve("Kernels.java"),
        "public class Kernels { private static final class Box { int count; } private static void touch(int[] x, int k) { x[k]--; }\n"
            + String.join("\n", kernels)
            + "\npublic static void main(String[] args) throws Exception { "
            + main
            + "} }\n");
  }

  /** For each line, whether the iterations of its first loop, or its two computes, conflicted. */
  private Map<Integer, Boolean> conflicts(Path file, List<String> kernels) throws IOException {
    Map<Integer, Boolean> conflicts = new HashMap<>();
    for (JsonNode site : Run.of("check", file, "--format=json").json().get("sites")) {
      int line = site.get("line").asInt();
      boolean isRecursion = line - 2 < kernels.size() && kernels.get(line - 2).contains("compute");
      if (site.get("kind").asText().equals(isRecursion ? "calls" : "loop")) {
        conflicts.putIfAbsent(line, site.get("seen").asText().matches("conflict|excused"));
      }
    }
    return conflicts;
  }

  /** Each kernel's data is fixed, so a trace of its sequential form tells whether it has a race. */
  @Test
  void noVerdictContradictsTheTraceOfTheSequentialForm() throws IOException {
    Map<String, Integer> counts = new TreeMap<>();
    List<String> wrong = new ArrayList<>();
    for (int first = FIRST_SEED; first < FIRST_SEED + TOTAL; first += BATCH) {
      List<List<String>> kernels = new ArrayList<>();
      for (int seed = first; seed < first + BATCH; seed++) {
        kernels.add(kernel(seed));
      }
      List<String> sequential = kernels.stream().map(forms -> forms.get(0)).toList();
      List<String> parallel = kernels.stream().map(forms -> forms.get(1)).toList();
      Map<Integer, Boolean> conflicts =
          conflicts(write("sequential", sequential, first), sequential);
      List<Object> command =
          new ArrayList<>(List.of("verify", write("parallel", parallel, first), "--format=json"));
      IntStream.range(first, first + BATCH)
          .forEach(seed -> command.add("--entry=Kernels.k" + seed));
      JsonNode regions = Run.of(command.toArray()).json().get("regions");
      assertThat(regions).hasSize(BATCH);
      for (JsonNode region : regions) {
        int line = region.get("line").asInt();
        String verdict = region.get("verdict").asText();
        counts.merge(verdict + (conflicts.get(line) ? " with a conflict" : ""), 1, Integer::sum);
        if (conflicts.get(line) ? verdict.matches("safe|unordered") : verdict.equals("race")) {
          wrong.add(verdict + ": " + parallel.get(line - 2) + "\n" + region.get("reason"));
        }
      }
    }
    System.out.println("Random regions: " + counts);
    assertThat(wrong).isEmpty();
    assertThat(counts.get("safe")).isGreaterThan(TOTAL / 10);
    assertThat(counts.get("race with a conflict")).isGreaterThan(TOTAL / 10);
  }

  @Test
  void noVerdictContradictsTheWaitsAndGuardsThatARegionIsBuiltFrom() throws IOException {
    Map<String, Integer> counts = new TreeMap<>();
    List<String> wrong = new ArrayList<>();
    for (int first = FIRST_SEED; first < FIRST_SEED + TOTAL; first += BATCH) {
      List<RandomRegion> kernels =
          IntStream.range(first, first + BATCH).mapToObj(RandomRegion::of).toList();
      Path file = scratch.resolve("Regions.java");
      Files.write(
          file,
          Stream.concat(Stream.of(RandomRegion.IMPORTS), kernels.stream().map(RandomRegion::text))
              .toList());
      List<Object> command = new ArrayList<>(List.of("verify", file, "--format=json"));
      IntStream.range(first, first + BATCH)
          .forEach(seed -> command.add("--entry=K" + seed + ".run"));
      JsonNode report = Run.of(command.toArray()).json();
      assertThat(report.get("diagnostics")).isEmpty();
      Map<Integer, String> worst = new TreeMap<>();
      for (JsonNode region : report.get("regions")) {
        worst.merge(
            region.get("line").asInt() - 2,
            region.get("verdict").asText(),
            BinaryOperator.maxBy(Comparator.comparingInt(VERDICTS::indexOf)));
      }
      assertThat(worst).hasSize(BATCH);
      for (int i = 0; i < BATCH; i++) {
        String verdict = worst.get(i);
        boolean hasRace = kernels.get(i).hasRace();
        counts.merge(verdict + (hasRace ? " with a race" : ""), 1, Integer::sum);
        if (hasRace ? verdict.matches("safe|unordered") : verdict.equals("race")) {
          String text = kernels.get(i).text();
          wrong.add(first + i + " " + verdict + ": " + text.substring(text.indexOf("void first")));
        }
      }
    }
    System.out.println("Random waits and guards: " + counts);
    assertThat(wrong).isEmpty();
    assertThat(counts).containsKeys("safe", "unordered", "race with a race");
  }
}
