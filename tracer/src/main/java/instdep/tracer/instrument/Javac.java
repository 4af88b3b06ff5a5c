package instdep.tracer.instrument;

import com.sun.source.util.JavacTask;
import instdep.model.Location;
import instdep.model.SourceFile;
import instdep.model.Span;
import instdep.tracer.run.Probe;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** The JDK's compiler, from texts to class files in memory. */
public final class Javac implements AutoCloseable {
  private static final List<String> OPTIONS =
      List.of("-proc:none", "-nowarn", "-Xlint:none", "-implicit:none", "-XDstringConcat=inline");

  private final JavaCompiler compiler;
  private final StandardJavaFileManager files;
  private final List<Path> classpath;

  /** Opens a compiler that resolves against the class path, and can serve many compilations. */
  public Javac(List<Path> classpath) {
    JavaCompiler system = ToolProvider.getSystemJavaCompiler();
    if (system == null) {
      throw new CompileException("this Java runtime has no compiler; run instdep check on a JDK");
    }
    compiler = system;
    this.classpath = List.copyOf(classpath);
    files = compiler.getStandardFileManager(null, Locale.ROOT, null);
    try {
      Path probes =
          Path.of(Probe.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      files.setLocationFromPaths(
          StandardLocation.CLASS_PATH,
          Stream.concat(classpath.stream(), Stream.of(probes)).toList());
      files.setLocationFromPaths(StandardLocation.SOURCE_PATH, List.of());
    } catch (IOException | URISyntaxException e) {
      throw new CompileException("the class path cannot be read: " + e.getMessage());
    }
  }

  /** Compiles the files as they are, and returns a loader for their classes. */
  public ClassLoader compile(List<SourceFile> sources) {
    Map<String, ByteArrayOutputStream> classes = new HashMap<>();
    JavaFileManager manager =
        new ForwardingJavaFileManager<>(files) {
          @Override
          public JavaFileObject getJavaFileForOutput(
              Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
            return new SimpleJavaFileObject(URI.create("memory:/class"), kind) {
              @Override
              public OutputStream openOutputStream() {
                return classes.computeIfAbsent(name, unused -> new ByteArrayOutputStream());
              }
            };
          }
        };
    DiagnosticCollector<JavaFileObject> messages = new DiagnosticCollector<>();
    task(manager, messages, sources).call();
    requireNoError(messages);
    return new MemoryLoader(classes, classpath);
  }

  /** A task on the files, for reading their attributed trees. */
  JavacTask task(DiagnosticCollector<JavaFileObject> messages, List<SourceFile> sources) {
    return task(files, messages, sources);
  }

  private JavacTask task(
      JavaFileManager manager,
      DiagnosticCollector<JavaFileObject> messages,
      List<SourceFile> sources) {
    return (JavacTask)
        compiler.getTask(
            Writer.nullWriter(),
            manager,
            messages,
            OPTIONS,
            null,
            sources.stream().map(Text::new).toList());
  }

  /** Throws the first error, with its position. */
  static void requireNoError(DiagnosticCollector<JavaFileObject> messages) {
    for (var message : messages.getDiagnostics()) {
      if (message.getKind() == javax.tools.Diagnostic.Kind.ERROR) {
        String place = "";
        if (message.getSource() instanceof Text text) {
          int offset = (int) Math.max(0, message.getPosition());
          place = new Span(text.file, offset, offset) + ": ";
        }
        throw new CompileException(
            place
                + message
                    .getMessage(Locale.ROOT)
                    .replaceAll("\\s*\\R\\s*", "; ")
                    .replaceAll(" +", " "));
      }
    }
  }

  @Override
  public void close() {
    try {
      files.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A source file in memory. A public class may lie in a file of any name. */
  private static final class Text extends SimpleJavaFileObject {
    private final SourceFile file;

    Text(SourceFile file) {
      super(uri(file.path()), Kind.SOURCE);
      this.file = file;
    }

    private static URI uri(String path) {
      try {
        return new URI("memory", null, "/" + path.replace('\\', '/').replaceAll("^/+", ""), null);
      } catch (URISyntaxException e) {
        throw new IllegalArgumentException(path, e);
      }
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return file.text();
    }

    @Override
    public boolean isNameCompatible(String simpleName, Kind kind) {
      return !simpleName.endsWith("-info") || super.isNameCompatible(simpleName, kind);
    }
  }
}
