package instdep.parallelizer;

import instdep.api.Analysis;
import instdep.api.Codebase;
import instdep.api.Input;
import instdep.api.InstdepException;
import instdep.api.Site;
import instdep.api.SourceText;
import instdep.frontend.source.ParsedFile;
import instdep.frontend.source.Sources;
import instdep.model.Workers;
import instdep.parallelizer.fork.Settings;
import instdep.parallelizer.fork.Transformation;
import instdep.parallelizer.syntax.JavaFile;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Writes fork/join Java. Every fact comes from {@code instdep.api}; the sources are parsed again
 * only to know where to splice.
 *
 * @param files all the input files, changed or not, and the new ones
 * @param outcomes what became of each parallel or conditional site, in source order
 */
public record Parallelizer(List<RewrittenFile> files, List<Outcome> outcomes) {
  /** A site, why it was left alone unless it forks, and what to know about it if it does. */
  public record Outcome(Site site, Optional<String> refusal, Optional<String> remark) {}

  /**
   * Transforms what was analysed.
   *
   * @param inputs those that the analysis read
   * @param encoding the charset that it was given, if any
   */
  public static Parallelizer run(
      Analysis analysis, List<Input> inputs, @Nullable Charset encoding, Settings settings) {
    List<JavaFile> files = read(analysis.codebase(), inputs, encoding);
    Transformation transformation =
        Workers.call(() -> new Transformation(analysis, files, settings));
    List<RewrittenFile> outputs = new ArrayList<>();
    for (JavaFile file : files) {
      ParsedFile parsed = file.parsed();
      outputs.add(
          new RewrittenFile(
              parsed.source().path(),
              parsed.name(),
              parsed.encoding(),
              file.text(),
              transformation.text(file)));
    }
    for (Transformation.Companion added : transformation.companions()) {
      ParsedFile beside = added.beside().parsed();
      outputs.add(
          new RewrittenFile(
              sibling(beside.source().path(), added.fileName()),
              sibling(beside.name(), added.fileName()),
              beside.encoding(),
              null,
              added.text()));
    }
    return new Parallelizer(
        List.copyOf(outputs),
        analysis.sites().stream()
            .filter(Transformation::isCandidate)
            .map(
                site -> new Outcome(site, transformation.reason(site), transformation.remark(site)))
            .toList());
  }

  private static List<JavaFile> read(
      Codebase codebase, List<Input> inputs, @Nullable Charset encoding) {
    Map<String, ParsedFile> parsed = new HashMap<>();
    List<Sources> all =
        new ArrayList<>(
            List.of(
                Sources.read(
                    inputs.stream().flatMap(input -> input.path().stream()).toList(), encoding)));
    inputs.forEach(
        input -> input.text().ifPresent(text -> all.add(Sources.parse(input.name(), text))));
    all.forEach(sources -> sources.files().forEach(file -> parsed.put(file.source().path(), file)));
    List<JavaFile> files = new ArrayList<>();
    for (SourceText analysed : codebase.files()) {
      ParsedFile file = parsed.get(analysed.path());
      if (file == null || !file.source().text().equals(analysed.text())) {
        throw new InstdepException(analysed.path() + " changed while it was analysed");
      }
      files.add(new JavaFile(file));
    }
    return files;
  }

  private static String sibling(String path, String name) {
    return path.substring(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1) + name;
  }
}
