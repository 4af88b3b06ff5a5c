package instdep.maven;

import instdep.api.Diagnostic;
import instdep.api.Input;
import instdep.api.Instdep;
import instdep.api.InstdepException;
import instdep.api.SourceText;
import instdep.api.Verification;
import instdep.api.VerifyOptions;
import instdep.cli.format.Escape;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/**
 * Takes the sources, their encoding and the class path from the project. The modules of the same
 * build that it depends on are read as sources too, but not reported on.
 */
@SuppressWarnings("NullAway.Init") // Maven sets the fields.
abstract class SourcesMojo extends AbstractMojo {
  @Parameter(defaultValue = "${project}", readonly = true, required = true)
  private MavenProject project;

  @Parameter(defaultValue = "${session}", readonly = true, required = true)
  private MavenSession session;

  /** The encoding of the sources. Without one it is detected for each file. */
  @Parameter(property = "encoding", defaultValue = "${project.build.sourceEncoding}")
  private @Nullable String encoding;

  /** Files that say what the methods of libraries read and write. */
  @Parameter private List<File> effects = new ArrayList<>();

  /** The methods to take as roots, as Class.method. By default, all that are not private. */
  @Parameter(property = "instdep.entries")
  private List<String> entries = new ArrayList<>();

  /** Whether to do nothing. */
  @Parameter(property = "instdep.skip", defaultValue = "false")
  private boolean skip;

  /** Does the goal's work on a project that has sources. */
  abstract void run() throws IOException, MojoFailureException;

  @Override
  public final void execute() throws MojoExecutionException, MojoFailureException {
    try {
      if (skip || roots(project).isEmpty()) {
        getLog().info(skip ? "Skipped." : "No Java sources.");
      } else {
        run();
      }
    } catch (InstdepException | IOException | UncheckedIOException e) {
      throw new MojoExecutionException(e.getMessage(), e);
    }
  }

  /** Paths below the working directory stay relative, as code scanning wants them. */
  private static List<Path> roots(MavenProject module) {
    Path here = Path.of("").toAbsolutePath();
    return module.getCompileSourceRoots().stream()
        .map(root -> module.getBasedir().toPath().resolve(root).normalize())
        .filter(SourcesMojo::hasSources)
        .map(root -> root.startsWith(here) && !root.equals(here) ? here.relativize(root) : root)
        .toList();
  }

  private static boolean hasSources(Path root) {
    if (!Files.isDirectory(root)) {
      return false;
    }
    try (Stream<Path> files = Files.walk(root)) {
      return files.anyMatch(file -> file.toString().endsWith(".java"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private List<Artifact> dependencies() {
    return project.getArtifacts().stream()
        .filter(artifact -> artifact.getArtifactHandler().isAddedToClasspath())
        .toList();
  }

  private static boolean makes(MavenProject module, Artifact artifact) {
    return !artifact.hasClassifier()
        && module.getGroupId().equals(artifact.getGroupId())
        && module.getArtifactId().equals(artifact.getArtifactId())
        && module.getVersion().equals(artifact.getBaseVersion());
  }

  final List<Input> inputs() {
    Stream<MavenProject> upstream =
        session.getProjects().stream()
            .filter(
                module -> dependencies().stream().anyMatch(artifact -> makes(module, artifact)));
    return Stream.concat(Stream.of(project), upstream)
        .flatMap(module -> roots(module).stream())
        .map(Input::of)
        .toList();
  }

  final Instdep settings() {
    List<Path> classpath =
        dependencies().stream()
            .map(Artifact::getFile)
            .filter(file -> file != null && file.exists())
            .map(File::toPath)
            .toList();
    Instdep instdep =
        Instdep.create()
            .withClasspath(classpath)
            .withEffects(effects.stream().map(File::toPath).toList());
    try {
      return encoding == null ? instdep : instdep.withEncoding(Charset.forName(encoding));
    } catch (IllegalArgumentException e) {
      throw new InstdepException("unknown encoding " + encoding, e);
    }
  }

  final List<String> entries() {
    return entries;
  }

  /** Accepts the files of this module. */
  final Predicate<SourceText> ownFiles() {
    List<Path> roots = roots(project);
    return file -> roots.stream().anyMatch(Path.of(file.path())::startsWith);
  }

  final Verification verify() {
    Verification result =
        settings()
            .verify(inputs(), VerifyOptions.defaults().withEntries(entries).withFiles(ownFiles()));
    for (Diagnostic diagnostic : result.diagnostics()) {
      String line =
          place(diagnostic.file(), diagnostic.line(), diagnostic.column()) + diagnostic.message();
      if (diagnostic.severity() == Diagnostic.Severity.ERROR) {
        getLog().error(Escape.plain(line));
      } else {
        getLog().warn(Escape.plain(line));
      }
    }
    return result;
  }

  /** A position as the compiler plugin writes it, which editors know. */
  static String place(String file, int line, int column) {
    return Path.of(file).toAbsolutePath()
        + (line > 0 ? ":[" + line + "," + Math.max(1, column) + "] " : ": ");
  }
}
