package instdep.frontend.source;

import instdep.model.Diagnostic;
import instdep.model.SourceFile;
import instdep.model.Workers;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The files that could be parsed, and what was wrong with the others. Both lists follow the order
 * of the given paths, and within a directory or archive that of the names.
 */
public record Sources(List<ParsedFile> files, List<Diagnostic> diagnostics) {
  /**
   * Reads {@code .java} files, directories, and source jars and zips, in parallel.
   *
   * @param encoding the charset of files without a byte-order mark, or null to detect it
   */
  public static Sources read(List<Path> paths, @Nullable Charset encoding) {
    return read(paths, encoding, false);
  }

  /** The same with {@link DeferredBody}s, whose syntax errors are not found yet. */
  public static Sources outline(List<Path> paths, @Nullable Charset encoding) {
    return read(paths, encoding, true);
  }

  private static Sources read(List<Path> paths, @Nullable Charset encoding, boolean outline) {
    List<ParsedFile> files = new ArrayList<>();
    List<Diagnostic> diagnostics = new ArrayList<>();
    try (Inputs inputs = new Inputs(paths)) {
      for (Sources one : Workers.map(inputs.list(), input -> read(input, encoding, outline))) {
        files.addAll(one.files);
        diagnostics.addAll(one.diagnostics);
      }
    }
    return new Sources(List.copyOf(files), List.copyOf(diagnostics));
  }

  /** Parses a text as if it were the file at {@code path}: the result has one file or one error. */
  public static Sources parse(String path, String text) {
    Decoded decoded = new Decoded(new SourceFile(path, text), Encoding.UTF_8, null);
    return Workers.call(() -> parse(decoded, path.substring(path.lastIndexOf('/') + 1), false));
  }

  private static Sources parse(Decoded decoded, String name, boolean outline) {
    Diagnostic problem = decoded.problem();
    List<Diagnostic> diagnostics = new ArrayList<>();
    if (problem != null) {
      diagnostics.add(problem);
    }
    List<ParsedFile> files = List.of();
    if (problem == null || problem.severity() == Diagnostic.Severity.WARNING) {
      try {
        files =
            List.of(
                new ParsedFile(
                    decoded.source(),
                    outline
                        ? SyntaxTrees.outline(decoded.source())
                        : SyntaxTrees.parse(decoded.source()),
                    decoded.encoding(),
                    name));
      } catch (Rejection e) {
        diagnostics = List.of(e.in(decoded.source()));
      }
    }
    return new Sources(files, List.copyOf(diagnostics));
  }

  private static Sources read(Inputs.Input input, @Nullable Charset encoding, boolean outline) {
    try {
      return parse(Decoded.of(input.path(), input.read(), encoding), input.name(), outline);
    } catch (Rejection e) {
      return new Sources(List.of(), List.of(e.in(new SourceFile(input.path(), ""))));
    }
  }
}
