package instdep.tracer.instrument;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import instdep.model.SourceFile;
import instdep.tracer.run.Execution;
import instdep.tracer.run.Limits;
import instdep.tracer.run.Observer;
import instdep.tracer.run.ProbePoint;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.TypeElement;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;

/** Sources compiled with probes. Static fields last from one run to the next. */
public final class Instrumented {
  private final List<ProbePoint> points;
  private final ClassLoader loader;

  private Instrumented(List<ProbePoint> points, ClassLoader loader) {
    this.points = points;
    this.loader = loader;
  }

  /**
   * Instruments and compiles the files together.
   *
   * @throws CompileException if javac rejects them
   */
  public static Instrumented of(Javac javac, List<SourceFile> sources) {
    List<SourceFile> files =
        sources.stream().filter(file -> !file.path().endsWith("module-info.java")).toList();
    DiagnosticCollector<JavaFileObject> messages = new DiagnosticCollector<>();
    JavacTask task = javac.task(messages, files);
    List<CompilationUnitTree> roots = new ArrayList<>();
    try {
      task.parse().forEach(roots::add);
      Javac.requireNoError(messages);
      task.analyze();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Javac.requireNoError(messages);
    Set<String> classes = new HashSet<>();
    for (CompilationUnitTree root : roots) {
      for (Tree declaration : root.getTypeDecls()) {
        if (Trees.instance(task).getElement(new TreePath(new TreePath(root), declaration))
            instanceof TypeElement type) {
          classes.add(task.getElements().getBinaryName(type).toString());
        }
      }
    }
    List<ProbePoint> points = new ArrayList<>();
    List<SourceFile> probed = new ArrayList<>();
    for (int i = 0; i < files.size(); i++) {
      Unit unit = new Unit(task, roots.get(i), files.get(i), points, classes);
      Instrumenter.instrument(unit, task, roots.get(i));
      probed.add(new SourceFile(files.get(i).path(), unit.insertions.applyTo(files.get(i).text())));
    }
    try {
      return new Instrumented(points, javac.compile(probed));
    } catch (CompileException e) {
      throw new CompileException(
          "the sources compile, but not with probes in them: " + e.getMessage());
    }
  }

  /** The binary names of the classes with a method {@code main} that Java can start. */
  public List<String> mainClasses() {
    return points.stream()
        .filter(point -> point.kind() == ProbePoint.Kind.ROUTINE && point.name().equals("main"))
        .map(ProbePoint::owner)
        .distinct()
        .filter(name -> main(name).isPresent())
        .toList();
  }

  private Optional<Method> main(String className) {
    try {
      return Arrays.stream(Class.forName(className, false, loader).getDeclaredMethods())
          .filter(method -> method.getName().equals("main") && method.getReturnType() == void.class)
          .filter(
              method ->
                  method.getParameterCount() == 0
                      || Arrays.equals(method.getParameterTypes(), new Class<?>[] {String[].class}))
          .max(Comparator.comparingInt(Method::getParameterCount));
    } catch (ClassNotFoundException e) {
      throw new IllegalArgumentException(className, e);
    }
  }

  /** Runs the {@code main} of one of the {@link #mainClasses} in this JVM. */
  public Execution.Outcome run(
      String className, List<String> arguments, List<Observer> observers, Limits limits) {
    Method main = main(className).orElseThrow();
    main.setAccessible(true);
    return Execution.run(
        () -> {
          Thread.currentThread().setContextClassLoader(loader);
          Object receiver = null;
          if (!java.lang.reflect.Modifier.isStatic(main.getModifiers())) {
            var constructor = main.getDeclaringClass().getDeclaredConstructor();
            constructor.setAccessible(true);
            receiver = constructor.newInstance();
          }
          main.invoke(
              receiver,
              main.getParameterCount() == 0
                  ? new Object[0]
                  : new Object[] {arguments.toArray(new String[0])});
        },
        points,
        observers,
        limits);
  }
}
