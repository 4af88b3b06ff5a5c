package instdep.distribution;

import instdep.cli.Main;
import java.io.IOException;
import java.io.OutputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.Path;
import java.util.Collections;
import java.util.jar.JarEntry;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs the common commands once, so that the JVM can archive the classes that they load. */
public final class Rehearsal {
  private static final Pattern ENGINE =
      Pattern.compile(
          "(instdep/(model|frontend|automaton|solver|analysis|invariants/contents"
              + "|dependence(?!/region))/.*)\\.class");

  private Rehearsal() {}

  /** Takes the directory of the examples. */
  public static void main(String[] args) throws IOException, ClassNotFoundException {
    String queens = Path.of(args[0], "Queens.java").toString();
    run(queens);
    run(queens, "--format", "json");
    run(args[0], "--summary");
    run("automaton", queens);
    run(Path.of(args[0], "MergeSort.java").toString());
    run(Path.of(args[0], "TreeUpdate.java").toString());
    loadEngine();
  }

  /** Other programs take other ways through the analysis than the examples do. */
  private static void loadEngine() throws IOException, ClassNotFoundException {
    ClassLoader loader = Rehearsal.class.getClassLoader();
    for (URL root : Collections.list(loader.getResources("instdep"))) {
      if (root.openConnection() instanceof JarURLConnection jar) {
        for (JarEntry entry : Collections.list(jar.getJarFile().entries())) {
          Matcher name = ENGINE.matcher(entry.getName());
          if (name.matches()) {
            Class.forName(name.group(1).replace('/', '.'), false, loader);
          }
        }
      }
    }
  }

  private static void run(String... args) {
    new Main(OutputStream.nullOutputStream(), OutputStream.nullOutputStream()).run(args);
  }
}
