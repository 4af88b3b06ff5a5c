package instdep.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Expected outputs that are kept in files. {@code -Dinstdep.regenerate} rewrites them all. */
public final class Expected {
  private Expected() {}

  /** Whether this run is to rewrite the files, for the change to be read as a diff. */
  public static boolean isRegenerating() {
    return System.getProperty("instdep.regenerate") != null;
  }

  /** The text of the file, which a regenerating run first replaces by the actual output. */
  public static String text(Path file, String actual) throws IOException {
    if (isRegenerating()) {
      Files.writeString(file, actual);
    }
    return Files.readString(file);
  }
}
