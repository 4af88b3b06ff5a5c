package instdep.parallelizer;

import instdep.api.Analysis;
import instdep.api.Codebase;
import instdep.api.Input;
import instdep.api.InstdepException;
import instdep.api.Site;
import instdep.api.SourceText;
import instdep.frontend.Frontend;
import instdep.frontend.attribution.Typing;
import instdep.frontend.source.ParsedFile;
import instdep.frontend.source.Sources;
import instdep.model.Workers;
import instdep.parallelizer.fork.Settings;
import instdep.parallelizer.fork.Transformation;
import instdep.parallelizer.syntax.JavaFile;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes fork/join Java. The verdicts come from {@code instdep.api}. The sources are parsed and
 * resolved again, to know where to splice and what names and types mean there.
 *
 * @param files all the input files, changed or not, and the new ones
 * @param outcomes what became of each parallel or conditional site, in source order
 * @param warnings one for each site that was left alone because its code did not compile
 */
public record Parallelizer(
    List<RewrittenFile> files, List<Outcome> outcomes, List<String> warnings) {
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
    List<ParsedFile> parsed = files.stream().map(JavaFile::parsed).toList();
    Frontend.attribute(
        new Sources(parsed, List.of()), settings.classpath(), Typing.recorder(parsed));
    return Workers.call(() -> compiling(analysis, files, settings));
  }

  /** Transforms, and if javac accepts the input but not the result, again without the culprits. */
  private static Parallelizer compiling(
      Analysis analysis, List<JavaFile> files, Settings settings) {
    Map<Site, String> excluded = new LinkedHashMap<>();
    while (true) {
      Transformation transformation = new Transformation(analysis, files, settings, excluded);
      Parallelizer result = of(analysis, files, transformation, excluded);
      boolean isChanged = result.files.stream().anyMatch(RewrittenFile::isChanged);
      List<CompilerCheck.Problem> errors =
          settings.compiles() && isChanged
              ? result.errors(RewrittenFile::text, settings)
              : List.of();
      if (errors.isEmpty()
          || (excluded.isEmpty() && !result.errors(RewrittenFile::before, settings).isEmpty())) {
        return result;
      }
      for (CompilerCheck.Problem error : errors) {
        transformation
            .sitesAt(error.path(), error.offset())
            .forEach(
                site ->
                    excluded.putIfAbsent(site, "its code would not compile: " + error.message()));
      }
    }
  }

  private List<CompilerCheck.Problem> errors(
      Function<RewrittenFile, @Nullable String> version, Settings settings) {
    Map<String, String> texts = new LinkedHashMap<>();
    files.forEach(file -> texts.compute(file.path(), (path, none) -> version.apply(file)));
    return CompilerCheck.errors(texts, settings.classpath());
  }

  private static Parallelizer of(
      Analysis analysis,
      List<JavaFile> files,
      Transformation transformation,
      Map<Site, String> excluded) {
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
              added.pathBeside(beside.source().path()),
              added.pathBeside(beside.name()),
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
            .toList(),
        excluded.entrySet().stream()
            .map(
                entry ->
                    entry.getKey().position() + ": warning: left alone, since " + entry.getValue())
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
}
