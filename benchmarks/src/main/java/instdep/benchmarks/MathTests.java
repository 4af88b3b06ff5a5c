package instdep.benchmarks;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.tools.ToolProvider;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * Runs the published tests of Commons Math on its sources after {@code parallelize --eager}. A
 * class that does not pass is run on the original sources too, since some fail or are slow there as
 * well.
 */
@Command(
    name = "MathTests",
    description = "Runs the tests of Commons Math on its sources after parallelize --eager.")
public final class MathTests implements Callable<Integer> {
  private static final Path TARGET = Path.of(System.getProperty("instdep.root", "."), "target");
  private static final Path WORK = TARGET.resolve("math-tests");
  private static final Path SOURCES = TARGET.resolve("libraries/commons-math3-3.6.1-sources.jar");
  private static final Path TESTS = TARGET.resolve("libraries/commons-math3-3.6.1-tests.jar");
  private static final Path JUNIT = TARGET.resolve("libraries/junit-4.13.2.jar");
  private static final Path HAMCREST = TARGET.resolve("libraries/hamcrest-core-1.3.jar");
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();
  private static final Pattern TOTAL = Pattern.compile("(?m)^(?:OK \\(|Tests run: )(\\d+)");
  private static final Pattern FAILURE = Pattern.compile("(?m)^\\d+\\) (.+)$");

  private enum Result {
    PASSED("passed"),
    BROKEN("FAILED only after the transformation"),
    FAILED_BEFORE("failed on the original too"),
    SLOWED("reached the limit only after the transformation"),
    SLOW_BEFORE("reached the limit on the original too");

    final String text;

    Result(String text) {
      this.text = text;
    }
  }

  /** What JUnit said of a class; no tests and no failures if it did not end in time. */
  private record TestRun(boolean ended, int tests, Set<String> failures) {}

  @Option(names = "--help", usageHelp = true, description = "Show this help.")
  boolean help;

  @Option(
      names = "--limit",
      paramLabel = "SECONDS",
      description = "The time for each class. Default: 60.")
  int limit = 60;

  @Option(names = "--reuse", description = "Keep the transformed classes of the last run.")
  boolean reuse;

  @Parameters(
      paramLabel = "REGEX",
      description = "Run the classes whose full names hold a match. Default: all.")
  List<Pattern> wanted = new ArrayList<>();

  public static void main(String[] args) {
    System.exit(new CommandLine(new MathTests()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException, ClassNotFoundException {
    Path original = WORK.resolve("original");
    Path transformed = WORK.resolve("transformed");
    if (!Files.exists(original)) {
      compile(unpack(), original);
    }
    List<String> classes = testClasses(original);
    if (classes.isEmpty()) {
      System.err.println("no test class matches " + wanted);
      return 2;
    }
    if (!reuse || !Files.exists(transformed)) {
      compile(transform(), transformed);
    }
    Map<Result, Integer> results = new EnumMap<>(Result.class);
    int passed = 0;
    for (String name : classes) {
      long start = System.nanoTime();
      TestRun after = test(name, transformed);
      long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
      Result result =
          after.ended() && after.failures().isEmpty()
              ? Result.PASSED
              : compare(test(name, original), after);
      passed += Math.max(0, after.tests() - after.failures().size());
      results.merge(result, 1, Integer::sum);
      System.out.printf(
          "%s: %s, %d tests, %d s %s%n",
          name, result.text, after.tests(), seconds, String.join(" ", after.failures()));
    }
    System.out.printf("%n%d tests passed. Of %d classes:%n", passed, classes.size());
    results.forEach((result, count) -> System.out.printf("%5d %s%n", count, result.text));
    System.out.println("What each class printed is in " + WORK.resolve("logs"));
    return results.containsKey(Result.BROKEN) ? 1 : 0;
  }

  private static Result compare(TestRun before, TestRun after) {
    if (!after.ended()) {
      return before.ended() ? Result.SLOWED : Result.SLOW_BEFORE;
    }
    return before.failures().containsAll(after.failures()) ? Result.FAILED_BEFORE : Result.BROKEN;
  }

  private static Path unpack() throws IOException {
    Path directory = emptied(WORK.resolve("original-sources"));
    try (ZipFile jar = new ZipFile(SOURCES.toFile())) {
      for (ZipEntry entry : jar.stream().filter(e -> e.getName().endsWith(".java")).toList()) {
        Path file = directory.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(jar.getInputStream(entry), file);
      }
    }
    return directory;
  }

  private static Path transform() throws IOException, InterruptedException {
    Path directory = emptied(WORK.resolve("transformed-sources"));
    Path log = WORK.resolve("parallelize.txt");
    String classpath = System.getProperty("java.class.path");
    List<String> command = new ArrayList<>(List.of(JAVA, "-cp", classpath, "instdep.cli.Main"));
    command.addAll(
        List.of("parallelize", "--eager", SOURCES.toString(), "-o", directory.toString()));
    if (start(command, log).waitFor() != 0) {
      throw new IllegalStateException("parallelize failed; see " + log);
    }
    Files.readAllLines(log).stream().reduce((first, last) -> last).ifPresent(System.out::println);
    return directory;
  }

  /** The classes appear all at once, so that a failed run leaves none to be reused. */
  private static void compile(Path sources, Path classes) throws IOException {
    Path partial = emptied(WORK.resolve("compiling"));
    Files.delete(emptied(classes));
    List<String> arguments =
        new ArrayList<>(
            List.of("-nowarn", "-proc:none", "-encoding", "UTF-8", "-d", partial.toString()));
    try (Stream<Path> files = Files.walk(sources)) {
      files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
    }
    if (ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new))
        != 0) {
      throw new IllegalStateException(sources + " does not compile");
    }
    Files.move(partial, classes);
  }

  private static Path emptied(Path directory) throws IOException {
    try (Stream<Path> files = Files.walk(Files.createDirectories(directory))) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
    return Files.createDirectories(directory);
  }

  /** The jar of the sources is there for the library's resources. */
  private static List<Path> classpath(Path library) {
    return List.of(library, TESTS, JUNIT, HAMCREST, SOURCES);
  }

  private List<String> testClasses(Path library) throws IOException, ClassNotFoundException {
    List<URL> urls = new ArrayList<>();
    for (Path path : classpath(library)) {
      urls.add(path.toUri().toURL());
    }
    List<String> classes = new ArrayList<>();
    try (ZipFile jar = new ZipFile(TESTS.toFile());
        URLClassLoader loader =
            new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      for (String path : jar.stream().map(ZipEntry::getName).sorted().toList()) {
        String name = path.replace(".class", "").replace('/', '.');
        if (path.matches("[^$]*Test\\.class")
            && (wanted.isEmpty() || wanted.stream().anyMatch(regex -> regex.matcher(name).find()))
            && !Modifier.isAbstract(loader.loadClass(name).getModifiers())) {
          classes.add(name);
        }
      }
    }
    return classes;
  }

  private TestRun test(String name, Path library) throws IOException, InterruptedException {
    Path log = WORK.resolve("logs").resolve(name + "." + library.getFileName() + ".txt");
    String classpath =
        classpath(library).stream()
            .map(Path::toString)
            .collect(Collectors.joining(File.pathSeparator));
    Process junit =
        start(List.of(JAVA, "-ea", "-cp", classpath, "org.junit.runner.JUnitCore", name), log);
    if (!junit.waitFor(limit, TimeUnit.SECONDS)) {
      junit.destroyForcibly().waitFor();
      return new TestRun(false, 0, Set.of());
    }
    String output = Files.readString(log, StandardCharsets.ISO_8859_1);
    Matcher total = TOTAL.matcher(output);
    if (!total.find()) {
      return new TestRun(true, 0, Set.of("(JUnit exited with " + junit.exitValue() + ")"));
    }
    return new TestRun(
        true,
        Integer.parseInt(total.group(1)),
        junit.exitValue() == 0
            ? Set.of()
            : FAILURE.matcher(output).results().map(at -> at.group(1)).collect(Collectors.toSet()));
  }

  private static Process start(List<String> command, Path log) throws IOException {
    Files.createDirectories(log.getParent());
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start();
  }
}
