package instdep.cli;

import instdep.api.Codebase;
import instdep.api.InstdepException;
import instdep.api.SourceText;
import java.io.File;
import java.util.List;

/** The value of {@code --line}: a line, and the end of a file's path or else nothing. */
record SourceLine(String path, int number) {
  static SourceLine parse(String place) {
    int colon = place.lastIndexOf(':');
    if (!place.substring(colon + 1).matches("0*[1-9][0-9]{0,8}")) {
      throw new InstdepException("--line takes a line number or FILE:NUMBER, not '" + place + "'");
    }
    return new SourceLine(
        place.substring(0, Math.max(0, colon)), Integer.parseInt(place.substring(colon + 1)));
  }

  /** The one file whose path is the given one, or else ends in it. */
  SourceText file(Codebase codebase) {
    List<SourceText> files = codebase.files();
    if (path.isEmpty()) {
      if (files.size() > 1) {
        throw new InstdepException(
            "there are " + files.size() + " files; say which with --line FILE:N");
      }
      return files.get(0);
    }
    String wanted = slashed(path);
    List<SourceText> exact =
        files.stream().filter(file -> slashed(file.path()).equals(wanted)).toList();
    List<SourceText> matches =
        exact.isEmpty()
            ? files.stream().filter(file -> slashed(file.path()).endsWith("/" + wanted)).toList()
            : exact;
    if (matches.isEmpty()) {
      throw new InstdepException("no file that was read is named " + path);
    }
    if (matches.size() > 1) {
      throw new InstdepException(
          path
              + " could be "
              + matches.get(0)
              + " or "
              + matches.get(1)
              + "; give more of the path");
    }
    return matches.get(0);
  }

  private static String slashed(String path) {
    return path.replace(File.separatorChar, '/').replaceFirst("^(\\./)+", "");
  }
}
