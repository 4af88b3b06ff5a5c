package instdep.parallelizer;

import instdep.frontend.source.Encoding;
import org.jspecify.annotations.Nullable;

/**
 * A source file after the transformation.
 *
 * @param path where it was read, as reports show it, or where a new file belongs
 * @param name its path within the directory or archive that was given, else its own name
 * @param before its old text; null if it is new
 */
public record RewrittenFile(
    String path, String name, Encoding encoding, @Nullable String before, String text) {
  /** Whether it is new or differs from the input. */
  public boolean isChanged() {
    return !text.equals(before);
  }

  /** The text, stored as the input was. */
  public byte[] bytes() {
    return encoding.encode(text);
  }
}
