package instdep.cli.parallelize;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import instdep.api.Input;
import instdep.api.Instdep;
import instdep.parallelizer.Parallelizer;
import instdep.parallelizer.RewrittenFile;
import instdep.parallelizer.fork.Settings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.StringWriter;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Source texts by file name, to be transformed, compiled and run in this process. */
record Programs(Map<String, String> texts) {
  static final Settings EAGER = new Settings(Set.of(), true);
  static final Settings DEFAULT = new Settings(Set.of(), false);

  static Programs under(Path directory) throws IOException {
    Map<String, String> texts = new TreeMap<>();
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.filter(f -> f.toString().endsWith(".java")).toList()) {
        texts.put(file.getFileName().toString(), Files.readString(file));
      }
    }
    return new Programs(texts);
  }

  static Parallelizer transform(String name, String text, Settings settings) {
    List<Input> inputs = List.of(Input.ofText(name, text));
    return Parallelizer.run(Instdep.create().read(inputs).analyze(), inputs, null, settings);
  }

  /** The programs that change, each transformed on its own. */
  Programs transformed(Settings settings) {
    Map<String, String> changed = new TreeMap<>();
    texts.forEach(
        (name, text) ->
            transform(name, text, settings).files().stream()
                .filter(RewrittenFile::isChanged)
                .forEach(file -> changed.put(name, file.text())));
    return new Programs(changed);
  }

  /** The programs that also are among the others. */
  Programs among(Programs others) {
    Map<String, String> both = new TreeMap<>(texts);
    both.keySet().retainAll(others.texts.keySet());
    return new Programs(both);
  }

  /** Compiles all the files at once, and fails at any error or warning that the options ask for. */
  void compile(Path directory, String... options) throws IOException {
    Files.createDirectories(directory);
    List<Path> files = new ArrayList<>();
    for (Map.Entry<String, String> file : texts.entrySet()) {
      files.add(Files.writeString(directory.resolve(file.getKey()), file.getValue()));
    }
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    StringWriter messages = new StringWriter();
    List<String> all =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-Werror",
                "-XDstringConcat=inline",
                "-cp",
                directory.toString(),
                "-d",
                directory.toString()));
    all.addAll(List.of(options));
    try (StandardJavaFileManager manager = compiler.getStandardFileManager(null, null, UTF_8)) {
      boolean compiled =
          compiler
              .getTask(
                  messages, manager, null, all, null, manager.getJavaFileObjectsFromPaths(files))
              .call();
      assertThat(compiled).withFailMessage(messages::toString).isTrue();
    }
  }

  /** What each program prints, and the class of what it throws. */
  Map<String, String> run(Path directory, String... options) throws Exception {
    compile(directory, options);
    Map<String, String> outputs = new TreeMap<>();
    PrintStream out = System.out;
    try (URLClassLoader loader = new URLClassLoader(new URL[] {directory.toUri().toURL()}, null)) {
      for (String name : texts.keySet()) {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, UTF_8));
        try {
          var main = loader.loadClass(name.replace(".java", "")).getMethod("main", String[].class);
          main.setAccessible(true);
          main.invoke(null, (Object) new String[0]);
        } catch (InvocationTargetException e) {
          System.out.println(e.getCause().getClass());
        }
        outputs.put(name, printed.toString(UTF_8));
      }
    } finally {
      System.setOut(out);
    }
    return outputs;
  }
}
