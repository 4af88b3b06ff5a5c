package instdep.tracer.instrument;

import instdep.tracer.run.Probe;
import java.io.ByteArrayOutputStream;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Loads a compiled program. Of the analyzer's own classes it shows only the probes. */
final class MemoryLoader extends URLClassLoader {
  private final Map<String, ByteArrayOutputStream> classes;

  MemoryLoader(Map<String, ByteArrayOutputStream> classes, List<Path> classpath) {
    super(classpath.stream().map(MemoryLoader::url).toArray(URL[]::new), getPlatformClassLoader());
    this.classes = classes;
  }

  private static URL url(Path path) {
    try {
      return path.toUri().toURL();
    } catch (MalformedURLException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    ByteArrayOutputStream code = classes.get(name);
    if (code != null) {
      return defineClass(name, code.toByteArray(), 0, code.size());
    }
    return name.equals(Probe.class.getName()) ? Probe.class : super.findClass(name);
  }
}
