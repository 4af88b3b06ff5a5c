package instdep.parallelizer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The changes as a patch for {@code git apply}. It is made of bytes, as each file has its own
 * encoding. It has no {@code diff --git} lines, with which git would take the paths to start at the
 * top of the repository, and in a subdirectory skip them all without a word.
 */
public final class Patch {
  private static final int CONTEXT_LINES = 3;

  private Patch() {}

  /** The patch, with paths relative to the directory where it is to be applied. */
  public static byte[] of(List<RewrittenFile> files, Path directory) {
    StringBuilder patch = new StringBuilder();
    for (RewrittenFile file : files.stream().filter(RewrittenFile::isChanged).toList()) {
      String path = path(file, directory);
      String old = file.before();
      List<String> before = old == null ? List.of() : lines(file.encoding().encode(old));
      List<String> after = lines(file.bytes());
      patch
          .append("--- ")
          .append(old == null ? "/dev/null" : quote("a/" + path))
          .append("\n+++ ")
          .append(quote("b/" + path))
          .append('\n');
      List<String> diff =
          UnifiedDiffUtils.generateUnifiedDiff(
              old == null ? null : path,
              path,
              before,
              DiffUtils.diff(before, after),
              CONTEXT_LINES);
      for (String line : diff.subList(2, diff.size())) {
        patch
            .append(line)
            .append(
                line.startsWith("@@")
                    ? "\n"
                    : line.endsWith("\n") ? "" : "\n\\ No newline at end of file\n");
      }
    }
    return patch.toString().getBytes(ISO_8859_1);
  }

  /** A file outside the directory, or in an archive, goes by its name within its input. */
  private static String path(RewrittenFile file, Path directory) {
    Path base = directory.toAbsolutePath().normalize();
    Path path = base.resolve(file.path()).normalize();
    boolean isBelow = path.startsWith(base) && Files.isDirectory(path.resolveSibling("."));
    return isBelow
        ? base.relativize(path).toString().replace(path.getFileSystem().getSeparator(), "/")
        : file.name();
  }

  /** The lines as git sees them, each with its end, and with a char for each byte. */
  private static List<String> lines(byte[] bytes) {
    return List.of(new String(bytes, ISO_8859_1).split("(?<=\n)"));
  }

  private static String quote(String path) {
    if (path.matches("[!#-\\[\\]-~]*")) {
      return path;
    }
    StringBuilder quoted = new StringBuilder("\"");
    for (byte b : path.getBytes(UTF_8)) {
      quoted.append(
          b < ' ' || b == '"' || b == '\\'
              ? String.format("\\%03o", b & 0xFF)
              : Character.toString(b));
    }
    return quoted.append('"').toString();
  }
}
