package instdep.cli;

import instdep.api.Codebase;
import instdep.api.Input;
import instdep.api.Instdep;
import instdep.api.InstdepException;
import instdep.api.Method;
import java.io.File;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say what to read, which all commands share. */
final class InputOptions {
  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = ".java files, directories, and source .jar or .zip files.")
  List<Path> paths = new ArrayList<>();

  @Option(
      names = "--entry",
      paramLabel = "Class.method",
      description = "Take this method as a root; repeatable. Default: all that are not private.")
  List<String> entries = new ArrayList<>();

  @Option(
      names = "--method",
      paramLabel = "Class.method",
      description = "Report on this method alone; repeatable.")
  List<String> methods = new ArrayList<>();

  @Option(
      names = {"--classpath", "-cp"},
      paramLabel = "PATH",
      description = "Jars and class directories that the sources refer to.")
  List<String> classpath = new ArrayList<>();

  @Option(
      names = "--encoding",
      paramLabel = "CHARSET",
      description = "The encoding of the sources. Default: detected for each file.")
  @Nullable String encoding;

  @Option(
      names = "--effects",
      paramLabel = "FILE",
      description = "What the methods of your libraries read and write; repeatable.")
  List<Path> effects = new ArrayList<>();

  /** The inputs, in the order given. */
  List<Input> inputs() {
    return paths.stream().map(Input::of).toList();
  }

  /** The entries of the class path. */
  List<Path> classpath() {
    List<Path> written =
        classpath.stream()
            .flatMap(list -> Arrays.stream(list.split(File.pathSeparator, -1)))
            .filter(entry -> !entry.isEmpty())
            .map(Path::of)
            .toList();
    return Instdep.create().withClasspath(written).classpath();
  }

  /** The encoding, if one was given. */
  Optional<Charset> encoding() {
    try {
      return Optional.ofNullable(encoding).map(Charset::forName);
    } catch (IllegalArgumentException e) {
      throw new InstdepException("unknown encoding " + encoding, e);
    }
  }

  /** How to read the inputs. */
  Instdep settings() {
    Instdep instdep = Instdep.create().withClasspath(classpath()).withEffects(effects);
    return encoding().map(instdep::withEncoding).orElse(instdep);
  }

  /** Reads the inputs, and reports their diagnostics on the error stream. */
  Codebase read(Console console) {
    Codebase codebase = settings().read(inputs());
    codebase.diagnostics().forEach(diagnostic -> console.report(diagnostic.toString()));
    // With nothing read, a complaint about --entry would only hide the cause.
    return codebase.files().isEmpty() ? codebase : codebase.withEntries(entries);
  }

  /** Accepts the methods that {@code --method} names, or all if it was not given. */
  Predicate<Method> selected(Codebase codebase) {
    if (methods.isEmpty() || codebase.files().isEmpty()) {
      return method -> true;
    }
    Set<Method> named = new HashSet<>();
    methods.forEach(name -> named.addAll(codebase.methods(name)));
    return named::contains;
  }

  /** The status of a command that ran to its end on the codebase. */
  static int status(Codebase codebase) {
    return codebase.hasErrors() ? Status.BAD_INPUT : Status.OK;
  }
}
