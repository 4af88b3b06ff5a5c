package instdep.api;

import instdep.frontend.ClassPath;
import instdep.frontend.Frontend;
import instdep.frontend.effects.EffectsException;
import instdep.frontend.source.ParsedFile;
import instdep.frontend.source.Sources;
import instdep.model.Workers;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads Java sources into a {@link Codebase}, which gives verdicts, dependences, automata and
 * invariants.
 *
 * <pre>{@code
 * Codebase code = Instdep.create().read(Input.of(Path.of("examples/Queens.java")));
 * for (Site site : code.analyze().sites()) {
 *   System.out.println("line " + site.position().line() + ": " + site.verdict());
 *   site.needs().forEach(need -> System.out.println("  needs " + need.kind()));
 * }
 * }</pre>
 *
 * <p>Reading parses the files, resolves names and lowers each method to a single-assignment form.
 * Analysing sums up the cells that each method reads and writes, and asks at each site whether the
 * two sides can touch one cell. None of the code is ever run.
 *
 * <p>An instance holds only settings, and each {@code with} method returns a changed copy.
 */
public final class Instdep {
  private final List<Path> classpath;
  private final List<Path> effects;
  private final @Nullable Charset encoding;

  private Instdep(List<Path> classpath, List<Path> effects, @Nullable Charset encoding) {
    this.classpath = List.copyOf(classpath);
    this.effects = List.copyOf(effects);
    this.encoding = encoding;
  }

  /** The default settings: no class path but the JDK, and encodings are detected. */
  public static Instdep create() {
    return new Instdep(List.of(), List.of(), null);
  }

  /**
   * Resolves types against these jars and class directories. Their code is not analysed. An entry
   * {@code lib/*} stands for the jars in that directory.
   */
  public Instdep withClasspath(List<Path> paths) {
    return new Instdep(ClassPath.expand(paths), effects, encoding);
  }

  /** The class path, with the jars that its wildcards stand for. */
  public List<Path> classpath() {
    return classpath;
  }

  /** Adds files that describe what library methods read and write. */
  public Instdep withEffects(List<Path> files) {
    return new Instdep(classpath, files, encoding);
  }

  /** Decodes source files with this charset. */
  public Instdep withEncoding(Charset charset) {
    return new Instdep(classpath, effects, Objects.requireNonNull(charset));
  }

  /** The same as {@link #read(List)}. */
  public Codebase read(Input... inputs) {
    return read(List.of(inputs));
  }

  /**
   * Reads the inputs as one program. A file that is missing or malformed becomes one of the {@link
   * Codebase#diagnostics}, and the others are still read. Texts in memory come after all the files.
   *
   * @throws InstdepException if an effects file is missing or malformed
   */
  public Codebase read(List<Input> inputs) {
    List<Path> paths = inputs.stream().flatMap(input -> input.path().stream()).toList();
    return Workers.call(
        () ->
            codebase(
                orRefuse(
                    () ->
                        paths.size() == inputs.size()
                            ? Frontend.read(paths, encoding, classpath, effects)
                            : Frontend.lower(parse(inputs), classpath, effects))));
  }

  /**
   * Reads the inputs, and judges the work that they run side by side themselves.
   *
   * @throws InstdepException if an effects file is missing or malformed, or a name is of no method
   */
  public Verification verify(List<Input> inputs, VerifyOptions options) {
    return Workers.call(
        () -> {
          Frontend.Result result =
              orRefuse(
                  () -> Frontend.elide(parse(inputs), classpath, effects, options.allStreams()));
          Codebase codebase = codebase(result);
          return new Verification(
              codebase.files().isEmpty() ? codebase : codebase.withEntries(options.entries()),
              result.concurrency(),
              options);
        });
  }

  private Sources parse(List<Input> inputs) {
    Sources read =
        Sources.read(inputs.stream().flatMap(input -> input.path().stream()).toList(), encoding);
    List<ParsedFile> files = new ArrayList<>(read.files());
    List<instdep.model.Diagnostic> diagnostics = new ArrayList<>(read.diagnostics());
    for (Input input : inputs) {
      input
          .text()
          .map(text -> Sources.parse(input.name(), text))
          .ifPresent(
              parsed -> {
                files.addAll(parsed.files());
                diagnostics.addAll(parsed.diagnostics());
              });
    }
    return new Sources(files, diagnostics);
  }

  private static Codebase codebase(Frontend.Result result) {
    return new Codebase(
        result.program(), result.diagnostics().stream().map(Diagnostic::new).toList());
  }

  private static Frontend.Result orRefuse(Supplier<Frontend.Result> reading) {
    try {
      return reading.get();
    } catch (EffectsException e) {
      throw new InstdepException(String.valueOf(e.getMessage()), e);
    }
  }
}
