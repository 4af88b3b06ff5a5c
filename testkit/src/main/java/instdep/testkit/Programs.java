package instdep.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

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
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Source texts by file name, to be compiled and run in this process. */
public record Programs(Map<String, String> texts) {
  public static Programs under(Path directory) throws IOException {
    Map<String, String> texts = new TreeMap<>();
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.filter(f -> f.toString().endsWith(".java")).toList()) {
        texts.put(file.getFileName().toString(), Files.readString(file));
      }
    }
    return new Programs(texts);
  }

  /** The programs that also are among the others. */
  public Programs among(Programs others) {
    Map<String, String> both = new TreeMap<>(texts);
    both.keySet().retainAll(others.texts.keySet());
    return new Programs(both);
  }

  /** Compiles all the files at once, and fails at any error or warning that the options ask for. */
  public void compile(Path directory, String... options) throws IOException {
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
      if (!compiled) {
        throw new AssertionError(messages.toString());
      }
    }
  }

  /** What each program prints, and the class of what it throws. */
  public Map<String, String> run(Path directory, String... options) throws Exception {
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
          System.out.println(Objects.requireNonNull(e.getCause()).getClass());
        }
        outputs.put(name, printed.toString(UTF_8));
      }
    } finally {
      System.setOut(out);
    }
    return outputs;
  }
}
